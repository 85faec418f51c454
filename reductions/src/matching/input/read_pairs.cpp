// The items, the platforms and the choices, from their tables.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "core/src/support/limits.hpp"
#include "formats/src/text/fold.hpp"
#include "reductions/src/matching/groups.hpp"
#include "reductions/src/matching/problem.hpp"

namespace fairset::matching {
namespace {

class PairReader {
 public:
  PairReader(const MatchRequest& request, std::vector<std::string>& warnings)
      : request_(request), choices_(request.choices), warnings_(warnings) {}

  Problem read() {
    if (choices_.header().size() < 2) {
      throw InputError(choices_.name(), 0,
                       "this file has one column, but needs the item and then the platform; is --delimiter needed?");
    }
    for (Side side : {item_side, platform_side}) {
      if (const auto& table = listing(side)) party(side) = {{*table, 0}, read_capacities(*table, side, warnings_), {}};
    }
    request_.matrix ? read_matrix() : read_list();
    for (Side side : {item_side, platform_side})
      party(side).capacities.resize(problem_.size(side), default_capacity(side));
    check_weights();
    return std::move(problem_);
  }

 private:
  const std::optional<Table>& listing(Side side) const {
    return side == item_side ? request_.items : request_.platforms;
  }
  Party& party(Side side) { return problem_.parties[side]; }
  [[noreturn]] void fail(std::size_t row, const std::string& message) const {
    throw InputError(choices_.name(), choices_.line(row), message);
  }

  std::vector<std::uint32_t> read_ids(Side side) {
    IdIndex& ids = party(side).ids;
    return listing(side) ? ids.lookup(choices_, side, warnings_) : ids.add_all(choices_, side, warnings_);
  }

  void read_list() {
    for (Side side : {item_side, platform_side}) party(side).of_pair = read_ids(side);
    if (!request_.weight.empty()) {
      problem_.weights = choices_.numbers(choices_.column(request_.weight));
      drop_missing_weights();
    }
    drop_repeated_pairs();
  }

  void drop_missing_weights() {
    std::vector<std::uint32_t> missing;
    for (std::uint32_t row = 0; row < problem_.weights.size(); ++row) {
      if (std::isnan(problem_.weights[row])) missing.push_back(row);
    }
    if (!missing.empty() && !request_.skip_missing) {
      fail(missing.front(), fmt::format("the weight in column {} is missing; fill it in, or leave such pairs out with "
                                        "--skip-missing",
                                        in_quotes(request_.weight)));
    }
    drop(missing, "pairs without a weight are left out");
  }

  void drop_repeated_pairs() {
    const auto pairs_of = positions_by_key(party(item_side).of_pair, problem_.size(item_side));
    struct Sighting {
      std::uint32_t item = UINT32_MAX;
      std::uint32_t pair = 0;
    };
    std::vector<Sighting> sightings(problem_.size(platform_side));
    std::vector<std::uint32_t> repeats;
    for (std::uint32_t item = 0; item < problem_.size(item_side); ++item) {
      for (const std::uint32_t pair : pairs_of[item]) {
        Sighting& first = sightings[problem_.member(platform_side, pair)];
        if (first.item != item) {
          first = {item, pair};
        } else if (problem_.weight(first.pair) == problem_.weight(pair)) {
          repeats.push_back(pair);
        } else {
          fail(
              problem_.row(pair),
              fmt::format("the pair {}, {} has weight {} here but {} on line {}; keep one of the two rows",
                          in_quotes(problem_.id(item_side, item)),
                          in_quotes(problem_.id(platform_side, problem_.member(platform_side, pair))),
                          problem_.weight(pair), problem_.weight(first.pair), choices_.line(problem_.row(first.pair))));
        }
      }
    }
    std::ranges::sort(repeats);
    drop(repeats, "a pair that is listed again counts once");
  }

  /// `pairs` is ascending.
  void drop(const std::vector<std::uint32_t>& pairs, const char* reason) {
    if (pairs.empty()) return;
    warnings_.push_back(fmt::format("{}:{}: {} ({} in all)", choices_.name(),
                                    choices_.line(problem_.row(pairs.front())), reason, pairs.size()));
    if (problem_.rows.empty()) {
      problem_.rows.resize(problem_.pair_count());
      std::iota(problem_.rows.begin(), problem_.rows.end(), 0);
    }
    const auto drop_from = [&](auto& values) {
      std::size_t dropped = 0;
      for (std::size_t pair = 0; pair < values.size(); ++pair) {
        if (dropped < pairs.size() && pairs[dropped] == pair) {
          ++dropped;
        } else {
          values[pair - dropped] = values[pair];
        }
      }
      values.resize(values.size() - dropped);
    };
    drop_from(problem_.rows);
    drop_from(problem_.weights);
    for (Party& party : problem_.parties) drop_from(party.of_pair);
  }

  std::vector<std::uint32_t> read_matrix_items() {
    if (!request_.items) party(item_side).ids = IdIndex(choices_, 0);
    std::vector<std::uint32_t> items = party(item_side).ids.lookup(choices_, 0, warnings_);
    std::vector<std::size_t> lines(problem_.size(item_side));
    for (std::size_t row = 0; row < items.size(); ++row) {
      if (const std::size_t earlier = std::exchange(lines[items[row]], choices_.line(row))) {
        fail(row, fmt::format("the id {} is repeated from line {}; give each item one row",
                              in_quotes(choices_.cell(row, 0)), earlier));
      }
    }
    return items;
  }

  /// The platform of each column after the first.
  std::vector<std::uint32_t> read_matrix_platforms() {
    const std::size_t header_line = choices_.row_count() > 0 ? std::max<std::size_t>(choices_.line(0), 2) - 1 : 1;
    IdIndex& ids = party(platform_side).ids;
    std::vector<std::uint32_t> platforms;
    std::vector<bool> seen(ids.size() + choices_.header().size());
    for (const std::string& name : std::span(choices_.header()).subspan(1)) {
      const auto refuse = [&](const std::string& cause) {
        return InputError(choices_.name(), header_line,
                          fmt::format("the platform {} of column {} {}", in_quotes(name), platforms.size() + 2, cause));
      };
      if (name.empty()) throw refuse("has no id; write one above the column");
      const auto platform = request_.platforms ? ids.find(name) : ids.add(name);
      if (!platform)
        throw refuse(fmt::format("is not listed in {}; {}", request_.platforms->name(), ids.suggest(name)));
      if (seen[*platform]) throw refuse("is repeated; give each platform one column");
      seen[*platform] = true;
      platforms.push_back(*platform);
    }
    return platforms;
  }

  void read_matrix() {
    if (!request_.weight.empty()) throw InputError("with --matrix the cells are the weights; leave out --weight");
    const std::vector<std::uint32_t> items = read_matrix_items();
    const std::vector<std::uint32_t> platforms = read_matrix_platforms();
    struct Cell {
      std::uint32_t row;
      std::uint32_t platform;
      double weight;
    };
    std::vector<Cell> cells;
    for (std::size_t index = 0; index < platforms.size(); ++index) {
      const std::vector<double> weights = choices_.numbers(index + 1);
      for (std::uint32_t row = 0; row < weights.size(); ++row) {
        if (weights[row] != 0 && !std::isnan(weights[row])) cells.push_back({row, platforms[index], weights[row]});
      }
    }
    std::ranges::stable_sort(cells, {}, &Cell::row);
    for (const Cell& cell : cells) {
      party(item_side).of_pair.push_back(items[cell.row]);
      party(platform_side).of_pair.push_back(cell.platform);
      problem_.weights.push_back(cell.weight);
      problem_.rows.push_back(cell.row);
    }
  }

  void check_weights() const {
    for (std::size_t pair = 0; pair < problem_.weights.size(); ++pair) {
      if (std::abs(problem_.weights[pair]) <= limits::weight) continue;
      fail(problem_.row(pair), fmt::format("the weight {} could overflow a sum; scale the weights to within ±{}",
                                           problem_.weights[pair], limits::weight));
    }
  }

  const MatchRequest& request_;
  const Table& choices_;
  std::vector<std::string>& warnings_;
  Problem problem_;
};

}  // namespace

Problem read_problem(const MatchRequest& request, std::vector<std::string>& warnings) {
  Problem problem = PairReader(request, warnings).read();
  add_quotas(problem, request, warnings);
  return problem;
}

}  // namespace fairset::matching
