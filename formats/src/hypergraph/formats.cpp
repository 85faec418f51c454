#include "formats/src/hypergraph/formats.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <array>

namespace fairset {
namespace {

template <Listing (&read)(const TextFile&)>
Listing without_options(const TextFile& file, const HypergraphReadOptions& /*options*/) {
  return read(file);
}

Listing read_matrix(const TextFile& file, const HypergraphReadOptions& options) {
  return read_matrix_market(file, options.transpose);
}

constexpr std::array<Format, 9> all_formats = {{
    {"hmetis", ".hgr .hmetis ", without_options<read_hmetis>, write_hmetis},
    {"pace", ".gr .hs ", without_options<read_pace>, write_pace},
    {"dimacs", ".clq .col .mis .gph .dimacs ", without_options<read_dimacs>, write_dimacs},
    {"metis", ".graph .metis ", without_options<read_metis>, write_metis},
    {"mtx", ".mtx ", read_matrix, write_matrix_market},
    {"edgelist", ".edges .el .edgelist .csv .tsv ", without_options<read_edge_list>, write_edge_list},
    {"hif", ".json .hif ", without_options<read_hif>, write_hif},
    {"lp", ".lp ", nullptr, write_lp},
    {"mps", ".mps ", nullptr, write_mps},
}};

}  // namespace

const Format* find_format(std::string_view name) {
  const auto found = std::ranges::find(all_formats, name, &Format::name);
  return found == all_formats.end() ? nullptr : &*found;
}

std::string format_of_extension(std::string_view path) {
  const std::string word = extension_of(path) + ' ';
  for (const Format& format : all_formats) {
    if (word != " " && format.extensions.find(word) != std::string_view::npos) return std::string(format.name);
  }
  return "";
}

std::vector<std::string> hypergraph_formats(bool written) {
  std::vector<std::string> names;
  for (const Format& format : all_formats) {
    if (written || format.read != nullptr) names.emplace_back(format.name);
  }
  return names;
}

std::string list_formats(bool written) {
  const std::vector<std::string> names = hypergraph_formats(written);
  return fmt::format("{} or {}", fmt::join(names.begin(), names.end() - 1, ", "), names.back());
}

}  // namespace fairset
