// A prefix that grows and shrinks at its end, and knows which types the hard bands let come next.
#pragma once

#include <cstdint>
#include <vector>

#include "reductions/src/ranking/search/deadlines.hpp"
#include "reductions/src/ranking/solver/model.hpp"

namespace fairset::ranking {

class Walk {
 public:
  explicit Walk(const Model& model);

  const Sequence& sequence() const { return sequence_; }
  int filled() const { return static_cast<int>(sequence_.size()); }
  int taken(std::uint32_t type) const { return taken_[type]; }
  /// Prefixes with the same key have the same completions, at the same violation.
  std::uint64_t key() const;

  /// Whether the next position can hold the type, as far as each band and each family can tell by itself.
  bool admits(std::uint32_t type) const;
  /// The violation so far, and with this type next.
  std::int64_t violation() const { return steps_.back().violation; }
  std::int64_t violation_with(std::uint32_t type) const;
  std::uint64_t key_with(std::uint32_t type) const;

  void push(std::uint32_t type);
  void pop();

 private:
  struct Step {
    std::uint64_t hash = 0;
    std::int64_t violation = 0;
  };
  /// What one more member of a band means at the next position.
  struct Term {
    std::int64_t duties = 0;  ///< how many of the position's duties it does; very negative if the band is full
    std::int64_t violation = 0;
  };

  std::uint64_t hash_with(std::uint32_t type) const;
  /// Counts the item at the last position in or out.
  void count_last(int change);
  void look_ahead();

  const Model& model_;
  std::vector<Deadlines> deadlines_;
  std::vector<int> windows_;  ///< their different lengths
  Sequence sequence_;
  std::vector<Step> steps_ = std::vector<Step>(1);
  std::vector<int> taken_;
  std::vector<int> counts_;  ///< by band, what the next position's limits count so far
  std::vector<Term> terms_;
  Term without_;               ///< the duties of the next position, and its violation for an item in no band
  std::uint64_t leaving_ = 0;  ///< the terms of the hash that the next position ends
};

}  // namespace fairset::ranking
