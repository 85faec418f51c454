// A problem cut down to what a solver needs. Items in the same limited groups form a type. Within a type the better
// score goes first, so a ranking is a sequence of types, and a prefix is described by its count of each.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "reductions/src/ranking/solver/problem.hpp"

namespace fairset::ranking {

/// The limits on one group: in each prefix, or in the window that ends there.
struct Band : Limits {
  std::uint32_t group = 0;
  int window = 0;
  std::int64_t cost = 0;  ///< of each member too few or too many; 0 makes the band hard
  bool is_best_effort = false;

  bool is_hard() const { return cost == 0; }
  /// What the limits at a position apply to, given the count of each prefix.
  int load(const std::vector<int>& counts, int at) const {
    return counts[at] - (window > 0 && at >= window ? counts[at - window] : 0);
  }
  /// The limit that a price is on: the maximum for a positive one.
  int priced_limit(int at, double price) const { return price > 0 ? high[at] : low[at]; }
  int excess(int at, int load) const { return load < low[at] ? low[at] - load : load > high[at] ? load - high[at] : 0; }
};

struct Type {
  std::vector<Item> items;           ///< best first
  std::vector<double> scores;        ///< of those items, as (score − Model::shift) / Model::scale
  std::vector<std::uint32_t> bands;  ///< ascending, so starting with band 0
};

/// The type at each position.
using Sequence = std::vector<std::uint32_t>;

/// What a model makes of each kind of rule. Inclusions are always hard.
struct Treatment {
  enum class As {
    hard,
    soft,    ///< a band for each rule, since each adds its own violation
    watched  ///< no band, but items that differ in its group are of different types
  };
  As firm = As::hard;
  As best_effort = As::hard;

  As of(const Rule& rule) const { return rule.is_inclusion ? As::hard : rule.is_best_effort ? best_effort : firm; }
};

struct Model {
  /// The first `length` positions of a problem under some of its rules; `candidates` is its shortlist. Throws
  /// InputError if the model would be too large.
  Model(const Problem& problem, std::span<const Item> candidates, std::span<const Rule> rules, int length,
        Treatment treatment = {});

  /// Takes the scores of a problem that has the same items in the same order.
  void take_scores(const Problem& problem);
  /// Makes every item worth the same, which leaves only the rules to be met.
  void forget_scores();
  /// The positions after a prefix that keeps the hard bands, with no scores. Types that are used up are left out;
  /// `numbers` gets the old number of each that stays.
  Model after(const Sequence& prefix, std::vector<std::uint32_t>& numbers) const;

  /// The same positions, with no band and no type.
  Model with_no_items() const;

  bool has_soft_bands() const;
  /// The different lengths of its windows.
  std::vector<int> windows() const;
  std::vector<Item> items(const Sequence& sequence) const;
  /// The types of these items of the model.
  Sequence types_of(std::span<const Item> ranking) const;
  /// For each band, its count in each prefix.
  std::vector<std::vector<int>> counts(const Sequence& sequence) const;
  /// For each band, its members too few or too many, summed over prefixes.
  std::vector<std::int64_t> excesses(const Sequence& sequence) const;
  /// The cost of breaking the soft bands; `broken` if a hard one does not hold.
  std::int64_t violation(const Sequence& sequence) const;
  double penalty_of(const Sequence& sequence) const;
  /// In the model's units, less the penalty.
  double value(const Sequence& sequence) const;
  /// From the model's units to the problem's.
  double to_objective(double value) const { return value * scale + shift * total_weight; }

  static constexpr std::int64_t broken = INT64_MAX;

  int top;
  std::vector<double> weights;
  double total_weight = 0;
  std::vector<Band> bands;  ///< band 0 holds every item and fills every position
  std::vector<Type> types;
  std::vector<std::vector<std::uint32_t>> families;  ///< hard bands of prefixes that share no item
  std::vector<Item> order;                           ///< the items of all types, as plain sorting has them
  Sequence sorted;                                   ///< plain sorting; too short if there are too few items
  bool is_by_counts = true;                          ///< the rules limit only the whole, so any order keeps them
  double shift = 0;
  double scale = 1;
  double penalty = 1;  ///< for each unit of violation
  double step = 0;     ///< values differ by at least this, if that is known

 private:
  Model() : top(0) {}
};

}  // namespace fairset::ranking
