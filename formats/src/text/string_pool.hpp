// A set of strings, numbered in order of insertion: open addressing with linear probing.
//
// A slot holds a 64-bit tag. A string of up to 8 bytes, as most ids and group values are, is its own tag, so finding it
// touches one cache line and compares no text. A longer string's tag is its hash.
#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace fairset {

class StringPool {
 public:
  /// A string with its tag, so that it is hashed once for both prefetch and find.
  struct Key {
    Key() = default;
    Key(std::string_view text) : text(text), tag(tag_of(text)) {}
    bool operator==(const Key& other) const {
      return tag == other.tag && text.size() == other.text.size() && (text.size() <= sizeof tag || text == other.text);
    }

    std::string_view text;
    std::uint64_t tag = 0;
  };

  std::size_t size() const { return starts_.size() - 1; }
  std::string_view operator[](std::uint32_t number) const {
    return {text_.data() + starts_[number], starts_[number + 1] - starts_[number]};
  }

  void prefetch(const Key& key) const { __builtin_prefetch(&slots_[home(key.tag)]); }

  std::optional<std::uint32_t> find(const Key& key) const {
    const Slot& slot = slots_[probe(key)];
    return slot.number == vacant ? std::nullopt : std::optional(slot.number);
  }

  /// The number of the string, which is the old size() if it is new.
  std::uint32_t insert(const Key& key) {
    Slot& slot = slots_[probe(key)];
    if (slot.number != vacant) return slot.number;
    const auto number = static_cast<std::uint32_t>(size());
    text_.append(key.text);
    starts_.push_back(text_.size());
    slot = {key.tag, static_cast<std::uint32_t>(key.text.size()), number};
    if (is_crowded(size())) reserve(2 * size());
    return number;
  }

  void reserve(std::size_t count) {
    starts_.reserve(count + 1);
    if (!is_crowded(count)) return;
    std::size_t slot_count = slots_.size();
    int shift = shift_;
    for (; 3 * count > 2 * slot_count; slot_count *= 2) --shift;
    std::vector<Slot> old(slot_count);
    old.swap(slots_);
    shift_ = shift;
    for (const Slot& slot : old) {
      if (slot.number == vacant) continue;
      std::size_t at = home(slot.tag);
      while (slots_[at].number != vacant) at = (at + 1) & (slot_count - 1);
      slots_[at] = slot;
    }
  }

 private:
  static constexpr std::uint32_t vacant = UINT32_MAX;

  struct Slot {
    std::uint64_t tag = 0;
    std::uint32_t length = 0;
    std::uint32_t number = vacant;
  };

  /// One-to-one among strings of one length up to 8: the overlapping loads cover every byte.
  static std::uint64_t tag_of(std::string_view text) {
    const std::size_t size = text.size();
    if (size > 8) return std::hash<std::string_view>()(text);
    if (size >= 4) {
      std::uint32_t head = 0;
      std::uint32_t tail = 0;
      std::memcpy(&head, text.data(), 4);
      std::memcpy(&tail, text.data() + size - 4, 4);
      return std::uint64_t{head} << 32 | tail;
    }
    const auto byte = [&](std::size_t at) -> std::uint64_t { return static_cast<unsigned char>(text[at]); };
    return size == 0 ? 0 : byte(0) | byte(size / 2) << 8 | byte(size - 1) << 16;
  }

  bool is_crowded(std::size_t count) const { return 3 * count > 2 * slots_.size(); }

  std::size_t home(std::uint64_t tag) const {
    tag *= 0x9E3779B97F4A7C15;
    return (tag ^ tag >> 32) * 0xD6E8FEB86659FD93 >> shift_;
  }

  /// The slot that holds the key, or the vacant one where it belongs.
  std::size_t probe(const Key& key) const {
    for (std::size_t at = home(key.tag);; at = (at + 1) & (slots_.size() - 1)) {
      const Slot& slot = slots_[at];
      if (slot.number == vacant) return at;
      if (slot.tag != key.tag || slot.length != key.text.size()) continue;
      if (slot.length <= sizeof slot.tag || (*this)[slot.number] == key.text) return at;
    }
  }

  int shift_ = 64 - 8;
  std::vector<Slot> slots_ = std::vector<Slot>(1 << 8);
  std::string text_;
  std::vector<std::size_t> starts_ = {0};
};

}  // namespace fairset
