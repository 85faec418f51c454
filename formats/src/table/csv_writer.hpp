// CSV output that is safe to open in a spreadsheet.
#pragma once

#include <string>
#include <string_view>
#include <utility>

#include "formats/src/table/table_writer.hpp"

namespace fairset {

/// A whole number in full, any other in the shortest form that reads back the same; NaN is a blank.
std::string number_text(double value);

class CsvWriter final : public RowWriter {
 public:
  /// Unless `raw`, a cell that a spreadsheet would run as a formula gets an apostrophe in front. Numbers do not.
  explicit CsvWriter(bool raw, char delimiter = ',') : raw_(raw), delimiter_(delimiter) {}

  void cell(std::string_view text) override;
  void number(double value) override;
  void end_row() override;
  const std::string& text() const { return text_; }
  std::string take() { return std::move(text_); }

 private:
  void start_cell();

  bool raw_;
  char delimiter_;
  bool in_row_ = false;
  std::string text_;
};

}  // namespace fairset
