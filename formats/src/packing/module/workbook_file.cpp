#include <unistd.h>
#include <xlsxwriter.h>

#include <cerrno>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <map>
#include <new>
#include <stdexcept>
#include <system_error>

#include "formats/src/packing/module/neutral_locale.hpp"
#include "formats/src/packing/module/packing.hpp"

namespace fairset {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void fail_to_make(const std::string& cause) {
  throw std::runtime_error("the workbook cannot be made (" + cause + "); check the space in TMPDIR, or write CSV");
}

/// libxlsxwriter writes only to files. These hold the user's data, so they go in a folder that only the user can open.
struct PrivateFolder {
  PrivateFolder() {
    std::error_code error;
    path = (fs::temp_directory_path(error) / "fairset-XXXXXX").string();
    if (error) fail_to_make("the temporary folder is missing");
    if (mkdtemp(path.data()) == nullptr) fail_to_make(std::generic_category().message(errno));
  }
  ~PrivateFolder() {
    std::error_code ignored;
    fs::remove_all(path, ignored);
  }
  PrivateFolder(const PrivateFolder&) = delete;
  PrivateFolder& operator=(const PrivateFolder&) = delete;

  std::string path;
};

class XlsxwriterFile final : public WorkbookFile {
 public:
  explicit XlsxwriterFile(bool streams) {
    lxw_workbook_options options{};
    options.constant_memory = streams ? LXW_TRUE : LXW_FALSE;
    options.tmpdir = folder_.path.data();
    book_.reset(workbook_new_opt(file_.c_str(), &options));
    if (!book_) throw std::bad_alloc();
    header_ = add_format("@");
    format_set_bold(header_);
    format_set_bottom(header_, LXW_BORDER_THIN);
    text_ = add_format("@");  // so that 007 and =1+1 stay text even when the cell is edited
  }

  void add_sheet(const std::string& name, std::span<const std::size_t> widths) override {
    sheet_ = workbook_add_worksheet(book_.get(), name.c_str());
    if (sheet_ == nullptr) fail_to_make("a sheet cannot be added");
    worksheet_freeze_panes(sheet_, 1, 0);
    for (std::size_t column = 0; column < widths.size(); ++column) {
      check(worksheet_set_column(sheet_, column, column, static_cast<double>(widths[column]), nullptr));
    }
  }

  void text(std::size_t row, std::size_t column, const std::string& text) override {
    check(worksheet_write_string(sheet_, row, column, text.c_str(), row == 0 ? header_ : text_));
  }

  void number(std::size_t row, std::size_t column, double value, int decimals) override {
    lxw_format*& format = numbers_[decimals];
    if (format == nullptr && decimals != any_decimals) {
      format = add_format(decimals == 0 ? "0" : "0." + std::string(decimals, '0'));
    }
    check(worksheet_write_number(sheet_, row, column, value, format));
  }

  std::string finish() override {
    check(workbook_close(book_.release()));
    std::string bytes(fs::file_size(file_), '\0');
    if (!std::ifstream(file_, std::ios::binary).read(bytes.data(), std::ssize(bytes))) fail_to_make("it is cut short");
    return bytes;
  }

 private:
  static void check(lxw_error error) {
    if (error == LXW_ERROR_MEMORY_MALLOC_FAILED) throw std::bad_alloc();
    if (error != LXW_NO_ERROR) fail_to_make(lxw_strerror(error));
  }

  lxw_format* add_format(const std::string& code) {
    lxw_format* format = workbook_add_format(book_.get());
    if (format == nullptr) throw std::bad_alloc();
    format_set_num_format(format, code.c_str());
    return format;
  }

  NeutralLocale locale_;
  PrivateFolder folder_;
  std::string file_ = folder_.path + "/book.xlsx";
  std::unique_ptr<lxw_workbook, decltype(&lxw_workbook_free)> book_{nullptr, lxw_workbook_free};
  lxw_worksheet* sheet_ = nullptr;
  lxw_format* header_ = nullptr;
  lxw_format* text_ = nullptr;
  std::map<int, lxw_format*> numbers_;  ///< by decimals
};

}  // namespace

std::unique_ptr<WorkbookFile> start_workbook(bool streams) { return std::make_unique<XlsxwriterFile>(streams); }

}  // namespace fairset
