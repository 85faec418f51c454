#include "core/src/sat/solver.hpp"

#include <algorithm>
#include <cadical.hpp>
#include <cstdlib>
#include <limits>
#include <mutex>
#include <utility>

#include "core/src/support/random.hpp"

namespace fairset::sat {
namespace {

constexpr int code_for_satisfiable = 10;
constexpr int code_for_unsatisfiable = 20;
/// CaDiCaL takes seeds up to 2·10^9.
constexpr std::uint32_t seed_count = 2'000'000'000;

std::unique_ptr<CaDiCaL::Solver> make_cadical() {
  // Its constructor writes a static flag.
  static std::mutex constructing;
  const std::lock_guard lock(constructing);
  return std::make_unique<CaDiCaL::Solver>();
}

}  // namespace

/// CaDiCaL 1.5 does not tell its number of conflicts, but offers each one's clause to a Learner.
struct Solver::State : CaDiCaL::Terminator, CaDiCaL::Learner {
  bool terminate() override { return should_stop && should_stop(); }
  bool learning(int /*size*/) override {
    ++conflicts;
    return false;
  }
  void learn(int /*literal*/) override {}

  std::function<bool()> should_stop;
  int variables = 0;
  std::size_t clauses = 0;
  std::int64_t conflicts = 0;
  std::vector<Literal> core;
  std::unique_ptr<CaDiCaL::Solver> cadical = make_cadical();
};

Solver::Solver(Settings settings) : state_(std::make_unique<State>()) {
  CaDiCaL::Solver& cadical = *state_->cadical;
  if (settings.leaning == Leaning::satisfiable) cadical.configure("sat");
  if (settings.leaning == Leaning::unsatisfiable) cadical.configure("unsat");
  cadical.set("quiet", 1);
  cadical.set("profile", 0);  // it would ask the system for the time at every call
  cadical.set("seed", static_cast<int>(Random(settings.seed).below(seed_count)));
  cadical.set("phase", settings.first_value ? 1 : 0);
  cadical.set("elim", settings.eliminate ? 1 : 0);
  state_->should_stop = std::move(settings.should_stop);
  cadical.connect_terminator(state_.get());
  cadical.connect_learner(state_.get());
}

Solver::~Solver() = default;
Solver::Solver(Solver&&) noexcept = default;
Solver& Solver::operator=(Solver&&) noexcept = default;

Literal Solver::add_variables(std::size_t count) {
  const Literal first = state_->variables + 1;
  state_->variables += static_cast<int>(count);
  return first;
}

void Solver::add_clause(std::span<const Literal> literals) {
  for (Literal literal : literals) state_->cadical->add(literal);
  state_->cadical->add(0);
  ++state_->clauses;
}

void Solver::freeze(Literal literal) { state_->cadical->freeze(literal); }
void Solver::melt(Literal literal) { state_->cadical->melt(literal); }

void Solver::prefer(Literal literal) {
  // CaDiCaL ignores the phase of a variable that it has not met.
  if (std::abs(literal) > state_->cadical->vars()) state_->cadical->reserve(state_->variables);
  state_->cadical->phase(literal);
}

void Solver::forget_preference(Literal literal) { state_->cadical->unphase(literal); }

Answer Solver::solve(std::span<const Literal> assumptions, std::optional<std::int64_t> conflict_limit,
                     std::optional<std::int64_t> decision_limit) {
  CaDiCaL::Solver& cadical = *state_->cadical;
  state_->core.clear();
  if (state_->terminate()) return Answer::unknown;
  if (cadical.vars() < state_->variables) cadical.reserve(state_->variables);
  for (Literal literal : assumptions) cadical.assume(literal);
  const auto set_limit = [&](const char* name, std::int64_t limit) {
    cadical.limit(name, static_cast<int>(std::clamp<std::int64_t>(limit, 0, std::numeric_limits<int>::max())));
  };
  if (conflict_limit) set_limit("conflicts", *conflict_limit);
  if (decision_limit) set_limit("decisions", *decision_limit);
  const int code = cadical.solve();
  if (code == code_for_satisfiable) return Answer::satisfiable;
  if (code != code_for_unsatisfiable) return Answer::unknown;
  for (Literal literal : assumptions) {
    if (cadical.failed(literal)) state_->core.push_back(literal);
  }
  return Answer::unsatisfiable;
}

// What `val` returns for a negative literal differs between versions.
bool Solver::value(Literal literal) const { return (state_->cadical->val(std::abs(literal)) > 0) == (literal > 0); }

const std::vector<Literal>& Solver::core() const { return state_->core; }

std::optional<bool> Solver::fixed(Literal literal) const {
  const int sign = state_->cadical->fixed(literal);
  if (sign == 0) return std::nullopt;
  return sign > 0;
}

std::size_t Solver::variable_count() const { return state_->variables; }
std::size_t Solver::clause_count() const { return state_->clauses; }
std::int64_t Solver::conflicts() const { return state_->conflicts; }

}  // namespace fairset::sat
