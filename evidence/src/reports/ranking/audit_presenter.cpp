#include <fmt/format.h>

#include <cmath>
#include <map>

#include "evidence/src/reports/presenter.hpp"
#include "evidence/src/reports/ranking/rank_output.hpp"
#include "evidence/src/reports/ranking/rank_report.hpp"

namespace fairset {
namespace evidence {
namespace {

std::vector<std::pair<const char*, double>> ratios(const Audit::Group& group) {
  return {{"share", group.share},
          {"pool_share", group.pool_share},
          {"exposure", group.exposure},
          {"mean_exposure", group.mean_exposure},
          {"ndkl", group.ndkl}};
}

Json as_json(const Audit& audit) {
  Json json{{"version", 1}, {"status", audit.violations.empty() ? "met" : "violated"}, {"top", audit.top}};
  json["violations"] = violations_json(audit.violations);
  for (const Audit::Group& group : audit.groups) {
    Json entry{{"group", group.name}, {"count", group.count}};
    for (const auto& [name, value] : ratios(group)) entry[name] = value;
    entry["infeasible_index"] = group.infeasible_index;
    json["groups"].push_back(std::move(entry));
  }
  for (const Audit::Column& column : audit.columns) {
    json["columns"].push_back(
        {{"column", column.name}, {"ndkl", column.ndkl}, {"infeasible_index", column.infeasible_index}});
  }
  return json;
}

void write_audit(const Audit& audit, RowWriter& out) {
  std::map<std::string, std::string> broken;
  for (const RankViolation& violation : audit.violations) {
    std::string& text = broken[violation.group];
    text += fmt::format("{}top {}: {}", text.empty() ? "" : "; ", violation.prefix, violation.rule);
  }
  out.cell("group");
  out.cell("count");
  for (const auto& [name, value] : ratios({})) out.cell(name);
  out.cell("infeasible_index");
  out.cell("broken_rules");
  out.end_row();
  for (const Audit::Group& group : audit.groups) {
    out.cell(group.name);
    out.number(static_cast<double>(group.count));
    for (const auto& [name, value] : ratios(group)) out.cell(fmt::format("{:.6g}", value));
    out.number(static_cast<double>(group.infeasible_index));
    out.cell(broken[group.name]);
    out.end_row();
  }
}

std::string summarise_audit(const Audit& audit) {
  std::vector<std::vector<std::string>> rows{{"column", "NDKL", "infeasible index"}};
  for (const Audit::Column& column : audit.columns) {
    rows.push_back({column.name, std::isnan(column.ndkl) ? "-" : fmt::format("{:.4f}", column.ndkl),
                    std::to_string(column.infeasible_index)});
  }
  return describe_verdict(audit) + "\n" + describe_violations(audit.violations) +
         "How far the prefixes are from the shares of the pool (0 is best):\n" + align(rows);
}

class AuditPresenter : public Presenter {
 public:
  AuditPresenter(Table table, AuditRequest request, Audit audit)
      : table_(std::move(table)), request_(std::move(request)), audit_(std::move(audit)) {}

  Verdict verdict() const override { return audit_.violations.empty() ? Verdict::answered : Verdict::violation_found; }
  std::vector<std::string> warnings() const override { return audit_.warnings; }
  std::string summary() const override { return summarise_audit(audit_); }
  Json json() const override { return as_json(audit_); }
  std::vector<OutputTable> tables() const override {
    return {{"Groups", [this](RowWriter& out) { write_audit(audit_, out); }}};
  }
  std::string report() const override { return audit_report(table_, request_, audit_); }

 private:
  Table table_;
  AuditRequest request_;
  Audit audit_;
};

}  // namespace
}  // namespace evidence

Presentation present(Table table, AuditRequest request, Audit audit) {
  return Presentation(
      std::make_shared<evidence::AuditPresenter>(std::move(table), std::move(request), std::move(audit)));
}

}  // namespace fairset
