#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "evidence/src/certificates/certificate.hpp"
#include "cli/commands/commands.hpp"
#include "cli/hypergraph_input.hpp"
#include "cli/output/output.hpp"
#include "cli/output/running_search.hpp"
#include "core/src/model/check.hpp"
#include "fairset/complement.hpp"
#include "formats/src/hypergraph/formats.hpp"

namespace fairset::cli {
namespace {

struct Answer {
  Result result;
  std::vector<std::string> conflict;
  std::vector<VertexId> shown;  // the solution, or the cover
  double cover_weight = 0;

  double cover_bound() const { return cover_weight - (result.bound - result.objective); }
};

class SolveCommand : public Command {
 public:
  About about() const override {
    return {"solve", "Find the heaviest independent set of a graph or hypergraph",
            "fairset solve circuit.hgr --capacity weak"};
  }

  void declare(Flags& flags) override {
    input_.declare(flags, "file");
    search_.declare(flags, "auto, greedy, degree, flow, prices, search or exact");
    output_.declare(flags, OutputFlags::Csv::no);
    flags.toggle("--cover", cover_, "Print the vertices left out: a vertex cover or hitting set");
    flags.toggle("--count", count_, "Print the number of vertices first, as PACE asks");
    certificate_.declare(flags);
  }

  ExitCode run() override {
    check_outputs({output_.path(), certificate_.path()}, {input_.path});
    certificate_.hash_inputs({input_.path});
    const HypergraphFile file = input_.read();
    output_.warn(file.warnings);
    output_.say(describe_file(file));
    if (!input_.complement && input_.path.find(".clq") != std::string::npos) {
      output_.say("Published values for .clq files are clique sizes; give --complement to find a clique.");
    }
    const Answer answer = find_answer(file);
    if (output_.json()) {
      output_.write(as_json(file, answer));
    } else if (answer.result.has_answer()) {
      output_.write(as_lines(file, answer));
    }
    if (certificate_.wanted())
      certificate_.write(*this, make_claim(as_json(file, answer), {{"prices", answer.result.prices}}));
    output_.say(describe_outcome(answer.result, answer.conflict));
    if (cover_ && answer.result.has_answer()) {
      output_.say(fmt::format("Left out: {} of the vertices, of weight {:.12g}; no cover weighs less than {:.12g}.",
                              answer.shown.size(), answer.cover_weight, answer.cover_bound()));
    }
    return exit_code(answer.result);
  }

 private:
  Answer find_answer(const HypergraphFile& file) const {
    const RunningSearch search(search_, output_.quiet());
    Options options = search.options();
    options.repeatable = false;
    Answer answer;
    answer.result = input_.complement ? maximum_clique(file.graph, options) : solve(file.graph, options);
    for (EdgeId edge : answer.result.conflict) answer.conflict.push_back(file.describe(edge));
    if (!answer.result.has_answer()) return answer;
    answer.shown = cover_ ? cover(file.graph, answer.result.solution) : answer.result.solution;
    if (cover_) answer.cover_weight = total_weight(file.graph, answer.shown);
    return answer;
  }

  std::string as_lines(const HypergraphFile& file, const Answer& answer) const {
    std::string text = count_ ? fmt::format("{}\n", answer.shown.size()) : "";
    for (VertexId vertex : answer.shown) {
      const Name name = file.vertex_name(vertex);
      const bool fits_a_line = name.text.find_first_of("\r\n") == std::string::npos;
      text += (fits_a_line ? name.text : to_json_text(name)) + "\n";
    }
    return text;
  }

  nlohmann::ordered_json as_json(const HypergraphFile& file, const Answer& answer) const {
    nlohmann::ordered_json json = outcome_json(answer.result, answer.conflict);
    auto& solution = json["solution"];
    for (VertexId vertex : answer.shown) {
      const Name name = file.vertex_name(vertex);
      if (file.vertex_names.empty()) {
        solution.push_back(vertex + 1);
      } else {
        solution.push_back(name.is_number ? nlohmann::ordered_json::parse(name.text)
                                          : nlohmann::ordered_json(name.text));
      }
    }
    json["format"] = file.format;
    json["capacity"] = file.capacity;
    if (cover_ && answer.result.has_answer()) {
      json["cover"] = {{"weight", answer.cover_weight}, {"bound", answer.cover_bound()}};
    }
    return json;
  }

  HypergraphInput input_;
  SearchFlags search_;
  OutputFlags output_;
  CertificateFlag certificate_;
  bool cover_ = false;
  bool count_ = false;
};

}  // namespace

std::unique_ptr<Command> solve_command() { return std::make_unique<SolveCommand>(); }

}  // namespace fairset::cli
