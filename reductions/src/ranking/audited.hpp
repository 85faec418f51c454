#pragma once

#include <string>
#include <vector>

#include "fairset/audit.hpp"
#include "reductions/src/ranking/solver/problem.hpp"

namespace fairset::ranking {

/// An existing ranking in the terms of the checker. The problem's items are the ranked rows, but the sizes of its
/// groups and the shares in its rules are those of the pool.
struct Audited {
  Audited(const Table& table, const AuditRequest& request);

  Problem problem;
  std::vector<Item> ranking;
  std::size_t pool_size = 0;
  std::vector<std::string> warnings;
};

}  // namespace fairset::ranking
