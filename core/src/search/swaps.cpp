// Searches for dense graphs, which add a free vertex or swap in one that has a single chosen neighbour.
#include "core/src/random.hpp"
#include "core/src/search/bits.hpp"
#include "core/src/search/heuristic.hpp"

namespace fairset::searching {
namespace {

/// An independent set, with each vertex's count of chosen neighbours in binary: one row of bits for each digit. A move
/// then updates 64 counts at a time.
class DenseSet {
 public:
  explicit DenseSet(Elite<Graph>& elite)
      : elite_(elite),
        graph_(elite.problem()),
        adjacency_(graph_),
        digits_(std::bit_width(matrix_limit), graph_.vertex_count()),
        chosen_(adjacency_.words()),
        outside_(chosen_),
        carry_(chosen_),
        crowded_(chosen_) {
    for (Vertex vertex : graph_.vertices()) set_bit(outside_.data(), vertex);
  }

  std::size_t size() const { return size_; }
  double weight() const { return weight_; }
  /// The work done since this was last asked.
  Work take_work() { return std::exchange(work_, 0); }

  void add(Vertex vertex) {
    if (++size_ >> depth_ != 0) ++depth_;
    weight_ += graph_.weight(vertex);
    set_bit(chosen_.data(), vertex);
    clear_bit(outside_.data(), vertex);
    count(vertex, 0);
    if (weight_ > elite_.weight()) offer();
  }
  void remove(Vertex vertex) {
    --size_;
    weight_ -= graph_.weight(vertex);
    clear_bit(chosen_.data(), vertex);
    set_bit(outside_.data(), vertex);
    count(vertex, ~Word{0});
  }
  /// Adds a vertex in place of its chosen neighbours, and tells `evicted` of each.
  template <class Visit>
  void force(Vertex vertex, Visit evicted) {
    for_each_rival(vertex, [&](Vertex other) {
      remove(other);
      evicted(other);
    });
    add(vertex);
  }
  void clear() {
    for_each_chosen([&](Vertex vertex) { set_bit(outside_.data(), vertex); });
    std::fill(chosen_.begin(), chosen_.end(), 0);
    std::fill(crowded_.begin(), crowded_.end(), 0);
    digits_.clear();
    size_ = 0;
    weight_ = 0;
  }

  bool contains(Vertex vertex) const { return has_bit(chosen_.data(), vertex); }
  template <class Visit>
  void for_each_chosen(Visit visit) {
    for_each_bit(
        chosen_.size(), [&](std::size_t index) { return chosen_[index]; }, visit);
  }
  template <class Visit>
  void for_each_rival(Vertex vertex, Visit visit) {
    work_ += chosen_.size();
    for_each_bit(
        chosen_.size(), [&](std::size_t index) { return chosen_[index] & adjacency_[vertex][index]; }, visit);
  }
  /// Visits the vertices outside the set that have `rivals` chosen neighbours, which is 0 or 1.
  template <class Visit>
  void for_each_with(int rivals, Visit visit) {
    const Word flip = rivals == 0 ? ~Word{0} : 0;
    const Word* const ones = digits_[0];
    for_each_bit(
        chosen_.size(), [&](std::size_t index) { return (ones[index] ^ flip) & outside_[index] & ~crowded_[index]; },
        [&](Vertex vertex) {
          work_ += 6;
          visit(vertex);
        });
  }

 private:
  /// Adds a row to the counts, or with `borrow` all ones subtracts it.
  void count(Vertex vertex, Word borrow) {
    const std::size_t words = chosen_.size();
    const Word* __restrict const row = adjacency_[vertex];
    Word* __restrict const carry = carry_.data();
    Word* __restrict const crowded = crowded_.data();
    Word* __restrict digit = digits_[0];
    for (std::size_t index = 0; index < words; ++index) {
      carry[index] = (digit[index] ^ borrow) & row[index];
      digit[index] ^= row[index];
      crowded[index] = 0;
    }
    for (int place = 1, depth = depth_; place < depth; ++place) {
      digit += words;
      for (std::size_t index = 0; index < words; ++index) {
        const Word before = digit[index];
        crowded[index] |= digit[index] = before ^ carry[index];
        carry[index] &= before ^ borrow;
      }
    }
    work_ += 25 + words * depth_ / 2;
  }

  void offer() {
    Selection selection(graph_.vertex_count());
    for_each_chosen([&](Vertex vertex) { selection[vertex] = 1; });
    elite_.offer(selection);
  }

  Elite<Graph>& elite_;
  const Graph& graph_;
  BitMatrix adjacency_;
  BitMatrix digits_;
  std::vector<Word> chosen_;
  std::vector<Word> outside_;
  std::vector<Word> carry_;
  std::vector<Word> crowded_;  // counts above 1
  int depth_ = 1;              // digits in use
  std::size_t size_ = 0;
  double weight_ = 0;
  Work work_ = 0;
};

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
  bool empty() const { return tied_.empty(); }
  double merit() const { return merit_; }
  Vertex draw(Random& random) const { return tied_[random.below(tied_.size())]; }

 private:
  double merit_ = 0;
  std::vector<Vertex> tied_;
};

class Tabu final : public Heuristic {
 public:
  Tabu(Elite<Graph>& elite, std::uint64_t seed)
      : elite_(elite),
        graph_(elite.problem()),
        set_(elite),
        random_(seed),
        uniform_(is_uniform(graph_)),
        barred_until_(graph_.vertex_count()) {
    restart();
  }

  Work run(Work work) override {
    Work done = 0;
    for (; done < work; done += 30 + set_.take_work()) step();
    return done;
  }

  double promise() const override { return repeats_.promise(); }

 private:
  void step() {
    ++clock_;
    if (set_.weight() > peak_) {
      peak_ = set_.weight();
      peaked_ = clock_;
    }
    if (clock_ > peaked_ + patience_) restart();
    pick_.reset();
    set_.for_each_with(0, [&](Vertex vertex) {
      if (barred_until_[vertex] < clock_) pick_.consider(vertex, graph_.weight(vertex));
    });
    std::uint32_t swaps = 0;
    if (pick_.empty() || !uniform_) {
      set_.for_each_with(1, [&](Vertex vertex) {
        ++swaps;
        if (barred_until_[vertex] >= clock_) return;
        double gain = 0;
        if (!uniform_)
          set_.for_each_rival(vertex, [&](Vertex rival) { gain = graph_.weight(vertex) - graph_.weight(rival); });
        pick_.consider(vertex, gain);
      });
    }
    const bool kick = pick_.empty() || random_.below(kick_period_) == 0;
    const Vertex vertex = kick ? outsider() : pick_.draw(random_);
    if (set_.contains(vertex)) return;
    set_.force(vertex, [&](Vertex evicted) { barred_until_[evicted] = clock_ + 2 + random_.below(1 + swaps); });
  }

  /// Some graphs want many short runs and frequent kicks, and others the opposite.
  void restart() {
    repeats_.note(peak_, elite_.weight());
    set_.clear();
    peak_ = 0;
    patience_ = static_cast<std::int64_t>(20 * graph_.vertex_count()) << random_.below(4);
    kick_period_ = static_cast<int>(50) << random_.below(3);
  }

  /// A vertex with few chosen neighbours.
  Vertex outsider() {
    pick_.reset();
    for (int tries = 0; tries < 16; ++tries) {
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
  std::vector<std::int64_t> barred_until_;
  std::int64_t clock_ = 0;
  double peak_ = 0;  // of this run
  std::int64_t peaked_ = 0;
  std::int64_t patience_ = 0;
  std::uint32_t kick_period_ = 0;
};

/// After Pullan and Hoos's dynamic local search.
class Rotation final : public Heuristic {
 public:
  Rotation(Elite<Graph>& elite, std::uint64_t seed)
      : set_(elite), random_(seed), penalties_(elite.problem().vertex_count()), used_in_(penalties_.size()) {}

  Work run(Work work) override {
    Work done = 0;
    for (; done < work; done += set_.take_work()) {
      climb();
      penalize();
    }
    return done;
  }

 private:
  /// From the last vertex alone, adds and swaps until nothing is left of the set at which it first stuck.
  void climb() {
    ++round_;
    set_.clear();
    set_.add(last_);
    used_in_[last_] = round_;
    for (std::size_t swaps = 0; swaps < set_.size();) {
      if (!move(0)) {
        if (!move(1)) return;
        ++swaps;
      }
    }
  }

  bool move(int rivals) {
    pick_.reset();
    set_.for_each_with(rivals, [&](Vertex vertex) {
      if (used_in_[vertex] != round_) pick_.consider(vertex, -penalties_[vertex]);
    });
    if (pick_.empty()) return false;
    last_ = pick_.draw(random_);
    used_in_[last_] = round_;
    set_.force(last_, [](Vertex) {});
    return true;
  }

  /// Penalties fade at a rate that keeps about three quarters of the vertices penalised.
  void penalize() {
    set_.for_each_chosen([&](Vertex vertex) { ++penalties_[vertex]; });
    if (++since_fading_ < delay_) return;
    since_fading_ = 0;
    std::size_t penalized = 0;
    for (int& penalty : penalties_) {
      penalized += penalty > 0;
      penalty -= penalty > 0;
    }
    delay_ = std::max(1, delay_ + (penalized > 0.75 * penalties_.size() ? -1 : 1));
  }

  DenseSet set_;
  Random random_;
  Pick pick_;
  std::vector<int> penalties_;
  std::vector<std::int64_t> used_in_;
  std::int64_t round_ = 0;
  Vertex last_ = 0;
  int delay_ = 2;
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
