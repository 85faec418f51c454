// A matching problem with every name resolved to a number.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "fairset/matching.hpp"
#include "formats/src/table/dictionary.hpp"
#include "reductions/src/matching/goals/goals.hpp"
#include "reductions/src/matching/input/quota_rules.hpp"

namespace fairset::matching {

/// For a pair or a member that no row of a table lists.
inline constexpr std::uint32_t no_row = UINT32_MAX;

/// All the items, or all the platforms.
struct Party {
  IdIndex ids;
  std::vector<int> capacities;
  std::vector<std::uint32_t> of_pair;  ///< each pair's member on this side
  std::string title = {};              ///< what the user's tables call a member: "student"
};

/// What quotas tell an owner's partners apart by. Values are numbered in the order of their labels.
struct Attribute {
  std::string name;
  std::vector<std::string> labels;
  std::vector<std::uint32_t> values;  ///< of each partner, or of each pair
  bool is_of_pair = false;
  /// Empty if each has one value. Otherwise, where the values of each start, and their end.
  std::vector<std::uint32_t> starts = {};

  std::span<const std::uint32_t> of(std::size_t index) const {
    if (starts.empty()) return {&values[index], 1};
    return {values.data() + starts[index], values.data() + starts[index + 1]};
  }
};

/// Owners that share a quota.
struct Team {
  std::string name;  ///< "supervisor=X"
  std::vector<std::uint32_t> members;
  int capacity = 0;  ///< of them all
};

struct Quota {
  Side side = platform_side;
  std::optional<std::uint32_t> owner = {};      ///< nothing for every one
  std::optional<std::uint32_t> attribute = {};  ///< nothing to limit all the partners
  bool for_each_value = false;
  std::vector<std::uint32_t> values = {};  ///< otherwise, those that share the quota
  Range range = {};
  std::string name = {};         ///< of the values, as the user wrote them
  std::string source = {};       ///< where the user set it
  std::size_t line = 0;          ///< of the quotas file
  std::vector<Team> teams = {};  ///< if there are any, they are its owners

  bool is_shared() const { return !teams.empty(); }
};

/// A pair that is forced or forbidden.
struct PairRule {
  std::uint32_t item = 0;
  std::uint32_t platform = 0;
  std::string source;
};

/// How the table of choices is laid out.
struct Layout {
  enum class Kind : std::uint8_t { list, matrix, form };

  Kind kind = Kind::list;
  std::array<std::size_t, 2> id_columns{0, 1};  ///< only a list has the platform's
  std::optional<std::size_t> weight_column = {};
  /// Unless it is a list: the columns that describe the item, and each item's row.
  std::vector<std::size_t> other_columns = {};
  std::vector<std::uint32_t> item_rows = {};
};

struct Problem {
  std::array<Party, 2> parties;
  std::vector<double> weights;       ///< of each pair; empty if all count 1
  std::vector<std::uint32_t> rows;   ///< of each pair in the choices; empty if they are numbered alike
  std::vector<std::uint32_t> ranks;  ///< of each pair, if ranked; 0 for a forced pair that was not chosen
  bool is_ranked = false;
  std::uint32_t largest_rank = 0;
  Layout layout;

  std::vector<Attribute> attributes;
  std::vector<Quota> quotas;
  std::vector<PairRule> forced;     ///< one that is also forbidden has no pair
  std::vector<PairRule> forbidden;  ///< these have no pairs; sorted by item and platform
  std::vector<int> min_sizes;       ///< of each platform, if they were asked for
  std::vector<bool> kept;           ///< whether each pair is of the earlier allocation
  std::size_t earlier_pairs = 0;    ///< in that allocation, possible or not
  std::vector<Goal> goals = {Goal::weight};
  bool has_exact_ids = false;  ///< letter case tells ids apart, as in JSON

  std::size_t size(Side side) const { return parties[side].ids.size(); }
  std::size_t pair_count() const { return parties[item_side].of_pair.size(); }
  std::uint32_t member(Side side, std::size_t pair) const { return parties[side].of_pair[pair]; }
  std::string_view id(Side side, std::uint32_t member) const { return parties[side].ids.label(member); }
  double weight(std::size_t pair) const { return weights.empty() ? 1 : weights[pair]; }
  std::size_t row(std::size_t pair) const { return rows.empty() ? pair : rows[pair]; }
  int min_size(std::uint32_t platform) const { return min_sizes.empty() ? 0 : min_sizes[platform]; }
  /// Whether the total weight is all that counts.
  bool wants_only_weight() const { return goals.size() == 1 && goals.front() == Goal::weight; }
  /// The rule that forbids a pair, or null.
  const PairRule* find_forbidden(std::uint32_t item, std::uint32_t platform) const;
};

/// Throws InputError. No pair is in the result twice.
Problem read_problem(const MatchRequest& request, std::vector<std::string>& warnings);

}  // namespace fairset::matching
