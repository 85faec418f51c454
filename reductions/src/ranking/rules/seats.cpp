#include "reductions/src/ranking/rules/seats.hpp"

#include <algorithm>
#include <numeric>

namespace fairset::ranking {
namespace {

std::vector<Item> winners_on_merit(const Problem& problem, std::span<const Reservation> reservations) {
  int open = problem.top;
  for (const Reservation& reservation : reservations) open = std::max(0, open - reservation.seats);
  std::vector<Item> items(problem.size());
  std::iota(items.begin(), items.end(), 0);
  const auto end = items.begin() + std::min<std::ptrdiff_t>(open, std::ssize(items));
  std::nth_element(items.begin(), end, items.end(), [&](Item a, Item b) { return problem.precedes(a, b); });
  items.erase(end, items.end());
  return items;
}

}  // namespace

void set_reserved_minimums(Problem& problem, std::span<const Reservation> reservations) {
  if (reservations.empty()) return;
  std::vector<int> winners(problem.groups.size());
  for (Item item : winners_on_merit(problem, reservations)) {
    for (std::uint32_t group : problem.groups_of(item)) ++winners[group];
  }
  for (const Reservation& reservation : reservations) {
    Rule& rule = problem.rules[reservation.rule];
    rule.amount = Amount::count(std::min(reservation.seats + winners[rule.group], problem.groups[rule.group].size));
  }
}

std::vector<std::string> seats_of(const Problem& problem, std::span<const Reservation> reservations,
                                  std::span<const Item> ranking) {
  if (reservations.empty()) return {};
  std::vector<bool> has_won(problem.size());
  for (Item item : winners_on_merit(problem, reservations)) has_won[item] = true;
  std::vector<std::string> seats(ranking.size());
  std::vector<std::size_t> others;
  for (std::size_t position = 0; position < ranking.size(); ++position) {
    if (ranking[position] == nobody) continue;
    seats[position] = "open";
    if (!has_won[ranking[position]]) others.push_back(position);
  }
  std::ranges::sort(others, [&](std::size_t a, std::size_t b) { return problem.precedes(ranking[a], ranking[b]); });
  std::vector<Reservation> left(reservations.begin(), reservations.end());
  for (std::size_t position : others) {
    const auto own = std::ranges::find_if(left, [&](const Reservation& reservation) {
      return reservation.seats > 0 &&
             std::ranges::binary_search(problem.groups_of(ranking[position]), problem.rules[reservation.rule].group);
    });
    if (own == left.end()) continue;
    --own->seats;
    seats[position] = problem.groups[problem.rules[own->rule].group].name;
  }
  return seats;
}

}  // namespace fairset::ranking
