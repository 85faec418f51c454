#include "formats/src/workbook.hpp"

#include "fairset/error.hpp"

namespace fairset {

Table read_workbook(const TextFile& bytes, const TableOptions& /*options*/) {
  throw InputError(bytes.name, 0, "is a workbook; save it as CSV");
}

}  // namespace fairset
