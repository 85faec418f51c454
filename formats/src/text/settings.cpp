#include "cli/table_flags.hpp"

#include <fmt/core.h>

#include <initializer_list>
#include <utility>

#include "fairset/error.hpp"
#include "formats/src/text/fold.hpp"

namespace fairset::cli {
namespace {

/// A character, given as itself or by its name.
char parse_character(const std::string& value) {
  const std::initializer_list<std::pair<std::string_view, char>> names = {
      {"comma", ','}, {"semicolon", ';'}, {"tab", '\t'},  {"\\t", '\t'}, {"bar", '|'},
      {"pipe", '|'},  {"space", ' '},     {"point", '.'}, {"dot", '.'}};
  for (const auto& [name, character] : names) {
    if (fold(value) == name) return character;
  }
  return value.size() == 1 && (value[0] & 0x80) == 0 ? value[0] : '\0';
}

}  // namespace

void TableFlags::declare(Flags& flags) {
  const auto take_delimiter = [this](const std::string& value) {
    options_.delimiter = parse_character(value);
    if (options_.delimiter != '\0') return;
    throw InputError(fmt::format("--delimiter {}: give one character, or comma, semicolon, tab, bar or space", value));
  };
  const auto take_decimal = [this](const std::string& value) {
    options_.decimal = parse_character(value);
    if (options_.decimal == '.' || options_.decimal == ',') return;
    throw InputError(fmt::format("--decimal {}: give . or , (or point or comma)", value));
  };
  flags.section("Reading tables (by default, found from each file)");
  flags.custom("--delimiter", "CHAR", take_delimiter, "What separates cells: a character, or tab");
  flags.custom("--decimal", ".|,", take_decimal, "The decimal mark");
  flags.text("--encoding", "NAME", options_.encoding, "The text encoding, such as windows-1252");
  flags.text("--sheet", "NAME|N", options_.sheet,
             "The sheet of an .xlsx workbook; for one file alone, write FILE.xlsx#SHEET");
  flags.toggle("--no-header", no_header_, "The first row is data; columns are named 1, 2, 3 and so on");
}

TableOptions TableFlags::options() const {
  TableOptions options = options_;
  options.header = !no_header_;
  return options;
}

Table TableFlags::read_with_header(const std::string& path, const OutputFlags& output) const {
  TableFlags with_header = *this;
  with_header.no_header_ = false;
  return with_header.read(path, output);
}

Table TableFlags::read(const std::string& path, const OutputFlags& output) const {
  Table table = read_table(path, options());
  output.warn(table.notes());
  return table;
}

}  // namespace fairset::cli
