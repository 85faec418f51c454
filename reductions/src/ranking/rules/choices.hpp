// The words that rank's flags take. Validation and help are both made from these tables.
#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "reductions/src/ranking/solver/problem.hpp"

namespace fairset::ranking {

struct Word {
  std::string_view name;
  std::string_view meaning;
};

// The first word of each table is the default.
inline constexpr std::array<Word, 3> algorithms{{{"auto", "the fastest method that fits"},
                                                 {"greedy", "the heaviest pair that fits, with no minimums"},
                                                 {"exact", "the paper's reduction, through the engine"}}};
/// In the order of Objective.
inline constexpr std::array<Word, 3> objectives{{{"sum", "the greatest sum of score x discount"},
                                                 {"merit", "the best row that the rules allow, position by position"},
                                                 {"call", "like merit, but ? rules do not look ahead"}}};
inline constexpr std::array<Word, 4> discounts{{{"log", "1 / log2(position + 1)"},
                                                {"linear", "(K + 1 - position) / K"},
                                                {"none", "1"},
                                                {"geometric:R", "R^(position - 1)"}}};
inline constexpr std::array<Word, 2> tie_breaks{
    {{"input", "the order of the rows"}, {"lottery", "a draw from --seed and the ids"}}};
inline constexpr std::array<Word, 2> minimum_roundings{{{"down", "1 for 40% of 4"}, {"up", "2 for 40% of 4"}}};
inline constexpr std::array<Word, 2> maximum_roundings{{{"up", "2 for 40% of 4"}, {"down", "1 for 40% of 4"}}};

/// The place of a word in its table. Throws InputError: "there is no `what` 'x'; use a, b or c".
std::size_t choose(std::span<const Word> words, std::string_view what, std::string_view word);

Objective objective_named(std::string_view name);

/// The weights of positions 1 … top: positive or 0, and never rising.
std::vector<double> position_weights(std::string_view discount, int top);

}  // namespace fairset::ranking
