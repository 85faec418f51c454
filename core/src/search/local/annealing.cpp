#include <cassert>

#include "core/src/search/local/heuristic.hpp"
#include "core/src/search/local/walk.hpp"

namespace fairset::searching {
namespace {

/// The temperatures at which a round begins and ends, in units of the mean weight of a chosen vertex.
struct Cooling {
  double hot;
  double cold;
};

struct AnnealingTuning {
  Cooling plain_equal{0.21, 0.1};  ///< for single insertions and equal weights
  Cooling plain_unequal{0.24, 0.04};
  Cooling chain_equal{0.17, 0.08};
  Cooling chain_unequal{0.22, 0.015};
  double least_heat = 0.6;         ///< a round spans from this share of its range of temperatures
  double heat_spread = 0.9;        ///< to this much more
  double quench = 8;               ///< a round ends with a sweep that is so many times colder
  double growth = 0.6;             ///< the mean share by which a round is longer than the last
  std::int64_t huge_growth = 5;    ///< the same on a huge problem
  double last_round_ratio = 24;    ///< there, the last round begins once less than so many of the one before fit
  double offering_progress = 0.5;  ///< from this share of a round on, the walk is offered to the elite
  int least_patience = 8;          ///< sweeps between those offers, which double while they gain nothing
  int most_patience = 128;
  std::size_t most_watched = 5000;  ///< with fewer vertices, each record is offered at once
  Work offer_work = 4;              ///< for each vertex
};
constexpr AnnealingTuning annealing_tuning;

template <class Problem>
class Annealing final : public Heuristic {
 public:
  Annealing(Elite<Problem>& elite, std::unique_ptr<Walk> walk, Cooling cooling, std::uint64_t seed, const Stop& stop)
      : elite_(elite),
        walk_(std::move(walk)),
        cooling_(cooling),
        random_(seed),
        stop_(stop),
        size_(elite.problem().vertex_count()) {}

  Work run(Work work) override {
    Work done = 0;
    while (done < work) {
      if (sweep_ == 0) begin_round();
      const double start = stop_.elapsed();
      const double progress = next_progress();
      done += progress < 1 ? step(progress) : finish_round();
      sweep_time_ = stop_.elapsed() - start;
      round_time_ += sweep_time_;
      if (progress >= 1) plan_next_round();
    }
    return done;
  }

  double promise() const override { return repeats_.promise(); }
  bool is_final() const override { return final_; }

 private:
  static constexpr AnnealingTuning tuning{};

  /// The best temperature differs among instances, so rounds vary it.
  void begin_round() {
    const auto& chosen = walk_->selection();
    const double unit = walk_->weight() / std::max<std::ptrdiff_t>(1, std::count(chosen.begin(), chosen.end(), 1));
    cold_ = unit * cooling_.cold;
    hot_ = cold_ + unit * (cooling_.hot - cooling_.cold) *
                       (final_ ? 1 : tuning.least_heat + tuning.heat_spread * random_.fraction());
    patience_ = wait_ = tuning.least_patience;
    began_ = stop_.elapsed();
    round_time_ = 0;
  }

  double next_progress() {
    ++sweep_;
    if (!final_) return static_cast<double>(sweep_) / sweeps_;
    const double spent = stop_.elapsed() - began_;
    return spent / std::max(1e-9, spent + stop_.remaining() - 2 * sweep_time_);
  }

  Work step(double progress) {
    Work work = walk_->sweep(hot_ + (cold_ - hot_) * progress, random_);
    const bool small_record = size_ < tuning.most_watched && walk_->weight() > elite_.weight();
    if (small_record || (progress > tuning.offering_progress && --wait_ <= 0)) {
      patience_ =
          elite_.offer(walk_->selection()) ? tuning.least_patience : std::min(2 * patience_, tuning.most_patience);
      wait_ = patience_;
      work += offer_work();
    }
    return work;
  }

  Work finish_round() {
    const Work work = walk_->sweep(cold_ / tuning.quench, random_) + walk_->sweep(0, random_);
    assert(walk_->agrees_with_recount());
    elite_.offer_parent(walk_->selection());
    repeats_.note(walk_->weight(), elite_.weight());
    return work + offer_work();
  }

  void plan_next_round() {
    const bool huge = is_huge(elite_.problem());
    final_ = final_ || (huge && tuning.last_round_ratio * round_time_ > stop_.remaining());
    sweeps_ += huge ? tuning.huge_growth * sweeps_ : 1 + sweeps_ * tuning.growth * (0.5 + random_.fraction());
    sweep_ = 0;
  }

  Work offer_work() const { return tuning.offer_work * size_ + elite_.problem().incidence_count(); }

  Elite<Problem>& elite_;
  std::unique_ptr<Walk> walk_;
  Cooling cooling_;
  Random random_;
  Repeats repeats_;
  const Stop& stop_;
  std::size_t size_;

  double hot_ = 0;
  double cold_ = 0;
  std::int64_t sweeps_ = 1;
  std::int64_t sweep_ = 0;
  int patience_ = 0;  // sweeps between offers, which grows while they gain nothing
  int wait_ = 0;

  bool final_ = false;
  double began_ = 0;
  double sweep_time_ = 0;
  double round_time_ = 0;
};

template <class Problem>
std::unique_ptr<Heuristic> make_plain(Elite<Problem>& elite, std::uint64_t seed, const Stop& stop) {
  const Cooling cooling = is_uniform(elite.problem()) ? annealing_tuning.plain_equal : annealing_tuning.plain_unequal;
  return std::make_unique<Annealing<Problem>>(elite, make_walk(elite.problem()), cooling, seed, stop);
}

}  // namespace

std::unique_ptr<Heuristic> make_annealing(Elite<Graph>& elite, std::uint64_t seed, const Stop& stop) {
  return make_plain(elite, seed, stop);
}

std::unique_ptr<Heuristic> make_annealing(Elite<Hypergraph>& elite, std::uint64_t seed, const Stop& stop) {
  return make_plain(elite, seed, stop);
}

std::unique_ptr<Heuristic> make_chain_annealing(Elite<Graph>& elite, std::uint64_t seed, const Stop& stop) {
  const Cooling cooling = is_uniform(elite.problem()) ? annealing_tuning.chain_equal : annealing_tuning.chain_unequal;
  return std::make_unique<Annealing<Graph>>(elite, make_chain_walk(elite.problem()), cooling, seed, stop);
}

}  // namespace fairset::searching
