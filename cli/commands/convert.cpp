#include "commands/command.hpp"
#include "fairset/flags.hpp"
#include "fairset/selection.hpp"
#include "output/output.hpp"

namespace fairset::cli {
namespace {

class ConvertCommand : public Command {
 public:
  About about() const override {
    return {"convert", "Write a graph or hypergraph in another format, or as an integer program",
            "fairset convert circuit.hgr circuit.lp --capacity weak"};
  }

  void declare() override {
    settings.text("in", "FILE", path_, "A graph or hypergraph, packed or not; - is standard input").is_required = true;
    settings.text("out", "FILE", target_, "Where to write, also as .gz; - is standard output").is_required = true;
    fairset::declare(settings, request_);
    settings.topic("Output");
    settings.text("--to", "NAME", format_, "The format to write (default: from the extension)").choices =
        hypergraph_formats(true);
    output_.declare_quiet(settings);
  }

  Verdict run() override {
    output_.prepare(settings, {target_}, {path_});
    const HypergraphFile file = as_requested(read_hypergraph(path_, request_), request_);
    output_.warn(file.warnings);
    output_.say(describe(file));
    output_.warn(write_hypergraph(target_, file, format_));
    return Verdict::answered;
  }

 private:
  std::string path_;
  SolveRequest request_;
  std::string target_;
  std::string format_;
  Output output_;
};

}  // namespace

std::unique_ptr<Command> convert_command() { return std::make_unique<ConvertCommand>(); }

}  // namespace fairset::cli
