// What `match --usage` found on an earlier instance, in the terms of the present market.
#pragma once

#include <string>
#include <unordered_map>
#include <vector>

#include "reductions/src/online/market.hpp"

namespace fairset::online {

struct History {
  struct Usage {
    double load = 0;
    double price = 0;
  };

  std::unordered_map<std::uint64_t, Usage> classes;  ///< of the platforms, by class_key
  double pairs = 0;                                  ///< that the platforms took in all
  double revenue = 0;                                ///< Σ load · price
  std::size_t items = 0;                             ///< 0 if the file does not tell
};

/// Adds the values that it meets to the market. Throws InputError.
History read_history(const Table& usage, Market& market, std::vector<std::string>& warnings);

}  // namespace fairset::online
