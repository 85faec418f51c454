#include "reductions/src/online/simulation/replay.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <functional>
#include <numbers>

#include "core/src/model/laminar.hpp"
#include "formats/src/text/fold.hpp"
#include "reductions/src/matching/input/values.hpp"
#include "reductions/src/online/arrival_json.hpp"

namespace fairset::online {
namespace {

using namespace matching;

std::vector<QuotaRule> read_rules(const MatchRequest& request) {
  std::vector<std::string> told_before;
  return request.quotas ? read_quota_rules(*request.quotas, told_before) : std::vector<QuotaRule>();
}

std::string_view cell_at(const MemberColumn& column, std::size_t index) {
  const bool has_row = index < column.rows.size() && column.rows[index] != no_row;
  return has_row ? column.table->cell(column.rows[index], column.column) : std::string_view();
}

/// The platforms as `online` needs them, with every column that a quota takes from them. Without a file, they are
/// those of the choices, then those that only a quota names.
OnlineRequest make_request(const MatchRequest& request, const Problem& problem) {
  IdIndex ids = problem.parties[platform_side].ids;
  const bool is_list = problem.layout.kind == Layout::Kind::list;
  std::vector<std::string> header{
      is_list && !request.platforms ? request.choices.header()[problem.layout.id_columns[platform_side]] : "(id)",
      "(capacity)"};
  std::vector<MemberColumn> columns;
  const auto add_column = [&](const std::string& name) {
    if (std::ranges::count(header, fold(name), fold) > 0) return;
    auto found = find_member_column(request, problem, platform_side, name);
    if (!found) return;
    header.push_back(name);
    columns.push_back(std::move(*found));
  };
  for (const QuotaRule& rule : read_rules(request)) {
    if (rule.side == item_side && !rule.attribute.empty() && request.platforms &&
        request.platforms->find_column(rule.attribute))
      add_column(rule.attribute);
    if (rule.side == item_side || !rule.owner || ids.find(*rule.owner)) continue;
    if (const auto shared = SharedOwner::parse(*rule.owner); shared && !shared->column.empty()) {
      add_column(shared->column);
    } else {
      for (const std::string& id : split_union(*rule.owner)) ids.add(id);
    }
  }
  const std::vector<int>& capacities = problem.parties[platform_side].capacities;
  std::vector<std::vector<std::string>> rows;
  rows.reserve(ids.size());
  for (std::uint32_t id = 0; id < ids.size(); ++id) {
    rows.push_back({std::string(ids.label(id)), std::to_string(id < capacities.size() ? capacities[id] : unlimited)});
    for (const MemberColumn& column : columns) rows.back().emplace_back(cell_at(column, id));
  }
  return {.platforms = Table(request.platforms.value_or(request.choices).name(), header, rows),
          .quotas = request.quotas,
          .tags = request.tags,
          .ignore_blank = request.ignore_blank,
          .capacity = header[1]};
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
      online_(make_request(request, problem)) {
  find_columns(read_rules(request));
}

void Replay::add_item_column(const std::string& name) {
  if (std::ranges::count(item_columns_, fold(name), [](const Column& column) { return fold(column.attribute); }) > 0)
    return;
  if (auto found = find_member_column(request_, problem_, item_side, name))
    item_columns_.push_back({name, std::move(*found)});
}

void Replay::find_columns(const std::vector<QuotaRule>& rules) {
  std::array<Categories, 2> seen;
  for (const QuotaRule& rule : rules) {
    const bool may_be_shared =
        rule.side == item_side && rule.owner && !problem_.parties[item_side].ids.find(*rule.owner);
    const auto shared = may_be_shared ? SharedOwner::parse(*rule.owner) : std::nullopt;
    if (shared && !shared->column.empty()) add_item_column(shared->column);

    const std::size_t known = seen[rule.side].size();
    if (rule.attribute.empty() || seen[rule.side].add(rule.attribute) < known) continue;
    const auto& partners = rule.side == item_side ? request_.platforms : request_.items;
    if ((partners && partners->find_column(rule.attribute)) || problem_.layout.kind != Layout::Kind::list) {
      if (rule.side == platform_side) add_item_column(rule.attribute);
      continue;
    }
    // The quotas of both sides may name one column of the choices.
    const bool is_new = std::ranges::count(online_.choice_attributes, fold(rule.attribute), fold) == 0;
    if (auto found = find_pair_column(request_.choices, problem_, opposite(rule.side), rule.attribute);
        found && is_new) {
      choice_columns_.push_back({rule.attribute, std::move(*found)});
    }
    online_.choice_attributes.push_back(rule.attribute);
  }
}

void Replay::describe(std::uint32_t item, Arrival& arrival) const {
  const auto copy_cells = [](std::size_t index, const std::vector<Column>& columns, Arrival::Attributes& attributes) {
    attributes.clear();
    for (const auto& [attribute, cells] : columns) attributes.emplace_back(attribute, cell_at(cells, index));
  };
  arrival.id = problem_.id(item_side, item);
  arrival.capacity = problem_.parties[item_side].capacities[item];
  copy_cells(item, item_columns_, arrival.attributes);
  arrival.choices.resize(pairs_of_[item].size());
  auto choice = arrival.choices.begin();
  for (const std::uint32_t pair : pairs_of_[item]) {
    choice->platform = problem_.id(platform_side, problem_.member(platform_side, pair));
    choice->weight = problem_.weight(pair);
    copy_cells(pair, choice_columns_, choice->attributes);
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
