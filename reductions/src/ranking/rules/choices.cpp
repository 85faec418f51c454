#include "reductions/src/ranking/rules/choices.hpp"

#include <fmt/format.h>

#include <cmath>

#include "fairset/error.hpp"
#include "formats/src/text/fold.hpp"
#include "formats/src/text/number.hpp"

namespace fairset::ranking {
namespace {

double parse_ratio(std::string_view text) {
  const std::optional<Quantity> ratio = read_quantity(trim(text), '.');
  if (!ratio || !ratio->unit.empty() || !(ratio->value > 0 && ratio->value <= 1)) {
    throw InputError("--discount geometric:R needs a ratio above 0 and at most 1, as in geometric:0.9");
  }
  return ratio->value;
}

}  // namespace

std::size_t choose(std::span<const Word> words, std::string_view what, std::string_view word) {
  const std::string key = fold(word);
  std::string names;
  for (std::size_t index = 0; index < words.size(); ++index) {
    if (words[index].name == key) return index;
    names.append(index == 0 ? "" : index + 1 < words.size() ? ", " : " or ").append(words[index].name);
  }
  throw InputError(fmt::format("there is no {} {}; use {}", what, in_quotes(word), names));
}

Objective objective_named(std::string_view name) {
  return static_cast<Objective>(choose(objectives, "objective", name));
}

std::vector<double> position_weights(std::string_view discount, int top) {
  std::vector<double> weights(top, 1.0);
  const std::size_t colon = discount.find(':');
  if (fold(discount.substr(0, colon)) == "geometric") {
    const double ratio = parse_ratio(colon == std::string_view::npos ? "" : discount.substr(colon + 1));
    for (int position = 0; position < top; ++position) weights[position] = std::pow(ratio, position);
    return weights;
  }
  const std::string_view name = discounts[choose(discounts, "discount", discount)].name;
  if (name == "log") {
    for (int position = 0; position < top; ++position) weights[position] = 1 / std::log2(position + 2.0);
  } else if (name == "linear") {
    for (int position = 0; position < top; ++position) weights[position] = static_cast<double>(top - position) / top;
  }
  return weights;
}

}  // namespace fairset::ranking
