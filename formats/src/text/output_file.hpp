// Writing files so that a failure damages nothing.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace fairset {

/// Writes a temporary file and renames it, keeping the permissions of the file that it replaces and following symbolic
/// links. "" and "-" are standard output; devices and pipes are written directly. A failure throws InputError and
/// leaves an earlier file whole.
void write_file(const std::string& path, std::string_view content);

/// For a command to call before it works. Throws InputError if an output is one of the inputs or another output, by
/// whatever path, or cannot be written, or if two inputs are standard input. Empty paths are ignored.
void check_outputs(const std::vector<std::string>& outputs, const std::vector<std::string>& inputs);

}  // namespace fairset
