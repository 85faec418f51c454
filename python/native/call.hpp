#pragma once

#include "fairset/presentation.hpp"
#include "fairset/settings.hpp"
#include "fairset/solve.hpp"

namespace fairset::python {

/// One use of a command: the package gives it flags and tables by name, and then runs it once. A subclass holds the
/// request, and declares it to `settings`.
class Call {
 public:
  virtual ~Call() = default;

  /// Runs on a thread of its own, without the GIL.
  virtual Presentation run() = 0;

  Settings settings;
  Options options;
};

}  // namespace fairset::python
