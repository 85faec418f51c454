#include "reductions/src/matching/goals/chase.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <optional>
#include <utility>
#include <vector>

#include "core/src/support/random.hpp"
#include "reductions/src/matching/groups.hpp"

namespace fairset::matching {
namespace {

struct ChaseTuning {
  double negligible = 0.05;          ///< a profit or a price below this counts as none; the unit of the weights is 1
  float least_fraction = 0.01F;      ///< of x(1 − x), from which the relaxation has not decided a vertex
  std::size_t most_candidates = 64;  ///< vertices of a hyperedge that a step looks at
  /// A fault in a hyperedge of more vertices could be mended anywhere, so it shows no way and is left to the last.
  std::size_t widest_followed = 1500;
  std::uint32_t longest_rest = 10;  ///< a vertex that has moved rests for 2 to so many more steps
  /// With more faults than this, they meet soon enough by walking at random. A walk has so many steps for each.
  std::size_t most_faults_for_paths = 200;
  std::size_t walk_per_fault = 10;
  std::size_t least_walk = 20;
  /// The profit that a path may give up, stage by stage. Overlapping quotas give prices of a half, and then no solution
  /// agrees with them all.
  std::array<float, 3> allowances{0, 0.5F, 1};
  double patience = 0.1;  ///< the share of the work after which a stage without progress ends
};

class Chase {
 public:
  Chase(Incumbent& incumbent, std::span<const double> prices, std::span<const float> values, std::uint64_t seed)
      : incumbent_(incumbent),
        graph_(incumbent.graph()),
        random_(seed),
        edges_(graph_.edge_count()),
        vertices_(graph_.vertex_count()) {
    for (VertexId vertex : graph_.vertices()) {
      double profit = graph_.weight(vertex);
      for (EdgeId edge : graph_.edges_of(vertex)) profit -= prices[edge];
      vertices_[vertex].profit = static_cast<float>(profit);
      vertices_[vertex].is_free =
          std::abs(profit) <= tuning.negligible || values[vertex] * (1 - values[vertex]) > tuning.least_fraction;
    }
    allow(0);
    for (EdgeId edge : graph_.edges()) aim(edge, prices[edge]);
    round(values);
  }

  void run(std::int64_t work) {
    best_value_ = incumbent_.objective();
    for (const float allowance : tuning.allowances) {
      if (is_over()) break;
      if (allowance > 0) allow(allowance);
      run_stage(work_ + work, static_cast<std::int64_t>(tuning.patience * work));
    }
    if (!best_.empty()) offer_best();
  }

 private:
  static constexpr ChaseTuning tuning{};
  enum Fault : std::uint8_t { broken, slack, broken_wide, none };

  struct Edge {
    int load = 0;
    int floor = 0;
    int capacity = 0;
    int least = 0;  ///< the loads that its price asks for
    int most = 0;
    float to_add = 0;  ///< what one more vertex costs, and one fewer
    float to_drop = 0;
    std::uint32_t place = 0;  ///< in the list of its fault
    Fault fault = none;
    bool is_wide = false;
    std::uint32_t search = 0;  ///< the last that looked at its vertices, and for which kinds of fault
    std::uint32_t kinds = 0;
  };
  struct Vertex {
    std::int64_t rests_until = 0;
    std::uint32_t search = 0;  ///< the last that reached it, and from where
    VertexId previous;
    float given_up = 0;  ///< on the way there
    float profit = 0;
    bool is_free = false;  ///< whether its profit counts as none
    bool is_taken = false;

    float loss() const { return is_free ? 0 : is_taken ? profit : -profit; }
  };

  std::size_t fault_count() const {
    return faults_[broken].size() + faults_[slack].size() + faults_[broken_wide].size();
  }
  bool is_over() const {
    return fault_count() == 0 || best_value_ >= incumbent_.bound() || incumbent_.stop().reached();
  }

  void allow(float allowance) {
    allowance_ = allowance + static_cast<float>(tuning.negligible);
    movers_.clear();
    starts_.assign(1, 0);
    for (EdgeId edge : graph_.edges()) {
      std::ranges::copy_if(graph_.members(edge), std::back_inserter(movers_),
                           [&](VertexId vertex) { return std::abs(vertices_[vertex].loss()) <= allowance_; });
      starts_.push_back(movers_.size());
    }
  }

  void run_stage(std::int64_t end, std::int64_t patience) {
    std::size_t fewest = fault_count();
    for (std::int64_t progress = work_; work_ < std::min(end, progress + patience) && !is_over();) {
      const std::size_t faults = fault_count();
      if (faults <= tuning.most_faults_for_paths) follow_paths();
      if (fault_count() < fewest) {
        fewest = fault_count();
        progress = work_;
      }
      for (std::size_t left = std::max(tuning.least_walk, tuning.walk_per_fault * faults); left > 0; --left, ++steps_) {
        note_if_best();
        const auto edge = pick_fault();
        if (!edge || best_value_ >= incumbent_.bound()) break;
        mend(*edge);
      }
    }
    note_if_best();
  }

  std::span<const VertexId> movers_of(EdgeId edge) const {
    return {movers_.data() + starts_[edge], movers_.data() + starts_[edge + 1]};
  }

  void aim(EdgeId id, double price) {
    Edge& edge = edges_[id];
    edge.floor = edge.least = graph_.floor(id);
    edge.capacity = edge.most = std::min(graph_.capacity(id), static_cast<int>(graph_.members(id).size()));
    edge.is_wide = movers_of(id).size() > tuning.widest_followed;
    if (price > tuning.negligible && !edge.is_wide) edge.least = edge.capacity;
    if (price < -tuning.negligible && !edge.is_wide) edge.most = edge.floor;
    review(id);
  }

  /// Neighbours in the order of the vertices mostly share an item, so carrying the remainder on rounds its load well.
  void round(std::span<const float> values) {
    double carried = random_.fraction();
    for (VertexId vertex : graph_.vertices()) {
      carried += values[vertex];
      if (carried < 1) continue;
      carried -= 1;
      flip(vertex);
    }
  }

  /// The units by which a load misses its aim.
  static int miss(const Edge& edge, int load) { return std::max({0, load - edge.most, edge.least - load}); }

  /// How one more vertex, or one fewer, changes that.
  static int change_in_fault(const Edge& edge, int step) {
    return edge.is_wide ? 0 : miss(edge, edge.load + step) - miss(edge, edge.load);
  }

  void review(EdgeId id) {
    Edge& edge = edges_[id];
    if (!edge.is_wide) {
      edge.to_add = static_cast<float>(change_in_fault(edge, 1));
      edge.to_drop = static_cast<float>(change_in_fault(edge, -1));
    }
    const bool is_broken = edge.load > edge.capacity || edge.load < edge.floor;
    const bool is_off = (edge.load > edge.most || edge.load < edge.least) && !movers_of(id).empty();
    const Fault fault = is_broken ? (edge.is_wide ? broken_wide : broken) : is_off ? slack : none;
    if (fault == edge.fault) return;
    if (edge.fault != none) {
      std::vector<EdgeId>& list = faults_[edge.fault];
      edges_[list.back()].place = edge.place;
      list[edge.place] = list.back();
      list.pop_back();
    }
    edge.fault = fault;
    if (fault == none) return;
    edge.place = faults_[fault].size();
    faults_[fault].push_back(id);
  }

  void flip(VertexId vertex) {
    const int change = (vertices_[vertex].is_taken = !vertices_[vertex].is_taken) ? 1 : -1;
    value_ += change * graph_.weight(vertex);
    for (EdgeId edge : graph_.edges_of(vertex)) {
      edges_[edge].load += change;
      review(edge);
    }
    if (!best_.empty()) since_best_.push_back(vertex);
  }

  void follow_paths() {
    for (const Fault kind : {broken, slack}) {
      for (EdgeId edge : std::vector<EdgeId>(faults_[kind])) {
        while ((edges_[edge].fault == broken || edges_[edge].fault == slack) && follow_path(edge)) note_if_best();
      }
    }
  }

  /// Searches breadth first for vertices, taken and dropped in turn, each of which mends all that the last one broke,
  /// until one breaks nothing. Says whether there are now fewer faults.
  bool follow_path(EdgeId first) {
    ++search_;
    queue_.clear();
    const bool drops = edges_[first].load > edges_[first].most;
    for (VertexId vertex : movers_of(first)) {
      if (vertices_[vertex].is_taken == drops) reach(vertex, vertex);
    }
    for (std::size_t next = 0; next < queue_.size();) {
      const VertexId vertex = queue_[next++];
      const int mended = find_new_faults(vertex);
      const int owed = vertices_[vertex].previous == vertex ? 0 : 1;
      if (std::ssize(new_faults_) < mended + owed) {
        if (try_path(vertex)) return true;
      } else if (!new_faults_.empty()) {
        extend(vertex);
      }
    }
    return false;
  }

  void reach(VertexId vertex, VertexId previous) {
    const float given_up = vertices_[vertex].loss() + (previous == vertex ? 0 : vertices_[previous].given_up);
    if (given_up > allowance_) return;
    vertices_[vertex].given_up = given_up;
    vertices_[vertex].search = search_;
    vertices_[vertex].previous = previous;
    queue_.push_back(vertex);
  }

  /// Sets new_faults_ to what flipping a vertex breaks, and returns how much it mends. In the hyperedges that it shares
  /// with the vertex before, the two cancel.
  int find_new_faults(VertexId vertex) {
    const VertexId previous = vertices_[vertex].previous;
    const auto shared = previous == vertex ? std::span<const EdgeId>() : graph_.edges_of(previous);
    const int step = vertices_[vertex].is_taken ? -1 : 1;
    int mended = 0;
    new_faults_.clear();
    for (EdgeId edge : graph_.edges_of(vertex)) {
      const int change = change_in_fault(edges_[edge], step);
      if (change == 0 || std::ranges::find(shared, edge) != shared.end()) continue;
      if (change > 0) new_faults_.push_back(edge);
      if (change < 0) ++mended;
    }
    work_ += 2;
    return mended;
  }

  void extend(VertexId vertex) {
    const EdgeId narrowest = std::ranges::min(new_faults_, {}, [this](EdgeId edge) { return movers_of(edge).size(); });
    std::uint64_t kind = vertices_[vertex].is_taken ? 1 : 0;
    for (EdgeId edge : new_faults_) kind = mix(kind + edge);
    Edge& edge = edges_[narrowest];
    if (std::exchange(edge.search, search_) != search_) edge.kinds = 0;
    const std::uint32_t bit = 1U << (kind >> 59);
    if ((edge.kinds & bit) != 0) return;
    edge.kinds |= bit;
    work_ += std::ssize(movers_of(narrowest)) / 2;
    for (VertexId other : movers_of(narrowest)) {
      if (vertices_[other].is_taken == vertices_[vertex].is_taken || vertices_[other].search == search_) continue;
      if (std::ranges::includes(graph_.edges_of(other), new_faults_)) reach(other, vertex);
    }
  }

  /// The search overlooks that a path may cross itself, so the path is undone unless it truly helps.
  bool try_path(VertexId last) {
    const auto flip_all = [&] {
      int change = 0;
      for (VertexId vertex = last;; vertex = vertices_[vertex].previous) {
        const int step = vertices_[vertex].is_taken ? -1 : 1;
        for (EdgeId edge : graph_.edges_of(vertex)) change += change_in_fault(edges_[edge], step);
        flip(vertex);
        ++work_;
        if (vertices_[vertex].previous == vertex) return change;
      }
    };
    if (flip_all() < 0) return true;
    flip_all();
    return false;
  }

  std::optional<EdgeId> pick_fault() {
    for (const std::vector<EdgeId>& list : faults_) {
      if (!list.empty()) return list[random_.below(list.size())];
    }
    return std::nullopt;
  }

  float cost_to_flip(VertexId vertex) const {
    const Vertex& state = vertices_[vertex];
    float cost = state.is_taken ? state.profit : -state.profit;
    for (EdgeId edge : graph_.edges_of(vertex)) cost += state.is_taken ? edges_[edge].to_drop : edges_[edge].to_add;
    return cost;
  }

  void mend(EdgeId id) {
    const bool drops = edges_[id].load > edges_[id].most;
    std::optional<VertexId> chosen = cheapest(movers_of(id), drops, 0);
    if (!chosen && edges_[id].fault != slack)
      chosen = cheapest(graph_.members(id), drops, std::numeric_limits<float>::infinity());
    if (!chosen) return;
    flip(*chosen);
    vertices_[*chosen].rests_until =
        steps_ + (2 + random_.below(tuning.longest_rest)) * std::max<std::int64_t>(1, faults_[broken].size());
  }

  /// One that rests is taken only if there is no other.
  std::optional<VertexId> cheapest(std::span<const VertexId> vertices, bool taken, float most_loss) {
    constexpr float resting_cost = 1000;
    constexpr float noise = 0.2F;
    std::optional<VertexId> best;
    float least = std::numeric_limits<float>::infinity();
    std::size_t place = vertices.empty() ? 0 : random_.below(vertices.size());
    std::size_t wanted = tuning.most_candidates;
    ++work_;
    for (std::size_t left = vertices.size(); left > 0 && wanted > 0; --left, ++work_) {
      const VertexId vertex = vertices[place];
      if (++place == vertices.size()) place = 0;
      if (vertices_[vertex].is_taken != taken || vertices_[vertex].loss() > most_loss) continue;
      --wanted;
      const float cost = cost_to_flip(vertex) + noise * static_cast<float>(random_.fraction()) +
                         (vertices_[vertex].rests_until > steps_ ? resting_cost : 0);
      if (cost < least) best = vertex;
      least = std::min(least, cost);
    }
    return best;
  }

  /// The best state is brought up to date from the flips since, as it may improve thousands of times.
  void note_if_best() {
    if (!faults_[broken].empty() || !faults_[broken_wide].empty() || value_ <= best_value_) return;
    best_value_ = value_;
    if (best_.empty()) {
      for (const Vertex& vertex : vertices_) best_.push_back(vertex.is_taken);
    }
    for (VertexId vertex : since_best_) best_[vertex] = vertices_[vertex].is_taken;
    since_best_.clear();
  }

  void offer_best() {
    std::vector<VertexId> solution;
    for (VertexId vertex : graph_.vertices()) {
      if (best_[vertex]) solution.push_back(vertex);
    }
    incumbent_.offer(solution);
  }

  Incumbent& incumbent_;
  const Hypergraph& graph_;
  Random random_;
  std::vector<Edge> edges_;
  std::vector<Vertex> vertices_;
  std::vector<VertexId> movers_;  // hyperedge by hyperedge
  std::vector<std::size_t> starts_;
  std::array<std::vector<EdgeId>, none> faults_;  // in the order in which they are mended
  float allowance_ = 0;
  double value_ = 0;
  double best_value_ = 0;
  std::vector<bool> best_;
  std::vector<VertexId> since_best_;
  std::uint32_t search_ = 0;
  std::vector<VertexId> queue_;
  std::vector<EdgeId> new_faults_;
  std::int64_t steps_ = 0;
  std::int64_t work_ = 0;
};

}  // namespace

void chase(Incumbent& incumbent, std::span<const double> prices, std::span<const float> values, std::int64_t work,
           std::uint64_t seed) {
  if (!incumbent.done()) Chase(incumbent, prices, values, seed).run(work);
}

}  // namespace fairset::matching
