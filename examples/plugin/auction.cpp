// Combinatorial auctions: accept the bids that pay the most, without selling more of a good than is in stock.
// Each bid is a vertex that weighs its price. Each good is a hyperedge over the bids that want it.
#include <fairset/plugin.hpp>

namespace {

class Auction : public fairset::Encoding {
 public:
  explicit Auction(const fairset::Field& problem) {
    const std::vector<fairset::Field> goods = problem["goods"].list();
    for (const fairset::Field& good : goods) goods_.add(good.main_value({"id", "stock"}));

    fairset::HypergraphBuilder builder;
    std::vector<std::vector<fairset::VertexId>> bids_for(goods.size());
    for (const fairset::Field& bid : problem["bids"].list()) {
      bid.allow({"id", "price", "goods"});
      bids_.add(bid["id"]);
      const fairset::VertexId vertex = builder.add_vertex(bid["price"].number());
      for (const fairset::Field& good : bid["goods"].list()) {
        auto& bids = bids_for[goods_.find(good)];
        if (!bids.empty() && bids.back() == vertex) good.fail("a bid wants one unit of a good; list it once");
        bids.push_back(vertex);
      }
    }
    for (std::size_t good = 0; good < goods.size(); ++good) {
      builder.add_edge(bids_for[good], goods[good].count("stock", 1));
    }
    graph_ = builder.build();
  }

  const fairset::Hypergraph& hypergraph() const override { return graph_; }

  std::string describe(fairset::EdgeId good) const override { return "the stock of " + goods_.text(good); }

  nlohmann::json decode(std::span<const fairset::VertexId> solution) const override {
    auto winners = nlohmann::json::array();
    for (fairset::VertexId bid : solution) winners.push_back(bids_.json(bid));
    return winners;
  }

 private:
  fairset::Ids goods_{"good"};
  fairset::Ids bids_{"bid"};
  fairset::Hypergraph graph_;
};

class AuctionReduction : public fairset::Reduction {
 public:
  std::string name() const override { return "auction"; }
  std::string summary() const override { return "The winning bids of a combinatorial auction"; }
  std::unique_ptr<fairset::Encoding> encode(const nlohmann::json& problem) const override {
    return std::make_unique<Auction>(fairset::Field(problem, {"goods", "bids"}));
  }
};

}  // namespace

FAIRSET_PLUGIN(registry) { registry.add(std::make_unique<AuctionReduction>()); }
