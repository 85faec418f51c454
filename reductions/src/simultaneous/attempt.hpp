// Decides whether every variable can have a value. What counting or a greedy pass does not settle goes to the engine's
// methods for floors, without the variables that are sure to find a value, and with the sets merged into cliques.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/src/floors/turns.hpp"
#include "reductions/src/simultaneous/easy.hpp"
#include "reductions/src/simultaneous/encoded.hpp"

namespace fairset::simultaneous {

/// Variables that cannot all have values.
struct Obstacle {
  enum class Kind {
    clique,  ///< they all clash, and outnumber the values
    rooms,   ///< they outnumber the rooms of all values
    other,
  };
  Kind kind = Kind::other;
  std::vector<Variable> variables;  ///< ascending
};

class Attempt {
 public:
  /// The algorithm is "auto", "greedy" or "exact". `clique` is the largest, if the caller has searched for it.
  Attempt(Problem problem, const Options& options, const Stop& stop, std::optional<Set> clique = {});

  /// Goes on for about this much work, and says whether there is nothing left to try.
  bool run(floors::Work work);

  const std::optional<std::vector<Value>>& values() const { return values_; }
  /// It need not be minimal.
  const std::optional<Obstacle>& obstacle() const { return obstacle_; }
  /// The method that gave either.
  const std::string& algorithm() const { return algorithm_; }
  /// Whether it gave up because the hypergraph would be too large.
  bool is_too_large() const { return is_too_large_; }

 private:
  bool is_over() const {
    return values_ || obstacle_ || is_too_large_ || options_.algorithm == "greedy" || stop_.reached();
  }
  void count();
  void blame_if_too_large(Set clique);
  void prepare();
  void use_largest_clique();
  void collect();

  Problem problem_;
  Options options_;
  const Stop& stop_;
  std::optional<Set> clique_;
  Peeled peeled_;
  Problem hard_;
  std::optional<Encoded> encoded_;
  std::optional<Incumbent> incumbent_;
  std::optional<floors::Turns> turns_;
  floors::Work work_before_clique_ = 0;  // negative once the clique is used
  bool is_too_large_ = false;

  std::optional<std::vector<Value>> values_;
  std::optional<Obstacle> obstacle_;
  std::string algorithm_;
};

}  // namespace fairset::simultaneous
