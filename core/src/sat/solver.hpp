// The one door to CaDiCaL. Solvers share no state, so each thread may have its own.
#pragma once

#include <cstdint>
#include <functional>
#include <initializer_list>
#include <memory>
#include <optional>
#include <span>
#include <vector>

namespace fairset::sat {

/// A variable's number from 1, or the negative of that for its negation.
using Literal = int;

enum class Answer { satisfiable, unsatisfiable, unknown };

/// Which answer the search is tuned to find. Either is still found.
enum class Leaning { neither, satisfiable, unsatisfiable };

struct Settings {
  std::function<bool()> should_stop = {};  ///< asked every few conflicts, as in [&] { return stop.reached(); }
  std::uint64_t seed = 0;
  Leaning leaning = Leaning::neither;
  bool first_value = false;  ///< what a variable is tried as before the search knows better
  bool eliminate = true;     ///< whether variables that are not frozen may be resolved away
};

/// An incremental solver: clauses may be added between calls, and what was learnt is kept.
class Solver {
 public:
  explicit Solver(Settings settings = {});
  ~Solver();
  Solver(Solver&&) noexcept;
  Solver& operator=(Solver&&) noexcept;

  Literal add_variable() { return add_variables(1); }
  /// Adds variables with consecutive numbers, and returns the first.
  Literal add_variables(std::size_t count);
  void add_clause(std::span<const Literal> literals);
  void add_clause(std::initializer_list<Literal> literals) { add_clause(std::span(literals.begin(), literals.size())); }

  /// Keeps a variable from being eliminated. That is only faster: do it for those that later calls will mention.
  void freeze(Literal literal);
  /// Undoes one `freeze`.
  void melt(Literal literal);
  /// Makes every decision on this variable try `literal` first, until `forget_preference`.
  void prefer(Literal literal);
  void forget_preference(Literal literal);

  /// Searches under assumptions that hold for this call alone. The answer is `unknown` if it was stopped or used up
  /// a limit; another call goes on from what was learnt. Assumptions do not count as decisions.
  Answer solve(std::span<const Literal> assumptions = {}, std::optional<std::int64_t> conflict_limit = {},
               std::optional<std::int64_t> decision_limit = {});

  /// After `satisfiable`, and until a clause is added or the next call: whether the literal is true in the model.
  bool value(Literal literal) const;
  /// After `unsatisfiable`: assumptions that cannot hold together, in the order given. Empty if none is to blame.
  const std::vector<Literal>& core() const;
  /// The literal's value in every model, if the solver has found that it has only one.
  std::optional<bool> fixed(Literal literal) const;

  std::size_t variable_count() const;
  std::size_t clause_count() const;  ///< those added, not those learnt
  std::int64_t conflicts() const;    ///< in all calls so far: a repeatable measure of work

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace fairset::sat
