// The files of an archive in memory.
#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "formats/src/packing/module/packing.hpp"
#include "formats/src/text/text_file.hpp"

namespace fairset {

inline bool is_zip(std::string_view bytes) { return bytes.starts_with("PK\x03\x04"); }

using TakePiece = std::function<void(std::string_view)>;

class Archive {
 public:
  /// Throws InputError if the archive is damaged.
  Archive(TextFile bytes, Packing packing);

  const std::string& name() const { return bytes_.name; }
  /// Folders, links and the hidden files of macOS do not count.
  std::size_t file_count() const { return files_.size(); }
  /// Paths match whatever their case, and with or without a leading slash.
  bool has(std::string_view path) const { return find(path) < files_.size(); }
  /// Hands a file to `take`, a piece at a time. Throws InputError if it is absent, damaged or past the limit.
  void unpack(std::string_view path, const TakePiece& take) const;
  void unpack(std::size_t index, const TakePiece& take) const;

  [[noreturn]] void fail_as_damaged(std::string_view cause) const;

 private:
  struct File : ArchiveCursor::Entry {
    std::size_t position;  ///< among all that a cursor meets
  };

  std::size_t find(std::string_view path) const;

  TextFile bytes_;
  Packing packing_;
  std::vector<File> files_;
};

/// Throws InputError if the file `name` unpacks to more bytes than the limit.
void check_unpacked_size(std::size_t bytes, const std::string& name);

}  // namespace fairset
