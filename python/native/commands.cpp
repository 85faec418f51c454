// The commands on tables and on JSON problems. Each declares its request, and calls one function of the library.
#include <nlohmann/json.hpp>
#include <utility>

#include "call.hpp"
#include "fairset/audit.hpp"
#include "fairset/files.hpp"
#include "fairset/flags.hpp"
#include "fairset/matching.hpp"
#include "fairset/ranking.hpp"
#include "fairset/run.hpp"
#include "fairset/simulation.hpp"
#include "fairset/timetable.hpp"
#include "fairset/verify.hpp"
#include "module.hpp"

namespace fairset::python {
namespace {

struct RankCall : Call {
  RankCall() { declare(settings, table, query, request, options); }

  Presentation run() override {
    if (query.empty()) return present(table, request, rank(table, request, options));
    return present(table, query, request, rank_queries(table, query, request, options));
  }

  Table table;
  std::string query;
  RankRequest request;
};

struct AuditCall : Call {
  AuditCall() { declare(settings, table, request); }
  Presentation run() override { return present(table, request, audit(table, request)); }

  Table table;
  AuditRequest request;
};

struct MatchCall : Call {
  MatchCall() { declare(settings, request, options); }

  Presentation run() override {
    matching = match(request, options);
    return present(request, matching);
  }

  /// Of the choices, for each pair.
  nb::list rows() const {
    nb::list rows;
    for (const MatchedPair& pair : matching.solution) rows.append(pair.row);
    return rows;
  }

  /// For each row of the table "usage", which rounds them.
  nb::list prices() const {
    nb::list prices;
    for (const QuotaUsage& usage : matching.usage()) prices.append(usage.price);
    return prices;
  }

  MatchRequest request;
  Matching matching;
};

struct ScheduleCall : Call {
  ScheduleCall() { declare(settings, request, options); }
  Presentation run() override { return present(request, schedule(request, options)); }

  ScheduleRequest request;
};

struct SimulateCall : Call {
  SimulateCall() { declare(settings, request, options); }
  Presentation run() override { return present(simulate(request, options)); }

  SimulationRequest request;
};

Registry load_plugins(const Strings& paths) {
  Registry registry;
  for (const std::string& path : paths) registry.load_plugin(path);
  return registry;
}

struct RunCall : Call {
  RunCall(const std::string& reduction, const Strings& plugins) : registry(load_plugins(plugins)) {
    declare(settings, request, options);
    request.reduction = reduction;
  }

  Presentation run() override { return present(request, fairset::run(registry, request, options)); }

  void read(const std::string& path) { request.problem = read_json(path, &request.source); }
  void parse(const std::string& text) {
    request.problem = nlohmann::json::parse(text, nullptr, false);
    if (request.problem.is_discarded()) throw InputError("problem: it holds a number or a text that JSON cannot");
  }

  Registry registry;
  RunRequest request;
};

struct VerifyCall : Call {
  VerifyCall(std::string path, Strings plugin_paths) : certificate(std::move(path)), plugins(std::move(plugin_paths)) {}

  Presentation run() override {
    Verification found = verify(certificate, plugins);
    inputs = found.inputs;
    return present(std::move(found));
  }

  std::string certificate;
  Strings plugins;
  Strings inputs;
};

std::vector<std::pair<std::string, std::string>> list_reductions(const Strings& plugins) {
  const Registry registry = load_plugins(plugins);
  std::vector<std::pair<std::string, std::string>> listed;
  for (const auto& reduction : registry.reductions()) listed.emplace_back(reduction->name(), reduction->summary());
  return listed;
}

}  // namespace

void bind_commands(nb::module_& module) {
  nb::class_<RankCall, Call>(module, "RankCall").def(nb::init<>());
  nb::class_<AuditCall, Call>(module, "AuditCall").def(nb::init<>());
  nb::class_<MatchCall, Call>(module, "MatchCall")
      .def(nb::init<>())
      .def("rows", &MatchCall::rows)
      .def("prices", &MatchCall::prices);
  nb::class_<ScheduleCall, Call>(module, "ScheduleCall").def(nb::init<>());
  nb::class_<SimulateCall, Call>(module, "SimulateCall").def(nb::init<>());
  nb::class_<RunCall, Call>(module, "RunCall")
      .def(nb::init<const std::string&, const Strings&>())
      .def("read", &RunCall::read, WithoutGil())
      .def("parse", &RunCall::parse, WithoutGil());
  nb::class_<VerifyCall, Call>(module, "VerifyCall")
      .def(nb::init<std::string, Strings>())
      .def_ro("inputs", &VerifyCall::inputs);
  module.def("reductions", list_reductions);
}

}  // namespace fairset::python
