// Searches for dense graphs, which add a free vertex or swap in one that has a single chosen neighbour.
#include <array>
#include <cassert>

#include "core/src/search/dense_set.hpp"
#include "core/src/search/local/heuristic.hpp"

namespace fairset::searching {
namespace {

/// The candidate of greatest merit, with ties broken at random.
class Pick {
 public:
  void reset() {
    merit_ = -std::numeric_limits<double>::infinity();
    tied_.clear();
  }
  void consider(Vertex vertex, double merit) {
    if (merit < merit_) return;
    if (merit > merit_) tied_.clear();
    merit_ = merit;
    tied_.push_back(vertex);
  }
  Vertex draw(Random& random) const { return tied_.empty() ? no_vertex : tied_[random.below(tied_.size())]; }

 private:
  double merit_ = 0;
  std::vector<Vertex> tied_;
};

struct TabuTuning {
  std::uint32_t least_tenure = 3;  ///< steps for which an evicted vertex is barred, plus up to one for each swap
  std::uint32_t tenure_limit = 512;
  std::int64_t least_patience = 20;      ///< steps without a peak before a restart, for each vertex
  std::uint32_t patience_choices = 4;    ///< each twice the one before
  std::uint32_t least_kick_period = 50;  ///< the mean number of steps between forced insertions
  std::uint32_t kick_choices = 3;        ///< each twice the one before
  int kick_samples = 16;                 ///< vertices of which a kick takes the least harmful
  Work step_work = 30;
};

class Tabu final : public Heuristic {
 public:
  Tabu(Elite<Graph>& elite, std::uint64_t seed)
      : elite_(elite),
        graph_(elite.problem()),
        set_(elite),
        random_(seed),
        uniform_(is_uniform(graph_)),
        barred_(set_.words()) {
    restart();
  }

  Work run(Work work) override {
    Work done = 0;
    for (; done < work; done += tuning.step_work + set_.take_work()) step();
    assert(set_.agrees_with_recount());
    return done;
  }

  double promise() const override { return repeats_.promise(); }

 private:
  static constexpr TabuTuning tuning{};

  void step() {
    ++clock_;
    if (set_.weight() > peak_) {
      peak_ = set_.weight();
      peaked_ = clock_;
    }
    if (clock_ > peaked_ + patience_) restart();
    auto& due = releases_[clock_ % releases_.size()];
    for (Vertex vertex : due) clear_bit(barred_.data(), vertex);
    due.clear();

    Vertex vertex = random_.below(kick_period_) == 0 ? no_vertex : best_move();
    if (vertex == no_vertex) vertex = outsider();
    if (set_.contains(vertex)) return;
    const std::uint32_t spread =
        std::min<std::uint32_t>(1 + set_.swap_count(), tuning.tenure_limit - tuning.least_tenure);
    set_.force(vertex, [&](Vertex evicted) {
      set_bit(barred_.data(), evicted);
      releases_[(clock_ + tuning.least_tenure + random_.below(spread)) % releases_.size()].push_back(evicted);
    });
  }

  Vertex best_move() {
    if (uniform_) {
      const Vertex free = set_.draw_with(0, barred_.data(), random_);
      return free != no_vertex ? free : set_.draw_with(1, barred_.data(), random_);
    }
    pick_.reset();
    set_.for_each_with(0, barred_.data(), [&](Vertex vertex) { pick_.consider(vertex, graph_.weight(vertex)); });
    set_.for_each_with(1, barred_.data(), [&](Vertex vertex) {
      set_.for_each_rival(vertex,
                          [&](Vertex rival) { pick_.consider(vertex, graph_.weight(vertex) - graph_.weight(rival)); });
    });
    return pick_.draw(random_);
  }

  /// Some graphs want many short runs and frequent kicks, and others the opposite.
  void restart() {
    repeats_.note(peak_, elite_.weight());
    set_.clear();
    peak_ = 0;
    patience_ = tuning.least_patience * graph_.vertex_count() << random_.below(tuning.patience_choices);
    kick_period_ = tuning.least_kick_period << random_.below(tuning.kick_choices);
  }

  /// A vertex with few chosen neighbours.
  Vertex outsider() {
    pick_.reset();
    for (int tries = 0; tries < tuning.kick_samples; ++tries) {
      const Vertex vertex = random_.below(graph_.vertex_count());
      double gain = set_.contains(vertex) ? -set_.weight() : graph_.weight(vertex);
      set_.for_each_rival(vertex, [&](Vertex rival) { gain -= graph_.weight(rival); });
      pick_.consider(vertex, gain);
    }
    return pick_.draw(random_);
  }

  const Elite<Graph>& elite_;
  const Graph& graph_;
  Repeats repeats_;
  DenseSet set_;
  Random random_;
  bool uniform_;
  Pick pick_;
  std::vector<Word> barred_;
  std::array<std::vector<Vertex>, tuning.tenure_limit> releases_;  // the vertices whose bar ends at each coming step
  std::int64_t clock_ = 0;
  double peak_ = 0;  // of this run
  std::int64_t peaked_ = 0;
  std::int64_t patience_ = 0;
  std::uint32_t kick_period_ = 0;
};

struct RotationTuning {
  double penalized_share = 0.75;  ///< of the vertices; penalties fade at the rate that keeps it so
  int first_delay = 2;            ///< climbs between two fadings
};

/// After Pullan and Hoos's dynamic local search.
class Rotation final : public Heuristic {
 public:
  Rotation(Elite<Graph>& elite, std::uint64_t seed)
      : set_(elite),
        random_(seed),
        penalties_(elite.problem().vertex_count()),
        penalized_(set_.words()),
        used_(penalized_) {}

  Work run(Work work) override {
    Work done = 0;
    for (; done < work; done += set_.take_work()) {
      climb();
      penalize();
    }
    assert(set_.agrees_with_recount());
    return done;
  }

 private:
  static constexpr RotationTuning tuning{};

  /// From the last vertex alone, adds and swaps until nothing is left of the set at which it first stuck.
  void climb() {
    std::ranges::fill(used_, 0);
    shunned_ = penalized_;
    set_.clear();
    enter(last_);
    for (std::size_t swaps = 0; swaps < set_.size();) {
      if (!move(0)) {
        if (!move(1)) return;
        ++swaps;
      }
    }
  }

  /// Enters a vertex of the least penalty.
  bool move(int rivals) {
    Vertex vertex = set_.draw_with(rivals, shunned_.data(), random_);
    if (vertex == no_vertex) {
      pick_.reset();
      set_.for_each_with(rivals, used_.data(), [&](Vertex other) { pick_.consider(other, -penalties_[other]); });
      vertex = pick_.draw(random_);
    }
    if (vertex != no_vertex) enter(vertex);
    return vertex != no_vertex;
  }

  void enter(Vertex vertex) {
    last_ = vertex;
    set_bit(used_.data(), vertex);
    set_bit(shunned_.data(), vertex);
    set_.force(vertex, [](Vertex) {});
  }

  void penalize() {
    set_.for_each_chosen([&](Vertex vertex) {
      ++penalties_[vertex];
      set_bit(penalized_.data(), vertex);
    });
    if (++since_fading_ < delay_) return;
    since_fading_ = 0;
    std::size_t count = 0;
    for (Vertex vertex = 0; vertex < penalties_.size(); ++vertex) {
      int& penalty = penalties_[vertex];
      count += penalty > 0;
      penalized_[vertex / 64] &= ~(static_cast<Word>(penalty == 1) << vertex % 64);
      penalty -= penalty > 0;
    }
    delay_ = std::max(1, delay_ + (count > tuning.penalized_share * penalties_.size() ? -1 : 1));
  }

  DenseSet set_;
  Random random_;
  Pick pick_;
  std::vector<int> penalties_;
  std::vector<Word> penalized_;
  std::vector<Word> used_;     // in this climb
  std::vector<Word> shunned_;  // either
  Vertex last_ = 0;
  int delay_ = tuning.first_delay;
  int since_fading_ = 0;
};

}  // namespace

std::unique_ptr<Heuristic> make_tabu(Elite<Graph>& elite, std::uint64_t seed) {
  return std::make_unique<Tabu>(elite, seed);
}

std::unique_ptr<Heuristic> make_rotation(Elite<Graph>& elite, std::uint64_t seed) {
  return std::make_unique<Rotation>(elite, seed);
}

}  // namespace fairset::searching
