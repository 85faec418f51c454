#include "fairset/presentation.hpp"

#include <fmt/format.h>

#include <cmath>
#include <utility>

#include "evidence/src/reports/presenter.hpp"
#include "fairset/files.hpp"
#include "formats/src/text/fold.hpp"

namespace fairset {
namespace evidence {
namespace {

struct JsonRows : RowWriter {
  void cell(std::string_view text) override { row.push_back(text); }
  void number(double value) override {
    const bool is_whole = std::abs(value) < 0x1p53 && value == std::rint(value);
    row.push_back(std::isnan(value) ? Json() : is_whole ? Json(static_cast<std::int64_t>(value)) : Json(value));
  }
  void end_row() override { rows.push_back(std::exchange(row, Json::array())); }

  Json row = Json::array();
  Json rows = Json::array();
};

/// Nothing if there is no answer.
std::optional<OutputTable> find_table(const Presenter& presenter, const std::string& name) {
  std::vector<OutputTable> tables = presenter.tables();
  if (tables.empty()) return std::nullopt;
  if (name.empty()) return tables.front();
  const std::vector<OutputTable> further = presenter.further_tables();
  tables.insert(tables.begin(), further.begin(), further.end());
  std::vector<std::string> names;
  for (const OutputTable& table : tables) {
    if (fold(names.emplace_back(table.name)) == fold(name)) return table;
  }
  throw InputError(fmt::format("this result has no table {}; {}", in_quotes(name), did_you_mean(name, names)));
}

}  // namespace
}  // namespace evidence

Verdict Presentation::verdict() const { return presenter_->verdict(); }
std::vector<std::string> Presentation::warnings() const { return presenter_->warnings(); }
std::string Presentation::summary() const { return presenter_->summary(); }
std::string Presentation::explanation() const { return presenter_->explanation(); }
nlohmann::ordered_json Presentation::json() const { return presenter_->json(); }
std::string Presentation::report() const { return presenter_->report(); }

void Presentation::write(const std::string& path, const WriteOptions& options) const {
  // Arguments and file names need not be valid UTF-8.
  if (options.json)
    return write_file(path, json().dump(-1, ' ', false, evidence::Json::error_handler_t::replace) + '\n');
  if (const std::optional<std::string> text = presenter_->text(path)) return write_file(path, *text);
  if (const std::vector<OutputTable> tables = presenter_->tables(); !tables.empty())
    write_tables(path, tables, options.raw);
}

void Presentation::write_table(const std::string& name, const std::string& path, const WriteOptions& options) const {
  if (const auto table = evidence::find_table(*presenter_, name)) write_tables(path, {&*table, 1}, options.raw);
}

nlohmann::ordered_json Presentation::table(const std::string& name) const {
  evidence::JsonRows out;
  if (const auto table = evidence::find_table(*presenter_, name)) table->fill(out);
  return std::move(out.rows);
}

void Presentation::write_certificate(const std::string& path, const Settings::Given& also) const {
  presenter_->certificate().write(path, also);
}

void check_answer_path(const std::string& path, bool is_table) {
  if (table_format(path) != TableFormat::xlsx || is_table) return;
  throw InputError(path, 0, "the answer is text, not a workbook; name a .txt or .json file");
}

}  // namespace fairset
