// From bytes to UTF-8. What a file marks or proves is taken silently; a guess is always reported.
#include <fmt/format.h>
#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <optional>

#include "fairset/error.hpp"
#include "formats/src/packing/compression.hpp"
#include "formats/src/text/code_page.hpp"
#include "formats/src/text/fold.hpp"
#include "formats/src/text/limits.hpp"
#include "formats/src/text/text_file.hpp"

namespace fairset {
namespace {

using namespace std::string_view_literals;
constexpr std::size_t nowhere = std::string_view::npos;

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
constexpr std::array<Signature, 4> binary_kinds = {
    {{"\xD0\xCF\x11\xE0", "an old .xls workbook or one with a password; save it as .xlsx or CSV, without a password"},
     {"PK\x03\x04", "a workbook or a zip archive of several files; a text file is needed here"},
     {"%PDF-", "a PDF file; export the data as text"},
     {"PAR1\x15", "a Parquet file; export it as CSV"}}};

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
  std::size_t first_stray = nowhere;
  std::size_t first_nul = nowhere;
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

[[noreturn]] void fail_as_binary(const TextFile& file, std::size_t nul) {
  throw InputError(file.name, line_at(file.text(), nul),
                   "has a NUL byte, so it is damaged or not text; save it again as UTF-8, or name its --encoding");
}

TextFile convert(const TextFile& bytes, const std::string& encoding) {
  Converter converter(encoding);
  // A suffix such as //IGNORE would make iconv drop what it cannot read.
  if (!converter.is_known() || encoding.find('/') != nowhere) {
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
  if (found.first_nul != nowhere) fail_as_binary(file, found.first_nul);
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

void note_guess(TextFile& file, std::size_t at, const std::string& guess) {
  file.notes.push_back(fmt::format("{}:{}: {}, giving {}; if that is wrong, name the --encoding", file.name,
                                   line_at(file.text(), at), guess, in_quotes(words_around(file.text(), at))));
}

TextFile guess_code_page(const TextFile& bytes) {
  for (const std::string& encoding : {detect_code_page(bytes.text()), std::string(western_code_page)}) {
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
  Converter converter(western_code_page);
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
  note_guess(file, first_stray, fmt::format("bytes that are not UTF-8 were read as {}", western_code_page));
  return file;
}

TextFile decode_unmarked(TextFile bytes, bool claims_utf8) {
  const Survey found = survey(bytes.text());
  if (found.first_nul != nowhere) {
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
  if (found.first_nul == nowhere && found.strays == 0 && found.characters > 0 && file.text() != bytes.text()) {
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
  if (is_packed(bytes.text())) throw InputError(bytes.name, 0, "is packed twice; unpack it first");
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
