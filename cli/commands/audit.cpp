#include "fairset/audit.hpp"

#include <fmt/core.h>

#include <cmath>
#include <map>
#include <nlohmann/json.hpp>

#include "cli/commands/commands.hpp"
#include "cli/rank_input.hpp"
#include "evidence/src/reports/ranking/rank_output.hpp"
#include "evidence/src/reports/ranking/rank_report.hpp"
#include "formats/src/table/csv_writer.hpp"
#include "reductions/src/ranking/rules/rule_parser.hpp"

namespace fairset::cli {
namespace {

using Json = nlohmann::ordered_json;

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

std::string as_csv(const Audit& audit, bool raw) {
  std::map<std::string, std::string> broken;
  for (const RankViolation& violation : audit.violations) {
    std::string& text = broken[violation.group];
    text += fmt::format("{}top {}: {}", text.empty() ? "" : "; ", violation.prefix, violation.rule);
  }
  CsvWriter csv(raw);
  csv.cell("group");
  csv.cell("count");
  for (const auto& [name, value] : ratios({})) csv.cell(name);
  csv.cell("infeasible_index");
  csv.cell("broken_rules");
  csv.end_row();
  for (const Audit::Group& group : audit.groups) {
    csv.cell(group.name);
    csv.number(static_cast<double>(group.count));
    for (const auto& [name, value] : ratios(group)) csv.cell(fmt::format("{:.6g}", value));
    csv.number(static_cast<double>(group.infeasible_index));
    csv.cell(broken[group.name]);
    csv.end_row();
  }
  return csv.text();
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

class AuditCommand : public Command {
 public:
  About about() const override {
    return {"audit", "Judge an existing ranking: the rules it breaks, and each group's share and exposure",
            "fairset audit ranking.csv --min 'gender=female:40%' --groups school"};
  }

  void declare(Flags& flags) override {
    flags.text("ranking", "FILE", path_, "A CSV file or workbook whose rows are in ranked order; - is standard input",
               Need::required);
    flags.section("Ranking");
    flags.count("--top", request_.top, 1, ranking::longest_ranking, "Judge only this many rows (default: all)");
    flags.list("--groups", "COL,...", request_.groups, "Measure these columns too, besides those that the rules name");
    flags.text("--pool", "FILE", pool_, "The table that the ranking was drawn from, for the groups' shares");
    rules_.declare(flags);
    tables_.declare(flags);
    output_.declare(flags);
    flags.text("--report", "FILE.html", report_, "Also write a page with charts");
  }

  ExitCode run() override {
    check_outputs({output_.path(), report_}, {path_, pool_, rules_.bounds});
    const Table table = tables_.read(path_, output_);
    request_.rules = rules_.read(tables_, output_);
    if (!pool_.empty()) request_.pool = read_side_table(pool_, tables_, output_, tables_.options().header);
    const Audit result = audit(table, request_);
    output_.warn(result.warnings);
    if (!report_.empty()) write_file(report_, audit_report(table, request_, result));
    if (output_.json()) {
      output_.write(as_json(result));
    } else {
      output_.write(as_csv(result, output_.raw()));
    }
    output_.say(summarise_audit(result));
    return result.violations.empty() ? answered : violation_found;
  }

 private:
  std::string path_;
  std::string pool_;
  std::string report_;
  AuditRequest request_;
  RuleFlags rules_;
  TableFlags tables_;
  OutputFlags output_;
};

}  // namespace

std::unique_ptr<Command> audit_command() { return std::make_unique<AuditCommand>(); }

}  // namespace fairset::cli
