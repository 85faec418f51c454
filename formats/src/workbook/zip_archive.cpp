#include "formats/src/workbook/zip_archive.hpp"

#include <fmt/format.h>
#include <minizip/unzip.h>

#include <algorithm>
#include <array>

#include "fairset/error.hpp"
#include "formats/src/text/fold.hpp"
#include "formats/src/text/limits.hpp"

namespace fairset {
namespace {

using Cursor = ZipArchive::Cursor;

unzFile open_in_memory(Cursor& cursor) {
  zlib_filefunc64_def io{};
  io.opaque = &cursor;
  io.zopen64_file = [](void* opaque, const void*, int) { return opaque; };
  io.zread_file = [](void* opaque, void*, void* buffer, uLong size) -> uLong {
    Cursor& from = *static_cast<Cursor*>(opaque);
    const std::size_t count = from.bytes.copy(static_cast<char*>(buffer), size, from.at);
    from.at += count;
    return count;
  };
  io.ztell64_file = [](void* opaque, void*) -> ZPOS64_T { return static_cast<Cursor*>(opaque)->at; };
  io.zseek64_file = [](void* opaque, void*, ZPOS64_T offset, int origin) -> long {
    Cursor& from = *static_cast<Cursor*>(opaque);
    if (origin != ZLIB_FILEFUNC_SEEK_SET) offset += origin == ZLIB_FILEFUNC_SEEK_CUR ? from.at : from.bytes.size();
    if (offset > from.bytes.size()) return -1;
    from.at = offset;
    return 0;
  };
  io.zclose_file = [](void*, void*) { return 0; };
  io.zerror_file = [](void*, void*) { return 0; };
  return unzOpen2_64("", &io);
}

std::string normal_path(std::string_view path) {
  std::string normal = fold(path);
  std::replace(normal.begin(), normal.end(), '\\', '/');
  return normal.erase(0, normal.find_first_not_of('/'));
}

}  // namespace

ZipArchive::ZipArchive(TextFile bytes)
    : bytes_(std::move(bytes)), cursor_{bytes_.text()}, handle_(open_in_memory(cursor_), unzClose) {
  if (!handle_) fail_as_damaged("its list of contents is missing");
  for (int status = unzGoToFirstFile(handle_.get()); status != UNZ_END_OF_LIST_OF_FILE;
       status = unzGoToNextFile(handle_.get())) {
    unz_file_info64 info{};
    std::array<char, 1024> name{};
    if (status != UNZ_OK ||
        unzGetCurrentFileInfo64(handle_.get(), &info, name.data(), name.size() - 1, nullptr, 0, nullptr, 0) != UNZ_OK) {
      fail_as_damaged("its list of contents is unreadable");
    }
    std::string path = normal_path(name.data());
    if (path.ends_with('/') || path.starts_with("__macosx/") || path.ends_with(".ds_store")) continue;
    entries_.push_back({std::move(path), unzGetOffset64(handle_.get()), info.uncompressed_size, (info.flag & 1) != 0});
  }
}

std::vector<std::string> ZipArchive::paths() const {
  std::vector<std::string> paths(entries_.size());
  std::transform(entries_.begin(), entries_.end(), paths.begin(), [](const Entry& entry) { return entry.path; });
  return paths;
}

const ZipArchive::Entry* ZipArchive::find(std::string_view path) const {
  const std::string normal = normal_path(path);
  const auto is_it = [&](const Entry& entry) { return entry.path == path || entry.path == normal; };
  const auto found = std::find_if(entries_.begin(), entries_.end(), is_it);
  return found == entries_.end() ? nullptr : &*found;
}

void ZipArchive::unpack(std::string_view path, const std::function<void(std::string_view)>& take) {
  const Entry* entry = find(path);
  if (entry == nullptr) fail_as_damaged(in_quotes(path) + " is missing from it");
  if (entry->is_encrypted) throw InputError(name(), 0, "has a password; save it without one");
  // minizip unpacks no more than the size stated, so a false one only fails the checksum.
  if (entry->size > limits::unpacked_bytes) {
    throw InputError(
        name(), 0,
        fmt::format("unpacks to more than the limit of {} bytes; save the table as plain CSV", limits::unpacked_bytes));
  }
  std::size_t size = 0;
  if (unzSetOffset64(handle_.get(), entry->offset) == UNZ_OK && unzOpenCurrentFile(handle_.get()) == UNZ_OK) {
    std::array<char, 1 << 16> chunk;
    int count = 0;
    while ((count = unzReadCurrentFile(handle_.get(), chunk.data(), chunk.size())) > 0) {
      size += count;
      take({chunk.data(), static_cast<std::size_t>(count)});
    }
    if (unzCloseCurrentFile(handle_.get()) == UNZ_OK && count == 0 && size == entry->size) return;
  }
  fail_as_damaged(in_quotes(path) + " cannot be unpacked");
}

void ZipArchive::fail_as_damaged(std::string_view cause) const {
  throw InputError(name(), 0, fmt::format("is damaged or cut short ({}); copy or save it again", cause));
}

}  // namespace fairset
