// The journal, version 1, is JSON Lines. Its first line tells the request that it belongs to. Each other line is an
// arrival with one more key, "matched". The whole arrival is there as the prices policy learns from refusals too.
#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "fairset/online.hpp"

namespace fairset::online {

class Journal {
 public:
  /// Throws InputError if the decision is impossible.
  using Replay = std::function<void(const Arrival& item, const std::vector<std::string>& platforms)>;

  /// Opens or makes the request's journal, locks it, and replays its decisions. Throws InputError, and then leaves
  /// the file as it was.
  Journal(const OnlineRequest& request, std::string_view policy, const Replay& replay,
          std::vector<std::string>& warnings);

  /// Notes a decision: `members` is from write_members, and `platforms` is a JSON list.
  void add(std::string_view members, std::string_view platforms);
  /// Writes what was added. Throws InputError; a later call goes on from where this one failed.
  void commit();

 private:
  struct File {
    explicit File(const std::string& path);
    ~File();
    File(const File&) = delete;
    File& operator=(const File&) = delete;

    int descriptor;
  };

  void read(const std::string& header, const Replay& replay, std::vector<std::string>& warnings);
  void sync_folder() const;

  std::string path_;
  bool sync_;
  File file_;
  std::string pending_;
  bool is_unsynced_ = false;
};

}  // namespace fairset::online
