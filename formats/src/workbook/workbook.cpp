#include "formats/src/workbook/workbook.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "fairset/error.hpp"
#include "formats/src/table/table_storage.hpp"
#include "formats/src/text/fold.hpp"
#include "formats/src/workbook/sheet.hpp"
#include "formats/src/workbook/xml.hpp"

namespace fairset {
namespace {

/// A reference from one part of a workbook to another.
struct Link {
  std::string kind;
  std::string path;
};

/// By id.
using Links = std::map<std::string, Link, std::less<>>;

std::string resolve(std::string folder, std::string_view target) {
  if (target.starts_with('/')) return std::string(target);
  if (target.starts_with("./")) target.remove_prefix(2);
  for (; target.starts_with("../") && !folder.empty(); target.remove_prefix(3)) {
    folder.pop_back();
    folder.resize(folder.rfind('/') + 1);
  }
  return folder.append(target);
}

/// The links of a part; those of the archive itself for "".
Links read_links(const Archive& archive, const std::string& part) {
  const std::string folder = part.substr(0, part.rfind('/') + 1);
  const std::string path = fmt::format("{}_rels/{}.rels", folder, part.substr(folder.size()));
  Links links;
  XmlEvents events;
  events.open = [&](std::string_view name, const XmlAttributes& attributes) {
    if (name != "Relationship") return;
    const std::string_view type = attributes["Type"];
    links[std::string(attributes["Id"])] = {std::string(type.substr(type.rfind('/') + 1)),
                                            resolve(folder, attributes["Target"])};
  };
  if (archive.has(path)) read_xml(archive, path, events);
  return links;
}

std::string path_of(const Links& links, std::string_view kind) {
  const auto found = std::find_if(links.begin(), links.end(), [&](const auto& id) { return id.second.kind == kind; });
  return found == links.end() ? "" : found->second.path;
}

class Workbook {
 public:
  Workbook(const Archive& archive, const std::string& part) : archive_(archive) {
    const Links links = read_links(archive, part);
    XmlEvents events;
    events.open = [&](std::string_view name, const XmlAttributes& attributes) {
      if (name == "workbookPr" && attributes.is_true("date1904")) context_.counts_from_1904 = true;
      if (name == "calcPr" && attributes.is_true("fullCalcOnLoad")) context_.awaits_calculation = true;
      const auto link = name == "sheet" ? links.find(attributes["id"]) : links.end();
      if (link == links.end()) return;
      const bool is_visible = attributes["state"].empty() || attributes["state"] == "visible";
      sheets_.push_back(
          {std::string(attributes["name"]), link->second.path, is_visible, link->second.kind == "worksheet"});
    };
    read_xml(archive, part, events);
    if (std::ranges::none_of(sheets_, &Sheet::has_cells)) {
      throw InputError(archive.name(), 0, "has no worksheet; save the table as .xlsx or CSV");
    }
    if (const auto path = path_of(links, "styles"); archive.has(path)) context_.styles = read_styles(archive, path);
    if (const auto path = path_of(links, "sharedStrings"); archive.has(path)) {
      context_.strings = read_shared_strings(archive, path);
    }
  }

  std::shared_ptr<Table::Storage> read(const TableOptions& options) {
    if (!options.sheet.empty()) {
      const Sheet& sheet = find(options.sheet);
      if (!sheet.has_cells) {
        throw InputError(archive_.name(), 0,
                         fmt::format("the tab {} is a chart, not a table; name another", in_quotes(sheet.name)));
      }
      if (auto table = read_sheet(archive_, sheet.path, context_, options, {})) return table;
      throw InputError(archive_.name(), 0, fmt::format("the sheet {} is empty", in_quotes(sheet.name)));
    }
    // Only so many are tried, as a small archive can list one huge blank sheet any number of times.
    constexpr std::size_t most_tried = 10;
    std::erase_if(sheets_, [](const Sheet& sheet) { return !sheet.is_visible || !sheet.has_cells; });
    std::shared_ptr<Table::Storage> cover;  // a title or a column of notes, taken only if no fuller sheet follows
    for (std::size_t i = 0; i < std::min(sheets_.size(), most_tried); ++i) {
      auto table = read_sheet(archive_, sheets_[i].path, context_, options, note_choice(i));
      if (table && table->header.size() > 1 && table->row_count > 0) return table;
      if (!cover) cover = table;
    }
    if (cover) return cover;
    throw InputError(archive_.name(), 0, "is empty; if the table is on a hidden or later sheet, name it with --sheet");
  }

 private:
  struct Sheet {
    std::string name;
    std::string path;
    bool is_visible;
    bool has_cells;  ///< unlike the tab of a chart
  };

  /// Numbers count the tabs that the user sees.
  const Sheet& find(const std::string& wanted) const {
    std::vector<std::string> names;
    const Sheet* numbered = nullptr;
    std::size_t number = 0;
    for (const Sheet& sheet : sheets_) {
      if (fold(sheet.name) == fold(wanted)) return sheet;
      if (sheet.is_visible && std::to_string(++number) == wanted) numbered = &sheet;
      names.push_back(sheet.name);
    }
    if (numbered != nullptr) return *numbered;
    throw InputError(archive_.name(), 0,
                     fmt::format("there is no sheet {}; {}", in_quotes(wanted), did_you_mean(wanted, names)));
  }

  std::vector<std::string> note_choice(std::size_t index) const {
    if (sheets_.size() == 1) return {};
    return {fmt::format("{}: read the sheet {}; for another, such as {}, add --sheet", archive_.name(),
                        in_quotes(sheets_[index].name), in_quotes(sheets_[(index + 1) % sheets_.size()].name))};
  }

  const Archive& archive_;
  SheetContext context_;
  std::vector<Sheet> sheets_;
};

}  // namespace

std::shared_ptr<Table::Storage> read_workbook(const TextFile& bytes, const TableOptions& options) {
  const Archive archive(bytes, Packing::zip);
  const auto refuse = [&](std::string_view what) {
    return InputError(bytes.name, 0, fmt::format("is {}; save the table as .xlsx or CSV", what));
  };
  if (archive.has("mimetype") || archive.has("content.xml")) throw refuse("an OpenDocument file (.ods)");
  if (archive.has("index/document.iwa")) throw refuse("a Numbers file");
  std::string part = path_of(read_links(archive, ""), "officeDocument");
  if (part.empty() && archive.has("xl/workbook.xml")) part = "xl/workbook.xml";
  if (part.ends_with(".bin")) throw refuse("a binary workbook (.xlsb)");
  if (!part.empty()) return Workbook(archive, part).read(options);
  throw InputError(bytes.name, 0,
                   fmt::format("is a zip archive of {} files; unpack it and name one", archive.file_count()));
}

}  // namespace fairset
