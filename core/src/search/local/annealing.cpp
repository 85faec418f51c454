#include "core/src/search/local/heuristic.hpp"
#include "core/src/search/local/walk.hpp"

namespace fairset::searching {
namespace {

/// The temperatures at which a round begins and ends, in units of the mean weight of a chosen vertex.
struct Cooling {
  double hot;
  double cold;
};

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
  static constexpr int least_patience = 8;
  static constexpr int most_patience = 128;

  /// The best temperature differs among instances, so rounds vary it.
  void begin_round() {
    const auto& chosen = walk_->selection();
    const double unit = walk_->weight() / std::max<std::ptrdiff_t>(1, std::count(chosen.begin(), chosen.end(), 1));
    cold_ = unit * cooling_.cold;
    hot_ = cold_ + unit * (cooling_.hot - cooling_.cold) * (final_ ? 1 : 0.6 + 0.9 * random_.fraction());
    patience_ = wait_ = least_patience;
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
    const bool small_record = size_ < 5000 && walk_->weight() > elite_.weight();
    if (small_record || (progress > 0.5 && --wait_ <= 0)) {
      patience_ = elite_.offer(walk_->selection()) ? least_patience : std::min(2 * patience_, most_patience);
      wait_ = patience_;
      work += offer_work();
    }
    return work;
  }

  Work finish_round() {
    const Work work = walk_->sweep(cold_ / 8, random_) + walk_->sweep(0, random_);
    elite_.offer_parent(walk_->selection());
    repeats_.note(walk_->weight(), elite_.weight());
    return work + offer_work();
  }

  void plan_next_round() {
    const bool huge = is_huge(elite_.problem());
    final_ = final_ || (huge && 24 * round_time_ > stop_.remaining());
    sweeps_ += huge ? 5 * sweeps_ : 1 + sweeps_ * 0.6 * (0.5 + random_.fraction());
    sweep_ = 0;
  }

  Work offer_work() const { return 4 * size_ + elite_.problem().incidence_count(); }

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
  const Cooling cooling = is_uniform(elite.problem()) ? Cooling{0.21, 0.1} : Cooling{0.24, 0.04};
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
  const Cooling cooling = is_uniform(elite.problem()) ? Cooling{0.17, 0.08} : Cooling{0.22, 0.015};
  return std::make_unique<Annealing<Graph>>(elite, make_chain_walk(elite.problem()), cooling, seed, stop);
}

}  // namespace fairset::searching
