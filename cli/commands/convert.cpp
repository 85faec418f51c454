#include "cli/commands/commands.hpp"
#include "cli/hypergraph_input.hpp"
#include "cli/output/output.hpp"

namespace fairset::cli {
namespace {

class ConvertCommand : public Command {
 public:
  About about() const override {
    return {"convert", "Write a graph or hypergraph in another format, or as an integer program",
            "fairset convert circuit.hgr circuit.lp --capacity weak"};
  }

  void declare(Flags& flags) override {
    input_.declare(flags, "in");
    flags.section("Output");
    flags.text("out", "FILE", target_, "Where to write, also as .gz; - is standard output", Need::required);
    flags.text("--to", "NAME", format_,
               "hmetis, pace, dimacs, metis, mtx, edgelist, hif, lp or mps (default: from the extension)");
    output_.declare_quiet(flags);
  }

  ExitCode run() override {
    check_outputs({target_}, {input_.path});
    const HypergraphFile file = input_.load();
    output_.warn(file.warnings);
    output_.say(describe_file(file));
    output_.warn(write_hypergraph(target_, file, format_));
    return answered;
  }

 private:
  HypergraphInput input_;
  OutputFlags output_;
  std::string target_;
  std::string format_;
};

}  // namespace

std::unique_ptr<Command> convert_command() { return std::make_unique<ConvertCommand>(); }

}  // namespace fairset::cli
