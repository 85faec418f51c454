#pragma once

#include "core/src/support/stop.hpp"

namespace fairset::ranking {

/// A clock for a step that may take this share of the time that is left.
inline Stop time_share(const Stop& stop, const Options& options, double share) {
  Options own;
  own.interrupt = options.interrupt;
  own.time_limit = stop.remaining() * share;
  return Stop(own);
}

}  // namespace fairset::ranking
