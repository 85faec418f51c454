#include "formats/src/hypergraph/edge_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "formats/src/table/table_storage.hpp"

namespace fairset {

std::optional<std::pair<std::size_t, std::size_t>> find_end_columns(std::vector<std::string> header) {
  constexpr std::array<std::string_view, 20> ends = {
      "source", "target", "from", "to",   "src",     "dst",     "node1",  "node2",       "node_1",     "node_2",
      "id1",    "id2",    "id_1", "id_2", "vertex1", "vertex2", "source", "destination", "fromnodeid", "tonodeid"};
  for (std::string& name : header) {
    std::erase(name, '"');
    name = fold(name);
  }
  for (std::size_t at = 0; at < ends.size(); at += 2) {
    const std::size_t one = std::ranges::find(header, ends[at]) - header.begin();
    const std::size_t other = std::ranges::find(header, ends[at + 1]) - header.begin();
    if (one < header.size() && other < header.size()) return std::minmax(one, other);
  }
  return std::nullopt;
}

Listing read_edge_table(const Table& table) {
  const auto columns = find_end_columns(table.header());
  if (!columns)
    throw InputError(table.name(), 0, "a table of edges needs the columns source and target, or from and to");
  check_calculated(table, columns->first);
  check_calculated(table, columns->second);
  Listing listing;
  listing.format = "edgelist";
  listing.notes = table.notes();
  if (table.header().size() > 2) listing.warnings.emplace_back("the columns beside the two ends are ignored");
  StringPool names;
  const auto end_of = [&](std::size_t row, std::size_t column) {
    if (const std::string_view name = table.cell(row, column); !name.empty()) return VertexId(names.insert(name));
    throw InputError(table.name(), table.line(row),
                     fmt::format("{} is blank; fill it in, or remove the row", column_title(table, column)));
  };
  listing.pairs.reserve(table.row_count());
  for (std::size_t row = 0; row < table.row_count(); ++row) {
    listing.pairs.push_back({end_of(row, columns->first), end_of(row, columns->second)});
  }
  listing.finish_named_graph(names);
  return listing;
}

}  // namespace fairset
