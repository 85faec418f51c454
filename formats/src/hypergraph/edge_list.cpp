// Edge lists: two names a line, apart by blanks, a tab, a comma, a semicolon or a bar. Names may be in double quotes.
// What a spreadsheet saves, with the two ends in named columns among others, goes through the reader of tables.
#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "formats/src/hypergraph/formats.hpp"
#include "formats/src/table/csv_writer.hpp"
#include "formats/src/table/delimited.hpp"
#include "formats/src/table/table_storage.hpp"
#include "formats/src/text/fold.hpp"
#include "formats/src/text/string_pool.hpp"

namespace fairset {
namespace {

// Takes the first field off a line. A separator of ' ' stands for any run of blanks.
std::string_view take_field(std::string_view& line, char separator) {
  std::size_t length = 0;
  if (line.starts_with('"')) {
    for (bool quoted = true; quoted && ++length < line.size();) {
      if (line[length] == '"') quoted = line.substr(++length).starts_with('"');
    }
  }
  while (length < line.size() && line[length] != separator && !(separator == ' ' && is_blank(line[length]))) ++length;
  const std::string_view field = line.substr(0, length);
  line = without_outer_blanks(line.substr(std::min(length + 1, line.size())));
  return without_outer_blanks(field);
}

struct Fields {
  std::string_view first;
  std::string_view second;
  std::string_view further;
};

Fields split(std::string_view line, char separator) {
  const std::string_view first = take_field(line, separator);
  const std::string_view second = take_field(line, separator);
  while (line.starts_with(separator)) line.remove_prefix(1);
  return {first, second, line.starts_with('#') ? std::string_view() : line};
}

// Tabs and blanks can be mixed in a file, so only the other separators are settled by its first line.
char find_separator(std::string line) {
  if (std::ranges::count(line, '"') % 2 == 0) {
    bool quoted = false;
    for (char& letter : line) {
      quoted ^= letter == '"';
      if (quoted || letter == '"') letter = '_';
    }
  }
  const bool has_tab = line.find('\t') != std::string::npos;
  const Fields words = split(line, has_tab ? '\t' : ' ');
  for (char separator : {';', ',', '|'}) {
    const bool parts_the_words = words.first.ends_with(separator) || words.second.starts_with(separator);
    const Fields fields = split(line, separator);
    if (fields.second.empty()) continue;
    if (words.second.empty() || parts_the_words) return separator;
    // "New York,Boston" is split at the comma; "(0,1) (0,2)" and "a b {'x': 1, 'y': 2}" are not.
    if (!has_tab && fields.first.find_first_of("({") == std::string_view::npos) return separator;
  }
  return ' ';
}

// The places of two names that usually head the ends of edges; the lower comes first.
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

// Whether the first line names the two ends, but not as its first two fields.
bool names_ends_elsewhere(std::string_view line, char separator) {
  constexpr std::size_t most_fields = 1000;
  std::vector<std::string> header;
  while (!line.empty() && header.size() < most_fields) header.emplace_back(take_field(line, separator));
  const auto columns = find_end_columns(std::move(header));
  return columns && columns->second > 1;
}

Table as_table(TextFile file, std::optional<char> delimiter) {
  file.notes.clear();
  TableOptions options;
  options.delimiter = delimiter;
  return Table(read_delimited(std::move(file), options));
}

// A header has the usual words, or any two words with nothing but numbered vertices below them.
bool stands_on_header(Scanner scanner, char separator) {
  const Fields top = split(scanner.rest(), separator);
  if (find_end_columns({std::string(top.first), std::string(top.second)})) return true;
  if (is_decimal(top.first) || is_decimal(top.second)) return false;
  std::size_t lines = 0;
  for (; scanner.next_filled_line(); ++lines) {
    const Fields fields = split(scanner.rest(), separator);
    if (!is_digits(fields.first) || !is_digits(fields.second)) return false;
  }
  return lines >= 3;
}

// Whether the first edge could be "vertices edges" instead, as many home-made files begin.
bool starts_with_sizes(const StringPool& names, const std::vector<VertexPair>& pairs) {
  if (pairs.size() < 3 || names[pairs[0].second] != std::to_string(pairs.size() - 1)) return false;
  const std::string_view vertices = names[pairs[0].first];
  for (std::uint32_t vertex = 0; vertex < names.size(); ++vertex) {
    const std::string_view name = names[vertex];
    const bool is_in_range = is_digits(name) && std::pair(name.size(), name) <= std::pair(vertices.size(), vertices);
    if (!is_in_range && vertex != pairs[0].second) return false;
  }
  return true;
}

VertexId find_vertex(std::string_view field, StringPool& names) {
  if (field.size() < 2 || field.front() != '"' || field.back() != '"') return VertexId(names.insert(field));
  std::string name;
  for (std::size_t at = 1; at + 1 < field.size(); at += field[at] == '"' ? 2 : 1) name += field[at];
  return VertexId(names.insert({name}));
}

// In a large graph each name misses the cache, so the names of several edges are fetched at once.
void add_edges(std::vector<Fields>& batch, StringPool& names, std::vector<VertexPair>& pairs) {
  for (const Fields& edge : batch) {
    names.prefetch(edge.first);
    names.prefetch(edge.second);
  }
  for (const Fields& edge : batch) pairs.push_back({find_vertex(edge.first, names), find_vertex(edge.second, names)});
  batch.clear();
}

// A name must stay on its line, and stay text if a spreadsheet opens the file.
std::string as_safe_name(std::string name, bool is_for_spreadsheet) {
  std::ranges::replace_if(
      name, [](char letter) { return letter == '\r' || letter == '\n' || letter == '\t'; }, ' ');
  if (!is_for_spreadsheet) return name;
  CsvWriter guarded(false);
  CsvWriter raw(true);
  guarded.cell(name);
  raw.cell(name);
  return guarded.text() == raw.text() ? name : '\'' + name;
}

std::string as_field(const std::string& name) {
  if (!name.empty() && name.find_first_of(" \",;|#%{[=") == std::string::npos) return name;
  std::string field = "\"";
  for (char letter : name) field.append(letter == '"' ? 2 : 1, letter);
  return field + '"';
}

void finish_named_graph(Listing& listing, const StringPool& names) {
  if (listing.pairs.empty()) listing.warnings.emplace_back("it lists no edges");
  listing.vertex_count = names.size();
  listing.vertex_names.reserve(names.size());
  for (std::size_t vertex = 0; vertex < names.size(); ++vertex) {
    listing.vertex_names.push_back({std::string(names[vertex])});
  }
  make_distinct(listing.pairs);
}

Listing read_edge_lines(const TextFile& file) {
  Scanner scanner(file, "#%");
  Listing listing;
  listing.format = "edgelist";
  StringPool names;
  constexpr std::size_t batch_size = 16;
  std::vector<Fields> batch;
  char separator = 0;
  bool has_data_columns = false;
  bool has_header = false;
  while (scanner.next_filled_line()) {
    const std::string_view line = scanner.rest();
    if (line.find_first_not_of(",;|") == std::string_view::npos) continue;
    const bool is_first = separator == 0;
    if (is_first && line.size() == 5 && line.starts_with("sep=")) continue;
    if (is_first) separator = find_separator(std::string(line));
    const bool has_tab = separator == ' ' && line.find('\t') != std::string_view::npos;
    const char mark = has_tab ? '\t' : separator;
    if (is_first && names_ends_elsewhere(line, mark)) return read_edge_table(as_table(file, mark));
    const Fields fields = split(line, mark);
    if (is_first && stands_on_header(scanner, mark)) {
      listing.warnings.push_back(fmt::format("line {} is taken as a header", scanner.line_number()));
      has_header = true;
      continue;
    }
    std::string_view further = fields.further;
    const bool is_data =
        further.empty() || has_header || further.starts_with('{') || is_decimal(take_field(further, mark));
    if (fields.first.empty() || fields.second.empty() || !is_data) {
      scanner.fail("an edge list has two names on each line, but this one is " + in_quotes(line));
    }
    has_data_columns |= !fields.further.empty() && fields.further != "{}";
    batch.push_back(fields);
    if (batch.size() == batch_size) add_edges(batch, names, listing.pairs);
  }
  add_edges(batch, names, listing.pairs);
  if (has_data_columns) listing.warnings.emplace_back("what follows the two names on a line is ignored");
  if (starts_with_sizes(names, listing.pairs)) {
    listing.warnings.emplace_back(
        "the first line is read as an edge; if it counts vertices and edges, start it with #");
  }
  finish_named_graph(listing, names);
  return listing;
}

}  // namespace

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
  finish_named_graph(listing, names);
  return listing;
}

Listing read_edge_list(const TextFile& file) {
  try {
    return read_edge_lines(file);
  } catch (const InputError&) {
    // It may be a table with a title, a row of units or totals. If it is not, the first fault stands.
    std::optional<Table> table;
    try {
      table = as_table(file, std::nullopt);
    } catch (const InputError&) {
      table.reset();
    }
    if (!table || !find_end_columns(table->header())) throw;
    return read_edge_table(*table);
  }
}

void write_edge_list(Export& out) {
  const char separator = out.extension == ".csv" ? ',' : out.extension == ".tsv" ? '\t' : ' ';
  const std::size_t vertex_count = out.graph().vertex_count();
  StringPool fields;
  std::vector<std::uint32_t> field_of;
  std::size_t altered = 0;
  for (VertexId vertex : out.graph().vertices()) {
    const std::string name = out.names().vertex_name(vertex).text;
    const std::string safe = as_safe_name(name, separator != ' ');
    if (safe != name) ++altered;
    field_of.push_back(fields.insert({as_field(safe)}));
  }
  if (altered > 0) {
    out.lose(
        fmt::format("names with line breaks or tabs, or that a spreadsheet would run; they ({}) are altered", altered));
  }
  if (fields.size() < vertex_count) throw InputError("two vertices would get one name in an edge list; write hif");

  std::vector<bool> is_listed(vertex_count);
  for (const auto [first, second] : out.as_pairs()) {
    out.print("{}{}{}\n", fields[field_of[first]], separator, fields[field_of[second]]);
    is_listed[first] = true;
    is_listed[second] = true;
  }
  // A true header keeps a first edge that looks like one from being skipped.
  const TextFile written("", out.text, nullptr);
  if (Scanner scanner(written, ""); scanner.next_filled_line() && stands_on_header(scanner, separator)) {
    out.text.insert(0, fmt::format("source{}target\n", separator));
  }
  if (const auto isolated = std::count(is_listed.begin(), is_listed.end(), false); isolated > 0) {
    out.lose_rule(fmt::format("isolated vertices; they ({}) are left out", isolated));
  }
  out.lose_weights();
  out.lose_floors();
}

}  // namespace fairset
