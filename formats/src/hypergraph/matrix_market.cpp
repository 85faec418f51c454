// MatrixMarket: a banner, "rows columns entries", then "row column [value]" for each entry. A square matrix is the
// adjacency matrix of a graph, whose diagonal means nothing. Any other is an incidence matrix.
#include <fmt/format.h>

#include <functional>

#include "core/src/support/limits.hpp"
#include "formats/src/hypergraph/formats.hpp"
#include "formats/src/text/fold.hpp"

namespace fairset {
namespace {

struct Matrix {
  bool is_dense = false;
  bool is_symmetric = false;
  bool is_skew = false;
  int numbers_per_entry = 1;
  std::size_t rows = 0;
  std::size_t columns = 0;
  std::vector<VertexPair> nonzeros;  // row, column
};

Matrix read_banner(const TextFile& file) {
  Scanner scanner(file, "");
  scanner.next_filled_line();
  const bool is_matrix = fold(scanner.word()).ends_with("%matrixmarket") && fold(scanner.word()) == "matrix";
  const std::string layout = fold(scanner.word());
  const std::string field = fold(scanner.word());
  const std::string symmetry = fold(scanner.word());
  Matrix matrix;
  matrix.is_dense = layout == "array";
  matrix.is_skew = symmetry == "skew-symmetric";
  matrix.is_symmetric = matrix.is_skew || symmetry == "symmetric" || symmetry == "hermitian";
  matrix.numbers_per_entry = field == "pattern" && !matrix.is_dense ? 0 : field == "complex" ? 2 : 1;
  if (!is_matrix || !(matrix.is_dense || layout == "coordinate") || !(matrix.is_symmetric || symmetry == "general")) {
    scanner.fail("expected a banner such as '%%MatrixMarket matrix coordinate pattern symmetric'");
  }
  return matrix;
}

void read_value(Scanner& scanner, Matrix& matrix, VertexPair position) {
  bool is_nonzero = matrix.numbers_per_entry == 0;
  for (int part = 0; part < matrix.numbers_per_entry; ++part) is_nonzero |= scanner.number("the entry's value") != 0;
  scanner.finish_line();
  if (is_nonzero) matrix.nonzeros.push_back(position);
}

VertexId read_index(Scanner& scanner, const char* what, std::size_t size) {
  const std::size_t index = scanner.count(what, SIZE_MAX);
  if (index == 0) scanner.fail("index 0 suggests that the file counts from 0, but this format counts from 1");
  if (index > size) scanner.fail(fmt::format("{} is {}, out of the header's range of 1 to {}", what, index, size));
  return VertexId(index - 1);
}

void read_coordinates(Scanner& scanner, Matrix& matrix) {
  const std::size_t entries = scanner.count("the number of entries", limits::incidences);
  scanner.finish_line();
  for (std::size_t entry = 0; entry < entries; ++entry) {
    scanner.next_announced_line(entry, entries, "entries");
    read_value(scanner, matrix,
               {read_index(scanner, "the row", matrix.rows), read_index(scanner, "the column", matrix.columns)});
  }
  scanner.finish_file(entries, "entries");
}

// Column by column; of a symmetric matrix only the lower triangle.
void read_array(Scanner& scanner, Matrix& matrix) {
  scanner.finish_line();
  const std::size_t skipped = matrix.is_skew ? 1 : 0;
  const std::size_t entries =
      matrix.is_symmetric ? matrix.rows * (matrix.rows + 1) / 2 - skipped * matrix.rows : matrix.rows * matrix.columns;
  for (std::size_t column = 0, entry = 0; entry < entries; ++column) {
    for (std::size_t row = matrix.is_symmetric ? column + skipped : 0; row < matrix.rows; ++row) {
      scanner.next_announced_line(entry++, entries, "entries");
      read_value(scanner, matrix, {VertexId(row), VertexId(column)});
    }
  }
  scanner.finish_file(entries, "entries");
}

Listing as_graph(Matrix matrix) {
  Listing listing;
  listing.vertex_count = matrix.rows;
  listing.pairs = std::move(matrix.nonzeros);
  std::erase_if(listing.pairs, std::mem_fn(&VertexPair::is_loop));
  const std::size_t arcs = listing.pairs.size();
  make_distinct(listing.pairs);
  if (!matrix.is_symmetric && arcs != 2 * listing.pairs.size()) {
    listing.warnings.emplace_back("the square matrix is not symmetric; it is read as a graph with an edge per entry");
  }
  return listing;
}

Listing as_hypergraph(const Matrix& matrix, bool transpose) {
  Listing listing;
  listing.vertex_count = transpose ? matrix.rows : matrix.columns;
  std::vector<std::pair<EdgeId, VertexId>> incidences;
  incidences.reserve(matrix.nonzeros.size());
  for (const auto [row, column] : matrix.nonzeros) {
    incidences.emplace_back(EdgeId(transpose ? column : row), transpose ? row : column);
  }
  listing.group_incidences(incidences, transpose ? matrix.columns : matrix.rows);
  if (!transpose) {
    listing.warnings.emplace_back("the rows are read as hyperedges; give --transpose if they are vertices");
  }
  return listing;
}

void write_adjacency(Export& out) {
  std::vector<VertexPair> pairs = out.as_pairs();
  if (std::erase_if(pairs, std::mem_fn(&VertexPair::is_loop)) > 0) {
    out.lose_rule("loops; they are left out");
  }
  out.print("%%MatrixMarket matrix coordinate pattern symmetric\n{0} {0} {1}\n", out.graph().vertex_count(),
            pairs.size());
  for (const auto [first, second] : pairs) out.print("{} {}\n", second + 1, first + 1);
}

void write_incidence(Export& out) {
  const Hypergraph& graph = out.graph();
  // An empty last row keeps a square matrix from being taken for a graph.
  const std::size_t rows = graph.edge_count() + (graph.edge_count() == graph.vertex_count() ? 1 : 0);
  out.print("%%MatrixMarket matrix coordinate pattern general\n% rows are hyperedges, columns are vertices\n{} {} {}\n",
            rows, graph.vertex_count(), graph.incidence_count());
  bool is_strong = true;
  for (EdgeId edge : graph.edges()) {
    is_strong &= graph.capacity(edge) == 1;
    for (VertexId vertex : graph.members(edge)) out.print("{} {}\n", edge + 1, vertex + 1);
  }
  if (!is_strong) out.lose("capacities; they read back as strong unless --capacity says otherwise");
}

}  // namespace

Listing read_matrix_market(const TextFile& file, bool transpose) {
  Matrix matrix = read_banner(file);
  Scanner scanner(file, "%");
  scanner.next_filled_line();
  matrix.rows = scanner.count("the number of rows", limits::vertices);
  matrix.columns = scanner.count("the number of columns", limits::vertices);
  const bool is_square = matrix.rows == matrix.columns;
  if (matrix.is_symmetric && !is_square) scanner.fail("a symmetric matrix must be square; correct the banner");
  (matrix.is_dense ? read_array : read_coordinates)(scanner, matrix);
  Listing listing = is_square ? as_graph(std::move(matrix)) : as_hypergraph(matrix, transpose);
  listing.format = "mtx";
  return listing;
}

void write_matrix_market(Export& out) {
  (out.is_graph() ? write_adjacency : write_incidence)(out);
  out.lose_weights();
  out.lose_floors();
  out.lose_names();
}

}  // namespace fairset
