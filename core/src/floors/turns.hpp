// Shares the time on a hypergraph with floors. Local search finds most solutions, the SAT solver those of puzzles and
// most proofs that there is none, and branch and cut the proofs that need counting. They take turns of growing length,
// and each joins once its share has paid for setting it up. Turns are counted work, so the answer is repeatable.
#pragma once

#include <atomic>
#include <limits>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "core/src/floors/clauses.hpp"
#include "core/src/floors/guesses.hpp"
#include "core/src/floors/tighten.hpp"
#include "core/src/floors/weighting.hpp"
#include "core/src/model/incumbent.hpp"

namespace fairset::floors {

/// About how many pivots of branch and cut take this much work.
std::int64_t pivots_for(const Hypergraph& graph, Work work);

class Turns {
 public:
  /// Whether branch and cut takes turns here, or the caller runs it.
  enum class Cbc { included, left_out };

  /// Does nothing until it is run.
  Turns(Incumbent& incumbent, Cbc cbc) : incumbent_(incumbent), cbc_(cbc) {}

  /// Goes on for about this much work, or until the incumbent is done or has a solution.
  void find_solution(Work work);
  /// The same, but it goes on to better solutions.
  void improve(Work work);
  /// Tells the SAT solver that, if there is any solution, one has all these vertices. That breaks a symmetry.
  void assume_without_loss(std::span<const VertexId> vertices);

  /// The method that last gave a solution or a proof: "search", "sat" or "exact". Empty if none has.
  const std::string& finder() const { return finder_; }
  /// Whether the incumbent's solution came from here.
  bool holds_best() const { return incumbent_.has_solution() && found_objective_ == incumbent_.objective(); }

 private:
  bool prepare();
  void run(Work work, bool to_improve);
  void search_and_solve(Work work);
  void improve_by_search(Work work);
  void cut_and_branch();
  sat::Settings solver_settings();
  sat::Answer run_solver();
  void offer(std::vector<VertexId> solution, const char* finder);
  void refute(const char* finder);

  Incumbent& incumbent_;
  Cbc cbc_;
  std::string finder_;
  double found_objective_ = -std::numeric_limits<double>::infinity();
  bool is_prepared_ = false;
  std::optional<Hypergraph> flat_;
  std::optional<Tightened> tightened_;
  std::optional<Weighting> search_;
  double searched_objective_ = -std::numeric_limits<double>::infinity();  // the best that the search knows of
  std::atomic<bool> search_succeeded_ = false;

  std::optional<Work> work_to_write_;
  std::optional<Clauses> clauses_;
  std::optional<Guesses> guesses_;
  std::vector<VertexId> assumed_;
  bool is_puzzle_ = false;

  Work turn_ = 0;
  Work solver_credit_ = 0;
  Work cbc_credit_ = 0;
  Work cbc_turn_ = 0;
};

}  // namespace fairset::floors
