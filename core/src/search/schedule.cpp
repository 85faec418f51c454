#include "core/src/search/schedule.hpp"

#include "core/src/search/bits.hpp"

namespace fairset::searching {

void Schedule::add(double share, std::unique_ptr<Heuristic> heuristic) {
  if (share > 0) entries_.push_back({share, std::move(heuristic)});
}

Work Schedule::take_turn() {
  const Work slice = std::clamp<Work>(total_ / 16, 20'000, 5'000'000);
  if (final_ != nullptr) return final_->run(slice);
  Entry& entry = *std::ranges::min_element(entries_, {}, &Entry::used);
  const Work work = entry.heuristic->run(slice);
  entry.used += work / (entry.share * entry.heuristic->promise());
  total_ += work;
  if (entry.heuristic->is_final()) final_ = entry.heuristic.get();
  return work;
}

Schedule plan(Elite<Graph>& elite, std::uint64_t seed, const Stop& stop) {
  const Graph& graph = elite.problem();
  const bool uniform = is_uniform(graph);
  const bool dense = graph.vertex_count() <= matrix_limit && graph.density() > 0.01;
  Schedule schedule;
  schedule.add((uniform && dense ? 0.15 : 1), make_chain_annealing(elite, seed, stop));
  if (dense) schedule.add((uniform ? 1 : 0.5), make_tabu(elite, seed + 1));
  if (dense && uniform && graph.density() > 0.1) schedule.add(0.4, make_rotation(elite, seed + 2));
  if (graph.vertex_count() <= 5000) schedule.add(0.2, make_annealing(elite, seed + 3, stop));
  if (uniform && graph.vertex_count() <= 20'000) schedule.add(0.3, make_weighting(elite, seed + 4));
  return schedule;
}

Schedule plan(Elite<Hypergraph>& elite, std::uint64_t seed, const Stop& stop) {
  Schedule schedule;
  schedule.add(1, make_annealing(elite, seed, stop));
  if (!is_huge(elite.problem())) schedule.add(1, make_weighting(elite, seed + 1));
  return schedule;
}

}  // namespace fairset::searching
