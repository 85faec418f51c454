#include "reductions/src/online/replay.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <functional>
#include <numbers>

#include "core/src/model/laminar.hpp"
#include "formats/src/text/fold.hpp"
#include "reductions/src/online/arrival_json.hpp"

namespace fairset::online {
namespace {

using namespace matching;

std::vector<QuotaRule> read_rules(const MatchRequest& request) {
  std::vector<std::string> told_before;
  return request.quotas ? read_quota_rules(*request.quotas, told_before) : std::vector<QuotaRule>();
}

/// Without a file of platforms: those of the choices, then those that only a quota names.
Table list_platforms(const MatchRequest& request, const Problem& problem) {
  if (request.platforms) return *request.platforms;
  IdIndex ids = problem.parties[platform_side].ids;
  for (const QuotaRule& rule : read_rules(request)) {
    if (rule.side == platform_side && rule.owner) ids.add(*rule.owner);
  }
  std::vector<std::vector<std::string>> rows;
  rows.reserve(ids.size());
  for (std::uint32_t id = 0; id < ids.size(); ++id) rows.push_back({std::string(ids.label(id))});
  return {request.choices.name(), {request.matrix ? "platform" : request.choices.header()[1]}, rows};
}

bool is_laminar(const Model& model, Side side) {
  const Hypergraph& graph = model.graph();
  HypergraphBuilder builder;
  for (std::size_t vertex = 0; vertex < graph.vertex_count(); ++vertex) builder.add_vertex();
  for (EdgeId edge : graph.edges()) {
    if (model.class_of(edge).side == side) builder.add_edge(graph.members(edge), graph.capacity(edge));
  }
  return find_laminarity(builder.build()).delta == 1;
}

}  // namespace

Replay::Replay(const MatchRequest& request, const Problem& problem)
    : request_(request),
      problem_(problem),
      pairs_of_(positions_by_key(problem.parties[item_side].of_pair, problem.size(item_side))),
      online_{list_platforms(request, problem), request.quotas} {
  find_columns(read_rules(request));
}

void Replay::find_columns(const std::vector<QuotaRule>& rules) {
  std::array<Categories, 2> seen;
  for (const QuotaRule& rule : rules) {
    const std::size_t known = seen[rule.side].size();
    if (rule.attribute.empty() || seen[rule.side].add(rule.attribute) < known) continue;
    const auto& partners = rule.side == item_side ? request_.platforms : request_.items;
    if (const auto column = partners ? partners->find_column(rule.attribute) : std::nullopt) {
      if (rule.side == platform_side) item_columns_.push_back({rule.attribute, *column});
      continue;
    }
    // The quotas of both sides may name one column of the choices.
    const bool is_new = std::ranges::count(online_.choice_attributes, fold(rule.attribute), fold) == 0;
    if (const auto column = request_.choices.find_column(rule.attribute); column && is_new) {
      choice_columns_.push_back({rule.attribute, *column});
    }
    online_.choice_attributes.push_back(rule.attribute);
  }
}

void Replay::describe(std::uint32_t item, Arrival& arrival) const {
  const auto copy_cells = [](const Table& table, std::size_t row, const std::vector<Column>& columns,
                             Arrival::Attributes& attributes) {
    attributes.clear();
    for (const auto& [attribute, index] : columns) attributes.emplace_back(attribute, table.cell(row, index));
  };
  arrival.id = problem_.id(item_side, item);
  arrival.capacity = problem_.parties[item_side].capacities[item];
  if (request_.items) copy_cells(*request_.items, item, item_columns_, arrival.attributes);
  arrival.choices.resize(pairs_of_[item].size());
  auto choice = arrival.choices.begin();
  for (const std::uint32_t pair : pairs_of_[item]) {
    choice->platform = problem_.id(platform_side, problem_.member(platform_side, pair));
    choice->weight = problem_.weight(pair);
    copy_cells(request_.choices, problem_.row(pair), choice_columns_, choice->attributes);
    ++choice;
  }
}

double Replay::run(Allocator allocator, std::span<const std::uint32_t> order) const {
  Arrival arrival;
  std::vector<std::string> none;
  double weight = 0;
  for (const std::uint32_t item : order) {
    describe(item, arrival);
    weight += allocator.decide(arrival, none).weight;
  }
  return weight;
}

std::string Replay::json_lines(std::span<const std::uint32_t> order) const {
  Arrival arrival;
  std::string text;
  for (const std::uint32_t item : order) {
    describe(item, arrival);
    text += '{';
    write_members(arrival, text);
    text += "}\n";
  }
  return text;
}

std::vector<std::uint32_t> Replay::read_order(const Table& table, std::vector<std::string>& warnings) const {
  const IdIndex& ids = problem_.parties[item_side].ids;
  std::vector<std::uint32_t> order = ids.lookup(table, 0, warnings);
  std::vector<bool> is_listed(ids.size());
  for (std::size_t row = 0; row < order.size(); ++row) {
    if (is_listed[order[row]]) {
      throw InputError(table.name(), table.line(row),
                       fmt::format("the item {} is repeated; list each once", in_quotes(table.cell(row, 0))));
    }
    is_listed[order[row]] = true;
  }
  // A bare list has no header: its first line is an item.
  if (const auto first = ids.find(table.header()[0]); first && !is_listed[*first]) {
    order.insert(order.begin(), *first);
    is_listed[*first] = true;
  }
  if (order.size() == ids.size()) return order;
  const auto absent = std::find(is_listed.begin(), is_listed.end(), false) - is_listed.begin();
  throw InputError(table.name(), 0,
                   fmt::format("the item {} is missing ({} in all); list every item once", in_quotes(ids.label(absent)),
                               ids.size() - order.size()));
}

Guarantees find_guarantees(const Model& model) {
  const std::vector<double>& weights = model.problem().weights;
  if (std::ranges::adjacent_find(weights, std::not_equal_to()) != weights.end()) return {};
  const double any_order = 1.0 / find_laminarity(model.graph()).delta;
  if (!is_laminar(model, item_side) || !is_laminar(model, platform_side)) return {any_order, any_order};
  return {any_order, std::max(any_order, 1 - 1 / std::numbers::e)};
}

}  // namespace fairset::online
