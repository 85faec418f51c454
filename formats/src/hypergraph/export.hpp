#pragma once

#include <fmt/format.h>

#include <string>
#include <string_view>
#include <vector>

#include "fairset/hypergraph_file.hpp"
#include "formats/src/hypergraph/listing.hpp"

namespace fairset {

/// A hypergraph on its way into a format: the text so far, and what the format could not hold.
class Export {
 public:
  Export(const NamedHypergraph& instance, std::string format, std::string extension = "");

  const NamedHypergraph& names() const { return instance_; }
  /// Without nesting: each hyperedge lists all of its vertices.
  const Hypergraph& graph() const { return instance_.graph.is_nested() ? flat_ : instance_.graph; }
  /// The capacity, or the hyperedge's size in place of `unlimited`.
  int finite_capacity(EdgeId edge) const;
  bool is_weighted() const;
  /// Whether every hyperedge is an edge of capacity 1 or a loop.
  bool is_graph() const;
  /// The graph with the same independent sets, as far as there is one: a hyperedge of capacity 1 becomes a clique,
  /// and one of capacity 0 a loop at each vertex.
  std::vector<VertexPair> as_pairs();

  template <class... Values>
  void print(fmt::format_string<Values...> pattern, Values&&... values) {
    // Not format_to: Clang cannot link that to a libfmt built by GCC.
    text += fmt::format(pattern, std::forward<Values>(values)...);
  }
  /// The members from 1, apart by spaces.
  void print_members(EdgeId edge);

  // Each warns if the instance has something to lose.
  void lose(std::string_view what);
  /// As lose, for something that the optimum depends on.
  void lose_rule(std::string_view what);
  void lose_weights();
  void lose_floors();
  void lose_names();
  void prefer_whole_weights();

  const std::string extension;  ///< of the file, which may choose among the forms of a format
  std::string text;
  std::vector<std::string> warnings;

 private:
  const NamedHypergraph& instance_;
  std::string format_;
  Hypergraph flat_;
};

}  // namespace fairset
