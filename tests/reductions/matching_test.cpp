// The oracle here works on the problem's own terms, and shares no code with the reduction.
#include "fairset/matching.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <map>

#include "core/src/support/random.hpp"
#include "tests/support/catch.hpp"

using namespace fairset;
using Rows = std::vector<std::vector<std::string>>;
using std::to_string;

namespace {

struct Pair {
  int item;
  int platform;
  double weight;
};

/// A limit on the pairs of a bit mask.
struct PairLimit {
  unsigned pairs;
  int min;
  int max;
};

struct Allocation {
  std::vector<Pair> pairs;
  std::vector<PairLimit> limits;
  Rows items;      // id, capacity, colour, size
  Rows platforms;  // the same
  Rows quotas;

  MatchRequest request(std::uint64_t shuffle = 0) const {
    Rows choices;
    for (const Pair& pair : pairs)
      choices.push_back({"i" + to_string(pair.item), "p" + to_string(pair.platform), to_string(pair.weight)});
    const auto table = [&](std::vector<std::string> header, Rows rows) {
      if (shuffle != 0) Random(shuffle).shuffle(rows);
      return Table("table", std::move(header), rows);
    };
    return {table({"item", "platform", "weight"}, choices), table({"id", "capacity", "colour", "size"}, items),
            table({"id", "capacity", "colour", "size"}, platforms),
            table({"side", "owner", "attribute", "value", "min", "max"}, quotas), "weight"};
  }

  bool allows(unsigned chosen) const {
    return std::ranges::all_of(limits, [&](const PairLimit& limit) {
      const int load = std::popcount(chosen & limit.pairs);
      return limit.min <= load && load <= limit.max;
    });
  }

  double weight(unsigned chosen) const {
    double total = 0;
    for (std::size_t pair = 0; pair < pairs.size(); ++pair) total += (chosen >> pair & 1U) * pairs[pair].weight;
    return total;
  }

  std::optional<double> optimum() const {
    std::optional<double> best;
    for (unsigned chosen = 0; chosen >> pairs.size() == 0; ++chosen) {
      if (allows(chosen)) best = std::max(best.value_or(-1e9), weight(chosen));
    }
    return best;
  }

  /// Limits the partners of one owner that have one of `values` in a column; column 0 stands for all of them.
  void limit(bool of_item, int owner, int column, const std::string& values, int min, int max) {
    unsigned mask = 0;
    for (std::size_t index = 0; index < pairs.size(); ++index) {
      const Pair& pair = pairs[index];
      const auto& partner = of_item ? platforms[pair.platform] : items[pair.item];
      if ((of_item ? pair.item : pair.platform) != owner) continue;
      if (column == 0 || values.find(partner[column]) != std::string::npos) mask |= 1U << index;
    }
    limits.push_back({mask, min, max});
  }
};

struct Kind {
  bool weighted = true;
  bool floors = false;
  bool laminar = false;
};

void add_random_quota(Allocation& instance, Random& random, const Kind& kind) {
  const bool of_item = random.below(3) == 0;
  const Rows& owners = of_item ? instance.items : instance.platforms;
  const int column = kind.laminar ? 2 : random.between(2, 3);
  const int only_owner = random.between(-2, static_cast<int>(owners.size()) - 1);
  const std::string value = std::array{"*", "*", "a", "b", "a|b"}[random.below(5)];
  const int min = kind.floors && random.below(3) == 0 ? 1 : 0;
  const int max = random.between(random.below(4) == 0 ? 0 : 1, 2);
  instance.quotas.push_back({of_item ? "item" : "platform", only_owner < 0 ? "*" : owners[only_owner][0],
                             column == 2 ? "colour" : "size", value, to_string(min), to_string(max)});
  for (int owner = 0; owner < std::ssize(owners); ++owner) {
    if (only_owner >= 0 && owner != only_owner) continue;
    if (value != "*") instance.limit(of_item, owner, column, value, min, max);
    for (const auto& partner : of_item ? instance.platforms : instance.items) {
      if (value == "*") instance.limit(of_item, owner, column, partner[column], min, max);
    }
  }
}

Allocation random_instance(std::uint64_t seed, const Kind& kind) {
  Random random(seed);
  Allocation instance;
  const auto letter = [&] { return std::string(1, static_cast<char>('a' + random.below(seed % 2 + 2))); };
  const int most_per_item = seed % 3 == 0 ? 1 : 2;
  for (int item = 0, count = random.between(2, 6); item < count; ++item) {
    instance.items.push_back({"i" + to_string(item), to_string(random.between(1, most_per_item)), letter(), letter()});
  }
  for (int platform = 0, count = random.between(1, 3); platform < count; ++platform) {
    instance.platforms.push_back(
        {"p" + to_string(platform), to_string(random.between(seed % 7 == 0 ? 0 : 1, 3)), letter(), letter()});
    for (int item = 0; item < std::ssize(instance.items) && instance.pairs.size() < 12; ++item) {
      if (random.below(5) > 0)
        instance.pairs.push_back({item, platform, kind.weighted ? random.between(-1, 12) / 4.0 : 1});
    }
  }
  for (const bool of_item : {true, false}) {
    const Rows& owners = of_item ? instance.items : instance.platforms;
    for (int owner = 0; owner < std::ssize(owners); ++owner)
      instance.limit(of_item, owner, 0, "", 0, std::stoi(owners[owner][1]));
  }
  for (int count = random.between(0, 4); count > 0; --count) add_random_quota(instance, random, kind);
  return instance;
}

Matching solve_with(const MatchRequest& request, const std::string& algorithm, std::uint64_t seed = 0) {
  Options options;
  options.algorithm = algorithm;
  options.threads = 1;
  options.seed = seed;
  return match(request, options);
}

void check_answer(const Allocation& instance, const Matching& matching, double optimum) {
  unsigned chosen = 0;
  for (const MatchedPair& pair : matching.solution) chosen |= 1U << pair.row;
  REQUIRE(matching.has_answer());
  REQUIRE(instance.allows(chosen));
  REQUIRE(matching.objective == instance.weight(chosen));
  REQUIRE(matching.bound >= optimum);
  REQUIRE(matching.objective >= matching.guarantee.value_or(0) * optimum - 1e-9);
  if (matching.status == Status::optimal) REQUIRE(matching.objective == optimum);
}

std::vector<std::string> sorted_pairs(const Matching& matching) {
  std::vector<std::string> pairs;
  pairs.reserve(matching.solution.size());
  for (const MatchedPair& pair : matching.solution) pairs.push_back(pair.item + pair.platform);
  std::ranges::sort(pairs);
  return pairs;
}

/// The least value over many lotteries, and the guarantee.
std::pair<double, double> worst_case(const MatchRequest& request, const std::string& algorithm) {
  Matching worst = solve_with(request, algorithm);
  for (std::uint64_t seed = 1; seed < 60; ++seed) {
    Matching matching = solve_with(request, algorithm, seed);
    if (matching.objective < worst.objective) worst = std::move(matching);
  }
  return {worst.objective, worst.guarantee.value_or(0)};
}

}  // namespace

TEST_CASE("matching: the exact methods equal brute force") {
  int infeasible = 0;
  for (std::uint64_t seed = 0; seed < 900; ++seed) {
    CAPTURE(seed);
    const Kind kind{.weighted = seed % 5 > 1, .floors = seed % 4 < 2, .laminar = seed % 11 < 3};
    const Allocation instance = random_instance(seed, kind);
    const auto optimum = instance.optimum();
    infeasible += optimum ? 0 : 1;
    for (const char* algorithm : {"auto", "exact", kind.laminar ? "flow" : "prices"}) {
      CAPTURE(algorithm);
      const Matching matching = solve_with(instance.request(), algorithm, seed);
      REQUIRE(matching.status == (optimum ? Status::optimal : Status::infeasible));
      REQUIRE(matching.conflict.empty() == optimum.has_value());
      if (optimum) check_answer(instance, matching, *optimum);
    }
  }
  CHECK(infeasible > 50);
}

TEST_CASE("matching: the approximations meet their guarantees") {
  for (std::uint64_t seed = 0; seed < 900; ++seed) {
    CAPTURE(seed);
    const Kind kind{.weighted = seed % 5 > 1, .laminar = seed % 11 < 4};
    const Allocation instance = random_instance(seed, kind);
    const Matching greedy = solve_with(instance.request(), "greedy", seed);
    check_answer(instance, greedy, instance.optimum().value_or(0));
    REQUIRE(greedy.guarantee >= (kind.laminar ? 0.5 : 0.25));
    const Matching in_turn = solve_with(instance.request(), "per-platform", seed);
    check_answer(instance, in_turn, instance.optimum().value_or(0));
    if (kind.laminar || seed % 3 == 0) REQUIRE(in_turn.guarantee == 0.5);
  }
}

TEST_CASE("matching: greedy's guarantee of 1/(Δ+1) is tight") {
  // Taking a-x blocks a's other choice, and one rival through each of two attributes.
  const MatchRequest request{
      Table("choices", {"item", "platform"}, {{"a", "x"}, {"a", "y"}, {"b", "x"}, {"c", "x"}}),
      Table("items", {"id", "colour", "size"}, {{"a", "red", "big"}, {"b", "red", "small"}, {"c", "blue", "big"}}),
      std::nullopt,
      Table("quotas", {"side", "owner", "attribute", "value", "max"},
            {{"platform", "x", "colour", "*", "1"}, {"platform", "x", "size", "*", "1"}})};
  CHECK(match(request).objective == 3);
  CHECK(worst_case(request, "greedy") == std::pair(1.0, 1.0 / 3));
}

TEST_CASE("matching: per-platform's guarantee of a half is tight") {
  const MatchRequest request{Table("choices", {"item", "platform"}, {{"a", "x"}, {"a", "y"}, {"b", "x"}}), std::nullopt,
                             Table("platforms", {"id", "capacity"}, {{"x", "1"}, {"y", "1"}})};
  CHECK(match(request).objective == 2);
  CHECK(worst_case(request, "per-platform") == std::pair(1.0, 0.5));
}

TEST_CASE("matching: the order of rows decides nothing") {
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    const Allocation instance = random_instance(seed, {.weighted = seed % 5 == 0, .floors = false});
    for (const char* algorithm : {"auto", "greedy", "per-platform", "exact"}) {
      CAPTURE(seed, algorithm);
      REQUIRE(sorted_pairs(solve_with(instance.request(), algorithm)) ==
              sorted_pairs(solve_with(instance.request(seed + 1), algorithm)));
    }
  }
}

TEST_CASE("matching: items that are alike have the same chance") {
  const MatchRequest request{
      Table("choices", {"item", "platform"}, {{"s1", "x"}, {"s2", "x"}, {"s3", "x"}, {"s10", "x"}}), std::nullopt,
      Table("platforms", {"id", "capacity"}, {{"x", "1"}})};
  std::map<std::string, int> wins;
  for (std::uint64_t seed = 0; seed < 2000; ++seed) ++wins[solve_with(request, "auto", seed).solution.at(0).item];
  REQUIRE(wins.size() == 4);
  for (const auto& [item, count] : wins) CHECK(std::abs(count - 500) < 80);  // four standard deviations
}
