// Where a graph splits into hardly more cliques than a solution has vertices, as graphs that encode a constraint
// problem do, nearly every clique must give a vertex. So each clique is made a slot that always holds one of its
// vertices, and the search lowers the number of edges among those held. Its moves are those of Rosin's ULSA.
#include "core/src/search/local/heuristic.hpp"
#include "core/src/support/random.hpp"

namespace fairset::searching {
namespace {

class Slots final : public Heuristic {
 public:
  Slots(Elite<Graph>& elite, const Cliques& cliques, std::uint64_t seed) : elite_(elite), random_(seed) {
    for (const auto& clique : cliques) {
      const Vertex first = vertices_.size();
      vertices_.insert(vertices_.end(), clique.begin(), clique.end());
      slots_.push_back({first, static_cast<Vertex>(vertices_.size()), first});
    }
  }

  Work run(Work work) override {
    if (rows_.empty()) fill();
    const Work step_work = 150 + width_ / 16;
    for (Work done = 0; done < work && !conflicts_.empty(); done += step_work) {
      step();
      if (conflicts_.size() < slots_.size() - known_ + 2) try_record();
    }
    try_record();
    return work;
  }

  double promise() const override {
    const double spare = slots_.size() - elite_.weight() / elite_.problem().weight(0);
    return spare <= 1 + 0.07 * slots_.size() ? 1 : 0.001;
  }

 private:
  /// Vertices are renumbered so that those of a slot are consecutive.
  struct Slot {
    Vertex first;
    Vertex end;
    Vertex held;
    std::int64_t changed = 0;
  };
  using Conflict = std::pair<std::uint32_t, std::uint32_t>;  // two slots

  const std::uint8_t* row(Vertex vertex) const { return rows_.data() + vertex * width_; }

  void fill() {
    const Graph& graph = elite_.problem();
    const std::size_t size = vertices_.size();
    width_ = (size + 63) / 64 * 64;
    rows_.resize(size * width_);
    counts_.resize(width_);
    ties_.resize(size + 1);
    std::vector<Vertex> places(size);
    for (Vertex place = 0; place < size; ++place) places[vertices_[place]] = place;
    for (const Slot& slot : slots_) {
      for (Vertex place = slot.first; place < slot.end; ++place) {
        for (Vertex other : graph.neighbors(vertices_[place])) {
          rows_[place * width_ + places[other]] = places[other] < slot.first || places[other] >= slot.end;
        }
      }
      for (Vertex place = 0; place < size; ++place) counts_[place] += row(slot.held)[place];
    }
    for (std::uint32_t slot = 0; slot < slots_.size(); ++slot) {
      for (std::uint32_t other = 0; other < slot; ++other) {
        if (row(slots_[slot].held)[slots_[other].held]) conflicts_.emplace_back(slot, other);
      }
    }
  }

  /// Changes a slot of a random conflict: the one that has rested longer, unless that does harm and the other is
  /// better.
  void step() {
    auto [older, newer] = conflicts_[random_.below(conflicts_.size())];
    if (slots_[older].changed > slots_[newer].changed) std::swap(older, newer);
    int least = least_change(slots_[older]);
    const bool widen = least > 0 && slots_[newer].changed != clock_;
    if (widen) least = std::min(least, least_change(slots_[newer]));
    const std::size_t own = list_ties(slots_[older], least, 0);
    const std::size_t all = widen ? list_ties(slots_[newer], least, own) : own;
    ++clock_;
    if (all == 0) return;
    const std::size_t tie = random_.below(all);
    hold(tie < own ? older : newer, ties_[tie]);
  }

  int least_change(const Slot& slot) {
    const std::uint8_t now = std::exchange(counts_[slot.held], most_slots);
    std::uint8_t least = most_slots;
    for (const std::uint8_t count : std::span(counts_).subspan(slot.first, slot.end - slot.first)) {
      least = std::min(least, count);
    }
    counts_[slot.held] = now;
    return least - now;
  }

  std::size_t list_ties(const Slot& slot, int change, std::size_t count) {
    const int wanted = counts_[slot.held] + change;
    for (Vertex vertex = slot.first, end = slot.end, held = slot.held; vertex < end; ++vertex) {
      ties_[count] = vertex;
      count += counts_[vertex] == wanted && vertex != held;
    }
    return count;
  }

  void hold(std::uint32_t slot, Vertex vertex) {
    const std::uint8_t* __restrict const gone = row(std::exchange(slots_[slot].held, vertex));
    const std::uint8_t* __restrict const come = row(vertex);
    std::uint8_t* __restrict const counts = counts_.data();
    for (std::size_t place = 0, width = width_; place < width; ++place) counts[place] += come[place] - gone[place];
    slots_[slot].changed = clock_;
    std::erase_if(conflicts_, [&](const Conflict& pair) { return pair.first == slot || pair.second == slot; });
    for (std::uint32_t other = 0, left = counts[vertex]; left > 0; ++other) {
      if (!come[slots_[other].held]) continue;
      conflicts_.emplace_back(slot, other);
      --left;
    }
  }

  /// Empties the busier slot of each conflict.
  void try_record() {
    emptied_.clear();
    const auto is_emptied = [&](std::uint32_t slot) { return std::ranges::count(emptied_, slot) > 0; };
    for (const auto& [one, other] : conflicts_) {
      if (is_emptied(one) || is_emptied(other)) continue;
      emptied_.push_back(counts_[slots_[one].held] > counts_[slots_[other].held] ? one : other);
    }
    if (slots_.size() - emptied_.size() <= known_) return;
    Selection selection(vertices_.size());
    for (std::uint32_t slot = 0; slot < slots_.size(); ++slot)
      selection[vertices_[slots_[slot].held]] = !is_emptied(slot);
    elite_.offer(selection);
    known_ = elite_.weight() / elite_.problem().weight(0);
  }

  Elite<Graph>& elite_;
  Random random_;
  std::vector<Vertex> vertices_;
  std::vector<Slot> slots_;
  std::size_t width_ = 0;
  std::vector<std::uint8_t> rows_;    // the adjacency matrix, without the edges inside a slot
  std::vector<std::uint8_t> counts_;  // of each vertex's neighbours that other slots hold
  std::vector<Conflict> conflicts_;
  std::vector<Vertex> ties_;
  std::vector<std::uint32_t> emptied_;
  std::size_t known_ = 0;  // the size of the best solution
  std::int64_t clock_ = 0;
};

}  // namespace

std::unique_ptr<Heuristic> make_slots(Elite<Graph>& elite, const Cliques& cliques, std::uint64_t seed) {
  return std::make_unique<Slots>(elite, cliques, seed);
}

}  // namespace fairset::searching
