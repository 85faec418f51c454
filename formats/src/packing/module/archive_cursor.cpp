#include <archive.h>
#include <archive_entry.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdlib>
#include <new>
#include <stdexcept>

#include "formats/src/packing/module/neutral_locale.hpp"
#include "formats/src/packing/module/packing.hpp"

namespace fairset {
namespace {

/// Only the one format is switched on, so that nothing else is tried on the bytes.
int support(archive* reader, Packing packing) {
  if (packing == Packing::tar) return archive_read_support_format_tar(reader);
  if (packing == Packing::zip) return archive_read_support_format_zip_seekable(reader);
  archive_read_support_format_raw(reader);
  archive_read_support_format_empty(reader);
  if (packing == Packing::xz) return archive_read_support_filter_xz(reader);
  if (packing == Packing::bzip2) return archive_read_support_filter_bzip2(reader);
  return archive_read_support_filter_zstd(reader);
}

class LibarchiveCursor final : public ArchiveCursor {
 public:
  LibarchiveCursor(std::string_view bytes, Packing packing) : reader_(archive_read_new(), archive_read_free) {
    if (!reader_) throw std::bad_alloc();
    // A warning here means that libarchive would run an outside program.
    if (support(reader_.get(), packing) != ARCHIVE_OK) {
      throw std::runtime_error("libarchive was built without this kind of packing; unpack the file first");
    }
    const bool is_compression = packing != Packing::tar && packing != Packing::zip;
    if (archive_read_open_memory(reader_.get(), bytes.data(), bytes.size()) != ARCHIVE_OK ||
        (is_compression && archive_filter_code(reader_.get(), 0) == ARCHIVE_FILTER_NONE)) {
      fail();
    }
  }

  std::optional<Entry> next() override {
    const NeutralLocale locale;
    while (!has_failed_) {
      archive_entry* entry = nullptr;
      const int status = archive_read_next_header(reader_.get(), &entry);
      if (status == ARCHIVE_EOF) break;
      if (status != ARCHIVE_OK && status != ARCHIVE_WARN) {
        fail();
      } else if (archive_entry_filetype(entry) == AE_IFREG) {
        const char* path = archive_entry_pathname(entry);
        return Entry{path == nullptr ? "" : path, stated_size(entry, status), archive_entry_is_encrypted(entry) != 0};
      }
    }
    return std::nullopt;
  }

  std::string_view read() override {
    const la_ssize_t count = has_failed_ ? 0 : archive_read_data(reader_.get(), piece_.data(), piece_.size());
    if (count >= 0) return {piece_.data(), static_cast<std::size_t>(count)};
    fail();
    return {};
  }

  bool has_failed() const override { return has_failed_; }

 private:
  /// A zip archive states each size twice, and the larger counts. libarchive tells the second only in a warning.
  std::size_t stated_size(archive_entry* entry, int status) const {
    constexpr std::string_view mark = "Inconsistent uncompressed size: ";
    const char* warning = status == ARCHIVE_WARN ? archive_error_string(reader_.get()) : nullptr;
    const bool has_second = warning != nullptr && std::string_view(warning).starts_with(mark);
    return std::max<la_int64_t>(
        {archive_entry_size(entry), has_second ? std::strtoll(warning + mark.size(), nullptr, 10) : 0, 0});
  }

  void fail() {
    if (archive_errno(reader_.get()) == ENOMEM) throw std::bad_alloc();
    has_failed_ = true;
  }

  std::unique_ptr<archive, decltype(&archive_read_free)> reader_;
  bool has_failed_ = false;
  std::array<char, 1 << 16> piece_;
};

}  // namespace

std::unique_ptr<ArchiveCursor> open_archive(std::string_view bytes, Packing packing) {
  return std::make_unique<LibarchiveCursor>(bytes, packing);
}

}  // namespace fairset

extern "C" [[gnu::visibility("default")]] const fairset::PackingModule* fairset_packing_module() {
  static constexpr fairset::PackingModule functions = {fairset::open_archive, fairset::start_workbook};
  return &functions;
}
