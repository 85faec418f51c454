#include "formats/src/hypergraph/listing.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/src/support/limits.hpp"
#include "formats/src/text/fold.hpp"
#include "formats/src/text/share.hpp"

namespace fairset {
namespace {

class CapacityRule {
 public:
  explicit CapacityRule(const std::string& text) : is_weak_(text == "weak") {
    if (is_weak_ || text == "strong" || text == "file") return;
    try {
      amount_ = parse_amount(text);
    } catch (const InputError&) {
      throw InputError(fmt::format("--capacity {}: give strong, weak, file, a whole number, or a share such as 50%",
                                   in_quotes(text)));
    }
  }

  int of(std::int64_t size) const {
    return static_cast<int>(std::clamp<std::int64_t>(is_weak_ ? size - 1 : amount_.ceil_of(size), 0, unlimited));
  }

 private:
  bool is_weak_;
  Amount amount_ = Amount::count(1);
};

std::string choose_rule(const Listing& listing, const std::string& file, const std::string& wanted) {
  const char* usual = !listing.capacities.empty() ? "file" : listing.is_hitting_set ? "weak" : "strong";
  std::string rule = wanted.empty() ? usual : wanted;
  if (rule != "file") return rule;
  if (listing.capacity_fault) throw InputError(*listing.capacity_fault);
  if (listing.capacities.empty() && !(listing.ends.empty() && listing.pairs.empty())) {
    throw InputError(file, 0, "it states no capacities; give --capacity strong, weak, a number or a share");
  }
  return rule;
}

void add_pairs(const Listing& listing, HypergraphBuilder& builder, HypergraphFile& result) {
  const int capacity = CapacityRule(result.capacity).of(2);
  std::size_t loops = 0;
  for (const auto [first, second] : listing.pairs) {
    builder.add_edge({first, second}, first == second ? 0 : capacity);
    if (first == second) ++loops;
  }
  if (loops == 0) return;
  result.warnings.push_back(fmt::format("vertices with a loop: {}; they are in no independent set", loops));
}

void add_hyperedges(Listing& listing, HypergraphBuilder& builder, HypergraphFile& result) {
  const CapacityRule rule(result.capacity);
  const bool from_file = result.capacity == "file";
  std::size_t unstated = 0;
  for (std::size_t edge = 0; edge < listing.ends.size(); ++edge) {
    const auto first = listing.members.begin() + (edge == 0 ? 0 : listing.ends[edge - 1]);
    auto last = listing.members.begin() + listing.ends[edge];
    std::sort(first, last);
    last = std::unique(first, last);
    const int floor = listing.floors.empty() ? 0 : listing.floors[edge];
    int capacity = from_file ? listing.capacities[edge] : rule.of(last - first);
    if (capacity == Listing::not_stated) {
      capacity = floor > 0 ? unlimited : 1;
      ++unstated;
    }
    builder.add_edge({first, last}, capacity, floor);
  }
  if (unstated == 0) return;
  result.warnings.push_back(
      fmt::format("hyperedges without a capacity: {}; they get 1, or no limit if they have a floor", unstated));
}

/// The edges of a listing that has only hyperedges of two vertices, as a graph saved in hMETIS or HIF has.
void take_hyperedges_as_pairs(Listing& listing, const std::string& file) {
  std::size_t start = 0;
  for (std::size_t edge = 0; edge < listing.ends.size(); start = listing.ends[edge++]) {
    const std::size_t size = listing.ends[edge] - start;
    if (size > 2 || (!listing.floors.empty() && listing.floors[edge] > 0)) {
      throw InputError(file, 0,
                       fmt::format("--dominating needs a plain graph, but hyperedge {} has {}", edge + 1,
                                   size > 2 ? fmt::format("{} vertices", size) : "a floor"));
    }
    if (size == 2) listing.pairs.push_back({listing.members[start], listing.members[start + 1]});
  }
  make_distinct(listing.pairs);
}

/// Makes the hitting-set problem of the closed neighbourhoods: hyperedge i is vertex i and its neighbours.
void list_neighbourhoods(Listing& listing, const std::string& file) {
  if (!listing.ends.empty()) take_hyperedges_as_pairs(listing, file);
  if (listing.vertex_count + 2 * listing.pairs.size() > limits::incidences) {
    throw InputError(file, 0, fmt::format("its neighbourhoods pass the limit of {} incidences", limits::incidences));
  }
  std::vector<std::pair<EdgeId, VertexId>> incidences;
  incidences.reserve(listing.vertex_count + 2 * listing.pairs.size());
  for (VertexId vertex : IdRange<VertexId>(listing.vertex_count)) incidences.emplace_back(EdgeId(vertex), vertex);
  for (const auto [first, second] : std::exchange(listing.pairs, {})) {
    incidences.emplace_back(EdgeId(first), second);
    incidences.emplace_back(EdgeId(second), first);
  }
  listing.group_incidences(incidences, listing.vertex_count);
  listing.capacities.clear();
  listing.floors.clear();
  listing.capacity_fault.reset();
  listing.edge_names = listing.vertex_names;
  listing.is_hitting_set = true;
}

// Groups values by key, keeping their order, and returns where each key's group ends.
template <class Entry, class Value, class Split>
std::vector<std::size_t> counting_sort(const std::vector<Entry>& entries, std::size_t key_count,
                                       std::vector<Value>& values, Split split) {
  std::vector<std::size_t> next(key_count);
  for (const Entry& entry : entries) ++next[split(entry).first];
  std::exclusive_scan(next.begin(), next.end(), next.begin(), std::size_t{0});
  values.resize(entries.size());
  for (const Entry& entry : entries) values[next[split(entry).first]++] = split(entry).second;
  return next;
}

}  // namespace

void make_distinct(std::vector<VertexPair>& pairs) {
  std::uint32_t highest = 0;
  for (VertexPair& pair : pairs) {
    if (pair.second < pair.first) std::swap(pair.first, pair.second);
    highest = std::max<std::uint32_t>(highest, pair.first);
  }
  // A bucket holds one first vertex, or several where that would make more buckets than pairs.
  int shift = 0;
  while ((highest >> shift) > pairs.size()) ++shift;
  std::vector<VertexPair> sorted;
  const auto split = [shift](VertexPair pair) { return std::pair(pair.first >> shift, pair); };
  const auto rank = [](VertexPair pair) { return std::uint64_t{pair.first} << 32 | pair.second; };
  std::size_t start = 0;
  for (std::size_t end : counting_sort(pairs, (highest >> shift) + 1, sorted, split)) {
    std::ranges::sort(sorted.begin() + std::exchange(start, end), sorted.begin() + end, {}, rank);
  }
  sorted.erase(std::unique(sorted.begin(), sorted.end()), sorted.end());
  pairs = std::move(sorted);
}

void Listing::group_incidences(const std::vector<std::pair<EdgeId, VertexId>>& incidences, std::size_t edge_count) {
  ends = counting_sort(incidences, edge_count, members, [](auto incidence) { return incidence; });
}

std::optional<int> to_capacity(double number) {
  if (!(number >= 0) || number != std::floor(number)) return std::nullopt;
  return static_cast<int>(std::min<double>(number, unlimited));
}

HypergraphFile build_hypergraph(Listing listing, const std::string& file, const HypergraphReadOptions& options) {
  HypergraphFile result;
  result.format = listing.format;
  result.dominating = options.dominating || listing.asks_to_dominate;
  if (result.dominating) list_neighbourhoods(listing, file);
  result.capacity = choose_rule(listing, file, options.capacity);
  result.warnings = std::move(listing.warnings);
  result.vertex_names = std::move(listing.vertex_names);
  result.edge_names = std::move(listing.edge_names);

  HypergraphBuilder builder;
  if (options.unweighted) listing.weights.clear();
  if (!options.unweighted && listing.weight_fault) throw InputError(*listing.weight_fault);
  for (std::size_t vertex = 0; vertex < listing.vertex_count; ++vertex) {
    builder.add_vertex(vertex < listing.weights.size() ? listing.weights[vertex] : 1);
  }
  add_pairs(listing, builder, result);
  add_hyperedges(listing, builder, result);
  for (std::string& warning : result.warnings) warning = fmt::format("{}: {}", file, warning);
  result.warnings.insert(result.warnings.begin(), listing.notes.begin(), listing.notes.end());
  listing = {};
  result.graph = builder.build();
  return result;
}

}  // namespace fairset
