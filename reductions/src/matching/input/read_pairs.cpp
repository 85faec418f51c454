// The items, the platforms and the choices, from their tables.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/src/support/limits.hpp"
#include "formats/src/table/table_storage.hpp"
#include "formats/src/text/fold.hpp"
#include "reductions/src/matching/groups.hpp"
#include "reductions/src/matching/input/advice.hpp"
#include "reductions/src/matching/input/cells.hpp"
#include "reductions/src/matching/input/reading.hpp"

namespace fairset::matching {
namespace {

Layout::Kind find_layout_kind(const MatchRequest& request) {
  const bool is_preflib = request.choices.storage().holds_ranks;
  if (!request.choice_columns.empty()) {
    if (is_preflib) throw InputError("a PrefLib file holds ranked choices already; leave out --choices");
    if (request.matrix || !request.weight.empty() || !request.words.empty()) {
      throw InputError(
          "with --choices the order of the columns gives the ranks; leave out --matrix, --weight and --words");
    }
    return Layout::Kind::form;
  }
  if (request.matrix || is_preflib) {
    if (!request.weight.empty()) throw InputError("with --matrix the cells are the weights; leave out --weight");
    return Layout::Kind::matrix;
  }
  if (request.weight.empty() && (request.ranks || !request.words.empty())) {
    throw InputError(fmt::format("{} needs --weight COL or --matrix, to say which cells it is for",
                                 request.ranks ? "--ranks" : "--words"));
  }
  return Layout::Kind::list;
}

/// An id column must be in some table, or its name is misspelt.
void check_id_name(const Reading& reading, Side side) {
  const std::string& name = reading.id_name(side);
  const std::optional<Table>& listing = reading.listing(side);
  if (name.empty() || (listing && listing->find_column(name))) return;
  const bool is_in_choices = side == item_side || reading.problem.layout.kind == Layout::Kind::list;
  if (is_in_choices || listing) (is_in_choices ? reading.choices() : *listing).column(name);
}

void read_listing(Reading& reading, Side side) {
  check_id_name(reading, side);
  Party& party = reading.party(side);
  party.title = reading.id_name(side);
  if (const std::optional<Table>& table = reading.listing(side)) {
    const std::size_t column = find_id_column(*table, reading.id_name(side));
    party.ids = IdIndex(*table, column);
    party.title = table->header()[column];
  }
  if (party.title.empty() || fold(party.title) == "id" || is_digits(party.title)) party.title = noun(side);
}

void drop_missing_weights(Reading& reading) {
  const Problem& problem = reading.problem;
  std::vector<std::uint32_t> missing;
  for (std::uint32_t row = 0; row < problem.weights.size(); ++row) {
    if (std::isnan(problem.weights[row])) missing.push_back(row);
  }
  if (missing.empty()) return;
  if (!reading.request.skip_missing) {
    reading.fail(missing.front(),
                 fmt::format("the {} in column {} is missing; fill it in, or leave such pairs out with --skip-missing",
                             problem.is_ranked ? "rank" : "weight", in_quotes(reading.request.weight)));
  }
  reading.warn(missing.front(), "pairs without a weight are left out", missing.size());
  reading.drop_pairs(missing);
}

[[noreturn]] void refuse_two_weights(const Reading& reading, std::uint32_t pair, std::uint32_t earlier) {
  const Problem& problem = reading.problem;
  const auto id = [&](Side side) { return in_quotes(problem.id(side, problem.member(side, pair))); };
  const auto shown = [&](std::uint32_t one) {
    return problem.weight(one) == never ? "never" : fmt::format("{}", problem.weight(one));
  };
  reading.fail(problem.row(pair),
               fmt::format("the pair {}, {} has {} {} here but {} on line {}; keep one of the two rows", id(item_side),
                           id(platform_side), problem.is_ranked ? "rank" : "weight", shown(pair), shown(earlier),
                           reading.choices().line(problem.row(earlier))));
}

void drop_repeated_pairs(Reading& reading) {
  const Problem& problem = reading.problem;
  const auto pairs_of = positions_by_key(problem.parties[item_side].of_pair, problem.size(item_side));
  struct Sighting {
    std::uint32_t item = UINT32_MAX;
    std::uint32_t pair = 0;
  };
  std::vector<Sighting> sightings(problem.size(platform_side));
  std::vector<std::uint32_t> repeats;
  for (std::uint32_t item = 0; item < problem.size(item_side); ++item) {
    for (const std::uint32_t pair : pairs_of[item]) {
      Sighting& first = sightings[problem.member(platform_side, pair)];
      if (first.item != item) {
        first = {item, pair};
      } else if (problem.weight(first.pair) == problem.weight(pair)) {
        repeats.push_back(pair);
      } else {
        refuse_two_weights(reading, pair, first.pair);
      }
    }
  }
  if (repeats.empty()) return;
  std::ranges::sort(repeats);
  reading.warn(problem.row(repeats.front()), "a pair that is listed again counts once", repeats.size());
  reading.drop_pairs(repeats);
}

void read_list(Reading& reading) {
  const Table& choices = reading.choices();
  Layout& layout = reading.problem.layout;
  layout.id_columns = reading.pair_columns(choices);
  for (Side side : {item_side, platform_side}) {
    reading.party(side).of_pair = reading.read_ids(side, layout.id_columns[side]);
    if (choices.options().header) reading.party(side).title = choices.header()[layout.id_columns[side]];
  }
  if (!reading.request.weight.empty()) {
    layout.weight_column = choices.column(reading.request.weight);
    const CellReader cells(reading.request.words, reading.problem.is_ranked, false);
    reading.problem.weights = cells.read(choices, *layout.weight_column);
    drop_missing_weights(reading);
  }
  drop_repeated_pairs(reading);
}

void read_choices(Reading& reading) {
  try {
    switch (reading.problem.layout.kind) {
      case Layout::Kind::list:
        read_list(reading);
        break;
      case Layout::Kind::matrix:
        read_matrix(reading);
        break;
      case Layout::Kind::form:
        read_form(reading);
        break;
    }
  } catch (const InputError& error) {
    const std::string advice = advise_on_failure(reading);
    if (advice.empty()) throw;
    throw InputError(fmt::format("{}\n{}", error.what(), advice));
  }
  warn_of_another_layout(reading);
}

/// The value of --capacity, --item-capacity or --min-size for each member. A blank cell is `otherwise`.
std::vector<int> read_member_counts(const Reading& reading, Side side, const char* flag, const std::string& text,
                                    int otherwise) {
  const std::optional<Table>& listing = reading.listing(side);
  const bool is_count = is_digits(trim(text)) && !(listing && listing->find_column(text));
  if (is_count) return std::vector<int>(reading.problem.size(side), read_count_flag(flag, text));
  const auto found = find_member_column(reading.request, reading.problem, side, text);
  if (!found) {
    const std::string remedy =
        listing ? did_you_mean(text, listing->header()) : fmt::format("give a file that has it with --{}s", noun(side));
    throw InputError(fmt::format("{}: {} is neither a whole number nor a column of the {}s; {}", flag, in_quotes(text),
                                 noun(side), remedy));
  }
  return read_counts(*found->table, found->column, found->rows, {std::string_view(flag) == "--min-size", otherwise},
                     reading.warnings);
}

void read_sizes(Reading& reading) {
  const MatchRequest& request = reading.request;
  for (Side side : {item_side, platform_side}) {
    const std::string& given = side == item_side ? request.item_capacity : request.capacity;
    std::vector<int>& capacities = reading.party(side).capacities;
    if (!given.empty()) {
      capacities = read_member_counts(reading, side, capacity_flag(side), given, default_capacity(side));
    } else if (const std::optional<Table>& table = reading.listing(side)) {
      capacities = read_capacities(*table, side, find_id_column(*table, reading.id_name(side)), reading.warnings);
    }
    capacities.resize(reading.problem.size(side), default_capacity(side));
  }
  if (!request.min_size.empty()) {
    reading.problem.min_sizes = read_member_counts(reading, platform_side, "--min-size", request.min_size, 0);
  }
}

void check_weights(const Reading& reading) {
  const Problem& problem = reading.problem;
  for (std::size_t pair = 0; pair < problem.weights.size(); ++pair) {
    if (std::abs(problem.weights[pair]) <= limits::weight) continue;
    reading.fail(problem.row(pair), fmt::format("the weight {} could overflow a sum; scale the weights to within ±{}",
                                                problem.weights[pair], limits::weight));
  }
}

}  // namespace

const PairRule* Problem::find_forbidden(std::uint32_t item, std::uint32_t platform) const {
  const auto key = [](const PairRule& rule) { return std::pair(rule.item, rule.platform); };
  const auto found = std::ranges::lower_bound(forbidden, std::pair(item, platform), {}, key);
  return found != forbidden.end() && key(*found) == std::pair(item, platform) ? &*found : nullptr;
}

Problem read_problem(const MatchRequest& request, std::vector<std::string>& warnings) {
  Reading reading{request, warnings};
  Problem& problem = reading.problem;
  problem.layout.kind = find_layout_kind(request);
  problem.is_ranked =
      request.ranks || problem.layout.kind == Layout::Kind::form || request.choices.storage().holds_ranks;
  problem.goals = read_goals(request.goal, problem.is_ranked, request.keep.has_value(), warnings);
  for (Side side : {item_side, platform_side}) read_listing(reading, side);
  read_choices(reading);
  read_sizes(reading);
  apply_pair_rules(reading);
  check_weights(reading);
  add_quotas(reading);
  return std::move(problem);
}

}  // namespace fairset::matching
