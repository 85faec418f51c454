// Most formats announce themselves. hMETIS, METIS and a numeric edge list are all just lines of numbers, and one file
// can be valid as several; there the evidence is weighed, and a doubt is told, never hidden.
#include <fmt/format.h>

#include <algorithm>

#include "formats/src/hypergraph/formats.hpp"
#include "formats/src/text/fold.hpp"

namespace fairset {
namespace {

std::optional<Listing> attempt(Listing (&read)(const TextFile&), const TextFile& file) {
  try {
    return read(file);
  } catch (const InputError&) {
    return std::nullopt;
  }
}

Listing with_doubt(Listing listing, std::string_view doubt, std::string_view other_format) {
  listing.warnings.push_back(fmt::format("{}; give --format {} if that is wrong", doubt, other_format));
  return listing;
}

// The format whose mark the text bears, or "".
std::string announced_format(const TextFile& file) {
  Scanner first(file, "");
  first.next_filled_line();
  if (first.rest().starts_with('{') || first.rest() == "[" || first.rest().starts_with("[{")) return "hif";
  if (first.rest() == hmetis_mark) return "hmetis";
  if (fold(first.word().substr(0, 20)).ends_with("%matrixmarket")) return "mtx";
  Scanner scanner(file, "cC%#");
  scanner.next_filled_line();
  const std::string_view kind = scanner.word();
  const std::string_view problem = scanner.word();
  if (kind == "e" && is_digits(problem) && is_digits(scanner.word())) return "dimacs";
  if (kind != "p" || !scanner.has_word() || is_decimal(problem)) return "";
  if (problem == "hs" || problem == "td" || problem == "tw" || problem == "ds") return "pace";
  return is_digits(scanner.word()) && scanner.has_word() ? "dimacs" : "";
}

bool starts_with_counts(const TextFile& file) {
  Scanner scanner(file, "%#");
  return scanner.next_filled_line() && is_digits(scanner.word()) && is_digits(scanner.word());
}

bool holds_only_pairs(const TextFile& file) {
  Scanner scanner(file, "%#");
  while (scanner.next_filled_line()) {
    scanner.word();
    if (scanner.word().empty()) return false;
    if (scanner.has_word() && !scanner.rest().starts_with('{') && !scanner.rest().starts_with('#')) return false;
  }
  return true;
}

// Whether the lines after the first are too few for it as an hMETIS header, but otherwise fit it.
bool could_be_cut_short(const TextFile& file) {
  try {
    Scanner scanner(file, "%#");
    scanner.next_filled_line();
    const std::size_t edges = scanner.count("", SIZE_MAX);
    const std::size_t vertices = scanner.count("", SIZE_MAX);
    std::size_t lines = 0;
    for (; scanner.next_filled_line(); ++lines) {
      while (scanner.has_word()) scanner.vertex(vertices);
    }
    return lines < edges && (lines > 0 || edges > 1);
  } catch (const InputError&) {
    return false;
  }
}

// Reads a format that is only a guess, and says so of a fault.
Listing read_guess(Listing (&read)(const TextFile&), const TextFile& file, std::string_view format) {
  try {
    return read(file);
  } catch (const InputError& error) {
    throw InputError(fmt::format("{} (read as {}; give --format if it is something else)", error.what(), format));
  }
}

// The METIS reader forgives loops, but they are no part of the format, and most small hMETIS files would have some.
std::optional<Listing> attempt_loopless_metis(const TextFile& file) {
  auto listing = attempt(read_metis, file);
  if (listing && std::ranges::any_of(listing->pairs, &VertexPair::is_loop)) return std::nullopt;
  return listing;
}

Listing read_mirrored(const TextFile& file, const std::string& hint) {
  if (hint == "metis") return read_metis(file);
  if (hint != "hmetis") return read_guess(read_metis, file, "METIS");
  if (auto listing = attempt(read_metis, file)) {
    return with_doubt(std::move(*listing), "read as METIS despite its name, as its lines mirror each other", "hmetis");
  }
  return with_doubt(read_hmetis(file), "read as hMETIS, though it resembles a damaged METIS file", "metis");
}

Listing read_numbers(const TextFile& file, const std::string& hint) {
  if (hint == "edgelist" && holds_only_pairs(file)) return read_edge_list(file);
  const double mirrored = mirrored_share(file);
  if (mirrored > 0.75 || (hint == "metis" && mirrored > suspect_share)) return read_mirrored(file, hint);
  if (hint == "hmetis") {
    Listing listing = read_hmetis(file);
    if (mirrored < 0.5 || !attempt_loopless_metis(file)) return listing;
    return with_doubt(std::move(listing), "read as hMETIS, but it is valid as METIS too", "metis");
  }
  if (hint == "metis" || mirrored > suspect_share) {
    if (auto listing = hint == "metis" ? attempt(read_metis, file) : attempt_loopless_metis(file)) {
      if (hint == "metis" || !attempt(read_hmetis, file)) return std::move(*listing);
      throw InputError(file.name, 0, "it is valid both as METIS and as hMETIS; give --format metis or hmetis");
    }
  }
  if (auto listing = attempt(read_hmetis, file)) {
    if (hint == "metis") return with_doubt(std::move(*listing), "read as hMETIS, as it is not valid METIS", "metis");
    if (hint != "edgelist" && !holds_only_pairs(file)) return std::move(*listing);
    return with_doubt(std::move(*listing), "read as hMETIS, with the first line as its header", "edgelist");
  }
  if (hint == "metis") return read_metis(file);
  if (auto listing = attempt(read_metis, file); listing && !holds_only_pairs(file)) return std::move(*listing);
  if (hint == "edgelist" || (holds_only_pairs(file) && !could_be_cut_short(file))) return read_edge_list(file);
  return read_guess(read_hmetis, file, "hMETIS");
}

}  // namespace

Listing read_listing(const TextFile& file, const HypergraphReadOptions& options) {
  std::string format = options.format.empty() ? announced_format(file) : options.format;
  if (format.empty()) {
    format = format_of_extension(file.name);
    if (starts_with_counts(file) && format != "mtx") return read_numbers(file, format);
    if (format != "edgelist" && !Scanner(file, "").next_filled_line()) {
      throw InputError(file.name, 0, "it is empty; give --format edgelist if that means a graph without vertices");
    }
  }
  const Format* found = find_format(format.empty() ? "edgelist" : format);
  if (found != nullptr && found->read != nullptr) return found->read(file, options);
  throw InputError(
      fmt::format("the format {} cannot be read; give --format {}", in_quotes(format), list_formats(false)));
}

}  // namespace fairset
