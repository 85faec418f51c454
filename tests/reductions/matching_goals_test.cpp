// Goals in turn, against every subset of the pairs. The oracle shares no code with the library.
#include <algorithm>
#include <array>
#include <bit>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "core/src/support/random.hpp"
#include "fairset/matching.hpp"
#include "tests/support/catch.hpp"

using namespace fairset;

namespace {

using Cells = std::vector<std::vector<std::string>>;
using GoalList = std::vector<std::string>;
/// Greater is better. Weights are in hundredths.
using Merit = std::vector<long long>;

struct Wish {
  int item;
  int platform;
  int rank;
  long long weight;
};

struct MaskLimit {
  unsigned pairs;
  int min;
  int max;
  bool or_none = false;
};

struct School {
  std::vector<Wish> wishes;
  std::vector<MaskLimit> limits;
  unsigned earlier = 0;
  bool is_ranked = true;
  Cells items, platforms, quotas, forced, forbidden;

  template <class Test>
  unsigned mask(Test test) const {
    unsigned bits = 0;
    for (std::size_t index = 0; index < wishes.size(); ++index) bits |= test(wishes[index]) ? 1U << index : 0;
    return bits;
  }
  unsigned of_item(int item) const {
    return mask([&](const Wish& wish) { return wish.item == item; });
  }
  unsigned of_platform(int platform) const {
    return mask([&](const Wish& wish) { return wish.platform == platform; });
  }

  std::vector<std::string> ids(std::size_t index) const {
    return {items[wishes[index].item][0], platforms[wishes[index].platform][0]};
  }

  MatchRequest request(const GoalList& goals) const {
    Cells choices, old;
    for (std::size_t index = 0; index < wishes.size(); ++index) {
      choices.push_back(ids(index));
      choices.back().push_back(is_ranked ? std::to_string(wishes[index].rank)
                                         : std::to_string(wishes[index].weight) + "e-2");
      if ((earlier >> index & 1U) != 0) old.push_back(ids(index));
    }
    MatchRequest request{Table("choices", {"item", "platform", "w"}, choices),
                         Table("items", {"id", "capacity", "year"}, items),
                         Table("platforms", {"id", "capacity", "least", "teacher", "slot"}, platforms),
                         Table("quotas", {"side", "owner", "attribute", "value", "min", "max"}, quotas), "w"};
    request.ranks = is_ranked;
    request.min_size = "least";
    request.tags = {"slot"};
    request.force = Table("force", {"item", "platform"}, forced);
    request.forbid = Table("forbid", {"item", "platform"}, forbidden);
    request.keep = Table("keep", {"item", "platform"}, old);
    for (const std::string& goal : goals) request.goal += (request.goal.empty() ? "" : ",") + goal;
    return request;
  }

  bool allows(unsigned chosen) const {
    return std::ranges::all_of(limits, [&](const MaskLimit& limit) {
      const int load = std::popcount(chosen & limit.pairs);
      return (limit.or_none && load == 0) || (limit.min <= load && load <= limit.max);
    });
  }

  std::map<std::string, Merit> merits(unsigned chosen) const {
    Merit placed(3), firsts(3), worst(3), weight(1), even(1), item_loads(items.size()), loads(platforms.size());
    for (std::size_t index = 0; index < wishes.size(); ++index) {
      if ((chosen >> index & 1U) == 0) continue;
      const Wish& wish = wishes[index];
      ++placed[item_loads[wish.item]++];
      ++firsts[wish.rank - 1];
      --worst[3 - wish.rank];
      weight[0] += wish.weight;
      even[0] -= 2 * loads[wish.platform]++ + 1;
    }
    return {{"placed", placed}, {"weight", weight}, {"firsts", firsts},
            {"worst", worst},   {"even", even},     {"kept", {std::popcount(chosen & earlier)}}};
  }
};

void add_school_quotas(School& school, Random& random) {
  const auto with = [&](int column, const std::string& value) {
    return school.mask(
        [&](const Wish& wish) { return school.platforms[wish.platform][column].find(value) != std::string::npos; });
  };
  const auto in_year = [&](const char* year) {
    return school.mask([&](const Wish& wish) { return school.items[wish.item][2] == year; });
  };
  const int most = random.between(1, 3);
  if (random.below(2) == 0) {
    school.quotas.push_back({"platform", "teacher=*", "", "", "", std::to_string(most + 1)});
    for (const char* teacher : {"X", "Y"}) school.limits.push_back({with(3, teacher), 0, most + 1});
  }
  if (random.below(3) == 0) {
    school.quotas.push_back({"platform", "p0|p2", "year", "*", "", std::to_string(most)});
    for (const char* year : {"1", "2"})
      school.limits.push_back({(school.of_platform(0) | school.of_platform(2)) & in_year(year), 0, most});
  }
  if (random.below(3) == 0) {
    school.quotas.push_back({"item", "*", "slot", "*", "", "1"});
    for (int item = 0; item < std::ssize(school.items); ++item) {
      for (const char* slot : {"a", "b", "c"}) school.limits.push_back({school.of_item(item) & with(4, slot), 0, 1});
    }
  }
  if (random.below(4) == 0) {
    school.quotas.push_back({"item", "year=1", "", "", "1", std::to_string(most)});
    school.limits.push_back({in_year("1"), 1, most});
  }
}

/// With a penalty, the weights are decimals among which some stand for "never".
School make_school(std::uint64_t seed, bool is_ranked, long long penalty = 0) {
  Random random(seed);
  School school;
  school.is_ranked = is_ranked;
  const int item_count = random.between(3, 5);
  for (int item = 0; item < item_count; ++item) {
    school.items.push_back({"i" + std::to_string(item), std::to_string(seed % 2 == 0 ? 1 : random.between(1, 3)),
                            item == 0 || random.below(2) == 0 ? "1" : "2"});
  }
  for (int platform = 0; platform < 3; ++platform) {
    school.platforms.push_back({"p" + std::to_string(platform), std::to_string(random.between(1, 4)),
                                std::to_string(seed % 3 == 0 ? random.between(1, 3) : 0),
                                random.below(2) == 0 ? "X" : "Y", std::array{"a|b", "b|c", "a", "c"}[random.below(4)]});
    for (int item = 0; item < item_count && school.wishes.size() < 11; ++item) {
      if (random.below(4) == 0 && item > 0) continue;
      const int rank = school.wishes.empty() ? 3 : random.between(1, 3);
      const long long weight = is_ranked                              ? 100 * (4 - rank)
                               : penalty != 0 && random.below(4) == 0 ? penalty
                                                                      : 5 * random.between(-2, 6);
      school.wishes.push_back({item, platform, rank, weight});
    }
  }
  for (int item = 0; item < item_count; ++item)
    school.limits.push_back({school.of_item(item), 0, std::stoi(school.items[item][1])});
  for (int platform = 0; platform < 3; ++platform) {
    const auto& row = school.platforms[platform];
    school.limits.push_back({school.of_platform(platform), std::stoi(row[2]), std::stoi(row[1]), true});
  }
  add_school_quotas(school, random);
  for (const bool is_forced : {true, false}) {
    if (random.below(3) > 0) continue;
    const std::uint32_t index = random.below(school.wishes.size());
    (is_forced ? school.forced : school.forbidden).push_back(school.ids(index));
    school.limits.push_back({1U << index, is_forced ? 1 : 0, is_forced ? 1 : 0});
  }
  school.earlier = static_cast<unsigned>(random.bits() & random.bits());
  return school;
}

/// Every order of up to three goals in which `worst` and `even` follow `placed` or `weight`.
std::vector<GoalList> goal_orders(const GoalList& names) {
  std::vector<GoalList> orders{{}};
  for (std::size_t index = 0; index < orders.size(); ++index) {
    for (const std::string& name : names) {
      GoalList order = orders[index];
      const auto has = [&](const std::string& goal) { return std::ranges::count(order, goal) > 0; };
      if (order.size() == 3 || has(name) || ((name == "worst" || name == "even") && !has("placed") && !has("weight")))
        continue;
      order.push_back(name);
      orders.push_back(order);
    }
  }
  orders.erase(orders.begin());
  return orders;
}

/// Returns whether there is an answer.
bool check_goals(const School& school, const GoalList& goals, const char* algorithm, std::uint64_t seed) {
  const auto in_turn = [&](unsigned chosen) {
    const auto merits = school.merits(chosen);
    std::vector<Merit> all;
    all.reserve(goals.size() + 1);
    for (const std::string& goal : goals) all.push_back(merits.at(goal));
    all.push_back(merits.at("weight"));  // breaks the last ties
    return all;
  };
  std::optional<std::vector<Merit>> best;
  for (unsigned chosen = 0; chosen >> school.wishes.size() == 0; ++chosen) {
    if (school.allows(chosen)) best = std::max(best, std::optional(in_turn(chosen)));
  }
  Options options;
  options.algorithm = algorithm;
  options.threads = 1;
  options.seed = seed;
  const MatchRequest request = school.request(goals);
  CAPTURE(seed, request.goal, algorithm);
  const Matching matching = match(request, options);
  REQUIRE(matching.status == (best ? Status::optimal : Status::infeasible));
  REQUIRE(matching.conflict.empty() == best.has_value());
  if (!best) return false;
  unsigned chosen = 0;
  for (const MatchedPair& pair : matching.solution) chosen |= 1U << pair.row;
  REQUIRE(school.allows(chosen));
  REQUIRE(in_turn(chosen) == *best);
  REQUIRE(matching.objective == static_cast<double>(best->back().front()) / 100);
  REQUIRE(matching.bound == matching.objective);
  for (std::size_t index = 0; index < goals.size(); ++index) {
    const auto value = static_cast<double>((*best)[index].front());
    REQUIRE(matching.goals.at(index).proven);
    REQUIRE(matching.goals[index].levels.front() == (goals[index] == "weight" ? value / 100 : std::abs(value)));
  }
  return true;
}

}  // namespace

TEST_CASE("matching: every order of up to three goals equals brute force", "[goals]") {
  const std::vector<GoalList> orders = goal_orders({"placed", "weight", "firsts", "worst", "even", "kept"});
  REQUIRE(orders.size() == 4 + 16 + 60);
  constexpr int instances_each = 12;
  int answered = 0;
  std::uint64_t seed = 0;
  for (const GoalList& goals : orders) {
    for (int count = 0; count < instances_each; ++count, ++seed) {
      answered += check_goals(make_school(seed, true), goals, count % 5 == 4 ? "exact" : "auto", seed) ? 1 : 0;
    }
  }
  CHECK(answered > 700);
  CHECK(answered < 940);
}

TEST_CASE("matching: goals equal brute force with decimal weights, and with penalties", "[goals]") {
  std::uint64_t seed = 0;
  for (const GoalList& goals : goal_orders({"placed", "weight", "even", "kept"})) {
    for (const long long penalty : {0LL, -100'000'000'000'000LL}) {
      for (int count = 0; count < 6; ++count, ++seed)
        check_goals(make_school(seed, false, penalty), goals, "auto", seed);
    }
  }
}

TEST_CASE("matching: the result tells prices, usage and why", "[goals]") {
  MatchRequest request{
      Table("choices", {"pupil", "course", "points"}, {{"a", "x", "5"}, {"b", "y", "3"}, {"c", "y", "-1e30"}}),
      std::nullopt, Table("courses", {"id", "teacher"}, {{"x", "T"}, {"y", "T"}}),
      Table("quotas", {"side", "owner", "attribute", "value", "max"}, {{"platform", "teacher=*", "", "", "2"}}),
      "points"};
  request.force = Table("force", {"pupil", "course"}, {{"c", "y"}});
  request.why = "b";
  const Matching matching = match(request);
  const std::vector<QuotaUsage> usage = matching.usage();
  REQUIRE(usage.size() == 3);
  CHECK((usage.back().owner == "teacher=T" && usage.back().load == 2 && usage.back().max == 2));
  const MatchWhy why = matching.why.value_or(MatchWhy());
  CHECK(why.refusals.at(0).reason == "platforms teacher=T together take at most 2 items (quotas:2)");
  CHECK(why.alternative.value_or(MatchWhy::Alternative()).cost == 2);  // though both objectives are −1e30

  request.choices =
      Table("choices", {"pupil", "course", "points"}, {{"a", "x", "5"}, {"b", "y", "3"}, {"c", "y", "1"}});
  const double price = match(request).usage().back().price.value_or(0);
  CHECK((price >= 3 && price <= 5));
}
