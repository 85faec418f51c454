// Where an input came from.
#pragma once

#include <functional>
#include <string>

#pragma GCC visibility push(default)
namespace fairset {

struct Source {
  std::string path = {};  ///< as given, with any sheet; empty if the input was made in memory
  /// The SHA-256, in hexadecimal, of the very bytes that were read, before any unpacking; later changes to the file do
  /// not count. Throws InputError for standard input and pipes, which cannot be read again. Unset if `path` is empty.
  std::function<std::string()> sha256 = {};
};

}  // namespace fairset
#pragma GCC visibility pop
