#include <cmath>

#include "fairset/solve.hpp"

namespace fairset {

std::string_view to_string(Status status) {
  switch (status) {
    case Status::optimal:
      return "optimal";
    case Status::feasible:
      return "feasible";
    case Status::infeasible:
      return "infeasible";
    case Status::relaxed:
      return "relaxed";
    case Status::unknown:
      break;
  }
  return "unknown";
}

double Outcome::gap() const { return bound <= objective ? 0 : (bound - objective) / std::abs(bound); }

}  // namespace fairset
