#include "reductions/src/simultaneous/cliques.hpp"

#include <algorithm>
#include <bit>
#include <numeric>

namespace fairset::simultaneous {
namespace {

/// The matrix then takes 50 MB.
constexpr std::size_t most_variables_in_matrix = 20'000;
constexpr floors::Work work_between_checks = floors::millisecond;

/// A set of variables, a bit for each.
class Bits {
 public:
  explicit Bits(std::size_t size) : words_((size + 63) / 64) {}

  bool has(Variable variable) const { return ((words_[variable / 64] >> (variable % 64)) & 1) != 0; }
  void add(Variable variable) { words_[variable / 64] |= std::uint64_t{1} << (variable % 64); }
  void remove(Variable variable) { words_[variable / 64] &= ~(std::uint64_t{1} << (variable % 64)); }
  void keep_only(const Bits& other) {
    for (std::size_t word = 0; word < words_.size(); ++word) words_[word] &= other.words_[word];
  }
  void remove_all(const Bits& other) {
    for (std::size_t word = 0; word < words_.size(); ++word) words_[word] &= ~other.words_[word];
  }
  std::optional<Variable> first() const {
    for (std::size_t word = 0; word < words_.size(); ++word) {
      if (words_[word] != 0) return 64 * word + std::countr_zero(words_[word]);
    }
    return std::nullopt;
  }
  Set list() const {
    Set variables;
    for (std::size_t word = 0; word < words_.size(); ++word) {
      for (std::uint64_t bits = words_[word]; bits != 0; bits &= bits - 1) {
        variables.push_back(64 * word + std::countr_zero(bits));
      }
    }
    return variables;
  }
  std::size_t word_count() const { return words_.size(); }

 private:
  std::vector<std::uint64_t> words_;
};

using Matrix = std::vector<Bits>;

std::optional<Matrix> clash_matrix(const Problem& problem, const Stop& stop) {
  const std::size_t count = problem.variable_count();
  if (count > most_variables_in_matrix) return std::nullopt;
  Matrix clashes(count, Bits(count));
  Neighbours neighbours(problem);
  for (Variable variable = 0; variable < count; ++variable) {
    if (stop.reached()) return std::nullopt;
    for (Variable other : neighbours.of(variable)) clashes[variable].add(other);
  }
  return clashes;
}

class CliqueCover {
 public:
  explicit CliqueCover(Matrix clashes) : clashes_(std::move(clashes)), open_(clashes_) {}

  std::optional<std::vector<Set>> run(const Problem& problem, const Stop& stop) {
    // A set that may use every value is kept whole, as the engine draws conclusions from that.
    for (const Set& set : problem.sets) {
      const auto has_few_values = [&](Variable variable) { return problem.option_count(variable) <= set.size(); };
      if (set.size() < 3 || !std::ranges::all_of(set, has_few_values)) continue;
      if (stop.reached()) return std::nullopt;
      if (close(set)) cliques_.push_back(set);
    }
    for (Variable variable = 0; variable < open_.size(); ++variable) {
      while (open_[variable].first()) {
        if (stop.reached()) return std::nullopt;
        grow_from(variable);
      }
    }
    std::ranges::stable_sort(cliques_, std::greater<>(), &Set::size);  // loops over them are then easier to predict
    return std::move(cliques_);
  }

 private:
  /// Says whether any of its clashes was still open.
  bool close(const Set& clique) {
    bool was_open = false;
    for (Variable one : clique) {
      for (Variable other : clique) {
        was_open = was_open || open_[one].has(other);
        open_[one].remove(other);
      }
    }
    return was_open;
  }

  /// Adds the variable that closes the most clashes, for as long as one closes any.
  void grow_from(Variable first) {
    struct Candidate {
      Variable variable;
      int gain;
    };
    std::vector<Candidate> candidates;
    for (Variable other : clashes_[first].list()) candidates.push_back({other, open_[first].has(other) ? 1 : 0});
    Set clique{first};
    while (!candidates.empty()) {
      const Candidate best = *std::ranges::max_element(candidates, {}, &Candidate::gain);
      if (best.gain == 0) break;
      clique.push_back(best.variable);
      std::erase_if(candidates, [&](Candidate other) { return !clashes_[best.variable].has(other.variable); });
      for (Candidate& other : candidates) other.gain += open_[best.variable].has(other.variable) ? 1 : 0;
    }
    close(clique);
    std::ranges::sort(clique);
    cliques_.push_back(std::move(clique));
  }

  Matrix clashes_;
  Matrix open_;  // the clashes that no clique holds yet
  std::vector<Set> cliques_;
};

/// Tomita's branch and bound: a greedy colouring of the candidates bounds the clique among them.
class CliqueSearch {
 public:
  CliqueSearch(const Matrix& clashes, Set known, floors::Work work, const Stop& stop)
      : clashes_(clashes), best_(std::move(known)), work_left_(work), stop_(stop) {}

  /// Variables must be numbered densest first. Each is tried with those before it.
  Set run() {
    Bits earlier(clashes_.size());
    for (Variable variable = 0; variable < clashes_.size() && work_left_ > 0; ++variable) {
      try_with(variable, earlier);
      earlier.add(variable);
    }
    return best_;
  }

 private:
  void try_with(Variable variable, Bits candidates) {
    candidates.keep_only(clashes_[variable]);
    clique_.push_back(variable);
    if (clique_.size() > best_.size()) best_ = clique_;

    std::vector<std::pair<Variable, std::size_t>> coloured;
    Bits uncoloured = candidates;
    for (std::size_t colour = 1; uncoloured.first(); ++colour) {
      Bits free = uncoloured;
      while (const auto next = free.first()) {
        coloured.emplace_back(*next, colour);
        uncoloured.remove(*next);
        free.remove(*next);
        free.remove_all(clashes_[*next]);
      }
    }
    spend(static_cast<floors::Work>((coloured.size() + 4) * (candidates.word_count() + 20)));
    for (; !coloured.empty() && work_left_ > 0; coloured.pop_back()) {
      if (clique_.size() + coloured.back().second <= best_.size()) break;
      try_with(coloured.back().first, candidates);
      candidates.remove(coloured.back().first);
    }
    clique_.pop_back();
  }

  void spend(floors::Work work) {
    const bool is_due = work_left_ % work_between_checks < work;
    work_left_ = is_due && stop_.reached() ? 0 : work_left_ - work;
  }

  const Matrix& clashes_;
  Set best_;
  Set clique_;
  floors::Work work_left_;
  const Stop& stop_;
};

/// The reverse of the order in which removing a variable with the fewest clashes, again and again, takes them.
std::vector<Variable> densest_first(const Matrix& clashes) {
  std::vector<int> degrees;
  degrees.reserve(clashes.size());
  for (const Bits& row : clashes) degrees.push_back(static_cast<int>(row.list().size()));
  std::vector<Variable> order(clashes.size());
  for (std::size_t place = order.size(); place-- > 0;) {
    order[place] = std::min_element(degrees.begin(), degrees.end()) - degrees.begin();
    degrees[order[place]] = unlimited;
    for (Variable other : clashes[order[place]].list()) --degrees[other];
  }
  return order;
}

}  // namespace

std::vector<Set> merge_into_cliques(const Problem& problem, const Stop& stop) {
  auto clashes = clash_matrix(problem, stop);
  auto cliques = clashes ? CliqueCover(std::move(*clashes)).run(problem, stop) : std::nullopt;
  if (!cliques) return problem.sets;
  return std::move(*cliques);
}

Set find_clique(const Problem& problem, floors::Work work, const Stop& stop) {
  Set clique(std::min<std::size_t>(1, problem.variable_count()));
  for (const Set& set : problem.sets) {
    if (set.size() > clique.size()) clique = set;
  }
  auto clashes = clash_matrix(problem, stop);
  const std::vector<Variable> order = clashes ? densest_first(*clashes) : std::vector<Variable>();
  if (clashes) clashes = clash_matrix(restrict_to(problem, order), stop);
  if (clashes) {
    const Set found = CliqueSearch(*clashes, clique, work, stop).run();
    if (found.size() > clique.size()) {
      clique = found;
      for (Variable& variable : clique) variable = order[variable];
    }
  }
  std::ranges::sort(clique);
  return clique;
}

}  // namespace fairset::simultaneous
