// The one door to Cbc and Clp. Nothing that comes back through it is trusted: callers check every solution.
#pragma once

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
/// or, if there was none, that nothing reaches the target.
bool branch_and_cut(const Program& program, const Search& search);

}  // namespace fairset::mip

/// The same, as the module that holds Cbc exports it.
extern "C" bool fairset_branch_and_cut(const fairset::mip::Program& program, const fairset::mip::Search& search);
