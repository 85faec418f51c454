#include "formats/src/text/text_file.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <mutex>
#include <system_error>
#include <utility>

#include "fairset/error.hpp"
#include "formats/src/packing/compression.hpp"
#include "formats/src/text/fold.hpp"
#include "formats/src/text/limits.hpp"
#include "formats/src/text/sha256.hpp"

namespace fairset {
namespace {

constexpr std::size_t chunk_bytes = 1 << 16;

[[noreturn]] void fail_to_read(const std::string& name, int error) {
  throw InputError(name, 0, "cannot be read: " + std::generic_category().message(error));
}

void check_size(std::size_t bytes, const std::string& name) {
  if (bytes <= limits::file_bytes) return;
  throw InputError(name, 0, fmt::format("is larger than the limit of {} bytes", limits::file_bytes));
}

/// Reads to the end. The file is copied, not mapped: a mapping would change, or fault, when the file is saved again.
TextFile read_all(int descriptor, const std::string& name, std::size_t expected) {
  check_size(expected, name);
  // One byte to spare shows the end of the file without growing.
  std::size_t room = expected == 0 ? chunk_bytes : expected + 1;
  std::unique_ptr<char[]> bytes(new char[room]);
  for (std::size_t size = 0;;) {
    const ssize_t count = ::read(descriptor, bytes.get() + size, room - size);
    if (count == 0) {
      const std::string_view content(bytes.get(), size);
      return {name, content, std::shared_ptr<char[]>(std::move(bytes))};
    }
    if (count < 0 && errno == EINTR) continue;
    if (count < 0) fail_to_read(name, errno);
    check_size(size += count, name);
    if (size < room) continue;
    std::unique_ptr<char[]> larger(new char[room = std::min(2 * room, limits::file_bytes + 1)]);
    std::copy_n(bytes.get(), size, larger.get());
    bytes = std::move(larger);
  }
}

/// Hashes on first use, and then lets the bytes go.
std::function<std::string()> lazy_digest(const TextFile& bytes) {
  struct State {
    std::mutex mutex;
    TextFile bytes;
    std::string digest;
  };
  const auto state = std::make_shared<State>();
  state->bytes = bytes;
  return [state] {
    const std::lock_guard lock(state->mutex);
    if (state->digest.empty()) {
      Sha256 hash;
      hash.add(std::exchange(state->bytes, {}).text());
      state->digest = hash.finish();
    }
    return state->digest;
  };
}

TextFile read_descriptor(int descriptor, const std::string& path, Source* source) {
  const std::string name = path == "-" ? "standard input" : path;
  struct stat status {};
  if (fstat(descriptor, &status) != 0) fail_to_read(name, errno);
  const bool is_file = S_ISREG(status.st_mode);
  TextFile bytes = read_all(descriptor, name, is_file ? status.st_size : 0);
  if (source == nullptr) return bytes;
  *source = {path, [path]() -> std::string {
               throw InputError(path, 0, "a certificate needs inputs that can be read again; save this one as a file");
             }};
  if (is_file && path != "-") source->sha256 = lazy_digest(bytes);
  return bytes;
}

}  // namespace

TextFile::TextFile(std::string name, std::string content) : name(std::move(name)) {
  const auto owner = std::make_shared<const std::string>(std::move(content));
  owner_ = owner;
  text_ = *owner;
}

TextFile::TextFile(std::string name, std::string_view content, std::shared_ptr<const void> owner)
    : name(std::move(name)), owner_(std::move(owner)), text_(content) {}

InputPath::InputPath(const std::string& path) : file(path) {
  for (const std::string_view ending : {".xlsx#", ".xlsm#", ".XLSX#"}) {
    const std::size_t at = path.rfind(ending);
    if (at == std::string::npos || access(path.c_str(), F_OK) == 0) continue;
    file = path.substr(0, at + ending.size() - 1);
    sheet = path.substr(at + ending.size());
  }
}

std::string extension_of(std::string_view path) {
  std::string name = fold(path.substr(path.rfind('/') + 1));
  for (const std::string_view packing : {".gz", ".xz", ".bz2", ".zst", ".tar", ".tgz", ".zip"}) {
    if (name.ends_with(packing)) name.erase(name.size() - packing.size());
  }
  return name.substr(std::min(name.rfind('.'), name.size()));
}

TextFile read_bytes(const std::string& path, Source* source) {
  if (path == "-") return unpack(read_descriptor(STDIN_FILENO, path, source));
  if (path.empty()) throw InputError("a file name is empty");
  int descriptor = open(InputPath(path).file.c_str(), O_RDONLY | O_CLOEXEC);
  if (descriptor < 0) fail_to_read(path, errno);
  const std::unique_ptr<int, void (*)(int*)> closer(&descriptor, [](int* opened) { close(*opened); });
  return unpack(read_descriptor(descriptor, path, source));
}

void check_line_length(std::size_t bytes, std::string_view name, std::size_t line) {
  if (bytes <= limits::line_bytes) return;
  throw InputError(std::string(name), line,
                   fmt::format("the line is longer than the limit of {} bytes", limits::line_bytes));
}

std::size_t line_at(std::string_view text, std::size_t offset) {
  std::size_t line = 1;
  for (std::size_t at = 0; at < std::min(offset, text.size());) {
    const std::size_t length = line_end_length(text.substr(at));
    at += std::max<std::size_t>(length, 1);
    if (length > 0 && at <= offset) ++line;
  }
  return line;
}

bool Lines::next() {
  if (rest_.empty()) return false;
  ++number_;
  // Searching a window at a time keeps a file that has only one of the two characters linear.
  constexpr std::size_t window_bytes = 256;
  std::size_t length = 0;
  for (bool found = false; !found && length < rest_.size();) {
    const std::string_view window = rest_.substr(length, window_bytes);
    const std::string_view before_feed = window.substr(0, window.find('\n'));
    const std::size_t taken = std::min(before_feed.size(), before_feed.find('\r'));
    found = taken < window.size();
    length += taken;
    check_line_length(length, name_, number_);
  }
  line_ = rest_.substr(0, length);
  rest_.remove_prefix(length);
  rest_.remove_prefix(line_end_length(rest_));
  return true;
}

void Lines::fail(const std::string& message) const { throw InputError(std::string(name_), number_, message); }

}  // namespace fairset
