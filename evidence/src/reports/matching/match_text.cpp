#include "evidence/src/reports/matching/match_text.hpp"

#include <fmt/format.h>

#include <cmath>

#include "evidence/src/reports/presenter.hpp"

namespace fairset::evidence {

using namespace matching;

void write_pairs(const MatchRequest& request, const Model& model, const Result& result, RowWriter& out) {
  const Problem& problem = model.problem();
  const Table& choices = request.choices;
  const std::size_t width = choices.header().size();
  write_row(out, request.matrix ? std::vector<std::string>{"item", "platform", "weight"} : choices.header());
  for (const std::uint32_t pair : model.pairs(result.solution)) {
    if (request.matrix) {
      for (Side side : {item_side, platform_side}) out.cell(problem.id(side, problem.member(side, pair)));
      out.number(problem.weight(pair));
    } else {
      for (std::size_t column = 0; column < width; ++column) out.cell(choices.cell(problem.row(pair), column));
    }
    out.end_row();
  }
}

void write_usage(const Model& model, const Result& result, RowWriter& out) {
  write_row(out, {"side", "owner", "attribute", "value", "min", "max", "load", "price"});
  for (const auto& [of, limits, load, price] : list_usage(model, result)) {
    const auto [attribute, value] = attribute_and_value(model.problem(), of);
    out.cell(noun(of.side));
    out.cell(model.problem().id(of.side, of.owner));
    out.cell(attribute);
    out.cell(value);
    out.number(limits.floor > 0 ? limits.floor : NAN);
    out.number(limits.capacity < unlimited ? static_cast<double>(limits.capacity) : NAN);
    out.number(load);
    out.cell(result.prices.empty() ? "" : fmt::format("{:.6g}", price + 0.0));
    out.end_row();
  }
}

void write_unmatched(const Model& model, const Result& result, RowWriter& out) {
  const Problem& problem = model.problem();
  const std::vector<int> partners = count_partners(model, result, item_side);
  const Blockers blockers(model, result);
  write_row(out, {"item", "matched", "capacity", "platform", "blocked_by"});
  for (std::uint32_t item = 0; item < partners.size(); ++item) {
    const int capacity = problem.parties[item_side].capacities[item];
    if (partners[item] == capacity) continue;
    const auto add_row = [&](std::string_view platform, std::string_view reason) {
      out.cell(problem.id(item_side, item));
      out.number(partners[item]);
      out.number(capacity);
      out.cell(platform);
      out.cell(reason);
      out.end_row();
    };
    const auto refusals = blockers.refusals(item);
    for (const auto& [platform, reason] : refusals) add_row(problem.id(platform_side, platform), reason);
    if (refusals.empty()) add_row("", partners[item] == 0 ? "it made no choice" : "it made no other choice");
  }
}

std::string summarise_matching(const Model& model, const Result& result) {
  const Problem& problem = model.problem();
  const std::vector<int> partners = count_partners(model, result, item_side);
  std::size_t unmatched = 0;
  std::size_t partly = 0;
  for (std::size_t item = 0; item < partners.size(); ++item) {
    if (partners[item] == 0) ++unmatched;
    if (partners[item] > 0 && partners[item] < problem.parties[item_side].capacities[item]) ++partly;
  }
  std::string text = fmt::format("Matched {} of {} items, in {} pairs; {} unmatched", partners.size() - unmatched,
                                 partners.size(), result.solution.size(), unmatched);
  text += partly > 0 ? fmt::format(", and {} with fewer platforms than they could take.\n", partly) : ".\n";

  const std::vector<Usage> costliest = costliest_quotas(model, result, 5);
  if (!costliest.empty())
    text += "Costliest quotas, with their prices (easing one by a place gains up to about that):\n";
  for (const Usage& usage : costliest) {
    text += fmt::format("  {:>8.3g}  {}\n", std::abs(usage.price), describe(problem, usage.of));
  }
  return text;
}

}  // namespace fairset::evidence
