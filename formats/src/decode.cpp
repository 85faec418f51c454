// From bytes to UTF-8. What a file marks or proves is taken silently; a guess is always reported.
#include <fmt/core.h>
#include <iconv.h>
#include <uchardet/uchardet.h>
#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <optional>
#include <type_traits>

#include "fairset/error.hpp"
#include "formats/src/fold.hpp"
#include "formats/src/limits.hpp"
#include "formats/src/text_file.hpp"

namespace fairset {
namespace {

using namespace std::string_view_literals;
constexpr std::size_t none = std::string_view::npos;
constexpr const char* western = "WINDOWS-1252";

struct Signature {
  std::string_view bytes;
  const char* meaning;
};

constexpr std::string_view utf8_mark = "\xEF\xBB\xBF";
constexpr std::array<Signature, 5> byte_order_marks = {{{utf8_mark, "UTF-8"},
                                                        {"\xFF\xFE\0\0"sv, "UTF-32LE"},
                                                        {"\0\0\xFE\xFF"sv, "UTF-32BE"},
                                                        {"\xFF\xFE", "UTF-16LE"},
                                                        {"\xFE\xFF", "UTF-16BE"}}};
constexpr std::array<Signature, 8> binary_kinds = {
    {{"\xD0\xCF\x11\xE0", "an old .xls workbook or one with a password; save it as .xlsx or CSV, without a password"},
     {"PK\x03\x04", "a workbook or a zip archive; a text file is needed here"},
     {"%PDF-", "a PDF file; export the data as text"},
     {"PAR1\x15", "a Parquet file; export it as CSV"},
     {"BZh91AY", "packed with bzip2; unpack it first"},
     {"\xFD\x37zXZ", "packed with xz; unpack it first"},
     {"\x28\xB5\x2F\xFD", "packed with zstd; unpack it first"},
     {"\x1F\x8B", "packed with gzip twice; unpack it first"}}};

bool is_ascii(char c) { return static_cast<unsigned char>(c) < 0x80; }

/// The offset of the first byte from `at` on that is NUL or not ASCII, or else the size.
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

/// The length of the UTF-8 character at `at`, or 0 if there is none.
std::size_t character_length(std::string_view text, std::size_t at) {
  utf8proc_int32_t point = 0;
  const auto* start = reinterpret_cast<const utf8proc_uint8_t*>(text.data() + at);
  return std::max<utf8proc_ssize_t>(utf8proc_iterate(start, text.size() - at, &point), 0);
}

/// How well bytes pass for UTF-8, up to the first NUL.
struct Survey {
  std::size_t characters = 0;  ///< valid ones beyond ASCII
  std::size_t strays = 0;      ///< invalid bytes
  std::size_t first_stray = none;
  std::size_t first_nul = none;
};

Survey survey(std::string_view text) {
  Survey found;
  for (std::size_t at = skip_ascii(text, 0); at < text.size(); at = skip_ascii(text, at)) {
    if (text[at] == '\0') {
      found.first_nul = at;
      break;
    }
    const std::size_t length = character_length(text, at);
    ++(length > 0 ? found.characters : found.strays);
    if (length == 0) found.first_stray = std::min(found.first_stray, at);
    at += std::max<std::size_t>(length, 1);
  }
  return found;
}

class Converter {
 public:
  explicit Converter(const std::string& encoding) : handle_(iconv_open("UTF-8", encoding.c_str())) {}
  Converter(const Converter&) = delete;
  Converter& operator=(const Converter&) = delete;
  ~Converter() {
    if (is_known()) iconv_close(handle_);
  }

  bool is_known() const { return reinterpret_cast<std::intptr_t>(handle_) != -1; }

  /// Appends as much as is valid, and tells whether that was all.
  bool append(std::string_view bytes, std::string& text) {
    char* in = const_cast<char*>(bytes.data());
    std::size_t in_left = bytes.size();
    std::array<char, 1 << 14> chunk;
    for (bool flushed = false; !flushed;) {
      char* out = chunk.data();
      std::size_t out_left = chunk.size();
      flushed = in_left == 0;  // some code pages hold a letter back, in case an accent follows
      const bool failed = iconv(handle_, flushed ? nullptr : &in, &in_left, &out, &out_left) == none && errno != E2BIG;
      text.append(chunk.data(), out);
      if (failed) return false;
    }
    return true;
  }

 private:
  iconv_t handle_;
};

[[noreturn]] void fail_as_binary(const TextFile& file, std::size_t nul) {
  throw InputError(file.name, line_at(file.text(), nul),
                   "has a NUL byte, so it is damaged or not text; save it again as UTF-8, or name its --encoding");
}

TextFile convert(const TextFile& bytes, const std::string& encoding) {
  Converter converter(encoding);
  // A suffix such as //IGNORE would make iconv drop what it cannot read.
  if (!converter.is_known() || encoding.find('/') != none) {
    throw InputError(fmt::format("--encoding {} is unknown; try utf-8, windows-1252 or another that 'iconv -l' lists",
                                 in_quotes(encoding)));
  }
  std::string text;
  const bool complete = converter.append(bytes.text(), text);
  const Survey found = survey(text);
  if (!complete || found.strays > 0) {
    throw InputError(bytes.name, line_at(text, found.first_stray),
                     fmt::format("is not valid {}; save it again as UTF-8, or name its --encoding", encoding));
  }
  if (text.size() > limits::file_bytes) {
    throw InputError(bytes.name, 0, fmt::format("is larger in UTF-8 than the limit of {} bytes", limits::file_bytes));
  }
  TextFile file(bytes.name, std::move(text));
  if (found.first_nul != none) fail_as_binary(file, found.first_nul);
  return file;
}

/// UTF-16 or UTF-32 without a mark shows by where the zero bytes of its ASCII characters lie.
std::optional<std::string> unmarked_wide_encoding(std::string_view bytes) {
  const std::size_t groups = std::min<std::size_t>(bytes.size(), 4096) / 4;
  std::array<std::size_t, 4> zeros{};
  for (std::size_t at = 0; at < 4 * groups; ++at) zeros[at % 4] += bytes[at] == '\0' ? 1 : 0;
  if (groups == 0 || bytes.size() % 2 != 0) return std::nullopt;
  if (zeros[3] == groups && 2 * zeros[2] > groups && 2 * zeros[0] < groups) return "UTF-32LE";
  if (zeros[0] == groups && 2 * zeros[1] > groups && 2 * zeros[3] < groups) return "UTF-32BE";
  const std::size_t even = zeros[0] + zeros[2];
  const std::size_t odd = zeros[1] + zeros[3];
  if (2 * odd > groups && odd > 8 * even) return "UTF-16LE";
  if (2 * even > groups && even > 8 * odd) return "UTF-16BE";
  return std::nullopt;
}

/// The stretch of letters, spaces and bytes beyond ASCII around `at`.
std::string_view words_around(std::string_view text, std::size_t at) {
  constexpr std::size_t reach = 200;
  const auto belongs = [](char c) { return !is_ascii(c) || c == ' ' || (c >= '@' && c != '|'); };
  std::size_t start = at;
  std::size_t end = at;
  while (start > 0 && at - start < reach && belongs(text[start - 1])) --start;
  while (end < text.size() && (end - at < reach || !is_ascii(text[end])) && belongs(text[end])) ++end;
  return text.substr(start, end - start);
}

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
std::string detect_code_page(const std::string& sample) {
  const std::unique_ptr<std::remove_pointer_t<uchardet_t>, decltype(&uchardet_delete)> detector(uchardet_new(),
                                                                                                uchardet_delete);
  uchardet_handle_data(detector.get(), sample.data(), sample.size());
  uchardet_data_end(detector.get());
  const std::string name = uchardet_get_charset(detector.get());
  constexpr std::array<Signature, 9> relatives = {{{"ISO-8859-2", "WINDOWS-1250"},
                                                   {"MAC-CYRILLIC", "WINDOWS-1251"},
                                                   {"ISO-8859-7", "WINDOWS-1253"},
                                                   {"ISO-8859-9", "WINDOWS-1254"},
                                                   {"ISO-8859-3", "WINDOWS-1254"},
                                                   {"ISO-8859-8", "WINDOWS-1255"},
                                                   {"ISO-8859-13", "WINDOWS-1257"},
                                                   {"SHIFT_JIS", "CP932"},
                                                   {"EUC-KR", "CP949"}}};
  for (const Signature& relative : relatives) {
    if (name == relative.bytes) return relative.meaning;
  }
  return name.empty() || name.starts_with("ISO-8859") || name.starts_with("UTF") ? western : name;
}

void note_guess(TextFile& file, std::size_t at, const std::string& guess) {
  file.notes.push_back(fmt::format("{}:{}: {}, giving {}; if that is wrong, name the --encoding", file.name,
                                   line_at(file.text(), at), guess, in_quotes(trim(words_around(file.text(), at)))));
}

TextFile guess_code_page(const TextFile& bytes) {
  for (const std::string& encoding : {detect_code_page(telling_words(bytes.text())), std::string(western)}) {
    Converter converter(encoding);
    if (std::string trial; !converter.is_known() || !converter.append(bytes.text(), trial)) continue;
    TextFile file = convert(bytes, encoding);
    note_guess(file, skip_ascii(file.text(), 0), "not UTF-8, so it was read as " + encoding);
    return file;
  }
  throw InputError(bytes.name, line_at(bytes.text(), skip_ascii(bytes.text(), 0)),
                   "is not UTF-8, and its code page is unclear; name it with --encoding");
}

/// For UTF-8 into which some Western text was pasted.
TextFile mend_strays(const TextFile& bytes, std::size_t first_stray) {
  const std::string_view mixed = bytes.text();
  Converter converter(western);
  std::string text;
  for (std::size_t at = 0; at < mixed.size();) {
    const std::size_t length = character_length(mixed, at);
    text += mixed.substr(at, length);
    if (length == 0 && !converter.append(mixed.substr(at, 1), text)) {
      throw InputError(bytes.name, line_at(mixed, at), "is not valid UTF-8; save it again, or name its --encoding");
    }
    at += std::max<std::size_t>(length, 1);
  }
  TextFile file = convert({bytes.name, std::move(text)}, "UTF-8");
  note_guess(file, first_stray, fmt::format("bytes that are not UTF-8 were read as {}", western));
  return file;
}

TextFile decode_unmarked(TextFile bytes, bool claims_utf8) {
  const Survey found = survey(bytes.text());
  if (found.first_nul != none) {
    const auto wide = unmarked_wide_encoding(bytes.text());
    if (!wide || claims_utf8) fail_as_binary(bytes, found.first_nul);
    return convert(bytes, *wide);
  }
  if (found.strays == 0) return bytes;
  // A code page forms valid UTF-8 only by chance, and far less often than this.
  if (claims_utf8 || found.characters >= 2 * found.strays) return mend_strays(bytes, found.first_stray);
  return guess_code_page(bytes);
}

TextFile decode_as_told(const TextFile& bytes, const std::string& encoding) {
  TextFile file = convert(bytes, encoding);
  const Survey found = survey(bytes.text());
  if (found.first_nul == none && found.strays == 0 && found.characters > 0 && file.text() != bytes.text()) {
    file.notes.push_back(fmt::format("{}: looks like UTF-8, but was read as --encoding says", file.name));
  }
  return file;
}

TextFile to_utf8(TextFile bytes, const std::string& encoding) {
  for (const Signature& mark : byte_order_marks) {
    if (!bytes.text().starts_with(mark.bytes)) continue;
    return mark.bytes == utf8_mark ? decode_unmarked(std::move(bytes), true) : convert(bytes, mark.meaning);
  }
  for (const Signature& kind : binary_kinds) {
    if (bytes.text().starts_with(kind.bytes)) throw InputError(bytes.name, 0, fmt::format("is {}", kind.meaning));
  }
  return encoding.empty() ? decode_unmarked(std::move(bytes), false) : decode_as_told(bytes, encoding);
}

}  // namespace

TextFile decode(TextFile bytes, const std::string& encoding) {
  TextFile file = to_utf8(std::move(bytes), encoding);
  while (file.text().starts_with(utf8_mark)) file.remove_prefix(utf8_mark.size());
  if (file.text().ends_with('\x1A')) file.remove_suffix(1);  // the end-of-file mark of DOS
  return file;
}

}  // namespace fairset
