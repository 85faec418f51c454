#include <fmt/format.h>
#include <fmt/ranges.h>
#include <algorithm>
#include <nlohmann/json.hpp>

#include "commands/command.hpp"
#include "fairset/error.hpp"
#include "fairset/files.hpp"
#include "fairset/flags.hpp"
#include "fairset/generate.hpp"
#include "fairset/hardness.hpp"
#include "fairset/selection.hpp"
#include "output/output.hpp"

namespace fairset::cli {
namespace {

constexpr std::uint32_t usual_optimum = 30;
constexpr std::uint32_t largest_optimum = 300;

class GenerateCommand : public Command {
 public:
  About about() const override {
    return {"generate", "Write a seeded instance", "fairset generate planted --optimum 30 --seed 1 -o hard.mis"};
  }

  void declare() override {
    Setting& kind = settings.text("kind", "KIND", kind_,
                                  "A hypergraph, a hard graph with a known optimum, or the problem for 'run matching' "
                                  "that has the same optimum as a given graph");
    kind.choices = {"random", "planted", "hardness"};
    kind.is_required = true;
    settings.text("graph", "FILE", graph_, "A graph or hypergraph, packed or not; - is standard input");
    fairset::declare(settings, reading_);
    settings.topic("For random, with --capacity");
    fairset::declare(settings, shape_);
    settings.topic("For planted");
    settings.count("--optimum", optimum_, 2, largest_optimum,
                   "The size of the hidden set; from 40 up it is hard to find (default 30)");
    settings.text("--solution", "FILE", solution_path_, "Also write the hidden set");
    settings.topic("Output");
    settings.count("--seed", seed_, 0, UINT64_MAX, "Seed for every random choice (default 0)");
    settings.text("--output", "FILE", target_, "Where to write (default: standard output)").aliases = {"-o"};
    settings
        .text("--to", "NAME", format_, "The format (default: from the extension; hmetis or dimacs if there is no -o)")
        .choices = hypergraph_formats(true);
    output_.declare_quiet(settings);
  }

  Verdict run() override {
    check_usage();
    output_.prepare(settings, {target_, solution_path_}, {graph_});
    if (kind_ == "random") write(generate_random(shape_, reading_.capacity, seed_), "hmetis");
    if (kind_ == "planted") write_planted();
    if (kind_ == "hardness") write_hardness();
    return Verdict::answered;
  }

 private:
  void check_usage() const {
    const std::vector<std::string>& kinds = settings.find("kind")->choices;
    if (std::ranges::count(kinds, kind_) == 0) {
      throw InputError(fmt::format("there is no kind '{}'; the choices are '{}'", kind_, fmt::join(kinds, "', '")));
    }
    const auto refuse_unless = [&](bool applies, bool is_given, const char* what) {
      if (is_given && !applies) {
        throw InputError(fmt::format("generate {} takes no {}; see 'fairset generate --help'", kind_, what));
      }
    };
    refuse_unless(kind_ == "random", shape_ != RandomShape(), "--vertices, --edges, sizes or weights");
    refuse_unless(kind_ == "planted", optimum_ != 0 || !solution_path_.empty(), "--optimum or --solution");
    refuse_unless(kind_ != "planted", !reading_.capacity.empty(), "--capacity");
    refuse_unless(kind_ != "hardness", !format_.empty(), "--to");
    refuse_unless(kind_ == "hardness", !reading_.format.empty(), "--format, but --to");
    refuse_unless(kind_ == "hardness",
                  !graph_.empty() || reading_.complement || reading_.dominating || reading_.unweighted ||
                      reading_.transpose || !reading_.encoding.empty(),
                  "graph to read");
    if (kind_ == "hardness" && graph_.empty()) {
      throw InputError("name a graph, as in 'fairset generate hardness graph.mis'");
    }
  }

  void write(const NamedHypergraph& instance, const char* usual_format) const {
    output_.warn(write_hypergraph(target_, instance, format_.empty() && target_ == "-" ? usual_format : format_));
  }

  void write_planted() const {
    const PlantedGraph planted = generate_planted(optimum_ != 0 ? optimum_ : usual_optimum, seed_);
    write(planted, "dimacs");
    std::string lines;
    for (VertexId vertex : planted.solution) lines += fmt::format("{}\n", vertex + 1);
    if (!solution_path_.empty()) write_file(solution_path_, lines);
    output_.say(fmt::format("Wrote {} vertices and {} edges. The optimum is {}.", planted.graph.vertex_count(),
                            planted.graph.edge_count(), planted.solution.size()));
  }

  void write_hardness() const {
    const HypergraphFile file = as_requested(read_hypergraph(graph_, reading_), reading_);
    output_.warn(file.warnings);
    output_.say(describe(file));
    write_file(target_, to_matching_problem(file).dump() + "\n");
  }

  std::string kind_;
  std::string graph_;
  SolveRequest reading_;
  RandomShape shape_;
  std::uint32_t optimum_ = 0;  // if not given
  std::uint64_t seed_ = 0;
  std::string solution_path_;
  std::string target_ = "-";
  std::string format_;
  Output output_;
};

}  // namespace

std::unique_ptr<Command> generate_command() { return std::make_unique<GenerateCommand>(); }

}  // namespace fairset::cli
