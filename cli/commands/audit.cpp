#include "fairset/audit.hpp"
#include "commands/command.hpp"
#include "commands/id_files.hpp"
#include "fairset/flags.hpp"
#include "output/output.hpp"

namespace fairset::cli {
namespace {

class AuditCommand : public Command {
 public:
  About about() const override {
    return {"audit", "Judge an existing ranking: the rules it breaks, and each group's share and exposure",
            "fairset audit ranking.csv --min 'gender=female:40%' --groups school"};
  }

  void declare() override {
    fairset::declare(settings, table_, request_);
    output_.declare(settings, {.table = true, .report = true});
  }

  Verdict run() override {
    output_.prepare(settings, {}, id_files(request_.rules));
    return output_.deliver(settings, present(table_, request_, audit(table_, request_)));
  }

 private:
  Table table_;
  AuditRequest request_;
  Output output_;
};

}  // namespace

std::unique_ptr<Command> audit_command() { return std::make_unique<AuditCommand>(); }

}  // namespace fairset::cli
