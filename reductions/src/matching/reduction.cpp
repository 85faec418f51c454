// `fairset run matching`: a problem in JSON, whose classes list their members.
#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <numeric>
#include <set>

#include "core/src/support/stop.hpp"
#include "fairset/field.hpp"
#include "reductions/src/matching/model/model.hpp"
#include "reductions/src/registry/built_in.hpp"

namespace fairset::matching {
namespace {

using BothIds = std::array<Ids, 2>;

std::string list_key(Side side) { return std::string(noun(side)) + "s"; }

std::optional<Amount> read_count(const Field& of, std::string_view key) {
  const auto field = of.find(key);
  return field ? std::optional(Amount::count(field->count())) : std::nullopt;
}

void read_pairs(const Field& root, BothIds& ids, Problem& problem) {
  std::set<std::pair<std::uint32_t, std::uint32_t>> seen;
  for (const Field& pair : root["pairs"].list()) {
    pair.allow({"item", "platform", "weight"});
    for (Side side : {item_side, platform_side}) {
      const Field id = pair[noun(side)];
      problem.parties[side].of_pair.push_back(root.find(list_key(side)) ? ids[side].find(id)
                                                                        : ids[side].find_or_add(id));
    }
    if (!seen.emplace(problem.parties[item_side].of_pair.back(), problem.parties[platform_side].of_pair.back())
             .second) {
      pair.fail("this pair is listed twice; keep one");
    }
    problem.weights.push_back(pair.number("weight", 1));
  }
}

/// A class is a quota on the attribute that tells every partner apart, which is attribute number `side`.
void read_classes(const Field& root, Side side, const Ids& partners, Problem& problem) {
  Attribute identity{"class", std::vector<std::string>(partners.size()), std::vector<std::uint32_t>(partners.size())};
  std::iota(identity.values.begin(), identity.values.end(), 0);
  problem.attributes.push_back(std::move(identity));

  const std::vector<Field> owners = root.list(list_key(side));
  for (std::uint32_t owner = 0; owner < owners.size(); ++owner) {
    const std::vector<Field> classes = owners[owner].list("classes");
    for (std::size_t index = 0; index < classes.size(); ++index) {
      const Field& field = classes[index];
      field.allow({"name", "members", "max", "min"});
      std::set<std::uint32_t> members;
      for (const Field& member : field["members"].list()) members.insert(partners.find(member));
      const Range range{read_count(field, "min"), read_count(field, "max")};
      if (!range.min && !range.max) field.fail("this class sets no limit; give it a max or a min");
      problem.quotas.push_back({side,
                                owner,
                                side,
                                false,
                                {members.begin(), members.end()},
                                range,
                                field.text("name", std::to_string(index + 1)),
                                fmt::format("{}[{}].classes[{}]", list_key(side), owner, index)});
    }
  }
}

Problem read_json_problem(const Field& root, BothIds& ids) {
  Problem problem;
  for (Side side : {item_side, platform_side}) {
    for (const Field& owner : root.list(list_key(side))) {
      ids[side].add(owner.main_value({"id", "capacity", "classes"}));
      problem.parties[side].capacities.push_back(owner.count("capacity", default_capacity(side)));
    }
  }
  read_pairs(root, ids, problem);
  for (Side side : {item_side, platform_side}) {
    std::vector<std::vector<std::string>> rows;
    rows.reserve(ids[side].size());
    for (std::size_t member = 0; member < ids[side].size(); ++member) rows.push_back({ids[side].text(member)});
    problem.parties[side].ids = IdIndex(Table(list_key(side), {"id"}, rows), 0);
    problem.parties[side].capacities.resize(rows.size(), default_capacity(side));
    read_classes(root, side, ids[opposite(side)], problem);
  }
  return problem;
}

class MatchingEncoding : public Encoding {
 public:
  explicit MatchingEncoding(const Field& root) : problem_(read_json_problem(root, ids_)), model_(problem_, 0) {}

  const Hypergraph& hypergraph() const override { return model_.graph(); }
  std::string describe(EdgeId edge) const override { return model_.describe_conflict({&edge, 1}).front(); }

  nlohmann::json decode(std::span<const VertexId> solution) const override {
    auto pairs = nlohmann::json::array();
    for (const std::uint32_t pair : model_.pairs(solution)) {
      const auto id = [&](Side side) { return ids_[side].json(problem_.member(side, pair)); };
      pairs.push_back({{"item", id(item_side)}, {"platform", id(platform_side)}});
    }
    return pairs;
  }

  /// The hypergraph was ordered before the seed was known, so another seed draws its lottery on a copy.
  Result solve(const Options& options) const override {
    if (options.seed == 0) return model_.solve(options);
    const Stop stop(options);
    const Model redrawn(problem_, options.seed);
    Result result = redrawn.solve(stop.for_the_rest(options));

    std::vector<VertexId> vertex_of(problem_.pair_count());
    for (VertexId vertex : hypergraph().vertices()) vertex_of[model_.pair(vertex)] = vertex;
    for (VertexId& vertex : result.solution) vertex = vertex_of[redrawn.pair(vertex)];
    std::ranges::sort(result.solution);
    std::map<Class, EdgeId> edge_of;
    for (EdgeId edge : hypergraph().edges()) edge_of[model_.class_of(edge)] = edge;
    for (EdgeId& edge : result.conflict) edge = edge_of[redrawn.class_of(edge)];
    const std::vector<double> prices = result.prices;
    for (std::size_t edge = 0; edge < prices.size(); ++edge)
      result.prices[edge_of[redrawn.class_of(EdgeId(edge))]] = prices[edge];
    return result;
  }

 private:
  BothIds ids_{Ids("item"), Ids("platform")};
  Problem problem_;
  Model model_;
};

class MatchingReduction : public Reduction {
 public:
  std::string name() const override { return "matching"; }
  std::string summary() const override {
    return "Assign items to platforms, with quotas on any classes of either side";
  }
  std::unique_ptr<Encoding> encode(const nlohmann::json& problem) const override {
    return std::make_unique<MatchingEncoding>(Field(problem, {"items", "platforms", "pairs"}));
  }
};

}  // namespace
}  // namespace fairset::matching

std::unique_ptr<fairset::Reduction> fairset::matching_reduction() {
  return std::make_unique<matching::MatchingReduction>();
}
