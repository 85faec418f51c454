#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <optional>
#include <system_error>

#include "fairset/error.hpp"
#include "fairset/files.hpp"
#include "formats/src/packing/compression.hpp"
#include "formats/src/text/fold.hpp"
#include "formats/src/text/text_file.hpp"

namespace fairset {
namespace {

namespace fs = std::filesystem;
using Status = struct stat;

[[noreturn]] void fail(const std::string& path, int error) {
  throw InputError(path, 0, "cannot be written: " + std::generic_category().message(error));
}

/// "-" stands for the stream `standard`.
std::optional<Status> status_of(const std::string& path, int standard) {
  Status status{};
  const int result = path == "-" ? fstat(standard, &status) : stat(path.c_str(), &status);
  return result == 0 ? std::optional(status) : std::nullopt;
}

bool is_same_file(const std::optional<Status>& a, const std::optional<Status>& b) {
  return a && b && a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

/// Where a chain of symbolic links ends, whether or not a file is there yet.
fs::path follow_links(const std::string& path) {
  constexpr int most_links = 40;
  std::error_code error;
  fs::path target = fs::absolute(path, error);
  for (int links = 0; fs::is_symlink(target, error); ++links) {
    if (links == most_links) fail(path, ELOOP);
    target = target.parent_path() / fs::read_symlink(target, error);
  }
  return target;
}

/// Returns 0, or the error.
int write_all(int descriptor, std::string_view content) {
  while (!content.empty()) {
    const ssize_t count = ::write(descriptor, content.data(), content.size());
    if (count >= 0) {
      content.remove_prefix(count);
    } else if (errno == EAGAIN) {
      pollfd ready{descriptor, POLLOUT, 0};
      poll(&ready, 1, -1);
    } else if (errno != EINTR) {
      return errno;
    }
  }
  return 0;
}

void write_stream(int descriptor, const std::string& name, std::string_view content) {
  if (const int error = write_all(descriptor, content)) fail(name, error);
}

void write_device(const std::string& path, std::string_view content) {
  const int descriptor = open(path.c_str(), O_WRONLY | O_CLOEXEC);
  if (descriptor < 0) fail(path, errno);
  const int error = write_all(descriptor, content);
  close(descriptor);
  if (error != 0) fail(path, error);
}

void replace_file(const std::string& path, std::string_view content, const std::optional<Status>& earlier) {
  const fs::path target = follow_links(path);
  // A rename would get round a file's write protection.
  if (earlier && access(target.c_str(), W_OK) != 0) fail(path, errno);
  fs::path temporary;
  int descriptor = -1;
  for (int attempt = 0; descriptor < 0; ++attempt) {
    temporary = target.parent_path() / fmt::format(".fairset-{}-{}.tmp", getpid(), attempt);
    descriptor = open(temporary.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, earlier ? 0600 : 0666);
    if (descriptor < 0 && errno != EEXIST) fail(path, errno);
  }
  if (earlier) fchmod(descriptor, earlier->st_mode & 0777);
  int error = write_all(descriptor, content);
  // Without this, a crash after the rename could leave an empty file. Some file systems cannot do it.
  if (error == 0 && fsync(descriptor) != 0 && errno != EINVAL && errno != ENOTSUP) error = errno;
  // Network file systems report a full disk only on closing.
  if (close(descriptor) != 0 && error == 0) error = errno;
  if (error == 0 && std::rename(temporary.c_str(), target.c_str()) != 0) error = errno;
  if (error == 0) return;
  unlink(temporary.c_str());
  fail(path, error);
}

/// Plain text under such a name would fail in the next program to open it.
void check_packing(const std::string& path) {
  const std::string name = fold(path);
  for (const std::string_view ending : {".xz", ".bz2", ".zst", ".zip", ".tar", ".tgz", ".tar.gz"}) {
    if (!name.ends_with(ending)) continue;
    throw InputError(path, 0, fmt::format("{} files are read but not written; use .gz, or pack it afterwards", ending));
  }
}

void check_writable(const std::string& path, const std::optional<Status>& status) {
  check_packing(path);
  if (path.ends_with('/') || (status && S_ISDIR(status->st_mode))) {
    throw InputError(path, 0, "is a folder; name a file to write");
  }
  if (status && access(path.c_str(), W_OK) != 0) fail(path, errno);
  if (status && (!S_ISREG(status->st_mode) || is_same_file(status, status_of("-", STDOUT_FILENO)))) return;
  const fs::path folder = follow_links(path).parent_path() / "";
  if (access(folder.c_str(), W_OK | X_OK) != 0) fail(path, errno);
}

bool is_same_output(const std::string& a, const std::string& b) {
  if (a == "-" && b == "-") return true;
  if (const auto status = status_of(a, STDOUT_FILENO)) {
    return S_ISREG(status->st_mode) && is_same_file(status, status_of(b, STDOUT_FILENO));
  }
  std::error_code error;
  return b != "-" && fs::weakly_canonical(follow_links(a), error) == fs::weakly_canonical(follow_links(b), error);
}

}  // namespace

void write_file(const std::string& path, std::string_view content) {
  if (path.empty() || path == "-") return write_stream(STDOUT_FILENO, "standard output", content);
  check_packing(path);
  const bool packs = fold(path).ends_with(".gz");
  const std::string packed = packs ? gzip(content) : "";
  if (packs) content = packed;
  const auto earlier = status_of(path, STDOUT_FILENO);
  // /dev/stdout may lead to a file that the shell is appending to, which must not be replaced.
  for (const int stream : {STDOUT_FILENO, STDERR_FILENO}) {
    if (is_same_file(earlier, status_of("-", stream))) return write_stream(stream, path, content);
  }
  if (earlier && !S_ISREG(earlier->st_mode)) return write_device(path, content);
  replace_file(path, content, earlier);
}

void check_outputs(const std::vector<std::string>& outputs, const std::vector<std::string>& inputs) {
  if (std::count(inputs.begin(), inputs.end(), "-") > 1) {
    throw InputError("standard input ('-') can stand for only one of the files");
  }
  for (auto output = outputs.begin(); output != outputs.end(); ++output) {
    if (output->empty()) continue;
    const auto status = status_of(*output, STDOUT_FILENO);
    for (const std::string& input : inputs) {
      if (status && S_ISREG(status->st_mode) && is_same_file(status, status_of(InputPath(input).file, STDIN_FILENO))) {
        throw InputError(*output, 0, "is also an input, and would be overwritten; choose another name for the output");
      }
    }
    if (*output != "-") check_writable(*output, status);
    for (auto other = outputs.begin(); other != output; ++other) {
      if (!other->empty() && is_same_output(*output, *other)) {
        throw InputError(*output, 0, "is named for two outputs; give each its own file");
      }
    }
  }
}

}  // namespace fairset
