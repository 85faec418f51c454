#pragma once

#include <utility>

#include "core/src/search/bits.hpp"
#include "core/src/search/budget.hpp"
#include "core/src/search/local/elite.hpp"
#include "core/src/support/random.hpp"

namespace fairset::searching {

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
        crowded_(chosen_),
        tallies_(chosen_.size() + 1) {
    for (Vertex vertex : graph_.vertices()) set_bit(outside_.data(), vertex);
  }

  std::size_t words() const { return chosen_.size(); }
  std::size_t size() const { return size_; }
  double weight() const { return weight_; }
  /// The work done since this was last asked.
  Work take_work() { return std::exchange(work_, 0); }

  void add(Vertex vertex) {
    ++size_;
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
    depth_ = 1;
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
  /// Visits the vertices outside the set that have `rivals` chosen neighbours, which is 0 or 1, and are not barred.
  template <class Visit>
  void for_each_with(int rivals, const Word* barred, Visit visit) {
    for_each_bit(
        words(), [&](std::size_t index) { return with(rivals, index) & ~barred[index]; },
        [&](Vertex vertex) {
          work_ += visit_work;
          visit(vertex);
        });
  }
  /// One of the same vertices at random, or no_vertex.
  Vertex draw_with(int rivals, const Word* barred, Random& random) {
    const std::size_t count = words();
    std::uint32_t total = 0;
    for (std::size_t index = 0; index < count; ++index) {
      tallies_[index + 1] = total += std::popcount(with(rivals, index) & ~barred[index]);
    }
    work_ += draw_work + count;
    if (total == 0) return no_vertex;
    const std::uint32_t place = random.below(total);
    std::uint32_t index = 0;
    for (std::size_t next = 1; next < count; ++next) index += tallies_[next] <= place;
    Word rest = with(rivals, index) & ~barred[index];
    for (std::uint32_t passed = tallies_[index]; passed < place; ++passed) rest &= rest - 1;
    return 64 * index + std::countr_zero(rest);
  }
  std::uint32_t swap_count() const {
    std::uint32_t total = 0;
    for (std::size_t index = 0; index < words(); ++index) total += std::popcount(with(1, index));
    return total;
  }

  bool agrees_with_recount() const {
    double weight = 0;
    for (Vertex vertex : graph_.vertices()) {
      int rivals = 0;
      for (std::size_t word = 0; word < words(); ++word)
        rivals += std::popcount(adjacency_[vertex][word] & chosen_[word]);
      int counted = 0;
      for (int place = 0; place < depth_; ++place) counted |= int{has_bit(digits_[place], vertex)} << place;
      if (counted != rivals || has_bit(crowded_.data(), vertex) != (rivals > 1)) return false;
      if (contains(vertex)) weight += rivals == 0 ? graph_.weight(vertex) : 0;
    }
    return weight == weight_;
  }

 private:
  static constexpr Work visit_work = 6;
  static constexpr Work draw_work = 10;
  static constexpr Work move_work = 25;

  Word with(int rivals, std::size_t index) const {
    return (digits_[0][index] ^ (rivals == 0 ? ~Word{0} : 0)) & outside_[index] & ~crowded_[index];
  }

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
    // Counts stay far below the size of the set, so a digit is opened only when one needs it.
    Word overflow = 0;
    for (std::size_t index = 0; index < words; ++index) overflow |= carry[index];
    if (overflow != 0) {
      for (std::size_t index = 0; index < words; ++index) crowded[index] |= digits_[depth_][index] = carry[index];
      ++depth_;
    }
    work_ += move_work + words * depth_ / 2;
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
  std::vector<Word> crowded_;           // counts above 1
  std::vector<std::uint32_t> tallies_;  // of the candidates for a draw, before each word
  int depth_ = 1;                       // digits in use
  std::size_t size_ = 0;
  double weight_ = 0;
  Work work_ = 0;
};

}  // namespace fairset::searching
