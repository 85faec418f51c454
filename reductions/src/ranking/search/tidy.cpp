#include "reductions/src/ranking/search/tidy.hpp"

#include <algorithm>
#include <iterator>
#include <set>

#include "reductions/src/ranking/search/exchange.hpp"

namespace fairset::ranking {
namespace {

class Tidier {
 public:
  Tidier(const Problem& problem, const Model& model, Sequence& sequence, Tidying tidying)
      : problem_(problem), model_(model), sequence_(sequence), tidying_(tidying), exchange_(model, sequence) {}

  /// Gives each position in turn the first item that can come to it. Returns whether another pass may do more.
  bool pass(const Stop& stop) {
    constexpr std::size_t work_between_clocks = 200'000;
    const auto precedes = [&](const Head& a, const Head& b) { return problem_.precedes(a.item, b.item); };
    std::set<Head, decltype(precedes)> heads(precedes);
    for (std::uint32_t type = 0; type < model_.types.size(); ++type)
      heads.insert({model_.types[type].items[0], type, 0});
    to_come_.assign(model_.types.size(), 0);
    for (std::uint32_t type : sequence_) ++to_come_[type];
    std::vector<std::size_t> placed(model_.types.size());
    bool changed = false;
    for (int position = 0; position < model_.top; ++position) {
      auto head = heads.begin();
      if (tidying_ == Tidying::ties) {
        const Item own = model_.types[sequence_[position]].items[placed[sequence_[position]]];
        head = heads.find({own, 0, 0});
        while (head != heads.begin() && problem_.scores[std::prev(head)->item] == problem_.scores[own]) --head;
      }
      while (head->type != sequence_[position] && !bring(head->type, position)) ++head;
      changed = changed || moved_;
      moved_ = false;
      const Head taken = *head;
      heads.erase(head);
      ++placed[taken.type];
      --to_come_[taken.type];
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
    ++work_;
    if (to_come_[type] == 0 && !exchange_.may_fit(type, sequence_[position], model_.top - 1)) return false;
    if (!exchange_.may_fit(type, sequence_[position], position)) return false;
    exchange_.consider(type, sequence_[position]);
    int end = model_.top;
    if (to_come_[type] > 0) {
      end = static_cast<int>(std::find(sequence_.begin() + position, sequence_.end(), type) - sequence_.begin());
      work_ += end - position;
    }
    if (!exchange_.fits(position, end)) return false;
    if (end == model_.top) {
      ++to_come_[type];
      --to_come_[sequence_[position]];
    }
    exchange_.make(position, end);
    if (end < model_.top) sequence_[end] = sequence_[position];
    sequence_[position] = type;
    return moved_ = true;
  }

  const Problem& problem_;
  const Model& model_;
  Sequence& sequence_;
  Tidying tidying_;
  Exchange exchange_;
  std::vector<int> to_come_;  ///< by type, from the position at hand on
  bool moved_ = false;
  std::size_t work_ = 0;
};

}  // namespace

void tidy(const Problem& problem, const Model& model, Sequence& sequence, const Stop& stop, Tidying tidying) {
  Tidier tidier(problem, model, sequence, tidying);
  while (tidier.pass(stop)) continue;
}

}  // namespace fairset::ranking
