// Online matching: items arrive one at a time, and each gets its platforms at once and for good.
#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "fairset/error.hpp"
#include "fairset/table.hpp"

#pragma GCC visibility push(default)
namespace fairset {

/// The tables and flags of `fairset online`; docs/online.md describes them.
struct OnlineRequest {
  Table platforms;  ///< id, then attributes
  std::optional<Table> quotas = {};
  std::string policy = "auto";       ///< greedy, ranking or prices; auto is prices if there are any, else ranking
  std::optional<Table> prices = {};  ///< as `fairset match --usage` writes them
  std::size_t expected_items = 0;    ///< for the prices policy; 0 for as many as the prices were found for
  /// The attributes in the items' quotas that come with each choice, not from a column of `platforms`.
  std::vector<std::string> choice_attributes = {};
  std::string journal = {};            ///< a file that records each decision, and from which a later matcher goes on
  bool sync = false;                   ///< wait until the disk holds each record, so that a power cut loses none
  std::vector<std::string> tags = {};  ///< attributes whose values hold several, split at |
  bool ignore_blank = false;           ///< blank values form no group
  std::string capacity = {};           ///< of the platforms: a column, or a number
  std::string platform_column = {};    ///< of the ids, if it is not the first
};

/// An item as it arrives.
struct Arrival {
  /// Names and values. An attribute that is left out is blank.
  using Attributes = std::vector<std::pair<std::string, std::string>>;

  struct Choice {
    std::string platform;
    double weight = 1;
    Attributes attributes = {};  ///< of this pair alone
  };
  /// The item takes at most `max` of these platforms.
  struct Class {
    std::vector<std::string> platforms;
    int max = 1;
  };

  std::string id;
  std::vector<Choice> choices = {};
  Attributes attributes = {};
  int capacity = 1;
  std::vector<Class> classes = {};
};

/// Never exceeds a capacity or a maximum. Minimums cannot be promised online, and are ignored with a warning.
/// A matcher serves one thread at a time.
class OnlineMatcher {
 public:
  /// Throws InputError, also if the journal is in use or was written for another request.
  [[gnu::abi_tag("v1_1")]] explicit OnlineMatcher(const OnlineRequest& request);
  OnlineMatcher(OnlineMatcher&&) noexcept;
  OnlineMatcher& operator=(OnlineMatcher&&) noexcept;
  ~OnlineMatcher();

  /// The platforms that the item gets; for an id that came before, those it got then. An item that is not valid
  /// throws InputError and changes nothing. If the journal cannot be written it throws too, and may be called again.
  std::vector<std::string> arrive(const Arrival& item);

  /// Grows as items arrive. Each kind of fault is told once.
  const std::vector<std::string>& warnings() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace fairset
#pragma GCC visibility pop
