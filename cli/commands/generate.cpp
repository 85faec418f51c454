#include "reductions/include/fairset/generate.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "cli/commands/commands.hpp"
#include "cli/hypergraph_input.hpp"
#include "cli/output/output.hpp"
#include "core/src/support/limits.hpp"
#include "fairset/error.hpp"
#include "fairset/hardness.hpp"
#include "formats/src/text/fold.hpp"

namespace fairset::cli {
namespace {

class GenerateCommand : public Command {
 public:
  About about() const override {
    return {"generate", "Write a seeded instance", "fairset generate planted --optimum 30 --seed 1 -o hard.mis"};
  }

  void declare(Flags& flags) override {
    flags.text("kind", "KIND", kind_,
               "random (a hypergraph), planted (a hard graph with a known optimum), or hardness (the problem for "
               "'run matching' that has the same optimum as a given graph)",
               Need::required);
    graph_.declare(flags, "graph", Need::optional);
    flags.section("For random, with --capacity");
    const auto shape_flag = [&](const std::string& name, std::uint32_t& target, std::uint64_t least, std::uint64_t most,
                                const char* help) {
      flags.count(name, target, least, most, fmt::format("{} (default {})", help, target));
    };
    shape_flag("--vertices", shape_.vertices, 0, limits::vertices, "The number of vertices");
    shape_flag("--edges", shape_.edges, 0, limits::edges, "The number of hyperedges");
    shape_flag("--min-size", shape_.min_size, 1, limits::vertices, "The fewest vertices in a hyperedge");
    shape_flag("--max-size", shape_.max_size, 1, limits::vertices, "The most vertices in a hyperedge");
    shape_flag("--max-weight", shape_.max_weight, 1, 1'000'000'000, "Vertex weights are from 1 to this");
    flags.section("For planted");
    flags.count("--optimum", optimum_, 2, 300,
                "The size of the hidden set; from 40 up it is hard to find (default 30)");
    flags.text("--solution", "FILE", solution_path_, "Also write the hidden set");
    flags.section("Output");
    flags.count("--seed", seed_, 0, UINT64_MAX, "Seed for every random choice (default 0)");
    flags.text("-o,--output", "FILE", target_, "Where to write (default: standard output)");
    flags.text("--to", "NAME", format_,
               "A format of 'convert' (default: from the extension; hmetis or dimacs if there is no -o)");
    output_.declare_quiet(flags);
  }

  ExitCode run() override {
    check_usage();
    check_outputs({target_, solution_path_}, {graph_.path});
    if (kind_ == "random") write(generate_random(shape_, graph_.options.capacity, seed_), "hmetis");
    if (kind_ == "planted") write_planted();
    if (kind_ == "hardness") write_hardness();
    return answered;
  }

 private:
  void check_usage() const {
    const std::vector<std::string> kinds = {"random", "planted", "hardness"};
    if (std::ranges::count(kinds, kind_) == 0) {
      throw InputError(fmt::format("there is no kind {}; {}", in_quotes(kind_), did_you_mean(kind_, kinds)));
    }
    const auto refuse_unless = [&](bool applies, bool is_given, const char* what) {
      if (is_given && !applies) {
        throw InputError(fmt::format("generate {} takes no {}; see 'fairset generate --help'", kind_, what));
      }
    };
    const HypergraphReadOptions& reading = graph_.options;
    refuse_unless(kind_ == "random", shape_ != RandomShape(), "--vertices, --edges, sizes or weights");
    refuse_unless(kind_ == "planted", optimum_ != 0 || !solution_path_.empty(), "--optimum or --solution");
    refuse_unless(kind_ != "planted", !reading.capacity.empty(), "--capacity");
    refuse_unless(kind_ != "hardness", !format_.empty(), "--to");
    refuse_unless(kind_ == "hardness", !reading.format.empty(), "--format, but --to");
    refuse_unless(kind_ == "hardness",
                  !graph_.path.empty() || graph_.complement || reading.unweighted || reading.transpose ||
                      !reading.encoding.empty(),
                  "graph to read");
    if (kind_ == "hardness" && graph_.path.empty()) {
      throw InputError("name a graph, as in 'fairset generate hardness graph.mis'");
    }
  }

  void write(const NamedHypergraph& instance, const char* usual_format) const {
    output_.warn(write_hypergraph(target_, instance, format_.empty() && target_ == "-" ? usual_format : format_));
  }

  void write_planted() const {
    const PlantedGraph planted = generate_planted(optimum_ != 0 ? optimum_ : 30, seed_);
    write(planted, "dimacs");
    std::string lines;
    for (VertexId vertex : planted.solution) lines += fmt::format("{}\n", vertex + 1);
    if (!solution_path_.empty()) write_file(solution_path_, lines);
    output_.say(fmt::format("Wrote {} vertices and {} edges. The optimum is {}.", planted.graph.vertex_count(),
                            planted.graph.edge_count(), planted.solution.size()));
  }

  void write_hardness() const {
    const HypergraphFile file = graph_.load();
    output_.warn(file.warnings);
    output_.say(describe_file(file));
    write_file(target_, to_matching_problem(file).dump() + "\n");
  }

  std::string kind_;
  HypergraphInput graph_;
  RandomShape shape_;
  std::uint32_t optimum_ = 0;  // if not given
  std::uint64_t seed_ = 0;
  std::string solution_path_;
  std::string target_ = "-";
  std::string format_;
  OutputFlags output_;
};

}  // namespace

std::unique_ptr<Command> generate_command() { return std::make_unique<GenerateCommand>(); }

}  // namespace fairset::cli
