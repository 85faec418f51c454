#include "reductions/src/ranking/search/counts.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/src/mip/mip.hpp"
#include "reductions/src/ranking/search/tidy.hpp"
#include "reductions/src/ranking/solver/pairs.hpp"

namespace fairset::ranking {
namespace {

/// Types × positions up to which the search is tried first.
constexpr std::size_t most_counts_to_search = 4000;
/// An errand's effort buys one pivot for this many steps.
constexpr double steps_per_pivot = 1000;
/// Rounding may move a type's count this far from the relaxation's, may open so many unused types, and takes at most
/// so many nodes.
constexpr int rounding_reach = 2;
constexpr std::size_t most_opened_types = 300;
constexpr int rounding_nodes = 30;

/// A column for each type, and then one for the violation of each soft band.
mip::Program count_program(const Model& model) {
  mip::Program program;
  program.rows.resize(model.bands.size());
  for (const Type& type : model.types) {
    for (std::uint32_t band : type.bands) {
      program.rows[band].terms.push_back({static_cast<int>(program.columns.size()), 1});
    }
    program.columns.push_back({0, 0, static_cast<double>(type.items.size())});
  }
  for (std::size_t number = 0; number < model.bands.size(); ++number) {
    const Band& band = model.bands[number];
    mip::Program::Row& row = program.rows[number];
    const bool is_minimum = band.low.back() > 0;
    if (is_minimum) row.lower = band.low.back();
    if (band.is_hard() || !is_minimum) row.upper = band.high.back();
    if (band.is_hard()) continue;
    row.terms.push_back({static_cast<int>(program.columns.size()), is_minimum ? 1.0 : -1.0});
    const int worst = is_minimum ? band.low.back() : model.top - band.high.back();
    program.columns.push_back({-static_cast<double>(band.cost), 0, static_cast<double>(worst)});
  }
  return program;
}

Sequence in_order(const Problem& problem, std::vector<Pair> chosen) {
  std::ranges::sort(chosen, [&](const Pair& a, const Pair& b) { return problem.precedes(a.item, b.item); });
  Sequence sequence(chosen.size());
  std::ranges::transform(chosen, sequence.begin(), &Pair::type);
  return sequence;
}

/// The objective's slope: the weight of the position that a score would take, integrated up to that score.
class Slope {
 public:
  Slope(const Model& model, const Relaxation& guide) {
    std::vector<std::pair<double, double>> parts;
    for (std::size_t type = 0; type < model.types.size(); ++type) {
      const double count = guide.counts(type).empty() ? 0 : guide.counts(type).back();
      for (int rank = 0; rank < count; ++rank)
        parts.emplace_back(model.types[type].scores[rank], std::min(1.0, count - rank));
    }
    std::ranges::sort(parts, std::greater());
    steps_.push_back({parts.empty() ? 0 : parts.front().first, 0, model.weights.front()});
    double above = 0;
    for (const auto& [score, part] : parts) {
      above += part;
      const double weight = model.weights[std::min(static_cast<int>(above), model.top - 1)];
      steps_.push_back({score, steps_.back().worth_at(score), weight});
    }
  }

  double worth(double score) const {
    return std::prev(std::partition_point(steps_.begin() + 1, steps_.end(),
                                          [&](const Step& step) { return step.score > score; }))
        ->worth_at(score);
  }

 private:
  struct Step {
    double score;
    double worth;
    double weight;  ///< below this score

    double worth_at(double other) const { return worth + weight * (other - score); }
  };
  std::vector<Step> steps_;
};

}  // namespace

bool suits_the_search(const Model& model) { return model.types.size() * model.top <= most_counts_to_search; }

bool is_selection(const Model& model) { return model.is_by_counts && model.weights.back() == model.weights.front(); }

Completion complete_by_counts(const Model& model, const Errand& errand, const Stop& stop) {
  Completion best;
  std::int64_t to_beat = errand.allowance >= 0 ? errand.allowance + 1 : Model::broken;
  const auto offer = [&](const Sequence& sequence) {
    const std::int64_t violation = std::ssize(sequence) == model.top ? model.violation(sequence) : Model::broken;
    if (violation < to_beat) {
      to_beat = violation;
      best.sequence = sequence;
    }
    return violation != Model::broken;
  };
  offer(errand.start);
  offer(model.sorted);

  bool all_hold = true;
  mip::Search search;
  search.should_stop = [&] { return stop.reached() || (errand.allowance >= 0 && !best.sequence.empty()); };
  if (to_beat != Model::broken) search.target = static_cast<double>(1 - to_beat);
  if (errand.effort < infinity) search.pivot_limit = std::llround(errand.effort / steps_per_pivot);
  search.step = 1;
  search.on_solution = [&](std::span<const double> counts) {
    Sequence sequence;
    for (std::uint32_t type = 0; type < model.types.size(); ++type) {
      const auto count = std::clamp<std::int64_t>(std::llround(counts[type]), 0, std::ssize(model.types[type].items));
      sequence.insert(sequence.end(), count, type);
    }
    all_hold = offer(sequence) && all_hold;
  };
  best.proven = to_beat == 0 || (mip::branch_and_cut(count_program(model), search) && all_hold);
  if (best.proven && !best.sequence.empty()) best.least = to_beat;
  return best;
}

Sequence round_counts(const Problem& problem, const Model& model, const Relaxation& guide, const Pricing& pricing,
                      const Stop& stop) {
  std::vector<std::uint32_t> numbers(model.types.size());
  std::iota(numbers.begin(), numbers.end(), 0);
  std::ranges::stable_sort(numbers, std::greater(), [&](std::uint32_t type) {
    return guide.counts(type).empty() ? pricing.appeal[type] : infinity;
  });
  numbers.resize(std::min(numbers.size(), guide.active_count() + most_opened_types));

  const Slope slope(model, guide);
  mip::Program program;
  for (const Band& band : model.bands) program.rows.push_back({{}, 1.0 * band.low.back(), 1.0 * band.high.back()});
  std::vector<int> kept(model.types.size());
  Sequence open;
  for (std::uint32_t number : numbers) {
    const Type& type = model.types[number];
    const int count = guide.counts(number).empty() ? 0 : static_cast<int>(std::lround(guide.counts(number).back()));
    kept[number] = std::max(0, count - rounding_reach);
    for (int rank = kept[number]; rank < std::min<int>(count + rounding_reach, std::ssize(type.items)); ++rank) {
      for (std::uint32_t band : type.bands) program.rows[band].terms.push_back({static_cast<int>(open.size()), 1});
      program.columns.push_back({slope.worth(type.scores[rank]) * model.top});
      open.push_back(number);
    }
    for (std::uint32_t band : type.bands) {
      program.rows[band].lower -= kept[number];
      program.rows[band].upper -= kept[number];
    }
  }
  std::vector<Pair> chosen;
  mip::Search search;
  search.should_stop = [&] { return stop.reached(); };
  search.node_limit = rounding_nodes;
  search.on_solution = [&](std::span<const double> values) {
    std::vector<int> counts = kept;
    for (std::size_t column = 0; column < open.size(); ++column) counts[open[column]] += values[column] > 0.5 ? 1 : 0;
    chosen.clear();
    for (std::uint32_t type : numbers) {
      for (Item item : std::span(model.types[type].items).first(counts[type])) chosen.push_back({item, type, 0});
    }
  };
  mip::branch_and_cut(program, search);
  return std::ssize(chosen) == model.top ? in_order(problem, std::move(chosen)) : Sequence();
}

Counted select_by_counts(const Problem& problem, const Model& model, const Sequence& least_broken,
                         const Options& options, const Stop& stop) {
  std::vector<Pair> pairs;
  for (std::uint32_t number = 0; number < model.types.size(); ++number) {
    const Type& type = model.types[number];
    for (Item item : std::span(type.items).first(room(model, type, model.top - 1))) pairs.push_back({item, number, 0});
  }
  HypergraphBuilder builder;
  std::vector<std::vector<VertexId>> members(model.bands.size());
  for (const Pair& pair : pairs) {
    const VertexId vertex = builder.add_vertex(problem.value(pair.item, 0));
    for (std::uint32_t band : model.types[pair.type].bands) members[band].push_back(vertex);
  }
  Slack slack(model, least_broken);
  for (std::uint32_t number = 0; number < model.bands.size(); ++number) {
    const Band& band = model.bands[number];
    if (band.is_hard()) {
      builder.add_edge(members[number], band.high.back(), band.low.back());
    } else {
      slack.add_limit(builder, members[number], number, model.top - 1);
    }
  }
  slack.finish(builder);
  const Result result = fairset::solve(builder.build(), stop.for_the_rest(options));

  Counted selection;
  static_cast<Outcome&>(selection) = result;
  if (!result.has_answer()) return selection;
  std::vector<Pair> chosen;
  for (VertexId vertex : result.solution) {
    if (vertex < pairs.size()) chosen.push_back(pairs[vertex]);
  }
  selection.sequence = in_order(problem, std::move(chosen));
  tidy(problem, model, selection.sequence, stop, result.status == Status::optimal ? Tidying::ties : Tidying::all);
  if (result.prices.empty()) return selection;
  selection.prices.assign(model.bands.size(), std::vector<double>(model.top));
  for (std::size_t band = 0; band < model.bands.size(); ++band) {
    selection.prices[band].back() = (result.prices[band] - (band == 0 ? model.shift : 0)) / model.scale;
  }
  return selection;
}

}  // namespace fairset::ranking
