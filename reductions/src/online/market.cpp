#include "reductions/src/online/market.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <numeric>
#include <set>

#include "fairset/hypergraph.hpp"
#include "formats/src/text/fold.hpp"

namespace fairset::online {
namespace {

using matching::ColumnValues;
using matching::QuotaRule;
using matching::SharedOwner;
using matching::Team;

std::vector<std::uint32_t> every_row(const Table& table) {
  std::vector<std::uint32_t> rows(table.row_count());
  std::iota(rows.begin(), rows.end(), 0);
  return rows;
}

/// Adds the rows of the quotas file to a market. Its errors leave the file and line to the caller.
class RuleReader {
 public:
  RuleReader(Market& market, const OnlineRequest& request, std::vector<int> capacities,
             std::vector<std::string>& warnings)
      : market_(market),
        request_(request),
        warnings_(warnings),
        capacities_(std::move(capacities)),
        first_unlimited_(std::ranges::find(capacities_, unlimited) - capacities_.begin()) {}

  void add(const QuotaRule& rule) { rule.side == matching::item_side ? add_for_items(rule) : add_for_platforms(rule); }

 private:
  void check_capacity(const QuotaRule& rule, std::size_t platform) const {
    if (!rule.range.has_share() || platform == capacities_.size() || capacities_[platform] != unlimited) return;
    throw InputError(
        fmt::format("a percentage is a share of the capacity, and {} has none; give it one in a "
                    "'capacity' column of --platforms, or write a count",
                    in_quotes(market_.platforms.label(platform))));
  }

  void add_for_platforms(const QuotaRule& rule) {
    const auto shared =
        rule.owner && !market_.platforms.find(*rule.owner) ? SharedOwner::parse(*rule.owner) : std::nullopt;
    if (shared) {
      for (const Team& team : find_platform_teams(*shared)) add_for_team(rule, team);
      return;
    }
    const std::uint32_t owner = rule.owner ? market_.find_platform(*rule.owner) : RuleBook::everyone;
    check_capacity(rule, rule.owner ? owner : first_unlimited_);
    if (rule.range.max) market_.platform_rules.add(rule, owner, false);
  }

  std::vector<Team> find_platform_teams(const SharedOwner& shared) {
    if (shared.column.empty()) {
      std::set<std::uint32_t> members;
      for (const std::string& id : matching::split_union(shared.value.value_or("")))
        members.insert(market_.find_platform(id));
      return {{shared.value.value_or(""), {members.begin(), members.end()}}};
    }
    const ColumnValues& values = open_column(request_.platforms.column(shared.column), shared.value);
    return find_teams(values, shared.value, matching::platform_side, market_.platforms.size());
  }

  void add_for_team(const QuotaRule& rule, const Team& team) {
    for (const std::uint32_t platform : team.members) check_capacity(rule, platform);
    if (!rule.range.max) return;
    const auto owner = static_cast<std::uint32_t>(market_.platforms.size() + market_.team_names.add(team.name));
    if (owner == market_.owners.size()) {
      market_.owners.push_back({owner, matching::total_capacity(capacities_, team.members), true});
      for (const std::uint32_t platform : team.members) market_.teams_of[platform].push_back(owner);
    }
    market_.platform_rules.add(rule, owner, false);
  }

  void add_for_items(const QuotaRule& rule) {
    market_.limits_every_item = market_.limits_every_item || !rule.owner;
    if (!rule.range.max) return;
    bool is_one_value = false;
    if (const ColumnValues* known = rule.attribute.empty() ? nullptr : known_values(rule);
        known != nullptr && rule.value) {
      is_one_value = known->find(*rule.value).has_value();
      if (!is_one_value) warn_of_absent_values(rule, *rule.value, *known);
    }
    const std::size_t named_before = market_.named_items.size();
    const std::uint32_t owner = rule.owner ? market_.named_items.add(*rule.owner) : RuleBook::everyone;
    market_.item_rules.add(rule, owner, is_one_value);
    // An item with the very text as its id may yet arrive, and then has the rule as its own.
    const auto shared = rule.owner ? SharedOwner::parse(*rule.owner) : std::nullopt;
    if (!shared) return;
    if (rule.range.max->is_share()) {
      throw InputError(
          "a percentage that items share is of their total capacity, which is not known online; write a count");
    }
    if (owner < named_before) return;
    ItemTeam& team = market_.item_teams.emplace_back(ItemTeam{owner, fold(shared->column), !shared->value});
    if (!shared->value) return;
    if (!shared->column.empty()) team.values.add(*shared->value);
    for (const std::string& value : matching::split_union(*shared->value)) team.values.add(value);
  }

  const ColumnValues& open_column(std::size_t column, const std::optional<std::string>& value) {
    const Table& table = request_.platforms;
    auto known = columns_.find(column);
    if (known == columns_.end())
      known = columns_.try_emplace(column, table, column, every_row(table), market_.splitting, warnings_).first;
    const std::string advice = known->second.advise_on_lists(value);
    if (!advice.empty() && advised_.insert(column).second) warnings_.push_back(advice);
    return known->second;
  }

  /// The platforms' values of an attribute; null if the choices bring it.
  const ColumnValues* known_values(const QuotaRule& rule) {
    const std::string& name = rule.attribute;
    const Table& platforms = request_.platforms;
    const auto column = platforms.find_column(name);
    if (!column && std::ranges::count(request_.choice_attributes, fold(name), fold) == 0) {
      throw InputError(
          fmt::format("the platforms have no attribute {}; name it with --choice-attribute if each choice "
                      "brings it. Among the columns of {}, {}",
                      in_quotes(name), platforms.name(), did_you_mean(name, platforms.header())));
    }
    const ColumnValues* known = column ? &open_column(*column, rule.value) : nullptr;
    const std::uint32_t attribute = market_.item_rules.add_attribute(name);
    if (attribute < market_.platform_values.size()) return known;
    auto& values = market_.platform_values.emplace_back();
    if (known == nullptr) return known;
    auto& groups = values.emplace(platforms.row_count());
    for (std::size_t row = 0; row < groups.size(); ++row) {
      for (const std::uint32_t value : known->attribute().of(row)) {
        groups[row].push_back(market_.item_rules.value(attribute, known->attribute().labels[value]));
      }
    }
    return known;
  }

  void warn_of_absent_values(const QuotaRule& rule, const std::string& text, const ColumnValues& known) {
    for (const std::string& value : matching::split_union(text)) {
      const std::size_t told = absent_.size();
      if (known.find(value) || absent_.add(rule.attribute + '=' + value) < told) continue;
      warnings_.push_back(fmt::format("no platform has {} as its {}; {}", in_quotes(value), in_quotes(rule.attribute),
                                      did_you_mean(value, known.attribute().labels)));
    }
  }

  Market& market_;
  const OnlineRequest& request_;
  std::vector<std::string>& warnings_;
  std::vector<int> capacities_;
  std::size_t first_unlimited_;
  std::map<std::size_t, ColumnValues> columns_;  // of the platforms
  std::set<std::size_t> advised_;
  Categories absent_;
};

std::vector<int> read_platform_capacities(const OnlineRequest& request, std::size_t id_column,
                                          std::vector<std::string>& warnings) {
  const Table& table = request.platforms;
  if (request.capacity.empty()) return matching::read_capacities(table, matching::platform_side, id_column, warnings);
  if (is_digits(trim(request.capacity)) && !table.find_column(request.capacity)) {
    return std::vector<int>(table.row_count(), matching::read_count_flag("--capacity", request.capacity));
  }
  return matching::read_counts(table, table.column(request.capacity), every_row(table), {false, unlimited}, warnings);
}

/// A misspelt name would silently stay unsplit.
void warn_of_idle_tags(const Market& market, const OnlineRequest& request, std::vector<std::string>& warnings) {
  for (const std::string& name : market.splitting.tag_columns) {
    const bool is_used = name.find(',') != std::string::npos || request.platforms.find_column(name) ||
                         market.platform_rules.find_attribute(name) || market.item_rules.find_attribute(name) ||
                         std::ranges::count(market.item_teams, name, &ItemTeam::attribute) > 0;
    if (!is_used)
      warnings.push_back(fmt::format("--tags: no quota names {}, so splitting it does nothing", in_quotes(name)));
  }
}

void add_rules(Market& market, const OnlineRequest& request, const Table& quotas, std::vector<int> capacities,
               std::vector<std::string>& warnings) {
  const std::vector<QuotaRule> rules = matching::read_quota_rules(quotas, warnings);
  RuleReader reader(market, request, std::move(capacities), warnings);
  for (const QuotaRule& rule : rules) {
    try {
      reader.add(rule);
    } catch (const InputError& error) {
      throw InputError(quotas.name(), rule.line, error.what());
    }
  }
  const auto has_floor = [](const QuotaRule& rule) { return rule.range.min && rule.range.min->numerator() > 0; };
  if (const auto first = std::ranges::find_if(rules, has_floor); first != rules.end()) {
    warnings.push_back(
        fmt::format("{}:{}: a minimum cannot be promised online, as the items it needs may never come, "
                    "so minimums are ignored ({} in all)",
                    quotas.name(), first->line, std::ranges::count_if(rules, has_floor)));
  }
}

}  // namespace

std::uint32_t Market::find_platform(std::string_view id) const {
  if (const auto platform = platforms.find(id)) return *platform;
  throw InputError(fmt::format("the platform {} is not in {}; {}", in_quotes(id), source, platforms.suggest(id)));
}

std::optional<std::uint32_t> Market::find_owner(std::string_view name) const {
  if (const auto platform = platforms.find(name)) return platform;
  const auto team = team_names.find(name);
  return team ? std::optional<std::uint32_t>(platforms.size() + *team) : std::nullopt;
}

Market read_market(const OnlineRequest& request, std::vector<std::string>& warnings) {
  Market market;
  market.source = request.platforms.name();
  const std::size_t id_column = request.platform_column.empty() ? 0 : request.platforms.column(request.platform_column);
  market.platforms = IdIndex(request.platforms, id_column);
  market.splitting = {request.tags, request.ignore_blank};
  std::vector<int> capacities = read_platform_capacities(request, id_column, warnings);
  market.teams_of.resize(capacities.size());
  for (std::uint32_t platform = 0; platform < capacities.size(); ++platform)
    market.owners.push_back({platform, capacities[platform]});
  if (request.quotas) add_rules(market, request, *request.quotas, std::move(capacities), warnings);
  warn_of_idle_tags(market, request, warnings);
  return market;
}

}  // namespace fairset::online
