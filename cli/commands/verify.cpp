#include "fairset/verify.hpp"
#include "commands/command.hpp"
#include "fairset/files.hpp"
#include "output/output.hpp"

namespace fairset::cli {
namespace {

class VerifyCommand : public Command {
 public:
  About about() const override {
    return {"verify", "Re-check a certificate against its inputs, without a solver", "fairset verify shortlist.cert"};
  }

  void declare() override {
    settings.text("certificate", "FILE", path_, "A file written by --certificate").is_required = true;
    settings.list("--plugin", "LIB.so", plugins_, "The plugin that 'run' used; a certificate never loads one itself");
    output_.declare(settings, {});
  }

  Verdict run() override {
    output_.prepare(settings, {}, {path_});
    const Verification found = verify(path_, plugins_);
    check_outputs({output_.path()}, found.inputs);
    const Presentation result = present(found);
    output_.write(settings, result);
    return result.verdict();
  }

 private:
  std::string path_;
  std::vector<std::string> plugins_;
  Output output_;
};

}  // namespace

std::unique_ptr<Command> verify_command() { return std::make_unique<VerifyCommand>(); }

}  // namespace fairset::cli
