// Limits on how many literals are true, as clauses. Any count is allowed: one that cannot be met gives an empty clause.
// A limit with a `guard` binds only where that literal is true, so that assuming it switches the limit on.
#pragma once

#include <cstdint>
#include <span>

#include "core/src/sat/solver.hpp"

namespace fairset::sat {

inline constexpr Literal unguarded = 0;

void add_at_most(Solver& solver, std::span<const Literal> literals, std::int64_t count, Literal guard = unguarded);
void add_at_least(Solver& solver, std::span<const Literal> literals, std::int64_t count, Literal guard = unguarded);

/// About how many clauses `add_at_most` makes of so many literals. For `add_at_least`, ask with size − count.
std::int64_t clauses_for_at_most(std::int64_t size, std::int64_t count);

}  // namespace fairset::sat
