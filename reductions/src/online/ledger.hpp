// The paper's reduction, built as the items come: each choice is a vertex, and each class a hyperedge. The platforms'
// classes are made when a choice first falls in them, and last. An item's own last until the next item.
#pragma once

#include <span>
#include <string>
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
  /// A value that holds for one call of present, so that nothing need be cleared between items.
  struct Mark {
    std::uint64_t turn = 0;
    std::uint32_t value = 0;
  };
  struct Run {
    std::uint32_t start = 0;
    std::uint32_t size = 0;
  };

  std::span<Offer> read_choices(const Arrival& item);
  void read_attributes(const Arrival& item);
  void read_own_classes(const Arrival& item);
  void add_item_classes(Offer& offer, std::uint32_t owner, int capacity, std::vector<std::string>& warnings);
  void add_platform_classes(Offer& offer, std::vector<std::string>& warnings);
  std::span<const EdgeId> classes_of(std::uint32_t platform, std::uint32_t attribute, Group value);
  Group value_of_choice(RuleBook& rules, std::uint32_t attribute, const Offer& offer,
                        std::vector<std::string>& warnings);

  Market market_;
  Loads loads_;  // platform p's capacity is hyperedge p
  std::vector<std::uint64_t> keys_;
  std::unordered_map<std::uint64_t, EdgeId> unions_;
  std::unordered_map<std::uint64_t, Run> runs_;  // by platform and value, in edges_
  std::vector<EdgeId> edges_;
  Categories missed_;  // attributes that an item lacked

  std::uint64_t turn_ = 0;
  Loads item_loads_;
  std::vector<Offer> offers_;     // never shrinks, to keep its memory
  std::vector<Mark> offer_of_;    // by platform
  std::vector<Mark> value_of_;    // by attribute of the platforms' rules
  std::vector<Mark> item_class_;  // by group of the items' rules
  std::vector<RuleBook::Limit> limits_;
};

}  // namespace fairset::online
