// When two spellings mean the same.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace fairset {

inline bool is_ascii(char c) { return static_cast<unsigned char>(c) < 0x80; }

/// As trim, without its shortcut.
std::string_view trim_spaces(std::string_view text);

/// Without outer white space, the no-break and zero-width kinds included.
inline std::string_view trim(std::string_view text) {
  const auto is_visible_ascii = [](char c) { return static_cast<signed char>(c) > ' '; };
  return !text.empty() && is_visible_ascii(text.front()) && is_visible_ascii(text.back()) ? text : trim_spaces(text);
}

inline bool is_digit(char c) { return c >= '0' && c <= '9'; }
/// Whether the text is one or more ASCII digits.
bool is_digits(std::string_view text);

/// The key that two spellings share if they differ only in case, spacing, Unicode normal form, a final full stop, or a
/// fraction of zeros after a whole number (1.0 and 1). Nothing is converted to a number, so 007 and 7, 1e3 and 1000,
/// 1.10 and 1.1, and long runs of digits all stay apart.
std::string fold(std::string_view text);

/// A quick test that, when true, spares a call: fold(text) == text.
bool is_plainly_folded(std::string_view text);

/// A user's text for a message: in single quotes, on one line, and shortened if long.
std::string in_quotes(std::string_view text);

/// The end of a message, to follow "; ". It is "did you mean 'a' or 'b'?", or else "the choices are 'a', 'b', …".
std::string did_you_mean(std::string_view wrong, const std::vector<std::string>& known);

}  // namespace fairset
