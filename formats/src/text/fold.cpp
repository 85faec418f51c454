#include "formats/src/text/fold.hpp"

#include <fmt/format.h>
#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <memory>
#include <new>
#include <numeric>

namespace fairset {
namespace {

/// No-break, figure, thin, zero-width, narrow no-break, ideographic, en and em spaces; direction and byte-order marks.
constexpr std::array<std::string_view, 11> wide_spaces = {"\u00A0", "\u2007", "\u2009", "\u200B", "\u202F", "\u3000",
                                                          "\u2002", "\u2003", "\u200E", "\u200F", "\uFEFF"};

bool is_space(char c) { return c == ' ' || (c >= '\t' && c <= '\r'); }
bool is_upper(char c) { return c >= 'A' && c <= 'Z'; }

/// The length of the space that a text starts with, or ends with.
std::size_t space_length(std::string_view text, bool at_start) {
  if (text.empty()) return 0;
  const char edge = at_start ? text.front() : text.back();
  if (is_ascii(edge)) return is_space(edge) ? 1 : 0;
  for (const std::string_view space : wide_spaces) {
    if (at_start ? text.starts_with(space) : text.ends_with(space)) return space.size();
  }
  return 0;
}

std::string map_unicode(std::string_view text, int options) {
  utf8proc_uint8_t* mapped = nullptr;
  const utf8proc_ssize_t size = utf8proc_map(reinterpret_cast<const utf8proc_uint8_t*>(text.data()), text.size(),
                                             &mapped, static_cast<utf8proc_option_t>(options));
  const std::unique_ptr<utf8proc_uint8_t, decltype(&std::free)> owner(mapped, std::free);
  if (size == UTF8PROC_ERROR_NOMEM) throw std::bad_alloc();
  return size < 0 ? std::string(text) : std::string(reinterpret_cast<const char*>(mapped), size);
}

/// Unicode's compatibility caseless form, with typographic apostrophes and dashes as they are typed.
std::string fold_unicode(std::string_view text) {
  const std::string decomposed = map_unicode(text, UTF8PROC_DECOMPOSE | UTF8PROC_COMPAT | UTF8PROC_IGNORE);
  return map_unicode(decomposed, UTF8PROC_COMPOSE | UTF8PROC_COMPAT | UTF8PROC_CASEFOLD | UTF8PROC_LUMP);
}

/// The length of the ".0" of "1.0", or 0. Three zeros are left alone: "1,000" may be a thousand.
std::size_t zero_fraction_length(std::string_view text) {
  const std::size_t mark = text.find_last_not_of('0');
  if (mark == std::string_view::npos || (text[mark] != '.' && text[mark] != ',')) return 0;
  const std::size_t zeros = text.size() - mark - 1;
  const std::size_t sign = text.starts_with('-') ? 1 : 0;
  return zeros != 0 && zeros != 3 && is_digits(text.substr(sign, mark - sign)) ? zeros + 1 : 0;
}

/// Whether a word ends in a full stop, as a phone's keyboard or a careful typist leaves it.
bool has_full_stop(std::string_view key) {
  return key.size() > 1 && key.back() == '.' && key[key.size() - 2] >= 'a' && key[key.size() - 2] <= 'z';
}

/// Insertions, deletions, substitutions and swaps of neighbours.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> older(b.size() + 1);
  std::vector<std::size_t> old(b.size() + 1);
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (std::size_t i = 1; i <= a.size(); ++i) {
    older.swap(old);
    old.swap(row);
    row[0] = i;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      row[j] = std::min({old[j] + 1, row[j - 1] + 1, old[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) row[j] = std::min(row[j], older[j - 2] + 1);
    }
  }
  return row.back();
}

/// The first few of the known texts that are nearest to `wrong`, if any is near.
std::vector<std::string> nearest(std::string_view wrong, const std::vector<std::string>& known) {
  constexpr std::size_t most = 3;
  constexpr std::size_t compared_bytes = 64;
  const std::string key = fold(wrong).substr(0, compared_bytes);
  const std::size_t reach = (key.size() + 2) / 3;
  std::size_t best = reach;
  std::vector<std::string> found;
  for (const std::string& candidate : known) {
    const std::string other = fold(candidate).substr(0, compared_bytes);
    if (key.empty() || other.empty()) continue;
    const bool is_part =
        other.starts_with(key) || key.starts_with(other) || (key.size() >= 3 && other.find(key) != std::string::npos);
    const std::size_t distance = std::min(edit_distance(key, other), is_part ? reach : reach + 1);
    if (distance < best) found.clear();
    best = std::min(best, distance);
    if (distance == best && found.size() < most) found.push_back(candidate);
  }
  return found;
}

std::string quoted_list(const std::vector<std::string>& texts, std::size_t most, std::string_view separator) {
  std::string list;
  for (std::size_t i = 0; i < std::min(most, texts.size()); ++i) {
    list.append(i > 0 ? separator : "").append(in_quotes(texts[i]));
  }
  return texts.size() > most ? fmt::format("{} and {} more", list, texts.size() - most) : list;
}

}  // namespace

std::string_view trim_spaces(std::string_view text) {
  while (const std::size_t length = space_length(text, true)) text.remove_prefix(length);
  while (const std::size_t length = space_length(text, false)) text.remove_suffix(length);
  return text;
}

bool is_digits(std::string_view text) { return !text.empty() && std::all_of(text.begin(), text.end(), is_digit); }

bool is_plainly_folded(std::string_view text) {
  const auto is_settled = [](char c) { return static_cast<signed char>(c) > ' ' && !is_upper(c); };
  return std::all_of(text.begin(), text.end(), is_settled) && zero_fraction_length(text) == 0 && !has_full_stop(text);
}

std::string fold(std::string_view text) {
  std::string key = std::all_of(text.begin(), text.end(), is_ascii) ? std::string(text) : fold_unicode(text);
  std::size_t size = 0;
  for (const char c : key) {
    if (is_space(c) && (size == 0 || key[size - 1] == ' ')) continue;
    key[size++] = is_space(c) ? ' ' : is_upper(c) ? static_cast<char>(c - 'A' + 'a') : c;
  }
  key.resize(size > 0 && key[size - 1] == ' ' ? size - 1 : size);
  key.resize(key.size() - (has_full_stop(key) ? 1 : zero_fraction_length(key)));
  return key;
}

std::string in_quotes(std::string_view text) {
  constexpr std::size_t most_bytes = 60;
  std::size_t size = std::min(text.size(), most_bytes);
  while (size > 0 && size < text.size() && (text[size] & 0xC0) == 0x80) --size;
  std::string shown(text.substr(0, size));
  // Control characters would break the line, or command the terminal.
  const auto is_control = [](char c) { return static_cast<unsigned char>(c) < ' ' || c == '\x7F'; };
  std::replace_if(shown.begin(), shown.end(), is_control, ' ');
  return fmt::format("'{}{}'", shown, size < text.size() ? "…" : "");
}

std::string did_you_mean(std::string_view wrong, const std::vector<std::string>& known) {
  if (known.empty()) return "there is none to choose from";
  const std::vector<std::string> near = nearest(wrong, known);
  if (!near.empty()) return fmt::format("did you mean {}?", quoted_list(near, near.size(), " or "));
  return fmt::format("the {} {}", known.size() == 1 ? "only choice is" : "choices are", quoted_list(known, 12, ", "));
}

}  // namespace fairset
