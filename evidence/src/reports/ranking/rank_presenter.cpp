#include <algorithm>

#include "evidence/src/certificates/rank_evidence.hpp"
#include "evidence/src/reports/presenter.hpp"
#include "evidence/src/reports/ranking/rank_output.hpp"
#include "evidence/src/reports/ranking/rank_report.hpp"
#include "fairset/flags.hpp"

namespace fairset {
namespace evidence {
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

Certificate certify_rank(Table table, std::string column, RankRequest request, nlohmann::json claims) {
  Options options;
  Settings settings;
  declare(settings, table, column, request, options);
  return {"rank", settings, std::move(claims)};
}

std::vector<OutputTable> ranking_tables(const Table& table, std::vector<const Ranking*> rankings) {
  std::erase_if(rankings, [](const Ranking* ranking) { return !ranking->has_answer(); });
  if (rankings.empty()) return {};
  return {{"Ranking", [&table, rankings](RowWriter& out) { write_rankings(table, rankings, out); }}};
}

class RankPresenter : public Presenter {
 public:
  RankPresenter(Table table, RankRequest request, Ranking ranking)
      : table_(std::move(table)), request_(std::move(request)), ranking_(std::move(ranking)) {}

  Verdict verdict() const override { return verdict_of(ranking_); }
  std::vector<std::string> warnings() const override { return ranking_.warnings; }
  std::string summary() const override { return summarise(ranking_, request_); }
  std::string explanation() const override { return describe_why(ranking_, request_); }
  Json json() const override { return ranking_json(ranking_, request_); }
  std::vector<OutputTable> tables() const override { return ranking_tables(table_, {&ranking_}); }
  std::string report() const override { return rank_report(table_, request_, ranking_); }
  Certificate certificate() const override { return certify_rank(table_, "", request_, claim_of(ranking_, request_)); }

 private:
  Table table_;
  RankRequest request_;
  Ranking ranking_;
};

class QueriesPresenter : public Presenter {
 public:
  QueriesPresenter(Table table, std::string column, RankRequest request, QueryRankings all)
      : table_(std::move(table)), column_(std::move(column)), request_(std::move(request)), all_(std::move(all)) {}

  Verdict verdict() const override {
    Verdict worst = Verdict::answered;
    for (const Ranking& ranking : all_.queries) worst = std::max(worst, verdict_of(ranking));
    return worst;
  }
  std::vector<std::string> warnings() const override { return all_.warnings; }
  std::string summary() const override { return summarise(all_, request_); }
  std::string explanation() const override {
    std::string text;
    for (const Ranking& ranking : all_.queries) text += describe_why(ranking, request_);
    return text;
  }
  Json json() const override {
    Json json{{"version", 1}, {"queries", Json::array()}};
    for (const QueryRankings::Query& query : all_.queries) {
      json["queries"].push_back({{"query", query.query}});
      json["queries"].back().update(ranking_json(query, request_));
    }
    return json;
  }
  std::vector<OutputTable> tables() const override {
    std::vector<const Ranking*> rankings;
    rankings.reserve(all_.queries.size());
    for (const Ranking& ranking : all_.queries) rankings.push_back(&ranking);
    return ranking_tables(table_, std::move(rankings));
  }
  std::string report() const override { return rank_report(table_, column_, request_, all_); }
  Certificate certificate() const override {
    return certify_rank(table_, column_, request_, claims_of(all_, request_));
  }

 private:
  Table table_;
  std::string column_;
  RankRequest request_;
  QueryRankings all_;
};

}  // namespace
}  // namespace evidence

Presentation present(Table table, RankRequest request, Ranking ranking) {
  return Presentation(
      std::make_shared<evidence::RankPresenter>(std::move(table), std::move(request), std::move(ranking)));
}

Presentation present(Table table, std::string column, RankRequest request, QueryRankings rankings) {
  return Presentation(std::make_shared<evidence::QueriesPresenter>(std::move(table), std::move(column),
                                                                   std::move(request), std::move(rankings)));
}

}  // namespace fairset
