// Packed files. The content tells the kind, never the name.
#pragma once

#include <string>
#include <string_view>

#include "formats/src/text/text_file.hpp"

namespace fairset {

/// Whether a file that starts with these bytes is packed. 512 of them are enough.
bool is_packed(std::string_view head);

/// Takes off gzip, xz, bzip2 or zstd, and then a tar or zip archive of one file. Anything else, a workbook included, is
/// returned as it is. Throws InputError if it is damaged or past the limit.
TextFile unpack(TextFile bytes);

std::string gzip(std::string_view text);

}  // namespace fairset
