// JSON input. Bad syntax, a repeated key and nesting past the limit throw InputError with file and line.
#pragma once

#include <cstddef>
#include <nlohmann/json_fwd.hpp>
#include <string>
#include <string_view>

#include "fairset/files.hpp"

namespace fairset {

/// `first_line` is the line of the file `name` on which `text` starts.
nlohmann::json parse_json(std::string_view text, const std::string& name, std::size_t first_line = 1);

}  // namespace fairset
