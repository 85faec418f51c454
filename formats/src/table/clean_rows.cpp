#include "formats/src/table/clean_rows.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>

#include "formats/src/text/limits.hpp"

#if defined(__SSE2__)
#include <emmintrin.h>
#endif

namespace fairset {
namespace {

constexpr std::size_t block_bytes = 64;

/// One bit for each byte of a block.
using Mask = std::uint64_t;

Mask find_all(const char* block, char wanted) {
  Mask mask = 0;
#if defined(__SSE2__)
  for (std::size_t i = 0; i < block_bytes; i += 16) {
    const __m128i bytes = _mm_loadu_si128(reinterpret_cast<const __m128i*>(block + i));
    mask |= static_cast<Mask>(_mm_movemask_epi8(_mm_cmpeq_epi8(bytes, _mm_set1_epi8(wanted)))) << i;
  }
#else
  for (std::size_t i = 0; i < block_bytes; ++i) mask |= static_cast<Mask>(block[i] == wanted) << i;
#endif
  return mask;
}

/// Shifts a mask to the bytes that follow its own, carrying a bit from each block to the next.
class Following {
 public:
  explicit Following(bool first = false) : carry_(first ? 1 : 0) {}
  Mask operator()(Mask mask) {
    const Mask shifted = mask << 1 | carry_;
    carry_ = mask >> 63;
    return shifted;
  }

 private:
  Mask carry_;
};

/// Each bit becomes the parity of those up to it.
Mask running_parity(Mask mask) {
  for (int shift = 1; shift < 64; shift *= 2) mask ^= mask << shift;
  return mask;
}

class Indexer {
 public:
  Indexer(std::string_view text, const Layout& layout, std::size_t rows)
      : text_(text), layout_(layout), width_(layout.header.size()), cell_count_(rows * width_) {
    starts.resize(cell_count_ + 1 + block_bytes);
    starts[0] = layout.body.offset;
  }

  bool index() {
    std::size_t offset = layout_.body.offset;
    for (; offset + block_bytes <= text_.size(); offset += block_bytes) {
      if (!index_block(text_.data() + offset, offset)) return false;
    }
    std::array<char, block_bytes> last{};
    last.fill(layout_.dialect.delimiter == 'x' ? 'y' : 'x');
    last[text_.copy(last.data(), block_bytes, offset)] = '\n';
    if (!index_block(last.data(), offset) || cells_ != cell_count_) return false;
    starts.resize(cell_count_ + 1);
    return true;
  }

  std::vector<std::uint32_t> starts;
  bool has_quotes = false;

 private:
  bool index_block(const char* block, std::size_t offset) {
    const Mask feeds = find_all(block, '\n');
    const Mask returns = find_all(block, '\r');
    const Mask quotes = find_all(block, '"');
    Mask ends = find_all(block, layout_.dialect.delimiter) | feeds;
    if ((after_return_(returns) & ~feeds) != 0) return false;

    const Mask quoted = (quotes | in_quotes_) == 0 ? 0 : running_parity(quotes) ^ in_quotes_;
    in_quotes_ = Mask{0} - (quoted >> 63);
    has_quotes = has_quotes || quotes != 0;
    ends &= ~quoted;
    const Mask misplaced_openings = quotes & quoted & ~after_end_(ends);
    const Mask misplaced_closings = after_closing_(quotes & ~quoted) & ~(ends | returns);
    if ((misplaced_openings | misplaced_closings | (feeds & quoted)) != 0) return false;

    const std::size_t before = cells_;
    cells_ += std::popcount(ends);
    if (cells_ > cell_count_) return false;
    // Writing eight at a time, whether or not there are that many, avoids a mispredicted branch for each block.
    std::uint32_t* start = &starts[before + 1];
    for (Mask rest = ends; rest != 0;) {
      for (int i = 0; i < 8; ++i, rest &= rest - 1) *start++ = offset + std::countr_zero(rest | Mask{1} << 63) + 1;
    }
    for (Mask rest = feeds; rest != 0; rest &= rest - 1) {
      const std::size_t row_end = before + std::popcount(ends & (rest ^ (rest - 1)));
      if (row_end != row_start_ + width_ || !is_ordinary(starts[row_start_], starts[row_end] - 1)) return false;
      row_start_ = row_end;
    }
    return true;
  }

  bool is_ordinary(std::size_t begin, std::size_t end) const {
    const std::string_view row(text_.data() + begin, end - begin);
    // A byte-order mark starts the header of a second file joined to the first.
    if (row.empty() || row.size() > limits::line_bytes || row.starts_with("\uFEFF")) return false;
    const std::string_view header = layout_.header_text;
    if (row.size() - header.size() <= 1 && !header.empty() && row.starts_with(header)) return false;
    const auto is_content = [&](char c) { return static_cast<signed char>(c) > '"' && c != layout_.dialect.delimiter; };
    return is_content(row.front()) || std::any_of(row.begin(), row.end(), is_content) || has_wide_content(row);
  }

  /// For a row with no ASCII content: whether it has any other, apart from spaces.
  bool has_wide_content(std::string_view row) const {
    const std::string_view first = row.substr(0, row.find(layout_.dialect.delimiter));
    return first.find('"') == std::string_view::npos && !trim(first).empty();
  }

  std::string_view text_;
  const Layout& layout_;
  std::size_t width_;
  std::size_t cell_count_;
  std::size_t cells_ = 0;
  std::size_t row_start_ = 0;
  Mask in_quotes_ = 0;  ///< all ones if the last block ended inside quotes
  Following after_return_;
  Following after_closing_;
  Following after_end_{true};
};

}  // namespace

std::size_t count_line_feeds(std::string_view text) {
  std::size_t count = 0;
  for (; text.size() >= block_bytes; text.remove_prefix(block_bytes))
    count += std::popcount(find_all(text.data(), '\n'));
  return count + std::count(text.begin(), text.end(), '\n');
}

bool index_clean_rows(Table::Storage& storage, const Layout& layout) {
  std::string_view text = storage.file.text();
  text = text.substr(0, text.find_last_not_of("\r\n") + 1);
  if (text.size() <= layout.body.offset) return false;
  const std::size_t rows = count_line_feeds(text.substr(layout.body.offset)) + 1;
  if (rows * storage.stride > std::min(text.size(), limits::cells)) return false;
  Indexer indexer(text, layout, rows);
  if (!indexer.index()) return false;
  storage.starts = std::move(indexer.starts);
  storage.keeps_quotes = indexer.has_quotes;
  storage.row_count = rows;
  storage.runs = {{0, static_cast<std::uint32_t>(layout.body.line)}};
  return true;
}

}  // namespace fairset
