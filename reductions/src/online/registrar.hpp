// Gives each item one answer, however often it asks, and keeps the journal.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "reductions/src/online/allocator.hpp"
#include "reductions/src/online/journal.hpp"

namespace fairset::online {

class Registrar {
 public:
  /// Those of the journal included.
  struct Totals {
    std::size_t items = 0;
    std::size_t matched_items = 0;
    std::size_t pairs = 0;
    double weight = 0;
  };

  /// Throws InputError.
  explicit Registrar(const OnlineRequest& request);

  /// The item's number. Nobody may be told its platforms before commit. An item that is not valid throws InputError
  /// and changes nothing.
  std::uint32_t enrol(const Arrival& item);
  /// Brings the journal up to date. Throws InputError.
  void commit();

  std::string_view item_id(std::uint32_t item) const { return items_.label(item); }
  std::string_view platform_id(std::uint32_t platform) const { return allocator_.market().platforms.label(platform); }
  std::span<const std::uint32_t> platforms(std::uint32_t item) const {
    return std::span(platforms_).subspan(starts_[item], starts_[item + 1] - starts_[item]);
  }
  /// Appends an item's platforms as a JSON list.
  void write_platforms(std::uint32_t item, std::string& out) const;

  Policy policy() const { return allocator_.policy(); }
  const Totals& totals() const { return totals_; }
  const std::vector<std::string>& warnings() const { return warnings_; }

 private:
  std::uint32_t record(const Arrival& item, const Allocator::Decision& decision);

  std::vector<std::string> warnings_;
  Allocator allocator_;
  std::vector<std::string> platform_json_;
  IdIndex items_;
  std::vector<std::size_t> starts_ = {0};  // of each item in platforms_
  std::vector<std::uint32_t> platforms_;
  Totals totals_;
  bool has_merged_ids_ = false;
  std::optional<Journal> journal_;
  std::string members_;
};

}  // namespace fairset::online
