#include "reductions/src/online/market.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "fairset/hypergraph.hpp"
#include "formats/src/text/fold.hpp"

namespace fairset::online {
namespace {

using matching::QuotaRule;

/// Adds the rows of the quotas file to a market. Its errors leave the file and line to the caller.
class RuleReader {
 public:
  RuleReader(Market& market, const OnlineRequest& request, std::vector<std::string>& warnings)
      : market_(market),
        request_(request),
        warnings_(warnings),
        first_unlimited_(std::ranges::find(market.capacities, unlimited) - market.capacities.begin()) {}

  void add(const QuotaRule& rule) { rule.side == matching::item_side ? add_for_items(rule) : add_for_platforms(rule); }

 private:
  void add_for_platforms(const QuotaRule& rule) {
    const std::uint32_t owner = rule.owner ? market_.find_platform(*rule.owner) : RuleBook::everyone;
    const std::size_t suspect = rule.owner ? owner : first_unlimited_;
    if (rule.range.has_share() && suspect < market_.capacities.size() && market_.capacities[suspect] == unlimited) {
      throw InputError(
          fmt::format("a percentage is a share of the capacity, and {} has none; give it one in a "
                      "'capacity' column of --platforms, or write a count",
                      in_quotes(market_.platforms.label(suspect))));
    }
    if (rule.range.max) market_.platform_rules.add(rule, owner, false);
  }

  void add_for_items(const QuotaRule& rule) {
    market_.limits_every_item = market_.limits_every_item || !rule.owner;
    if (!rule.range.max) return;
    bool is_one_value = false;
    if (!rule.attribute.empty()) {
      const std::optional<Categories>& known = known_values(rule.attribute);
      if (known && rule.value) {
        is_one_value = known->find(*rule.value).has_value();
        if (!is_one_value) warn_of_absent_values(rule, *rule.value, *known);
      }
    }
    market_.item_rules.add(rule, rule.owner ? market_.named_items.add(*rule.owner) : RuleBook::everyone, is_one_value);
  }

  /// The platforms' values of an attribute; nothing if the choices bring it.
  const std::optional<Categories>& known_values(const std::string& name) {
    const std::uint32_t attribute = market_.item_rules.add_attribute(name);
    if (attribute < columns_.size()) return columns_[attribute];
    const Table& platforms = request_.platforms;
    auto& values = market_.platform_values.emplace_back();
    if (const auto column = platforms.find_column(name)) {
      values.emplace();
      for (std::size_t row = 0; row < platforms.row_count(); ++row) {
        values->push_back(market_.item_rules.value(attribute, platforms.cell(row, *column)));
      }
      return columns_.emplace_back(std::in_place, platforms, *column, warnings_);
    }
    if (std::ranges::count(request_.choice_attributes, fold(name), fold) > 0) return columns_.emplace_back();
    throw InputError(
        fmt::format("the platforms have no attribute {}; name it with --choice-attribute if each choice "
                    "brings it. Among the columns of {}, {}",
                    in_quotes(name), platforms.name(), did_you_mean(name, platforms.header())));
  }

  void warn_of_absent_values(const QuotaRule& rule, const std::string& text, const Categories& known) {
    for (const std::string& value : matching::split_union(text)) {
      const std::size_t told = absent_.size();
      if (known.find(value) || absent_.add(rule.attribute + '=' + value) < told) continue;
      warnings_.push_back(fmt::format("no platform has {} as its {}; {}", in_quotes(value), in_quotes(rule.attribute),
                                      did_you_mean(value, known.labels())));
    }
  }

  Market& market_;
  const OnlineRequest& request_;
  std::vector<std::string>& warnings_;
  std::size_t first_unlimited_;
  std::vector<std::optional<Categories>> columns_;  // by attribute of the items' rules
  Categories absent_;
};

void add_rules(Market& market, const OnlineRequest& request, const Table& quotas, std::vector<std::string>& warnings) {
  const std::vector<QuotaRule> rules = matching::read_quota_rules(quotas, warnings);
  RuleReader reader(market, request, warnings);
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

Market read_market(const OnlineRequest& request, std::vector<std::string>& warnings) {
  Market market;
  market.source = request.platforms.name();
  market.platforms = IdIndex(request.platforms, 0);
  market.capacities = matching::read_capacities(request.platforms, matching::platform_side, warnings);
  if (request.quotas) add_rules(market, request, *request.quotas, warnings);
  return market;
}

}  // namespace fairset::online
