#include "reductions/src/ranking/search/in_turn.hpp"

#include <algorithm>
#include <map>
#include <optional>
#include <unordered_set>

#include "reductions/src/ranking/search/completion.hpp"
#include "reductions/src/ranking/search/search.hpp"
#include "reductions/src/ranking/search/tidy.hpp"
#include "reductions/src/ranking/search/time_share.hpp"
#include "reductions/src/ranking/search/walk.hpp"

namespace fairset::ranking {
namespace {

/// Dead ends in a row, with no new longest prefix, after which their cause is looked for further back.
constexpr int patience = 200;
/// One question about a prefix may take this share of the time that is left, once a ranking is known.
constexpr double share_per_question = 0.25;
/// Types and bands looked at from one reading of the clock to the next.
constexpr std::size_t looks_between_clocks = 2'000'000;

/// How a call order's best-effort rules judge the next item.
class Calls {
 public:
  Calls(const Problem& problem, const Model& model) : rules_(model.types.size()) {
    if (problem.objective != Objective::call) return;
    std::vector<std::vector<Call>> by_group(problem.groups.size());
    std::map<int, std::size_t> turns;
    for (const Rule& rule : problem.rules) {
      if (rule.is_best_effort) turns[rule.turn] = 0;
    }
    for (auto& [turn, index] : turns) index = turn_count_++;
    for (const Rule& rule : problem.rules) {
      if (!rule.is_best_effort || !problem.can_bind(rule, problem.top)) continue;
      by_group[rule.group].push_back({&rule, turns[rule.turn], positions_.size()});
      positions_.emplace_back();
    }
    for (std::size_t type = 0; type < rules_.size(); ++type) {
      for (std::uint32_t group : problem.groups_of(model.types[type].items.front())) {
        rules_[type].insert(rules_[type].end(), by_group[group].begin(), by_group[group].end());
      }
    }
  }

  /// For each turn, by how much the type at this position changes the violation there.
  void judge(std::uint32_t type, int position, std::vector<int>& harm) const {
    harm.assign(turn_count_, 0);
    for (const Call& call : rules_[type]) harm[call.turn] += change(*call.rule, positions_[call.number], position + 1);
  }

  void push(std::uint32_t type, int position) {
    for (const Call& call : rules_[type]) positions_[call.number].push_back(position);
  }
  void pop(std::uint32_t type) {
    for (const Call& call : rules_[type]) positions_[call.number].pop_back();
  }

 private:
  struct Call {
    const Rule* rule;
    std::size_t turn;
    std::size_t number;  ///< in positions_
  };

  /// A minimum is broken only at its own prefixes. A maximum is broken as soon as it is exceeded.
  static int change(const Rule& rule, const std::vector<int>& members, int prefix) {
    if (prefix > rule.last || (rule.is_minimum && prefix < rule.first)) return 0;
    const int limit = rule.limit(std::max(prefix, rule.first));
    const auto count = members.end() - std::ranges::lower_bound(members, rule.start(prefix));
    return rule.is_minimum ? (count < limit ? -1 : 0) : (count >= limit ? 1 : 0);
  }

  std::size_t turn_count_ = 0;
  std::vector<std::vector<Call>> rules_;     ///< by type
  std::vector<std::vector<int>> positions_;  ///< of each rule's members
};

class TurnTaker {
 public:
  TurnTaker(const Problem& problem, const Model& model, Sequence known, const Options& options, const Stop& stop)
      : problem_(problem),
        model_(model),
        stop_(stop),
        options_(options),
        walk_(model),
        calls_(problem, model),
        known_(std::move(known)),
        allowance_(model.has_soft_bands() ? model.violation(known_) : 0),
        barred_(model.types.size()),
        placed_(problem.values.empty() ? 0 : problem.size()) {}

  Turns run() {
    int dead_ends = 0;
    int longest = 0;
    while (walk_.filled() < model_.top) {
      if (is_time_up()) return fall_back();
      if (const std::optional<std::uint32_t> type = choose()) {
        push(*type);
        if (walk_.filled() > longest) dead_ends = 0;
        longest = std::max(longest, walk_.filled());
        continue;
      }
      if (walk_.filled() == 0) return known_.empty() ? Turns{{}, proven_} : fall_back();
      give_up_prefix();
      if (++dead_ends < patience) continue;
      if (known_.empty() && !can_complete(0)) return {{}, proven_};
      jump_back();
      if (stop_.reached()) return fall_back();
      dead_ends = 0;
      longest = walk_.filled();
    }
    return {std::move(ranking_), proven_};
  }

 private:
  bool is_time_up() {
    looks_ += model_.bands.size() + (placed_.empty() ? model_.types.size() : placed_.size());
    if (looks_ < looks_between_clocks) return false;
    looks_ = 0;
    return stop_.reached();
  }

  /// The ranking that is known, which has the right items as far as they are settled.
  Turns fall_back() {
    if (known_.empty()) return {};
    while (walk_.filled() > 0) pop();
    tidy(problem_, model_, known_, stop_);
    if (placed_.empty()) return {model_.items(known_), false};
    for (std::uint32_t type : known_) push(type);
    return {std::move(ranking_), false};
  }

  bool is_better(Item a, Item b) const {
    if (placed_.empty()) return problem_.precedes(a, b);
    const double first = problem_.value(a, walk_.filled());
    const double second = problem_.value(b, walk_.filled());
    return first > second || (first == second && problem_.tie(a) < problem_.tie(b));
  }

  /// The type's best item for the next position, or `nobody`.
  Item head(std::uint32_t type) const {
    const std::vector<Item>& items = model_.types[type].items;
    if (placed_.empty()) return walk_.taken(type) < std::ssize(items) ? items[walk_.taken(type)] : nobody;
    Item best = nobody;
    for (Item item : items) {
      if (!placed_[item] && (best == nobody || is_better(item, best))) best = item;
    }
    return best;
  }

  /// The best type for the next position that is not known to lead nowhere.
  std::optional<std::uint32_t> choose() {
    std::optional<std::uint32_t> best;
    Item best_item = nobody;
    for (std::uint32_t type = 0; type < model_.types.size(); ++type) {
      const Item item = barred_[type] ? nobody : head(type);
      if (item == nobody) continue;
      calls_.judge(type, walk_.filled(), harm_);
      if (best && (harm_ == least_harm_ ? !is_better(item, best_item) : harm_ > least_harm_)) continue;
      if (!walk_.admits(type) || walk_.violation_with(type) > allowance_) continue;
      if (!dead_.empty() && dead_.contains(walk_.key_with(type))) continue;
      best = type;
      best_item = item;
      least_harm_.swap(harm_);
    }
    return best;
  }

  void push(std::uint32_t type) {
    ranking_.push_back(head(type));
    if (!placed_.empty()) placed_[ranking_.back()] = true;
    calls_.push(type, walk_.filled());
    walk_.push(type);
    violations_.push_back(walk_.violation());
  }

  void pop() {
    if (!placed_.empty()) placed_[ranking_.back()] = false;
    ranking_.pop_back();
    violations_.pop_back();
    calls_.pop(walk_.sequence().back());
    walk_.pop();
  }

  void give_up_prefix() {
    dead_.insert(walk_.key());
    pop();
  }

  /// Whether the walk's prefix of this length can be completed; if so, that becomes the known ranking. An open question
  /// counts as no, and ends the proof.
  bool can_complete(int length) {
    Sequence prefix(walk_.sequence().begin(), walk_.sequence().begin() + length);
    std::vector<std::uint32_t> numbers;
    Errand errand;
    errand.seed = options_.seed;
    errand.allowance = allowance_ - violations_[length];
    const Completion rest = complete(problem_, model_.after(prefix, numbers), errand,
                                     time_share(stop_, options_, known_.empty() ? 1 : share_per_question));
    if (rest.sequence.empty()) {
      proven_ = proven_ && rest.proven;
      return false;
    }
    for (std::uint32_t type : rest.sequence) prefix.push_back(numbers[type]);
    known_ = std::move(prefix);
    return true;
  }

  /// How far the walk follows the known ranking. Each better choice has failed, so these positions are settled.
  int settled() const {
    return static_cast<int>(std::ranges::mismatch(walk_.sequence(), known_).in1 - walk_.sequence().begin());
  }

  /// Gives up the shortest prefix of the walk that cannot be completed, if there is one.
  void jump_back() {
    int failing = walk_.filled() + 1;
    // The last jump often left a position whose next choice fails as well, so the first question is about that.
    for (bool is_first = true; settled() + 1 < failing && !stop_.reached(); is_first = false) {
      const int length = is_first ? settled() + 1 : (settled() + failing) / 2;
      if (!can_complete(length)) failing = length;
    }
    if (failing > walk_.filled() || settled() + 1 != failing) return;
    while (walk_.filled() > failing) pop();
    // Where the order is free, a type that cannot come next cannot come later either.
    if (model_.is_by_counts) barred_[walk_.sequence().back()] = true;
    give_up_prefix();
  }

  const Problem& problem_;
  const Model& model_;
  const Stop& stop_;
  const Options& options_;
  Walk walk_;
  Calls calls_;
  Sequence known_;
  std::int64_t allowance_;
  std::vector<bool> barred_;  ///< by type
  std::vector<bool> placed_;  ///< by item, with general values
  std::vector<Item> ranking_;
  std::vector<std::int64_t> violations_{0};  ///< by the length of a prefix
  std::unordered_set<std::uint64_t> dead_;
  std::vector<int> harm_;
  std::vector<int> least_harm_;
  std::size_t looks_ = 0;
  bool proven_ = true;
};

}  // namespace

Turns fill_in_turn(const Problem& problem, const Model& model, Sequence known, const Options& options,
                   const Stop& stop) {
  if (is_plainly_infeasible(model)) return {{}, true};
  return TurnTaker(problem, model, std::move(known), options, stop).run();
}

}  // namespace fairset::ranking
