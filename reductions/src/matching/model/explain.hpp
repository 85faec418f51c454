// What a registrar is asked about a matching: how full each quota is, and why someone was left out.
#pragma once

#include <string>
#include <vector>

#include "reductions/src/matching/model/model.hpp"

namespace fairset::matching {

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
  /// One for each choice that the item did not get, in the order of the choices, and each that is forbidden. Unless
  /// `rank` is 0, only those of a better rank, for which the item would give up a platform.
  std::vector<Refusal> refusals(std::uint32_t item, std::uint32_t rank = 0) const;

 private:
  const Model& model_;
  std::vector<int> loads_;
  std::vector<bool> chosen_;
  bool is_optimal_;
};

}  // namespace fairset::matching
