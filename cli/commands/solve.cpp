#include "commands/command.hpp"
#include "fairset/flags.hpp"
#include "fairset/selection.hpp"
#include "output/output.hpp"
#include "output/running_search.hpp"

namespace fairset::cli {
namespace {

class SolveCommand : public Command {
 public:
  About about() const override {
    return {"solve", "Find the heaviest independent set of a graph or hypergraph",
            "fairset solve circuit.hgr --capacity weak"};
  }

  void declare() override {
    settings.text("file", "FILE", path_, "A graph or hypergraph, packed or not; - is standard input").is_required =
        true;
    fairset::declare(settings, request_, options_);
    output_.declare(settings, {.certificate = true});
  }

  Verdict run() override {
    output_.prepare(settings, {}, {path_});
    HypergraphFile file = read_hypergraph(path_, request_);
    output_.warn(file.warnings);
    output_.say(describe(file));
    if (!request_.complement && path_.find(".clq") != std::string::npos) {
      output_.say("Published values for .clq files are clique sizes; give --complement to find a clique.");
    }
    Selection found = select(file, request_, RunningSearch(options_, output_.quiet()).options());
    return output_.deliver(settings, present(std::move(file), request_, std::move(found)));
  }

 private:
  std::string path_;
  SolveRequest request_;
  Options options_;
  Output output_;
};

}  // namespace

std::unique_ptr<Command> solve_command() { return std::make_unique<SolveCommand>(); }

}  // namespace fairset::cli
