#include <fmt/format.h>

#include "commands/command.hpp"
#include "fairset/files.hpp"
#include "fairset/flags.hpp"
#include "fairset/run.hpp"
#include "output/output.hpp"
#include "output/running_search.hpp"

namespace fairset::cli {
namespace {

struct PluginFlags {
  std::vector<std::string> paths;

  void declare(Settings& settings) {
    settings.list("--plugin", "LIB.so", paths, "Load the reductions of a plugin; repeatable");
  }
  Registry load() const {
    Registry registry;
    for (const std::string& path : paths) registry.load_plugin(path);
    return registry;
  }
};

class RunCommand : public Command {
 public:
  About about() const override {
    return {"run", "Solve a JSON problem through any reduction, built in or loaded",
            "fairset run simultaneous exams.json"};
  }

  void declare() override {
    fairset::declare(settings, request_, options_);
    settings.text("file", "FILE", path_, "The problem, in JSON; - is standard input").is_required = true;
    output_.declare(settings, {.certificate = true});
    settings.topic("Options");
    plugins_.declare(settings);
  }

  Verdict run() override {
    std::vector<std::string> inputs = plugins_.paths;
    inputs.push_back(path_);
    output_.prepare(settings, {request_.hypergraph}, inputs);
    const Registry registry = plugins_.load();
    registry.find(request_.reduction);  // a wrong name is told before standard input is waited for
    request_.problem = read_json(path_, &request_.source);
    DecodedResult result = fairset::run(registry, request_, RunningSearch(options_, output_.quiet()).options());
    return output_.deliver(settings, present(std::move(request_), std::move(result)));
  }

 private:
  RunRequest request_;
  Options options_;
  std::string path_;
  PluginFlags plugins_;
  Output output_;
};

class ReductionsCommand : public Command {
 public:
  About about() const override {
    return {"reductions", "List the reductions that 'run' takes", "fairset reductions --plugin ./libauction.so"};
  }

  void declare() override {
    plugins_.declare(settings);
    output_.declare(settings, {});
  }

  Verdict run() override {
    output_.prepare(settings, {}, plugins_.paths);
    const Registry registry = plugins_.load();
    nlohmann::ordered_json json = {{"version", 1}};
    std::string table;
    for (const auto& reduction : registry.reductions()) {
      json["reductions"].push_back({{"name", reduction->name()}, {"summary", reduction->summary()}});
      table += fmt::format("{:13} {}\n", reduction->name(), reduction->summary());
    }
    write_file(output_.path(), output_.options().json
                                   ? json.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace) + '\n'
                                   : table);
    return Verdict::answered;
  }

 private:
  PluginFlags plugins_;
  Output output_;
};

}  // namespace

std::unique_ptr<Command> run_command() { return std::make_unique<RunCommand>(); }
std::unique_ptr<Command> reductions_command() { return std::make_unique<ReductionsCommand>(); }

}  // namespace fairset::cli
