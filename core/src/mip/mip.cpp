// Loading Cbc and its linear algebra takes as long as most rankings do, and few of them call it. So it is a module
// beside the library, opened on first use.
#include "core/src/mip/mip.hpp"

#include "core/src/support/module.hpp"

namespace fairset::mip {
namespace {

template <class Function>
Function* load_function(const char* name) {
  return reinterpret_cast<Function*>(module_symbol(FAIRSET_CBC_MODULE, name, "the integer solver"));
}

}  // namespace

double resolution(const Program& program) {
  // The share of the largest weight that rounding in pivots and cuts, and values that pass for whole, may hide.
  constexpr double trusted_share = 0x1p-32;
  // Clp takes a profit this small for 0, in every column at once.
  constexpr double dual_tolerance = 1e-7;
  double largest = 0;
  double range = 0;
  for (const auto& column : program.columns) {
    largest = std::max(largest, std::abs(column.objective));
    if (column.objective != 0) range += column.upper - column.lower;
  }
  return std::max(largest * trusted_share, range * dual_tolerance / objective_scale(program));
}

bool branch_and_cut(const Program& program, const Search& search) {
  static auto* const solver = load_function<decltype(fairset_branch_and_cut)>("fairset_branch_and_cut");
  return solver(program, search);
}

void with_simplex(const Program& program, const std::function<bool()>& should_stop,
                  const std::function<void(Simplex&)>& work) {
  static auto* const lender = load_function<decltype(fairset_with_simplex)>("fairset_with_simplex");
  lender(program, should_stop, work);
}

}  // namespace fairset::mip
