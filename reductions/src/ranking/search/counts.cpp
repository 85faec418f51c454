#include "reductions/src/ranking/search/counts.hpp"

#include <algorithm>
#include <cmath>

#include "core/src/mip/mip.hpp"
#include "reductions/src/ranking/search/tidy.hpp"
#include "reductions/src/ranking/solver/pairs.hpp"

namespace fairset::ranking {
namespace {

/// Types × positions up to which the search is tried first.
constexpr std::size_t most_counts_to_search = 4000;
/// An errand's effort buys one pivot for this many steps.
constexpr double steps_per_pivot = 1000;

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

Selection select_by_counts(const Problem& problem, const Model& model, const Sequence& least_broken,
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

  Selection selection;
  static_cast<Outcome&>(selection) = result;
  if (!result.has_answer()) return selection;
  std::vector<Pair> chosen;
  for (VertexId vertex : result.solution) {
    if (vertex < pairs.size()) chosen.push_back(pairs[vertex]);
  }
  std::ranges::sort(chosen, [&](const Pair& a, const Pair& b) { return problem.precedes(a.item, b.item); });
  selection.sequence.resize(chosen.size());
  std::ranges::transform(chosen, selection.sequence.begin(), &Pair::type);
  tidy(problem, model, selection.sequence, stop, result.status == Status::optimal ? Tidying::ties : Tidying::all);
  if (result.prices.empty()) return selection;
  selection.prices.assign(model.bands.size(), std::vector<double>(model.top));
  for (std::size_t band = 0; band < model.bands.size(); ++band) {
    selection.prices[band].back() = (result.prices[band] - (band == 0 ? model.shift : 0)) / model.scale;
  }
  return selection;
}

}  // namespace fairset::ranking
