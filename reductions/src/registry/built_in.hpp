#pragma once

#include <memory>

#include "fairset/registry.hpp"

namespace fairset {

/// An encoding whose problem may ask for more than the heaviest set of one hypergraph, such as goals in turn.
class Pipeline : public Encoding {
 public:
  /// The whole of fairset::run, the check of the answer included.
  virtual DecodedResult run(const Options& options) const = 0;
};

/// What fairset::run does for any other encoding.
DecodedResult run_on_hypergraph(const Encoding& encoding, const Options& options);

// Each is defined in the folder of its name, and listed in the constructor of Registry.
std::unique_ptr<Reduction> matching_reduction();
std::unique_ptr<Reduction> ranking_reduction();
std::unique_ptr<Reduction> simultaneous_reduction();
std::unique_ptr<Reduction> mis_reduction();

}  // namespace fairset
