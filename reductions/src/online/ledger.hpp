// The paper's reduction, built as the items come: each choice is a vertex, and each class a hyperedge. The platforms'
// classes are made when a choice first falls in them, and last, as do those that items share. An item's own last until
// the next item.
#pragma once

#include <array>
#include <map>
#include <span>
#include <string>
#include <tuple>
#include <unordered_map>
#include <vector>

#include "core/src/model/loads.hpp"
#include "reductions/src/online/market.hpp"

namespace fairset::online {

class Ledger {
 public:
  /// A choice of the present item.
  struct Offer {
    std::uint32_t platform = 0;
    double weight = 1;
    const Arrival::Choice* choice = nullptr;
    std::vector<EdgeId> classes = {};  ///< of the platform
    std::vector<EdgeId> item_classes = {};
    std::vector<EdgeId> team_classes = {};  ///< that the item shares with others
  };

  explicit Ledger(Market market);

  const Market& market() const { return market_; }

  /// Makes this the present item, and returns its choices, each platform once. An item that is not valid throws
  /// InputError and takes no room.
  std::span<const Offer> present(const Arrival& item, std::vector<std::string>& warnings);
  /// Takes an offer if all its classes have room.
  bool take(const Offer& offer);

  /// Of the platforms' classes.
  const Loads& loads() const { return loads_; }
  /// The class_key of each of those classes so far.
  const std::vector<std::uint64_t>& class_keys() const { return keys_; }

 private:
  using Side = matching::Side;

  /// A value that holds for one call of present, so that nothing need be cleared between items.
  struct Mark {
    std::uint64_t turn = 0;
    std::uint32_t value = 0;
  };
  struct OwnValues {
    std::uint64_t turn = 0;
    std::vector<Group> values;
  };
  struct Run {
    std::uint32_t start = 0;
    std::uint32_t size = 0;
  };

  /// A team that the present item is in. `instance` tells apart those of a quota for each value.
  struct Membership {
    std::uint32_t owner = 0;
    std::uint32_t instance = 0;
  };
  /// How an attribute's text becomes values.
  enum class Split : std::uint8_t { whole, unless_blank, tags };

  std::vector<Split> find_splits(const RuleBook& rules) const;
  void split(Side side, std::uint32_t attribute, std::string_view text, std::vector<Group>& values,
             std::vector<std::string>& warnings);
  void note_missing(std::string_view attribute, std::vector<std::string>& warnings);
  RuleBook& rules_of(Side side) { return side == matching::item_side ? market_.item_rules : market_.platform_rules; }

  std::span<Offer> read_choices(const Arrival& item);
  void read_attributes(const Arrival& item, std::vector<std::string>& warnings);
  void find_teams(const Arrival& item, std::vector<std::string>& warnings);
  void read_own_classes(const Arrival& item);
  void add_item_classes(Offer& offer, const RuleBook::Owner& owner, std::vector<std::string>& warnings);
  void add_team_classes(Offer& offer, Membership team, std::vector<std::string>& warnings);
  void add_platform_classes(Offer& offer, std::uint32_t owner, std::vector<std::string>& warnings);
  std::span<const EdgeId> classes_of(std::uint32_t owner, std::uint32_t attribute, Group value);
  /// An offer's values of an attribute of one side's rules. They last until the next call.
  std::span<const Group> values_of(Side side, std::uint32_t attribute, const Offer& offer,
                                   std::vector<std::string>& warnings);

  Market market_;
  Loads loads_;  // owner p's capacity is hyperedge p
  std::vector<std::uint64_t> keys_;
  std::unordered_map<std::uint64_t, EdgeId> unions_;
  std::unordered_map<std::uint64_t, Run> runs_;  // by owner and value, in edges_
  std::vector<EdgeId> edges_;
  Categories missed_;                         // attributes that an item lacked
  Categories listed_;                         // and those that held a list without being split
  std::array<std::vector<Split>, 2> splits_;  // by side and attribute
  Loads team_loads_;
  std::map<std::tuple<std::uint32_t, std::uint32_t, Group>, EdgeId> team_edges_;

  std::uint64_t turn_ = 0;
  Loads item_loads_;
  std::vector<Offer> offers_;              // never shrinks, to keep its memory
  std::vector<Mark> offer_of_;             // by platform
  std::vector<OwnValues> values_of_item_;  // by attribute of the platforms' rules
  std::vector<Mark> item_class_;           // by group of the items' rules
  std::vector<RuleBook::Limit> limits_;
  std::vector<Membership> teams_;
  std::vector<Group> values_;
};

}  // namespace fairset::online
