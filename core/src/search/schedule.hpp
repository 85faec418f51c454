#pragma once

#include "core/src/search/local/heuristic.hpp"

namespace fairset::searching {

/// The methods that share one thread, in turns that are counted in work and so are the same in every run.
class Schedule {
 public:
  void add(double share, std::unique_ptr<Heuristic> heuristic);
  /// Gives a turn to the method that is furthest behind its share, and returns the work done.
  Work take_turn();
  Work total() const { return total_; }
  /// Whether one method has claimed all the time that is left.
  bool is_final() const { return final_ != nullptr; }

 private:
  struct Entry {
    double share;
    std::unique_ptr<Heuristic> heuristic;
    double used = 0;  // work over share
  };

  std::vector<Entry> entries_;
  Heuristic* final_ = nullptr;
  Work total_ = 0;
};

/// The local searches that suit the problem.
Schedule plan(Elite<Graph>& elite, std::uint64_t seed, const Stop& stop);
Schedule plan(Elite<Hypergraph>& elite, std::uint64_t seed, const Stop& stop);

/// Those that do most in a moment.
Schedule plan_briefly(Elite<Graph>& elite, std::uint64_t seed, const Stop& stop);
Schedule plan_briefly(Elite<Hypergraph>& elite, std::uint64_t seed, const Stop& stop);

}  // namespace fairset::searching
