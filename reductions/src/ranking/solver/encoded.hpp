// A whole problem as one hypergraph with the same optimum, for other solvers and for certificates.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "fairset/ranking.hpp"
#include "reductions/src/ranking/solver/attainable.hpp"
#include "reductions/src/ranking/solver/conflict.hpp"
#include "reductions/src/ranking/solver/pairs.hpp"

namespace fairset::ranking {

class Encoded {
 public:
  /// The problem must outlive it. Best-effort rules take a search for their least violation, which the hypergraph then
  /// allows; with `relax`, so do firm rules. Throws InputError if the objective is not the sum, or the pairs are too
  /// many.
  Encoded(const Problem& problem, const Options& options, const Stop& stop, bool relax = false);
  Encoded(const Encoded&) = delete;
  Encoded& operator=(const Encoded&) = delete;

  const Hypergraph& graph() const { return pairs_.graph; }
  /// What a vertex stands for; nothing for the slack of a rule that may be broken.
  std::optional<Pair> pair(VertexId vertex) const;
  std::string describe(EdgeId edge, const std::function<std::string(Item)>& id) const;

  std::vector<Item> ranking(std::span<const VertexId> solution) const { return pairs_.ranking(solution); }
  /// Nothing if the ranking has a pair that no optimum needs, as one that is not proven best may with general values.
  std::optional<std::vector<VertexId>> solution(std::span<const Item> ranking) const;
  /// Prices for the hyperedges that prove no worse a bound. Empty if these are, or if they do not fit.
  std::vector<double> prices(const RankPrices& prices) const;
  /// For each band in the conflict, its first hyperedge that covers the prefix where the conflict shows.
  std::vector<EdgeId> edges_of(const Conflict& conflict) const;

 private:
  bool add_price(const RankPrices::Limit& limit, std::span<const std::uint32_t> bands,
                 std::vector<double>& prices) const;
  void price_items(std::vector<double>& prices) const;

  const Problem& problem_;
  Attainable attainable_;
  PairGraph pairs_;
};

}  // namespace fairset::ranking
