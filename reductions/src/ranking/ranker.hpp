// The one way from a request to a ranking. The command, Python and `run ranking` all take it, and `verify` poses its
// problems with the same reader.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "core/src/support/stop.hpp"
#include "fairset/ranking.hpp"
#include "reductions/src/ranking/answer.hpp"
#include "reductions/src/ranking/rules/reader.hpp"
#include "reductions/src/ranking/solver/solve.hpp"

namespace fairset::ranking {

/// Throws InputError if they are not valid for a ranking.
void check_rank_options(const Options& options);

class Ranker {
 public:
  /// `query` is a column, or empty for one ranking of all rows. `seed` is the lottery's. Throws InputError.
  Ranker(const Table& table, RankRequest request, const std::string& query, std::uint64_t seed);

  const Reader& reader() const { return reader_; }
  const RankRequest& request() const { return request_; }
  const std::string& query_column() const { return query_; }
  std::uint64_t seed() const { return seed_; }

  /// The number of positions that a query gets: 0 if `up_to` finds none.
  Length length(std::size_t query, const Options& options, const Stop& stop) const;
  /// At that length or, if there is none, at the length that was asked for.
  Posed problem(std::size_t query, const Length& length) const;
  /// Without the reader's warnings. Threads may share the ranker.
  Ranking rank(std::size_t query, const Options& options) const;

 private:
  Item asked_item(const Problem& problem) const;
  void decode(const Posed& problem, const std::vector<Item>& plain, const std::vector<Item>& items,
              Ranking& ranking) const;
  void note_ties(const Problem& problem, const std::vector<Item>& items, Ranking& ranking) const;
  void note_length(std::size_t query, const Length& length, const Options& options, const Stop& stop,
                   Ranking& ranking) const;
  void explain(const Problem& problem, Item asked, const std::vector<Item>& items, Options options, const Stop& stop,
               Ranking& ranking) const;

  RankRequest request_;
  Reader reader_;
  std::string query_;
  std::uint64_t seed_;
  std::vector<std::uint32_t> asked_rows_;
};

}  // namespace fairset::ranking
