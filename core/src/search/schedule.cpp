#include "core/src/search/schedule.hpp"

#include "core/src/search/bits.hpp"

namespace fairset::searching {
namespace {

constexpr std::size_t least_to_recombine = 1000;

/// A cover of the edges by cliques, if it is far smaller than the graph.
std::optional<Hypergraph> compact_cover(const Graph& graph, const Stop& stop) {
  if (graph.incidence_count() > 2'000'000 || graph.density() >= 0.2) return std::nullopt;
  Budget budget(std::min<Work>(200 * graph.incidence_count(), 200'000'000), stop);
  auto cliques = cover_edges(graph, budget);
  if (cliques && cliques->incidence_count() > 0.4 * graph.incidence_count()) return std::nullopt;
  return cliques;
}

}  // namespace

void Schedule::add(double share, std::unique_ptr<Heuristic> heuristic) {
  entries_.push_back({share, std::move(heuristic)});
}

Work Schedule::take_turn() {
  const Work slice = std::clamp<Work>(total_ / 16, 20'000, 5'000'000);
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
  const Graph& graph = elite.problem();
  const bool uniform = is_uniform(graph);
  const bool dense = is_dense(graph);
  Schedule schedule;
  schedule.add((uniform && dense ? 0.15 : 1), make_chain_annealing(elite, seed, stop));
  if (is_huge(graph)) return schedule;

  if (dense) schedule.add((uniform ? 1 : 0.3), make_tabu(elite, seed + 1));
  if (dense && uniform && graph.density() > 0.1) schedule.add(0.7, make_rotation(elite, seed + 2));
  if (graph.vertex_count() <= 5000) schedule.add(0.2, make_annealing(elite, seed + 3, stop));
  const auto cover = compact_cover(graph, stop);
  if (cover) schedule.add(dense ? 0.2 : 1, make_weighting(elite, *cover, seed + 4));
  if (dense || (!cover && graph.vertex_count() <= 20'000)) {
    // Its moves cost as much as the vertex has edges, where the others get by on bits.
    const double thinness = graph.density() < 0.2 ? 1 : 0.3;
    schedule.add(thinness * (dense && !uniform ? 1 : 0.25), make_weighting(elite, seed + 7));
  }
  if (const auto cliques = partition_into_cliques(graph); cliques && cliques->size() <= most_slots) {
    schedule.add(8, make_slots(elite, *cliques, seed + 5));
  }
  if (!dense && graph.vertex_count() >= least_to_recombine) schedule.add(6, make_recombination(elite, seed + 6, stop));
  return schedule;
}

Schedule plan(Elite<Hypergraph>& elite, std::uint64_t seed, const Stop& stop) {
  const Hypergraph& graph = elite.problem();
  Schedule schedule = plan_briefly(elite, seed, stop);
  if (graph.vertex_count() >= least_to_recombine && !is_huge(graph)) {
    schedule.add(1.5, make_recombination(elite, seed + 2, stop));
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
  schedule.add(0.4, make_annealing(elite, seed, stop));
  if (!is_huge(elite.problem())) schedule.add(1, make_weighting(elite, seed + 1));
  return schedule;
}

}  // namespace fairset::searching
