#include "reductions/src/online/journal.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <nlohmann/json.hpp>
#include <system_error>
#include <utility>

#include "formats/src/text/fold.hpp"
#include "formats/src/text/limits.hpp"
#include "reductions/src/online/arrival_json.hpp"
#include "reductions/src/online/line_stream.hpp"

namespace fairset::online {
namespace {

using Json = nlohmann::json;

constexpr std::string_view signature = R"({"format": "fairset-journal")";
constexpr int version = 1;

[[noreturn]] void fail(const std::string& path) {
  throw InputError(path, 0, "the journal cannot be written: " + std::generic_category().message(errno));
}

/// FNV-1a over the cells, so that saving a table in another format changes nothing. It is part of the format.
std::string fingerprint(const std::optional<Table>& table) {
  if (!table) return "none";
  std::uint64_t hash = 0xcbf29ce484222325;
  const auto add = [&](std::string_view cell) {
    for (const char c : fmt::format("{}:{}", cell.size(), cell)) {
      hash = (hash ^ static_cast<unsigned char>(c)) * 0x100000001b3;
    }
  };
  for (const std::string& name : table->header()) add(name);
  for (std::size_t row = 0; row < table->row_count(); ++row) {
    for (std::size_t column = 0; column < table->header().size(); ++column) add(table->cell(row, column));
  }
  return fmt::format("{:016x}", hash);
}

std::string make_header(const OnlineRequest& request, std::string_view policy) {
  const bool is_priced = policy == "prices";
  // These keys are absent unless they are set, as they are from the first journals.
  std::string more;
  const auto add = [&](const char* key, const std::string& value) {
    if (!value.empty())
      more += fmt::format(R"(, "{}": {})", key, Json(value).dump(-1, ' ', false, Json::error_handler_t::replace));
  };
  add("tags", fmt::format("{}", fmt::join(request.tags, ",")));
  add("ignore-blank", request.ignore_blank ? "true" : "");
  add("capacity", request.capacity);
  add("platform-column", request.platform_column);
  return fmt::format(
      R"({}, "version": {}, "policy": "{}", "platforms": "{}", "quotas": "{}", "prices": "{}", "expect": {}{}}})",
      signature, version, policy, fingerprint(request.platforms), fingerprint(request.quotas),
      fingerprint(is_priced ? request.prices : std::nullopt), is_priced ? request.expected_items : 0, more);
}

void check_header(std::string_view line, const std::string& header) {
  Json wanted = parse_object(header);
  Json found = line.starts_with(signature) ? parse_object(line) : Json::object();
  if (found["format"] != wanted["format"]) throw InputError("this is not a journal; name another file");
  if (found["version"] != version) {
    throw InputError(fmt::format("this journal has version {}, but only version {} is known; use a newer fairset",
                                 in_quotes(found["version"].dump()), version));
  }
  for (const char* key :
       {"policy", "platforms", "quotas", "prices", "expect", "tags", "ignore-blank", "capacity", "platform-column"}) {
    if (found[key] == wanted[key]) continue;
    throw InputError(
        fmt::format("this journal was written with a different --{}; give the same as then, or a new journal", key));
  }
}

void replay_line(std::string_view line, Arrival& item, const Journal::Replay& replay) {
  try {
    Json record = parse_object(line);
    std::vector<std::string> unknown_keys;
    read_arrival(record, item, unknown_keys);
    replay(item, read_ids(record["matched"], "matched"));
  } catch (const InputError& error) {
    throw InputError(fmt::format("the journal is damaged, so restore it from a copy ({})", error.what()));
  }
}

}  // namespace

Journal::File::File(const std::string& path)
    : descriptor(open(path.c_str(), O_RDWR | O_CREAT | O_APPEND | O_CLOEXEC, 0666)) {
  if (descriptor >= 0 && descriptor <= STDERR_FILENO) {
    // A standard stream is closed, and what is printed to it must not land in the journal.
    close(std::exchange(descriptor, fcntl(descriptor, F_DUPFD_CLOEXEC, STDERR_FILENO + 1)));
  }
  if (descriptor < 0) fail(path);
}

Journal::File::~File() { close(descriptor); }

Journal::Journal(const OnlineRequest& request, std::string_view policy, const Replay& replay,
                 std::vector<std::string>& warnings)
    : path_(request.journal), sync_(request.sync), file_(path_) {
  struct stat status {};
  if (fstat(file_.descriptor, &status) != 0) fail(path_);
  if (!S_ISREG(status.st_mode)) throw InputError(path_, 0, "a journal must be an ordinary file; name one");
  if (flock(file_.descriptor, LOCK_EX | LOCK_NB) != 0) {
    if (errno != EWOULDBLOCK) fail(path_);
    throw InputError(path_, 0, "the journal is in use by another process; end that one, or name another journal");
  }
  read(make_header(request, policy), replay, warnings);
  commit();
  if (sync_) sync_folder();
}

void Journal::read(const std::string& header, const Replay& replay, std::vector<std::string>& warnings) {
  LineStream stream(file_.descriptor, path_, limits::file_bytes);
  Arrival item;
  off_t whole_bytes = 0;
  while (stream.fill()) {
    while (stream.next()) {
      try {
        const std::string_view line = stream.line();
        const bool is_header = stream.number() == 1;
        if (!stream.is_terminated() && (is_header ? header.starts_with(line) : !Json::accept(line))) {
          if (ftruncate(file_.descriptor, whole_bytes) != 0) fail(path_);
          warnings.push_back(
              fmt::format("{}:{}: this line was cut short, so never answered, and is dropped", path_, stream.number()));
          break;
        }
        is_header ? check_header(line, header) : replay_line(line, item, replay);
        if (!stream.is_terminated()) pending_ = "\n";
        whole_bytes += static_cast<off_t>(line.size() + 1);
      } catch (const InputError& error) {
        throw InputError(path_, stream.number(), error.what());
      }
    }
  }
  if (whole_bytes == 0) pending_ = header + '\n';
  // The process that wrote it may have ended before the disk had it all.
  is_unsynced_ = sync_;
}

/// A new file outlasts a power cut only once its folder is on the disk.
void Journal::sync_folder() const {
  const int folder = open((path_.substr(0, path_.rfind('/') + 1) + ".").c_str(), O_RDONLY | O_CLOEXEC);
  if (folder < 0) return;
  fsync(folder);
  close(folder);
}

void Journal::add(std::string_view members, std::string_view platforms) {
  pending_.append("{").append(members).append(R"(, "matched": )").append(platforms).append("}\n");
}

void Journal::commit() {
  while (!pending_.empty()) {
    const ssize_t count = ::write(file_.descriptor, pending_.data(), pending_.size());
    if (count < 0 && errno != EINTR) fail(path_);
    if (count > 0) pending_.erase(0, count);
    is_unsynced_ = sync_;
  }
  if (is_unsynced_ && fsync(file_.descriptor) != 0) fail(path_);
  is_unsynced_ = false;
}

}  // namespace fairset::online
