// Sets of vertices as rows of bits.
#pragma once

#include <bit>

#include "core/src/search/problem.hpp"

namespace fairset::searching {

using Word = std::uint64_t;

/// The most vertices for which an adjacency matrix is kept.
inline constexpr std::size_t matrix_limit = 12'000;

/// Above this density, a row of bits is quicker to go through than a list of neighbours.
inline constexpr double least_density = 0.01;

inline bool is_dense(const Graph& graph) {
  return graph.vertex_count() <= matrix_limit && graph.density() > least_density;
}

constexpr std::size_t words_for(std::size_t bits) { return (bits + 63) / 64; }
inline bool has_bit(const Word* row, Vertex vertex) { return row[vertex / 64] >> vertex % 64 & 1; }
inline void set_bit(Word* row, Vertex vertex) { row[vertex / 64] |= Word{1} << vertex % 64; }
inline void clear_bit(Word* row, Vertex vertex) { row[vertex / 64] &= ~(Word{1} << vertex % 64); }

/// Calls `visit` on each bit of `word(0)` … `word(words − 1)`, each of which is read once.
template <class Words, class Visit>
void for_each_bit(std::size_t words, Words word, Visit visit) {
  for (std::size_t index = 0; index < words; ++index) {
    for (Word rest = word(index); rest != 0; rest &= rest - 1) visit(Vertex(64 * index + std::countr_zero(rest)));
  }
}

class BitMatrix {
 public:
  BitMatrix(std::size_t rows, std::size_t columns) : words_(words_for(columns)), bits_(rows * words_) {}
  /// The adjacency matrix.
  explicit BitMatrix(const Graph& graph) : BitMatrix(graph.vertex_count(), graph.vertex_count()) {
    for (Vertex vertex : graph.vertices()) {
      for (Vertex other : graph.neighbors(vertex)) set_bit((*this)[vertex], other);
    }
  }

  std::size_t words() const { return words_; }
  Word* operator[](std::size_t row) { return bits_.data() + row * words_; }
  const Word* operator[](std::size_t row) const { return bits_.data() + row * words_; }
  void clear() { std::fill(bits_.begin(), bits_.end(), 0); }

 private:
  std::size_t words_;
  std::vector<Word> bits_;
};

}  // namespace fairset::searching
