// The quotas file and the capacity column as text, before anything is known of the items: online matching reads
// them too.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "fairset/table.hpp"
#include "formats/src/text/share.hpp"

namespace fairset::matching {

/// Also an index: the two sides are treated alike.
enum Side : std::uint8_t { item_side, platform_side };

constexpr Side opposite(Side side) { return side == item_side ? platform_side : item_side; }
constexpr const char* noun(Side side) { return side == item_side ? "item" : "platform"; }

struct Limits {
  int floor = 0;
  int capacity = 0;
};

/// The `min` and `max` of a quota.
struct Range {
  std::optional<Amount> min = {};
  std::optional<Amount> max = {};

  bool has_share() const { return (min && min->is_share()) || (max && max->is_share()); }
  /// For an owner of this capacity. A maximum rounds up, and a minimum down.
  Limits limits(int owner_capacity) const;
};

/// One row of the quotas file. It limits the partners of its owner that have some value of an attribute.
struct QuotaRule {
  Side side = platform_side;
  std::optional<std::string> owner;  ///< nothing for *
  std::string attribute;             ///< empty if the row limits all the partners
  std::optional<std::string> value;  ///< nothing for *
  Range range;
  std::size_t line = 0;
};

/// Rows that set no limit are left out, with a warning.
std::vector<QuotaRule> read_quota_rules(const Table& quotas, std::vector<std::string>& warnings);

/// The values of a union, "2023|2024".
std::vector<std::string> split_union(std::string_view text);

/// An item takes one platform, and a platform any number of items.
int default_capacity(Side side);

/// --capacity or --item-capacity.
const char* capacity_flag(Side side);

/// The column of this name if the table has it, else the first.
std::size_t find_id_column(const Table& table, const std::string& name);

/// The whole number that a flag was given. Throws InputError.
int read_count_flag(const char* flag, const std::string& text);

struct CountKind {
  bool is_min_size = false;  ///< else it is a capacity
  int otherwise = 0;         ///< for a blank cell, and for a row past the table
};

/// The whole numbers in some rows of a column.
std::vector<int> read_counts(const Table& table, std::size_t column, std::span<const std::uint32_t> rows,
                             CountKind kind, std::vector<std::string>& warnings);

/// The `capacity` column of an items or platforms file.
std::vector<int> read_capacities(const Table& table, Side side, std::size_t id_column,
                                 std::vector<std::string>& warnings);

/// The sum of some capacities, which is unlimited if one is.
int total_capacity(std::span<const int> capacities, std::span<const std::uint32_t> members);

}  // namespace fairset::matching
