#pragma once

#include <cstdint>
#include <numeric>
#include <span>
#include <vector>

namespace fairset::matching {

/// The values value(0) … value(count − 1), grouped by key(index) < `group_count` and otherwise in order.
template <class Value>
class Groups {
 public:
  template <class Key, class Make>
  Groups(std::size_t count, std::size_t group_count, Key key, Make value) : starts_(group_count + 2), values_(count) {
    for (std::size_t index = 0; index < count; ++index) ++starts_[key(index) + 2];
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    for (std::size_t index = 0; index < count; ++index) values_[starts_[key(index) + 1]++] = value(index);
  }

  std::span<const Value> operator[](std::size_t group) const {
    return {values_.data() + starts_[group], values_.data() + starts_[group + 1]};
  }

 private:
  std::vector<std::uint32_t> starts_;
  std::vector<Value> values_;
};

/// The positions in `keys` of each key.
inline Groups<std::uint32_t> positions_by_key(std::span<const std::uint32_t> keys, std::size_t key_count) {
  return {keys.size(), key_count, [&](std::size_t index) { return keys[index]; },
          [](std::size_t index) { return static_cast<std::uint32_t>(index); }};
}

}  // namespace fairset::matching
