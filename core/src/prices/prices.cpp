#include "core/src/prices/prices.hpp"

#include <algorithm>
#include <boost/pending/disjoint_sets.hpp>
#include <memory>

#include "core/src/model/part.hpp"
#include "core/src/prices/ascent.hpp"
#include "core/src/prices/finish.hpp"
#include "core/src/prices/rounding.hpp"
#include "core/src/support/limits.hpp"
#include "core/src/support/parallel.hpp"
#include "core/src/support/tolerance.hpp"

namespace fairset {
namespace {

constexpr int first_sweeps = 30;
constexpr int most_sweeps = 1 << 29;
constexpr int open_vertices_per_sweep = 8;
constexpr int open_arcs_per_sweep = 1000;
/// Components share a region until it has this many vertices, or until there would be fewer regions than this.
constexpr std::size_t least_region = 1000;
constexpr std::size_t most_regions = 32;
/// How often a gap limit is checked during the ascent of one round.
constexpr int gap_checks = 3;
/// Polishing takes up to half as many sweeps as the proof did, or this many, and looks at the bound in between.
constexpr int least_polish = 100;
constexpr int least_polish_step = 10;
constexpr int polish_steps = 16;
/// Roundings that run at once are limited in number, and in the vertices that they hold together.
constexpr std::size_t most_roundings = 8;
constexpr std::size_t most_vertices_in_roundings = 20'000'000;
/// Allocations are within 1% after the first round, and far closer after the fourth. A gap above these, early and
/// late, shows that the relaxation is loose.
constexpr double loose_early_gap = 0.03;
constexpr double loose_late_gap = 0.004;
constexpr int late_sweeps = 16 * first_sweeps;
/// A gap this small is worth closing by prices, however slowly.
constexpr double small_gap = 0.0002;

/// Groups the connected components into a few cuts, small components sharing one.
std::vector<Cut> split(const Hypergraph& graph) {
  boost::disjoint_sets_with_storage<> components(graph.edge_count() + 1);
  const std::size_t nowhere = graph.edge_count();
  const auto component_of = [&](VertexId vertex) {
    return components.find_set(graph.edges_of(vertex).empty() ? nowhere : std::size_t{graph.edges_of(vertex).front()});
  };
  for (VertexId vertex : graph.vertices()) {
    for (EdgeId edge : graph.edges_of(vertex)) components.union_set(component_of(vertex), std::size_t{edge});
  }
  std::vector<std::size_t> sizes(graph.edge_count() + 1);
  for (VertexId vertex : graph.vertices()) ++sizes[component_of(vertex)];

  const std::size_t enough = std::max(least_region, graph.vertex_count() / most_regions);
  std::vector<std::uint32_t> cut_of(sizes.size());
  std::uint32_t cut_count = 1;
  std::uint32_t shared = 0;
  std::size_t shared_size = 0;
  for (std::size_t component = 0; component < sizes.size(); ++component) {
    const bool is_large = sizes[component] >= enough;
    cut_of[component] = is_large ? cut_count++ : shared;
    if (is_large || (shared_size += sizes[component]) < enough) continue;
    shared = cut_count++;
    shared_size = 0;
  }
  std::vector<Cut> cuts(cut_count);
  for (VertexId vertex : graph.vertices()) cuts[cut_of[component_of(vertex)]].vertices.push_back(vertex);
  for (EdgeId edge : graph.edges()) cuts[cut_of[components.find_set(std::size_t{edge})]].edges.push_back(edge);
  std::erase_if(cuts, [](const Cut& cut) { return cut.vertices.empty(); });
  std::ranges::stable_sort(cuts, std::greater<>(), [](const Cut& cut) { return cut.vertices.size(); });
  return cuts;
}

Options without_gap_limit(const Incumbent& whole) {
  Options options = whole.stop().for_subproblem(whole.options());
  options.gap = 0;
  return options;
}

/// One unconnected part, solved by itself: its bound is rounded down by itself, and its best rounding is kept.
struct Region {
  Region(const Incumbent& whole, Cut cut)
      : part(extract(whole.graph(), std::move(cut))),
        incumbent(part.graph, without_gap_limit(whole), whole.stop()),
        ascent(incumbent) {}

  Part part;
  Incumbent incumbent;
  Ascent ascent;
};

class Rounds {
 public:
  explicit Rounds(Incumbent& whole) : whole_(whole), threads_(thread_count(whole.options())) {
    std::vector<Cut> cuts = split(whole.graph());
    if (whole.done()) return;
    regions_.resize(cuts.size());
    share_out(cuts.size(), threads_,
              [&](std::size_t index) { regions_[index] = std::make_unique<Region>(whole, std::move(cuts[index])); });
  }

  void run(int sweeps, Pricing pricing) {
    // The solution is often close enough long before the bound shows it, so a gap limit is checked on the way.
    const int steps = whole_.has_solution() && whole_.options().gap > 0 && sweeps > first_sweeps ? gap_checks : 1;
    for (int left = steps - 1; left >= 0; --left) {
      for_open_regions([&](Region& region) { region.ascent.run_to(sweeps - left * (sweeps / 2 / steps)); });
      publish();
      if (whole_.done()) return;
    }
    round(sweeps);
    publish();
    if (whole_.done()) return;
    // One after another, as Cbc runs only one search at a time.
    const std::int64_t per_sweep = pricing == Pricing::into_flow ? open_arcs_per_sweep : open_vertices_per_sweep;
    // With small capacities, a stall is better left to the local search that follows.
    const std::int64_t effort =
        pricing == Pricing::while_closing ? per_sweep * sweeps : effort_.after_round(whole_, sweeps, per_sweep);
    for (Region* region : open_regions()) finish_exactly(region->incumbent, effort);
    publish();
  }

  /// The regions' bounds are rounded down one by one, so their prices together may not yet prove what they proved
  /// apart. A few more sweeps often make them a certificate of the optimum.
  void polish_prices(int sweeps) {
    const auto priced_bound = [this] {
      double bound = 0;
      for (const auto& region : regions_) bound += region->incumbent.priced_bound();
      return bound;
    };
    const int step = std::max(least_polish_step, sweeps / polish_steps);
    for (int spent = 0; spent < std::max(sweeps / 2, least_polish) && priced_bound() >= whole_.target();
         spent += step) {
      share_out(regions_.size(), threads_, [&](std::size_t index) { regions_[index]->ascent.carry_on(step); });
    }
  }

  void publish_prices() {
    std::vector<double> prices(whole_.graph().edge_count());
    for (const auto& region : regions_) {
      const std::vector<double> own = region->incumbent.prices();
      for (std::size_t edge = 0; edge < own.size(); ++edge) prices[region->part.edges[edge]] = own[edge];
    }
    whole_.offer_prices(prices);
  }

  std::vector<Region*> open_regions() const {
    std::vector<Region*> open;
    for (const auto& region : regions_) {
      if (!region->incumbent.proven()) open.push_back(region.get());
    }
    return open;
  }

 private:
  void for_open_regions(const std::function<void(Region&)>& work) {
    const std::vector<Region*> open = open_regions();
    share_out(open.size(), threads_, [&](std::size_t index) { work(*open[index]); });
  }

  /// Threads that no region needs try further roundings.
  void round(int sweeps) {
    const std::vector<Region*> open = open_regions();
    if (open.empty()) return;
    const std::size_t most_tries =
        std::clamp<std::size_t>(most_vertices_in_roundings / (whole_.graph().vertex_count() + 1), 1, most_roundings);
    const std::size_t tries = std::clamp<std::size_t>(threads_ / open.size(), 1, most_tries);
    std::vector<std::vector<VertexId>> solutions(open.size() * tries);
    share_out(solutions.size(), threads_, [&](std::size_t index) {
      if (whole_.done()) return;
      const Region& region = *open[index / tries];
      const std::uint64_t seed = mix(whole_.options().seed) + mix(sweeps) + index;
      solutions[index] = round_gradually(region.part.graph, region.ascent.lagrangian(), sweeps, seed, whole_.stop());
    });
    for (std::size_t index = 0; index < solutions.size(); ++index)
      open[index / tries]->incumbent.offer(solutions[index]);
  }

  void publish() {
    double bound = 0;
    double objective = 0;
    double hidden = 0;  // by the regions' tolerances
    for (const auto& region : regions_) {
      const Incumbent& own = region->incumbent;
      bound += own.bound();
      objective += own.objective();
      if (!own.integral()) hidden += own.resolution();
    }
    if (objective > whole_.objective()) {
      std::vector<VertexId> solution;
      for (const auto& region : regions_) region->part.lift(region->incumbent.solution(), solution);
      whole_.offer(solution);
    }
    // Where the regions' objectives cancel, their tolerances add up to more than that of the whole.
    const bool cancels = hidden > whole_.resolution() * (1 + pruning_tolerance);
    whole_.offer_bound(cancels ? bound + hidden : open_regions().empty() ? objective : bound);
  }

  Incumbent& whole_;
  unsigned threads_;
  FinishEffort effort_;
  std::vector<std::unique_ptr<Region>> regions_;
};

bool should_give_up(const Incumbent& incumbent, int sweeps, Pricing pricing) {
  if (sweeps == first_sweeps || (pricing != Pricing::unless_loose && pricing != Pricing::while_closing)) return false;
  const double gap = (incumbent.bound() - incumbent.objective()) / std::abs(incumbent.bound());
  if (gap > (sweeps >= late_sweeps ? loose_late_gap : loose_early_gap)) return true;
  return pricing == Pricing::while_closing && gap > std::max(small_gap, loose_early_gap * first_sweeps / sweeps);
}

}  // namespace

void solve_by_prices(Incumbent& incumbent, Pricing pricing, const std::function<void(int sweeps)>& after_round) {
  if (incumbent.done()) return;
  Rounds rounds(incumbent);
  int sweeps = first_sweeps;
  for (; sweeps < most_sweeps && !incumbent.done(); sweeps *= 2) {
    rounds.run(sweeps, pricing);
    if (after_round) after_round(sweeps);
    if (should_give_up(incumbent, sweeps, pricing)) break;
    if (!incumbent.done() && rounds.open_regions().empty()) {
      rounds.publish_prices();
      return finish_exactly(incumbent, limits::vertices);
    }
  }
  if (incumbent.proven() && incumbent.has_solution() && incumbent.integral() && incumbent.options().gap == 0)
    rounds.polish_prices(sweeps / 2);
  rounds.publish_prices();
}

}  // namespace fairset
