// Every command against brute force in exact arithmetic, on weights of every size. FAIRSET_WEIGHT_INSTANCES sets how
// many instances are tried in all, and FAIRSET_WEIGHT_SEED the first seed.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <functional>
#include <optional>

#include "fairset/matching.hpp"
#include "fairset/ranking.hpp"
#include "tests/support/brute_force.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/wild_weights.hpp"

using namespace fairset;
using namespace fairset::testing;

namespace {

using Rows = std::vector<std::vector<std::string>>;

std::uint64_t from_environment(const char* name, std::uint64_t otherwise) {
  const char* text = std::getenv(name);
  return text == nullptr ? otherwise : std::strtoull(text, nullptr, 10);
}

/// Each of the four tests takes a quarter of the instances.
void for_each_seed(const std::function<void(std::uint64_t, Random&)>& test) {
  const std::uint64_t first = from_environment("FAIRSET_WEIGHT_SEED", 0);
  for (std::uint64_t seed = first; seed < first + from_environment("FAIRSET_WEIGHT_INSTANCES", 600) / 4; ++seed) {
    CAPTURE(seed);
    Random random(mix(seed));
    test(seed, random);
  }
}

/// Holds each algorithm's claims on one instance to its true optimum.
class Truth {
 public:
  /// Objectives are counted `divisor` times over, so that they are exact.
  Truth(const std::vector<Exact>& weights, const std::optional<Exact>& optimum, int divisor = 1)
      : optimum_(optimum), divisor_(divisor) {
    for (const Exact& weight : weights) {
      decimals_ = std::max(decimals_, weight.decimals());
      listed_ += weight.text();
      listed_ += ' ';
    }
  }

  Options options(const std::string& algorithm) {
    Options options;
    options.algorithm = algorithm;
    options.threads = 1;
    options.time_limit = 60;
    least_bound_ = std::numeric_limits<double>::infinity();
    options.progress = [this](const Progress& progress) { least_bound_ = std::min(least_bound_, progress.bound); };
    return options;
  }

  /// `value` is that of the answer, or nothing if it breaks a rule.
  void check(const std::string& algorithm, const Outcome& outcome, const std::optional<Exact>& value) const {
    const std::string best = optimum_ ? optimum_->text() : "none";
    const std::string found = value ? value->text() : "none";
    const std::string status(to_string(outcome.status));
    CAPTURE(algorithm, listed_, divisor_, best, found, status, outcome.objective, outcome.bound);
    if (!optimum_) {
      CHECK(outcome.status == Status::infeasible);
      return;
    }
    CHECK((outcome.has_answer() && value));
    if (!value) return;
    const double optimum = optimum_->nearest() / divisor_;
    const bool is_whole_units = std::abs(optimum_->nearest()) * std::pow(10.0, decimals_) < 0x1p53;
    constexpr double rounding = 1e-15;  // of the objective to a double
    const double tolerance = (is_whole_units ? rounding : 1e-9) * std::abs(optimum);
    CHECK(std::abs(outcome.objective - value->nearest() / divisor_) <= rounding * std::abs(outcome.objective));
    CHECK(std::min(outcome.bound, least_bound_) >= optimum - tolerance);
    if (outcome.guarantee && optimum > 0) CHECK(outcome.objective >= *outcome.guarantee * optimum * (1 - 1e-9));
    if (outcome.status == Status::optimal) {
      CHECK((*value == *optimum_ || (!is_whole_units && outcome.objective >= optimum - tolerance)));
    }
    const bool is_one_pass = algorithm == "greedy" || algorithm == "degree" || algorithm == "per-platform";
    if (!is_one_pass && (is_whole_units || optimum_->fits_a_double())) CHECK(outcome.status == Status::optimal);
  }

 private:
  std::optional<Exact> optimum_;
  int divisor_;
  int decimals_ = 0;
  std::string listed_;
  double least_bound_ = 0;
};

/// Under floors, `search` spends long on local search before it tries a proof, so it gets a share of those instances.
bool is_skipped(const std::string& algorithm, bool has_floors, std::uint64_t seed) {
  return algorithm == "search" && has_floors && seed % 10 != 1;
}

/// An algorithm may refuse an instance that is not of its kind, and then says what to use.
template <class Solve>
void unless_refused(const std::string& algorithm, Solve solve) {
  try {
    solve();
  } catch (const InputError& error) {
    CAPTURE(algorithm, error.what());
    CHECK((algorithm != "auto" && algorithm != "exact" && std::string(error.what()).find("auto") != std::string::npos));
  }
}

/// Choices of at most 24 things under limits on sets of them.
struct Subsets {
  std::vector<Exact> weights;
  std::vector<Limit> limits;

  std::optional<Exact> value(std::uint32_t subset) const {
    if (!meets_all(limits, subset)) return std::nullopt;
    Exact sum;
    for (std::size_t index = 0; index < weights.size(); ++index) {
      if ((subset >> index & 1) != 0) sum = sum + weights[index];
    }
    return sum;
  }

  std::optional<Exact> optimum() const {
    std::optional<Exact> best;
    for (std::uint32_t subset = 0; subset < 1U << weights.size(); ++subset) {
      if (meets_all(limits, subset)) best = std::max(best, value(subset));
    }
    return best;
  }
};

/// Rows with two attributes, and a few rules on them.
struct Shortlist {
  Shortlist(Random& random, int rows) : top(random.between(1, 4)), most_of_each(random.between(1, 3)) {
    least_early = random.between(0, 1);
    for (int row = 0; row < rows; ++row) {
      is_a.push_back(row == 0 || random.below(2) == 0);
      kinds.push_back(random.between(0, 2));
    }
  }

  RankRequest request() const {
    RankRequest request;
    request.top = top;
    request.id = "id";
    request.rules.max = {fmt::format("v=*:{}", most_of_each)};
    if (halves) request.rules.max.emplace_back("u=*:50%");
    if (least_early > 0) request.rules.min = {fmt::format("u=a:1@{}", early())};
    return request;
  }

  Table table(const std::vector<Exact>& scores) const {
    Rows rows;
    for (std::size_t row = 0; row < kinds.size(); ++row) {
      rows.push_back({fmt::format("i{}", row), is_a[row] ? "a" : "b", fmt::format("k{}", kinds[row]),
                      scores.empty() ? "0" : scores[row].text()});
    }
    return {"rows", {"id", "u", "v", "score"}, rows};
  }

  int early() const { return (top + 1) / 2; }

  bool allows(const std::vector<int>& order) const {
    int counts[3] = {};
    int as = 0;
    for (int length = 1; length <= std::ssize(order); ++length) {
      as += is_a[order[length - 1]] ? 1 : 0;
      if (++counts[kinds[order[length - 1]]] > most_of_each) return false;
      if (halves && std::max(as, length - as) > (length + 1) / 2) return false;
      if (length == early() && as < least_early) return false;
    }
    return true;
  }

  using Worth = std::function<Exact(int row, int position)>;

  std::optional<Exact> best(const Worth& worth, std::vector<int>& order) const {
    if (!allows(order)) return std::nullopt;
    if (std::ssize(order) == top) return Exact();
    std::optional<Exact> most;
    for (int row = 0; row < std::ssize(kinds); ++row) {
      if (std::ranges::count(order, row) > 0) continue;
      order.push_back(row);
      const auto rest = best(worth, order);
      order.pop_back();
      if (rest) most = std::max(most, std::optional(*rest + worth(row, static_cast<int>(order.size()))));
    }
    return most;
  }

  void check(const Table& table, const RankRequest& request, const std::vector<Exact>& weights, const Worth& worth,
             int divisor) const {
    std::vector<int> order;
    Truth truth(weights, best(worth, order), divisor);
    CAPTURE(top, most_of_each, least_early, halves, is_a, kinds, request.discount);
    for (const char* algorithm : {"auto", "exact"}) {
      const Ranking ranking = rank(table, request, truth.options(algorithm));
      order.clear();
      Exact value;
      for (const Ranking::Place& place : ranking.solution) {
        if (!place.row) continue;
        value = value + worth(static_cast<int>(*place.row), static_cast<int>(order.size()));
        order.push_back(static_cast<int>(*place.row));
      }
      truth.check(algorithm, ranking, std::ssize(order) == top && allows(order) ? std::optional(value) : std::nullopt);
    }
  }

  int top;
  int most_of_each;
  int least_early = 0;
  bool halves = false;
  std::vector<bool> is_a;
  std::vector<int> kinds;
};

}  // namespace

TEST_CASE("solve is exact at any range of weights", "[weights]") {
  for_each_seed([](std::uint64_t seed, Random& random) {
    const Shape shape{
        .vertices = 12, .edges = 9, .floors = seed % 3 != 0, .nested = seed % 4 == 0, .strong = seed % 9 == 0};
    const Hypergraph structure = random_hypergraph(seed, shape);
    const Subsets subsets{wild_weights(random, structure.vertex_count()), limits_of(structure)};
    std::vector<double> weights(subsets.weights.size());
    std::ranges::transform(subsets.weights, weights.begin(), &Exact::nearest);
    const Hypergraph graph = with_weights(structure, weights);
    Truth truth(subsets.weights, subsets.optimum());
    for (const char* algorithm : {"auto", "exact", "prices", "search", "flow", "greedy", "degree"}) {
      if (is_skipped(algorithm, graph.has_floors(), seed)) continue;
      unless_refused(algorithm, [&] {
        const Result result = solve(graph, truth.options(algorithm));
        std::uint32_t chosen = 0;
        for (VertexId vertex : result.solution) chosen |= 1U << vertex;
        truth.check(algorithm, result, subsets.value(chosen));
      });
    }
  });
}

TEST_CASE("match is exact at any range of weights", "[weights]") {
  for_each_seed([](std::uint64_t seed, Random& random) {
    const int platforms = random.between(2, 3);
    const int items = random.between(2, platforms == 2 ? 6 : 5);
    const int capacity = random.between(2, 3);
    const int least = seed % 3 == 0 ? 0 : 1;
    const int attributes = random.between(0, 2);
    Subsets subsets{wild_weights(random, items * platforms), {}};
    Rows choices;
    Rows item_rows;
    Rows platform_rows;
    Rows quotas{{"item", "*", "", "", "", std::to_string(least)}};
    std::vector<Limit> of_platforms(7 * platforms);  // each has its capacity, and three values of two attributes
    for (int item = 0; item < items; ++item) {
      const int u = random.between(0, 1);
      const int v = random.between(0, 2);
      item_rows.push_back({fmt::format("i{}", item), fmt::format("u{}", u), fmt::format("v{}", v)});
      subsets.limits.push_back({((1U << platforms) - 1) << (item * platforms), least, 1});
      for (int platform = 0; platform < platforms; ++platform) {
        for (const int place : {0, 1 + u, 4 + v}) of_platforms[7 * platform + place].members |= 1U << choices.size();
        choices.push_back({item_rows.back()[0], fmt::format("p{}", platform), subsets.weights[choices.size()].text()});
      }
    }
    if (attributes >= 1) quotas.push_back({"platform", "*", "u", "*", "2", ""});
    if (attributes >= 2) quotas.push_back({"platform", "*", "v", "*", "1", ""});
    for (int place = 0; place < 7 * platforms; ++place) {
      const int attribute = (place % 7 + 2) / 3;
      if (attribute == 0) platform_rows.push_back({fmt::format("p{}", place / 7), std::to_string(capacity)});
      if (attribute <= attributes)
        subsets.limits.push_back({of_platforms[place].members, 0, attribute == 0 ? capacity : 3 - attribute});
    }
    MatchRequest request{Table("choices", {"item", "platform", "w"}, choices)};
    request.items = Table("items", {"id", "u", "v"}, item_rows);
    request.platforms = Table("platforms", {"id", "capacity"}, platform_rows);
    request.quotas = Table("quotas", {"side", "owner", "attribute", "value", "max", "min"}, quotas);
    request.weight = "w";

    Truth truth(subsets.weights, subsets.optimum());
    for (const char* algorithm : {"auto", "exact", "prices", "search", "flow", "greedy", "degree", "per-platform"}) {
      if (is_skipped(algorithm, least > 0, seed)) continue;
      unless_refused(algorithm, [&] {
        const Matching matching = match(request, truth.options(algorithm));
        std::uint32_t chosen = 0;
        for (const MatchedPair& pair : matching.solution) chosen |= 1U << pair.row;
        truth.check(algorithm, matching, subsets.value(chosen));
      });
    }
  });
}

TEST_CASE("rank is exact at any range of scores", "[weights]") {
  for_each_seed([](std::uint64_t seed, Random& random) {
    Shortlist list(random, random.between(4, 7));
    list.halves = seed % 2 == 0;
    const std::vector<Exact> scores = wild_weights(random, list.kinds.size());
    RankRequest request = list.request();
    request.score = "score";
    request.discount = seed % 3 == 0 ? "none" : seed % 3 == 1 ? "linear" : "geometric:0.5";
    const auto factor = [&](int position) {
      return seed % 3 == 0 ? 1 : seed % 3 == 1 ? list.top - position : 1 << (list.top - 1 - position);
    };
    list.check(
        list.table(scores), request, scores, [&](int row, int position) { return scores[row] * factor(position); },
        factor(0));
  });
}

TEST_CASE("rank is exact at any range of values", "[weights]") {
  for_each_seed([](std::uint64_t seed, Random& random) {
    Shortlist list(random, random.between(4, 7));
    list.halves = seed % 2 == 0;
    const std::vector<Exact> values = wild_weights(random, list.kinds.size() * list.top);
    std::vector<std::string> header{"id"};
    Rows rows(list.kinds.size());
    for (std::size_t row = 0; row < rows.size(); ++row) rows[row].push_back(fmt::format("i{}", row));
    for (int position = 0; position < list.top; ++position) {
      header.push_back(std::to_string(position + 1));
      for (std::size_t row = 0; row < rows.size(); ++row) rows[row].push_back(values[row * list.top + position].text());
    }
    RankRequest request = list.request();
    request.values = Table("values", header, rows);
    list.check(
        list.table({}), request, values, [&](int row, int position) { return values[row * list.top + position]; }, 1);
  });
}
