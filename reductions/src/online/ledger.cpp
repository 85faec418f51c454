#include "reductions/src/online/ledger.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/src/support/limits.hpp"
#include "formats/src/text/fold.hpp"

namespace fairset::online {
namespace {

[[noreturn]] void refuse_repeated(std::string_view attribute) {
  throw InputError(fmt::format("the attribute {} is given twice; remove one", in_quotes(attribute)));
}

/// Two values of one attribute may lie in one union.
void add_once(std::vector<EdgeId>& classes, EdgeId edge) {
  if (std::ranges::find(classes, edge) == classes.end()) classes.push_back(edge);
}

}  // namespace

Ledger::Ledger(Market market)
    : market_(std::move(market)),
      splits_{find_splits(market_.item_rules), find_splits(market_.platform_rules)},
      offer_of_(market_.platforms.size()),
      values_of_item_(market_.platform_rules.attribute_count()) {
  for (const RuleBook::Owner& owner : market_.owners) {
    loads_.add_edge(market_.platform_rules.most_partners(owner));
    keys_.push_back(class_key(owner.number, RuleBook::all_partners));
  }
}

std::vector<Ledger::Split> Ledger::find_splits(const RuleBook& rules) const {
  std::vector<Split> splits(rules.attribute_count(),
                            market_.splitting.ignore_blank ? Split::unless_blank : Split::whole);
  for (std::uint32_t attribute = 0; attribute < splits.size(); ++attribute) {
    if (market_.splitting.has_tags(rules.name(attribute))) splits[attribute] = Split::tags;
  }
  return splits;
}

void Ledger::split(Side side, std::uint32_t attribute, std::string_view text, std::vector<Group>& values,
                   std::vector<std::string>& warnings) {
  RuleBook& rules = rules_of(side);
  const Split how = splits_[side][attribute];
  values.clear();
  if (how == Split::tags) {
    for (const std::string& part : market_.splitting.values(text, true)) values.push_back(rules.value(attribute, part));
    return;
  }
  if (how == Split::whole || !trim(text).empty()) values.push_back(rules.value(attribute, text));
  if (text.find('|') == std::string_view::npos) return;
  if (const std::size_t told = listed_.size(); listed_.add(rules.name(attribute)) == told) {
    warnings.push_back(
        fmt::format("the attribute {0} has values like {1}, and each counts as one; to split them, add --tags {0}",
                    in_quotes(rules.name(attribute)), in_quotes(text)));
  }
}

void Ledger::note_missing(std::string_view attribute, std::vector<std::string>& warnings) {
  if (const std::size_t told = missed_.size(); missed_.add(attribute) == told) {
    warnings.push_back(fmt::format("an item came without the attribute {}, which a quota names; it counts as blank",
                                   in_quotes(attribute)));
  }
}

std::span<const Ledger::Offer> Ledger::present(const Arrival& item, std::vector<std::string>& warnings) {
  if (item.capacity < 0) throw InputError("the capacity is negative; give a whole number from 0");
  ++turn_;
  item_loads_ = {};
  const std::span<Offer> offers = read_choices(item);
  read_attributes(item, warnings);
  read_own_classes(item);
  find_teams(item, warnings);

  const auto named = market_.named_items.size() > 0 ? market_.named_items.find(item.id) : std::nullopt;
  const RuleBook::Owner owner{named.value_or(RuleBook::everyone), item.capacity};
  const EdgeId capacity = item_loads_.add_edge(market_.item_rules.most_partners(owner));
  for (Offer& offer : offers) {
    offer.item_classes.push_back(capacity);
    add_item_classes(offer, owner, warnings);
    for (const Membership team : teams_) add_team_classes(offer, team, warnings);
    add_platform_classes(offer, offer.platform, warnings);
    for (const std::uint32_t team : market_.teams_of[offer.platform]) add_platform_classes(offer, team, warnings);
  }
  return offers;
}

bool Ledger::take(const Offer& offer) {
  if (!item_loads_.fits(offer.item_classes) || !loads_.fits(offer.classes) || !team_loads_.fits(offer.team_classes))
    return false;
  item_loads_.add(offer.item_classes);
  loads_.add(offer.classes);
  team_loads_.add(offer.team_classes);
  return true;
}

std::span<Ledger::Offer> Ledger::read_choices(const Arrival& item) {
  std::uint32_t count = 0;
  for (const Arrival::Choice& choice : item.choices) {
    const std::uint32_t platform = market_.find_platform(choice.platform);
    if (!(std::abs(choice.weight) <= limits::weight)) {
      throw InputError(fmt::format("the weight of {} is {}; give a number within ±{}", in_quotes(choice.platform),
                                   choice.weight, limits::weight));
    }
    if (const Mark& earlier = offer_of_[platform]; earlier.turn == turn_) {
      if (offers_[earlier.value].weight == choice.weight) continue;
      throw InputError(fmt::format("the platform {} is listed with the weights {} and {}; keep one",
                                   in_quotes(choice.platform), offers_[earlier.value].weight, choice.weight));
    }
    offer_of_[platform] = {turn_, count};
    if (count == offers_.size()) offers_.emplace_back();
    Offer& offer = offers_[count++];
    offer.platform = platform;
    offer.weight = choice.weight;
    offer.choice = &choice;
    offer.classes.clear();
    offer.item_classes.clear();
    offer.team_classes.clear();
  }
  return std::span(offers_).first(count);
}

void Ledger::read_attributes(const Arrival& item, std::vector<std::string>& warnings) {
  for (const auto& [name, text] : item.attributes) {
    const auto attribute = market_.platform_rules.find_attribute(name);
    if (!attribute) continue;
    OwnValues& own = values_of_item_[*attribute];
    if (std::exchange(own.turn, turn_) == turn_) refuse_repeated(name);
    split(matching::platform_side, *attribute, text, own.values, warnings);
  }
}

void Ledger::find_teams(const Arrival& item, std::vector<std::string>& warnings) {
  teams_.clear();
  for (ItemTeam& team : market_.item_teams) {
    if (team.attribute.empty()) {
      if (team.values.find(item.id)) teams_.push_back({team.owner});
      continue;
    }
    const auto own =
        std::ranges::find(item.attributes, team.attribute, [](const auto& entry) { return fold(entry.first); });
    if (own == item.attributes.end()) note_missing(team.attribute, warnings);
    const std::string_view text = own != item.attributes.end() ? own->second : std::string_view();
    for (const std::string& value : market_.splitting.values(text, market_.splitting.has_tags(team.attribute))) {
      if (team.for_each_value) teams_.push_back({team.owner, team.values.add(value)});
      if (!team.for_each_value && team.values.find(value)) teams_.push_back({team.owner});
    }
  }
}

void Ledger::read_own_classes(const Arrival& item) {
  for (const Arrival::Class& own : item.classes) {
    if (own.max < 0) throw InputError("the max of a class is negative; give a whole number from 0");
    const EdgeId edge = item_loads_.add_edge(own.max);
    for (const std::string& id : own.platforms) {
      const Mark& mark = offer_of_[market_.find_platform(id)];
      if (mark.turn != turn_) continue;
      std::vector<EdgeId>& classes = offers_[mark.value].item_classes;
      if (classes.empty() || classes.back() != edge) classes.push_back(edge);
    }
  }
}

void Ledger::add_item_classes(Offer& offer, const RuleBook::Owner& owner, std::vector<std::string>& warnings) {
  const RuleBook& rules = market_.item_rules;
  rules.for_each_attribute(owner, [&](std::uint32_t attribute) {
    for (const Group value : values_of(matching::item_side, attribute, offer, warnings)) {
      item_class_.resize(rules.group_count());
      rules.find_limits(owner, attribute, value, limits_);
      for (const auto& [group, max] : limits_) {
        if (item_class_[group].turn != turn_) item_class_[group] = {turn_, item_loads_.add_edge(max)};
        add_once(offer.item_classes, EdgeId(item_class_[group].value));
      }
    }
  });
}

void Ledger::add_team_classes(Offer& offer, Membership team, std::vector<std::string>& warnings) {
  const RuleBook& rules = market_.item_rules;
  const RuleBook::Owner owner{team.owner, unlimited, true};
  const auto add = [&](Group group, int max) {
    const auto [entry, is_new] = team_edges_.try_emplace({team.owner, team.instance, group});
    if (is_new) entry->second = team_loads_.add_edge(max);
    add_once(offer.team_classes, entry->second);
  };
  add(RuleBook::all_partners, rules.most_partners(owner));
  rules.for_each_attribute(owner, [&](std::uint32_t attribute) {
    for (const Group value : values_of(matching::item_side, attribute, offer, warnings)) {
      rules.find_limits(owner, attribute, value, limits_);
      for (const RuleBook::Limit& limit : limits_) add(limit.group, limit.max);
    }
  });
}

void Ledger::add_platform_classes(Offer& offer, std::uint32_t owner, std::vector<std::string>& warnings) {
  offer.classes.emplace_back(owner);
  market_.platform_rules.for_each_attribute(market_.owners[owner], [&](std::uint32_t attribute) {
    for (const Group value : values_of(matching::platform_side, attribute, offer, warnings)) {
      for (const EdgeId edge : classes_of(owner, attribute, value)) add_once(offer.classes, edge);
    }
  });
}

std::span<const EdgeId> Ledger::classes_of(std::uint32_t owner, std::uint32_t attribute, Group value) {
  const auto [entry, is_new] = runs_.try_emplace(class_key(owner, value));
  Run& run = entry->second;
  if (is_new) {
    market_.platform_rules.find_limits(market_.owners[owner], attribute, value, limits_);
    run = {static_cast<std::uint32_t>(edges_.size()), static_cast<std::uint32_t>(limits_.size())};
    for (const auto& [group, max] : limits_) {
      const std::uint64_t key = class_key(owner, group);
      const EdgeId next(keys_.size());
      edges_.push_back(group == value ? next : unions_.try_emplace(key, next).first->second);
      if (edges_.back() != next) continue;
      loads_.add_edge(max);
      keys_.push_back(key);
    }
  }
  return std::span(edges_).subspan(run.start, run.size);
}

std::span<const Group> Ledger::values_of(Side side, std::uint32_t attribute, const Offer& offer,
                                         std::vector<std::string>& warnings) {
  if (side == matching::platform_side) {
    if (const OwnValues& own = values_of_item_[attribute]; own.turn == turn_) return own.values;
  } else if (const auto& listed = market_.platform_values[attribute]) {
    return (*listed)[offer.platform];
  }
  const RuleBook& rules = rules_of(side);
  std::optional<std::string_view> found;
  for (const auto& [name, text] : offer.choice->attributes) {
    if (rules.find_attribute(name) != attribute) continue;
    if (found) refuse_repeated(name);
    found = text;
  }
  if (!found) note_missing(rules.name(attribute), warnings);
  split(side, attribute, found.value_or(""), values_, warnings);
  return values_;
}

}  // namespace fairset::online
