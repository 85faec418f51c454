#include <algorithm>
#include <atomic>
#include <cmath>

#include "core/src/methods/engine.hpp"
#include "core/src/model/check.hpp"
#include "core/src/model/part.hpp"
#include "core/src/support/stop.hpp"
#include "core/src/weights/magnitudes.hpp"
#include "core/src/weights/penalties.hpp"
#include "core/src/weights/recount.hpp"
#include "tests/support/brute_force.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/wild_weights.hpp"

using namespace fairset;
using namespace fairset::testing;

namespace {

using Doubles = std::vector<double>;

Options one_thread(const std::string& algorithm) {
  Options options;
  options.algorithm = algorithm;
  options.threads = 1;
  options.time_limit = 60;
  return options;
}

/// Students who must each get one of five projects. With `teams`, each project also limits two overlapping groupings.
Hypergraph allocation(std::uint64_t seed, const Doubles& weights, bool teams) {
  constexpr int projects = 5;
  Random random(seed);
  const int students = static_cast<int>(weights.size()) / projects;
  HypergraphBuilder builder;
  std::vector<std::vector<VertexId>> groups(7 * projects);
  for (int student = 0; student < students; ++student) {
    const int places[] = {0, 1 + student % 3, 4 + random.between(0, 2)};
    std::vector<VertexId> own;
    for (int project = 0; project < projects; ++project) {
      own.push_back(builder.add_vertex(weights[student * projects + project]));
      for (const int place : places) groups[7 * project + place].push_back(own.back());
    }
    builder.add_edge(own, 1, 1);
  }
  for (int group = 0; group < std::ssize(groups); ++group) {
    if (group % 7 == 0) builder.add_edge(groups[group], students / projects + 1);
    if (group % 7 != 0 && teams) builder.add_edge(groups[group], students / 10 + (group % 7 < 4 ? 0 : 1));
  }
  return builder.build();
}

Doubles cents(std::uint64_t seed, std::size_t count) {
  Random random(seed);
  Doubles weights(count);
  for (double& weight : weights) weight = random.between(1, 100) / 100.0;
  return weights;
}

double sum_of(const Doubles& weights, const std::vector<VertexId>& solution) {
  Doubles chosen;
  chosen.reserve(solution.size());
  for (VertexId vertex : solution) chosen.push_back(weights[vertex]);
  return exact_sum(chosen);
}

}  // namespace

TEST_CASE("weights add up as the decimals that were typed", "[weights]") {
  CHECK(exact_sum(Doubles{0.1, 0.2}) == 0.3);
  CHECK(exact_sum(Doubles{1e30, 0.37, -1e30}) == 0.37);
  CHECK(exact_sum(Doubles{1000000000000.37, -1e12, 1e-9}) == 0.370000001);
  CHECK(exact_sum(Doubles{1000000.000000001, -1e6}) == 1e-9);
  CHECK(exact_sum(Doubles{9 * 0.001, 1e100, -1e100}) == 0.009);
  CHECK(exact_sum(Doubles{0x1p60 + 256, -0x1p60}) == 256);
  CHECK(exact_sum(Doubles{1e100, 5e-324, -1e100}) == 5e-324);
  CHECK(exact_sum({}) == 0);
}

TEST_CASE("penalties, bonuses and offsets are told from ordinary weights", "[weights]") {
  CHECK(least_penalty(Doubles{3, 0.5, -2, -99999, -1e30}) == -99999);
  CHECK(least_penalty(Doubles{0, -1e12}) == -1e12);
  CHECK_FALSE(least_penalty(Doubles{1e-9, -3, 5}));
  CHECK_FALSE(least_penalty(Doubles{-52000, -61000, -48000}));
  CHECK(is_uneven(Doubles{1e13 + 9, 1e13 + 6}));
  CHECK(is_uneven(Doubles{0.25, 0.5, 123456789012}));
  CHECK(is_uneven(Doubles{1, 2, 1e-9}));
  CHECK_FALSE(is_uneven(Doubles{1, 5000, 0.5}));
  CHECK_FALSE(is_uneven(Doubles{1e12, 3e12, 7e12}));
  CHECK_FALSE(is_uneven(Doubles{0.123456, 0.654321, 0.987123}));
}

TEST_CASE("weights at both ends of a double's range are solved", "[weights]") {
  for (int power = 0; power <= 100; ++power) {
    CAPTURE(power);
    // Counted in units of the smallest, the largest weight passes through the greatest double.
    const double large = 1.2 * std::pow(10.0, power - 1);
    HypergraphBuilder builder;
    const VertexId bonus = builder.add_vertex(large);
    const VertexId penalty = builder.add_vertex(-large);
    const VertexId lesser = builder.add_vertex(1e-250);
    const VertexId greater = builder.add_vertex(3e-250);
    builder.add_edge({bonus, penalty}, 2, 2);
    builder.add_edge({lesser, greater}, 1);
    const Result result = solve(builder.build(), one_thread("auto"));
    CHECK(result.status == Status::optimal);
    CHECK(result.objective == 3e-250);
  }
}

TEST_CASE("a larger penalty or offset changes no allocation's worth", "[weights]") {
  const bool teams = GENERATE(false, true);
  for (std::uint64_t seed = 0; seed < 6; ++seed) {
    CAPTURE(teams, seed);
    // 100 is more than 30 students can gain, and small enough for any method.
    const Doubles plain = cents(seed, 150);
    Doubles counts(plain.size());
    Random random(seed);
    for (double& count : counts) count = random.below(100) < (seed % 2 == 0 ? 20 : 65) ? -1 : 0;
    const auto weigh = [&](double penalty, double offset) {
      Doubles weights = plain;
      for (std::size_t index = 0; index < weights.size(); ++index) {
        weights[index] = counts[index] < 0 ? -penalty : exact_sum(Doubles{plain[index], offset});
      }
      return weights;
    };
    const Result mild = solve(allocation(seed, weigh(100, 0), teams), one_thread("exact"));
    REQUIRE(mild.status == Status::optimal);
    for (const auto& [penalty, offset] : {std::pair(1e10, 0.0), {1e12, 0.0}, {1e30, 0.0}, {1e30, 1e12}}) {
      const Hypergraph graph = allocation(seed, weigh(penalty, offset), teams);
      const Result wild = solve(graph, one_thread("auto"));
      CHECK(wild.status == Status::optimal);
      CHECK(sum_of(weigh(100, 0), wild.solution) == mild.objective);
      CHECK(penalty_note(graph, wild).empty() == (sum_of(counts, mild.solution) == 0));
    }
  }
}

TEST_CASE("prices stay in the user's units beside a penalty", "[weights]") {
  for (std::uint64_t seed = 0; seed < 10; ++seed) {
    CAPTURE(seed);
    Doubles weights = cents(seed, 150);
    for (std::size_t index = seed; index < weights.size(); index += 7) weights[index] = -1e30;
    const Hypergraph graph = allocation(seed, weights, false);
    const Result result = solve(graph, one_thread("auto"));
    CHECK(recount(graph, result.solution, result.prices).optimal);
    CHECK(price_bound(graph, result.prices) == Approx(result.objective).epsilon(1e-12));
    CHECK(std::ranges::all_of(result.prices, [](double price) { return std::abs(price) < 10; }));
  }
}

TEST_CASE("prices prove an optimum with a common offset, and no worse answer", "[weights]") {
  Doubles weights = cents(1, 150);
  for (double& weight : weights) weight = 1e12 + std::rint(100 * weight);
  const Hypergraph graph = allocation(1, weights, false);
  const Result best = solve(graph, one_thread("auto"));
  CHECK(recount(graph, best.solution, best.prices).optimal);
  const Result any = solve(allocation(1, Doubles(150, 1), false), one_thread("auto"));
  const Recounted worse = recount(graph, any.solution, best.prices);
  CHECK_FALSE(worse.optimal);
  CHECK(worse.bound == best.objective);
}

TEST_CASE("branch and cut tells apart near ties that have no tiers", "[weights]") {
  for (std::uint64_t seed = 0; seed < 120; ++seed) {
    CAPTURE(seed);
    // Two sizes with no common step, up to the largest that sums allow. The search adds integers, so it is exact.
    Random random(seed);
    const Hypergraph structure = random_hypergraph(seed, {.vertices = 24, .edges = 20});
    const double size = std::ldexp(1 + random.fraction(), 24 + static_cast<int>(seed % 20));
    Doubles weights(structure.vertex_count());
    for (double& weight : weights) {
      weight = random.between(1, 2) * std::floor(size) + random.between(0, 1) * std::floor(size / std::sqrt(7.0)) +
               random.between(0, 3);
    }
    const Hypergraph graph = with_weights(structure, weights);
    const double optimum = solve(graph, one_thread("search")).objective;
    for (const char* algorithm : {"exact", "prices"}) {
      const Result result = solve(graph, one_thread(algorithm));
      CHECK(result.status == Status::optimal);
      CHECK(result.objective == optimum);
    }
  }
}

TEST_CASE("a search among tiers that is stopped claims no proof, and a true bound", "[weights]") {
  Doubles weights = cents(3, 150);
  for (std::size_t index = 0; index < weights.size(); index += 4) weights[index] += 1e9;
  const Hypergraph graph = allocation(3, weights, true);
  const double optimum = solve(graph, one_thread("auto")).objective;
  int unproven = 0;
  for (int reports = 1; reports < 12; ++reports) {
    std::atomic<bool> interrupt = false;
    Options options = one_thread("auto");
    options.interrupt = &interrupt;
    options.progress = [&, left = reports](const Progress& progress) mutable {
      CHECK(progress.bound >= optimum);
      CHECK(progress.objective.value_or(0) <= optimum);
      if (--left == 0) interrupt = true;
    };
    const Result result = solve(graph, options);
    CHECK(result.bound >= optimum);
    CHECK((result.status != Status::optimal || result.objective == optimum));
    unproven += result.status == Status::optimal ? 0 : 1;
  }
  CHECK(unproven > 0);
}

TEST_CASE("a checkpoint gives its verdict once", "[weights]") {
  const Stop stop(one_thread("auto"));
  Checkpoint failed(0, false);
  Checkpoint passed(0, true);
  Checkpoint ahead(1000, false);
  CHECK(stop.with(failed).reached());
  CHECK_FALSE(stop.with(passed).reached());
  failed.set_on_track(true);
  passed.set_on_track(false);
  CHECK(stop.with(failed).reached());
  CHECK_FALSE(stop.with(passed).reached());
  CHECK_FALSE(stop.with(ahead).reached());
}

TEST_CASE("goals in turn equal brute force", "[weights]") {
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    CAPTURE(seed);
    Random random(seed);
    const Hypergraph structure = random_hypergraph(seed, {.vertices = 10, .edges = 7, .floors = seed % 2 == 0});
    const std::size_t size = structure.vertex_count();
    std::vector<std::vector<Exact>> goals(3, std::vector<Exact>(size));
    for (auto& goal : goals) std::ranges::generate(goal, [&] { return Exact(random.between(-1, 2), -1); });
    goals[seed % 3] = wild_weights(random, size);
    const auto values_of = [&](std::uint32_t subset) {
      std::vector<Exact> values(goals.size());
      for (std::size_t index = 0; index < size * goals.size(); ++index) {
        if ((subset >> index % size & 1) != 0)
          values[index / size] = values[index / size] + goals[index / size][index % size];
      }
      return values;
    };
    std::vector<Exact> best;
    const std::vector<Limit> limits = limits_of(structure);
    for (std::uint32_t subset = 0; subset < 1U << size; ++subset) {
      if (meets_all(limits, subset)) best = std::max(best, values_of(subset));
    }
    if (best.empty()) continue;

    std::vector<Doubles> kept;
    Result result;
    for (const auto& goal : goals) {
      Doubles weights(size);
      std::ranges::transform(goal, weights.begin(), &Exact::nearest);
      result = solve_from(with_weights(structure, weights), one_thread("auto"), result.solution, kept);
      REQUIRE(result.status == Status::optimal);
      kept.push_back(std::move(weights));
    }
    std::uint32_t chosen = 0;
    for (VertexId vertex : result.solution) chosen |= 1U << vertex;
    CHECK((values_of(chosen) == best));
  }
}

TEST_CASE("an earlier goal of real weights is kept", "[weights]") {
  for (std::uint64_t seed = 0; seed < 5; ++seed) {
    CAPTURE(seed);
    // Few distinct values, so that there are ties for the second goal to break.
    Doubles first = cents(seed, 150);
    Doubles whole = first;
    for (std::size_t index = 0; index < first.size(); ++index) {
      whole[index] = std::floor(3 * first[index]);
      first[index] = whole[index] * std::sqrt(2.0);
    }
    const Hypergraph second = allocation(seed, cents(seed + 9, 150), false);
    const std::vector<VertexId> start = solve(allocation(seed, first, false), one_thread("auto")).solution;
    const Result result = solve_from(second, one_thread("auto"), start, {&first, 1});
    CHECK(sum_of(first, result.solution) >= sum_of(first, start));
    CHECK(result.bound >= result.objective);
    CHECK(result.status == Status::optimal);
  }
}
