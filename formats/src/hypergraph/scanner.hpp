#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "fairset/hypergraph.hpp"
#include "formats/src/text/text_file.hpp"

namespace fairset {

constexpr bool is_blank(char letter) { return letter == ' ' || letter == '\t'; }
std::string_view without_outer_blanks(std::string_view text);
bool is_decimal(std::string_view word);

/// Walks through lines of words. Every fault is an InputError that names the line; `what` says what was expected.
class Scanner {
 public:
  /// Lines that start with one of `comment_marks` are passed over.
  Scanner(const TextFile& file, std::string_view comment_marks) : lines_(file), comment_marks_(comment_marks) {}
  /// Stands on `line`, which has no outer blanks, with nothing to follow.
  explicit Scanner(std::string_view line) : lines_("", ""), line_(line) {}

  bool next_line();
  bool next_filled_line();
  /// Moves to the line that holds number `index` (from 0) of the `total` that the header announced.
  void next_announced_line(std::size_t index, std::size_t total, const char* plural);
  /// Checks that nothing follows the `total` lines that the header announced.
  void finish_file(std::size_t total, const char* plural);

  /// What is left of the line.
  std::string_view rest() const { return line_; }
  bool has_word() const { return !line_.empty(); }
  /// Empty at the end of the line.
  std::string_view word();
  std::size_t count(const char* what, std::size_t most);
  /// A vertex numbered from 1.
  VertexId vertex(std::size_t vertex_count);
  double number(const char* what);
  void finish_line();

  std::size_t line_number() const { return lines_.number(); }
  [[noreturn]] void fail(const std::string& message) const { lines_.fail(message); }

 private:
  [[noreturn]] void fail_expecting(const char* what, std::string_view found) const;

  Lines lines_;
  std::string_view comment_marks_;
  std::string_view line_;  // never starts with a blank
};

}  // namespace fairset
