// Lines from a file or a pipe, each as soon as it is complete.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace fairset::online {

///   while (stream.fill()) while (stream.next()) use(stream.line());
class LineStream {
 public:
  /// The descriptor stays the caller's. A line of more than `most_bytes` is not kept.
  LineStream(int descriptor, std::string name, std::size_t most_bytes);

  /// Waits for more input; false if there is none. Throws InputError.
  bool fill();
  /// Moves to the next line that fill has brought; false if there is none.
  bool next();

  /// Without its line feed; in UTF-8 even if the stream starts with the mark of UTF-16. It lasts until the next fill
  /// or next. Throws InputError, without file or line, if it is too long or cannot be decoded.
  std::string_view line();
  /// From 1.
  std::size_t number() const { return number_; }
  /// The last line of a stream may have no line feed.
  bool is_terminated() const { return is_terminated_; }

 private:
  std::size_t find_line_feed();

  int descriptor_;
  std::string name_;
  std::size_t most_bytes_;
  std::string_view line_feed_ = "\n";
  bool knows_encoding_ = false;
  bool has_ended_ = false;

  std::string buffer_;
  std::size_t start_ = 0;    // of the next line
  std::size_t scanned_ = 0;  // no line feed lies between start_ and this
  bool is_dropping_ = false;

  std::string_view line_;
  std::string decoded_;
  std::size_t number_ = 0;
  bool is_too_long_ = false;
  bool is_terminated_ = true;
};

}  // namespace fairset::online
