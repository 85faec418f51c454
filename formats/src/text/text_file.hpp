// The one way in for every file: whatever it was saved as, readers see valid UTF-8.
#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "fairset/source.hpp"

namespace fairset {

/// The content of a file. Copies share it, and it never moves.
class TextFile {
 public:
  TextFile() = default;
  TextFile(std::string name, std::string content);
  /// `content` lives as long as `owner`.
  TextFile(std::string name, std::string_view content, std::shared_ptr<const void> owner);

  std::string_view text() const { return text_; }
  void remove_prefix(std::size_t bytes) { text_.remove_prefix(bytes); }
  void remove_suffix(std::size_t bytes) { text_.remove_suffix(bytes); }

  std::string name;                ///< for messages: the path, or "standard input"
  std::vector<std::string> notes;  ///< what was assumed, for the user to see

 private:
  std::shared_ptr<const void> owner_;
  std::string_view text_;
};

/// "book.xlsx#Students" names a sheet of a workbook, unless a file has that whole name.
struct InputPath {
  explicit InputPath(const std::string& path);

  std::string file;
  std::string sheet;
};

/// In lower case and with its dot, looking past an ending such as .gz; or "".
std::string extension_of(std::string_view path);

/// The bytes of a file, a pipe or "-", unpacked if they are packed. Throws InputError. Fills `source` if it is given,
/// which then holds the bytes in memory until their digest is first asked for.
TextFile read_bytes(const std::string& path, Source* source = nullptr);

/// Bytes as UTF-8 without a byte-order mark. A mark in the file comes before `encoding`, and that before a guess.
/// Throws InputError if they are not text.
TextFile decode(TextFile bytes, const std::string& encoding = "");

inline TextFile read_text(const std::string& path, const std::string& encoding = "") {
  return decode(read_bytes(path), encoding);
}

/// The length of the line end that `rest` starts with, or 0. CR CR LF, which Windows makes of CR LF, is one line end.
inline std::size_t line_end_length(std::string_view rest) {
  if (rest.starts_with('\r')) return rest.starts_with("\r\n") ? 2 : rest.starts_with("\r\r\n") ? 3 : 1;
  return rest.starts_with('\n') ? 1 : 0;
}

/// Throws InputError if a line of this many bytes is past the limit.
void check_line_length(std::size_t bytes, std::string_view name, std::size_t line);

/// The line, from 1, that holds the byte at `offset`.
std::size_t line_at(std::string_view text, std::size_t offset);

/// A cursor over lines that end in LF, CRLF or CR:  for (Lines lines(file); lines.next();) use(lines.line());
/// A copy goes on independently. The name and the text must outlive it.
class Lines {
 public:
  Lines(std::string_view text, std::string_view name) : rest_(text), name_(name) {}
  explicit Lines(const TextFile& file) : Lines(file.text(), file.name) {}

  /// Moves to the next line; false at the end. Throws InputError if it is too long.
  bool next();
  /// Without its line end.
  std::string_view line() const { return line_; }
  /// From 1.
  std::size_t number() const { return number_; }
  /// The text after this line.
  std::string_view rest() const { return rest_; }
  /// Throws InputError at this line.
  [[noreturn]] void fail(const std::string& message) const;

 private:
  std::string_view rest_;
  std::string_view name_;
  std::string_view line_;
  std::size_t number_ = 0;
};

}  // namespace fairset
