// A bound on what the rest of a ranking can add to a prefix, from prices that ignore the windows.
//
// The prices leave each item to take its most profitable position (see pricing.hpp). Here the members of a window that
// holds only one form a chain, and must keep their distance from each other. A small dynamic program finds the most
// that each chain can still make, for every count of its types and every position from which it is free.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "reductions/src/ranking/search/pricing.hpp"

namespace fairset::ranking {

class Outlook {
 public:
  Outlook(const Model& model, const Pricing& pricing);

  /// A bound on the positions after the next, if that takes this type, of which the prefix has `taken`.
  double after(std::uint32_t type, int taken) const {
    const Link& link = links_[type];
    const Place& place = places_[link.chain];
    const std::size_t from = filled() + 1;
    return totals_[filled() * stride_ + from] - charges_[type * stride_ + from] - profit(place, from) +
           profit(moved(place, link, taken), from);
  }

  void push(std::uint32_t type, int taken);
  void pop();

 private:
  /// A type in its chain.
  struct Link {
    std::uint32_t chain = 0;
    int spacing = 1;
    int earners = 0;       ///< its items that have a profit somewhere
    std::size_t leap = 0;  ///< from a row of `profits_` to that with one more of them
  };
  /// Where the prefix has left a chain.
  struct Place {
    std::size_t row = 0;
    std::size_t free = 0;  ///< the first position that it may take
  };

  std::size_t filled() const { return trail_.size(); }
  double profit(const Place& place, std::size_t from) const { return profits_[place.row + std::max(from, place.free)]; }
  Place moved(const Place& place, const Link& link, int taken) const {
    return {place.row + (taken < link.earners ? link.leap : 0), std::min(filled() + link.spacing, stride_ - 1)};
  }
  double item_profit(std::uint32_t type, int rank, int position) const;
  int count_earners(std::uint32_t type) const;
  void add_chain(std::span<const std::uint32_t> types, int spacing);

  const Model& model_;
  std::size_t stride_;           ///< each row below has a number for each position, and one for the end
  std::vector<double> charges_;  ///< a row for each type: the prices that an item pays from there on
  std::vector<double> profits_;  ///< a row for each chain and count of its types: the most it makes from there on
  std::vector<double> totals_;   ///< a row for each length of the prefix: the bound from there on
  std::vector<Link> links_;
  std::vector<Place> places_;
  std::vector<std::pair<std::uint32_t, Place>> trail_;  ///< by position, the chain that moved, and from where
};

}  // namespace fairset::ranking
