#include "core/src/search/schedule.hpp"

#include "core/src/search/bits.hpp"

namespace fairset::searching {
namespace {

struct ScheduleTuning {
  Work turns_per_doubling = 16;  ///< a turn is this part of all the work so far, within the next two limits
  Work shortest_turn = 20'000;
  Work longest_turn = 5'000'000;

  double least_thick = 0.2;     ///< the density from which a move along the edges costs far more than one on bits
  double least_rotating = 0.1;  ///< the density from which rotation is tried
  std::size_t most_plainly_annealed = 5000;  ///< vertices of a graph
  std::size_t most_weighted = 20'000;        ///< vertices of a sparse graph whose single edges get penalties

  /// A graph gets penalties on cliques if they are found within this work, and hold at most this share of its arcs.
  std::size_t most_covered_arcs = 2'000'000;
  Work covering_work = 200;  ///< for each arc
  Work most_covering_work = 200'000'000;
  double most_cover_share = 0.4;
};
constexpr ScheduleTuning schedule_tuning;

/// The time that each method gets, where the main one gets 1.
struct Shares {
  double dense_equal_chains = 0.15;
  double unequal_tabu = 0.3;
  double rotation = 0.7;
  double plain_annealing = 0.2;
  double dense_clique_weighting = 0.2;
  double edge_weighting = 0.25;  ///< but 1 on a dense graph of unequal weights
  double thick_weighting = 0.3;  ///< times that
  double slots = 20;
  double graph_recombination = 6;
  double hypergraph_annealing = 0.4;
  double hitting = 1.4;
  double hypergraph_recombination = 1.5;
};
constexpr Shares shares;

/// A cover of the edges by cliques, if it is far smaller than the graph.
std::optional<Hypergraph> compact_cover(const Graph& graph, const Stop& stop) {
  const ScheduleTuning& tuning = schedule_tuning;
  const std::size_t arcs = graph.incidence_count();
  if (arcs > tuning.most_covered_arcs || graph.density() >= tuning.least_thick) return std::nullopt;
  Budget budget(std::min<Work>(tuning.covering_work * arcs, tuning.most_covering_work), stop);
  auto cliques = cover_edges(graph, budget);
  if (cliques && cliques->incidence_count() > tuning.most_cover_share * arcs) return std::nullopt;
  return cliques;
}

}  // namespace

void Schedule::add(double share, std::unique_ptr<Heuristic> heuristic) {
  entries_.push_back({share, std::move(heuristic)});
}

Work Schedule::take_turn() {
  const ScheduleTuning& tuning = schedule_tuning;
  const Work slice = std::clamp(total_ / tuning.turns_per_doubling, tuning.shortest_turn, tuning.longest_turn);
  if (final_ != nullptr) return final_->run(slice);
  const auto urgency = [](const Entry& entry) { return std::pair(!entry.heuristic->is_ready(), entry.used); };
  Entry& entry = *std::ranges::min_element(entries_, {}, urgency);
  const Work work = entry.heuristic->run(slice);
  entry.used += work / (entry.share * entry.heuristic->promise());
  total_ += work;
  if (entry.heuristic->is_final()) final_ = entry.heuristic.get();
  return work;
}

Schedule plan(Elite<Graph>& elite, std::uint64_t seed, const Stop& stop) {
  const ScheduleTuning& tuning = schedule_tuning;
  const Graph& graph = elite.problem();
  const std::size_t size = graph.vertex_count();
  const bool uniform = is_uniform(graph);
  const bool dense = is_dense(graph);
  Schedule schedule;
  schedule.add(uniform && dense ? shares.dense_equal_chains : 1, make_chain_annealing(elite, seed, stop));
  if (is_huge(graph)) return schedule;

  if (dense) schedule.add(uniform ? 1 : shares.unequal_tabu, make_tabu(elite, seed + 1));
  if (dense && uniform && graph.density() > tuning.least_rotating) {
    schedule.add(shares.rotation, make_rotation(elite, seed + 2));
  }
  if (size <= tuning.most_plainly_annealed) schedule.add(shares.plain_annealing, make_annealing(elite, seed + 3, stop));
  const auto cover = compact_cover(graph, stop);
  if (cover) schedule.add(dense ? shares.dense_clique_weighting : 1, make_weighting(elite, *cover, seed + 4));
  if (dense || (!cover && size <= tuning.most_weighted)) {
    const double thinness = graph.density() < tuning.least_thick ? 1 : shares.thick_weighting;
    schedule.add(thinness * (dense && !uniform ? 1 : shares.edge_weighting), make_weighting(elite, seed + 7));
  }
  if (const auto cliques = partition_into_cliques(graph); cliques && cliques->size() <= most_slots) {
    schedule.add(shares.slots, make_slots(elite, *cliques, seed + 5));
  }
  if (!dense && size >= least_to_recombine) {
    schedule.add(shares.graph_recombination, make_recombination(elite, seed + 6, stop));
  }
  return schedule;
}

Schedule plan(Elite<Hypergraph>& elite, std::uint64_t seed, const Stop& stop) {
  const Hypergraph& graph = elite.problem();
  Schedule schedule = plan_briefly(elite, seed, stop);
  if (graph.vertex_count() >= least_to_recombine && !is_huge(graph)) {
    schedule.add(shares.hypergraph_recombination, make_recombination(elite, seed + 2, stop));
  }
  return schedule;
}

Schedule plan_briefly(Elite<Graph>& elite, std::uint64_t seed, const Stop& stop) {
  Schedule schedule;
  schedule.add(1, make_chain_annealing(elite, seed, stop));
  return schedule;
}

Schedule plan_briefly(Elite<Hypergraph>& elite, std::uint64_t seed, const Stop& stop) {
  Schedule schedule;
  if (is_hitting_set(elite.problem())) {
    schedule.add(shares.hitting, make_hitting(elite, seed));
    return schedule;
  }
  schedule.add(shares.hypergraph_annealing, make_annealing(elite, seed, stop));
  if (!is_huge(elite.problem())) schedule.add(1, make_weighting(elite, seed + 1));
  return schedule;
}

}  // namespace fairset::searching
