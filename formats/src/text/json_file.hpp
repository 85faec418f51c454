// JSON input. Bad syntax, a repeated key and nesting past the limit throw InputError with file and line.
#pragma once

#include <cstddef>
#include <iterator>
#include <nlohmann/json_fwd.hpp>
#include <string>
#include <string_view>

#include "fairset/files.hpp"

namespace fairset {

/// Walks the text through a pointer that others can see, as the parser tells its position only with its own errors.
struct SharedCursor {
  using iterator_category = std::input_iterator_tag;
  using value_type = char;
  using difference_type = std::ptrdiff_t;
  using pointer = const char*;
  using reference = const char&;

  reference operator*() const { return **at; }
  SharedCursor& operator++() {
    ++*at;
    return *this;
  }
  bool operator==(const SharedCursor& other) const { return *at == *other.at; }

  const char** at;
};

/// `first_line` is the line of the file `name` on which `text` starts.
nlohmann::json parse_json(std::string_view text, const std::string& name, std::size_t first_line = 1);

}  // namespace fairset
