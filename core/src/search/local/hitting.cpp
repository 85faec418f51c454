// Constraint weighting for hitting sets. The cover, which is the vertices left out, is kept lighter than the best one,
// and so misses some hyperedges. Each step swaps in a vertex of one of those and swaps out what is then least needed,
// and raises the penalties of what stays missed. A hyperedge that is hit once knows by whom, so a flip costs only
// the degree of its vertex.
#include <bit>
#include <cassert>

#include "core/src/search/local/heuristic.hpp"
#include "core/src/search/local/tournament.hpp"
#include "core/src/support/random.hpp"

namespace fairset::searching {
namespace {

struct HittingTuning {
  std::uint32_t first_penalty = 1;  ///< of each hyperedge; a step that does not gain adds 1 to those that are missed
  int draws = 2;                    ///< of missed hyperedges, of which a step takes the one of highest penalty
  std::uint32_t least_tenure = 1;   ///< steps for which a vertex that left may not come back
  std::uint32_t tenure_spread = 3;
  Work step_work = 100;
  Work trial_work = 30;  ///< of a vertex
  Work edge_work = 2;    ///< for each of its hyperedges
  Work flip_work = 50;
  Work flipped_edge_work = 8;
  Work ranking_work = 25;
};

class Hitting final : public Heuristic {
 public:
  Hitting(Elite<Hypergraph>& elite, std::uint64_t seed)
      : elite_(elite),
        graph_(elite.problem()),
        random_(seed),
        size_(graph_.vertex_count()),
        rows_(graph_.edge_count(), {nobody, std::uint32_t(tuning.first_penalty)}),
        hits_(graph_.edge_count()),
        accounts_(size_),
        histories_(size_),
        chosen_(size_, 1),
        tournament_(size_) {
    std::size_t most_degree = 0;
    for (VertexId vertex : graph_.vertices()) {
      accounts_[vertex].lightness = 1 / graph_.weight(vertex);
      weight_ += graph_.weight(vertex);
      most_degree = std::max(most_degree, graph_.edges_of(vertex).size());
    }
    relieved_.resize(most_degree);
    for (EdgeId edge : graph_.edges()) miss(edge);
  }

  Work run(Work work) override {
    work_ = 0;
    if (elite_.weight() > best_) adopt(elite_.selection());
    while (work_ < work) step();
    assert(agrees_with_recount());
    if (std::exchange(is_unsaved_, false)) {
      elite_.offer(record_);
      work_ += size_;
    }
    if (size_ >= least_to_recombine) offer_repaired();
    return work_;
  }

 private:
  static constexpr HittingTuning tuning{};

  /// Added to the loss of the vertex that came in last, so that it stays.
  static constexpr double shield = 0x1p44;
  static constexpr Vertex nobody = no_vertex - 1;
  static constexpr Vertex several = no_vertex;

  struct Row {
    Vertex owner;  // the only vertex that hits it, or nobody, or several
    std::uint32_t penalty;
  };
  struct Hits {
    std::uint32_t count = 0;
    std::uint32_t mixture =
        0;  // the exclusive or of the vertices that hit it; if none does, its place among the missed
  };
  struct Account {
    double loss = 0;           // the penalties of the hyperedges that only this vertex hits
    std::uint32_t relief = 0;  // the part of them that the vertex on trial hits
    float lightness = 1;
  };
  struct History {
    std::uint32_t moved = 0;
    std::uint32_t barred_until = 0;
  };

  void step() {
    ++clock_;
    work_ += tuning.step_work;
    shed();
    if (missed_.empty()) return;
    EdgeId edge = missed_[random_.below(missed_.size())];
    for (int draw = 1; draw < tuning.draws; ++draw) {
      const EdgeId other = missed_[random_.below(missed_.size())];
      if (rows_[other].penalty > rows_[edge].penalty) edge = other;
    }
    const Vertex vertex = best_entrant(graph_.members(edge));
    const double before = missing_;
    enter(vertex);
    if (newest_ != no_vertex) add_loss(newest_, -shield);
    add_loss(newest_ = vertex, shield);
    shed();
    if (missing_ < before) return;
    for (EdgeId missed : missed_) ++rows_[missed].penalty;
    missing_ += missed_.size();
    work_ += missed_.size();
  }

  /// Takes vertices out until the cover is lighter than the best.
  void shed() {
    for (;;) {
      if (missed_.empty() && weight_ > best_) record();
      if (weight_ > best_) return;
      const Vertex vertex = tournament_.winner();
      if (vertex == no_vertex) return;
      leave(vertex);
      histories_[vertex].barred_until = clock_ + tuning.least_tenure + random_.below(tuning.tenure_spread);
    }
  }

  Vertex best_entrant(std::span<const VertexId> members) {
    for (VertexId vertex : members) {
      const auto edges = graph_.edges_of(vertex);
      for (const EdgeId* part : {&edges.front(), &edges[edges.size() / 2], &edges.back()}) __builtin_prefetch(part);
    }
    const double cheapest = tournament_.least_price();
    Vertex best = no_vertex;
    double most = 0;
    for (VertexId vertex : members) {
      if (histories_[vertex].barred_until >= clock_) continue;
      const double merit = merit_of(vertex, cheapest);
      if (best == no_vertex || merit > most || (merit == most && histories_[vertex].moved < histories_[best].moved)) {
        best = vertex;
        most = merit;
      }
    }
    return best != no_vertex ? best : members[random_.below(members.size())];
  }

  /// What the vertex gains, less the least loss that taking out another then brings, each for its weight. No address
  /// here depends on an earlier hyperedge, so that the loads overlap.
  double merit_of(VertexId vertex, double cheapest) {
    const auto edges = graph_.edges_of(vertex);
    const Row* const rows = rows_.data();
    Account* const accounts = accounts_.data();
    Vertex* relieved = relieved_.data();
    std::uint64_t gain = 0;
    for (std::size_t first = 0; first < edges.size(); first += 64) {
      std::uint64_t owned = 0;
      for (std::size_t index = std::min(edges.size(), first + 64); index-- > first;) {
        const Row row = rows[edges[index]];
        owned = 2 * owned + (row.owner < nobody);
        gain += row.penalty & -std::uint32_t{row.owner == nobody};
      }
      for (; owned != 0; owned &= owned - 1) {
        const Row row = rows[edges[first + std::countr_zero(owned)]];
        Account& account = accounts[*relieved++ = row.owner];
        account.relief += row.penalty;
        cheapest = std::min(cheapest, (account.loss - account.relief) * account.lightness);
      }
    }
    while (relieved != relieved_.data()) accounts[*--relieved].relief = 0;
    work_ += tuning.trial_work + tuning.edge_work * edges.size();
    return gain * double{accounts[vertex].lightness} - cheapest;
  }

  void enter(Vertex vertex) {
    for (EdgeId edge : graph_.edges_of(VertexId(vertex))) {
      Hits& hits = hits_[edge];
      Row& row = rows_[edge];
      if (hits.count == 0) {
        const EdgeId last = missed_.back();
        missed_[hits_[last].mixture = hits.mixture] = last;
        missed_.pop_back();
        missing_ -= row.penalty;
        hits.mixture = 0;
        row.owner = vertex;
        accounts_[vertex].loss += row.penalty;
      } else if (hits.count == 1) {
        add_loss(std::exchange(row.owner, several), -double(row.penalty));
      }
      ++hits.count;
      hits.mixture ^= vertex;
    }
    note_flip(vertex);
  }

  void leave(Vertex vertex) {
    for (EdgeId edge : graph_.edges_of(VertexId(vertex))) {
      Hits& hits = hits_[edge];
      hits.mixture ^= vertex;
      if (--hits.count == 0) {
        miss(edge);
      } else if (hits.count == 1) {
        add_loss(rows_[edge].owner = hits.mixture, rows_[edge].penalty);
      }
    }
    accounts_[vertex].loss = 0;
    if (vertex == newest_) newest_ = no_vertex;
    note_flip(vertex);
  }

  void miss(EdgeId edge) {
    rows_[edge].owner = nobody;
    hits_[edge].mixture = missed_.size();
    missed_.push_back(edge);
    missing_ += rows_[edge].penalty;
  }

  void add_loss(Vertex vertex, double amount) {
    accounts_[vertex].loss += amount;
    rank(vertex);
  }

  void rank(Vertex vertex) {
    work_ += tuning.ranking_work;
    if (chosen_[vertex]) return tournament_.remove(vertex);
    tournament_.set(vertex, accounts_[vertex].loss * accounts_[vertex].lightness, histories_[vertex].moved);
  }

  void note_flip(Vertex vertex) {
    weight_ += ((chosen_[vertex] ^= 1) ? 1 : -1) * graph_.weight(VertexId(vertex));
    histories_[vertex].moved = clock_;
    if (flips_.size() < size_) flips_.push_back(vertex);
    rank(vertex);
    work_ += tuning.flip_work + tuning.flipped_edge_work * graph_.edges_of(VertexId(vertex)).size();
  }

  void record() {
    if (flips_.size() == size_ || record_.empty()) {
      record_ = chosen_;
    } else {
      for (Vertex vertex : flips_) record_[vertex] = chosen_[vertex];
    }
    flips_.clear();
    best_ = weight_;
    is_unsaved_ = true;
  }

  void adopt(const Selection& selection) {
    for (Vertex vertex = 0; vertex < size_; ++vertex) {
      if (selection[vertex] != chosen_[vertex]) selection[vertex] ? leave(vertex) : enter(vertex);
    }
    record();
  }

  /// Far from what is missed, the cover may be better than the elite's.
  void offer_repaired() {
    if ((since_parent_ += work_) < work_per_parent * static_cast<Work>(size_)) return;
    since_parent_ = 0;
    Selection repaired = chosen_;
    for (EdgeId edge : missed_) repaired[graph_.members(edge)[0]] = 0;
    elite_.offer_parent(repaired);
    work_ += size_ + graph_.incidence_count();
  }

  [[maybe_unused]] bool agrees_with_recount() const {
    std::vector<double> losses(size_);
    double missing = 0;
    std::size_t missed = 0;
    for (EdgeId edge : graph_.edges()) {
      Vertex owner = nobody;
      for (Vertex vertex : graph_.members(edge)) {
        if (!chosen_[vertex]) owner = owner == nobody ? vertex : several;
      }
      if (owner != rows_[edge].owner || (owner == nobody && missed_[hits_[edge].mixture] != edge)) return false;
      if (owner != several) (owner == nobody ? missing : losses[owner]) += rows_[edge].penalty;
      missed += owner == nobody;
    }
    for (Vertex vertex = 0; vertex < size_; ++vertex) {
      if (accounts_[vertex].loss != losses[vertex] + (vertex == newest_ ? shield : 0)) return false;
    }
    return missed == missed_.size() && missing_ == missing && weight_ == weight_of(graph_, chosen_);
  }

  Elite<Hypergraph>& elite_;
  const Hypergraph& graph_;
  Random random_;
  Vertex size_;
  std::vector<Row> rows_;
  std::vector<Hits> hits_;
  std::vector<Account> accounts_;
  std::vector<History> histories_;
  Selection chosen_;       // the vertices outside the cover
  Tournament tournament_;  // of the cover, by loss for weight
  std::vector<EdgeId> missed_;
  double missing_ = 0;            // their penalties
  std::vector<Vertex> relieved_;  // by the vertex on trial
  Vertex newest_ = no_vertex;
  std::uint32_t clock_ = 0;

  double weight_ = 0;
  double best_ = -1;
  Selection record_;
  std::vector<Vertex> flips_;  // since the record, until they are as many as the vertices
  bool is_unsaved_ = false;
  Work since_parent_ = 0;
  Work work_ = 0;
};

}  // namespace

std::unique_ptr<Heuristic> make_hitting(Elite<Hypergraph>& elite, std::uint64_t seed) {
  return std::make_unique<Hitting>(elite, seed);
}

}  // namespace fairset::searching
