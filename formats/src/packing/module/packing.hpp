// The interface of the module that holds libarchive and libxlsxwriter. Loading them would double the time of a short
// run, so the library opens the module when it first meets an archive or writes a workbook.
#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace fairset {

enum class Packing { xz, bzip2, zstd, tar, zip };

/// Goes once through the files of an archive. Compressed bytes count as an archive of one file.
class ArchiveCursor {
 public:
  struct Entry {
    std::string path;
    std::size_t stated_size = 0;  ///< 0 if it is not known
    bool is_encrypted = false;
  };

  virtual ~ArchiveCursor() = default;
  /// Passes over folders and links. Nothing at the end, or after a failure.
  virtual std::optional<Entry> next() = 0;
  /// The next piece of the file, valid until the next call. Empty at its end, or after a failure.
  virtual std::string_view read() = 0;
  virtual bool has_failed() const = 0;
};

/// Writes sheet after sheet, each row by row. The first row of each is a header, and stays in view. A failure throws
/// std::runtime_error.
class WorkbookFile {
 public:
  static constexpr int any_decimals = -1;

  virtual ~WorkbookFile() = default;
  /// `name` must be one that Excel takes. Widths are in characters.
  virtual void add_sheet(const std::string& name, std::span<const std::size_t> widths) = 0;
  virtual void text(std::size_t row, std::size_t column, const std::string& text) = 0;
  virtual void number(std::size_t row, std::size_t column, double value, int decimals) = 0;
  /// The bytes of the file.
  virtual std::string finish() = 0;
};

/// The bytes must outlive the cursor.
std::unique_ptr<ArchiveCursor> open_archive(std::string_view bytes, Packing packing);
/// With `streams`, a row leaves memory once it is written, and each sheet keeps a temporary file open.
std::unique_ptr<WorkbookFile> start_workbook(bool streams);

/// The module's two functions, as the library reaches them.
struct PackingModule {
  decltype(&fairset::open_archive) open_archive;
  decltype(&fairset::start_workbook) start_workbook;
};

const PackingModule& packing_module();

}  // namespace fairset
