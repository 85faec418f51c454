#include "fairset/ranking.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <set>

#include "core/src/support/random.hpp"
#include "reductions/src/ranking/rules/reader.hpp"
#include "reductions/src/ranking/search/anneal.hpp"
#include "reductions/src/ranking/search/beam.hpp"
#include "reductions/src/ranking/search/search.hpp"
#include "reductions/src/ranking/solver/check.hpp"
#include "tests/support/catch.hpp"

namespace fairset {
namespace {

/// A rule as the oracle sees it: `numerator / denominator` of each prefix from `first` to `last`, or a count.
struct Quota {
  std::string text;
  std::string group;
  std::vector<bool> members;
  bool is_minimum;
  int numerator;
  int denominator;  // 0 for a count
  int first;
  int last;

  int excess(int prefix, int count) const {
    if (prefix < first || prefix > last) return 0;
    const int limit =
        denominator == 0 ? numerator : (numerator * prefix + (is_minimum ? 0 : denominator - 1)) / denominator;
    return std::max(0, is_minimum ? limit - count : count - limit);
  }
};

struct Shape {
  int rows = 8;
  int top = 5;
  bool minimums = true;
  bool negative = true;
  bool values = false;
};

/// A random request, with an oracle for it that shares no code with the library.
class Case {
 public:
  Case(std::uint64_t seed, const Shape& shape)
      : random_(seed), size(random_.between(shape.rows / 2, shape.rows)), cells_(size) {
    top = random_.between(1, std::min(size, shape.top));
    request.top = top;
    request.score = "score";
    request.rules.tags = {"tags"};
    request.lower_is_better = shape.negative && random_.below(4) == 0;
    add_rows(shape);
    for (int count = random_.between(1, 4); count > 0; --count) add_rule(shape);
  }

  Table table() const { return {"case", {"a", "b", "c", "tags", "score"}, cells_}; }

  struct Merit {
    int violation = 0;
    double value = 0;
  };

  /// Row −1 is an empty position.
  Merit judge(const std::vector<int>& rows) const {
    Merit merit;
    for (std::size_t at = 0; at < rows.size(); ++at) merit.value += rows[at] < 0 ? 0 : worth_[rows[at]][at];
    for (const Quota& quota : quotas) {
      int count = 0;
      for (int at = 0; at < std::ssize(rows); ++at) {
        count += rows[at] >= 0 && quota.members[rows[at]] ? 1 : 0;
        merit.violation += quota.excess(at + 1, count);
      }
    }
    return merit;
  }

  /// The least violation over all rankings of a length (that hold the row `forced`), and the best value with it.
  Merit brute_force(int length, int forced = -1) const {
    Merit best{1'000'000};
    std::vector<int> order(size);
    std::iota(order.begin(), order.end(), 0);
    do {
      const std::vector<int> rows(order.begin(), order.begin() + length);
      std::reverse(order.begin() + length, order.end());
      if (forced >= 0 && std::find(rows.begin(), rows.end(), forced) == rows.end()) continue;
      const Merit merit = judge(rows);
      if (std::pair(merit.violation, -merit.value) < std::pair(best.violation, -best.value)) best = merit;
    } while (std::next_permutation(order.begin(), order.end()));
    return best;
  }

 private:
  void add_rows(const Shape& shape) {
    const int spread = std::array{2, 6, 1000}[random_.below(3)];
    const auto draw = [&] { return random_.between(shape.negative ? -spread : 0, spread); };
    const std::uint32_t discount = shape.values ? 0 : random_.below(4);
    request.discount = std::array{"log", "linear", "none", "geometric:0.5"}[discount];
    std::vector<std::vector<std::string>> values(size);
    for (int row = 0; row < size; ++row) {
      const int score = draw();
      std::string tags;
      for (const char* tag : {"x|", "y|", "z|"}) tags += random_.below(2) == 0 || row == 0 ? tag : "";
      const auto letter = [&](std::uint32_t kinds) {
        return std::string(1, static_cast<char>('p' + random_.below(kinds)));
      };
      cells_[row] = {letter(2), letter(3), letter(7), tags, std::to_string(score)};
      worth_.emplace_back();
      for (int at = 0; at < top; ++at) {
        const double weight = std::array{1 / std::log2(at + 2), 1 - 1.0 * at / top, 1.0, std::pow(0.5, at)}[discount];
        const int value = draw();
        values[row].push_back(std::to_string(value));
        worth_[row].push_back((request.lower_is_better ? -1 : 1) * (shape.values ? value : score * weight));
      }
    }
    std::vector<std::string> positions;
    for (int at = 1; at <= top; ++at) positions.push_back(std::to_string(at));
    if (shape.values) request.values = Table("values", positions, values);
  }

  void add_rule(const Shape& shape) {
    const std::uint32_t column = random_.below(4);
    const std::string name = std::array{"a", "b", "c", "tags"}[column];
    std::string letters;
    for (const auto& row : cells_) {
      for (char letter : row[column]) {
        if (letter != '|' && letters.find(letter) == std::string::npos) letters += letter;
      }
    }
    const auto add_quota = [&](Quota quota, const std::string& chosen) {
      quota.group = name + "=" + chosen[0] + (chosen.size() > 1 ? "|" + chosen.substr(1) : "");
      for (const auto& row : cells_) quota.members.push_back(row[column].find_first_of(chosen) != std::string::npos);
      if (quota.numerator < 0)
        quota.numerator = static_cast<int>(std::count(quota.members.begin(), quota.members.end(), true));
      quotas.push_back(quota);
    };
    if (shape.minimums && request.rules.proportional.size() < 3 && random_.below(3) == 0) {
      if (std::ranges::count(request.rules.proportional, name) > 0) return;
      request.rules.proportional.push_back(name);
      for (char letter : letters) {
        for (bool is_minimum : {true, false})
          add_quota({"--proportional " + name, "", {}, is_minimum, -1, size, 1, top}, {letter});
      }
      return;
    }
    const bool is_minimum = shape.minimums && random_.below(2) == 0;
    const bool is_share = random_.below(2) == 0;
    const int last = random_.below(3) == 0 ? random_.between(1, top) : 0;
    const int amount =
        is_share ? random_.between(is_minimum ? 0 : 20, is_minimum ? 60 : 100) : random_.between(0, 1 + top / 2);
    const bool each = random_.below(3) == 0;
    const std::string chosen = letters.substr(random_.below(letters.size()), random_.between(1, 2));
    const std::string text =
        name + "=" + (each ? "*" : chosen.substr(0, 1) + (chosen.size() > 1 ? "|" + chosen.substr(1) : "")) + ":" +
        std::to_string(amount) + (is_share ? "%" : "") + (last > 0 ? "@" + std::to_string(last) : "");
    (is_minimum ? request.rules.min : request.rules.max).push_back(text);
    const int end = last > 0 ? last : top;
    const Quota quota{(is_minimum ? "--min " : "--max ") + text, "", {}, is_minimum, amount, is_share ? 100 : 0,
                      is_share && last == 0 ? 1 : end,           end};
    if (!each) return add_quota(quota, chosen);
    for (char letter : letters) add_quota(quota, {letter});
  }

  Random random_;

 public:
  int size;
  int top = 0;
  RankRequest request;
  std::vector<Quota> quotas;

 private:
  std::vector<std::vector<std::string>> cells_;
  std::vector<std::vector<double>> worth_;
};

Options options_for(const std::string& algorithm) {
  Options options;
  options.algorithm = algorithm;
  options.threads = 1;
  options.time_limit = 1000;
  return options;
}

Ranking rank_with(const Case& instance, const std::string& algorithm) {
  return rank(instance.table(), instance.request, options_for(algorithm));
}

Approx near(double value) { return Approx(value).epsilon(1e-9).margin(1e-7); }

/// Checks what the result says of itself, and returns its violation.
int check_claims(const Case& instance, const Ranking& ranking) {
  std::vector<int> rows;
  std::set<std::size_t> seen;
  for (const Ranking::Place& place : ranking.solution) {
    rows.push_back(place.row ? static_cast<int>(*place.row) : -1);
    if (place.row) REQUIRE(seen.insert(*place.row).second);
  }
  REQUIRE(std::ssize(rows) == instance.top);
  const Case::Merit merit = instance.judge(rows);
  REQUIRE(ranking.objective == near(merit.value));
  REQUIRE(ranking.bound >= ranking.objective);
  return merit.violation;
}

double confirmed_bound(const Case& instance, const Ranking& ranking) {
  return ranking::price_bound(ranking::Reader(instance.table(), instance.request).problem(), ranking.prices);
}

/// The rules that a conflict names must be enough, and its prefix must be the first.
void check_conflict(Case instance, const Ranking& ranking) {
  const auto prefix = static_cast<int>(ranking.conflict_prefix);
  REQUIRE(instance.brute_force(prefix - 1).violation == 0);
  std::erase_if(instance.quotas, [&](const Quota& quota) {
    return std::ranges::none_of(ranking.conflict, [&](const std::string& line) {
      const bool is_count =
          line.find(" values of " + quota.group.substr(0, quota.group.find('='))) != std::string::npos;
      if (is_count) return line.find(quota.text) != std::string::npos;
      return line.starts_with(quota.group + (quota.is_minimum ? " needs" : " may")) && line.ends_with(quota.text + ")");
    });
  });
  REQUIRE(instance.brute_force(prefix).violation > 0);
}

void compare_with_brute_force(const Shape& shape, int count) {
  int infeasible = 0;
  for (int seed = 0; seed < count; ++seed) {
    const Case instance(seed, shape);
    const Case::Merit best = instance.brute_force(instance.top);
    infeasible += best.violation > 0 ? 1 : 0;
    for (const char* algorithm : {"auto", "exact"}) {
      CAPTURE(seed, algorithm);
      const Ranking ranking = rank_with(instance, algorithm);
      REQUIRE(ranking.status == (best.violation > 0 ? Status::infeasible : Status::optimal));
      if (best.violation > 0) {
        if (algorithm == std::string("auto")) check_conflict(instance, ranking);
        continue;
      }
      REQUIRE(check_claims(instance, ranking) == 0);
      REQUIRE(ranking.objective == near(best.value));
      REQUIRE(confirmed_bound(instance, ranking) >= best.value - 1e-9);
    }
  }
  CHECK(infeasible > count / 10);
  CHECK(infeasible < count * 2 / 3);
}

TEST_CASE("ranking: the fast method and the engine equal brute force") { compare_with_brute_force({7, 5}, 2000); }

TEST_CASE("ranking: general values equal brute force") { compare_with_brute_force({7, 4, true, true, true}, 500); }

TEST_CASE("ranking: the fast method equals the engine where brute force cannot go") {
  for (int seed = 0; seed < 150; ++seed) {
    CAPTURE(seed);
    const Case instance(seed, {60, 16});
    const Ranking fast = rank_with(instance, "auto");
    const Ranking exact = rank_with(instance, "exact");
    REQUIRE(fast.status == exact.status);
    if (!fast.has_answer()) continue;
    REQUIRE(check_claims(instance, fast) == 0);
    REQUIRE(fast.objective == near(exact.objective));
    REQUIRE(confirmed_bound(instance, fast) >= fast.objective - 1e-9);
  }
}

TEST_CASE("ranking: the loss of an ending never hides the optimum from the beam") {
  int foreseen = 0;
  for (int seed = 0; seed < 150; ++seed) {
    CAPTURE(seed);
    const Case instance(seed, {60, 16});
    const Ranking best = rank_with(instance, "exact");
    if (!best.has_answer()) continue;
    const ranking::Problem problem = ranking::Reader(instance.table(), instance.request).problem();
    const ranking::Model model(problem, ranking::shortlist(problem), problem.rules, problem.top);
    const Stop stop(options_for("auto"));
    ranking::Relaxation relaxation(model, seed);
    // Rough prices leave losses everywhere, and few items make the program's ceiling count.
    for (const std::size_t items : {500, 5, 500}) {
      const ranking::Pricing pricing = relaxation.improve(stop);
      const double budget = (model.to_objective(pricing.bound) - best.objective) / model.scale + 1e-6;
      const ranking::Ending ending = ranking::bound_ending(model, pricing, budget, items, 100, stop);
      foreseen += ending.least > budget / 10 ? 1 : 0;
      const ranking::Pass pass =
          ranking::run_beam(model, pricing, ending, relaxation, 100'000, budget, ranking::DeadEnd::give_up, stop);
      REQUIRE(std::ssize(pass.sequence) == model.top);
      REQUIRE(ranking::objective(problem, model.items(pass.sequence)) == near(best.objective));
    }
  }
  CHECK(foreseen > 20);
}

TEST_CASE("ranking: a bound shown on the way is not rounded below the optimum") {
  const Table table("scores", {"score"}, {{"1.9"}, {"-2.2"}, {"-2.5"}, {"-3.3"}});
  RankRequest request;
  request.score = "score";
  request.top = 2;
  request.discount = "none";
  Options options;
  std::vector<double> bounds;
  options.progress = [&](const Progress& progress) { bounds.push_back(progress.bound); };
  request.rules.max = {"score<0:1"};
  CHECK(rank(table, request, options).objective == -0.3);
  const ranking::Problem problem = ranking::Reader(table, request).problem();
  const ranking::Model model(problem, ranking::shortlist(problem), problem.rules, problem.top);
  bounds.push_back(ranking::safe_bound(model, model.value(model.sorted)));
  CHECK(std::ranges::min(bounds) >= -0.3);
}

TEST_CASE("ranking: annealing keeps the rules, and comes close to the engine") {
  double shortfall = 0;
  double room = 0;
  for (int seed = 0; seed < 100; ++seed) {
    CAPTURE(seed);
    const Case instance(seed, {30, 10, true, true, true});
    const Ranking best = rank_with(instance, "exact");
    if (!best.has_answer()) continue;
    const ranking::Problem problem = ranking::Reader(instance.table(), instance.request).problem();
    const ranking::Model model(problem, ranking::shortlist(problem), problem.rules, problem.top);
    const Stop stop(options_for("auto"));
    const ranking::Sequence start = ranking::search(problem, model, {}, stop).sequence;
    const auto items = ranking::anneal(problem, model, ranking::all_pairs(problem, model), start, seed, stop);
    REQUIRE(std::set(items.begin(), items.end()).size() == items.size());
    const Case::Merit merit = instance.judge({items.begin(), items.end()});
    REQUIRE(merit.violation == 0);
    shortfall += best.objective - merit.value;
    room += best.objective - ranking::objective(problem, model.items(start));
  }
  CHECK(shortfall < room / 5);
}

TEST_CASE("ranking: greedy keeps the maximums and meets its guarantee") {
  for (int seed = 0; seed < 1000; ++seed) {
    CAPTURE(seed);
    const bool negative = seed % 5 == 0;
    const Case instance(seed, {7, 5, false, negative, seed % 3 == 0});
    const Ranking ranking = rank_with(instance, "greedy");
    REQUIRE(check_claims(instance, ranking) == 0);
    REQUIRE((negative || ranking.guarantee));
    const Case::Merit best = instance.brute_force(instance.top);
    if (best.violation > 0) continue;
    REQUIRE(ranking.bound >= best.value - 1e-9);
    if (ranking.guarantee) REQUIRE(ranking.objective >= ranking.guarantee.value_or(0) * best.value - 1e-9);
  }
}

TEST_CASE("ranking: relaxing gives the best of the rankings with the least violation") {
  for (int seed = 0; seed < 1000; ++seed) {
    CAPTURE(seed);
    Case instance(seed, {7, 5, true, true, seed % 4 == 0});
    instance.request.relax = true;
    const Case::Merit best = instance.brute_force(instance.top);
    const Ranking ranking = rank_with(instance, "auto");
    REQUIRE(ranking.status == (best.violation > 0 ? Status::relaxed : Status::optimal));
    REQUIRE(check_claims(instance, ranking) == best.violation);
    REQUIRE(ranking.objective == near(best.value));
    int listed = 0;
    for (const RankViolation& violation : ranking.violations) listed += static_cast<int>(violation.total);
    REQUIRE(listed == best.violation);
  }
}

TEST_CASE("ranking: the cost of an item is that of the best ranking with it") {
  for (int seed = 0; seed < 600; ++seed) {
    CAPTURE(seed);
    Case instance(seed, {7, 4, true, true, seed % 4 == 0});
    const int row = seed % instance.size;
    instance.request.why = std::to_string(row + 1);
    const Ranking ranking = rank_with(instance, "auto");
    if (!ranking.has_answer()) continue;
    const Ranking::Why why = ranking.why.value_or(Ranking::Why());
    const Outcome with_it = why.forced.value_or(ranking);
    const Case::Merit best = instance.brute_force(instance.top, row);
    REQUIRE(with_it.status == (best.violation > 0 ? Status::infeasible : Status::optimal));
    REQUIRE(why.conflict.empty() == (best.violation == 0));
    REQUIRE(why.rank.has_value() == (best.violation == 0));
    if (best.violation == 0) REQUIRE(with_it.objective == near(best.value));
  }
}

}  // namespace
}  // namespace fairset
