// One ranking as an Encoding. Its own solver needs no hypergraph, so that is built on first use.
#pragma once

#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "fairset/field.hpp"
#include "reductions/src/ranking/ranker.hpp"
#include "reductions/src/registry/built_in.hpp"

namespace fairset::ranking {

class RankingEncoding : public Pipeline {
 public:
  /// Without a `seed`, the lottery takes that of each run. `ids` are a JSON problem's, by row. Throws InputError.
  RankingEncoding(const Table& table, const RankRequest& request, std::optional<std::uint64_t> seed,
                  std::optional<Ids> ids = {});
  ~RankingEncoding() override;

  /// Throws InputError for a merit or call order, which no weights express.
  const Hypergraph& hypergraph() const override;
  std::string describe(EdgeId edge) const override;
  nlohmann::json decode(std::span<const VertexId> solution) const override;
  Result solve(const Options& options) const override;
  DecodedResult run(const Options& options) const override;

  /// The whole of fairset::rank.
  Ranking rank(const Options& options) const;
  /// For a run with this seed.
  std::shared_ptr<const Ranker> ranker(std::uint64_t seed) const;
  /// A row's id as solutions give it.
  nlohmann::json id_of(std::size_t row) const;

 private:
  struct Built;

  const Built& built(const Options& options = {}) const;
  std::vector<std::string> write(const std::string& path, const Options& options) const;
  void add_vertices(const Ranking& ranking, DecodedResult& result) const;

  Table table_;
  bool has_own_seed_;
  std::optional<Ids> ids_;
  std::shared_ptr<const Ranker> ranker_;
  mutable std::mutex mutex_;
  mutable std::unique_ptr<const Built> built_;
};

}  // namespace fairset::ranking
