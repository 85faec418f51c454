#pragma once

#include <algorithm>
#include <bit>

#include "core/src/search/problem.hpp"

namespace fairset::searching {

/// The cheapest of many vertices whose prices change one at a time. Ties go to the one that moved longest ago.
class Tournament {
 public:
  explicit Tournament(std::size_t size) : leaves_(std::bit_ceil(size)), keys_(2 * leaves_, absent) {}

  /// The bits of a float that is not negative sort as it does.
  void set(Vertex vertex, float price, std::uint32_t moved) {
    replace(vertex, std::uint64_t{std::bit_cast<std::uint32_t>(price)} << 32 | moved);
  }
  void remove(Vertex vertex) { replace(vertex, absent); }

  Vertex winner() const {
    if (keys_[1] == absent) return no_vertex;
    std::size_t node = 1;
    while (node < leaves_) node = 2 * node + (keys_[2 * node] != keys_[node]);
    return node - leaves_;
  }
  /// 0 if there is no vertex.
  float least_price() const {
    return keys_[1] == absent ? 0 : std::bit_cast<float>(static_cast<std::uint32_t>(keys_[1] >> 32));
  }

 private:
  static constexpr std::uint64_t absent = ~std::uint64_t{0};

  void replace(Vertex vertex, std::uint64_t key) {
    for (std::size_t node = leaves_ + vertex; node > 0 && keys_[node] != key; node /= 2) {
      keys_[node] = key;
      key = std::min(key, keys_[node ^ 1]);
    }
  }

  std::size_t leaves_;
  std::vector<std::uint64_t> keys_;
};

}  // namespace fairset::searching
