// What stands behind a Matching, for the tables, reports and certificates that are made of it.
#pragma once

#include <optional>
#include <vector>

#include "reductions/src/matching/model/explain.hpp"

namespace fairset::matching {

/// What kept an item out, and what one more platform for it would cost.
struct Why {
  std::uint32_t item = 0;
  std::vector<std::uint32_t> platforms = {};  ///< that it has
  std::vector<Blockers::Refusal> refusals = {};
  std::optional<Forced> forced = {};  ///< nothing if it has all that it can take
};

struct Solved {
  Solved(Problem read, std::uint64_t seed) : problem(std::move(read)), model(problem, seed) {}
  Solved(const Solved&) = delete;
  Solved& operator=(const Solved&) = delete;

  Problem problem;
  Model model;
  Result result;
  std::optional<Why> why;
};

}  // namespace fairset::matching
