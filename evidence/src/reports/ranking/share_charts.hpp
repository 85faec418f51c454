#pragma once

#include <span>
#include <string>

#include "evidence/src/reports/html/page.hpp"
#include "reductions/src/ranking/solver/problem.hpp"

namespace fairset::evidence {

/// Adds a chart for each group: its share of every prefix, against the shares that the rules allow. `before` is empty,
/// or the ranking without rules, which `baseline` names.
void add_share_charts(html::Page& page, const ranking::Problem& problem, std::span<const ranking::Item> after,
                      std::span<const ranking::Item> before = {}, const std::string& baseline = "");

}  // namespace fairset::evidence
