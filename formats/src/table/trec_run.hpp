// The run files of TREC: "query Q0 id rank score tag" on each line, apart by blanks, with no header.
#pragma once

#include <memory>

#include "formats/src/table/table_storage.hpp"

namespace fairset {

/// Null unless the first line is one of a run. Then a later line that is not throws InputError.
std::shared_ptr<Table::Storage> read_trec_run(const TextFile& file);

}  // namespace fairset
