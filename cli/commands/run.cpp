// `run`, and `reductions`, which lists what it can run.
#include <fmt/core.h>

#include "evidence/src/certificates/certificate.hpp"
#include "cli/commands/commands.hpp"
#include "cli/output/output.hpp"
#include "cli/output/running_search.hpp"
#include "core/src/support/stop.hpp"
#include "fairset/hypergraph_file.hpp"
#include "fairset/registry.hpp"
#include "formats/src/text/json_file.hpp"

namespace fairset::cli {
namespace {

struct PluginFlags {
  std::vector<std::string> paths;

  void declare(Flags& flags) { flags.list("--plugin", "LIB.so", paths, "Load the reductions of a plugin; repeatable"); }
  Registry load() const {
    Registry registry;
    for (const std::string& path : paths) registry.load_plugin(path);
    return registry;
  }
};

// Valid JSON that is also easy to read and to grep: a list has an element on each line.
std::string as_lines(const nlohmann::json& solution) {
  if (!solution.is_array() || solution.empty()) return solution.dump(2) + "\n";
  std::string text;
  for (const auto& element : solution) text += fmt::format("{}\n  {}", text.empty() ? '[' : ',', element.dump());
  return text + "\n]\n";
}

nlohmann::ordered_json as_json(const DecodedResult& result) {
  nlohmann::ordered_json json = outcome_json(result, result.conflict);
  json["solution"] = result.solution;
  return json;
}

class RunCommand : public Command {
 public:
  About about() const override {
    return {"run", "Solve a JSON problem through any reduction, built in or loaded",
            "fairset run simultaneous exams.json"};
  }

  void declare(Flags& flags) override {
    flags.text("reduction", "NAME", name_, "One of those that 'fairset reductions' lists", Need::required);
    flags.text("file", "FILE", path_, "The problem, in JSON; - is standard input", Need::required);
    plugins_.declare(flags);
    search_.declare(flags, "auto, greedy, degree, flow, prices, search, exact, or one of the reduction's own");
    output_.declare(flags, OutputFlags::Csv::no);
    flags.text("--hypergraph", "FILE", hypergraph_path_,
               "Also write the problem's hypergraph, in a format of 'convert'");
    certificate_.declare(flags);
  }

  ExitCode run() override {
    std::vector<std::string> inputs = plugins_.paths;
    inputs.push_back(path_);
    check_outputs({output_.path(), hypergraph_path_, certificate_.path()}, inputs);
    certificate_.hash_inputs({path_});
    const Registry registry = plugins_.load();
    const DecodedResult result = solve_problem(registry.find(name_));
    if (output_.json()) {
      output_.write(as_json(result));
    } else if (result.has_answer()) {
      output_.write(as_lines(result.solution));
    }
    if (certificate_.wanted()) {
      const std::vector<std::uint32_t> vertices(result.vertices.begin(), result.vertices.end());
      certificate_.write(*this, make_claim(as_json(result), {{"vertices", vertices}, {"prices", result.prices}}));
    }
    output_.say(describe_outcome(result, result.conflict));
    return exit_code(result);
  }

 private:
  DecodedResult solve_problem(const Reduction& reduction) const {
    const nlohmann::json problem = read_json(path_);
    const RunningSearch search(search_, output_.quiet());
    Options options = search.options();
    const Stop stop(options);
    const auto encoding = encode(reduction, problem, path_ == "-" ? "standard input" : path_);
    options.time_limit = stop.remaining();
    if (!hypergraph_path_.empty()) output_.warn(write_hypergraph(hypergraph_path_, {encoding->hypergraph()}));
    return fairset::run(*encoding, options);
  }

  std::string name_;
  std::string path_;
  std::string hypergraph_path_;
  PluginFlags plugins_;
  SearchFlags search_;
  OutputFlags output_;
  CertificateFlag certificate_;
};

class ReductionsCommand : public Command {
 public:
  About about() const override {
    return {"reductions", "List the reductions that 'run' takes", "fairset reductions --plugin ./libauction.so"};
  }

  void declare(Flags& flags) override {
    plugins_.declare(flags);
    output_.declare(flags, OutputFlags::Csv::no);
  }

  ExitCode run() override {
    check_outputs({output_.path()}, plugins_.paths);
    const Registry registry = plugins_.load();
    nlohmann::ordered_json json = {{"version", 1}};
    std::string table;
    for (const auto& reduction : registry.reductions()) {
      json["reductions"].push_back({{"name", reduction->name()}, {"summary", reduction->summary()}});
      table += fmt::format("{:13} {}\n", reduction->name(), reduction->summary());
    }
    output_.json() ? output_.write(json) : output_.write(table);
    return answered;
  }

 private:
  PluginFlags plugins_;
  OutputFlags output_;
};

}  // namespace

std::unique_ptr<Command> run_command() { return std::make_unique<RunCommand>(); }
std::unique_ptr<Command> reductions_command() { return std::make_unique<ReductionsCommand>(); }

}  // namespace fairset::cli
