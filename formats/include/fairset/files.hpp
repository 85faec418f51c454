// Reading JSON, and writing files so that a failure damages nothing.
#pragma once

#include <nlohmann/json_fwd.hpp>
#include <string>
#include <string_view>
#include <vector>

#include "fairset/source.hpp"

#pragma GCC visibility push(default)
namespace fairset {

/// Reads JSON in UTF-8 or UTF-16, packed or not; "-" is standard input. Bad syntax, a repeated key and deep nesting
/// throw InputError with file and line. Fills `source` if it is given.
nlohmann::json read_json(const std::string& path, Source* source = nullptr);

/// Writes a temporary file, flushes it to disk and renames it, keeping the permissions of the file that it replaces and
/// following symbolic links. A name that ends in .gz is packed with gzip. "" and "-" are standard output; devices and
/// pipes are written directly. A failure throws InputError and leaves an earlier file whole.
void write_file(const std::string& path, std::string_view content);

/// To call before the work starts. Throws InputError if an output is one of the inputs or another output, by whatever
/// path, or cannot be written, or if two inputs are standard input. Empty paths are ignored.
void check_outputs(const std::vector<std::string>& outputs, const std::vector<std::string>& inputs);

}  // namespace fairset
#pragma GCC visibility pop
