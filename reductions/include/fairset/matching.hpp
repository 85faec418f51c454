// Classified matching: assign items to platforms, under capacities and under quotas on both sides.
#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "fairset/error.hpp"
#include "fairset/solve.hpp"
#include "fairset/table.hpp"

namespace fairset::matching {
struct Solved;
}

#pragma GCC visibility push(default)
namespace fairset {

/// The tables and flags of `fairset match`; docs/matching.md describes their columns.
struct MatchRequest {
  Table choices;  ///< item, platform, then any columns
  std::optional<Table> items = {};
  std::optional<Table> platforms = {};
  std::optional<Table> quotas = {};
  std::string weight = {};    ///< a column of `choices`; without one, each pair counts 1
  bool matrix = false;        ///< `choices` is an item × platform table of weights
  bool skip_missing = false;  ///< leave out pairs without a weight, instead of refusing them
  std::string why = {};       ///< the id of an item to explain
};

struct MatchedPair {
  std::string item;
  std::string platform;
  double weight = 1;
  std::size_t row = 0;  ///< of the choices, from 0
};

struct Matching : Outcome {
  std::vector<MatchedPair> solution;  ///< in the order of the choices
  std::vector<std::string> conflict;  ///< if infeasible: quotas that cannot hold together
  std::vector<std::string> warnings;
  std::shared_ptr<const matching::Solved> details;  ///< private to the library
};

/// Finds the heaviest matching. Options::algorithm may also be "per-platform". Ties are broken by a lottery from
/// Options::seed, never by the order of rows. Throws InputError.
Matching match(const MatchRequest& request, const Options& options = {});

}  // namespace fairset
#pragma GCC visibility pop
