#include "reductions/src/online/ledger.hpp"

#include <fmt/core.h>

#include <cmath>

#include "core/src/support/limits.hpp"
#include "formats/src/text/fold.hpp"

namespace fairset::online {
namespace {

[[noreturn]] void refuse_repeated(std::string_view attribute) {
  throw InputError(fmt::format("the attribute {} is given twice; remove one", in_quotes(attribute)));
}

}  // namespace

Ledger::Ledger(Market market)
    : market_(std::move(market)),
      offer_of_(market_.platforms.size()),
      value_of_(market_.platform_rules.attribute_count()) {
  for (std::uint32_t platform = 0; platform < market_.platforms.size(); ++platform) {
    loads_.add_edge(market_.platform_rules.most_partners(platform, market_.capacities[platform]));
    keys_.push_back(class_key(platform, RuleBook::all_partners));
  }
}

std::span<const Ledger::Offer> Ledger::present(const Arrival& item, std::vector<std::string>& warnings) {
  if (item.capacity < 0) throw InputError("the capacity is negative; give a whole number from 0");
  ++turn_;
  item_loads_ = {};
  const std::span<Offer> offers = read_choices(item);
  read_attributes(item);
  read_own_classes(item);

  const auto named = market_.named_items.size() > 0 ? market_.named_items.find(item.id) : std::nullopt;
  const std::uint32_t owner = named.value_or(RuleBook::everyone);
  const EdgeId capacity = item_loads_.add_edge(market_.item_rules.most_partners(owner, item.capacity));
  for (Offer& offer : offers) {
    offer.item_classes.push_back(capacity);
    add_item_classes(offer, owner, item.capacity, warnings);
    add_platform_classes(offer, warnings);
  }
  return offers;
}

bool Ledger::take(const Offer& offer) {
  if (!item_loads_.fits(offer.item_classes) || !loads_.fits(offer.classes)) return false;
  item_loads_.add(offer.item_classes);
  loads_.add(offer.classes);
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
  }
  return std::span(offers_).first(count);
}

void Ledger::read_attributes(const Arrival& item) {
  for (const auto& [name, text] : item.attributes) {
    const auto attribute = market_.platform_rules.find_attribute(name);
    if (!attribute) continue;
    if (value_of_[*attribute].turn == turn_) refuse_repeated(name);
    value_of_[*attribute] = {turn_, market_.platform_rules.value(*attribute, text)};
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

void Ledger::add_item_classes(Offer& offer, std::uint32_t owner, int capacity, std::vector<std::string>& warnings) {
  RuleBook& rules = market_.item_rules;
  rules.for_each_attribute(owner, [&](std::uint32_t attribute) {
    const auto& values = market_.platform_values[attribute];
    const Group value = values ? (*values)[offer.platform] : value_of_choice(rules, attribute, offer, warnings);
    item_class_.resize(rules.group_count());
    rules.find_limits(owner, capacity, attribute, value, limits_);
    for (const auto& [group, max] : limits_) {
      if (item_class_[group].turn != turn_) item_class_[group] = {turn_, item_loads_.add_edge(max)};
      offer.item_classes.emplace_back(item_class_[group].value);
    }
  });
}

void Ledger::add_platform_classes(Offer& offer, std::vector<std::string>& warnings) {
  RuleBook& rules = market_.platform_rules;
  offer.classes.emplace_back(offer.platform);
  rules.for_each_attribute(offer.platform, [&](std::uint32_t attribute) {
    const Mark& own = value_of_[attribute];
    const Group value = own.turn == turn_ ? own.value : value_of_choice(rules, attribute, offer, warnings);
    for (const EdgeId edge : classes_of(offer.platform, attribute, value)) offer.classes.push_back(edge);
  });
}

std::span<const EdgeId> Ledger::classes_of(std::uint32_t platform, std::uint32_t attribute, Group value) {
  const auto [entry, is_new] = runs_.try_emplace(class_key(platform, value));
  Run& run = entry->second;
  if (is_new) {
    market_.platform_rules.find_limits(platform, market_.capacities[platform], attribute, value, limits_);
    run = {static_cast<std::uint32_t>(edges_.size()), static_cast<std::uint32_t>(limits_.size())};
    for (const auto& [group, max] : limits_) {
      const std::uint64_t key = class_key(platform, group);
      const EdgeId next(keys_.size());
      edges_.push_back(group == value ? next : unions_.try_emplace(key, next).first->second);
      if (edges_.back() != next) continue;
      loads_.add_edge(max);
      keys_.push_back(key);
    }
  }
  return std::span(edges_).subspan(run.start, run.size);
}

Group Ledger::value_of_choice(RuleBook& rules, std::uint32_t attribute, const Offer& offer,
                              std::vector<std::string>& warnings) {
  std::optional<Group> value;
  for (const auto& [name, text] : offer.choice->attributes) {
    if (rules.find_attribute(name) != attribute) continue;
    if (value) refuse_repeated(name);
    value = rules.value(attribute, text);
  }
  if (value) return *value;
  if (const std::size_t told = missed_.size(); missed_.add(rules.name(attribute)) == told) {
    warnings.push_back(fmt::format("an item came without the attribute {}, which a quota names; it counts as blank",
                                   in_quotes(rules.name(attribute))));
  }
  return rules.value(attribute, "");
}

}  // namespace fairset::online
