// Finds penalties, bonuses and offsets among weights. Nothing here bears on a proof: it only chooses how to solve.
#pragma once

#include <optional>
#include <span>

#include "core/src/model/weight_grid.hpp"

namespace fairset {

/// The mildest penalty: a large negative weight, a thousand times the size of the next smaller weight. Every weight
/// at or below it is a penalty.
std::optional<double> least_penalty(std::span<const double> weights);

/// A step of which every weight is a multiple, give or take a thousandth of it: the size of the top tier's unit. It is
/// a power of ten, or the magnitude of one of the weights.
std::optional<double> find_tier_step(std::span<const double> weights);

/// Whether there are penalties or tiers, beside which a floating-point tolerance would hide the other weights.
bool is_uneven(std::span<const double> weights, const WeightGrid& grid);
bool is_uneven(std::span<const double> weights);

}  // namespace fairset
