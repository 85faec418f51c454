#include "formats/src/table/table_writer.hpp"

#include <fmt/format.h>

#include <cmath>
#include <nlohmann/json.hpp>
#include <set>
#include <vector>

#include "fairset/error.hpp"
#include "fairset/files.hpp"
#include "formats/src/table/csv_writer.hpp"
#include "formats/src/text/text_file.hpp"
#include "formats/src/workbook/workbook_writer.hpp"

namespace fairset {
namespace {

/// One object to a line. A blank number is null.
class JsonRows : public RowWriter {
 public:
  void cell(std::string_view text) override {
    if (in_header_) return add_key(text);
    put(as_string(text));
  }

  void number(double value) override {
    if (in_header_) return add_key(number_text(value));
    put(std::isfinite(value) ? number_text(value) : "null");
  }

  void end_row() override {
    if (column_ > 0) text_ += '}';
    in_header_ = false;
    column_ = 0;
  }

  std::string finish() { return text_.empty() ? "[]\n" : std::move(text_ += "\n]\n"); }

 private:
  static std::string as_string(std::string_view text) {
    return nlohmann::json(text).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
  }

  /// An object cannot hold a key twice, so a repeated name gets a number.
  void add_key(std::string_view name) {
    std::string key(name);
    for (int copy = 2; !taken_.insert(key).second; ++copy) key = fmt::format("{}_{}", name, copy);
    keys_.push_back(as_string(key) + ':');
  }

  void put(const std::string& value) {
    if (column_ == keys_.size()) add_key(std::to_string(column_ + 1));
    text_ += column_ > 0 ? "," : text_.empty() ? "[\n{" : ",\n{";
    text_.append(keys_[column_++]).append(value);
  }

  std::vector<std::string> keys_;
  std::set<std::string> taken_;
  bool in_header_ = true;
  std::size_t column_ = 0;
  std::string text_;
};

}  // namespace

TableFormat table_format(const std::string& path) {
  const std::string extension = extension_of(path);
  if (extension == ".tsv" || extension == ".tab") return TableFormat::tsv;
  if (extension == ".json") return TableFormat::json;
  if (extension == ".xlsx") return TableFormat::xlsx;
  for (const std::string_view other : {".xls", ".xlsb", ".xlsm", ".ods", ".numbers", ".parquet"}) {
    if (extension != other) continue;
    throw InputError(path, 0,
                     fmt::format("{} files are not written; name a .csv file, or .tsv, .json or .xlsx", other));
  }
  return TableFormat::csv;
}

std::string format_tables(TableFormat format, std::span<const OutputTable> tables, bool raw) {
  if (format == TableFormat::xlsx) return format_workbook(tables);
  if (format == TableFormat::json) {
    JsonRows rows;
    if (!tables.empty()) tables.front().fill(rows);
    return rows.finish();
  }
  CsvWriter rows(raw, format == TableFormat::tsv ? '\t' : ',');
  if (!tables.empty()) tables.front().fill(rows);
  return rows.take();
}

void write_tables(const std::string& path, std::span<const OutputTable> tables, bool raw) {
  write_file(path, format_tables(table_format(path), tables, raw));
}

}  // namespace fairset
