// The inner loops of the search for small covers, in the widest instructions that the processor has.
#pragma once

#include "core/src/search/bits.hpp"

namespace fairset::searching {

/// Sets of bits side by side: word w of set i is at `words[w * stride + i]`. It may be read `set_padding` sets past
/// the last.
struct SetTable {
  const Word* words;
  std::size_t stride;
};
inline constexpr std::size_t set_padding = 8;

/// One round of scoring: a set is dropped if its score is below `least_score` or its gain below `least_gain`, and
/// otherwise adds its gain times `factor` to its score.
struct Scoring {
  static constexpr std::int32_t dropped = -1;
  std::int32_t least_score;
  std::int32_t least_gain;
  std::int32_t factor;
};

/// All versions give the same results.
struct GainKernels {
  /// Sets `gains[i]` to the number of bits that set i shares with `open`, for i below `count`, and returns the largest.
  /// It may write `set_padding` gains more.
  std::uint32_t (*count)(SetTable sets, std::size_t count, std::span<const Word> open, std::uint32_t* gains);
  /// Copies the `picked` sets to `target`, keeping only the bits of `open` and closing the gaps between them. The
  /// target must be zeros, and have room for one word more than that takes.
  void (*squeeze)(SetTable sets, std::span<const std::uint32_t> picked, std::span<const Word> open, Word* target,
                  std::size_t stride);
  /// Updates `count` scores, and returns the first place of the highest. It may write `set_padding` scores more.
  std::size_t (*score)(std::int32_t* scores, const std::uint32_t* gains, std::size_t count, Scoring scoring);
};

const GainKernels& portable_kernels();
const GainKernels& fastest_kernels();

}  // namespace fairset::searching
