#include "reductions/src/ranking/search/anneal.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <tuple>

#include "core/src/support/random.hpp"
#include "reductions/src/ranking/search/exchange.hpp"
#include "reductions/src/ranking/solver/check.hpp"

namespace fairset::ranking {
namespace {

constexpr int stages = 200;
constexpr double cooling = 0.985;          ///< from each stage to the next
constexpr double first_temperature = 0.2;  ///< as a share of the typical loss of a move
/// A stage tries pairs × positions / `pairs_per_try` moves, but no more than `most_tries`.
constexpr std::size_t pairs_per_try = 40;
constexpr std::size_t most_tries = 25'000;

class Annealer {
 public:
  Annealer(const Problem& problem, const Model& model, std::span<const Pair> pairs, const Sequence& start,
           std::uint64_t seed)
      : problem_(problem),
        top_(model.top),
        pairs_(pairs.begin(), pairs.end()),
        random_(seed),
        exchange_(model, start),
        sequence_(start),
        ranking_(model.items(start)),
        position_of_(problem.size(), top_),
        starts_(model.types.size() * top_ + 1) {
    std::ranges::sort(pairs_, {}, [&](const Pair& pair) {
      return std::tuple(slot(pair.type, pair.position), -problem.value(pair.item, pair.position),
                        problem.tie(pair.item));
    });
    for (const Pair& pair : pairs_) ++starts_[slot(pair.type, pair.position) + 1];
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    for (int position = 0; position < top_; ++position) position_of_[ranking_[position]] = position;
  }

  std::vector<Item> run(const Stop& stop) {
    const double time_to_leave = stop.remaining() / 2;  // for the engine
    const std::size_t tries = std::min<std::size_t>(pairs_.size() * top_ / pairs_per_try, most_tries);
    std::vector<Item> best = ranking_;
    double temperature = first_temperature * typical_loss();
    for (int stage = 0; stage < stages && stop.remaining() > time_to_leave; ++stage, temperature *= cooling) {
      for (std::size_t turn = 0; turn < tries; ++turn) try_pair(draw_pair(), temperature);
      if (objective(problem_, ranking_) > objective(problem_, best)) best = ranking_;
    }
    return best;
  }

 private:
  std::size_t slot(std::uint32_t type, int position) const { return std::size_t{type} * top_ + position; }

  /// Best first.
  std::span<const Pair> pairs_at(std::uint32_t type, int position) const {
    const std::size_t at = slot(type, position);
    return std::span(pairs_).subspan(starts_[at], starts_[at + 1] - starts_[at]);
  }

  /// The median spread among the better of the items that could stand where their type does. Penalties do not move it.
  double typical_loss() const {
    std::vector<double> spreads;
    for (int position = 0; position < top_; ++position) {
      const std::span<const Pair> rivals = pairs_at(sequence_[position], position);
      if (rivals.size() < 2) continue;
      spreads.push_back(problem_.value(rivals.front().item, position) -
                        problem_.value(rivals[rivals.size() / 2].item, position));
    }
    if (spreads.empty()) return 0;
    std::ranges::nth_element(spreads, spreads.begin() + std::ssize(spreads) / 2);
    return spreads[spreads.size() / 2];
  }

  /// Mostly one of the best of its type at its position.
  const Pair& draw_pair() {
    const Pair& any = pairs_[random_.below(pairs_.size())];
    const std::span<const Pair> rivals = pairs_at(any.type, any.position);
    return rivals[random_.below(1 + random_.below(1 + random_.below(rivals.size())))];
  }

  /// The position that a pair's item leaves; else a nearby one of its type; else `top_`, which stands for outside.
  int source_of(const Pair& pair) {
    if (position_of_[pair.item] < top_ || pair.type == sequence_[pair.position]) return position_of_[pair.item];
    const int step = random_.below(2) == 0 ? 1 : -1;
    int at = pair.position;
    while (at >= 0 && at < top_ && sequence_[at] != pair.type) at += step;
    return at < 0 ? top_ : at;
  }

  /// Brings in a pair. The type that it displaces goes to its source, with the best item that is free.
  void try_pair(const Pair& pair, double temperature) {
    const int here = pair.position;
    const int there = source_of(pair);
    if (there == here) return;
    const std::uint32_t displaced = sequence_[here];
    double gain = problem_.value(pair.item, here) - problem_.value(ranking_[here], here);
    Item filler = ranking_[here];
    if (there < top_) {
      for (const Pair& rival : pairs_at(displaced, there)) {
        if (position_of_[rival.item] < top_ && rival.item != ranking_[here]) continue;
        filler = rival.item;
        break;
      }
      gain += problem_.value(filler, there) - problem_.value(ranking_[there], there);
    }
    if (gain < -10 * temperature || (gain < 0 && random_.fraction() > std::exp(gain / temperature))) return;
    if (!exchange_types(pair.type, displaced, here, there)) return;
    position_of_[ranking_[here]] = top_;
    if (there < top_) {
      position_of_[ranking_[there]] = top_;
      place({filler, displaced, there});
    }
    place(pair);
  }

  bool exchange_types(std::uint32_t coming, std::uint32_t going, int here, int there) {
    if (coming == going) return true;
    here < there ? exchange_.consider(coming, going) : exchange_.consider(going, coming);
    const auto [first, end] = std::minmax(here, there);
    if (!exchange_.fits(first, end)) return false;
    exchange_.make(first, end);
    return true;
  }

  void place(const Pair& pair) {
    ranking_[pair.position] = pair.item;
    sequence_[pair.position] = pair.type;
    position_of_[pair.item] = pair.position;
  }

  const Problem& problem_;
  int top_;
  std::vector<Pair> pairs_;  ///< by slot, and then best first
  Random random_;
  Exchange exchange_;
  Sequence sequence_;
  std::vector<Item> ranking_;
  std::vector<int> position_of_;
  std::vector<std::uint32_t> starts_;  ///< in pairs_, by slot
};

}  // namespace

std::vector<Item> anneal(const Problem& problem, const Model& model, std::span<const Pair> pairs, const Sequence& start,
                         std::uint64_t seed, const Stop& stop) {
  if (model.bands.size() == 1) return model.items(start);  // an assignment, which the engine solves at once
  return Annealer(problem, model, pairs, start, seed).run(stop);
}

}  // namespace fairset::ranking
