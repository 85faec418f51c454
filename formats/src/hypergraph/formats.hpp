// Each format has a file with its reader and writer. A reader throws InputError with the line of a fault.
#pragma once

#include <optional>

#include "fairset/table.hpp"
#include "formats/src/hypergraph/export.hpp"
#include "formats/src/hypergraph/listing.hpp"
#include "formats/src/hypergraph/scanner.hpp"

namespace fairset {

/// A row of the one table from which the choice of a format, its messages and the help are made.
struct Format {
  std::string_view name;
  std::string_view extensions;                                     ///< each followed by a space
  Listing (*read)(const TextFile&, const HypergraphReadOptions&);  ///< null if it is only written
  void (*write)(Export&);
};

/// Null if there is none of that name.
const Format* find_format(std::string_view name);
/// The name of the format that a file name suggests, or "".
std::string format_of_extension(std::string_view path);
/// "hmetis, pace, … or hif"
std::string list_formats(bool written);

/// Of what we keep in the `attrs` and `metadata` of HIF.
inline constexpr int hif_version = 1;

/// The first line of an hMETIS file of ours that could pass for METIS.
inline constexpr std::string_view hmetis_mark = "% hMETIS";

Listing read_hmetis(const TextFile& file);
Listing read_pace(const TextFile& file);
Listing read_dimacs(const TextFile& file);
/// Takes bytes, not text. Nothing unless they start as DIMACS's binary form does.
std::optional<Listing> read_binary_dimacs(const TextFile& bytes);
Listing read_metis(const TextFile& file);
Listing read_matrix_market(const TextFile& file, bool transpose);
Listing read_edge_list(const TextFile& file);
/// The table must have columns such as source and target.
Listing read_edge_table(const Table& table);
Listing read_hif(const TextFile& file);

void write_hmetis(Export& out);
void write_pace(Export& out);
void write_dimacs(Export& out);
void write_metis(Export& out);
void write_matrix_market(Export& out);
void write_edge_list(Export& out);
void write_hif(Export& out);
void write_lp(Export& out);
void write_mps(Export& out);

/// A name as JSON spells it.
std::string to_json_text(const Name& name);

/// Reading the text as METIS, the share of a sample of its arcs that have their reverse. It is near 1 for a METIS
/// file, even a damaged one, and near 0 for an hMETIS file.
double mirrored_share(const TextFile& file);
/// Above this share, a file may be METIS.
inline constexpr double suspect_share = 0.3;

/// Reads the format that the options name, or else the one that the content and the file's name point to.
Listing read_listing(const TextFile& file, const HypergraphReadOptions& options);

}  // namespace fairset
