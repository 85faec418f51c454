// Seats reserved over and above merit. Of K seats, R are reserved; the K − R best rows win the others on merit, and do
// not count against their group's reservation.
#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include "reductions/src/ranking/solver/problem.hpp"

namespace fairset::ranking {

struct Reservation {
  std::size_t rule = 0;  ///< in Problem::rules
  int seats = 0;
};

/// Sets the amount of each reservation's rule: its seats plus its members that win on merit, or all its members.
void set_reserved_minimums(Problem& problem, std::span<const Reservation> reservations);

/// For each position, "open" or a group's name; nothing if no seat is reserved. The ranked rows that did not win on
/// merit take, best first, a seat of the first reservation that has one for them. A seat that is left over is open.
std::vector<std::string> seats_of(const Problem& problem, std::span<const Reservation> reservations,
                                  std::span<const Item> ranking);

}  // namespace fairset::ranking
