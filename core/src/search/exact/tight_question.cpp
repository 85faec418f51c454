#include <algorithm>

#include "core/src/sat/cardinality.hpp"
#include "core/src/search/exact/clauses.hpp"
#include "core/src/search/exact/proofs.hpp"

namespace fairset::searching {
namespace {

/// A hypergraph with prices, and the bound that they prove.
struct Priced {
  Hypergraph graph;
  std::vector<double> prices;
  double bound;
};

struct TightQuestionTuning {
  std::size_t most_incidences = 1'000'000;
  std::int64_t most_clauses = 2'000'000;
  Work work_per_incidence = 300;  ///< to find the prices, or to pose the question
  /// Turns double in length, since each sends the solver back to the start of its cycle of modes and phases.
  std::int64_t least_conflicts = 4000;
  std::int64_t most_added_conflicts = 100'000;
  double unprepared_promise = 0.02;
  double near_share = 0.01;  ///< a gap below this share of the solution, or of what it leaves out, is near
  double near_promise = 0.3;
  std::size_t least_thick = 40;  ///< clauses for each vertex, from which local search does far better
  double thick_promise = 0.01;
};

class TightQuestion final : public Heuristic {
 public:
  TightQuestion(Incumbent& incumbent, const Hypergraph& whole, double unit)
      : incumbent_(incumbent),
        whole_(whole),
        unit_(unit),
        preparation_(tuning.work_per_incidence * static_cast<Work>(whole.incidence_count())),
        is_open_(whole.incidence_count() <= tuning.most_incidences) {}

  Work run(Work work) override {
    if (!priced_) {
      if ((preparation_ -= work) <= 0) find_prices();
      return work;
    }
    if (!solver_) return pose();
    const std::int64_t before = solver_->conflicts();
    const Work each = work_per_conflict(*solver_);
    const sat::Answer answer =
        solver_->solve({}, tuning.least_conflicts + std::min(before, tuning.most_added_conflicts) + work / each);
    if (answer == sat::Answer::satisfiable) incumbent_.offer(listed(read_selection(*solver_, whole_)));
    if (answer == sat::Answer::unsatisfiable) incumbent_.offer_bound((priced_->bound - least_loss_) * unit_);
    is_open_ = answer == sat::Answer::unknown;
    return (solver_->conflicts() - before + 1) * each;
  }

  /// A better bound from elsewhere answers the question.
  bool is_ready() const override { return is_open_ && (!priced_ || incumbent_.bound() >= priced_->bound * unit_); }

  /// The further the best solution is from the bound, the less likely is it that any reaches it.
  double promise() const override {
    if (!priced_) return tuning.unprepared_promise;
    const double vertex = total_ / whole_.vertex_count();
    const double gap = priced_->bound - incumbent_.objective() / unit_;
    if (gap > vertex + tuning.near_share * std::min(priced_->bound, total_ - priced_->bound)) return faint_promise;
    if (solver_ && solver_->clause_count() > tuning.least_thick * whole_.vertex_count()) return tuning.thick_promise;
    return gap <= vertex ? 1 : tuning.near_promise;
  }

 private:
  static constexpr TightQuestionTuning tuning{};

  void find_prices() {
    total_ = weight_of_all(whole_);
    consider(whole_);
    if (const auto graph = conflict_graph(whole_, incumbent_.stop())) {
      Budget budget(tuning.work_per_incidence * static_cast<Work>(whole_.incidence_count()), incumbent_.stop());
      if (const auto cliques = cover_edges(*graph, budget)) consider(*cliques);
    }
    is_open_ = priced_.has_value();
    if (priced_) incumbent_.offer_bound(priced_->bound * unit_);
  }

  void consider(const Hypergraph& graph) {
    if (clause_count(graph) > tuning.most_clauses) return;
    for (const Packing packing : {Packing::least_crowded, Packing::thriftiest}) {
      std::vector<double> prices = greedy_prices(graph, packing);
      const double bound = exact_bound(graph, prices);
      if (!priced_ || bound < priced_->bound) priced_ = Priced{graph, std::move(prices), bound};
    }
  }

  Work pose() {
    const Hypergraph& graph = priced_->graph;
    const Stop& stop = incumbent_.stop();
    sat::Solver& solver = solver_.emplace(sat::Settings{
        .should_stop = [&stop] { return stop.reached(); }, .seed = incumbent_.options().seed, .first_value = true});
    add_quotas(solver, graph);
    for (EdgeId edge : graph.edges()) {
      if (priced_->prices[edge] == 0) continue;
      sat::add_at_least(solver, literals_of(graph.members(edge)), graph.capacity(edge));
      least_loss_ = std::min(least_loss_, priced_->prices[edge]);
    }
    for (VertexId vertex : graph.vertices()) {
      double profit = graph.weight(vertex);
      for (EdgeId edge : graph.edges_of(vertex)) profit -= priced_->prices[edge];
      if (profit == 0) continue;
      solver.add_clause({profit > 0 ? literal_of(vertex) : -literal_of(vertex)});
      least_loss_ = std::min(least_loss_, std::abs(profit));
    }
    return tuning.work_per_incidence * static_cast<Work>(solver.clause_count() + 1);
  }

  Incumbent& incumbent_;
  const Hypergraph& whole_;
  double unit_;
  double total_ = 0;
  Work preparation_;  // still to be saved up, for it cannot be paused
  bool is_open_;
  std::optional<Priced> priced_;
  std::optional<sat::Solver> solver_;
  double least_loss_ = std::numeric_limits<double>::infinity();  // of a solution that is not tight
};

}  // namespace

std::unique_ptr<Heuristic> make_tight_question(Incumbent& incumbent, const Hypergraph& whole, double unit) {
  return std::make_unique<TightQuestion>(incumbent, whole, unit);
}

}  // namespace fairset::searching
