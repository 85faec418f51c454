#include "reductions/src/online/history.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/src/support/limits.hpp"
#include "formats/src/text/fold.hpp"

namespace fairset::online {
namespace {

/// Without the apostrophe that CsvWriter puts before what looks like a formula.
std::string_view unguarded(std::string_view cell) {
  const bool is_guarded = cell.size() > 1 && cell[0] == '\'' && std::string_view("=+-@").find(cell[1]) != cell.npos;
  return is_guarded ? cell.substr(1) : cell;
}

std::vector<double> read_amounts(const Table& usage, std::string_view name) {
  const auto column = usage.find_column(name);
  if (!column) {
    throw InputError(usage.name(), 0, fmt::format("has no column '{}'; give a file written by match --usage", name));
  }
  std::vector<double> amounts = usage.numbers(*column);
  for (std::size_t row = 0; row < amounts.size(); ++row) {
    if (std::abs(amounts[row]) > limits::weight) {
      throw InputError(usage.name(), usage.line(row), fmt::format("the {} is past ±{}", name, limits::weight));
    }
  }
  return amounts;
}

/// A blank is 0, and so is the negative price of a minimum.
double or_zero(double amount) { return amount > 0 ? amount : 0; }

}  // namespace

History read_history(const Table& usage, Market& market, std::vector<std::string>& warnings) {
  const std::vector<double> prices = read_amounts(usage, "price");
  const std::vector<double> loads = read_amounts(usage, "load");
  if (std::ranges::all_of(prices, [](double price) { return std::isnan(price); })) {
    throw InputError(usage.name(), 0, "holds no prices; write it again with match --algorithm prices --usage");
  }
  const std::size_t side = usage.column("side");
  const std::size_t owner = usage.column("owner");
  const std::size_t attribute = usage.column("attribute");
  const std::size_t value = usage.column("value");

  History history;
  StringPool items;
  RuleBook& rules = market.platform_rules;
  for (std::size_t row = 0; row < usage.row_count(); ++row) {
    const auto cell = [&](std::size_t column) { return unguarded(usage.cell(row, column)); };
    if (fold(cell(side)) == "item") {
      const auto is_team = [&](const ItemTeam& team) {
        return market.named_items.find(cell(owner)) == team.owner ||
               (team.for_each_value && fold(cell(owner)).starts_with(team.attribute + '='));
      };
      if (std::ranges::none_of(market.item_teams, is_team)) items.insert(cell(owner));
      continue;
    }
    const auto platform = market.find_owner(cell(owner));
    const auto named = rules.find_attribute(cell(attribute));
    if (!platform || (!named && !cell(attribute).empty())) continue;
    const Group group = named ? rules.union_or_value(*named, cell(value)) : RuleBook::all_partners;
    // Several rules may limit one class.
    const auto [entry, is_new] = history.classes.try_emplace(class_key(*platform, group));
    entry->second = {or_zero(loads[row]), entry->second.price + or_zero(prices[row])};
    history.revenue += or_zero(loads[row]) * or_zero(prices[row]);
    if (is_new && !named && *platform < market.platforms.size()) history.pairs += entry->second.load;
  }
  if (history.classes.empty()) {
    throw InputError(usage.name(), 0,
                     fmt::format("names no platform of {}; give the prices of a similar instance", market.source));
  }
  std::size_t unpriced = 0;
  for (std::uint32_t platform = 0; platform < market.platforms.size(); ++platform) {
    if (!history.classes.contains(class_key(platform, RuleBook::all_partners))) ++unpriced;
  }
  if (unpriced > 0) {
    warnings.push_back(fmt::format("{}: some platforms have no price, and start at 0 ({})", usage.name(), unpriced));
  }
  // The file has rows for an item only if a quota limits it.
  if (market.limits_every_item) history.items = items.size();
  return history;
}

}  // namespace fairset::online
