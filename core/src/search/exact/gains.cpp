#include "core/src/search/exact/gains.hpp"

#include <algorithm>

#ifdef __x86_64__
#include <immintrin.h>
#endif

namespace fairset::searching {
namespace {

std::uint32_t count_portably(SetTable sets, std::size_t count, std::span<const Word> open, std::uint32_t* gains) {
  std::fill_n(gains, count, 0);
  for (const Word mask : open) {
    for (std::size_t set = 0; set < count; ++set) gains[set] += std::popcount(sets.words[set] & mask);
    sets.words += sets.stride;
  }
  return count == 0 ? 0 : *std::max_element(gains, gains + count);
}

void squeeze_portably(SetTable sets, std::span<const std::uint32_t> picked, std::span<const Word> open, Word* target,
                      std::size_t stride) {
  std::size_t filled = 0;
  for (const Word mask : open) {
    for (std::size_t place = 0; place < picked.size(); ++place) {
      for (Word rest = sets.words[picked[place]] & mask; rest != 0; rest &= rest - 1) {
        const std::size_t column = filled + std::popcount(mask & ((rest & -rest) - 1));
        target[column / 64 * stride + place] |= Word{1} << column % 64;
      }
    }
    filled += std::popcount(mask);
    sets.words += sets.stride;
  }
}

std::size_t score_portably(std::int32_t* scores, const std::uint32_t* gains, std::size_t count, Scoring scoring) {
  for (std::size_t set = 0; set < count; ++set) {
    const auto gain = static_cast<std::int32_t>(gains[set]);
    const bool is_dropped = scores[set] < scoring.least_score || gain < scoring.least_gain;
    scores[set] = is_dropped ? Scoring::dropped : scores[set] + gain * scoring.factor;
  }
  return std::max_element(scores, scores + count) - scores;
}

#ifdef __x86_64__
// NOLINTBEGIN(portability-simd-intrinsics): they are chosen at run time, beside a portable version

/// A byte can sum the bit counts of so many bytes.
constexpr std::size_t words_per_sum = 31;

[[gnu::target("avx2")]] __m256i load(const void* from) { return _mm256_loadu_si256(static_cast<const __m256i*>(from)); }

[[gnu::target("avx2")]] std::int32_t largest_lane(__m256i lanes) {
  __m128i half = _mm_max_epi32(_mm256_castsi256_si128(lanes), _mm256_extracti128_si256(lanes, 1));
  half = _mm_max_epi32(half, _mm_shuffle_epi32(half, _MM_SHUFFLE(1, 0, 3, 2)));
  return _mm_cvtsi128_si32(_mm_max_epi32(half, _mm_shuffle_epi32(half, _MM_SHUFFLE(2, 3, 0, 1))));
}

/// All ones in the lanes from `count` on.
[[gnu::target("avx2")]] __m256i lanes_from(std::size_t count) {
  return _mm256_cmpgt_epi32(_mm256_setr_epi32(1, 2, 3, 4, 5, 6, 7, 8), _mm256_set1_epi32(static_cast<int>(count)));
}

/// The number of bits in each byte of four words, by table.
[[gnu::target("avx2")]] __m256i count_in_bytes(const Word* words, __m256i low_mask, __m256i high_mask) {
  const __m256i table = _mm256_broadcastsi128_si256(_mm_setr_epi8(0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4));
  const __m256i bits = load(words);
  return _mm256_add_epi8(_mm256_shuffle_epi8(table, _mm256_and_si256(bits, low_mask)),
                         _mm256_shuffle_epi8(table, _mm256_and_si256(_mm256_srli_epi64(bits, 4), high_mask)));
}

[[gnu::target("avx2")]] std::uint32_t count_by_avx2(SetTable sets, std::size_t count, std::span<const Word> open,
                                                    std::uint32_t* gains) {
  const __m256i zero = _mm256_setzero_si256();
  const __m256i nibbles = _mm256_set1_epi8(0x0f);
  const __m256i unzip = _mm256_setr_epi32(0, 2, 4, 6, 1, 3, 5, 7);
  __m256i most = zero;
  for (std::size_t set = 0; set < count; set += set_padding) {
    __m256i totals = zero;
    const Word* words = sets.words + set;
    for (std::size_t word = 0; word < open.size();) {
      __m256i first = zero;
      __m256i second = zero;
      for (const std::size_t end = std::min(open.size(), word + words_per_sum); word < end; ++word) {
        const __m256i mask = _mm256_set1_epi64x(static_cast<long long>(open[word]));
        const __m256i low_mask = _mm256_and_si256(mask, nibbles);
        const __m256i high_mask = _mm256_and_si256(_mm256_srli_epi64(mask, 4), nibbles);
        first = _mm256_add_epi8(first, count_in_bytes(words, low_mask, high_mask));
        second = _mm256_add_epi8(second, count_in_bytes(words + 4, low_mask, high_mask));
        words += sets.stride;
      }
      totals = _mm256_add_epi32(totals, _mm256_sad_epu8(first, zero));
      totals = _mm256_add_epi32(totals, _mm256_slli_epi64(_mm256_sad_epu8(second, zero), 32));
    }
    totals = _mm256_permutevar8x32_epi32(totals, unzip);
    _mm256_storeu_si256(reinterpret_cast<__m256i*>(gains + set), totals);
    most = _mm256_max_epi32(most, _mm256_andnot_si256(lanes_from(count - set), totals));
  }
  return largest_lane(most);
}

[[gnu::target("avx2")]] std::size_t score_by_avx2(std::int32_t* scores, const std::uint32_t* gains, std::size_t count,
                                                  Scoring scoring) {
  static_assert(Scoring::dropped == ~0);
  const __m256i least_score = _mm256_set1_epi32(scoring.least_score);
  const __m256i least_gain = _mm256_set1_epi32(scoring.least_gain);
  const __m256i factor = _mm256_set1_epi32(scoring.factor);
  __m256i most = _mm256_set1_epi32(Scoring::dropped);
  for (std::size_t set = 0; set < count; set += set_padding) {
    const __m256i gain = load(gains + set);
    __m256i score = load(scores + set);
    const __m256i fails = _mm256_or_si256(_mm256_cmpgt_epi32(least_score, score), _mm256_cmpgt_epi32(least_gain, gain));
    score = _mm256_add_epi32(score, _mm256_mullo_epi32(gain, factor));
    score = _mm256_or_si256(score, _mm256_or_si256(fails, lanes_from(count - set)));
    _mm256_storeu_si256(reinterpret_cast<__m256i*>(scores + set), score);
    most = _mm256_max_epi32(most, score);
  }
  most = _mm256_set1_epi32(largest_lane(most));
  for (std::size_t set = 0; set < count; set += set_padding) {
    const unsigned equal = _mm256_movemask_ps(_mm256_castsi256_ps(_mm256_cmpeq_epi32(load(scores + set), most)));
    if (equal != 0) return set + std::countr_zero(equal);
  }
  return 0;
}

[[gnu::target("bmi2")]] void squeeze_by_bmi2(SetTable sets, std::span<const std::uint32_t> picked,
                                             std::span<const Word> open, Word* target, std::size_t stride) {
  std::size_t filled = 0;
  for (const Word mask : open) {
    Word* const low = target + filled / 64 * stride;
    const unsigned shift = filled % 64;
    for (std::size_t place = 0; mask != 0 && place < picked.size(); ++place) {
      const Word packed = _pext_u64(sets.words[picked[place]], mask);
      low[place] |= packed << shift;
      low[stride + place] = packed >> 1 >> (63 - shift);
    }
    filled += std::popcount(mask);
    sets.words += sets.stride;
  }
}

// NOLINTEND(portability-simd-intrinsics)
#endif

}  // namespace

const GainKernels& portable_kernels() {
  static constexpr GainKernels kernels{count_portably, squeeze_portably, score_portably};
  return kernels;
}

const GainKernels& fastest_kernels() {
#ifdef __x86_64__
  static constexpr GainKernels kernels{count_by_avx2, squeeze_by_bmi2, score_by_avx2};
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2")) return kernels;
#endif
  return portable_kernels();
}

}  // namespace fairset::searching
