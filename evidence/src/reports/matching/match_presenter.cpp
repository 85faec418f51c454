#include "evidence/src/certificates/match_evidence.hpp"
#include "evidence/src/reports/matching/match_report.hpp"
#include "evidence/src/reports/matching/match_text.hpp"
#include "evidence/src/reports/matching/match_why.hpp"
#include "evidence/src/reports/presenter.hpp"
#include "fairset/flags.hpp"
#include "reductions/src/matching/figures.hpp"

namespace fairset {
namespace evidence {
namespace {

class MatchPresenter : public Presenter {
 public:
  MatchPresenter(MatchRequest request, Matching matching)
      : request_(std::move(request)), matching_(std::move(matching)) {}

  Verdict verdict() const override { return verdict_of(matching_); }
  std::vector<std::string> warnings() const override { return matching_.warnings; }
  std::string explanation() const override { return matching_.why ? describe_why(matching_, *matching_.why) : ""; }
  std::string report() const override { return match_report(view()); }
  std::string summary() const override { return summarise_matching(view()); }

  Json json() const override {
    Json json = outcome_json(matching_, matching_.conflict);
    Json& solution = json["solution"];
    for (const MatchedPair& pair : matching_.solution) {
      Json& entry = solution.emplace_back();
      entry["item"] = pair.item;
      entry["platform"] = pair.platform;
    }
    json.update(further_keys(view().problem(), matching_));
    if (matching_.why) json["why"] = why_json(*matching_.why);
    return json;
  }

  std::vector<OutputTable> tables() const override {
    if (!matching_.has_answer()) return {};
    return {table("Assignments", write_pairs), table("Platforms", write_platform_lists),
            table("Unplaced", write_unplaced), table("Summary", write_figures)};
  }

  std::vector<OutputTable> further_tables() const override {
    if (!matching_.has_answer()) return {};
    return {table("usage", write_usage), table("unmatched", write_unmatched)};
  }

  Certificate certificate() const override {
    MatchRequest request = request_;
    Options options;
    Settings settings;
    declare(settings, request, options);
    nlohmann::json evidence;
    const matching::Solved& solved = *matching_.details;
    const bool has_levels = solved.model.needs_levels();
    evidence["prices"] = has_levels ? nlohmann::json::array() : write_match_prices(solved.model, solved.answer.prices);
    if (has_levels) evidence["goals"] = proof_json(solved);
    return {"match", settings, make_claim(json(), std::move(evidence))};
  }

 private:
  MatchView view() const { return {request_, matching_}; }
  OutputTable table(std::string name, void (*write)(const MatchView&, RowWriter&)) const {
    return {std::move(name), [this, write](RowWriter& out) { write(view(), out); }};
  }

  MatchRequest request_;
  Matching matching_;
};

}  // namespace
}  // namespace evidence

Presentation present(MatchRequest request, Matching matching) {
  if (!matching.details) throw InputError("only a matching that `match` returned can be presented");
  return Presentation(std::make_shared<evidence::MatchPresenter>(std::move(request), std::move(matching)));
}

}  // namespace fairset
