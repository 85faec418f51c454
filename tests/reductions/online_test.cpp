// The oracle here works on bit masks of pairs, and shares no code with the matcher.
#include "fairset/online.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numbers>
#include <numeric>

#include "core/src/support/random.hpp"
#include "tests/support/catch.hpp"

using namespace fairset;
using Rows = std::vector<std::vector<std::string>>;
using Ids = std::vector<std::string>;
using std::to_string;

namespace {

const Ids quota_header{"side", "owner", "attribute", "value", "max"};

class Instance {
 public:
  /// With one attribute the platforms' classes are laminar; each further one adds a family. The items' are laminar.
  Instance(std::uint64_t seed, int attribute_count) : random_(seed) {
    const int platform_count = random_.between(2, 4);
    items_.resize(random_.between(3, 4));
    for (std::size_t item = 0; item < items_.size(); ++item) add_item(item, platform_count, attribute_count);
    for (int platform = 0; platform < platform_count; ++platform) add_platform(platform, attribute_count);
  }

  int optimum() const {
    int best = 0;
    for (unsigned chosen = 0; chosen >> pairs_.size() == 0; ++chosen) {
      if (std::popcount(chosen) > best && allows(chosen)) best = std::popcount(chosen);
    }
    return best;
  }

  bool allows(unsigned chosen) const {
    return std::ranges::all_of(limits_,
                               [&](const Limit& limit) { return std::popcount(chosen & limit.pairs) <= limit.max; });
  }

  bool is_maximal(unsigned chosen) const {
    for (unsigned pair = 1; pair >> pairs_.size() == 0; pair *= 2) {
      if ((chosen & pair) == 0 && allows(chosen | pair)) return false;
    }
    return true;
  }

  /// The pairs chosen in each order of arrival.
  std::vector<unsigned> run_all_orders(const std::string& policy) const {
    OnlineRequest request{Table("platforms", {"id", "capacity"}, platforms_), Table("quotas", quota_header, quotas_),
                          policy};
    if (policy == "prices")
      request.prices = Table("usage", {"side", "owner", "attribute", "value", "load", "price"}, usage_);
    std::vector<std::size_t> order(items_.size());
    std::iota(order.begin(), order.end(), 0);
    std::vector<unsigned> results;
    do {
      OnlineMatcher matcher(request);
      unsigned& chosen = results.emplace_back();
      for (const std::size_t item : order) {
        for (const std::string& id : matcher.arrive(items_[item])) {
          chosen |= where([&](const Pair& pair) { return pair.item == item && to_string(pair.platform) == id; });
        }
      }
    } while (std::ranges::next_permutation(order).found);
    return results;
  }

 private:
  struct Pair {
    std::size_t item;
    int platform;
  };
  struct Limit {
    unsigned pairs;
    int max;
  };

  template <class Holds>
  unsigned where(Holds holds) const {
    unsigned mask = 0;
    for (std::size_t pair = 0; pair < pairs_.size(); ++pair) mask |= holds(pairs_[pair]) ? 1U << pair : 0;
    return mask;
  }

  void add_item(std::size_t number, int platform_count, int attribute_count) {
    Arrival& item = items_[number];
    item = {.id = to_string(number), .capacity = random_.between(1, 2), .classes = {{{"0", "1"}, 1}}};
    for (int attribute = 0; attribute < attribute_count; ++attribute) {
      item.attributes.emplace_back("a" + to_string(attribute), to_string(random_.below(3)));
    }
    for (int platform = 0; platform < platform_count; ++platform) {
      if (random_.below(3) == 0) continue;
      item.choices.push_back({to_string(platform)});
      pairs_.push_back({number, platform});
    }
    random_.shuffle(item.choices);
    limits_.push_back({where([&](const Pair& pair) { return pair.item == number; }), item.capacity});
    limits_.push_back({where([&](const Pair& pair) { return pair.item == number && pair.platform < 2; }), 1});
  }

  void add_platform(int platform, int attribute_count) {
    const std::string id = to_string(platform);
    const int capacity = random_.between(1, 3);
    platforms_.push_back({id, to_string(capacity)});
    usage_.push_back({"platform", id, "", "", to_string(capacity), to_string(random_.fraction())});
    limits_.push_back({where([&](const Pair& pair) { return pair.platform == platform; }), capacity});
    for (int attribute = 0; attribute < attribute_count; ++attribute) {
      for (const std::string values : {"0", "1", "2", "0|1"}) {
        const int max = random_.between(1, values == "0|1" ? 2 : 1);
        quotas_.push_back({"platform", id, "a" + to_string(attribute), values, to_string(max)});
        const auto is_limited = [&](const Pair& pair) {
          const std::string& value = items_[pair.item].attributes[attribute].second;
          return pair.platform == platform && values.find(value) != std::string::npos;
        };
        limits_.push_back({where(is_limited), max});
      }
    }
  }

  Random random_;
  std::vector<Arrival> items_;
  std::vector<Pair> pairs_;
  std::vector<Limit> limits_;
  Rows platforms_;
  Rows quotas_;
  Rows usage_;
};

OnlineMatcher matcher_of(const Rows& platforms, const std::string& policy, const Rows& quotas = {}) {
  return OnlineMatcher(
      {Table("platforms", {"id", "capacity"}, platforms), Table("quotas", quota_header, quotas), policy});
}

}  // namespace

TEST_CASE("in every order, greedy and ranking keep the quotas and get 1/(Δ+1) of the optimum") {
  for (std::uint64_t seed = 0; seed < 90; ++seed) {
    const int families = 1 + static_cast<int>(seed % 3);
    const Instance instance(seed, families);
    const int optimum = instance.optimum();
    for (const char* policy : {"greedy", "ranking"}) {
      CAPTURE(seed, policy);
      REQUIRE(std::ranges::all_of(instance.run_all_orders(policy), [&](unsigned chosen) {
        return instance.allows(chosen) && instance.is_maximal(chosen) &&
               std::popcount(chosen) * (families + 1) >= optimum;
      }));
    }
  }
}

TEST_CASE("over all orders, ranking gets 1 - 1/e of the optimum if the classes are laminar") {
  int suboptimal = 0;
  for (std::uint64_t seed = 0; seed < 150; ++seed) {
    const Instance instance(seed, 1);
    const std::vector<unsigned> results = instance.run_all_orders("ranking");
    double total = 0;
    for (const unsigned chosen : results) total += std::popcount(chosen);
    const double mean = total / results.size();
    const int optimum = instance.optimum();
    CAPTURE(seed);
    REQUIRE(mean >= (1 - 1 / std::numbers::e) * optimum);
    suboptimal += mean < optimum ? 1 : 0;
  }
  CHECK(suboptimal > 30);
}

TEST_CASE("in every order, prices keeps the quotas") {
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    const Instance instance(seed, 2);
    CAPTURE(seed);
    REQUIRE(std::ranges::all_of(instance.run_all_orders("prices"),
                                [&](unsigned chosen) { return instance.allows(chosen); }));
  }
}

TEST_CASE("1/(Δ+1) is all that an order can be sure of") {
  OnlineMatcher matcher = matcher_of({{"p", "9"}, {"q", "9"}}, "ranking",
                                     {{"platform", "p", "a", "*", "1"}, {"platform", "p", "b", "*", "1"}});
  // The optimum sends the first to q, and takes all three.
  CHECK(matcher.arrive({"first", {{"p"}, {"q"}}, {{"a", "x"}, {"b", "x"}}}) == Ids{"p"});
  CHECK(matcher.arrive({"second", {{"p"}}, {{"a", "x"}, {"b", "y"}}}).empty());
  CHECK(matcher.arrive({"third", {{"p"}}, {{"a", "y"}, {"b", "x"}}}).empty());
}

TEST_CASE("no ratio holds for unequal weights") {
  for (const char* policy : {"greedy", "ranking"}) {
    OnlineMatcher matcher = matcher_of({{"p", "1"}}, policy);
    CHECK(matcher.arrive({"light", {{"p", 1}}}) == Ids{"p"});
    CHECK(matcher.arrive({"heavy", {{"p", 1e6}}}).empty());
  }
}

TEST_CASE("an item that is refused changes nothing") {
  OnlineMatcher matcher = matcher_of({{"p", "1"}, {"q", "1"}}, "ranking", {{"platform", "*", "a", "*", "1"}});
  CHECK_THROWS_WITH(matcher.arrive({"s", {{"p"}, {"r"}}}), mentions("'r' is not in platforms"));
  CHECK_THROWS_WITH(matcher.arrive({"s", {{"p", NAN}}}), mentions("the weight of 'p'"));
  CHECK_THROWS_WITH(matcher.arrive({"s", {{"p"}}, {}, -1}), mentions("capacity is negative"));
  CHECK_THROWS_WITH(matcher.arrive({"s", {{"p"}}, {}, 1, {{{"p"}, -1}}}), mentions("class is negative"));
  CHECK_THROWS_WITH(matcher.arrive({"s", {{"p"}}, {{"a", "1"}, {"A", "2"}}}), mentions("given twice"));
  CHECK_THROWS_WITH(matcher.arrive({"s", {{"p", 1, {{"a", "1"}, {"A", "2"}}}}}), mentions("given twice"));
  CHECK_THROWS_WITH(matcher.arrive({" ", {{"p"}}}), mentions("blank"));
  CHECK(matcher.warnings().empty());
  CHECK(matcher.arrive({"s", {{"q"}, {"p"}}}) == Ids{"p"});
  CHECK(matcher.arrive({"s", {{"q"}}}) == Ids{"p"});
  CHECK(matcher.warnings().size() == 1);
}
