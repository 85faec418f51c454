// Core-guided search (OLL). Each vertex is a wish, which costs its weight if it is not granted. A SAT solver is asked
// to grant all wishes, and answers with a core: wishes that cannot all hold. The lightest weight in it comes off the
// bound and off each of them, and a new wish of that weight takes its place: that no second one of them fails. Once
// all wishes can be granted, the bound is the optimum.
#pragma once

#include <algorithm>
#include <cstdlib>
#include <limits>

#include "core/src/sat/totalizer.hpp"
#include "core/src/search/budget.hpp"
#include "core/src/search/problem.hpp"

namespace fairset::searching {

class CoreSearch {
 public:
  /// The hypergraph is flat, has weights as in problem.hpp, and may have floors.
  CoreSearch(Hypergraph graph, std::uint64_t seed, const Stop& stop);

  /// Goes on for about this much work, and returns how much it did. `reached` is the weight of a known solution, or −∞.
  Work run(Work work, double reached);

  /// No solution weighs more. It is −∞ if there is none.
  double bound() const { return std::max(bound_, reached_); }
  bool is_finished() const { return bound_ <= reached_; }
  /// The best solution found since the last call, if it weighs more than was reached before.
  std::optional<Selection> take_solution() { return std::exchange(solution_, std::nullopt); }

 private:
  static constexpr std::size_t no_sum = ~std::size_t{0};

  struct Wish {
    sat::Literal literal;
    double weight;
    std::uint32_t place;       ///< wishes that lie close in the hypergraph tend to be close in this
    std::size_t sum = no_sum;  ///< if it wishes that fewer than `count` of a core fail
    std::size_t count = 0;
    bool has_successor = false;
  };
  /// Counts the wishes of a core that fail.
  struct Sum {
    sat::Totalizer failures;
    double weight;
    std::uint32_t place;
  };
  struct Core {
    std::vector<sat::Literal> literals;
    double weight;
  };

  void seed_cores();
  void step(Work work);
  void choose_assumptions();
  void advance();
  void harden();
  void minimize(std::vector<sat::Literal>& core);
  void pay(std::vector<sat::Literal> core);
  void relax(Core& core);
  void add_wish(const Wish& wish);
  void wish_fewer(std::size_t sum, std::size_t count);
  Wish& wish_of(sat::Literal literal) { return wishes_[wish_indices_[std::abs(literal)]]; }
  sat::Answer ask(std::span<const sat::Literal> assumptions, std::int64_t conflicts,
                  std::optional<std::int64_t> decisions = {});

  Hypergraph graph_;
  const Stop& stop_;
  sat::Solver solver_;
  std::vector<Wish> wishes_;
  std::vector<std::uint32_t> wish_indices_;  // by variable
  std::vector<Sum> sums_;
  std::vector<Core> unrelaxed_;  // their new wishes wait, so that the cores found meanwhile stay simple
  std::vector<sat::Literal> assumptions_;
  double level_ = 0;  // only wishes of at least this weight are assumed
  double bound_;      // on the solutions that weigh more than was reached
  double reached_ = -std::numeric_limits<double>::infinity();
  std::optional<Selection> solution_;
  Work work_ = 0;
};

}  // namespace fairset::searching
