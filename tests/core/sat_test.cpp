#include <algorithm>
#include <numeric>
#include <vector>

#include "core/src/sat/cardinality.hpp"
#include "core/src/sat/totalizer.hpp"
#include "core/src/support/random.hpp"
#include "tests/support/catch.hpp"

namespace {

using namespace fairset;

std::vector<sat::Literal> fresh_literals(sat::Solver& solver, int count) {
  std::vector<sat::Literal> literals(count);
  std::iota(literals.begin(), literals.end(), solver.add_variables(count));
  return literals;
}

/// Whether the clauses allow a random `count` of the literals to be true and the rest false.
bool allows_count(sat::Solver& solver, std::vector<sat::Literal> literals, int count, sat::Literal also,
                  Random& random) {
  random.shuffle(literals);
  for (std::size_t index = count; index < literals.size(); ++index) literals[index] = -literals[index];
  literals.push_back(also);
  return solver.solve(literals) == sat::Answer::satisfiable;
}

void add_pigeons(sat::Solver& solver, int holes) {
  std::vector<std::vector<sat::Literal>> by_hole(holes);
  for (int pigeon = 0; pigeon <= holes; ++pigeon) {
    const auto choices = fresh_literals(solver, holes);
    solver.add_clause(choices);
    for (int hole = 0; hole < holes; ++hole) by_hole[hole].push_back(choices[hole]);
  }
  for (const auto& guests : by_hole) sat::add_at_most(solver, guests, 1);
}

}  // namespace

TEST_CASE("every cardinality encoding allows exactly the counts within its limit", "[sat]") {
  Random random(1);
  for (int size : {0, 1, 2, 3, 7, 20, 300}) {
    for (int limit : {-1, 0, 1, 2, size / 2 - 1, size / 2, size - 2, size - 1, size, size + 1}) {
      sat::Solver solver;
      const auto literals = fresh_literals(solver, size);
      const sat::Literal most = solver.add_variable();
      const sat::Literal least = solver.add_variable();
      sat::add_at_most(solver, literals, limit, most);
      sat::add_at_least(solver, literals, limit, least);
      for (int count : {0, limit - 1, limit, limit + 1, limit + 2, size}) {
        if (count < 0 || count > size) continue;
        CAPTURE(size, limit, count);
        CHECK(allows_count(solver, literals, count, most, random) == (count <= limit));
        CHECK(allows_count(solver, literals, count, least, random) == (count >= limit));
      }
    }
  }
}

TEST_CASE("a totalizer grows between calls", "[sat]") {
  Random random(2);
  sat::Solver solver;
  const auto literals = fresh_literals(solver, 11);
  sat::Totalizer totalizer(literals);
  for (int limit = 1; limit <= 11; ++limit) {
    const sat::Literal reached = totalizer.at_least(solver, limit);
    CHECK(allows_count(solver, literals, limit - 1, -reached, random));
    CHECK_FALSE(allows_count(solver, literals, limit, -reached, random));
  }
}

TEST_CASE("the SAT solver gives models, cores and fixed values", "[sat]") {
  sat::Solver solver;
  const auto x = fresh_literals(solver, 4);
  solver.add_clause({-x[0], -x[2]});
  REQUIRE(solver.solve(std::vector{x[0], x[1], x[2]}) == sat::Answer::unsatisfiable);
  CHECK(solver.core() == std::vector{x[0], x[2]});
  solver.prefer(x[3]);
  REQUIRE(solver.solve(std::vector{x[0]}) == sat::Answer::satisfiable);
  CHECK((solver.value(-x[2]) && !solver.value(x[2]) && solver.value(x[3])));
  solver.add_clause({-x[1]});
  CHECK(solver.fixed(x[1]) == false);
}

TEST_CASE("the SAT solver stops when told, and resumes after a limit", "[sat]") {
  bool stopped = true;
  sat::Solver solver({.should_stop = [&] { return stopped; }});
  add_pigeons(solver, 7);
  CHECK(solver.solve() == sat::Answer::unknown);
  stopped = false;
  CHECK(solver.solve({}, {}, 1) == sat::Answer::unknown);
  CHECK(solver.solve({}, 50) == sat::Answer::unknown);
  CHECK((solver.conflicts() >= 40 && solver.conflicts() <= 60));
  CHECK(solver.solve() == sat::Answer::unsatisfiable);
}
