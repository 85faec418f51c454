// LP and MPS: maximise Σ w(v) x(v) over binary x, with a row for each capacity that can bind and for each floor.
// Variable x7 is vertex 7 and row c3 or f3 is hyperedge 3, counted from 1. Users' names appear only in comments.
#include <cmath>

#include "formats/src/hypergraph/formats.hpp"
#include "formats/src/text/fold.hpp"

namespace fairset {
namespace {

bool has_capacity_row(const Hypergraph& graph, EdgeId edge) {
  return graph.capacity(edge) < std::ssize(graph.members(edge));
}

// Neither format allows a sum of nothing, so a program without vertices gets one worthless variable.
IdRange<VertexId> variables(const Hypergraph& graph) {
  return IdRange<VertexId>(std::max<std::size_t>(graph.vertex_count(), 1));
}
double cost(const Hypergraph& graph, VertexId vertex) { return graph.vertex_count() > 0 ? graph.weight(vertex) : 0; }

void check_weights(Export& out) {
  constexpr double infinite_cost = 1e20;  // to HiGHS, SCIP and CPLEX
  for (VertexId vertex : out.graph().vertices()) {
    if (std::abs(out.graph().weight(vertex)) < infinite_cost) continue;
    return out.lose("weights from 1e20 on for most solvers, which take them as infinite; they are written");
  }
}

void print_names(Export& out, char comment_mark) {
  for (VertexId vertex : IdRange<VertexId>(out.names().vertex_names.size())) {
    out.print("{} x{} is {}\n", comment_mark, vertex + 1, in_quotes(out.names().vertex_names[vertex].text));
  }
}

// Some readers of LP files limit a line to 255 characters.
const char* gap_before(std::size_t term) { return term > 0 && term % 6 == 0 ? "\n  " : " "; }

void print_row(Export& out, EdgeId edge, char kind, const char* relation, int limit) {
  const auto members = out.graph().members(edge);
  out.print(" {}{}:{}", kind, edge + 1, members.empty() ? " 0 x1" : "");
  for (std::size_t term = 0; term < members.size(); ++term) {
    out.print("{}{}x{}", gap_before(term), term > 0 ? "+ " : "", members[term] + 1);
  }
  out.print(" {} {}\n", relation, limit);
}

// The fields start in the columns of fixed MPS, so that both kinds of reader take them.
void print_entry(Export& out, std::string_view column, std::string_view row, double value) {
  out.print("    {:8}  {:8}  {}\n", column, row, value);
}

template <class Edges, class Visit>
void for_each_row(const Hypergraph& graph, const Edges& edges, Visit visit) {
  for (EdgeId edge : edges) {
    if (has_capacity_row(graph, edge)) visit('L', fmt::format("c{}", edge + 1), graph.capacity(edge));
    if (graph.floor(edge) > 0) visit('G', fmt::format("f{}", edge + 1), graph.floor(edge));
  }
}

}  // namespace

void write_lp(Export& out) {
  const Hypergraph& graph = out.graph();
  check_weights(out);
  print_names(out, '\\');
  out.print("Maximize\n weight:");
  for (VertexId vertex : variables(graph)) {
    const double weight = cost(graph, vertex);
    out.print("{}{} {} x{}", gap_before(vertex), weight < 0 ? '-' : '+', std::abs(weight), vertex + 1);
  }
  out.print("\nSubject To\n");
  for (EdgeId edge : graph.edges()) {
    if (has_capacity_row(graph, edge)) print_row(out, edge, 'c', "<=", graph.capacity(edge));
    if (graph.floor(edge) > 0) print_row(out, edge, 'f', ">=", graph.floor(edge));
  }
  out.print("Binary\n");
  for (VertexId vertex : variables(graph)) out.print("{}x{}", gap_before(vertex), vertex + 1);
  out.print("\nEnd\n");
}

void write_mps(Export& out) {
  const Hypergraph& graph = out.graph();
  check_weights(out);
  print_names(out, '*');
  out.print("NAME          fairset\nOBJSENSE\n    MAX\nROWS\n N  weight\n");
  for_each_row(graph, graph.edges(),
               [&](char sense, const std::string& row, int) { out.print(" {}  {}\n", sense, row); });
  out.print("COLUMNS\n    MARKER    'MARKER'                 'INTORG'\n");
  for (VertexId vertex : variables(graph)) {
    const std::string column = fmt::format("x{}", vertex + 1);
    print_entry(out, column, "weight", cost(graph, vertex));
    if (graph.vertex_count() == 0) continue;
    for_each_row(graph, graph.edges_of(vertex),
                 [&](char, const std::string& row, int) { print_entry(out, column, row, 1); });
  }
  out.print("    MARKER    'MARKER'                 'INTEND'\nRHS\n");
  for_each_row(graph, graph.edges(),
               [&](char, const std::string& row, int limit) { print_entry(out, "RHS", row, limit); });
  out.print("BOUNDS\n");
  for (VertexId vertex : variables(graph)) out.print(" BV BOUND     x{}\n", vertex + 1);
  out.print("ENDATA\n");
}

}  // namespace fairset
