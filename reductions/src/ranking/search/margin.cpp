#include "reductions/src/ranking/search/margin.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/src/mip/mip.hpp"

namespace fairset::ranking {
namespace {

struct Candidate {
  Item item = 0;
  std::uint32_t type = 0;
  double score = 0;
  double profit = 0;  ///< at its best position; a ranking loses this much without it, or, if negative, with it
  int column = -1;    ///< none if it is surely chosen
};

/// The items that a ranking can hold at a loss below the budget, but no more losing ones of a type than can be opened.
std::vector<Candidate> list_candidates(const Model& model, const Pricing& pricing, double budget, std::size_t most) {
  std::vector<Candidate> candidates;
  std::vector<double> charges(model.top);
  for (std::uint32_t number = 0; number < model.types.size(); ++number) {
    if (-pricing.appeal[number] >= budget) continue;
    const Type& type = model.types[number];
    std::ranges::fill(charges, 0);
    for (std::uint32_t band : type.bands)
      std::ranges::transform(charges, pricing.charges[band], charges.begin(), std::plus());
    for (std::size_t rank = 0, losing = 0; rank < type.items.size() && losing <= most; ++rank) {
      double profit = -infinity;
      for (int at = 0; at < model.top; ++at)
        profit = std::max(profit, model.weights[at] * type.scores[rank] - charges[at]);
      if (-profit >= budget) break;
      candidates.push_back({type.items[rank], number, type.scores[rank], profit});
      losing += profit <= 0 ? 1 : 0;
    }
  }
  return candidates;
}

/// A column for each open item. Below each of them, the chosen ones so far are counted in unit pieces, each worth what
/// one more item above those scores adds. Returns the value that the program leaves out.
double state_value(const Model& model, const std::vector<Candidate>& candidates, int room, mip::Program& program) {
  std::vector<mip::Program::Term> pieces;
  double constant = candidates.back().score * model.total_weight;
  double sure_weight = 0;
  int sure = 0;
  for (std::size_t index = 0; index < candidates.size(); ++index) {
    const Candidate& candidate = candidates[index];
    if (candidate.column < 0) {
      sure_weight += model.weights[sure++];
    } else {
      mip::Program::Row row{pieces, 0, 0};
      row.terms.push_back({candidate.column, 1});
      pieces.resize(std::min<std::size_t>(pieces.size() + 1, room));
      for (mip::Program::Term& piece : pieces) {
        piece.column = static_cast<int>(program.columns.size());
        program.columns.push_back({0, 0, 1, false});
        row.terms.push_back({piece.column, -1});
      }
      program.rows.push_back(std::move(row));
    }
    const double fall = index + 1 < candidates.size() ? candidate.score - candidates[index + 1].score : 0;
    constant += fall * sure_weight;
    for (std::size_t piece = 0; piece < pieces.size(); ++piece) {
      program.columns[pieces[piece].column].objective += fall * model.weights[sure + piece];
    }
  }
  return constant;
}

}  // namespace

Ending bound_ending(const Model& model, const Pricing& pricing, double budget, std::size_t most_items, int most_nodes,
                    const Stop& stop) {
  std::vector<Candidate> candidates = list_candidates(model, pricing, budget, most_items);
  Ending ending{0, std::vector<std::vector<double>>(model.types.size())};
  for (const Candidate& candidate : candidates) {
    ending.entry_losses[candidate.type].push_back(std::max(0.0, -candidate.profit));
  }
  // To go against an item that gets no column costs at least `ceiling`.
  std::ranges::stable_sort(candidates, {}, [](const Candidate& candidate) { return std::abs(candidate.profit); });
  const double ceiling =
      candidates.size() > most_items ? std::min(budget, std::abs(candidates[most_items].profit)) : budget;
  if (!(ceiling > pricing.noise)) return {};

  // The program maximises constant − loss / ceiling.
  mip::Program program;
  program.rows.resize(model.bands.size());
  for (std::size_t number = 0; number < model.bands.size(); ++number) {
    const Band& band = model.bands[number];
    if (!band.is_hard() || band.window > 0) continue;
    const double price = pricing.prices[number].back();
    const double limit = band.priced_limit(model.top - 1, price);
    const double room = band.high.back() - band.low.back();
    const double slack = price == 0 ? room : std::min(room, std::floor(ceiling / std::abs(price)));
    program.rows[number] = {{{static_cast<int>(program.columns.size()), price > 0 ? 1.0 : -1.0}}, limit, limit};
    program.columns.push_back({slack > 0 ? -std::abs(price) / ceiling : 0, 0, slack});
  }
  double constant = 0;
  for (const Candidate& candidate : candidates) {
    const bool is_open = std::abs(candidate.profit) < ceiling;
    for (std::uint32_t band : model.types[candidate.type].bands) {
      mip::Program::Row& row = program.rows[band];
      if (is_open) row.terms.push_back({static_cast<int>(program.columns.size()), 1});
      if (is_open || candidate.profit <= 0) continue;
      --row.lower;
      --row.upper;
    }
    if (!is_open) continue;
    program.columns.push_back({candidate.profit / ceiling});
    constant += std::max(0.0, candidate.profit / ceiling);
  }

  mip::Search search;
  search.should_stop = [&] { return stop.reached(); };
  search.node_limit = most_nodes;
  search.target = constant - 1;
  double best = search.target;
  double bound = constant;
  search.on_bound = [&](double proven) { bound = std::min(bound, proven); };
  search.on_solution = [&](std::span<const double> values) {
    double value = 0;
    for (std::size_t at = 0; at < values.size(); ++at) value += program.columns[at].objective * std::round(values[at]);
    best = std::max(best, value);
  };
  const bool is_proven = mip::branch_and_cut(program, search);
  const double most = (is_proven ? best : std::max(best, bound)) + mip::resolution(program);
  ending.least = std::max(0.0, (constant - most) * ceiling - pricing.noise);
  return ending;
}

Verdict decide_margin(const Problem& problem, const Model& model, const Pricing& pricing, double target,
                      std::size_t most_items, int most_nodes, const Stop& stop) {
  const double budget = pricing.bound + 2 * pricing.noise - target;
  std::vector<Candidate> candidates = list_candidates(model, pricing, budget, most_items);
  std::ranges::stable_sort(candidates, {}, [](const Candidate& candidate) { return std::abs(candidate.profit); });
  mip::Program program;
  for (const Band& band : model.bands) program.rows.push_back({{}, 1.0 * band.low.back(), 1.0 * band.high.back()});
  bool is_whole = true;
  for (Candidate& candidate : candidates) {
    const bool is_in_doubt = std::abs(candidate.profit) < budget;
    if (is_in_doubt && program.columns.size() < most_items) {
      candidate.column = static_cast<int>(program.columns.size());
      program.columns.emplace_back();
    }
    is_whole = is_whole && (!is_in_doubt || candidate.column >= 0);
    for (std::uint32_t band : model.types[candidate.type].bands) {
      mip::Program::Row& row = program.rows[band];
      if (candidate.column >= 0) {
        row.terms.push_back({candidate.column, 1});
      } else if (candidate.profit > 0) {
        --row.lower;
        --row.upper;
      }
    }
  }
  std::erase_if(candidates, [](const Candidate& candidate) { return candidate.column < 0 && candidate.profit <= 0; });
  const auto room = static_cast<int>(program.rows.front().upper);
  if (room < 0 || program.columns.empty()) return {};
  std::ranges::sort(candidates,
                    [&](const Candidate& a, const Candidate& b) { return problem.precedes(a.item, b.item); });
  const double constant = state_value(model, candidates, room, program);

  Verdict verdict;
  mip::Search search;
  search.should_stop = [&] { return stop.reached(); };
  search.node_limit = most_nodes;
  search.target = target - constant;
  search.on_solution = [&](std::span<const double> values) {
    Sequence sequence;
    for (const Candidate& candidate : candidates) {
      if (candidate.column < 0 || values[candidate.column] > 0.5) sequence.push_back(candidate.type);
    }
    const bool holds = std::ssize(sequence) == model.top && model.violation(sequence) == 0;
    if (holds) verdict.sequence = std::move(sequence);
    is_whole = is_whole && holds;
  };
  verdict.proven = mip::branch_and_cut(program, search) && is_whole;
  verdict.slack = mip::resolution(program);
  return verdict;
}

}  // namespace fairset::ranking
