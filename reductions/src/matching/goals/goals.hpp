// What a matching can be optimised for.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace fairset::matching {

struct Problem;

enum class Goal : std::uint8_t { placed, weight, firsts, worst, even, kept };

std::string_view name_of(Goal goal);
/// "the most items placed"
std::string_view purpose_of(Goal goal);
std::vector<std::string> goal_names();

/// The goals of --goal, or the default ones. Throws InputError.
std::vector<Goal> read_goals(const std::string& text, bool is_ranked, bool has_earlier,
                             std::vector<std::string>& warnings);

/// How many of these pairs have rank 1, 2, …
std::vector<std::size_t> count_ranks(const Problem& problem, std::span<const std::uint32_t> pairs);

/// What a goal comes to with these pairs: one number, or several in the order in which they matter.
std::vector<double> measure(Goal goal, const Problem& problem, std::span<const std::uint32_t> pairs);

}  // namespace fairset::matching
