#include "reductions/src/ranking/rows/row_ids.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <unordered_map>

#include "fairset/error.hpp"
#include "formats/src/text/fold.hpp"
#include "reductions/src/ranking/rules/rule_parser.hpp"

namespace fairset::ranking {
namespace {

Table read_id_file(const std::string& path) {
  TableOptions options;
  options.header = false;
  return read_table(path, options);
}

}  // namespace

std::string_view unguarded(std::string_view cell) {
  return cell.substr(cell.starts_with('\'') && cell.find_first_of("=+-@") == 1 ? 1 : 0);
}

RowIds::RowIds(const Table& table, const std::string& column)
    : table_(table), column_(column.empty() ? std::nullopt : std::optional(table.column(column))) {}

std::string RowIds::id(std::size_t row) const {
  return column_ ? std::string(table_.cell(row, *column_)) : std::to_string(row + 1);
}

std::vector<std::vector<std::uint32_t>> RowIds::find(const std::vector<std::string>& wanted) const {
  std::vector<std::vector<std::uint32_t>> rows(wanted.size());
  for (const bool folds : {false, true}) {
    std::unordered_map<std::string, std::vector<std::size_t>> open;
    for (std::size_t index = 0; index < wanted.size(); ++index) {
      if (rows[index].empty()) open[folds ? fold(wanted[index]) : wanted[index]].push_back(index);
    }
    for (std::uint32_t row = 0; row < table_.row_count() && !open.empty(); ++row) {
      const auto found = open.find(folds ? fold(id(row)) : id(row));
      if (found == open.end()) continue;
      for (std::size_t index : found->second) rows[index].push_back(row);
    }
  }
  return rows;
}

std::string RowIds::describe_unknown(const std::string& wanted) const {
  if (!column_) {
    return fmt::format("no row has the id {}; name the column of ids with --id, or give a row number from 1 to {}",
                       in_quotes(wanted), table_.row_count());
  }
  std::vector<std::string> ids(table_.row_count());
  for (std::size_t row = 0; row < ids.size(); ++row) ids[row] = id(row);
  return fmt::format("no row has the id {}; {}", in_quotes(wanted), did_you_mean(wanted, ids));
}

std::vector<std::uint32_t> RowIds::rows_with(const std::string& wanted) const {
  std::vector<std::uint32_t> rows = std::move(find({wanted}).front());
  if (rows.empty()) throw InputError(describe_unknown(wanted));
  return rows;
}

std::vector<std::string> RowIds::ids_in(const Table& file) const {
  const std::size_t width = file.header().size();
  const std::string title = column_ ? fold(table_.header()[*column_]) : "row";
  std::vector<std::string> ids;
  const auto take = [&](std::size_t first_row, std::size_t column) {
    for (std::size_t row = first_row; row < file.row_count(); ++row) {
      if (!file.cell(row, column).empty()) ids.emplace_back(unguarded(file.cell(row, column)));
    }
  };
  for (std::size_t column = 0; column < width && file.row_count() > 0; ++column) {
    if (fold(file.cell(0, column)) != title) continue;
    take(1, column);
    return ids;
  }
  if (width > 1 && file.row_count() > 1) {
    throw InputError(file.name(), 0,
                     fmt::format("it has {} columns, and none is named {}; name one so, or list one id a line", width,
                                 in_quotes(title)));
  }
  for (std::size_t column = 0; column < width; ++column) take(0, column);
  return ids;
}

RowIds::Listed RowIds::listed(const std::vector<std::string>& entries) const {
  Listed listed;
  const auto add = [&](const std::vector<std::string>& ids) {
    std::vector<std::string> unknown;
    const std::vector<std::vector<std::uint32_t>> rows = find(ids);
    for (std::size_t index = 0; index < ids.size(); ++index) {
      listed.rows.insert(listed.rows.end(), rows[index].begin(), rows[index].end());
      if (rows[index].empty()) unknown.push_back(ids[index]);
    }
    return unknown;
  };
  std::vector<std::string> given = entries;
  std::erase(given, "");
  std::vector<std::string> parts;
  for (const std::string& entry : add(given)) {
    std::error_code ignored;
    const bool is_a_file = entry.starts_with('@') && std::filesystem::exists(entry.substr(1), ignored);
    for (const std::string& part : is_a_file ? std::vector{entry} : split_at(',', entry)) {
      if (!part.empty()) parts.push_back(part);
    }
  }
  std::vector<std::string> from_files;
  for (const std::string& part : add(parts)) {
    if (!part.starts_with('@') || part.size() == 1) {
      listed.unknown.push_back(part);
      continue;
    }
    const Table file = read_id_file(part.substr(1));
    const std::vector<std::string> ids = ids_in(file);
    listed.files.push_back(file.source());
    from_files.insert(from_files.end(), ids.begin(), ids.end());
  }
  listed.unknown_in_files = add(from_files);
  std::ranges::sort(listed.rows);
  listed.rows.erase(std::unique(listed.rows.begin(), listed.rows.end()), listed.rows.end());
  return listed;
}

}  // namespace fairset::ranking
