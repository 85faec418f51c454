// What a registrar is asked about a matching: how full each quota is, and why someone was left out.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "reductions/src/matching/model/model.hpp"

namespace fairset::matching {

/// How many partners each member of a side has.
std::vector<int> count_partners(const Model& model, const Result& result, Side side);

struct Usage {
  Class of;
  Limits limits;
  int load = 0;
  double price = 0;  ///< about what one more place would gain; negative for what a floor's last place costs
};

/// Every platform's capacity and every quota's classes, the platforms' first, in the order of their owners' rows.
std::vector<Usage> list_usage(const Model& model, const Result& result);

/// The classes whose limits cost the most, costliest first. The items' capacities do not count.
std::vector<Usage> costliest_quotas(const Model& model, const Result& result, std::size_t count);

/// Says why pairs are not in a matching.
class Blockers {
 public:
  Blockers(const Model& model, const Result& result);

  struct Refusal {
    std::uint32_t platform;
    std::string reason;  ///< each full quota that the pair is under
  };
  /// One for each choice that the item did not get, in the order of the choices.
  std::vector<Refusal> refusals(std::uint32_t item) const;

 private:
  const Model& model_;
  std::vector<int> loads_;
  std::vector<bool> chosen_;
};

/// The best matching in which an item gets at least `partners` platforms.
struct Forced : Outcome {
  std::vector<std::uint32_t> platforms;  ///< that it gets
  std::vector<std::string> conflict;     ///< if there is none
};
Forced force_item(Problem problem, std::uint32_t item, int partners, const Options& options);

}  // namespace fairset::matching
