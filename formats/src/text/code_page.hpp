// Which legacy code page a text that is not UTF-8 is in.
#pragma once

#include <iconv.h>

#include <cstddef>
#include <string>
#include <string_view>

namespace fairset {

inline constexpr const char* western_code_page = "WINDOWS-1252";

/// From an encoding to UTF-8.
class Converter {
 public:
  explicit Converter(const std::string& encoding) : handle_(iconv_open("UTF-8", encoding.c_str())) {}
  Converter(const Converter&) = delete;
  Converter& operator=(const Converter&) = delete;
  ~Converter();

  bool is_known() const;
  /// Appends as much as is valid, and tells whether that was all.
  bool append(std::string_view bytes, std::string& text);

 private:
  iconv_t handle_;
};

/// The offset of the first byte from `at` on that is NUL or not ASCII, or else the size.
std::size_t skip_ascii(std::string_view text, std::size_t at);

/// The stretch of letters, spaces and bytes beyond ASCII around `at`.
std::string_view words_around(std::string_view text, std::size_t at);

/// The likeliest code page of bytes with no NUL, by a name that iconv may know.
std::string detect_code_page(std::string_view bytes);

}  // namespace fairset
