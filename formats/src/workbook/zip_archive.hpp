// The files of a zip archive in memory, read through minizip.
#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "formats/src/text/text_file.hpp"

namespace fairset {

class ZipArchive {
 public:
  /// Throws InputError if the archive is damaged.
  explicit ZipArchive(TextFile bytes);
  ZipArchive(const ZipArchive&) = delete;
  ZipArchive& operator=(const ZipArchive&) = delete;

  const std::string& name() const { return bytes_.name; }
  /// Folded, and without a leading slash. Folders and the hidden files of macOS are left out.
  std::vector<std::string> paths() const;
  bool has(std::string_view path) const { return find(path) != nullptr; }
  /// Hands a file to `take`, a chunk at a time. Throws InputError if it is absent, damaged or past the limit.
  void unpack(std::string_view path, const std::function<void(std::string_view)>& take);

  [[noreturn]] void fail_as_damaged(std::string_view cause) const;

  /// What minizip reads in place of a file.
  struct Cursor {
    std::string_view bytes;
    std::size_t at = 0;
  };

 private:
  struct Entry {
    std::string path;
    std::size_t offset;  ///< in the archive's directory
    std::size_t size;
    bool is_encrypted;
  };

  const Entry* find(std::string_view path) const;

  TextFile bytes_;
  Cursor cursor_;
  std::unique_ptr<void, int (*)(void*)> handle_;
  std::vector<Entry> entries_;
};

}  // namespace fairset
