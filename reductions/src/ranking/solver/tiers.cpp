#include "reductions/src/ranking/solver/tiers.hpp"

#include <algorithm>
#include <cmath>

#include "reductions/src/ranking/search/time_share.hpp"
#include "reductions/src/ranking/solver/check.hpp"
#include "reductions/src/ranking/solver/precision.hpp"

namespace fairset::ranking {
namespace {

/// A gap is wide if it is this many times the sum of all narrower ones.
constexpr double wide_ratio = 1e5;
/// Wide gaps are narrowed to these multiples of that sum in turn, until the tiers keep their order of importance. The
/// first is kindest to the search.
constexpr double narrowed_ratios[] = {4, 1000};
/// With more wide gaps than this, one tier must hold half of the items. Otherwise the gaps are the scores' ordinary
/// differences, and the narrower ones are noise.
constexpr std::size_t most_even_tiers = 8;
/// Shares of the time that is left, for the narrowed scores and for each gap.
constexpr double share_for_narrowed = 0.8;
constexpr double share_for_gap = 0.5;

struct Tiers {
  std::vector<std::size_t> starts;  ///< in Model::order, of each tier but the best
  double narrow_sum = 0;            ///< of all gaps that are not wide
};

Tiers find_tiers(const Problem& problem, std::span<const Item> order) {
  const auto gap_before = [&](std::size_t at) { return problem.scores[order[at - 1]] - problem.scores[order[at]]; };
  std::vector<double> gaps;
  for (std::size_t at = 1; at < order.size(); ++at) {
    if (gap_before(at) > 0) gaps.push_back(gap_before(at));
  }
  if (gaps.empty() || std::ranges::max(gaps) < wide_ratio * std::ranges::min(gaps)) return {};
  std::ranges::sort(gaps);
  double sum = 0;
  for (double gap : gaps) {
    if (sum > 0 && gap >= wide_ratio * sum) {
      Tiers tiers{{}, sum};
      std::size_t largest = 0;
      for (std::size_t at = 1; at <= order.size(); ++at) {
        if (at < order.size() && gap_before(at) < gap) continue;
        largest = std::max(largest, at - (tiers.starts.empty() ? 0 : tiers.starts.back()));
        if (at < order.size()) tiers.starts.push_back(at);
      }
      if (tiers.starts.size() <= most_even_tiers || 2 * largest >= order.size()) return tiers;
    }
    sum += gap;
  }
  return {};
}

class TierSearch {
 public:
  TierSearch(const Problem& problem, const Model& model, Tiers tiers, const Options& options, const Stop& stop)
      : problem_(problem),
        order_(model.order),
        tiers_(std::move(tiers)),
        options_(options),
        stop_(stop),
        stand_in_(problem),
        model_(model) {
    options_.progress = nullptr;
  }

  std::optional<Rough> run(Sequence& known) {
    for (double ratio : narrowed_ratios) {
      const double base = narrow(ratio);
      Rough answer = search(known, options_, share_for_narrowed);
      if (!answer.has_answer()) {
        answer.bound = infinity;
        return answer;
      }
      known = model_.types_of(answer.ranking);
      for (std::size_t at = 0; at < answer.prices.positions.size(); ++at) {
        answer.prices.positions[at] += base * problem_.weights[at];
      }
      double open = answer.status == Status::optimal ? 0 : answer.bound - answer.objective;
      answer.objective = objective(problem_, answer.ranking);
      const double allowed = allowed_shortfall(answer.objective, objective_unit(problem_, order_));
      double shortfall = 0;
      for (std::size_t start : tiers_.starts) shortfall += judge_gap(start, known, answer, open);
      if (shortfall > allowed && !stop_.reached()) continue;
      if (open > 0) answer.status = Status::feasible;
      answer.bound = answer.objective + open;
      answer.slack += shortfall;
      return answer;
    }
    return std::nullopt;
  }

 private:
  double score(std::size_t at) const { return problem_.scores[order_[at]]; }

  Rough search(const Sequence& known, const Options& options, double share) {
    model_.take_scores(stand_in_);
    return search_by_scores(stand_in_, model_, known, options, time_share(stop_, options_, share));
  }

  /// Narrows the wide gaps. The tier at the cut keeps its scores, less the base that is returned: 0, unless they are
  /// too large to leave room for the rest.
  double narrow(double ratio) {
    const std::vector<std::size_t>& starts = tiers_.starts;
    const auto first = [&](std::size_t tier) { return tier == 0 ? 0 : starts[tier - 1]; };
    const auto end = [&](std::size_t tier) { return tier == starts.size() ? order_.size() : starts[tier]; };
    std::vector<double> lows(starts.size() + 1);  // each tier's new lowest score, above that of the worst tier
    for (std::size_t tier = starts.size(); tier-- > 0;) {
      const double gap = score(starts[tier] - 1) - score(starts[tier]);
      const double narrowed = ratio * tiers_.narrow_sum * (1 + std::log10(gap / (wide_ratio * tiers_.narrow_sum)) / 10);
      lows[tier] = lows[tier + 1] + (score(first(tier + 1)) - score(end(tier + 1) - 1)) + narrowed;
    }
    const std::size_t cut = std::ranges::upper_bound(starts, std::size_t(problem_.top - 1)) - starts.begin();
    const double low_at_cut = score(end(cut) - 1);
    const double base = std::abs(low_at_cut) < wide_ratio * tiers_.narrow_sum ? 0 : low_at_cut;
    for (std::size_t tier = 0; tier < lows.size(); ++tier) {
      const double low = score(end(tier) - 1);
      const double new_low = (low_at_cut - base) + (lows[tier] - lows[cut]);
      for (std::size_t at = first(tier); at < end(tier); ++at) {
        stand_in_.scores[order_[at]] = tier == cut ? score(at) - base : new_low + (score(at) - low);
      }
    }
    return base;
  }

  /// What the answer is known to lose at the gap before `start`. What it only may lose goes to its slack, or to `open`
  /// if the search ends unproven.
  double judge_gap(std::size_t start, const Sequence& known, Rough& answer, double& open) {
    for (std::size_t at = 0; at < order_.size(); ++at) stand_in_.scores[order_[at]] = at < start ? 1 : 0;
    if (gain(stand_in_, answer.ranking, model_.items(model_.sorted)) <= 0) return 0;
    Options whole = options_;
    whole.gap = 0;
    const Rough best = search(known, whole, share_for_gap);
    const double gap = score(start - 1) - score(start);
    if (best.status != Status::optimal) open += gap * (best.bound - best.objective);
    // No ranking holds one of these items if it cannot gain even the last position's weight.
    const bool is_exact = best.objective == 0 && best.slack < problem_.weights.back();
    if (!is_exact) answer.slack += gap * best.slack;
    return gap * std::max(0.0, gain(stand_in_, answer.ranking, best.ranking));
  }

  const Problem& problem_;
  const std::vector<Item>& order_;
  Tiers tiers_;
  Options options_;
  const Stop& stop_;
  Problem stand_in_;  ///< with the scores of the search at hand
  Model model_;
};

}  // namespace

std::optional<Rough> search_by_tiers(const Problem& problem, const Model& model, Sequence& known,
                                     const Options& options, const Stop& stop) {
  if (std::ssize(model.sorted) < model.top) return std::nullopt;
  Tiers tiers = find_tiers(problem, model.order);
  if (tiers.starts.empty() || model.violation(model.sorted) == 0) return std::nullopt;
  return TierSearch(problem, model, std::move(tiers), options, stop).run(known);
}

}  // namespace fairset::ranking
