// What the fuzz targets share. A reader may refuse its input with InputError; anything else is a finding.
#pragma once

#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <memory>
#include <string_view>

#include "fairset/error.hpp"
#include "formats/src/text/text_file.hpp"

namespace fairset::fuzz {

inline void require(bool holds) {
  if (!holds) std::abort();
}

template <class Action>
void unless_refused(const Action& action) {
  try {
    action();
  } catch (const InputError& error) {
    require(std::strlen(error.what()) > 0);
  }
}

inline std::string_view as_text(const std::uint8_t* data, std::size_t size) {
  return {reinterpret_cast<const char*>(data), size};
}

/// Removes the last byte, which chooses the options, so that a seed can be an ordinary file.
inline unsigned take_choice(std::string_view& input) {
  if (input.empty()) return 0;
  const unsigned choice = static_cast<unsigned char>(input.back());
  input.remove_suffix(1);
  return choice == '\n' ? 0 : choice;
}

/// A copy with no terminator after it, so that a read past its end is caught.
inline TextFile as_file(std::string_view input) {
  const std::shared_ptr<char[]> copy(new char[input.size()]);
  input.copy(copy.get(), input.size());
  return {"input", {copy.get(), input.size()}, copy};
}

}  // namespace fairset::fuzz
