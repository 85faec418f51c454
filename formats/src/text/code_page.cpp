#include "formats/src/text/code_page.hpp"

#include <uchardet/uchardet.h>
#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <memory>
#include <type_traits>
#include <utility>
#include <vector>

#include "formats/src/text/fold.hpp"

namespace fairset {
namespace {

/// The words that say something about the code page. Digits and separators would only drown them.
std::string telling_words(std::string_view bytes) {
  constexpr std::size_t enough = 1 << 15;
  std::string sample;
  for (std::size_t at = skip_ascii(bytes, 0); at < bytes.size() && sample.size() < enough;) {
    const std::string_view words = words_around(bytes, at);
    sample.append(words.substr(0, enough)).push_back(' ');
    at = skip_ascii(bytes, words.data() + words.size() - bytes.data());
  }
  return sample;
}

/// The Windows code page behind the detector's answer: spreadsheets write those, not their ISO relatives.
std::string ask_detector(const std::string& sample) {
  const std::unique_ptr<std::remove_pointer_t<uchardet_t>, decltype(&uchardet_delete)> detector(uchardet_new(),
                                                                                                uchardet_delete);
  uchardet_handle_data(detector.get(), sample.data(), sample.size());
  uchardet_data_end(detector.get());
  const std::string name = uchardet_get_charset(detector.get());
  constexpr std::array<std::pair<const char*, const char*>, 9> relatives = {{{"ISO-8859-2", "WINDOWS-1250"},
                                                                             {"MAC-CYRILLIC", "WINDOWS-1251"},
                                                                             {"ISO-8859-7", "WINDOWS-1253"},
                                                                             {"ISO-8859-9", "WINDOWS-1254"},
                                                                             {"ISO-8859-3", "WINDOWS-1254"},
                                                                             {"ISO-8859-8", "WINDOWS-1255"},
                                                                             {"ISO-8859-13", "WINDOWS-1257"},
                                                                             {"SHIFT_JIS", "CP932"},
                                                                             {"EUC-KR", "CP949"}}};
  for (const auto& [detected, written] : relatives) {
    if (name == detected) return written;
  }
  return name.empty() || name.starts_with("ISO-8859") || name.starts_with("UTF") ? western_code_page : name;
}

/// How unlike words the sample reads in a code page: it counts symbols and capitals inside words, and rare letters.
std::size_t count_oddities(const std::string& sample, const std::string& encoding) {
  constexpr std::u32string_view usual_marks = U"\u00A0’–—“”„«»°…®™´¿¡";
  constexpr std::u32string_view rare_letters = U"ÐÞÝðþÿƒµªºˆˇﬁﬂ";
  std::string text;
  if (Converter converter(encoding); !converter.is_known() || !converter.append(sample, text)) return SIZE_MAX;
  std::vector<utf8proc_int32_t> points(text.size() + 2, ' ');
  const auto size = utf8proc_decompose(reinterpret_cast<const utf8proc_uint8_t*>(text.data()), text.size(), &points[1],
                                       text.size(), {});
  std::size_t oddities = 0;
  for (utf8proc_ssize_t at = 1; at <= size; ++at) {
    const auto point = static_cast<char32_t>(points[at]);
    if (point < 0x80 || usual_marks.find(point) != std::u32string_view::npos) continue;
    const utf8proc_category_t category = utf8proc_category(points[at]);
    const bool is_misplaced =
        category == UTF8PROC_CATEGORY_LU
            ? utf8proc_category(points[at - 1]) == UTF8PROC_CATEGORY_LL
            : category != UTF8PROC_CATEGORY_LL && (points[at - 1] != ' ' || points[at + 1] != ' ');
    if (is_misplaced || rare_letters.find(point) != std::u32string_view::npos) ++oddities;
  }
  return oddities;
}

}  // namespace

Converter::~Converter() {
  if (is_known()) iconv_close(handle_);
}

bool Converter::is_known() const { return reinterpret_cast<std::intptr_t>(handle_) != -1; }

bool Converter::append(std::string_view bytes, std::string& text) {
  char* in = const_cast<char*>(bytes.data());
  std::size_t in_left = bytes.size();
  std::array<char, 1 << 14> chunk;
  for (bool flushed = false; !flushed;) {
    char* out = chunk.data();
    std::size_t out_left = chunk.size();
    flushed = in_left == 0;  // some code pages hold a letter back, in case an accent follows
    const bool failed =
        iconv(handle_, flushed ? nullptr : &in, &in_left, &out, &out_left) == SIZE_MAX && errno != E2BIG;
    text.append(chunk.data(), out);
    if (failed) return false;
  }
  return true;
}

std::size_t skip_ascii(std::string_view text, std::size_t at) {
  constexpr std::size_t block = 64;
  const auto is_odd = [](char c) { return static_cast<signed char>(c) <= 0; };
  if (at < text.size() && is_odd(text[at])) return at;
  for (; at + block <= text.size(); at += block) {
    unsigned char odd = 0;
    for (std::size_t i = 0; i < block; ++i) odd |= is_odd(text[at + i]) ? 1 : 0;
    if (odd != 0) break;
  }
  while (at < text.size() && !is_odd(text[at])) ++at;
  return at;
}

std::string_view words_around(std::string_view text, std::size_t at) {
  constexpr std::size_t reach = 200;
  const auto belongs = [](char c) { return !is_ascii(c) || c == ' ' || (c >= '@' && c != '|'); };
  std::size_t start = at;
  std::size_t end = at;
  while (start > 0 && at - start < reach && belongs(text[start - 1])) --start;
  while (end < text.size() && (end - at < reach || !is_ascii(text[end])) && belongs(text[end])) ++end;
  return text.substr(start, end - start);
}

std::string detect_code_page(std::string_view bytes) {
  const std::string sample = telling_words(bytes);
  std::string detected = ask_detector(sample);
  std::size_t beyond_ascii = 0;
  std::size_t in_runs = 0;
  for (std::size_t at = 0; at < sample.size(); ++at) {
    beyond_ascii += is_ascii(sample[at]) ? 0 : 1;
    in_runs += !is_ascii(sample[at]) && at > 0 && !is_ascii(sample[at - 1]) ? 1 : 0;
  }
  // Other scripts come in runs, except where the second byte of a character may be ASCII.
  if ((in_runs > 1 && 5 * in_runs >= 2 * beyond_ascii) || detected == "CP932" || detected == "BIG5") return detected;
  // The detector was made for prose. On a few accented names it is often wrong, and it lacks the Western code pages of
  // the Mac and of DOS, so it only breaks ties, and only with enough to go on.
  constexpr std::size_t enough = 12;
  std::vector<std::string> pages = {western_code_page, "WINDOWS-1250", "WINDOWS-1254", "MACINTOSH", "IBM850"};
  if (beyond_ascii >= enough) pages.insert(pages.begin(), detected);
  std::vector<std::size_t> oddities(pages.size());
  std::transform(pages.begin(), pages.end(), oddities.begin(),
                 [&](const std::string& page) { return count_oddities(sample, page); });
  return pages[std::min_element(oddities.begin(), oddities.end()) - oddities.begin()];
}

}  // namespace fairset
