// `fairset run matching`.
#pragma once

#include <array>

#include "fairset/field.hpp"
#include "reductions/src/matching/solved.hpp"
#include "reductions/src/registry/built_in.hpp"

namespace fairset::matching {

class JsonMatching : public Pipeline {
 public:
  explicit JsonMatching(const nlohmann::json& problem);

  const Model& model() const { return encoded_.model; }
  const Hypergraph& hypergraph() const override { return encoded_.hypergraph(); }
  std::string describe(EdgeId edge) const override { return encoded_.describe(edge); }
  nlohmann::json decode(std::span<const VertexId> solution) const override;
  Result solve(const Options& options) const override;
  DecodedResult run(const Options& options) const override;

 private:
  /// The hypergraph was ordered before the seed was known, so the answer is from another order of it.
  Result in_own_order(const Solved& solved) const;

  std::array<Ids, 2> ids_{Ids("item"), Ids("platform")};
  std::vector<std::string> warnings_;
  Encoded encoded_;
};

}  // namespace fairset::matching
