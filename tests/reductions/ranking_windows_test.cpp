// Feeds of few authors, where a window binds at most positions, against an enumeration.
#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include "core/src/support/random.hpp"
#include "reductions/src/ranking/search/dive.hpp"
#include "reductions/src/ranking/search/outlook.hpp"
#include "reductions/src/ranking/solver/solve.hpp"
#include "tests/reductions/ranking_oracle.hpp"
#include "tests/support/catch.hpp"

namespace fairset::ranking {
namespace {

constexpr int feed_rows = 13;
constexpr int feed_top = 7;
constexpr std::uint32_t feed_authors = 4;
constexpr int local_percent = 40;
constexpr double feed_rounding = 1e-9;

/// Each author at most once in any `spacing` positions, and a share of local posts, the group after the authors.
Problem feed(std::uint64_t seed, int spacing) {
  Random random(seed);
  Problem problem;
  problem.top = feed_top;
  problem.columns = {"author", "local"};
  for (int at = 0; at < feed_top; ++at) problem.weights.push_back(1 / std::log2(at + 2.0));
  for (std::uint32_t author = 0; author < feed_authors; ++author) {
    problem.groups.push_back({"a" + std::to_string(author), 0, 0, false, true});
    problem.rules.push_back({"window", author, false, Amount::count(1), spacing, feed_top, nullptr});
    problem.rules.back().window = spacing;
  }
  problem.groups.push_back({"local", 0, 1, false, true});
  problem.rules.push_back({"share", feed_authors, true, Amount::share(local_percent, 100), 1, feed_top, nullptr});
  for (int item = 0; item < feed_rows; ++item) {
    std::vector<std::uint32_t> groups{item % feed_authors};
    if (random.below(2) == 0) groups.push_back(feed_authors);
    const double score = random.fraction() + (groups.front() == 0 ? 1 : 0) - (groups.size() > 1 ? 0.5 : 0);
    oracle::add_row(problem, groups, score);
  }
  return problem;
}

/// Walks every prefix that keeps the rules, and counts those whose outlook is too low.
struct FeedWalk {
  const Problem& problem;
  const Model& model;
  int spacing;
  Outlook outlook;
  Sequence prefix{};
  int false_bounds = 0;

  const std::vector<std::uint32_t>& groups_of(std::uint32_t type) const {
    return problem.profile_groups[problem.profiles[model.types[type].items.front()]];
  }

  bool keeps_rules_with(std::uint32_t type) const {
    const auto length = static_cast<int>(prefix.size()) + 1;
    for (int at = std::max(0, length - spacing); at + 1 < length; ++at) {
      if (groups_of(prefix[at]).front() == groups_of(type).front()) return false;
    }
    const auto is_local = [&](std::uint32_t own) { return groups_of(own).size() > 1; };
    return std::ranges::count_if(prefix, is_local) + (is_local(type) ? 1 : 0) >= local_percent * length / 100;
  }

  /// The most that the positions after the prefix can add.
  double best_rest() {
    if (std::ssize(prefix) == feed_top) return 0;
    double best = -infinity;
    for (std::uint32_t type = 0; type < model.types.size(); ++type) {
      const auto taken = static_cast<int>(std::ranges::count(prefix, type));
      if (taken == std::ssize(model.types[type].scores) || !keeps_rules_with(type)) continue;
      const double own = model.weights[prefix.size()] * model.types[type].scores[taken];
      const double bound = outlook.after(type, taken);
      outlook.push(type, taken);
      prefix.push_back(type);
      const double rest = best_rest();
      prefix.pop_back();
      outlook.pop();
      false_bounds += rest > bound + feed_rounding ? 1 : 0;
      best = std::max(best, own + rest);
    }
    return best;
  }
};

TEST_CASE("ranking windows: the outlook bounds every prefix, and more tightly than the prices", "[ranking]") {
  constexpr int feeds = 60;
  const Options options = oracle::patient();
  int tighter = 0;
  for (int seed = 0; seed < feeds; ++seed) {
    CAPTURE(seed);
    const int spacing = 2 + seed % 2;
    const Problem problem = feed(seed, spacing);
    const Model model(problem, shortlist(problem), problem.rules, problem.top);
    if (std::ssize(model.sorted) < feed_top) continue;
    const Pricing pricing = price_without_windows(model, seed, Stop(options));
    FeedWalk walk{problem, model, spacing, Outlook(model, pricing)};
    const double best = walk.best_rest();
    REQUIRE(walk.false_bounds == 0);

    double bound = -infinity;
    for (std::uint32_t type = 0; type < model.types.size(); ++type)
      bound = std::max(bound, model.weights[0] * model.types[type].scores[0] + walk.outlook.after(type, 0));
    tighter += bound < pricing.bound - feed_rounding ? 1 : 0;

    const Answer answer = solve(problem, options, Stop(options));
    REQUIRE(answer.status == (best > -infinity ? Status::optimal : Status::infeasible));
    if (answer.has_answer()) REQUIRE(answer.objective == Approx(model.to_objective(best)).epsilon(feed_rounding));
  }
  CHECK(tighter > feeds * 9 / 10);
}

}  // namespace
}  // namespace fairset::ranking
