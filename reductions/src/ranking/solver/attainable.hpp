// Rules that may be broken: how little they can be.
#pragma once

#include <cstdint>

#include "core/src/support/stop.hpp"
#include "reductions/src/ranking/solver/model.hpp"

namespace fairset::ranking {

/// A model whose best rankings, among those that break its soft bands no more than `known` does, are the problem's.
struct Attainable {
  Model model;
  Sequence known;                   ///< keeps the hard bands; it may be empty if no band is soft
  Status status = Status::optimal;  ///< feasible if the violation of `known` is not proven least
  std::int64_t doubt = 0;           ///< by how much it may then fall
};

/// With `relax`, the firm rules may be broken too, and their violation counts first.
Attainable find_attainable(const Problem& problem, bool relax, const Options& options, const Stop& stop);

}  // namespace fairset::ranking
