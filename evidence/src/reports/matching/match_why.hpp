// `match --why`: what kept an item out, and what one more platform for it would cost.
#pragma once

#include <nlohmann/json_fwd.hpp>
#include <optional>
#include <string>

#include "reductions/src/matching/explain.hpp"

namespace fairset::cli {

class WhyUnmatched {
 public:
  /// Throws InputError if there is no such item.
  WhyUnmatched(const matching::Problem& problem, const std::string& id);

  /// Solves again, with one more platform for the item, unless it has all that it can take.
  void investigate(const matching::Model& model, const Result& result, const Options& options);
  std::string text() const;
  nlohmann::ordered_json json() const;

 private:
  std::vector<std::string> names(const std::vector<std::uint32_t>& platforms) const;
  std::string describe_forced(const matching::Forced& forced) const;

  const matching::Problem& problem_;
  std::uint32_t item_ = 0;
  Outcome outcome_;
  std::vector<std::uint32_t> platforms_;
  std::vector<matching::Blockers::Refusal> refusals_;
  std::optional<matching::Forced> forced_;
};

}  // namespace fairset::cli
