#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "evidence/src/reports/presenter.hpp"
#include "evidence/src/reports/ranking/rank_report.hpp"
#include "evidence/src/reports/ranking/rank_text.hpp"
#include "reductions/src/ranking/result_json.hpp"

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

void add_findings(const Audit& audit, Json& json) {
  const auto is_met = [](const Audit& one) { return one.violations.empty(); };
  json["status"] = !audit.passes()                                               ? "violated"
                   : is_met(audit) && std::ranges::all_of(audit.queries, is_met) ? "met"
                                                                                 : "relaxed";
  for (const Audit& query : audit.queries)
    add_findings(query, json["queries"].emplace_back(Json{{"query", query.query}}));
  if (!audit.queries.empty()) return;
  json["top"] = audit.top;
  json["violations"] = ranking::violations_json(audit.violations);
  json["groups"] = Json::array();
  json["columns"] = Json::array();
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
}

void write_measures(const Audit& audit, bool has_query, RowWriter& out) {
  std::map<std::string, std::string> broken;
  for (const RankViolation& violation : audit.violations) {
    std::string& text = broken[violation.group];
    text += fmt::format("{}top {}: {}", text.empty() ? "" : "; ", violation.prefix, violation.rule);
  }
  for (const Audit::Group& group : audit.groups) {
    if (has_query) out.cell(audit.query);
    out.cell(group.name);
    out.number(static_cast<double>(group.count));
    for (const auto& [name, value] : ratios(group)) out.cell(fmt::format("{:.6g}", value));
    out.number(static_cast<double>(group.infeasible_index));
    out.cell(broken[group.name]);
    out.end_row();
  }
}

void write_audit(const Audit& audit, RowWriter& out) {
  if (!audit.queries.empty()) out.cell("query");
  out.cell("group");
  out.cell("count");
  for (const auto& [name, value] : ratios({})) out.cell(name);
  write_row(out, {"infeasible_index", "broken_rules"});
  write_measures(audit, false, out);
  for (const Audit& query : audit.queries) write_measures(query, true, out);
}

class AuditPresenter : public Presenter {
 public:
  AuditPresenter(Table table, AuditRequest request, Audit audit)
      : table_(std::move(table)), request_(std::move(request)), audit_(std::move(audit)) {}

  Verdict verdict() const override { return audit_.passes() ? Verdict::answered : Verdict::violation_found; }
  std::vector<std::string> warnings() const override { return audit_.warnings; }
  std::string summary() const override { return summarise(audit_); }
  Json json() const override {
    Json json{{"version", 1}};
    add_findings(audit_, json);
    return json;
  }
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
