#include "core/src/prices/prices.hpp"

#include "core/src/prices/lagrangian.hpp"

namespace fairset {

void bound_by_prices(Incumbent& incumbent, int sweeps) {
  if (incumbent.done()) return;
  Lagrangian lagrangian(incumbent.graph(), incumbent.options().seed);
  for (int sweep = 1; sweep <= sweeps && !incumbent.done(); ++sweep) {
    lagrangian.sweep();
    if (sweep % 25 == 0 || sweep == sweeps) incumbent.offer_prices(lagrangian.prices());
  }
}

}  // namespace fairset
