#pragma once

#include "core/src/model/incumbent.hpp"
#include "core/src/prices/lagrangian.hpp"

namespace fairset {

/// Brings the prices towards their optimum, and offers the bounds that they prove.
///
/// Where a large set of quotas is short of a few vertices, its prices drift the same way for thousands of sweeps. So
/// after each stride of sweeps they get Nesterov's momentum, which restarts whenever the bound gets worse. On an
/// infeasible instance they drift for ever, and their direction is the proof.
class Ascent {
 public:
  explicit Ascent(Incumbent& incumbent);

  /// Sweeps until the count of all sweeps is `total`, or the incumbent is done.
  void run_to(int total);
  /// Sweeps this many more times, unless stopped, even if the incumbent is proven.
  void carry_on(int sweeps);
  const Lagrangian& lagrangian() const { return lagrangian_; }

 private:
  void sweep(bool is_last);
  void end_stride();

  Incumbent& incumbent_;
  Lagrangian lagrangian_;
  int sweeps_ = 0;
  int improving_strides_ = 0;
  double last_bound_ = std::numeric_limits<double>::infinity();
  std::vector<double> last_prices_;
};

}  // namespace fairset
