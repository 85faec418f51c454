#include "reductions/src/online/rule_book.hpp"

#include <algorithm>

namespace fairset::online {

std::uint32_t RuleBook::add_attribute(std::string_view name) {
  const std::uint32_t attribute = names_.add(name);
  if (attribute == attributes_.size()) attributes_.push_back({group_count_++});
  return attribute;
}

Group RuleBook::group_of(Groups& groups, std::string_view text) {
  const std::uint32_t code = groups.texts.add(text);
  if (code == groups.by_code.size()) groups.by_code.push_back(group_count_++);
  return groups.by_code[code];
}

Group RuleBook::value(std::uint32_t attribute, std::string_view text) {
  return group_of(attributes_[attribute].values, text);
}

Group RuleBook::union_or_value(std::uint32_t attribute, std::string_view text) {
  const Groups& unions = attributes_[attribute].unions;
  const auto code = unions.texts.find(text);
  return code ? unions.by_code[*code] : value(attribute, text);
}

void RuleBook::note_attribute(std::uint32_t owner, std::uint32_t attribute) {
  if (!terms_.try_emplace(class_key(owner, attributes_[attribute].each_value)).second) return;
  if (owner == everyone) {
    attributes_[attribute].is_common = true;
    common_attributes_.push_back(attribute);
  } else {
    if (owner >= own_attributes_.size()) own_attributes_.resize(owner + 1);
    own_attributes_[owner].push_back(attribute);
  }
}

void RuleBook::add(const matching::QuotaRule& rule, std::uint32_t owner, bool is_one_value) {
  const auto keep = [&](Group under, Group group) { terms_[class_key(owner, under)].push_back({group, rule.range}); };
  if (rule.attribute.empty()) return keep(all_partners, all_partners);
  const std::uint32_t attribute = add_attribute(rule.attribute);
  note_attribute(owner, attribute);
  if (!rule.value) return keep(attributes_[attribute].each_value, attributes_[attribute].each_value);

  const Group whole = value(attribute, *rule.value);
  const std::vector<std::string> parts = matching::split_union(*rule.value);
  if (is_one_value || parts.size() == 1) return keep(whole, whole);
  // A value with the bar in it may yet arrive, and then the rule was meant for it.
  const Group united = group_of(attributes_[attribute].unions, *rule.value);
  keep(whole, united);
  for (const std::string& part : parts) keep(value(attribute, part), united);
}

template <class Visit>
void RuleBook::for_each_term(const Owner& owner, Group group, Visit visit) const {
  const auto visit_owner = [&](std::uint32_t one) {
    const auto found = terms_.find(class_key(one, group));
    if (found != terms_.end()) std::ranges::for_each(found->second, visit);
  };
  if (!owner.is_team) visit_owner(everyone);
  if (owner.number != everyone) visit_owner(owner.number);
}

int RuleBook::most_partners(const Owner& owner) const {
  int most = owner.capacity;
  for_each_term(owner, all_partners,
                [&](const Term& term) { most = std::min(most, term.range.limits(owner.capacity).capacity); });
  return most;
}

void RuleBook::find_limits(const Owner& owner, std::uint32_t attribute, Group value, std::vector<Limit>& limits) const {
  limits.clear();
  const auto tighten = [&](Group group, const Term& term) {
    const int max = term.range.limits(owner.capacity).capacity;
    const auto known = std::ranges::find(limits, group, &Limit::group);
    if (known == limits.end()) {
      limits.push_back({group, max});
    } else {
      known->max = std::min(known->max, max);
    }
  };
  for_each_term(owner, attributes_[attribute].each_value, [&](const Term& term) { tighten(value, term); });
  for_each_term(owner, value, [&](const Term& term) { tighten(term.group, term); });
}

}  // namespace fairset::online
