// What each kind of result implements to become a Presentation, whose functions these mirror.
#pragma once

#include <nlohmann/json.hpp>
#include <optional>
#include <string>
#include <vector>

#include "evidence/src/certificates/certificate.hpp"
#include "evidence/src/reports/outcome.hpp"
#include "fairset/error.hpp"
#include "fairset/presentation.hpp"
#include "formats/src/table/table_writer.hpp"

namespace fairset::evidence {

using Json = nlohmann::ordered_json;

class Presenter {
 public:
  virtual ~Presenter() = default;

  virtual Verdict verdict() const = 0;
  virtual std::vector<std::string> warnings() const { return {}; }
  virtual std::string summary() const = 0;
  virtual std::string explanation() const { return ""; }
  virtual Json json() const = 0;
  /// The answer, then the other sheets of a workbook. None if there is no answer.
  virtual std::vector<OutputTable> tables() const { return {}; }
  /// Those that are written only when asked for by name. None if there is no answer.
  virtual std::vector<OutputTable> further_tables() const { return {}; }
  /// What is written to this path in place of the tables, if anything.
  virtual std::optional<std::string> text(const std::string& /*path*/) const { return std::nullopt; }
  virtual std::string report() const { throw InputError("this kind of result has no report"); }
  virtual Certificate certificate() const { throw InputError("this kind of result has no certificate"); }
};

/// Writes a whole row of text.
inline void write_row(RowWriter& out, const std::vector<std::string>& cells) {
  for (const std::string& cell : cells) out.cell(cell);
  out.end_row();
}

}  // namespace fairset::evidence
