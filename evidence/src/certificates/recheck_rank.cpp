#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <limits>
#include <nlohmann/json.hpp>
#include <utility>

#include "core/src/model/weight_grid.hpp"
#include "evidence/src/certificates/rank_evidence.hpp"
#include "evidence/src/certificates/recheck.hpp"
#include "fairset/flags.hpp"
#include "formats/src/table/table_storage.hpp"
#include "formats/src/text/fold.hpp"
#include "reductions/src/ranking/order_check.hpp"
#include "reductions/src/ranking/result_json.hpp"
#include "reductions/src/ranking/solver/check.hpp"
#include "reductions/src/ranking/solver/precision.hpp"

namespace fairset::evidence {
namespace {

using ranking::Item;
using ranking::nobody;

/// A double holds every whole number below this.
constexpr double most_exact_units = 0x1p53;

/// A row of --bounds is named by its file, which may since have moved.
nlohmann::json without_folders(nlohmann::json violations) {
  for (nlohmann::json& violation : violations) {
    if (!violation.contains("rule") || !violation["rule"].is_string()) continue;
    const std::string rule = violation["rule"];
    if (!rule.starts_with("--")) violation["rule"] = std::filesystem::path(rule).filename().string();
  }
  return violations;
}

class RankingRecount {
 public:
  RankingRecount(const Field& claim, const ranking::Ranker& ranker, std::size_t query, const ItemReader& item_of)
      : claim_(claim),
        ranker_(ranker),
        query_(query),
        status_(claim["status"].text()),
        places_(claim["solution"].list()),
        problem_(ranker.reader().problem(query, length())) {
    if (std::ssize(places_) == problem_.top) {
      for (int position = 0; position < problem_.top; ++position) {
        items_.push_back(item_of(places_[position], problem_, position));
      }
    }
    if (ranking::is_well_formed(problem_, items_)) return;
    throw Violation(fmt::format("the solution does not list {} different items", problem_.top));
  }

  Recount run() const {
    const bool meets_firm_rules = check_rules();
    check_seats();
    Recount found{claim_, ranking::objective(problem_, items_)};
    const bool has_holes = std::ranges::count(items_, nobody) > 0;
    if (problem_.objective == ranking::Objective::sum) {
      // Prices bound only the full rankings that meet all the rules.
      found.bound = status_ == "relaxed" || has_holes
                        ? ranking::plain_bound(problem_, has_holes)
                        : ranking::price_bound(problem_, ranking::read_prices(claim_["evidence"]));
      tighten(found);
      if (!has_holes) check_lottery();
    } else {
      found.has_bound = false;
      check_order(meets_firm_rules && !has_holes, found);
    }
    if (problem_.top < ranker_.reader().top(query_)) check_length(found);
    return found;
  }

 private:
  int length() const {
    const int most = ranker_.reader().top(query_);
    return ranker_.request().up_to > 0 ? static_cast<int>(std::clamp<std::ptrdiff_t>(std::ssize(places_), 1, most))
                                       : most;
  }

  std::string name(Item item) const { return in_quotes(ranker_.reader().id(problem_.rows[item])); }

  /// Where objectives are whole units, a bound proves only what leaves no room for one more, however large they are.
  void tighten(Recount& found) const {
    const WeightGrid values(problem_.values);
    const double unit = problem_.values.empty() ? ranking::objective_unit(problem_, ranking::shortlist(problem_))
                        : values.exact()        ? values.to_weight(1)
                                                : 0;
    if (unit == 0 || std::abs(found.objective) >= unit * most_exact_units) return;
    found.tolerance = 0;
    const bool is_plain = std::ranges::count(items_, nobody) == 0 && ranking::reaches_plain_bound(problem_, items_);
    const double rounding = 4 * std::numeric_limits<double>::epsilon() * std::abs(found.objective);
    const bool leaves_no_room = found.bound - found.objective + rounding < unit;
    found.bound = is_plain || leaves_no_room ? found.objective : std::max(found.bound, found.objective + unit);
  }

  /// Says whether the firm rules hold.
  bool check_rules() const {
    const std::vector<RankViolation> broken = ranking::violations(problem_, items_);
    for (const RankViolation& violation : broken) {
      const bool may_break = violation.best_effort || (ranker_.request().relax && violation.rule != "--include");
      if (status_ == "relaxed" && may_break) continue;
      throw Violation("the solution breaks a rule: " + ranking::describe_violation(violation));
    }
    if (status_ == "relaxed" && (broken.empty() || without_folders(ranking::violations_json(broken)) !=
                                                       without_folders(claim_["violations"].json()))) {
      throw Violation("the rules that the solution breaks are not those that are listed");
    }
    return std::ranges::all_of(broken, &RankViolation::best_effort);
  }

  void check_seats() const {
    const std::vector<std::string> seats = ranking::seats_of(problem_, problem_.reservations, items_);
    for (int position = 0; position < problem_.top; ++position) {
      if (places_[position].text("seat", "") == (seats.empty() ? "" : seats[position])) continue;
      throw Violation(fmt::format("position {} of the solution does not have the seat that is its due", position + 1));
    }
  }

  /// Rows that are alike in score and groups must stand in the order of the draw.
  void check_lottery() const {
    if (!ranker_.reader().candidates().ties().is_lottery() || !problem_.values.empty()) return;
    std::vector<int> positions(problem_.size(), problem_.top);
    for (int position = 0; position < problem_.top; ++position) positions[items_[position]] = position;
    std::vector<Item> previous(problem_.profile_groups.size(), nobody);
    std::vector<Item> in_order = ranking::shortlist(problem_);
    in_order.insert(in_order.end(), items_.begin(), items_.end());
    std::ranges::sort(in_order, [&](Item a, Item b) { return problem_.precedes(a, b); });
    for (Item item : in_order) {
      const Item before = std::exchange(previous[problem_.profiles[item]], item);
      if (before == nobody || problem_.scores[before] != problem_.scores[item] || positions[before] <= positions[item])
        continue;
      throw Violation(fmt::format("the lottery puts {} before {}, which holds position {} of the solution",
                                  name(before), name(item), positions[item] + 1));
    }
  }

  void check_order(bool can_replay, Recount& found) const {
    const char* order = problem_.objective == ranking::Objective::merit ? "merit order" : "call order";
    const ranking::OrderCheck check = can_replay ? ranking::check_order(problem_, items_) : ranking::OrderCheck();
    const bool claims_proof = status_ == "optimal" || (status_ == "relaxed" && claim_["evidence"].flag("proven", true));
    if (check.better != nobody && claims_proof) {
      throw Violation(fmt::format("the solution is not the {}: {} should hold position {}", order, name(check.better),
                                  check.refuted + 1));
    }
    if (check.proven == problem_.top) {
      found.confirmed.push_back(fmt::format("every position follows the {}.", order));
    } else {
      found.unconfirmed.push_back(
          fmt::format("the {} from position {} on, which rests on the solver's search.", order, check.proven + 1));
    }
  }

  void check_length(Recount& found) const {
    const Item more = ranking::find_addition(ranker_.reader().problem(query_, problem_.top + 1), items_);
    if (more != nobody && status_ != "feasible" && claim_["evidence"].flag("proven", true)) {
      throw Violation(fmt::format("the solution could be longer: {} can follow it", name(more)));
    }
    found.unconfirmed.push_back(
        fmt::format("that no more than {} positions can be filled, which rests on the solver's search.", problem_.top));
  }

  Field claim_;
  const ranking::Ranker& ranker_;
  std::size_t query_;
  std::string status_;
  std::vector<Field> places_;
  ranking::Posed problem_;
  std::vector<Item> items_;
};

}  // namespace

Recount recount_ranking(const Field& claim, const ranking::Ranker& ranker, std::size_t query,
                        const ItemReader& item_of) {
  return has_solution(claim) ? RankingRecount(claim, ranker, query, item_of).run() : Recount{claim};
}

std::vector<Recount> recheck_rank(const Checker& checker) {
  Table table;
  std::string column;
  RankRequest request;
  Options options;
  Settings settings;
  declare(settings, table, column, request, options);
  checker.load(settings);
  const ranking::Ranker ranker(table, request, column, options.seed);
  const ranking::Reader& reader = ranker.reader();
  const std::vector<Field> claims =
      checker.certificate.find("queries") ? checker.certificate["queries"].list() : std::vector{checker.certificate};
  if (claims.size() != reader.queries().size()) throw Violation("there is not one ranking for each query");
  std::vector<Recount> recounts;
  recounts.reserve(claims.size());
  for (std::size_t query = 0; query < claims.size(); ++query) {
    const Field& claim = claims[query];
    // A TREC run of one query may have been ranked as a plain table.
    const std::string unnamed = table.storage().is_trec_run ? reader.queries()[query] : "";
    if (claim.text("query", unnamed) != reader.queries()[query])
      throw Violation("the queries are not those of the input");
    const auto item_of = [&](const Field& place, const ranking::Problem& problem, int position) {
      if (!place.find("row") && claim["algorithm"].text() == "greedy") return nobody;
      const std::size_t row = place["row"].count() - 1;
      const Item item = ranking::item_of_row(problem, row);
      if (item != nobody && place["rank"].count() == position + 1 && place["id"].text() == reader.id(row) &&
          place["score"].number() == reader.shown_score(problem, item, position)) {
        return item;
      }
      throw Violation(
          fmt::format("position {} of the solution does not agree with row {} of the input", position + 1, row + 1));
    };
    recounts.push_back(recount_ranking(claim, ranker, query, item_of));
  }
  return recounts;
}

}  // namespace fairset::evidence
