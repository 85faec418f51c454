#include "evidence/src/certificates/match_evidence.hpp"
#include "evidence/src/reports/matching/match_report.hpp"
#include "evidence/src/reports/matching/match_text.hpp"
#include "evidence/src/reports/matching/match_why.hpp"
#include "evidence/src/reports/presenter.hpp"
#include "fairset/flags.hpp"

namespace fairset {
namespace evidence {
namespace {

class MatchPresenter : public Presenter {
 public:
  MatchPresenter(MatchRequest request, Matching matching)
      : request_(std::move(request)), matching_(std::move(matching)), solved_(*matching_.details) {}

  Verdict verdict() const override { return verdict_of(matching_); }
  std::vector<std::string> warnings() const override { return matching_.warnings; }
  std::string explanation() const override { return solved_.why ? describe_why(solved_, *solved_.why) : ""; }
  std::string report() const override {
    return match_report(request_, solved_.model, solved_.result, matching_.warnings);
  }

  std::string summary() const override {
    return describe_outcome(matching_, matching_.conflict) +
           (matching_.has_answer() ? summarise_matching(solved_.model, solved_.result) : "");
  }

  Json json() const override {
    Json json = outcome_json(matching_, matching_.conflict);
    Json& solution = json["solution"];
    for (const MatchedPair& pair : matching_.solution) {
      Json& entry = solution.emplace_back();
      entry["item"] = pair.item;
      entry["platform"] = pair.platform;
    }
    if (solved_.why) json["why"] = why_json(solved_, *solved_.why);
    return json;
  }

  std::vector<OutputTable> tables() const override {
    if (!matching_.has_answer()) return {};
    return {{"Assignments", [this](RowWriter& out) { write_pairs(request_, solved_.model, solved_.result, out); }}};
  }

  std::vector<OutputTable> further_tables() const override {
    if (!matching_.has_answer()) return {};
    return {{"usage", [this](RowWriter& out) { write_usage(solved_.model, solved_.result, out); }},
            {"unmatched", [this](RowWriter& out) { write_unmatched(solved_.model, solved_.result, out); }}};
  }

  Certificate certificate() const override {
    MatchRequest request = request_;
    Options options;
    Settings settings;
    declare(settings, request, options);
    nlohmann::json evidence;
    evidence["prices"] = write_match_prices(solved_.model, solved_.result.prices);
    return {"match", settings, make_claim(json(), std::move(evidence))};
  }

 private:
  MatchRequest request_;
  Matching matching_;
  const matching::Solved& solved_;
};

}  // namespace
}  // namespace evidence

Presentation present(MatchRequest request, Matching matching) {
  if (!matching.details) throw InputError("only a matching that `match` returned can be presented");
  return Presentation(std::make_shared<evidence::MatchPresenter>(std::move(request), std::move(matching)));
}

}  // namespace fairset
