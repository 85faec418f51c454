#include "formats/src/packing/archive.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/src/support/module.hpp"
#include "fairset/error.hpp"
#include "formats/src/text/fold.hpp"
#include "formats/src/text/limits.hpp"

namespace fairset {
namespace {

std::string normal_path(std::string_view path) {
  std::string normal = fold(path);
  std::replace(normal.begin(), normal.end(), '\\', '/');
  return normal.erase(0, normal.find_first_not_of('/'));
}

bool is_macos_detail(const std::string& path) {
  const std::string_view name = std::string_view(path).substr(path.rfind('/') + 1);
  return path.starts_with("__macosx/") || name == ".ds_store" || name.starts_with("._");
}

}  // namespace

const PackingModule& packing_module() {
  static const PackingModule* const module = reinterpret_cast<const PackingModule* (*)()>(
      module_symbol(FAIRSET_PACKING_MODULE, "fairset_packing_module", "the code for archives and workbooks"))();
  return *module;
}

Archive::Archive(TextFile bytes, Packing packing) : bytes_(std::move(bytes)), packing_(packing) {
  const auto cursor = packing_module().open_archive(bytes_.text(), packing);
  for (std::size_t position = 0; auto entry = cursor->next(); ++position) {
    entry->path = normal_path(entry->path);
    if (!is_macos_detail(entry->path)) files_.push_back({std::move(*entry), position});
  }
  if (cursor->has_failed()) fail_as_damaged("its list of contents is unreadable");
}

std::size_t Archive::find(std::string_view path) const {
  return std::ranges::find(files_, normal_path(path), &File::path) - files_.begin();
}

void Archive::unpack(std::string_view path, const TakePiece& take) const {
  if (!has(path)) fail_as_damaged(in_quotes(path) + " is missing from it");
  unpack(find(path), take);
}

void Archive::unpack(std::size_t index, const TakePiece& take) const {
  const File& file = files_.at(index);
  if (file.is_encrypted) throw InputError(name(), 0, "has a password; save it without one");
  check_unpacked_size(file.stated_size, name());
  const auto cursor = packing_module().open_archive(bytes_.text(), packing_);
  for (std::size_t position = 0; position <= file.position; ++position) cursor->next();
  std::size_t size = 0;
  for (std::string_view piece = cursor->read(); !piece.empty(); piece = cursor->read()) {
    check_unpacked_size(size += piece.size(), name());
    take(piece);
  }
  if (cursor->has_failed()) fail_as_damaged(in_quotes(file.path) + " cannot be unpacked");
}

void Archive::fail_as_damaged(std::string_view cause) const {
  throw InputError(name(), 0, fmt::format("is damaged or cut short ({}); copy or save it again", cause));
}

void check_unpacked_size(std::size_t bytes, const std::string& name) {
  if (bytes <= limits::unpacked_bytes) return;
  throw InputError(name, 0,
                   fmt::format("unpacks to more than the limit of {} bytes; unpack it first, or save a workbook as CSV",
                               limits::unpacked_bytes));
}

}  // namespace fairset
