#include <algorithm>
#include <filesystem>
#include <sstream>

#include "evidence/src/reports/presenter.hpp"
#include "evidence/src/reports/ranking/rank_output.hpp"
#include "evidence/src/reports/ranking/rank_report.hpp"
#include "evidence/src/reports/ranking/rank_text.hpp"
#include "fairset/flags.hpp"
#include "formats/src/table/table_storage.hpp"
#include "formats/src/text/fold.hpp"
#include "reductions/src/ranking/result_json.hpp"

namespace fairset {
namespace evidence {
namespace {

nlohmann::json claim_of(const Ranking& ranking, const RankRequest& request) {
  return make_claim(ranking_json(ranking, request), ranking::evidence_json(ranking));
}

/// Whether the extension asks for a table, and not for the input's own format.
bool names_a_table(const std::string& path) {
  const std::string name = fold(std::filesystem::path(path).filename().string());
  return table_format(path) != TableFormat::csv || name.ends_with(".csv") || name.ends_with(".csv.gz");
}

/// What one ranking and the rankings of queries have in common.
class RankingsPresenter : public Presenter {
 public:
  RankingsPresenter(Table table, std::string column, RankRequest request,
                    std::shared_ptr<const ranking::Ranker> details)
      : table_(std::move(table)),
        column_(std::move(column)),
        ranker_(details ? std::move(details)
                        : std::make_shared<const ranking::Ranker>(table_, std::move(request), column_, 0)) {}

  std::vector<OutputTable> tables() const override {
    const std::vector<Answered> rankings = answered();
    if (rankings.empty()) return {};
    const std::string& column = ranker_->query_column();
    std::vector<OutputTable> sheets{
        {"Ranking",
         [this, rankings](RowWriter& out) { write_rankings(ranker_->reader().candidates().table(), rankings, out); }},
        {"Summary", [this](RowWriter& out) { write_summary(out); }}};
    if (!rankings.front().ranking->groups.empty()) {
      sheets.push_back({"Groups", [rankings, column](RowWriter& out) { write_groups(rankings, column, out); }});
    }
    if (std::ranges::any_of(rankings, [](const Answered& one) { return !one.ranking->violations.empty(); })) {
      sheets.push_back(
          {"Broken rules", [rankings, column](RowWriter& out) { write_broken_rules(rankings, column, out); }});
    }
    return sheets;
  }

  std::optional<std::string> text(const std::string& path) const override {
    if (!table_.storage().is_trec_run || names_a_table(path)) return std::nullopt;
    const std::vector<Answered> rankings = answered();
    return rankings.empty() ? std::nullopt : std::optional(trec_run(table_, rankings));
  }

 protected:
  virtual std::vector<Answered> answered() const = 0;
  const ranking::Ranker& ranker() const { return *ranker_; }

  /// It names the ids of --include and --exclude one by one, and the turns of a call in full.
  Certificate certify(nlohmann::json claims) const {
    const ranking::Candidates& candidates = ranker_->reader().candidates();
    const auto ids_of = [&](const ranking::RowIds::Listed& listed) {
      std::vector<std::string> ids;
      ids.reserve(listed.rows.size());
      for (std::uint32_t row : listed.rows) ids.push_back(candidates.ids().id(row));
      return ids;
    };
    RankRequest request = ranker_->request();
    request.rules.include = ids_of(candidates.included());
    request.rules.exclude = ids_of(candidates.excluded());
    request.rules.priority.clear();
    for (const ranking::RuleBook::Turn& turn : ranker_->reader().rules().turns())
      request.rules.priority.push_back(turn.flag);

    Table table = table_;
    std::string column = ranker_->query_column();
    Options options;
    Settings settings;
    declare(settings, table, column, request, options);
    Certificate certificate("rank", settings, std::move(claims));
    if (candidates.ties().is_lottery()) certificate.add_option("--seed", std::to_string(ranker_->seed()));
    for (const auto* listed : {&candidates.included(), &candidates.excluded()}) {
      for (const Source& source : listed->files) certificate.add_input("file", source);
    }
    return certificate;
  }

 private:
  /// The groups have a sheet of their own.
  void write_summary(RowWriter& out) const {
    write_row(out, {"summary"});
    std::istringstream lines(summary());
    bool is_in_groups = false;
    for (std::string line; std::getline(lines, line);) {
      is_in_groups = line.starts_with("Members of the top") || (is_in_groups && line.starts_with(' '));
      if (!is_in_groups) write_row(out, {line});
    }
    for (const std::string& rule : list_rules(ranker_->request().rules)) write_row(out, {"Rule: " + rule});
    for (const std::string& warning : warnings()) write_row(out, {"Warning: " + warning});
  }

  Table table_;
  std::string column_;
  std::shared_ptr<const ranking::Ranker> ranker_;
};

class RankPresenter : public RankingsPresenter {
 public:
  RankPresenter(Table table, RankRequest request, Ranking ranking)
      : RankingsPresenter(std::move(table), "", std::move(request), ranking.details), ranking_(std::move(ranking)) {}

  Verdict verdict() const override { return verdict_of(ranking_); }
  std::vector<std::string> warnings() const override { return ranking_.warnings; }
  std::string summary() const override { return summarise(ranking_, ranker()); }
  std::string explanation() const override { return describe_why(ranking_, ranker().request()); }
  Json json() const override { return ranking_json(ranking_, ranker().request()); }
  std::string report() const override { return rank_report(ranker(), ranking_); }
  Certificate certificate() const override { return certify(claim_of(ranking_, ranker().request())); }

 private:
  std::vector<Answered> answered() const override {
    return std::vector<Answered>(ranking_.has_answer() ? 1 : 0, {&ranking_, ""});
  }

  Ranking ranking_;
};

class QueriesPresenter : public RankingsPresenter {
 public:
  QueriesPresenter(Table table, std::string column, RankRequest request, QueryRankings all)
      : RankingsPresenter(std::move(table), std::move(column), std::move(request), all.details), all_(std::move(all)) {}

  Verdict verdict() const override {
    Verdict worst = Verdict::answered;
    for (const Ranking& ranking : all_.queries) worst = std::max(worst, verdict_of(ranking));
    return worst;
  }
  std::vector<std::string> warnings() const override { return all_.warnings; }
  std::string summary() const override { return summarise(all_, ranker()); }
  std::string explanation() const override {
    std::string text;
    for (const Ranking& ranking : all_.queries) text += describe_why(ranking, ranker().request());
    return text;
  }
  Json json() const override {
    Json json{{"version", 1}, {"queries", Json::array()}};
    for (const QueryRankings::Query& query : all_.queries) {
      Json own = ranking_json(query, ranker().request());
      Json& entry = json["queries"].emplace_back(Json::object());
      entry.get_ref<Json::object_t&>().reserve(own.size() + 1);
      entry["query"] = query.query;
      for (auto key = own.begin(); key != own.end(); ++key) entry[key.key()] = std::move(*key);
    }
    return json;
  }
  std::string report() const override { return rank_report(ranker(), all_); }
  Certificate certificate() const override {
    auto claims = nlohmann::json::array();
    for (const QueryRankings::Query& query : all_.queries) {
      claims.push_back(claim_of(query, ranker().request()));
      claims.back()["query"] = query.query;
    }
    return certify({{"queries", std::move(claims)}});
  }

 private:
  std::vector<Answered> answered() const override {
    std::vector<Answered> rankings;
    for (const QueryRankings::Query& query : all_.queries) {
      if (query.has_answer()) rankings.push_back({&query, query.query});
    }
    return rankings;
  }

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
