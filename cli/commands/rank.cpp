#include <algorithm>
#include <nlohmann/json.hpp>

#include "evidence/src/certificates/rank_evidence.hpp"
#include "evidence/src/certificates/certificate.hpp"
#include "cli/commands/commands.hpp"
#include "cli/rank_input.hpp"
#include "evidence/src/reports/ranking/rank_output.hpp"
#include "evidence/src/reports/ranking/rank_report.hpp"
#include "cli/output/running_search.hpp"

namespace fairset::cli {
namespace {

nlohmann::json claim_of(const Ranking& ranking, const RankRequest& request) {
  return make_claim(ranking_json(ranking, request), write_rank_prices(ranking.prices));
}

nlohmann::json claims_of(const QueryRankings& all, const RankRequest& request) {
  auto claims = nlohmann::json::array();
  for (const QueryRankings::Query& query : all.queries) {
    claims.push_back(claim_of(query, request));
    claims.back()["query"] = query.query;
  }
  return {{"queries", std::move(claims)}};
}

class RankCommand : public Command {
 public:
  About about() const override {
    return {"rank", "Pick and order the best K rows of a table, keeping every prefix within quotas",
            "fairset rank applicants.csv --score merit --top 20 --min 'gender=female:40%' --max 'school=*:3'"};
  }

  void declare(Flags& flags) override {
    input_.declare(flags);
    search_.declare(flags, "auto, greedy or exact");
    output_.declare(flags);
    certificate_.declare(flags);
    flags.text("--report", "FILE.html", report_, "Also write a page with charts");
  }

  ExitCode run() override {
    check_outputs({output_.path(), certificate_.path(), report_}, input_.paths());
    certificate_.hash_inputs(input_.paths());
    const RankInput::Loaded input = input_.read(output_);
    return input_.query.empty() ? rank_all_rows(input.table, input.request)
                                : rank_each_query(input.table, input.request);
  }

 private:
  ExitCode rank_all_rows(const Table& table, const RankRequest& request) const {
    const Ranking ranking = rank(table, request, RunningSearch(search_, output_.quiet()).options());
    output_.warn(ranking.warnings);
    if (!report_.empty()) write_file(report_, rank_report(table, request, ranking));
    if (output_.json()) {
      output_.write(ranking_json(ranking, request));
    } else if (ranking.has_answer()) {
      output_.write(rankings_csv(table, {&ranking}, output_.raw()));
    }
    if (certificate_.wanted()) certificate_.write(*this, claim_of(ranking, request));
    output_.say(summarise(ranking, request));
    return exit_code(ranking);
  }

  ExitCode rank_each_query(const Table& table, const RankRequest& request) const {
    const QueryRankings all =
        rank_queries(table, input_.query, request, RunningSearch(search_, output_.quiet()).options());
    output_.warn(all.warnings);
    if (!report_.empty()) write_file(report_, rank_report(table, input_.query, request, all));
    std::vector<const Ranking*> answered;
    ExitCode code = cli::answered;
    for (const Ranking& ranking : all.queries) {
      if (ranking.has_answer()) answered.push_back(&ranking);
      code = std::max(code, exit_code(ranking));
    }
    if (output_.json()) {
      nlohmann::ordered_json json{{"version", 1}, {"queries", nlohmann::ordered_json::array()}};
      for (const QueryRankings::Query& query : all.queries) {
        json["queries"].push_back({{"query", query.query}});
        json["queries"].back().update(ranking_json(query, request));
      }
      output_.write(json);
    } else if (!answered.empty()) {
      output_.write(rankings_csv(table, answered, output_.raw()));
    }
    if (certificate_.wanted()) certificate_.write(*this, claims_of(all, request));
    output_.say(summarise(all, request));
    return code;
  }

  RankInput input_;
  SearchFlags search_;
  OutputFlags output_;
  CertificateFlag certificate_;
  std::string report_;
};

}  // namespace

std::unique_ptr<Command> rank_command() { return std::make_unique<RankCommand>(); }

}  // namespace fairset::cli
