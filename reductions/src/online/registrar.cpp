#include "reductions/src/online/registrar.hpp"

#include <fmt/core.h>

#include "formats/src/text/fold.hpp"
#include "reductions/src/online/arrival_json.hpp"

namespace fairset::online {

Registrar::Registrar(const OnlineRequest& request) : allocator_(request, warnings_) {
  for (std::uint32_t platform = 0; platform < allocator_.market().platforms.size(); ++platform) {
    write_string(platform_id(platform), platform_json_.emplace_back());
  }
  if (request.journal.empty()) {
    if (request.sync) throw InputError("--sync needs --journal FILE");
    return;
  }
  const auto replay = [this](const Arrival& item, const std::vector<std::string>& platforms) {
    if (items_.find(item.id)) throw InputError(fmt::format("the item {} is in it twice", in_quotes(item.id)));
    record(item, allocator_.repeat(item, platforms));
  };
  journal_.emplace(request, to_string(policy()), replay, warnings_);
}

std::uint32_t Registrar::enrol(const Arrival& item) {
  if (trim(item.id).empty()) throw InputError("the item's id is blank; give each item its own");
  if (const auto earlier = items_.find(item.id)) {
    if (item_id(*earlier) != trim(item.id) && !std::exchange(has_merged_ids_, true)) {
      warnings_.push_back(fmt::format("merged spellings that mean the same, reading the item {} as {}",
                                      in_quotes(item.id), in_quotes(item_id(*earlier))));
    }
    return *earlier;
  }
  // This can throw, so it comes before the decision.
  members_.clear();
  if (journal_) write_members(item, members_);
  const std::uint32_t number = record(item, allocator_.decide(item, warnings_));
  if (journal_) {
    std::string platforms;
    write_platforms(number, platforms);
    journal_->add(members_, platforms);
  }
  return number;
}

std::uint32_t Registrar::record(const Arrival& item, const Allocator::Decision& decision) {
  platforms_.insert(platforms_.end(), decision.platforms.begin(), decision.platforms.end());
  starts_.push_back(platforms_.size());
  ++totals_.items;
  totals_.matched_items += decision.platforms.empty() ? 0 : 1;
  totals_.pairs += decision.platforms.size();
  totals_.weight += decision.weight;
  return items_.add(item.id);
}

void Registrar::commit() {
  if (journal_) journal_->commit();
}

void Registrar::write_platforms(std::uint32_t item, std::string& out) const {
  write_all(platforms(item), "[]", out, [&](std::uint32_t platform) { out += platform_json_[platform]; });
}

}  // namespace fairset::online
