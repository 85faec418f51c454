// The reasoning of branch_bits.cpp, for a small sparse graph of equal weights. Its cliques are mostly edges and
// triangles, so they are chosen afresh by degree at each node. Propagation follows the few neighbours of a vertex,
// and does not scan the cliques.
#include <algorithm>
#include <array>
#include <bitset>
#include <cmath>

#include "core/src/search/bits.hpp"
#include "core/src/search/exact/branch.hpp"

namespace fairset::searching {
namespace {

/// A set of vertices, of a size that the compiler knows.
struct SmallSet {
  static constexpr std::size_t words = words_for(most_sparse_vertices);

  bool has(Vertex vertex) const { return has_bit(bits.data(), vertex); }
  void add(Vertex vertex) { set_bit(bits.data(), vertex); }
  void remove(Vertex vertex) { clear_bit(bits.data(), vertex); }
  SmallSet without(const SmallSet& other) const {
    static_assert(words == 4);
    return {{bits[0] & ~other.bits[0], bits[1] & ~other.bits[1], bits[2] & ~other.bits[2], bits[3] & ~other.bits[3]}};
  }
  SmallSet operator&(const SmallSet& other) const {
    return {{bits[0] & other.bits[0], bits[1] & other.bits[1], bits[2] & other.bits[2], bits[3] & other.bits[3]}};
  }
  bool empty() const { return (bits[0] | bits[1] | bits[2] | bits[3]) == 0; }
  int size() const {
    return std::popcount(bits[0]) + std::popcount(bits[1]) + std::popcount(bits[2]) + std::popcount(bits[3]);
  }
  template <class Visit>
  void for_each(Visit visit) const {
    for_each_bit(
        words, [&](std::size_t word) { return bits[word]; }, visit);
  }

  std::array<Word, words> bits{};
};

struct SparseSearchTuning {
  int distinct_degrees = 32;  ///< higher ones count as equal in the order of the vertices
  Work node_work = 100;
  Work degree_work = 4;     ///< for each candidate
  Work covering_work = 25;  ///< for each candidate
  Work forcing_work = 30;
};

class SparseSearch {
 public:
  SparseSearch(const Graph& graph, double floor, Tree& tree)
      : tree_(tree),
        size_(graph.vertex_count()),
        floor_(static_cast<int>(std::clamp<double>(std::floor(floor / graph.weight(0)), -1, size_))) {
    for (Vertex vertex : graph.vertices()) {
      for (Vertex other : graph.neighbors(vertex)) adjacency_[vertex].add(other);
    }
  }

  std::optional<Selection> run(double share) {
    SmallSet all;
    for (Vertex vertex = 0; vertex < size_; ++vertex) all.add(vertex);
    expand(all, {}, share);
    tree_.budget.spend(work_);
    return std::move(best_);
  }

 private:
  static constexpr SparseSearchTuning tuning{};
  static constexpr std::size_t most_cliques = 128;
  /// The members of a clique are the bits of a byte.
  static constexpr std::size_t largest_clique = 8;

  using Blame = std::bitset<most_cliques>;
  template <class Value>
  using ByVertex = std::array<Value, most_sparse_vertices>;
  struct Seat {
    std::uint8_t clique;
    std::uint8_t bit;
  };
  struct Clique {
    std::array<std::uint8_t, largest_clique> members;
    std::uint8_t all;
  };
  /// The members that each clique can still give. It is 0 once the clique is of no further use.
  using Options = std::array<std::uint8_t, most_cliques>;

  void expand(SmallSet candidates, SmallSet chosen, double share) {
    if (!tree_.budget.spend(std::exchange(work_, 0))) return;
    take_simplicial(candidates, chosen);
    if (chosen.size() > floor_) record(chosen);
    ByVertex<std::uint8_t> branches;
    const int count = find_branches(candidates, floor_ - chosen.size(), branches);
    // The small subproblems come first, and each later one may use the vertices before it.
    for (int index = 0; index < count; ++index) candidates.remove(branches[index]);
    for (int index = 0; index < count && tree_.budget.open(); ++index) {
      const Vertex vertex = branches[index];
      const double explored = tree_.explored;
      const double part = share * (2 * index + 1) / (count * count);
      chosen.add(vertex);
      expand(candidates.without(adjacency_[vertex]), chosen, part);
      chosen.remove(vertex);
      candidates.add(vertex);
      tree_.explored = explored + part;
    }
  }

  /// Takes each vertex of degree at most 2 whose neighbours are a clique, and leaves the degrees of the others.
  void take_simplicial(SmallSet& candidates, SmallSet& chosen) {
    for (bool changed = true; std::exchange(changed, false);) {
      count_ = 0;
      SmallSet(candidates).for_each([&](Vertex vertex) {
        const SmallSet around = adjacency_[vertex] & candidates;
        const int degree = degrees_[vertex] = around.size();
        unordered_[count_++] = vertex;
        if (degree > 2 || !candidates.has(vertex)) return;
        if (degree == 2 && (adjacency_[lightest(around)] & around).empty()) return;
        chosen.add(vertex);
        candidates = candidates.without(around);
        candidates.remove(vertex);
        changed = true;
      });
      work_ += tuning.degree_work * count_;
    }
  }

  void record(const SmallSet& chosen) {
    floor_ = chosen.size();
    best_ = Selection(size_);
    chosen.for_each([&](Vertex vertex) { (*best_)[vertex] = 1; });
  }

  void sort_by_degree() {
    constexpr int distinct = tuning.distinct_degrees;
    std::array<std::uint16_t, distinct + 1> starts{};
    const auto key = [&](Vertex vertex) { return std::min<int>(degrees_[vertex], distinct - 1); };
    for (int index = 0; index < count_; ++index) ++starts[key(unordered_[index]) + 1];
    for (int degree = 1; degree < distinct; ++degree) starts[degree] += starts[degree - 1];
    for (int index = 0; index < count_; ++index) order_[starts[key(unordered_[index])]++] = unordered_[index];
  }

  Vertex lightest(const SmallSet& vertices) const {
    Vertex best = no_vertex;
    vertices.for_each([&](Vertex vertex) { best = std::min<Vertex>(best, degrees_[vertex] << 8 | vertex); });
    return best & 0xff;
  }

  /// The vertex of least degree among those that leave a clique room to grow, if any does.
  Vertex best_member(const SmallSet& vertices) const {
    Vertex best = no_vertex;
    vertices.for_each([&](Vertex vertex) {
      const Vertex is_last = (adjacency_[vertex] & vertices).empty();
      best = std::min<Vertex>(best, is_last << 16 | degrees_[vertex] << 8 | vertex);
    });
    return best & 0xff;
  }

  /// Any set of more than `room` candidates holds one of the branches.
  int find_branches(SmallSet uncovered, int room, ByVertex<std::uint8_t>& branches) {
    sort_by_degree();
    const SmallSet candidates = uncovered;
    int next = 0;
    clique_count_ = 0;
    singles_.clear();
    for (; next < count_ && clique_count_ < std::min<int>(room, most_cliques); ++next) {
      if (uncovered.has(order_[next])) add_clique(order_[next], uncovered);
    }
    work_ += tuning.node_work + tuning.covering_work * count_;
    covered_ = candidates.without(uncovered);
    int count = 0;
    for (; next < count_; ++next) {
      if (uncovered.has(order_[next]) && !absorb(order_[next])) branches[count++] = order_[next];
    }
    return count;
  }

  void add_clique(Vertex vertex, SmallSet& uncovered) {
    Clique& clique = cliques_[clique_count_];
    SmallSet joiners = uncovered;
    std::size_t size = 0;
    for (;; vertex = best_member(joiners)) {
      uncovered.remove(vertex);
      seats_[vertex] = {static_cast<std::uint8_t>(clique_count_), static_cast<std::uint8_t>(1 << size)};
      clique.members[size++] = vertex;
      joiners = joiners & adjacency_[vertex];
      if (joiners.empty() || size == largest_clique) break;
    }
    if (size == 1) singles_.push_back(clique_count_);
    options_[clique_count_++] = clique.all = (1 << size) - 1;
  }

  /// Supposes that the vertex is taken and that each clique gives a vertex. If that fails, the cliques to blame make
  /// room for the vertex, and are of no further use.
  bool absorb(Vertex vertex) {
    const Blame blame = refute(vertex);
    if (blame.none()) return false;
    for (int index = 0; index < clique_count_; ++index) {
      if (!blame[index]) continue;
      for (unsigned rest = std::exchange(options_[index], 0); rest != 0; rest &= rest - 1) {
        covered_.remove(cliques_[index].members[std::countr_zero(rest)]);
      }
    }
    work_ += 2 * clique_count_;
    return true;
  }

  /// The clique, and those that barred its members but the `options`.
  Blame blame_for(std::size_t index, unsigned options) const {
    Blame blame;
    blame.set(index);
    for (unsigned rest = cliques_[index].all & ~options; rest != 0; rest &= rest - 1) {
      blame |= reasons_[cliques_[index].members[std::countr_zero(rest)]];
    }
    return blame;
  }

  /// Takes the vertex, and then the last member of each clique that has only one. Returns the cliques to blame if that
  /// leaves one with no member, and otherwise none.
  Blame refute(Vertex vertex) {
    Options options = options_;
    SmallSet allowed = covered_;
    Blame reason;
    std::array<std::uint8_t, most_cliques + 1> queue;
    std::size_t end = 0;
    for (std::size_t next = 0, singles = 0;;) {
      int emptied = -1;
      (adjacency_[vertex] & allowed).for_each([&](Vertex barred) {
        const Seat seat = seats_[barred];
        const unsigned left = options[seat.clique] ^= seat.bit;
        reasons_[barred] = reason;
        queue[end] = seat.clique;
        end += std::popcount(left) == 1;
        emptied = left == 0 ? seat.clique : emptied;
      });
      work_ += tuning.forcing_work;
      if (emptied >= 0) return blame_for(emptied, 0);
      while (next == end && singles < singles_.size()) {
        queue[end] = singles_[singles++];
        end += options[queue[end]] != 0;
      }
      if (next == end) return {};
      allowed = allowed.without(adjacency_[vertex]);
      const std::size_t index = queue[next++];
      vertex = cliques_[index].members[std::countr_zero(options[index])];
      reason = blame_for(index, options[index]);
    }
  }

  Tree& tree_;
  std::size_t size_;
  ByVertex<SmallSet> adjacency_{};

  int count_ = 0;  // of the node's candidates
  ByVertex<std::uint8_t> degrees_{};
  ByVertex<std::uint8_t> unordered_{};
  ByVertex<std::uint8_t> order_{};

  int clique_count_ = 0;
  std::array<Clique, most_cliques> cliques_{};
  std::vector<std::uint8_t> singles_;  // the cliques of one vertex
  ByVertex<Seat> seats_{};
  Options options_{};
  SmallSet covered_;           // by the cliques that are still of use
  ByVertex<Blame> reasons_{};  // the cliques that barred a vertex

  int floor_;  // in vertices
  std::optional<Selection> best_;
  Work work_ = 0;
};

}  // namespace

std::optional<Selection> branch_on_sparse(const Graph& graph, double floor, Tree& tree, double share) {
  return SparseSearch(graph, floor, tree).run(share);
}

}  // namespace fairset::searching
