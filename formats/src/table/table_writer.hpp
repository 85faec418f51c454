// Tables out, in the format that the name of the file asks for.
#pragma once

#include <functional>
#include <span>
#include <string>
#include <string_view>

namespace fairset {

class RowWriter {
 public:
  virtual ~RowWriter() = default;

  virtual void cell(std::string_view text) = 0;
  /// A whole number in full, any other in the shortest form that reads back the same; NaN is a blank.
  virtual void number(double value) = 0;
  virtual void end_row() = 0;
};

struct OutputTable {
  std::string name;                      ///< of its sheet in a workbook
  std::function<void(RowWriter&)> fill;  ///< the first row is the header; it may be called more than once
};

enum class TableFormat { csv, tsv, json, xlsx };

/// By the extension, in any case and also before .gz; CSV for any other name. Throws InputError for a kind of file that
/// is not written, such as .xls.
TableFormat table_format(const std::string& path);

/// For a command to call before it works.
inline void check_table_path(const std::string& path) { table_format(path); }

/// The bytes of a file. JSON is a list of objects, and a workbook has a sheet for each table; the text formats hold
/// only the first. Unless `raw`, a cell of CSV or TSV that a spreadsheet would run as a formula is guarded.
std::string format_tables(TableFormat format, std::span<const OutputTable> tables, bool raw);

/// "" and "-" are CSV on standard output.
void write_tables(const std::string& path, std::span<const OutputTable> tables, bool raw);

}  // namespace fairset
