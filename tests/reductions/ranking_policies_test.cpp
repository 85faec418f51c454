// The solver under every combination of policies, against an enumeration that shares no code with it.
#include <algorithm>
#include <array>
#include <boost/multiprecision/cpp_int.hpp>
#include <cmath>
#include <cstdlib>
#include <numeric>
#include <optional>
#include <string>
#include <vector>

#include "core/src/support/random.hpp"
#include "fairset/error.hpp"
#include "reductions/src/ranking/search/margin.hpp"
#include "reductions/src/ranking/search/relaxation.hpp"
#include "reductions/src/ranking/solver/check.hpp"
#include "reductions/src/ranking/solver/conflict.hpp"
#include "reductions/src/ranking/solver/encoded.hpp"
#include "reductions/src/ranking/solver/solve.hpp"
#include "tests/reductions/ranking_oracle.hpp"
#include "tests/support/catch.hpp"

namespace fairset::ranking {
namespace {

using oracle::Draw;
using oracle::Order;
using oracle::patient;
using oracle::Recipe;

/// FAIRSET_TEST_SCALE multiplies the number of instances.
int policy_cases(int count) {
  const char* scale = std::getenv("FAIRSET_TEST_SCALE");  // NOLINT(concurrency-mt-unsafe)
  return count * (scale == nullptr ? 1 : std::stoi(scale));
}

Answer solved(const Problem& problem, const std::string& algorithm = "auto") {
  return solve(problem, patient(algorithm), Stop(patient()));
}

Approx close_to(double value) { return Approx(value).epsilon(1e-9).margin(1e-8); }

void check_equal(const Draw& draw, const Problem& problem, const Answer& answer, const Order& best) {
  REQUIRE(answer.has_answer());
  REQUIRE(answer.warnings.empty());
  const auto [firm, other] = draw.violation(answer.ranking);
  REQUIRE(answer.status == (firm + other > 0 ? Status::relaxed : Status::optimal));
  int listed = 0;
  for (const RankViolation& violation : violations(problem, answer.ranking))
    listed += static_cast<int>(violation.total);
  REQUIRE(listed == firm + other);
  if (problem.objective != Objective::sum) {
    REQUIRE(answer.ranking == best);
    REQUIRE(answer.bound == infinity);
    return;
  }
  REQUIRE(draw.violation(answer.ranking) == draw.violation(best));
  REQUIRE(answer.objective == close_to(-draw.key(best).back()));
  REQUIRE(answer.bound == answer.objective);
  if (answer.status == Status::optimal) REQUIRE(price_bound(problem, answer.prices) >= answer.objective - 1e-9);
}

void compare_policies(const Recipe& recipe, int count) {
  std::array<int, 3> outcomes{};
  for (int seed = 0; seed < policy_cases(count); ++seed) {
    CAPTURE(seed);
    const Draw draw(seed, recipe);
    const Problem problem = draw.problem(draw.top);
    const Order best = draw.best();
    const bool is_feasible = !best.empty() && draw.violation(best).first == 0;
    ++outcomes[!is_feasible ? 0 : draw.violation(best).second > 0 ? 1 : 2];
    for (const char* algorithm : {"auto", "exact"}) {
      CAPTURE(algorithm);
      const Answer answer = solved(problem, algorithm);
      if (is_feasible) check_equal(draw, problem, answer, best);
      if (!is_feasible) REQUIRE(answer.status == Status::infeasible);
    }
    if (is_feasible || best.empty()) continue;
    check_equal(draw, problem, solve_relaxed(problem, patient(), Stop(patient())), best);
    Problem blamed = problem;
    blamed.rules = find_conflict(problem, patient(), Stop(patient())).rules;
    bool can_hold = false;
    draw.enumerate(draw.top, [&](const Order& order) { can_hold = can_hold || violations(blamed, order).empty(); });
    REQUIRE_FALSE(can_hold);
  }
  for (int outcome : outcomes) CHECK(outcome > count / 25);
}

TEST_CASE("ranking policies: the greatest sum equals brute force", "[ranking]") {
  compare_policies({}, 400);
  compare_policies({.flat = true}, 200);
  compare_policies({.top = 4, .values = true}, 150);
}

TEST_CASE("ranking policies: merit and call orders equal brute force", "[ranking]") {
  for (const Objective objective : {Objective::merit, Objective::call}) {
    compare_policies({.objective = objective}, 300);
    compare_policies({.top = 4, .objective = objective, .values = true}, 100);
  }
}

TEST_CASE("ranking policies: the search equals the engine where brute force cannot go", "[ranking]") {
  for (int seed = 0; seed < policy_cases(24); ++seed) {
    CAPTURE(seed);
    const Draw draw(seed,
                    seed % 4 == 0 ? Recipe{.rows = 300, .top = 130, .flat = true} : Recipe{.rows = 30, .top = 10});
    const Problem problem = draw.problem(draw.top);
    const Answer fast = solved(problem);
    if (seed % 4 == 0 && !fast.has_answer()) continue;
    Problem peer = problem;
    // A last position that is worth a trifle less keeps the selection from the integer program over types.
    if (seed % 4 == 0) peer.weights.back() -= 1e-13;
    const Answer other = solved(peer, seed % 4 == 0 ? "auto" : "exact");
    REQUIRE(fast.status == other.status);
    if (!fast.has_answer()) continue;
    REQUIRE(draw.violation(fast.ranking) == draw.violation(other.ranking));
    REQUIRE(fast.objective == close_to(other.objective));
  }
}

/// Distinct scores that differ by group, on four columns of five values, each with limits that bind.
Problem crowded(std::uint64_t seed, int top, bool by_shares) {
  constexpr std::uint32_t columns = 4;
  constexpr std::uint32_t kinds = 5;
  Random random(seed);
  Problem problem;
  problem.top = top;
  problem.columns.assign(columns, "column");
  for (int at = 0; at < top; ++at) problem.weights.push_back(1 / std::log2(at + 2.0));
  for (std::uint32_t group = 0; group < columns * kinds; ++group) {
    problem.groups.push_back({"g" + std::to_string(group), 0, static_cast<int>(group / kinds), false, true});
    problem.rules.push_back({"rule", group, true, by_shares ? Amount::share(17, 100) : Amount::count(top * 17 / 100),
                             by_shares ? 1 : top, top, nullptr});
  }
  for (int item = 0; item < 10 * top; ++item) {
    problem.rows.push_back(item);
    problem.profiles.push_back(item);
    problem.scores.push_back(10 * random.fraction());
    std::vector<std::uint32_t>& own = problem.profile_groups.emplace_back();
    for (std::uint32_t column = 0; column < columns; ++column) {
      own.push_back(column * kinds + random.below(kinds));
      ++problem.groups[own.back()].size;
      problem.scores.back() += own.back() % kinds;
    }
  }
  return problem;
}

TEST_CASE("ranking policies: the rows in doubt are decided as the engine would", "[ranking]") {
  for (int seed = 0; seed < policy_cases(6); ++seed) {
    CAPTURE(seed);
    const Problem problem = crowded(seed, 12, false);
    const Model model(problem, shortlist(problem), problem.rules, problem.top);
    const Stop stop(patient());
    Relaxation relaxation(model, seed);
    for (int call = 0; call < 20; ++call) relaxation.improve(stop);
    const Pricing pricing = relaxation.improve(stop);
    const double best = model.value(model.types_of(solved(problem, "exact").ranking));
    const Verdict verdict = decide_margin(problem, model, pricing, best - 0.05, 300, 100'000, stop);
    REQUIRE(verdict.proven);
    REQUIRE(verdict.sequence.size() == 12);
    REQUIRE(model.value(verdict.sequence) == close_to(best));
    REQUIRE_FALSE(decide_margin(problem, model, pricing, best - 0.05, 3, 100'000, stop).proven);
  }
}

TEST_CASE("ranking policies: a long ranking of many types comes close, and its prices show it", "[ranking]") {
  for (const bool by_shares : {false, true}) {
    const Problem problem = crowded(1, 160, by_shares);
    Options options = patient();
    options.gap = 0.002;
    const Answer answer = solve(problem, options, Stop(options));
    REQUIRE(answer.has_answer());
    const double bound = price_bound(problem, answer.prices);
    CHECK(answer.objective <= bound);
    CHECK(bound < 1.004 * answer.objective);
    CHECK(plain_bound(problem) > 1.01 * answer.objective);
  }
}

TEST_CASE("ranking policies: a long merit order takes each row that the rules leave possible", "[ranking]") {
  for (int seed = 0; seed < policy_cases(40); ++seed) {
    CAPTURE(seed);
    Draw draw(seed, {.rows = 90, .top = 50, .objective = Objective::merit, .best_effort = false, .flat = true});
    const Answer answer = solved(draw.problem(draw.top));
    // With counts alone, an item belongs if it can be ranked together with the better ones that do.
    Problem problem = draw.problem(draw.top);
    problem.objective = Objective::sum;
    REQUIRE(answer.status == solved(problem).status);
    if (!answer.has_answer()) continue;
    Order all(draw.size);
    std::iota(all.begin(), all.end(), 0);
    std::ranges::sort(all, [&](Item a, Item b) { return problem.precedes(a, b); });
    Order taken;
    for (Item item : all) {
      if (std::ssize(taken) == draw.top) break;
      taken.push_back(item);
      if (std::ranges::count(answer.ranking, item) > 0) continue;
      Problem forced = problem;
      include(forced, taken, "taken", "taken");
      REQUIRE(solved(forced).status == Status::infeasible);
      taken.pop_back();
    }
    REQUIRE(answer.ranking == taken);
  }
}

TEST_CASE("ranking policies: the longest ranking is found where shorter ones fail", "[ranking]") {
  int gaps = 0;
  for (int seed = 0; seed < policy_cases(200); ++seed) {
    CAPTURE(seed);
    const Draw draw(seed, {.rows = 6, .top = 6});
    int longest = 0;
    for (int length = 1; length <= draw.size; ++length) {
      bool can_hold = false;
      draw.enumerate(length, [&](const Order& order) { can_hold = can_hold || draw.violation(order).first == 0; });
      gaps += can_hold && longest < length - 1 ? 1 : 0;
      longest = can_hold ? length : longest;
    }
    const Length found = longest_feasible(
        draw.size, [&](int top) { return draw.problem(top); }, patient(), Stop(patient()));
    REQUIRE(found.top == longest);
    REQUIRE(found.proven);
  }
  CHECK(gaps > 10);
}

TEST_CASE("ranking policies: greedy keeps windows and its guarantee, and refuses the rest", "[ranking]") {
  for (int seed = 0; seed < policy_cases(200); ++seed) {
    CAPTURE(seed);
    Draw draw(seed, {.rows = 6, .best_effort = false, .minimums = false});
    for (std::vector<double>& row : draw.numbers) row[0] = std::abs(row[0]);
    Problem problem = draw.problem(draw.top);
    const Answer answer = solved(problem, "greedy");
    REQUIRE(draw.violation(answer.ranking).first == 0);
    const std::vector<double> best = draw.key(draw.best());
    if (best.front() == 0) REQUIRE(answer.objective >= answer.guarantee.value_or(2) * -best.back() - 1e-9);
    problem.rules.front().is_best_effort = true;
    REQUIRE_THROWS_AS(solved(problem, "greedy"), InputError);
  }
}

/// Whether a solution keeps every hyperedge, and the bound that prices prove.
std::pair<bool, double> recount_graph(const Hypergraph& graph, const std::vector<VertexId>& solution,
                                      const std::vector<double>& prices) {
  std::vector<int> loads(graph.edge_count());
  double bound = 0;
  for (VertexId vertex : graph.vertices()) {
    double profit = graph.weight(vertex);
    for (EdgeId listing : graph.edges_of(vertex)) {
      for (std::optional<EdgeId> edge = listing; edge; edge = graph.parent(*edge)) {
        loads[*edge] += static_cast<int>(std::ranges::count(solution, vertex));
        profit -= prices.empty() ? 0 : prices[*edge];
      }
    }
    bound += std::max(0.0, profit);
  }
  bool holds = true;
  for (EdgeId edge : graph.edges()) {
    holds = holds && graph.floor(edge) <= loads[edge] && loads[edge] <= graph.capacity(edge);
    if (!prices.empty()) bound += prices[edge] * (prices[edge] > 0 ? graph.capacity(edge) : graph.floor(edge));
  }
  return {holds, bound};
}

TEST_CASE("ranking policies: the hypergraph has the same optimum, and takes the prices", "[ranking]") {
  int priced = 0;
  for (int seed = 0; seed < policy_cases(300); ++seed) {
    CAPTURE(seed);
    const Draw draw(seed, {.rows = 14, .top = 7, .values = seed % 5 == 0});
    const Problem problem = draw.problem(draw.top);
    const Answer answer = solved(problem);
    const Encoded encoded(problem, patient(), Stop(patient()));
    const Result result = fairset::solve(encoded.graph(), patient());
    REQUIRE(result.has_answer() == answer.has_answer());
    if (!answer.has_answer()) continue;
    REQUIRE(result.objective == close_to(answer.objective));
    REQUIRE(draw.violation(encoded.ranking(result.solution)) == draw.violation(answer.ranking));
    const std::vector<double> prices = encoded.prices(answer.prices);
    REQUIRE(prices.empty() == answer.prices.positions.empty());
    const auto [holds, bound] =
        recount_graph(encoded.graph(), encoded.solution(answer.ranking).value_or(std::vector<VertexId>()), prices);
    REQUIRE(holds);
    const double proven = price_bound(problem, answer.prices);
    if (prices.empty() || proven == plain_bound(problem)) continue;
    ++priced;
    REQUIRE(bound >= answer.objective - 1e-7);
    REQUIRE(bound <= proven + 1e-7);
  }
  CHECK(priced > 30);
}

using Whole = boost::multiprecision::number<boost::multiprecision::cpp_int_backend<>, boost::multiprecision::et_off>;

/// Gives the draw scores of very different sizes, and returns them in billionths.
std::vector<Whole> spread_out(Draw& draw) {
  constexpr std::int64_t billion = 1'000'000'000;
  const auto huge = [&] { return std::pow(10.0, std::array{6, 9, 12, 13, 15, 30}[draw.random.below(6)]); };
  const std::array<double, 4> levels{0, -huge(), huge(), -huge()};
  const double offset = draw.random.below(4) == 0 ? 1e13 : 0;
  const std::uint32_t kinds = draw.random.between(1, 4);
  const std::int64_t unit = std::array<std::int64_t, 3>{billion, billion / 100, 1}[draw.random.below(3)];
  std::vector<Whole> exact;
  for (std::vector<double>& row : draw.numbers) {
    const double level = offset + (draw.random.below(2) == 0 ? levels[draw.random.below(kinds)] : 0);
    const std::int64_t small = draw.random.between(0, 9) * billion + draw.random.between(0, 30) * unit;
    if (level == 0) {
      row[0] = static_cast<double>(small) / billion;
      exact.emplace_back(small);
    } else {
      row[0] = level + std::floor(static_cast<double>(small) / billion);
      exact.push_back(Whole(row[0]) * billion);
    }
  }
  return exact;
}

TEST_CASE("ranking policies: proofs hold beside penalties, bonuses and offsets", "[ranking]") {
  for (int seed = 0; seed < policy_cases(600); ++seed) {
    CAPTURE(seed);
    Draw draw(seed, {.top = 4, .best_effort = seed % 3 == 0, .flat = seed % 4 == 0});
    const std::vector<Whole> exact = spread_out(draw);
    // The weights are whole in 96ths, but for the logarithmic ones, which are taken to 15 digits.
    const double parts = draw.discount == 1 ? 1e15 : 96;
    const auto value = [&](const Order& order) {
      Whole sum = 0;
      for (int at = 0; at < draw.top; ++at) sum += exact[order[at]] * std::llround(draw.weight(at, draw.top) * parts);
      return sum;
    };
    std::optional<std::pair<int, Whole>> best;
    draw.enumerate(draw.top, [&](const Order& order) {
      const auto [firm, other] = draw.violation(order);
      if (firm == 0 && (!best || std::pair(-other, value(order)) > *best)) best = std::pair(-other, value(order));
    });
    const Answer answer = solved(draw.problem(draw.top));
    REQUIRE(answer.has_answer() == best.has_value());
    if (!best) continue;
    REQUIRE(answer.bound == answer.objective);
    REQUIRE(answer.status == (best->first < 0 ? Status::relaxed : Status::optimal));
    const Whole shortfall = best->second - value(answer.ranking);
    REQUIRE(shortfall * 1'000'000'000 <= abs(best->second));
    const bool are_whole = std::ranges::all_of(exact, [](const Whole& score) { return score % 1'000'000'000 == 0; });
    const Whole units = abs(best->second) / 96 / (are_whole ? 1'000'000'000 : 1);
    if (draw.discount == 0 && units < Whole(1) << 53) REQUIRE(shortfall == 0);
  }
}

TEST_CASE("ranking policies: a penalty or a bonus leaves the rest of a long ranking as it was", "[ranking]") {
  for (int seed = 0; seed < policy_cases(20); ++seed) {
    CAPTURE(seed);
    Draw draw(seed, {.rows = 300, .top = 25, .best_effort = false});
    for (std::vector<double>& row : draw.numbers) row[0] = draw.random.between(0, 9999) / 100.0;
    const auto with = [&](double size) {
      for (int item = 0; item < draw.size; item += 7) draw.numbers[item][0] = -size;
      draw.numbers[1][0] = size;
      return draw.problem(draw.top);
    };
    const Problem mild = with(1e6);
    const Answer expected = solved(mild);
    const Answer answer = solved(with(1e30));
    REQUIRE(answer.status == expected.status);
    if (answer.has_answer()) REQUIRE(gain(mild, answer.ranking, expected.ranking) < 1e-4);
  }
}

TEST_CASE("ranking policies: a count explains a conflict in one sentence", "[ranking]") {
  Problem problem;
  problem.top = 6;
  problem.weights.assign(6, 1);
  problem.columns = {"country"};
  for (std::uint32_t item = 0; item < 10; ++item) {
    problem.rows.push_back(item);
    problem.scores.push_back(item);
    problem.profiles.push_back(item / 2);
  }
  for (std::uint32_t group = 0; group < 5; ++group) {
    problem.groups.push_back({"country=" + std::to_string(group), 2, 0, false, true});
    problem.profile_groups.push_back({group});
  }
  const auto explain = [&](Rule rule) {
    problem.rules.clear();
    for (rule.group = 0; rule.group < 5; ++rule.group) problem.rules.push_back(rule);
    REQUIRE(solved(problem).status == Status::infeasible);
    const std::vector<std::string> lines = describe(problem, find_conflict(problem, patient(), Stop(patient())));
    REQUIRE(lines.size() == 1);
    return lines.front();
  };
  CHECK(explain({"max", 0, false, Amount::count(1), 6, 6, nullptr}) ==
        "6 places, but 5 values of country at 1 each (max)");
  CHECK(explain({"min", 0, true, Amount::count(2), 6, 6, nullptr}) ==
        "6 places, but 5 values of country need 2 each (min)");
  CHECK(explain({"window", 0, false, Amount::count(1), 6, 6, nullptr, 6}) ==
        "6 places in a row, but 5 values of country at 1 each (window)");
}

}  // namespace
}  // namespace fairset::ranking
