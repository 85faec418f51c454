#include "fairset/audit.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

#include "fairset/error.hpp"
#include "reductions/src/ranking/audited.hpp"
#include "reductions/src/ranking/solver/check.hpp"

namespace fairset {
namespace {

/// Groups × positions.
constexpr double most_work = 2e9;

/// One term of a Kullback-Leibler divergence. The floor keeps it finite for a group that the pool lacks.
double divergence(double share, double target) {
  return share > 0 ? share * std::log(share / std::max(target, 1e-12)) : 0;
}

/// The divergence of the rows that are in no group of a column, such as blank ones, as one more group.
double divergence_of_rest(const ranking::Audited& audited, int column, double total_weight) {
  const ranking::Problem& problem = audited.problem;
  const auto is_of_column = [&](const ranking::Group& group) { return group.column == column && !group.is_union; };
  auto in_pool = static_cast<double>(audited.pool_size);
  for (const ranking::Group& group : problem.groups) in_pool -= is_of_column(group) ? group.size : 0;
  double sum = 0;
  double count = 0;
  for (int at = 0; at < problem.top; ++at) {
    const auto groups = problem.groups_of(audited.ranking[at]);
    count += std::ranges::none_of(groups, [&](std::uint32_t group) { return is_of_column(problem.groups[group]); });
    sum += problem.weights[at] * divergence(count / (at + 1), in_pool / static_cast<double>(audited.pool_size));
  }
  return sum / total_weight;
}

Audit measure(const ranking::Audited& audited) {
  const ranking::Problem& problem = audited.problem;
  if (static_cast<double>(problem.groups.size()) * problem.top > most_work) {
    throw InputError(fmt::format("{} groups are too many to measure over {} positions; lower --top",
                                 problem.groups.size(), problem.top));
  }
  Audit result{audited.ranking.size(), ranking::violations(problem, audited.ranking), {}, {}, audited.warnings};
  const std::vector<std::vector<int>> positions = ranking::positions_by_group(problem, audited.ranking);
  const double total_weight = std::accumulate(problem.weights.begin(), problem.weights.end(), 0.0);
  const auto pool_size = static_cast<std::int64_t>(audited.pool_size);
  std::vector<std::vector<bool>> column_is_short(problem.columns.size(), std::vector<bool>(problem.top));
  std::vector<bool> is_measured(problem.columns.size());
  for (const std::string& name : problem.columns) result.columns.push_back({name});

  for (std::size_t number = 0; number < problem.groups.size(); ++number) {
    const ranking::Group& group = problem.groups[number];
    const std::vector<int>& members = positions[number];
    Audit::Group measures{group.name, members.size(), static_cast<double>(members.size()) / problem.top,
                          group.size / static_cast<double>(pool_size)};
    double own_divergence = 0;
    std::int64_t count = 0;
    for (int at = 0; at < problem.top; ++at) {
      if (count < std::ssize(members) && members[count] == at) {
        ++count;
        measures.exposure += problem.weights[at];
      }
      const double share = static_cast<double>(count) / (at + 1);
      const double weight = problem.weights[at] / total_weight;
      own_divergence += weight * divergence(share, measures.pool_share);
      measures.ndkl += weight * divergence(1 - share, 1 - measures.pool_share);
      if ((count + 1) * pool_size > std::int64_t{group.size} * (at + 1)) continue;
      ++measures.infeasible_index;
      if (!group.is_union) column_is_short[group.column][at] = true;
    }
    measures.ndkl += own_divergence;
    measures.mean_exposure = group.size > 0 ? measures.exposure / group.size : 0;
    result.groups.push_back(measures);
    if (group.is_union) continue;
    is_measured[group.column] = true;
    result.columns[group.column].ndkl += group.exclusive ? own_divergence : std::numeric_limits<double>::quiet_NaN();
  }
  for (int column = static_cast<int>(result.columns.size()); column-- > 0;) {
    result.columns[column].ndkl += divergence_of_rest(audited, column, total_weight);
    result.columns[column].infeasible_index =
        std::count(column_is_short[column].begin(), column_is_short[column].end(), true);
    if (!is_measured[column]) result.columns.erase(result.columns.begin() + column);
  }
  return result;
}

}  // namespace

Audit audit(const Table& table, const AuditRequest& request) {
  const ranking::AuditReader reader(table, request);
  Audit result = reader.has_queries() ? Audit() : measure(reader.audited(0));
  result.warnings.insert(result.warnings.begin(), reader.warnings().begin(), reader.warnings().end());
  for (std::size_t query = 0; reader.has_queries() && query < reader.queries().size(); ++query) {
    result.queries.push_back(measure(reader.audited(query)));
    result.queries.back().query = reader.queries()[query];
  }
  return result;
}

}  // namespace fairset
