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

constexpr auto wait_between_tries = std::chrono::microseconds(200);
/// Clp's code for perturbing the costs from the start: counting problems are very degenerate.
constexpr int always_perturb = 50;
/// What a bound is raised by, to lie beyond Clp's tolerances: in Clp's scale, and as a share of the bound.
constexpr double absolute_margin = 1e-4;
constexpr double relative_margin = 1e-9;
/// Cbc's bounds past this stand for "none".
constexpr double no_bound = 1e40;
/// A value counts as whole this close to an integer. The default, 1e-6, would hide that share of a weight.
constexpr double integer_tolerance = 1e-9;
/// Cut generators never look at the clock, so each is used only on programs of fewer terms than this.
constexpr CoinBigIndex most_terms_for_gomory = 200'000;
constexpr CoinBigIndex most_terms_for_probing = 20'000;
/// On programs this small, a few passes of cuts find all that there is.
constexpr CoinBigIndex few_terms = 500;
constexpr int few_cut_passes = 3;
constexpr int cut_passes = 10;
constexpr int longest_gomory_cut = 300;
constexpr int most_probes = 10;
constexpr int nodes_per_bound = 20;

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
  while (!halt.check() && !lock.try_lock()) std::this_thread::sleep_for(wait_between_tries);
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

/// `factor` turns our objective into the one that Clp minimises.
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
  simplex.setPerturbation(always_perturb);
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
    if (!search.on_bound || halt.fired() || std::abs(bound * factor) > no_bound) return;
    search.on_bound(bound + absolute_margin / std::abs(factor) + relative_margin * std::abs(bound));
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
  const CoinBigIndex size = model.solver()->getNumElements();
  if (size < most_terms_for_gomory) {
    CglGomory gomory;
    gomory.setLimit(longest_gomory_cut);
    model.addCutGenerator(&gomory, -1, "Gomory");
  }
  if (size < most_terms_for_probing) {
    CglProbing probing;
    probing.setUsingObjective(1);
    probing.setMaxPass(1);
    probing.setMaxPassRoot(1);
    probing.setMaxProbe(most_probes);
    probing.setMaxLook(most_probes);
    model.addCutGenerator(&probing, -1, "Probing");
    CglClique cliques;
    cliques.setStarCliqueReport(false);
    cliques.setRowCliqueReport(false);
    model.addCutGenerator(&cliques, -1, "Clique");
  }
  model.setMaximumCutPassesAtRoot(size < few_terms ? few_cut_passes : cut_passes);
  CbcHeuristicDiveCoefficient diving(model);
  model.addHeuristic(&diving);
  CbcRounding rounding(model);
  model.addHeuristic(&rounding);
}

bool search_tree(const Program& program, const Search& search, Halt& halt) {
  if (search.pivot_limit) halt.limit_pivots(*search.pivot_limit);
  Reporter reporter{search, halt, -objective_scale(program)};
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
  // An objective that is a whole step better must never be taken for one that falls just short.
  const double margin = std::min(search.step / 2, search.step / 100 + relative_margin * size);
  if (std::isfinite(search.target)) model.setCutoff((search.target - margin) * reporter.factor);
  constexpr double least_increment = 1e-12;  // as a share of the objective, where no step is known
  const double increment = search.step > 0 ? search.step - margin : least_increment * size;
  model.setCutoffIncrement(increment * -reporter.factor);
  model.setIntegerTolerance(integer_tolerance);
  model.setAllowableGap(0);
  model.setAllowableFractionGap(0);
  model.setPrintFrequency(nodes_per_bound);  // Cbc refreshes its bound when it would print
  if (search.node_limit) model.setMaximumNodes(*search.node_limit);
  model.branchAndBound();
  reporter.report_solution(model);
  return !halt.fired() && model.status() == 0 && model.secondaryStatus() <= 1;
}

class WarmSimplex final : public Simplex {
 public:
  WarmSimplex(const Program& program, Halt& halt) : halt_(halt) {
    load(program, 0, halt, solver_);
    solver_.getModelPtr()->setLogLevel(0);
    solver_.getModelPtr()->setDualTolerance(fine_dual_tolerance);
  }

  Answer solve(std::span<const Program::Column> columns) override {
    ClpSimplex& simplex = *solver_.getModelPtr();
    const double factor = -scale_of_open(columns);
    for (int index = 0; index < std::ssize(columns); ++index) {
      const double cost = columns[index].objective * factor;
      simplex.setObjectiveCoefficient(index, std::abs(cost) < std::ldexp(1.0, lowest + band) ? cost : 0);
      simplex.setColumnBounds(index, columns[index].lower, columns[index].upper);
    }
    simplex.setPerturbation(always_perturb);
    simplex.dual();
    Answer answer{State::failed, simplex.numberIterations(), {}, {}};
    if (simplex.isProvenPrimalInfeasible()) answer.state = State::infeasible;
    if (simplex.isProvenOptimal()) answer.state = State::solved;
    if (halt_.check()) answer.state = State::stopped;
    if (answer.state != State::solved) return answer;
    answer.values.assign(simplex.primalColumnSolution(), simplex.primalColumnSolution() + columns.size());
    answer.prices.assign(simplex.dualRowSolution(), simplex.dualRowSolution() + simplex.numberRows());
    for (double& price : answer.prices) price /= factor;
    return answer;
  }

 private:
  static constexpr double fine_dual_tolerance = 1e-9;
  /// The largest open cost is kept from 2^lowest to 2^(lowest + band). In so wide a band the scale seldom changes.
  static constexpr int lowest = 14;
  static constexpr int band = 8;

  static double scale_of_open(std::span<const Program::Column> columns) {
    double largest = 0;
    for (const auto& column : columns) {
      if (column.lower < column.upper) largest = std::max(largest, std::abs(column.objective));
    }
    if (largest == 0) return 1;
    const double exponent = std::floor(std::max(std::ilogb(largest), -1000) / static_cast<double>(band)) * band;
    return std::ldexp(1.0, lowest - static_cast<int>(exponent));
  }

  Halt& halt_;
  OsiClpSolverInterface solver_;
};

/// Runs `work` in its turn, unless it is halted first.
template <class Work>
void in_turn(const std::function<bool()>& should_stop, Work work) {
  Halt halt(should_stop);
  const auto turn = wait_for_turn(halt);
  try {
    if (turn) work(halt);
  } catch (const CoinError& error) {
    throw std::runtime_error("the integer solver failed: " + error.message());
  }
}

}  // namespace
}  // namespace fairset::mip

bool fairset_branch_and_cut(const fairset::mip::Program& program, const fairset::mip::Search& search) {
  using namespace fairset::mip;
  bool finished = false;
  in_turn(search.should_stop, [&](Halt& halt) { finished = search_tree(program, search, halt); });
  return finished;
}

void fairset_with_simplex(const fairset::mip::Program& program, const std::function<bool()>& should_stop,
                          const std::function<void(fairset::mip::Simplex&)>& work) {
  using namespace fairset::mip;
  in_turn(should_stop, [&](Halt& halt) {
    WarmSimplex simplex(program, halt);
    work(simplex);
  });
}
