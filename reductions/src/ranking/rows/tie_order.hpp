// The order of equal scores: by the columns of --then, and then by the lottery or the input.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "fairset/ranking.hpp"
#include "reductions/src/ranking/rows/row_ids.hpp"

namespace fairset::ranking {

/// A row's lot: the SHA-256 of "SEED:ID", in hexadecimal. The lower goes first.
std::string lot_of(std::uint64_t seed, const std::string& id);

class TieOrder {
 public:
  TieOrder() = default;
  /// Throws InputError.
  TieOrder(const Table& table, const RankRequest& request, const RowIds& ids, std::uint64_t seed,
           std::vector<std::string>& warnings);

  bool is_lottery() const { return is_lottery_; }
  /// Each row's place in the order; empty if that is the order of the input.
  const std::vector<std::uint32_t>& places() const { return places_; }
  /// Rows that no column of --then tells apart have the same class.
  std::uint32_t class_of(std::uint32_t row) const { return classes_.empty() ? 0 : classes_[row]; }

 private:
  bool is_lottery_ = false;
  std::vector<std::uint32_t> places_;
  std::vector<std::uint32_t> classes_;
};

}  // namespace fairset::ranking
