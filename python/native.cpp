// The module fairset._native, which only the package calls. fairset/_native.pyi gives its types.
#include <fmt/core.h>
#include <nanobind/nanobind.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/vector.h>

#include <chrono>
#include <cmath>
#include <future>
#include <mutex>

#include "core/src/support/stop.hpp"
#include "fairset/complement.hpp"
#include "fairset/online.hpp"
#include "fairset/ranking.hpp"
#include "formats/src/hypergraph/listing.hpp"
#include "formats/src/table/table_storage.hpp"
#include "reductions/src/matching/model/explain.hpp"

namespace nb = nanobind;

namespace fairset {
namespace {

using Strings = std::vector<std::string>;

/// Reads named arguments into C++ values.
class Arguments {
 public:
  explicit Arguments(nb::dict values) : values_(std::move(values)) {}

  template <class Value>
  void read(const char* name, Value& value) const {
    if (!values_.contains(name)) return;
    const nb::object given = values_[name];
    if (nb::try_cast(given, value)) return;
    throw InputError(fmt::format("{}={:.80} has the wrong type or is out of range", name, nb::repr(given).c_str()));
  }

  template <class Value>
  Value get(const char* name, Value value = {}) const {
    read(name, value);
    return value;
  }

 private:
  nb::dict values_;
};

/// Missing values are blank, a float keeps every digit, and a collection is a cell of tags.
std::string to_text(nb::handle cell) {
  if (cell.is_none()) return "";
  if (nb::isinstance<nb::float_>(cell)) {
    const double number = nb::cast<double>(cell);
    return std::isnan(number) ? "" : fmt::format("{}", number);
  }
  const bool is_single = nb::isinstance<nb::str>(cell) || nb::isinstance<nb::int_>(cell) ||
                         nb::isinstance<nb::bytes>(cell) || !nb::isinstance<nb::iterable>(cell);
  std::string text;
  if (is_single) {
    if (!nb::try_cast(nb::str(cell), text)) throw InputError(fmt::format("{} is not Unicode", nb::repr(cell).c_str()));
    return text;
  }
  for (const nb::handle tag : cell) text.append(text.empty() ? "" : "|").append(nb::str(tag).c_str());
  return text;
}

/// In messages, a row's line is its number from 1.
Table make_table(const std::string& name, const Strings& header, const std::vector<nb::list>& columns) {
  const auto storage = std::make_shared<Table::Storage>();
  storage->file.name = name;
  storage->stride = header.size();
  storage->decimal = '.';
  for (const std::string& title : header) storage->header.emplace_back(trim(title));
  const std::size_t rows = columns.empty() ? 0 : columns.front().size();
  TableBuilder builder(*storage, 0, rows);
  Strings texts(columns.size());
  std::vector<std::string_view> cells;
  for (std::size_t row = 0; row < rows; ++row) {
    for (std::size_t column = 0; column < columns.size(); ++column) texts[column] = to_text(columns[column][row]);
    cells.assign(texts.begin(), texts.end());
    builder.add_row(cells, row + 1);
  }
  builder.finish();
  return Table(storage);
}

std::vector<std::string_view> row_of(const Table& table, std::size_t row) {
  std::vector<std::string_view> cells(table.header().size());
  for (std::size_t column = 0; column < cells.size(); ++column) cells[column] = table.cell(row, column);
  return cells;
}

/// Runs `work` without the GIL. Python handles signals only while it runs, so this thread stays free to ask it to.
template <class Work>
auto search(const Arguments& given, Work work) {
  std::atomic<bool> interrupt = false;
  Options options;
  options.interrupt = &interrupt;
  given.read("algorithm", options.algorithm);
  given.read("time_limit", options.time_limit);
  given.read("gap", options.gap);
  given.read("threads", options.threads);
  given.read("seed", options.seed);
  auto result = std::async(std::launch::async, work, options);
  const auto has_ended = [&] {
    const nb::gil_scoped_release release;
    return result.wait_for(std::chrono::milliseconds(50)) == std::future_status::ready;
  };
  while (!has_ended()) {
    if (!interrupt && PyErr_CheckSignals() != 0) interrupt = true;
  }
  if (interrupt) throw nb::python_error();
  return result.get();
}

nb::dict describe(const Outcome& outcome, const Strings& conflict, const Strings& warnings) {
  nb::dict answer;
  answer["status"] = to_string(outcome.status);
  answer["objective"] = outcome.objective;
  answer["bound"] = outcome.bound;
  answer["gap"] = outcome.gap();
  answer["algorithm"] = outcome.algorithm;
  answer["guarantee"] = outcome.guarantee;
  answer["conflict"] = conflict;
  answer["warnings"] = warnings;
  return answer;
}

nb::dict rank_table(const Table& table, const nb::kwargs& arguments) {
  const Arguments given(arguments);
  RankRequest request;
  given.read("score", request.score);
  given.read("top", request.top);
  given.read("id", request.id);
  given.read("discount", request.discount);
  given.read("values", request.values);
  given.read("lower_is_better", request.lower_is_better);
  given.read("skip_missing", request.skip_missing);
  given.read("relax", request.relax);
  given.read("min", request.rules.min);
  given.read("max", request.rules.max);
  given.read("proportional", request.rules.proportional);
  given.read("fair_test", request.rules.fair_test);
  given.read("alpha", request.rules.alpha);
  given.read("bounds", request.rules.bounds);
  given.read("tags", request.rules.tags);
  const Ranking ranking = search(given, [&](const Options& options) { return rank(table, request, options); });

  nb::list rows;
  nb::list groups;
  nb::list violations;
  for (const Ranking::Place& place : ranking.solution) rows.append(place.row);
  for (const Ranking::Group& group : ranking.groups) {
    groups.append(nb::make_tuple(group.name, group.rows, group.before, group.after));
  }
  for (const RankViolation& broken : ranking.violations) {
    violations.append(nb::make_tuple(broken.rule, broken.group, broken.prefix, broken.count, broken.limit));
  }
  nb::dict answer = describe(ranking, ranking.conflict, ranking.warnings);
  answer["rows"] = rows;
  answer["plain_objective"] = ranking.plain_objective;
  answer["groups"] = groups;
  answer["violations"] = violations;
  return answer;
}

nb::list list_quotas(const matching::Model& model, const Result& result) {
  const auto if_known = [](bool known, auto value) { return known ? nb::cast(value) : nb::none(); };
  nb::list rows;
  for (const auto& [of, limits, load, price] : matching::list_usage(model, result)) {
    const auto [attribute, value] = matching::attribute_and_value(model.problem(), of);
    rows.append(nb::make_tuple(matching::noun(of.side), model.problem().id(of.side, of.owner), attribute, value,
                               if_known(limits.floor > 0, limits.floor),
                               if_known(limits.capacity < unlimited, limits.capacity), load,
                               if_known(!result.prices.empty(), price)));
  }
  return rows;
}

nb::dict match_tables(const Table& choices, const nb::kwargs& arguments) {
  const Arguments given(arguments);
  MatchRequest request{choices};
  given.read("items", request.items);
  given.read("platforms", request.platforms);
  given.read("quotas", request.quotas);
  given.read("weight", request.weight);
  given.read("matrix", request.matrix);
  given.read("skip_missing", request.skip_missing);
  Strings warnings;
  matching::Problem problem;
  std::optional<matching::Model> model;
  const Result result = search(given, [&](const Options& options) {
    matching::check_algorithm(options.algorithm);
    problem = matching::read_problem(request, warnings);
    const Stop stop(options);
    model.emplace(problem, options.seed);
    return model->solve(stop.for_the_rest(options));
  });

  nb::list pairs;
  for (const std::uint32_t pair : model->pairs(result.solution)) {
    const std::string_view platform =
        problem.id(matching::platform_side, problem.member(matching::platform_side, pair));
    pairs.append(nb::make_tuple(problem.row(pair), platform, problem.weight(pair)));
  }
  nb::dict answer = describe(result, model->describe_conflict(result.conflict), warnings);
  answer["pairs"] = pairs;
  answer["usage"] = given.get<bool>("usage") && result.has_answer() ? list_quotas(*model, result) : nb::list();
  return answer;
}

Listing to_listing(const Arguments& given) {
  Listing listing;
  given.read("weights", listing.weights);
  given.read("ends", listing.ends);
  given.read("capacities", listing.capacities);
  given.read("floors", listing.floors);
  listing.vertex_count = listing.weights.size();
  for (std::string& name : given.get<Strings>("vertex_names")) listing.vertex_names.push_back({std::move(name)});
  for (std::string& name : given.get<Strings>("edge_names")) listing.edge_names.push_back({std::move(name)});
  for (const std::uint32_t member : given.get<std::vector<std::uint32_t>>("members"))
    listing.members.emplace_back(member);
  if (given.get<bool>("is_graph")) {
    const std::vector<VertexId> ends = std::exchange(listing.members, {});
    for (std::size_t at = 1; at < ends.size(); at += 2) listing.pairs.push_back({ends[at - 1], ends[at]});
    listing.ends.clear();
    make_distinct(listing.pairs);
  }
  return listing;
}

nb::dict solve_hypergraph(const nb::kwargs& arguments) {
  const Arguments given(arguments);
  const auto path = given.get<std::optional<std::string>>("path");
  const bool wants_clique = given.get<bool>("complement");
  HypergraphReadOptions reading;
  given.read("capacity", reading.capacity);
  given.read("format", reading.format);
  given.read("unweighted", reading.unweighted);
  Listing listing = to_listing(given);
  HypergraphFile file;
  const Result result = search(given, [&](Options options) {
    options.repeatable = false;
    file = path ? read_hypergraph(*path, reading) : build_hypergraph(std::move(listing), "graph", reading);
    return wants_clique ? maximum_clique(file.graph, options) : solve(file.graph, options);
  });

  Strings conflict;
  for (const EdgeId edge : result.conflict) conflict.push_back(file.describe(edge));
  nb::list vertices;
  nb::list weights;
  for (const VertexId vertex : given.get<bool>("cover") ? cover(file.graph, result.solution) : result.solution) {
    weights.append(file.graph.weight(vertex));
    if (path) {
      const Name name = file.vertex_name(vertex);
      const nb::object text = nb::cast(name.text);
      vertices.append(name.is_number ? nb::object(nb::int_(text)) : text);
    } else {
      vertices.append(static_cast<std::uint32_t>(vertex));
    }
  }
  nb::dict answer = describe(result, conflict, file.warnings);
  answer["vertices"] = vertices;
  answer["weights"] = weights;
  return answer;
}

Arrival::Attributes to_attributes(nb::handle pairs) {
  Arrival::Attributes attributes;
  for (const nb::handle pair : pairs) attributes.emplace_back(to_text(pair[0]), to_text(pair[1]));
  return attributes;
}

/// An OnlineMatcher that Python's threads may share.
class Online {
 public:
  Online(const Table& platforms, const nb::kwargs& arguments) : matcher_(to_request(platforms, Arguments(arguments))) {}

  /// The platforms that the item gets, and the warnings not yet told.
  std::pair<Strings, Strings> arrive(nb::handle id, const nb::list& choices, nb::handle attributes,
                                     const nb::kwargs& arguments) {
    const Arguments given(arguments);
    Arrival item{to_text(id), {}, to_attributes(attributes), given.get("capacity", 1)};
    for (const nb::handle choice : choices) {
      item.choices.push_back({to_text(choice[0]), nb::cast<double>(choice[1]), to_attributes(choice[2])});
    }
    for (auto& [platforms, max] : given.get<std::vector<std::pair<Strings, int>>>("classes")) {
      item.classes.push_back({std::move(platforms), max});
    }
    const nb::gil_scoped_release release;
    const std::lock_guard lock(mutex_);
    Strings platforms = matcher_.arrive(item);
    return {std::move(platforms), new_warnings()};
  }

  Strings new_warnings() {
    const Strings& all = matcher_.warnings();
    return {all.begin() + static_cast<std::ptrdiff_t>(std::exchange(told_, all.size())), all.end()};
  }

 private:
  static OnlineRequest to_request(const Table& platforms, const Arguments& given) {
    OnlineRequest request{platforms};
    given.read("quotas", request.quotas);
    given.read("policy", request.policy);
    given.read("prices", request.prices);
    given.read("expect", request.expected_items);
    given.read("choice_attributes", request.choice_attributes);
    given.read("journal", request.journal);
    given.read("sync", request.sync);
    return request;
  }

  OnlineMatcher matcher_;
  std::mutex mutex_;
  std::size_t told_ = 0;
};

}  // namespace
}  // namespace fairset

NB_MODULE(_native, module) {
  using namespace fairset;
  module.attr("version") = FAIRSET_VERSION;
  const nb::exception<InputError> input_error(module, "InputError", PyExc_ValueError);
  input_error.attr("__module__") = "fairset";
  input_error.attr("__doc__") = "Input that cannot be accepted. The message gives the cause and the remedy.";

  nb::class_<Table>(module, "Table").def("header", &Table::header).def("notes", &Table::notes).def("row", row_of);
  module.def("make_table", make_table);
  module.def(
      "read_table", [](const std::string& path) { return read_table(path); }, nb::call_guard<nb::gil_scoped_release>());
  module.def("rank", rank_table);
  module.def("match", match_tables);
  module.def("solve", solve_hypergraph);
  nb::class_<Online>(module, "Online")
      .def(nb::init<const Table&, const nb::kwargs&>())
      .def("arrive", &Online::arrive)
      .def("new_warnings", &Online::new_warnings);
}
