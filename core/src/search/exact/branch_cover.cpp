// A hitting set that must be lighter than the best one has only k seats for vertices. A vertex's gain is the number of
// open hyperedges that it hits. The k largest gains must add up to all that is open, so a vertex is dropped if it falls
// short even with the k − 1 largest. A node branches on the vertices that can still be the one of largest gain, or on
// those of one hyperedge, whichever are fewer. Each node keeps its own table, without what is hit or dropped.
#include <algorithm>
#include <cmath>
#include <deque>
#include <numeric>

#include "core/src/search/exact/branch.hpp"
#include "core/src/search/exact/gains.hpp"

namespace fairset::searching {
namespace {

struct CoverSearchTuning {
  std::size_t few_branches = 6;       ///< with so few, a hyperedge that has fewer is not worth looking for
  std::uint32_t rounds_for_two = 4;   ///< of weighing, at a node that has two seats
  std::uint32_t rounds = 12;          ///< at one that has more
  std::uint32_t round_weight = 4096;  ///< about what one round adds to the highest score
  Work node_work = 30;
  Work building_work = 100;
  Work pass_work = 25;             ///< to begin a pass over the vertices
  std::size_t words_per_work = 4;  ///< in such a pass
};

class CoverSearch {
 public:
  CoverSearch(const Hypergraph& graph, double floor, Tree& tree)
      : graph_(graph),
        tree_(tree),
        members_(graph.edge_count(), graph.vertex_count()),
        gains_(graph.vertex_count() + set_padding),
        scores_(gains_.size()),
        hard_gains_(gains_.size()),
        present_(members_.words()),
        room_(weight_of_all(graph) - floor - 1) {
    for (VertexId vertex : graph.vertices()) {
      lightest_ = std::min(lightest_, graph.weight(vertex));
      heaviest_ = std::max(heaviest_, graph.weight(vertex));
    }
  }

  std::optional<Selection> run(double share) {
    Node& root = nodes_.emplace_back();
    for (EdgeId edge : graph_.edges()) root.edges.push_back(edge);
    root.vertices.resize(graph_.vertex_count());
    std::iota(root.vertices.begin(), root.vertices.end(), 0);
    root.clear_table();
    root.open.assign(words_for(root.edges.size()), 0);
    for (std::uint32_t column = 0; column < root.edges.size(); ++column) {
      set_bit(root.open.data(), column);
      for (Vertex vertex : graph_.members(root.edges[column])) {
        set_bit(members_[root.edges[column]], vertex);
        root.table[column / 64 * root.stride + vertex] |= Word{1} << column % 64;
      }
    }
    root.gains.assign(root.vertices.size(), root.edges.size());
    work_ = graph_.incidence_count();
    expand(root, 0, root.edges.size(), 0, share);
    tree_.budget.spend(work_);
    return std::move(best_);
  }

 private:
  static constexpr CoverSearchTuning tuning{};

  struct Node {
    void clear_table() {
      stride = vertices.size() + set_padding;
      table.assign((words_for(edges.size()) + 1) * stride, 0);
    }
    SetTable sets(std::size_t first) const { return {table.data() + first, stride}; }

    std::vector<Vertex> vertices;      // those to branch on, then the others
    std::vector<std::uint32_t> gains;  // falling from `sorted` on
    std::size_t sorted = 0;
    std::vector<EdgeId> edges;
    std::vector<Word> table;  // the edges of each vertex
    std::size_t stride = 0;
    std::vector<Word> open;  // the edges that the current branch leaves
  };

  /// Hits the `need` open edges of `parent` with its vertices from `first` on.
  void expand(const Node& parent, std::size_t first, std::uint32_t need, double weight, double share) {
    if (!tree_.budget.spend(std::exchange(work_, tuning.node_work)) || weight > room_) return;
    if (need == 0) return record(weight);
    const std::uint32_t seats = std::min<double>(std::floor((room_ - weight) / lightest_), need);
    if (seats == 0 || !count_gains(parent, first, (need + seats - 1) / seats)) return;
    if (seats > 1 && !survives_weighing(parent, first, need, seats)) return;
    if (!pick_vertices(parent, first, need, seats, weight)) return;

    if (nodes_.size() == path_.size() + 1) nodes_.emplace_back();
    Node& node = nodes_[path_.size() + 1];
    const std::size_t branches = build(node, parent, first, need, seats);
    for (std::size_t index = 0; index < branches && tree_.budget.open(); ++index) {
      for (std::size_t word = 0; word < node.open.size(); ++word) {
        node.open[word] = ~node.table[word * node.stride + index];
      }
      node.open.back() &= ~Word{0} >> (-need % 64);
      // A later branch has fewer vertices to choose from.
      const double left = branches - index;
      const double part = share * (2 * left - 1) / static_cast<double>(branches * branches);
      const double explored = tree_.explored;
      path_.push_back(node.vertices[index]);
      expand(node, index + 1, need - node.gains[index], weight + graph_.weight(VertexId(path_.back())), part);
      path_.pop_back();
      tree_.explored = explored + part;
    }
  }

  /// Fails if no gain reaches `least`. Gains only fall, so that is known from those that were as large before.
  bool count_gains(const Node& parent, std::size_t first, std::uint32_t least) {
    const auto falling = parent.gains.begin() + std::max(first, parent.sorted);
    const std::size_t middle =
        std::upper_bound(falling, parent.gains.end(), least, std::greater<>()) - parent.gains.begin();
    const auto count = [&](std::size_t begin, std::size_t end) {
      count_pass((end - begin) * (parent.open.size() + 1));
      return kernels_.count(parent.sets(begin), end - begin, parent.open, gains_.data() + (begin - first));
    };
    most_gain_ = count(first, middle);
    if (most_gain_ < least) return false;
    count(middle, parent.vertices.size());
    return true;
  }

  /// The largest gains often hit the same edges. But the same reasoning holds for any weights on the open edges, and a
  /// vertex's score is its gain under them. Each round adds weight to the edges that the best vertices so far miss.
  /// Fails if the vertices fall short, and otherwise sets the gains of those that do to 0.
  bool survives_weighing(const Node& parent, std::size_t first, std::uint32_t need, std::uint32_t seats) {
    const std::size_t count = parent.vertices.size() - first;
    const SetTable sets = parent.sets(first);
    std::fill_n(scores_.begin(), count, 0);
    std::int64_t target = 0;
    std::int32_t least_score = 0;
    std::size_t top = 0;
    const auto weigh = [&](const std::uint32_t* gains, std::uint32_t most, std::int64_t size) {
      const auto least = [&](std::int64_t all, std::int64_t each) {
        return static_cast<std::int32_t>(std::max<std::int64_t>(0, all - (seats - 1) * each));
      };
      if (std::int64_t{most} * seats < size) return false;
      const std::int32_t factor = tuning.round_weight / most + 1;
      target += size * factor;
      top = kernels_.score(scores_.data(), gains, count, {least_score, least(size, most), factor});
      count_pass(count);
      if (std::int64_t{scores_[top]} * seats < target) return false;
      least_score = least(target, scores_[top]);
      return true;
    };
    if (!weigh(gains_.data(), most_gain_, need)) return false;
    const std::uint32_t rounds = seats == 2 ? tuning.rounds_for_two : tuning.rounds;
    for (std::uint32_t round = 0; round < rounds; ++round) {
      if (round % (seats - 1) == 0) hard_ = parent.open;
      std::uint32_t size = 0;
      for (std::size_t word = 0; word < hard_.size(); ++word) {
        size += std::popcount(hard_[word] &= ~sets.words[word * sets.stride + top]);
      }
      if (size == 0) break;
      count_pass(count * (hard_.size() + 1));
      if (!weigh(hard_gains_.data(), kernels_.count(sets, count, hard_, hard_gains_.data()), size)) return false;
    }
    for (std::size_t index = 0; index < count; ++index) gains_[index] *= scores_[index] >= least_score;
    return true;
  }

  /// Lists the vertices that can be of use, by falling gain. Fails if they cannot hit all that is open.
  bool pick_vertices(const Node& parent, std::size_t first, std::uint32_t need, std::uint32_t seats, double weight) {
    const std::size_t count = parent.vertices.size() - first;
    starts_.assign(most_gain_ + 1, 0);
    for (std::size_t index = 0; index < count; ++index) ++starts_[gains_[index]];
    work_ += count + most_gain_;
    std::int64_t missing = need;  // after the largest gains in all seats but one
    std::uint32_t next = most_gain_;
    for (std::uint32_t left = seats - 1; next > 0; --next) {
      const std::uint32_t taken = std::min(left, starts_[next]);
      missing -= std::int64_t{taken} * next;
      left -= taken;
      if (taken < starts_[next]) break;
    }
    if (missing > next) return false;

    const std::uint32_t least = std::max<std::int64_t>(missing, 1);
    std::uint32_t total = 0;
    for (std::uint32_t gain = most_gain_; gain >= least; --gain) total += std::exchange(starts_[gain], total);
    picked_.resize(total);
    for (std::uint32_t index = 0; index < count; ++index) {
      if (gains_[index] >= least) picked_[starts_[gains_[index]]++] = index;
    }
    if (weight + heaviest_ > room_) {
      std::erase_if(picked_, [&](std::uint32_t index) {
        return weight + graph_.weight(VertexId(parent.vertices[first + index])) > room_;
      });
    }
    work_ += count + total;
    return true;
  }

  /// Makes the node of the picked vertices, and returns how many of them to branch on.
  std::size_t build(Node& node, const Node& parent, std::size_t first, std::uint32_t need, std::uint32_t seats) {
    node.edges.clear();
    for_each_bit(
        parent.open.size(), [&](std::size_t word) { return parent.open[word]; },
        [&](std::uint32_t column) { node.edges.push_back(parent.edges[column]); });
    std::size_t branches = count_leaders(need, seats);
    node.sorted = 0;
    if (branches > tuning.few_branches && seats > 2) {
      const auto vertex_at = [&](std::uint32_t index) { return parent.vertices[first + index]; };
      std::ranges::fill(present_, 0);
      for (std::uint32_t index : picked_) set_bit(present_.data(), vertex_at(index));
      if (const Word* const members = find_narrower_edge(node.edges, branches)) {
        const auto is_member = [&](std::uint32_t index) { return has_bit(members, vertex_at(index)); };
        node.sorted = branches = std::stable_partition(picked_.begin(), picked_.end(), is_member) - picked_.begin();
      }
    }
    node.vertices.resize(picked_.size());
    node.gains.resize(picked_.size());
    for (std::size_t place = 0; place < picked_.size(); ++place) {
      node.vertices[place] = parent.vertices[first + picked_[place]];
      node.gains[place] = gains_[picked_[place]];
    }
    node.clear_table();
    kernels_.squeeze(parent.sets(first), picked_, parent.open, node.table.data(), node.stride);
    node.open.resize(words_for(need));
    work_ += tuning.building_work + need + picked_.size() * (1 + parent.open.size());
    return branches;
  }

  /// How many of the picked vertices can hit all that is open together with the next ones.
  std::size_t count_leaders(std::uint32_t need, std::uint32_t seats) const {
    const auto gain = [&](std::size_t place) { return place < picked_.size() ? gains_[picked_[place]] : 0; };
    std::uint64_t sum = 0;
    for (std::size_t place = 0; place < seats; ++place) sum += gain(place);
    std::size_t count = 0;
    for (; sum >= need; ++count) sum = sum + gain(count + seats) - gain(count);
    return count;
  }

  /// The members of the edge with the fewest vertices present, if that is below `limit`.
  const Word* find_narrower_edge(std::span<const EdgeId> edges, std::size_t limit) {
    const Word* narrowest = nullptr;
    for (EdgeId edge : edges) {
      const Word* const members = members_[edge];
      std::size_t size = 0;
      for (std::size_t word = 0; word < present_.size(); ++word) size += std::popcount(members[word] & present_[word]);
      if (size >= limit) continue;
      limit = size;
      narrowest = members;
    }
    work_ += picked_.size() + edges.size() * (2 + present_.size()) / 2;
    return narrowest;
  }

  void count_pass(std::size_t words) { work_ += tuning.pass_work + words / tuning.words_per_work; }

  void record(double weight) {
    room_ = weight - 1;
    best_ = Selection(graph_.vertex_count(), 1);
    for (Vertex vertex : path_) (*best_)[vertex] = 0;
  }

  const Hypergraph& graph_;
  Tree& tree_;
  const GainKernels& kernels_ = fastest_kernels();
  BitMatrix members_;
  std::deque<Node> nodes_;
  std::vector<Vertex> path_;

  std::vector<std::uint32_t> gains_;  // of the parent's vertices from `first` on
  std::uint32_t most_gain_ = 0;
  std::vector<std::int32_t> scores_;
  std::vector<Word> hard_;  // the edges that a round adds weight to
  std::vector<std::uint32_t> hard_gains_;
  std::vector<std::uint32_t> starts_;  // of each gain among the picked
  std::vector<std::uint32_t> picked_;  // indices into the gains
  std::vector<Word> present_;

  double lightest_ = std::numeric_limits<double>::infinity();
  double heaviest_ = 0;
  double room_;  // the most that a better cover weighs
  std::optional<Selection> best_;
  Work work_ = 0;
};

}  // namespace

std::optional<Selection> branch_on_cover(const Hypergraph& graph, double floor, Tree& tree, double share) {
  return CoverSearch(graph, floor, tree).run(share);
}

}  // namespace fairset::searching
