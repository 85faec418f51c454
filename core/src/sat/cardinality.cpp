#include "core/src/sat/cardinality.hpp"

#include <algorithm>
#include <cmath>
#include <deque>
#include <vector>

#include "core/src/sat/totalizer.hpp"

namespace fairset::sat {
namespace {

/// Up to this many literals, "at most one" is a clause for each pair, which needs no new variable.
constexpr std::int64_t few_for_pairs = 16;
/// A totalizer propagates best, but past so many clauses a literal the count is kept in binary.
constexpr std::int64_t longest_unary_count = 128;
/// A full adder takes 14 clauses, and there is about one for each literal.
constexpr std::int64_t clauses_per_adder = 14;

void add_guarded(Solver& solver, std::vector<Literal> clause, Literal guard) {
  if (guard != unguarded) clause.push_back(-guard);
  solver.add_clause(clause);
}

std::vector<Literal> negations(std::span<const Literal> literals) {
  std::vector<Literal> negated(literals.begin(), literals.end());
  for (Literal& literal : negated) literal = -literal;
  return negated;
}

/// Many literals are laid out in a grid, of which at most one row and one column is in use.
void add_at_most_one(Solver& solver, std::span<const Literal> literals, Literal guard) {
  if (std::ssize(literals) <= few_for_pairs) {
    for (std::size_t second = 1; second < literals.size(); ++second) {
      for (std::size_t first = 0; first < second; ++first) {
        if (guard == unguarded) {
          solver.add_clause({-literals[first], -literals[second]});
        } else {
          solver.add_clause({-literals[first], -literals[second], -guard});
        }
      }
    }
    return;
  }
  std::vector<Literal> columns(static_cast<std::size_t>(std::ceil(std::sqrt(literals.size()))));
  std::vector<Literal> rows((literals.size() + columns.size() - 1) / columns.size());
  for (Literal& column : columns) column = solver.add_variable();
  for (Literal& row : rows) row = solver.add_variable();
  for (std::size_t index = 0; index < literals.size(); ++index) {
    solver.add_clause({-literals[index], rows[index / columns.size()]});
    solver.add_clause({-literals[index], columns[index % columns.size()]});
  }
  add_at_most_one(solver, rows, guard);
  add_at_most_one(solver, columns, guard);
}

/// Makes `sum` and `carry` the binary digits of the count of two or three inputs.
void add_adder(Solver& solver, std::span<const Literal> inputs, Literal sum, Literal carry) {
  std::vector<Literal> clause;
  for (unsigned values = 0; values < 1U << inputs.size(); ++values) {
    clause.clear();
    bool odd = false;
    for (std::size_t input = 0; input < inputs.size(); ++input) {
      const bool is_true = ((values >> input) & 1) != 0;
      clause.push_back(is_true ? -inputs[input] : inputs[input]);
      odd = odd != is_true;
    }
    clause.push_back(odd ? sum : -sum);
    solver.add_clause(clause);
  }
  for (std::size_t second = 1; second < inputs.size(); ++second) {
    for (std::size_t first = 0; first < second; ++first) {
      solver.add_clause({-inputs[first], -inputs[second], carry});
      if (inputs.size() == 3) solver.add_clause({inputs[first], inputs[second], -carry});
    }
  }
  if (inputs.size() == 3) return;
  for (Literal input : inputs) solver.add_clause({input, -carry});
}

/// The binary digits of the count, lowest first.
std::vector<Literal> count_in_binary(Solver& solver, std::span<const Literal> literals) {
  std::vector<Literal> digits;
  std::deque<Literal> column(literals.begin(), literals.end());
  while (!column.empty()) {
    std::deque<Literal> carries;
    while (column.size() > 1) {
      const auto end = column.begin() + std::min<std::ptrdiff_t>(3, std::ssize(column));
      const std::vector<Literal> inputs(column.begin(), end);
      column.erase(column.begin(), end);
      column.push_back(solver.add_variable());
      carries.push_back(solver.add_variable());
      add_adder(solver, inputs, column.back(), carries.back());
    }
    digits.push_back(column.front());
    column.swap(carries);
  }
  return digits;
}

/// A number is above `count` if it has a 1 where `count` has a 0, and a 1 wherever `count` has a higher 1.
void add_at_most_in_binary(Solver& solver, std::span<const Literal> literals, std::int64_t count, Literal guard) {
  const std::vector<Literal> digits = count_in_binary(solver, literals);
  std::vector<Literal> higher_ones;
  for (std::size_t place = digits.size(); place-- > 0;) {
    higher_ones.push_back(-digits[place]);
    if (((count >> place) & 1) != 0) continue;
    add_guarded(solver, higher_ones, guard);
    higher_ones.pop_back();
  }
}

}  // namespace

void add_at_most(Solver& solver, std::span<const Literal> literals, std::int64_t count, Literal guard) {
  const std::int64_t left_out = std::ssize(literals) - count;
  if (left_out <= 0) return;
  if (count < 0) return add_guarded(solver, {}, guard);
  if (left_out == 1) return add_guarded(solver, negations(literals), guard);
  if (count == 0) {
    for (Literal literal : literals) add_guarded(solver, {-literal}, guard);
  } else if (count == 1) {
    add_at_most_one(solver, literals, guard);
  } else if (std::min(count, left_out) > longest_unary_count) {
    add_at_most_in_binary(solver, literals, count, guard);
  } else if (count < left_out) {
    add_guarded(solver, {-Totalizer(literals).at_least(solver, count + 1)}, guard);
  } else {
    Totalizer falsehoods(negations(literals), Totalizer::Use::to_require);
    add_guarded(solver, {falsehoods.at_least(solver, left_out)}, guard);
  }
}

void add_at_least(Solver& solver, std::span<const Literal> literals, std::int64_t count, Literal guard) {
  add_at_most(solver, negations(literals), std::ssize(literals) - count, guard);
}

std::int64_t clauses_for_at_most(std::int64_t size, std::int64_t count) {
  const std::int64_t left_out = size - count;
  if (left_out <= 0) return 0;
  if (count < 0 || left_out == 1) return 1;
  if (count == 0) return size;
  if (count == 1) return size <= few_for_pairs ? size * (size - 1) / 2 : 3 * size;
  const std::int64_t unary = std::min(count, left_out);
  return size * (unary > longest_unary_count ? clauses_per_adder : unary + 2);
}

}  // namespace fairset::sat
