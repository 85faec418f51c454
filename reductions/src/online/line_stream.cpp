#include "reductions/src/online/line_stream.hpp"

#include <fmt/core.h>
#include <poll.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <system_error>
#include <utility>

#include "fairset/error.hpp"
#include "formats/src/text/text_file.hpp"

namespace fairset::online {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view little_endian_mark = "\xFF\xFE";
constexpr std::string_view big_endian_mark = "\xFE\xFF";
/// A stream is answered line by line, so it is not unpacked here.
constexpr std::array<std::pair<std::string_view, std::string_view>, 4> unpackers{
    {{"\x1F\x8B", "gunzip"}, {"\xFD\x37", "xzcat"}, {"BZ", "bzcat"}, {"\x28\xB5", "zstdcat"}}};

}  // namespace

LineStream::LineStream(int descriptor, std::string name, std::size_t most_bytes)
    : descriptor_(descriptor), name_(std::move(name)), most_bytes_(most_bytes) {}

bool LineStream::fill() {
  if (has_ended_) return false;
  if (scanned_ - start_ > most_bytes_) {
    is_dropping_ = true;
    start_ = scanned_;
  }
  buffer_.erase(0, start_);
  scanned_ -= std::exchange(start_, 0);

  std::array<char, 1 << 16> chunk;
  ssize_t count = 0;
  while ((count = ::read(descriptor_, chunk.data(), chunk.size())) < 0) {
    if (errno == EAGAIN) {
      pollfd ready{descriptor_, POLLIN, 0};
      poll(&ready, 1, -1);
    } else if (errno != EINTR) {
      throw InputError(name_, 0, "cannot be read: " + std::generic_category().message(errno));
    }
  }
  buffer_.append(chunk.data(), count);
  has_ended_ = count == 0;

  if (!knows_encoding_ && (buffer_.size() >= 2 || has_ended_)) {
    knows_encoding_ = true;
    for (const auto& [mark, program] : unpackers) {
      if (buffer_.starts_with(mark))
        throw InputError(name_, 0, fmt::format("is compressed; pipe it through {}", program));
    }
    if (buffer_.starts_with(little_endian_mark)) line_feed_ = "\n\0"sv;
    if (buffer_.starts_with(big_endian_mark)) line_feed_ = "\0\n"sv;
    if (line_feed_.size() == 2) start_ = scanned_ = 2;
  }
  return true;
}

std::size_t LineStream::find_line_feed() {
  const std::size_t unit = line_feed_.size();
  std::size_t at = buffer_.find(line_feed_, scanned_);
  while (at != std::string::npos && at % unit != 0) at = buffer_.find(line_feed_, at + 1);
  scanned_ = at != std::string::npos ? at + unit : buffer_.size() / unit * unit;
  return at;
}

bool LineStream::next() {
  if (!knows_encoding_) return false;
  const std::size_t end = find_line_feed();
  is_terminated_ = end != std::string::npos;
  if (!is_terminated_) {
    if (!has_ended_ || (start_ == buffer_.size() && !is_dropping_)) return false;
    scanned_ = buffer_.size();
  }
  line_ = std::string_view(buffer_).substr(start_, std::min(end, buffer_.size()) - start_);
  is_too_long_ = std::exchange(is_dropping_, false) || line_.size() > most_bytes_;
  start_ = scanned_;
  ++number_;
  return true;
}

std::string_view LineStream::line() {
  if (is_too_long_) throw InputError(fmt::format("the line is longer than the limit of {} bytes", most_bytes_));
  if (line_feed_.size() == 1 || line_.empty()) return line_;
  try {
    const std::string mark(line_feed_.front() == '\n' ? little_endian_mark : big_endian_mark);
    decoded_ = decode({name_, mark + std::string(line_)}).text();
  } catch (const InputError&) {
    throw InputError("the line is not valid UTF-16, as the start of the stream announced");
  }
  return decoded_;
}

}  // namespace fairset::online
