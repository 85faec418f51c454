#include "reductions/src/ranking/search/beam.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "reductions/src/ranking/search/deadlines.hpp"
#include "reductions/src/ranking/search/frontier.hpp"
#include "reductions/src/ranking/search/keys.hpp"

namespace fairset::ranking {
namespace {

constexpr std::size_t memory_budget = 400'000'000;
/// Poor prices leave very many items overdue. Counting only some of them keeps a pass linear, and the estimate safe.
constexpr int most_overdue = 32;
/// Positions from one checkpoint to the next.
constexpr int stretch = 64;
/// A retreat goes back at least to here, and makes the beam `retreat_widening` times wider, up to `most_widening`.
constexpr int earliest_retreat = 6 * stretch;
constexpr std::size_t retreat_widening = 4;
constexpr std::size_t most_widening = 64;
/// Beyond the types that the relaxation uses, a pass takes on this many, and more for each state of its width.
constexpr std::size_t spare_lanes = 128;
constexpr std::size_t lanes_per_state = 4;
/// So many open lanes are sorted at first. Few states look further.
constexpr std::size_t first_sorted = 24;
/// The cost of a squared distance from the guide, as a share of the position's weight over K.
constexpr double stray_share = 0.01;
constexpr std::size_t work_between_beam_clocks = 200'000;

/// How many types a pass takes on: those with most appeal. More width brings in more of them.
std::size_t most_lanes(const Model& model, std::size_t width) {
  const std::size_t top = model.top;
  return std::min(model.types.size(), std::min(4 * top + 256 + width, std::max(2 * top, memory_budget / 64 / top)));
}

/// How many of its last positions a state must remember.
int memory_of(const Model& model) {
  return std::min(model.top, std::ranges::max_element(model.bands, {}, &Band::window)->window);
}

class Beam {
 public:
  Beam(const Model& model, const Pricing& pricing, const Ending& ending, const Relaxation& guide, std::size_t width,
       double budget)
      : model_(model),
        pricing_(pricing),
        ending_(ending),
        budget_(budget),
        width_(width),
        frontier_(width),
        terms_(model.bands.size()) {
    choose_lanes(guide, std::min<std::size_t>(most_lanes(model, width),
                                              guide.active_count() + spare_lanes + lanes_per_state * width));
    for (const auto& family : model.families) deadlines_.emplace_back(model, family);
    windows_ = model.windows();
    memory_ = memory_of(model);
    stride_ = lanes_.size() + model.bands.size() + memory_;
    counts_.assign(stride_, 0);
    fewest_ = most_ = std::vector<int>(lanes_.size());
  }

  Pass run(DeadEnd dead_end, const Stop& stop) {
    Pass pass;
    std::size_t work = 0;
    while (position_ < model_.top && !layer_.empty()) {
      if (dead_end == DeadEnd::retreat && position_ % stretch == 0) remember();
      tabulate();
      work += 8 * lanes_.size();
      for (std::uint32_t state = 0; state < layer_.size(); ++state) {
        expand(state);
        if ((work += stride_) < work_between_beam_clocks) continue;
        if (stop.reached()) return {{}, 0, pass.states};
        work = 0;
      }
      pass.states += layer_.size();
      advance();
      if (dead_end == DeadEnd::retreat && layer_.empty()) retreat();
    }
    pass.unexplored = std::min(left_out_, frontier_.dropped());
    if (layer_.empty()) return pass;
    std::uint32_t state = std::ranges::min_element(layer_, {}, &Frontier::State::estimate) - layer_.begin();
    pass.sequence.resize(model_.top);
    for (int position = model_.top - 1; position >= 0; --position) {
      pass.sequence[position] = lanes_[trail_[position][state].lane].number;
      state = trail_[position][state].parent;
    }
    return pass;
  }

 private:
  /// A type in this pass.
  struct Lane {
    std::uint32_t number = 0;
    const Type* type = nullptr;
    const std::vector<double>* guide = nullptr;
    Offers offers;
    std::vector<double> best;     ///< the best profit of each item that has one
    std::vector<int> wanted;      ///< and its position
    std::vector<double> entered;  ///< by count, what those items add to the ending; the last stands for any more
    int due = 0;                  ///< items that wanted this position or an earlier one
    int cells = 0;                ///< its cell for a count c is cells_[cells + c]
    std::uint64_t entry = 0;      ///< the window keys of an item at this position
  };
  /// What a count of one type means at this position.
  struct Cell {
    double late = 0;          ///< the least loss of the items still out, if they come after this position
    double ending = 0;        ///< the part of the ending's loss that is in `late`, or was paid
    double stray = 0;         ///< the cost of its distance from the guide, which is only a preference
    double place = infinity;  ///< the loss of the next item at this position
    double step = infinity;   ///< the change of the estimate if it goes here
  };
  /// What one more member of a band means in the state at hand.
  struct Term {
    double loss = 0;
    int duties = 0;  ///< how many of the state's duties it does; very negative if the band is full
  };
  struct Link {
    std::uint32_t parent;
    std::uint32_t lane;
  };

  void choose_lanes(const Relaxation& guide, std::size_t most) {
    std::vector<std::uint32_t> numbers;
    for (std::uint32_t number = 0; number < model_.types.size(); ++number) {
      if (-pricing_.appeal[number] < budget_) numbers.push_back(number);
    }
    if (numbers.size() > most) {
      std::ranges::stable_sort(numbers, std::greater(), [&](std::uint32_t number) { return pricing_.appeal[number]; });
      // Types that are left out with a profit make every estimate too low, which is safe.
      left_out_ = std::max(0.0, -pricing_.appeal[numbers[most]]);
      numbers.resize(most);
    }
    for (std::uint32_t number : numbers) {
      Lane& lane = lanes_.emplace_back();
      lane.number = number;
      lane.type = &model_.types[number];
      lane.guide = &guide.counts(number);
      lane.offers.assign(model_, pricing_.charges, *lane.type);
      int position = lane.offers.best_position(lane.type->scores.front(), 0);
      for (double score : lane.type->scores) {
        position = lane.offers.follow(score, position);
        if (position == model_.top) break;
        lane.best.push_back(lane.offers.profit(score, position));
        lane.wanted.push_back(position);
      }
      lane.entered = {0};
      if (ending_.least == 0) continue;
      for (double loss : ending_.entry_losses[number]) lane.entered.push_back(lane.entered.back() + loss);
      lane.entered.push_back(ending_.least);
    }
  }

  /// Fills the cells of one lane, for the counts that occur in this layer, and returns its least step.
  double tabulate(Lane& lane, int fewest, int most, double stray_weight) {
    while (lane.due < std::ssize(lane.wanted) && lane.wanted[lane.due] <= position_) ++lane.due;
    const std::vector<double>& scores = lane.type->scores;
    const double target = lane.guide->empty() ? 0 : (*lane.guide)[position_];
    lane.cells = static_cast<int>(cells_.size()) - fewest;
    cells_.resize(cells_.size() + most - fewest + 2);
    double late = 0;
    double late_in_ending = 0;
    double least_step = infinity;
    for (int count = std::clamp(lane.due - 1, most + 1, most + most_overdue); count >= fewest; --count) {
      double delay = 0;
      if (count < lane.due) {
        delay = lane.best[count] -
                lane.offers.profit(scores[count], lane.offers.best_position(scores[count], position_ + 1));
        late += delay;
        // An item that stays out owes the ending no more than its least; the rest of its profit is a loss besides.
        late_in_ending += std::max(0.0, delay - std::max(0.0, lane.best[count] - ending_.least));
      }
      if (count > most + 1) continue;
      Cell& cell = cells_[lane.cells + count];
      cell.late = late;
      cell.ending = late_in_ending + lane.entered[std::min<std::size_t>(count, lane.entered.size() - 1)];
      cell.stray = stray_weight * (count - target) * (count - target);
      if (count > most || count >= std::ssize(scores)) continue;
      cell.place =
          (count < std::ssize(lane.best) ? lane.best[count] : 0) - lane.offers.profit(scores[count], position_);
      cell.step = cell.place - delay;
      least_step = std::min(least_step, cell.step);
    }
    return least_step;
  }

  void open_lane(std::uint32_t index, double least_step) {
    open_.emplace_back(least_step, index);
    if (memory_ == 0) return;
    Lane& lane = lanes_[index];
    lane.entry = 0;
    for (std::uint32_t band : lane.type->bands) {
      if (model_.bands[band].window > 1) lane.entry += window_key(band, position_);
    }
  }

  void tabulate() {
    const double stray_weight = stray_share * std::max(model_.weights[position_], 1e-9) / model_.top;
    cells_.clear();
    varying_.clear();
    open_.clear();
    shared_ = {};
    for (std::uint32_t index = 0; index < lanes_.size(); ++index) {
      const double least_step = tabulate(lanes_[index], fewest_[index], most_[index], stray_weight);
      if (least_step < budget_) open_lane(index, least_step);
      if (fewest_[index] < most_[index]) {
        varying_.push_back(index);
        continue;
      }
      shared_.late += cells_[lanes_[index].cells + most_[index]].late;
      shared_.ending += cells_[lanes_[index].cells + most_[index]].ending;
      shared_.stray += cells_[lanes_[index].cells + most_[index]].stray;
    }
    sorted_ = 0;
    columns_.clear();
    for (std::size_t band = 0; band < model_.bands.size(); ++band) {
      const Band& limits = model_.bands[band];
      const double price = pricing_.prices[band][position_];
      columns_.push_back({price, model_.penalty * static_cast<double>(limits.cost),
                          limits.priced_limit(position_, price), limits.low[position_], limits.high[position_]});
    }
  }

  /// Sets the terms for a state's counts by band. Returns the bands' loss if the next item were in none of them, and
  /// how many duties that item has.
  Term weigh_bands(const int* counts) {
    constexpr int forbidden = -1'000'000;
    Term total;
    for (std::size_t band = 1; band < terms_.size(); ++band) {
      const Column& column = columns_[band];
      const int count = counts[band];
      const int missing = column.low - count;
      total.loss += column.price * (column.limit - count);
      terms_[band] = {-column.price, 0};
      if (column.penalty > 0) {
        total.loss += column.penalty * (std::max(0, missing) + std::max(0, count - column.high));
        terms_[band].loss += column.penalty * ((count >= column.high ? 1 : 0) - (missing > 0 ? 1 : 0));
      } else {
        terms_[band].duties = count >= column.high ? forbidden : missing > 0 ? 1 : 0;
        total.duties += std::max(0, missing);
      }
    }
    for (const Deadlines& deadlines : deadlines_) {
      const std::optional<int> full = deadlines.first_full(counts, position_);
      if (!full) continue;
      ++total.duties;
      for (std::uint32_t band : deadlines.family()) terms_[band].duties += counts[band] < model_.bands[band].low[*full];
    }
    return total;
  }

  /// Visits the members that the windows of a state hold at this position, but not at the next.
  template <class Visit>
  void for_each_leaving(const int* counts, const Visit& visit) const {
    for (int window : windows_) {
      const int position = position_ + 1 - window;
      if (position < 0 || position == position_) continue;
      for (std::uint32_t band : lanes_[counts[stride_ - memory_ + position % memory_]].type->bands) {
        if (model_.bands[band].window == window) visit(band, position);
      }
    }
  }

  void sort_more() {
    const auto first = open_.begin() + static_cast<std::ptrdiff_t>(sorted_);
    sorted_ = std::min(open_.size(), std::max(first_sorted, 4 * sorted_));
    const auto end = open_.begin() + static_cast<std::ptrdiff_t>(sorted_);
    std::nth_element(first, end, open_.end());
    std::sort(first, end);
  }

  void expand(std::uint32_t index) {
    const Frontier::State& state = layer_[index];
    const int* counts = &counts_[index * stride_];
    double waiting = state.paid + shared_.late;
    double stray = shared_.stray;
    // The last position has the whole ending in its own loss.
    double to_come = position_ + 1 < model_.top ? ending_.least - shared_.ending : -infinity;
    for (std::uint32_t lane : varying_) {
      const Cell& cell = cells_[lanes_[lane].cells + counts[lane]];
      waiting += cell.late;
      stray += cell.stray;
      to_come -= cell.ending;
    }
    const Term without = weigh_bands(counts + lanes_.size());
    std::uint64_t hash = state.hash;
    for_each_leaving(counts, [&](std::uint32_t band, int position) { hash -= window_key(band, position); });
    for (std::size_t turn = 0; turn < open_.size(); ++turn) {
      if (turn == sorted_) sort_more();
      const auto [least_step, lane] = open_[turn];
      if (waiting + least_step > std::min(budget_, frontier_.cutoff())) break;
      const Cell* cell = &cells_[lanes_[lane].cells + counts[lane]];
      if (!(waiting + cell->step < budget_)) continue;
      double loss = without.loss;
      std::int64_t duties = 0;
      for (std::uint32_t band : lanes_[lane].type->bands) {
        loss += terms_[band].loss;
        duties += terms_[band].duties;
      }
      const double estimate = waiting + cell->step + loss + std::max(0.0, to_come + cell->ending - cell[1].ending);
      if (duties != without.duties || estimate >= budget_) continue;
      frontier_.add({estimate + std::max(0.0, stray + cell[1].stray - cell->stray), estimate,
                     state.paid + cell->place + loss, hash + lanes_[lane].entry + count_key(lane, counts[lane]), index,
                     lane});
    }
  }

  void advance() {
    frontier_.finish(layer_);
    std::vector<Link>& links = trail_.emplace_back();
    links.reserve(layer_.size());
    next_counts_.resize(layer_.size() * stride_);
    std::ranges::fill(fewest_, model_.top);
    std::ranges::fill(most_, 0);
    const std::size_t lane_count = lanes_.size();
    int* counts = next_counts_.data();
    for (const Frontier::State& state : layer_) {
      links.push_back({state.parent, state.lane});
      std::copy_n(&counts_[state.parent * stride_], stride_, counts);
      ++counts[state.lane];
      for (std::uint32_t band : lanes_[state.lane].type->bands) {
        if (model_.bands[band].window != 1) ++counts[lane_count + band];
      }
      for_each_leaving(counts, [&](std::uint32_t band, int /*position*/) { --counts[lane_count + band]; });
      if (memory_ > 0) counts[stride_ - memory_ + position_ % memory_] = static_cast<int>(state.lane);
      for (std::size_t lane = 0; lane < lane_count; ++lane) {
        fewest_[lane] = std::min(fewest_[lane], counts[lane]);
        most_[lane] = std::max(most_[lane], counts[lane]);
      }
      counts += stride_;
    }
    counts_.swap(next_counts_);
    if (++position_ == wide_until_) frontier_.set_width(width_ * (widening_ = 1));
  }

  void remember() {
    if (position_ == recent_.position) return;
    older_ = std::exchange(recent_, {position_, layer_, counts_, fewest_, most_});
  }

  /// Near the start, the next pass does the same at less cost.
  void retreat() {
    if (older_.position < earliest_retreat || frontier_.dropped() == infinity) return;
    if (widening_ >= most_widening || retreat_widening * widening_ * width_ > widest_beam(model_, pricing_, budget_))
      return;
    frontier_.set_width(width_ * (widening_ *= retreat_widening));
    wide_until_ = std::max(wide_until_, position_ + stretch / 4);
    recent_ = older_;
    position_ = older_.position;
    layer_ = older_.layer;
    counts_ = older_.counts;
    fewest_ = older_.fewest;
    most_ = older_.most;
    trail_.resize(position_);
    for (Lane& lane : lanes_) lane.due = 0;
  }

  struct Checkpoint {
    int position = -1;
    std::vector<Frontier::State> layer;
    std::vector<int> counts;
    std::vector<int> fewest;
    std::vector<int> most;
  };

  /// One band at this position.
  struct Column {
    double price;
    double penalty;  ///< 0 if it is hard
    int limit;       ///< the one that the price is on
    int low;
    int high;
  };

  const Model& model_;
  const Pricing& pricing_;
  const Ending& ending_;
  double budget_;
  std::size_t width_;
  std::size_t widening_ = 1;  ///< a factor on the width, after a retreat
  int wide_until_ = 0;
  Checkpoint recent_;
  Checkpoint older_;
  double left_out_ = infinity;  ///< the least loss of using a type that has no lane
  std::vector<Lane> lanes_;
  std::vector<Deadlines> deadlines_;
  Frontier frontier_;
  std::vector<std::vector<Link>> trail_;

  int position_ = 0;
  std::vector<Frontier::State> layer_ = std::vector<Frontier::State>(1);
  std::size_t stride_ = 0;
  std::vector<int> windows_;  ///< their different lengths
  int memory_ = 0;
  /// For each state: its count by lane; by band, what the next position's limits count so far; and a ring of the lanes
  /// at its last `memory_` positions.
  std::vector<int> counts_;
  std::vector<int> next_counts_;
  std::vector<int> fewest_;  ///< by lane, over the layer
  std::vector<int> most_;
  std::vector<Cell> cells_;
  Cell shared_;                                         ///< the sum over lanes whose count is the same in all states
  std::vector<std::uint32_t> varying_;                  ///< the other lanes
  std::vector<std::pair<double, std::uint32_t>> open_;  ///< lanes by their least step
  std::size_t sorted_ = 0;                              ///< how many of them are in order
  std::vector<Column> columns_;
  std::vector<Term> terms_;
};

}  // namespace

Pass run_beam(const Model& model, const Pricing& pricing, const Ending& ending, const Relaxation& guide,
              std::size_t width, double budget, DeadEnd dead_end, const Stop& stop) {
  return Beam(model, pricing, ending, guide, width, budget).run(dead_end, stop);
}

std::size_t widest_beam(const Model& model, const Pricing& pricing, double budget) {
  const std::size_t in_reach = std::ranges::count_if(pricing.appeal, [&](double appeal) { return -appeal < budget; });
  const std::size_t lanes = std::min(in_reach, most_lanes(model, model.types.size()));
  return std::max<std::size_t>(1,
                               memory_budget / (8 * (lanes + model.bands.size() + memory_of(model) + model.top) + 200));
}

}  // namespace fairset::ranking
