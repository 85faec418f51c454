#pragma once

#include <cstddef>
#include <stdexcept>
#include <string>

#pragma GCC visibility push(default)
namespace fairset {

/// Input or usage that cannot be accepted. The message gives the cause and the remedy.
class InputError : public std::runtime_error {
 public:
  explicit InputError(const std::string& message) : std::runtime_error(message) {}

  /// A fault in a file. Lines count from 1; line 0 stands for the file as a whole.
  InputError(const std::string& file, std::size_t line, const std::string& message)
      : std::runtime_error((line > 0 ? file + ":" + std::to_string(line) : file) + ": " + message) {}
};

}  // namespace fairset
#pragma GCC visibility pop
