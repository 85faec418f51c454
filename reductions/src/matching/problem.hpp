// A matching problem with every name resolved to a number.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "fairset/matching.hpp"
#include "formats/src/table/dictionary.hpp"
#include "reductions/src/matching/input/quota_rules.hpp"

namespace fairset::matching {

/// All the items, or all the platforms.
struct Party {
  IdIndex ids;
  std::vector<int> capacities;
  std::vector<std::uint32_t> of_pair;  ///< each pair's member on this side
};

/// What quotas tell an owner's partners apart by. Values are numbered in the order of their labels.
struct Attribute {
  std::string name;
  std::vector<std::string> labels;
  std::vector<std::uint32_t> values;  ///< of each partner, or of each pair
  bool is_of_pair = false;
};

struct Quota {
  Side side = platform_side;
  std::optional<std::uint32_t> owner = {};      ///< nothing for every one
  std::optional<std::uint32_t> attribute = {};  ///< nothing to limit all the partners
  bool for_each_value = false;
  std::vector<std::uint32_t> values = {};  ///< otherwise, those that share the quota
  Range range = {};
  std::string name = {};    ///< of the values, as the user wrote them
  std::string source = {};  ///< where the user set it
  std::size_t line = 0;     ///< of the quotas file
};

struct Problem {
  std::array<Party, 2> parties;
  std::vector<double> weights;      ///< of each pair; empty if all count 1
  std::vector<std::uint32_t> rows;  ///< of each pair in the choices; empty if they are numbered alike
  std::vector<Attribute> attributes;
  std::vector<Quota> quotas;

  std::size_t size(Side side) const { return parties[side].ids.size(); }
  std::size_t pair_count() const { return parties[item_side].of_pair.size(); }
  std::uint32_t member(Side side, std::size_t pair) const { return parties[side].of_pair[pair]; }
  std::string_view id(Side side, std::uint32_t member) const { return parties[side].ids.label(member); }
  double weight(std::size_t pair) const { return weights.empty() ? 1 : weights[pair]; }
  std::size_t row(std::size_t pair) const { return rows.empty() ? pair : rows[pair]; }
};

/// Throws InputError. No pair is in the result twice.
Problem read_problem(const MatchRequest& request, std::vector<std::string>& warnings);

/// The second half of read_problem: resolves the quotas file against the parties and pairs.
void add_quotas(Problem& problem, const MatchRequest& request, std::vector<std::string>& warnings);

}  // namespace fairset::matching
