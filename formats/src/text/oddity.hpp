#pragma once

#include <fmt/format.h>

#include <cstddef>
#include <string_view>

#include "formats/src/text/text_file.hpp"

namespace fairset {

inline void add_note(TextFile& file, std::size_t line, std::string_view note) {
  file.notes.push_back(fmt::format("{}:{}: {}", file.name, line, note));
}

/// Counts the places in a file that share an oddity, so that they get one note.
struct Oddity {
  void add(std::size_t line) {
    if (count++ == 0) first_line = line;
  }
  void report(TextFile& file, std::string_view note) const {
    if (count == 0) return;
    add_note(file, first_line, count == 1 ? std::string(note) : fmt::format("{} ({} times in all)", note, count));
  }

  std::size_t count = 0;
  std::size_t first_line = 0;
};

}  // namespace fairset
