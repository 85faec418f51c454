// A problem cut down to what a solver needs. Items in the same limited groups form a type. Within a type the better
// score goes first, so a ranking is a sequence of types, and a prefix is described by its count of each.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "reductions/src/ranking/solver/problem.hpp"

namespace fairset::ranking {

/// The limits on one group.
struct Band : Limits {
  std::uint32_t group = 0;
};

struct Type {
  std::vector<Item> items;           ///< best first
  std::vector<double> scores;        ///< of those items, as (score − Model::shift) / Model::scale
  std::vector<std::uint32_t> bands;  ///< ascending, so starting with band 0
};

/// The type at each position.
using Sequence = std::vector<std::uint32_t>;

struct Model {
  enum class Rules { hard, soft };

  /// The first `length` positions of a problem under some of its rules; `candidates` is its shortlist. Soft rules get
  /// a band each, since each adds its own violation. Throws InputError if the model would be too large.
  Model(const Problem& problem, std::span<const Item> candidates, std::span<const Rule> rules, int length,
        Rules kind = Rules::hard);

  /// Makes every item worth the same, which leaves only the rules to be met.
  void forget_scores();

  bool is_soft() const { return penalty < infinity; }
  std::vector<Item> items(const Sequence& sequence) const;
  /// For each band, its count in each prefix.
  std::vector<std::vector<int>> counts(const Sequence& sequence) const;
  /// Members too few or too many, summed over bands and prefixes.
  std::int64_t violation(const Sequence& sequence) const;
  double penalty_of(const Sequence& sequence) const;
  /// In the model's units, less the penalty.
  double value(const Sequence& sequence) const;
  /// From the model's units to the problem's.
  double to_objective(double value) const { return value * scale + shift * total_weight; }

  int top;
  std::vector<double> weights;
  double total_weight = 0;
  std::vector<Band> bands;  ///< band 0 holds every item and fills every position
  std::vector<Type> types;
  std::vector<std::vector<std::uint32_t>> families;  ///< hard bands that share no item
  Sequence sorted;                                   ///< plain sorting; too short if there are too few items
  double shift = 0;
  double scale = 1;
  double penalty = infinity;  ///< for each member too few or too many in each prefix
  double step = 0;            ///< values differ by at least this, if that is known
};

}  // namespace fairset::ranking
