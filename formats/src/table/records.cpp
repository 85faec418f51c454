#include "formats/src/table/records.hpp"

#include "fairset/error.hpp"
#include "formats/src/table/table_storage.hpp"
#include "formats/src/text/limits.hpp"

namespace fairset {
namespace {

/// Exports write ="007" to keep a spreadsheet from dropping the zeros.
std::string_view unwrap_text_formula(std::string_view cell) {
  const bool is_wrapped = cell.starts_with("=\"") && cell.find('"', 2) == cell.size() - 1;
  return is_wrapped ? trim(cell.substr(2, cell.size() - 3)) : cell;
}

}  // namespace

Records::Records(std::string_view text, const std::string& name, Dialect dialect, Position start)
    : text_(text), name_(name), dialect_(dialect), at_(start) {
  for (const char stop : {dialect.delimiter, '\n', '\r'}) stops_[static_cast<unsigned char>(stop)] = true;
}

bool Records::next() {
  if (at_.offset == text_.size()) return false;
  start_ = at_;
  cells_.clear();
  if (!unescaped_.empty()) unescaped_.clear();
  while (true) {
    const std::string_view cell = unwrap_text_formula(trim(read_cell()));
    cells_.emplace_back(cell.data(), cell.size());
    if (cells_.size() > limits::columns) check_table_size(name_, 1, cells_.size());
    if (at_.offset == text_.size() || text_[at_.offset] != dialect_.delimiter) break;
    ++at_.offset;
  }
  check_line_length(at_.offset - start_.offset, name_, start_.line);
  at_.offset += line_end_length(text_.substr(at_.offset));
  ++at_.line;
  return true;
}

std::size_t Records::skip_padding(std::size_t offset) const {
  while (!ends_cell(offset) && (text_[offset] == ' ' || text_[offset] == '\t')) ++offset;
  return offset;
}

std::string_view Records::read_cell() {
  const std::size_t first = skip_padding(at_.offset);
  if (std::string_view cell; first < text_.size() && text_[first] == '"' && read_quoted(first, cell)) return cell;
  std::size_t end = first;
  while (!ends_cell(end)) ++end;
  at_.offset = end;
  return text_.substr(first, end - first);
}

bool Records::read_quoted(std::size_t opening, std::string_view& cell) {
  bool has_break = false;
  bool has_quote = false;
  std::size_t closing = opening + 1;
  for (; closing < text_.size(); ++closing) {
    const char c = text_[closing];
    if (c == '\n' || c == '\r') has_break = true;
    if (c != '"') continue;
    if (closing + 1 == text_.size() || text_[closing + 1] != '"') break;
    has_quote = true;
    ++closing;
  }
  const bool is_closed = closing < text_.size();
  const std::size_t end = is_closed ? skip_padding(closing + 1) : closing;
  if (!is_closed || !ends_cell(end)) {
    if (is_closed && !has_break) return false;
    throw InputError(name_, at_.line, "a cell opens with a quote (\") that is not closed; close it, or remove it");
  }
  cell = text_.substr(opening + 1, closing - opening - 1);
  if (has_break && !dialect_.from_workbook) at_.line += line_at(cell, cell.size()) - 1;
  if (has_break || has_quote) cell = unescape(cell);
  at_.offset = end;
  return true;
}

/// Undoubles the quotes, and makes every line break LF so that the system that saved the file leaves no trace.
std::string_view Records::unescape(std::string_view content) {
  std::string& plain = unescaped_.emplace_back();
  while (!content.empty()) {
    const std::size_t line_end = line_end_length(content);
    plain += line_end > 0 ? '\n' : content.front();
    content.remove_prefix(line_end > 0 ? line_end : content.front() == '"' ? 2 : 1);
  }
  return plain;
}

}  // namespace fairset
