// The struction (Ebenegger, Hammer and de Werra; weighted by Gellner et al.) takes a vertex and removes it with its
// neighbours. In their place comes a clique with one vertex for each independent set of neighbours that outweighs it,
// worth the difference. That may add more vertices than it removes, and yet let other rules remove far more, so it is
// tried, and taken back unless the graph ends up smaller.
#include <array>
#include <bit>

#include "core/src/search/bits.hpp"
#include "core/src/search/presolve/editable_graph.hpp"
#include "core/src/search/presolve/presolve.hpp"

namespace fairset::searching {
namespace {

struct StructionTuning {
  std::size_t most_growth = 32;            ///< vertices that one struction adds, in the last pass
  std::size_t vertices_per_removal = 100;  ///< a pass must remove one in so many for another to follow
  double edges_per_vertex = 50;            ///< so many count as one vertex in the size of a graph
  int most_steps = 2000;                   ///< in the search for the rivals of a vertex
  Work survey_work = 50;
  Work step_work = 10;  ///< of that search, or of a survey
  Work rival_work = 100;
  Work conflict_work = 20;
};

class Structions {
 public:
  Structions(const Graph& graph, Trail& trail, Budget& budget)
      : graph_(graph, EditableGraph::Edits::on_trial), trail_(trail), budget_(budget) {}

  Graph run() {
    graph_.touch_all();
    settle();
    commit();
    for (std::size_t growth = 2; growth <= tuning.most_growth; growth *= 2) {
      const std::size_t before = graph_.size().vertices;
      for (Vertex vertex = 0; vertex < graph_.end() && budget_.open(); ++vertex) attempt(vertex, growth);
      if ((before - graph_.size().vertices) * tuning.vertices_per_removal <= before) break;
    }
    return graph_.finish(trail_);
  }

 private:
  static constexpr StructionTuning tuning{};
  static constexpr std::size_t widest = 63;      // neighbourhoods that fit a word
  static constexpr double most_weight = 0x1p52;  // of a graph, so that its sums are exact

  /// An independent set of neighbours that outweighs the centre.
  struct Rival {
    Word members;
    double gain;
    std::vector<Vertex> conflicts = {};
  };
  /// A struction on trial. Its new vertices are numbered from `first`.
  struct Record {
    Vertex center;
    Vertex first;
    std::vector<std::vector<Vertex>> members = {};
  };

  void attempt(Vertex vertex, std::size_t growth) {
    if (!graph_.alive(vertex) || !survey(vertex) || !find_rivals(vertex, around_.size() + growth)) return;
    replace(vertex);
    settle();
    const auto cost = [](const EditableGraph::Size& size) {
      return size.vertices + size.edges / tuning.edges_per_vertex;
    };
    if (cost(graph_.size()) < cost(graph_.committed_size())) return commit();
    graph_.revoke();
    records_.clear();
  }

  /// Applies the rules that add no more vertices than they remove.
  void settle() {
    for (Vertex vertex = graph_.next_changed(); vertex != no_vertex && budget_.open(); vertex = graph_.next_changed()) {
      if (!survey(vertex) || remove_dominated(vertex)) continue;
      if (find_rivals(vertex, around_.size())) replace(vertex);
    }
  }

  void commit() {
    for (const Record& record : records_) {
      std::vector<Vertex> added;
      for (const auto& members : record.members) {
        added.push_back(trail_.add_vertex());
        for (Vertex member : members) trail_.defer({&added.back(), 1}, member, no_vertex);
      }
      trail_.defer(added, no_vertex, record.center);
      trail_.add_offset(graph_.weight(record.center));
    }
    records_.clear();
    graph_.commit();
  }

  /// Lists the neighbours, and for each the others that it is not adjacent to.
  bool survey(Vertex vertex) {
    if (graph_.degree(vertex) > widest) return false;
    bits_.resize(graph_.end());
    around_.clear();
    for (Vertex other : graph_.listed(vertex)) {
      if (!graph_.alive(other)) continue;
      bits_[other] = Word{1} << around_.size();
      around_.push_back(other);
    }
    Work work = tuning.survey_work;
    for (std::size_t index = 0; index < around_.size(); ++index) {
      Word near = Word{1} << index;
      for (Vertex other : graph_.listed(around_[index])) near |= bits_[other];
      gaps_[index] = everyone() & ~near;
      work += tuning.step_work + graph_.listed(around_[index]).size();
    }
    for (Vertex other : around_) bits_[other] = 0;
    budget_.spend(work);
    return true;
  }

  Word everyone() const { return (Word{1} << around_.size()) - 1; }

  /// A neighbour that is no heavier, and adjacent to all the others, can always give way to the vertex.
  bool remove_dominated(Vertex vertex) {
    const std::size_t before = graph_.size().vertices;
    for (std::size_t index = 0; index < around_.size(); ++index) {
      if (gaps_[index] == 0 && graph_.weight(around_[index]) <= graph_.weight(vertex)) graph_.remove(around_[index]);
    }
    return graph_.size().vertices < before;
  }

  /// Fails if there are more than `most`, or if the graph's weights could then no longer be summed exactly.
  bool find_rivals(Vertex vertex, std::size_t most) {
    rivals_.clear();
    int steps = tuning.most_steps;
    const bool found = extend(0, -graph_.weight(vertex), everyone(), most, steps);
    budget_.spend(tuning.step_work * (tuning.most_steps - steps));
    double weight = graph_.size().weight;
    for (const Rival& rival : rivals_) weight += rival.gain;
    return found && weight <= most_weight;
  }

  bool extend(Word members, double gain, Word candidates, std::size_t most, int& steps) {
    if (gain > 0) rivals_.push_back({members, gain});
    if (--steps < 0 || rivals_.size() > most) return false;
    while (candidates != 0) {
      const unsigned index = std::countr_zero(candidates);
      candidates &= candidates - 1;
      const double more = gain + graph_.weight(around_[index]);
      if (!extend(members | Word{1} << index, more, candidates & gaps_[index], most, steps)) return false;
    }
    return true;
  }

  std::vector<Vertex> members_of(const Rival& rival) const {
    std::vector<Vertex> members;
    for (Word rest = rival.members; rest != 0; rest &= rest - 1) members.push_back(around_[std::countr_zero(rest)]);
    return members;
  }

  void find_conflicts(Rival& rival) {
    for (Vertex member : members_of(rival)) {
      std::ranges::copy_if(graph_.listed(member), std::back_inserter(rival.conflicts),
                           [&](Vertex other) { return graph_.alive(other); });
    }
    budget_.spend(tuning.rival_work + tuning.conflict_work * rival.conflicts.size());
    std::ranges::sort(rival.conflicts);
    rival.conflicts.erase(std::unique(rival.conflicts.begin(), rival.conflicts.end()), rival.conflicts.end());
  }

  void replace(Vertex center) {
    graph_.remove(center);
    for (Vertex other : around_) graph_.remove(other);
    for (Rival& rival : rivals_) find_conflicts(rival);
    // In this order, a rival that makes another needless comes before it.
    std::ranges::stable_sort(rivals_, {},
                             [](const Rival& rival) { return std::pair(rival.conflicts.size(), -rival.gain); });
    Record& record = records_.emplace_back(Record{center, graph_.end()});
    for (auto rival = rivals_.begin(); rival != rivals_.end(); ++rival) {
      const auto is_as_good = [&](const Rival& other) {
        return other.gain >= rival->gain && std::ranges::includes(rival->conflicts, other.conflicts);
      };
      if (std::any_of(rivals_.begin(), rival, is_as_good)) continue;
      std::vector<Vertex> neighbors = rival->conflicts;
      for (Vertex other = record.first; other < graph_.end(); ++other) neighbors.push_back(other);
      graph_.add(rival->gain, std::move(neighbors));
      record.members.push_back(members_of(*rival));
    }
  }

  EditableGraph graph_;
  Trail& trail_;
  Budget& budget_;
  std::vector<Record> records_;
  std::vector<Vertex> around_;  // the neighbours of the surveyed vertex
  std::array<Word, widest> gaps_{};
  std::vector<Word> bits_;  // each neighbour's bit in the gaps, and 0 for other vertices
  std::vector<Rival> rivals_;
};

}  // namespace

Graph apply_structions(const Graph& graph, Trail& trail, Budget& budget) {
  return Structions(graph, trail, budget).run();
}

}  // namespace fairset::searching
