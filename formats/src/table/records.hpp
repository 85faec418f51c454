// Splits delimited text into records, with the quoting of RFC 4180.
#pragma once

#include <array>
#include <cstddef>
#include <deque>
#include <string>
#include <string_view>
#include <vector>

namespace fairset {

/// The delimiter of a file with one column: decoded text holds no NUL.
inline constexpr char no_delimiter = '\0';

struct Dialect {
  char delimiter = ',';
  bool from_workbook = false;  ///< each record is a row of a sheet, and is numbered so whatever line breaks it holds
};

/// A place in a text at which a record starts.
struct Position {
  std::size_t offset = 0;
  std::size_t line = 1;
};

/// A cursor over records. Spaces around quotes are allowed. A cell such as  "Bob" Smith  is taken literally, but a
/// quote that would swallow other lines without closing properly throws InputError.
class Records {
 public:
  Records(std::string_view text, const std::string& name, Dialect dialect, Position start);

  /// Moves to the next record; false at the end.
  bool next();
  /// Without quotes and outer spaces; valid until the next move.
  const std::vector<std::string_view>& cells() const { return cells_; }
  Position start() const { return start_; }
  /// Where the following record starts.
  Position end() const { return at_; }

 private:
  std::string_view read_cell();
  bool read_quoted(std::size_t opening, std::string_view& cell);
  std::string_view unescape(std::string_view content);
  bool ends_cell(std::size_t offset) const {
    return offset == text_.size() || stops_[static_cast<unsigned char>(text_[offset])];
  }
  std::size_t skip_padding(std::size_t offset) const;

  std::string_view text_;
  const std::string& name_;
  Dialect dialect_;
  std::array<bool, 256> stops_{};
  Position start_;
  Position at_;
  std::vector<std::string_view> cells_;
  std::deque<std::string> unescaped_;
};

}  // namespace fairset
