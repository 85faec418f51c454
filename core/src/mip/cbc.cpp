// Cbc is driven through CbcModel, not CbcMain1: that way it leaves signals and standard output alone, does no
// preprocessing that could report a false "infeasible", and can be stopped at any pivot.
#include <CbcEventHandler.hpp>
#include <CbcHeuristicDiveCoefficient.hpp>
#include <CbcModel.hpp>
#include <CglClique.hpp>
#include <CglGomory.hpp>
#include <CglProbing.hpp>
#include <ClpEventHandler.hpp>
#include <OsiClpSolverInterface.hpp>
#include <algorithm>
#include <chrono>
#include <cmath>
#include <mutex>
#include <stdexcept>
#include <thread>

#include "core/src/mip/mip.hpp"

namespace fairset::mip {
namespace {

/// Once it has said stop it keeps saying so, because Cbc takes an abandoned LP for an infeasible one: nothing that
/// it claims afterwards counts.
class Halt {
 public:
  explicit Halt(const std::function<bool()>& should_stop) : should_stop_(should_stop) {}
  bool check() { return fired_ = fired_ || (should_stop_ && should_stop_()); }
  bool check_at_pivot() {
    fired_ = fired_ || pivots_left_-- == 0;
    return check();
  }
  void limit_pivots(std::int64_t limit) { pivots_left_ = limit; }
  bool fired() const { return fired_; }

 private:
  const std::function<bool()>& should_stop_;
  std::int64_t pivots_left_ = std::numeric_limits<std::int64_t>::max();
  bool fired_ = false;
};

/// Cbc 2.10 keeps state in globals, so the solves of one process take turns. The lock is not held if halted.
std::unique_lock<std::mutex> wait_for_turn(Halt& halt) {
  static std::mutex turn;
  std::unique_lock lock(turn, std::defer_lock);
  while (!halt.check() && !lock.try_lock()) std::this_thread::sleep_for(std::chrono::microseconds(200));
  return lock;
}

class PivotWatcher : public ClpEventHandler {
 public:
  explicit PivotWatcher(Halt& halt) : halt_(&halt) {}
  ClpEventHandler* clone() const override { return new PivotWatcher(*this); }
  int event(Event event) override { return event == endOfIteration && halt_->check_at_pivot() ? 0 : -1; }

 private:
  Halt* halt_;
};

/// The factor from our objective to the one that Cbc minimises, in the range that its tolerances suit.
double objective_factor(const Program& program) {
  double largest = 0;
  for (const auto& column : program.columns) largest = std::max(largest, std::abs(column.objective));
  if (largest == 0 || (largest >= 1 && largest <= 0x1p30)) return -1;
  return -std::ldexp(1.0, (largest < 1 ? 10 : 30) - std::max(std::ilogb(largest), -1000));
}

void load(const Program& program, double factor, Halt& halt, OsiClpSolverInterface& solver) {
  const auto finite = [](double limit) { return std::clamp(limit, -COIN_DBL_MAX, COIN_DBL_MAX); };
  std::vector<double> objective, lower, upper, row_lower, row_upper, coefficients;
  std::vector<int> columns, lengths;
  std::vector<CoinBigIndex> starts{0};
  for (const auto& column : program.columns) {
    objective.push_back(column.objective * factor);
    lower.push_back(finite(column.lower));
    upper.push_back(finite(column.upper));
  }
  for (const auto& row : program.rows) {
    for (const auto& term : row.terms) {
      columns.push_back(term.column);
      coefficients.push_back(term.coefficient);
    }
    starts.push_back(static_cast<CoinBigIndex>(columns.size()));
    lengths.push_back(static_cast<int>(row.terms.size()));
    row_lower.push_back(finite(row.lower));
    row_upper.push_back(finite(row.upper));
  }
  const CoinPackedMatrix matrix(false, static_cast<int>(objective.size()), static_cast<int>(lengths.size()),
                                starts.back(), coefficients.data(), columns.data(), starts.data(), lengths.data());
  solver.messageHandler()->setLogLevel(0);
  solver.loadProblem(matrix, lower.data(), upper.data(), objective.data(), row_lower.data(), row_upper.data());
  solver.setHintParam(OsiDoReducePrint, true, OsiHintTry);
  ClpSolve plain;
  plain.setSolveType(ClpSolve::useDual);
  plain.setPresolveType(ClpSolve::presolveOff);
  plain.setSpecialOption(2, 1);  // no SIGINT handler
  solver.setSolveOptions(plain);
  const PivotWatcher watcher(halt);
  solver.getModelPtr()->passInEventHandler(&watcher);
}

struct Relaxation {
  enum class State { optimal, infeasible, stopped };
  State state = State::stopped;
  double objective = 0;
  std::vector<double> prices;  ///< of the rows: positive on an upper limit, negative on a lower one
};

Relaxation solve_root(const Program& program, double factor, Halt& halt, OsiClpSolverInterface& solver) {
  using State = Relaxation::State;
  load(program, factor, halt, solver);
  if (halt.check()) return {};
  ClpSimplex& simplex = *solver.getModelPtr();
  simplex.setLogLevel(0);
  simplex.setPerturbation(50);  // counting problems are very degenerate
  simplex.dual();
  if (halt.fired()) return {};
  if (simplex.isProvenPrimalInfeasible()) return {State::infeasible, 0, {}};
  if (!simplex.isProvenOptimal()) return {};
  solver.setWarmStart(nullptr);  // adopts the basis that was just found
  std::vector<double> prices(simplex.dualRowSolution(), simplex.dualRowSolution() + program.rows.size());
  for (double& price : prices) price /= factor;
  return {State::optimal, simplex.objectiveValue() / factor, std::move(prices)};
}

/// Passes on what Cbc has found.
struct Reporter {
  const Search& search;
  Halt& halt;
  double factor;
  double last_reported = COIN_DBL_MAX;

  void report_solution(const CbcModel& model) {
    if (model.bestSolution() == nullptr || model.getMinimizationObjValue() >= last_reported) return;
    last_reported = model.getMinimizationObjValue();
    if (search.on_solution) search.on_solution({model.bestSolution(), static_cast<std::size_t>(model.getNumCols())});
  }

  void report_bound(double bound) const {
    if (!search.on_bound || halt.fired() || std::abs(bound * factor) > 1e40) return;
    search.on_bound(bound + 1e-4 / std::abs(factor) + 1e-9 * std::abs(bound));  // beyond Clp's tolerances
  }
};

class NodeWatcher : public CbcEventHandler {
 public:
  explicit NodeWatcher(Reporter& reporter) : reporter_(&reporter) {}
  CbcEventHandler* clone() const override { return new NodeWatcher(*this); }

  using CbcEventHandler::event;
  CbcAction event(CbcEvent event) override {
    if (event != node && event != solution && event != heuristicSolution && event != treeStatus) return noAction;
    if (model_->parentModel() == nullptr) {  // heuristics run searches of their own, on other columns
      reporter_->report_solution(*model_);
      if (event == node) reporter_->report_bound(model_->getBestPossibleObjValue() / reporter_->factor);
    }
    return reporter_->halt.check() ? stop : noAction;
  }

 private:
  Reporter* reporter_;
};

void add_cuts_and_heuristics(CbcModel& model) {
  // Cut generators never look at the clock, so each is used only on programs that it gets through quickly.
  const CoinBigIndex size = model.solver()->getNumElements();
  if (size < 200'000) {
    CglGomory gomory;
    gomory.setLimit(300);
    model.addCutGenerator(&gomory, -1, "Gomory");
  }
  if (size < 20'000) {
    CglProbing probing;
    probing.setUsingObjective(1);
    probing.setMaxPass(1);
    probing.setMaxPassRoot(1);
    probing.setMaxProbe(10);
    probing.setMaxLook(10);
    model.addCutGenerator(&probing, -1, "Probing");
    CglClique cliques;
    cliques.setStarCliqueReport(false);
    cliques.setRowCliqueReport(false);
    model.addCutGenerator(&cliques, -1, "Clique");
  }
  model.setMaximumCutPassesAtRoot(size < 500 ? 3 : 10);
  CbcHeuristicDiveCoefficient diving(model);
  model.addHeuristic(&diving);
  CbcRounding rounding(model);
  model.addHeuristic(&rounding);
}

bool search_tree(const Program& program, const Search& search, Halt& halt) {
  if (search.pivot_limit) halt.limit_pivots(*search.pivot_limit);
  Reporter reporter{search, halt, objective_factor(program)};
  OsiClpSolverInterface solver;
  const Relaxation root = solve_root(program, reporter.factor, halt, solver);
  if (root.state != Relaxation::State::optimal) return root.state == Relaxation::State::infeasible;
  if (search.on_prices) search.on_prices(root.prices);
  reporter.report_bound(root.objective);
  if (halt.check()) return false;
  for (std::size_t column = 0; column < program.columns.size(); ++column) {
    if (program.columns[column].integer) solver.setInteger(static_cast<int>(column));
  }

  CbcModel model(solver);
  model.setLogLevel(0);
  model.solver()->messageHandler()->setLogLevel(0);
  const NodeWatcher watcher(reporter);
  model.passInEventHandler(&watcher);
  add_cuts_and_heuristics(model);
  const double size = std::max(std::abs(root.objective), 1 / std::abs(reporter.factor));
  const double margin = std::min(search.step / 2, search.step / 100 + 1e-9 * size);
  if (std::isfinite(search.target)) model.setCutoff((search.target - margin) * reporter.factor);
  model.setCutoffIncrement(std::max(search.step - margin, 1e-12 * size) * -reporter.factor);
  model.setAllowableGap(0);
  model.setAllowableFractionGap(0);
  model.setPrintFrequency(20);  // how often Cbc refreshes its bound
  if (search.node_limit) model.setMaximumNodes(*search.node_limit);
  model.branchAndBound();
  reporter.report_solution(model);
  return !halt.fired() && model.status() == 0 && model.secondaryStatus() <= 1;
}

}  // namespace
}  // namespace fairset::mip

bool fairset_branch_and_cut(const fairset::mip::Program& program, const fairset::mip::Search& search) {
  fairset::mip::Halt halt(search.should_stop);
  const auto turn = wait_for_turn(halt);
  try {
    return turn && search_tree(program, search, halt);
  } catch (const CoinError& error) {
    throw std::runtime_error("the integer solver failed: " + error.message());
  }
}
