// CSV output that is safe to open in a spreadsheet.
#pragma once

#include <string>
#include <string_view>

namespace fairset {

class CsvWriter {
 public:
  /// Unless `raw`, a cell that a spreadsheet would run as a formula gets an apostrophe in front. Numbers do not.
  explicit CsvWriter(bool raw) : raw_(raw) {}

  void cell(std::string_view text);
  /// A whole number in full, any other in the shortest form that reads back the same; NaN is a blank.
  void number(double value);
  void end_row();
  const std::string& text() const { return text_; }

 private:
  void start_cell();

  bool raw_;
  bool in_row_ = false;
  std::string text_;
};

}  // namespace fairset
