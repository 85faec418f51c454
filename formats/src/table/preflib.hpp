// PrefLib's orders (.soc, .soi, .toc, .toi) and categories (.cat), in today's format and that before 2022.
#pragma once

#include <memory>

#include "formats/src/table/table_storage.hpp"

namespace fairset {

/// Whether the file has PrefLib's header, or else its extension.
bool is_preflib(const TextFile& file);

/// A table with a row for each voter and a column of ranks for each alternative. Tied alternatives share a rank, and
/// the k-th group or category is rank k. Throws InputError.
std::shared_ptr<Table::Storage> read_preflib(const TextFile& file);

}  // namespace fairset
