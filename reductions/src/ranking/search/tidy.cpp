#include "reductions/src/ranking/search/tidy.hpp"

#include <set>

#include "reductions/src/ranking/search/exchange.hpp"

namespace fairset::ranking {
namespace {

class Tidier {
 public:
  Tidier(const Problem& problem, const Model& model, Sequence& sequence)
      : problem_(problem), model_(model), sequence_(sequence), exchange_(model, sequence) {}

  /// Gives each position in turn the first item that can come to it. Returns whether another pass may do more.
  bool pass(const Stop& stop) {
    constexpr std::size_t work_between_clocks = 2'000'000;
    const auto precedes = [&](const Head& a, const Head& b) { return problem_.precedes(a.item, b.item); };
    std::set<Head, decltype(precedes)> heads(precedes);
    for (std::uint32_t type = 0; type < model_.types.size(); ++type)
      heads.insert({model_.types[type].items[0], type, 0});
    bool changed = false;
    for (int position = 0; position < model_.top; ++position) {
      auto head = heads.begin();
      while (head->type != sequence_[position] && !bring(head->type, position)) ++head;
      changed = changed || moved_;
      moved_ = false;
      const Head taken = *head;
      heads.erase(head);
      const std::vector<Item>& items = model_.types[taken.type].items;
      if (taken.rank + 1 < items.size()) heads.insert({items[taken.rank + 1], taken.type, taken.rank + 1});
      if (work_ < work_between_clocks) continue;
      if (stop.reached()) return false;
      work_ = 0;
    }
    return changed;
  }

 private:
  /// The best item of a type that is not yet placed.
  struct Head {
    Item item;
    std::uint32_t type;
    std::size_t rank;
  };

  /// Puts `type` at a position, and the type that was there where `type` came next (or out), if the bands allow.
  bool bring(std::uint32_t type, int position) {
    exchange_.consider(type, sequence_[position]);
    int end = position;
    for (; end < model_.top && sequence_[end] != type; ++end) {
      ++work_;
      if (!exchange_.fits(end)) return false;
    }
    exchange_.make(position, end);
    if (end < model_.top) sequence_[end] = sequence_[position];
    sequence_[position] = type;
    return moved_ = true;
  }

  const Problem& problem_;
  const Model& model_;
  Sequence& sequence_;
  Exchange exchange_;
  bool moved_ = false;
  std::size_t work_ = 0;
};

}  // namespace

void tidy(const Problem& problem, const Model& model, Sequence& sequence, const Stop& stop) {
  Tidier tidier(problem, model, sequence);
  while (tidier.pass(stop)) continue;
}

}  // namespace fairset::ranking
