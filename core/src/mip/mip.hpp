// The one door to Cbc and Clp. Nothing that comes back through it is trusted: callers check every solution.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <functional>
#include <limits>
#include <optional>
#include <span>
#include <vector>

namespace fairset::mip {

inline constexpr double infinity = std::numeric_limits<double>::infinity();

/// Maximise Σ objective · x subject to lower <= x <= upper and the rows.
struct Program {
  struct Column {
    double objective = 0;
    double lower = 0;
    double upper = 1;
    bool integer = true;
  };
  struct Term {
    int column = 0;
    double coefficient = 1;
  };
  struct Row {
    std::vector<Term> terms;
    double lower = -infinity;
    double upper = infinity;
  };

  std::vector<Column> columns;
  std::vector<Row> rows;
};

/// The power of two that brings the objective into the range that suits Clp's absolute tolerances.
inline double objective_scale(const Program& program) {
  constexpr int lowest_raised_to = 10;
  constexpr int highest = 20;
  double largest = 0;
  for (const auto& column : program.columns) largest = std::max(largest, std::abs(column.objective));
  if (largest == 0 || (largest >= 1 && std::ilogb(largest) <= highest)) return 1;
  return std::ldexp(1.0, (largest < 1 ? lowest_raised_to : highest) - std::max(std::ilogb(largest), -1000));
}

/// The least difference between two objectives that branch and cut is trusted to see. Its bounds and its proofs may
/// be wrong by this much.
double resolution(const Program& program);

struct Search {
  std::function<bool()> should_stop;  ///< asked at every pivot and node
  double target = -infinity;          ///< only solutions worth at least this are wanted
  double step = 0;                    ///< objectives differ by at least this, if that is known
  std::optional<int> node_limit;
  std::optional<std::int64_t> pivot_limit;
  std::function<void(std::span<const double>)> on_solution;  ///< each improving solution
  std::function<void(double)> on_bound;                      ///< a bound on the solutions that reach the target
  std::function<void(std::span<const double>)> on_prices;    ///< optional: the row prices of the root relaxation
};

/// Branch and cut. Returns true if it ran to the end, which proves that nothing beats the last solution reported,
/// or, if there was none, that nothing reaches the target, to within the program's resolution.
bool branch_and_cut(const Program& program, const Search& search);

/// The linear relaxation of a program's rows. Each solve starts from the basis of the last.
class Simplex {
 public:
  enum class State { solved, infeasible, failed, stopped };
  struct Answer {
    State state = State::failed;
    int pivots = 0;
    std::vector<double> values;  ///< if solved
    std::vector<double> prices;  ///< if solved: positive on a row's upper limit, negative on its lower one
  };

  /// Works to the precision of the columns that are not fixed, however large the objective of the others is.
  virtual Answer solve(std::span<const Program::Column> columns) = 0;

 protected:
  ~Simplex() = default;
};

/// Lends a simplex to `work`, unless it is stopped first. `should_stop` is asked at every pivot.
void with_simplex(const Program& program, const std::function<bool()>& should_stop,
                  const std::function<void(Simplex&)>& work);

}  // namespace fairset::mip

/// The same, as the module that holds Cbc exports them.
extern "C" bool fairset_branch_and_cut(const fairset::mip::Program& program, const fairset::mip::Search& search);
extern "C" void fairset_with_simplex(const fairset::mip::Program& program, const std::function<bool()>& should_stop,
                                     const std::function<void(fairset::mip::Simplex&)>& work);
