#include "fairset/settings.hpp"

#include <fast_float/fast_float.h>
#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <initializer_list>

#include "fairset/error.hpp"
#include "formats/src/text/fold.hpp"

namespace fairset {
namespace {

using Shape = Setting::Shape;
using Texts = std::vector<std::string>;

/// A character, given as itself or by its name.
char parse_character(const std::string& value) {
  const std::initializer_list<std::pair<std::string_view, char>> names = {
      {"comma", ','}, {"semicolon", ';'}, {"tab", '\t'},  {"\\t", '\t'}, {"bar", '|'},
      {"pipe", '|'},  {"space", ' '},     {"point", '.'}, {"dot", '.'}};
  for (const auto& [name, character] : names) {
    if (fold(value) == name) return character;
  }
  return value.size() == 1 && (value[0] & 0x80) == 0 ? value[0] : '\0';
}

bool parse_toggle(const std::string& name, const std::string& value) {
  const auto is_among = [word = fold(value)](std::initializer_list<std::string_view> words) {
    return std::ranges::count(words, word) > 0;
  };
  if (is_among({"true", "yes", "on", "enable", "t", "y", "+", "1"})) return true;
  if (is_among({"false", "no", "off", "disable", "f", "n", "-", "0"})) return false;
  throw InputError(fmt::format("{}={}: give true or false", name, value));
}

/// "--time-limit" and "time_limit" are the same.
std::string plain_name(std::string_view name) {
  std::string plain(name.substr(std::min(name.size(), name.find_first_not_of('-'))));
  std::ranges::replace(plain, '_', '-');
  return plain;
}

Texts text_if(bool is_set, const std::string& text) { return Texts(is_set ? 1 : 0, text); }

}  // namespace

Setting& Settings::add(Setting setting) {
  if (setting.topic.empty()) setting.topic = topic_;
  return settings_.emplace_back(std::move(setting));
}

Setting& Settings::toggle(const std::string& name, bool& target, const std::string& help) {
  const auto take = [name, &target](const std::string& value) { target = parse_toggle(name, value); };
  return add({name, "", help, Shape::toggle, take, [&target] { return text_if(target, "true"); }});
}

Setting& Settings::text(const std::string& name, const std::string& kind, std::string& target,
                        const std::string& help) {
  const auto take = [&target](const std::string& value) { target = value; };
  return add({name, kind, help, Shape::value, take, [&target] { return text_if(!target.empty(), target); }});
}

Setting& Settings::list(const std::string& name, const std::string& kind, Texts& target, const std::string& help) {
  const auto take = [&target](const std::string& value) { target.push_back(value); };
  return add({name, kind, help, Shape::list, take, [&target] { return target; }});
}

Setting& Settings::number(const std::string& name, const std::string& kind, double& target, double least, double most,
                          const std::string& help) {
  const auto take = [=, &target](const std::string& value) {
    const std::string digits = value.ends_with('%') ? value.substr(0, value.size() - 1) + "e-2" : value;
    const char* const end = digits.data() + digits.size();
    const auto parsed = fast_float::from_chars(digits.data(), end, target);
    if (parsed.ec != std::errc() || parsed.ptr != end || !(target >= least && target <= most)) {
      throw InputError(fmt::format("{} {}: give a number from {} to {}", name, value, least, most));
    }
  };
  return add({name, kind, help, Shape::value, take, [&target] { return Texts{fmt::format("{}", target)}; }});
}

std::uint64_t Settings::parse_count(const std::string& name, const std::string& value, std::uint64_t least,
                                    std::uint64_t most) {
  std::uint64_t count = 0;
  const char* const end = value.data() + value.size();
  const auto parsed = std::from_chars(value.data(), end, count);
  if (parsed.ec != std::errc() || parsed.ptr != end || count < least || count > most) {
    throw InputError(fmt::format("{} {}: give a whole number from {} to {}", name, value, least, most));
  }
  return count;
}

Setting& Settings::table(const std::string& name, Table& target, const std::string& help, TableUse use) {
  Setting& setting = add({name, "FILE", help});
  setting.take_table = [&target](Table table) { target = std::move(table); };
  setting.table = [&target] { return &target; };
  setting.use = use;
  setting.is_required = true;
  return setting;
}

Setting& Settings::table(const std::string& name, std::optional<Table>& target, const std::string& help, TableUse use) {
  Setting& setting = add({name, "FILE", help});
  setting.take_table = [&target](Table table) { target = std::move(table); };
  setting.table = [&target] { return target ? &*target : nullptr; };
  setting.use = use;
  return setting;
}

void Settings::reading_flags() {
  const auto take_delimiter = [this](const std::string& value) {
    reading.delimiter = parse_character(value);
    if (reading.delimiter != '\0') return;
    throw InputError(fmt::format("--delimiter {}: give one character, or comma, semicolon, tab, bar or space", value));
  };
  const auto take_decimal = [this](const std::string& value) {
    reading.decimal = parse_character(value);
    if (reading.decimal == '.' || reading.decimal == ',') return;
    throw InputError(fmt::format("--decimal {}: give . or , (or point or comma)", value));
  };
  const auto character_of = [](const std::optional<char>& character) {
    return [&character] { return text_if(character.has_value(), std::string(1, character.value_or(' '))); };
  };
  const auto take_no_header = [this](const std::string& value) {
    reading.header = !parse_toggle("--no-header", value);
  };
  topic("Reading tables (by default, found from each file)");
  add({"--delimiter", "CHAR", "What separates cells: a character, or tab", Shape::value, take_delimiter,
       character_of(reading.delimiter)});
  add({"--decimal", ".|,", "The decimal mark", Shape::value, take_decimal, character_of(reading.decimal)});
  text("--encoding", "NAME", reading.encoding, "The text encoding, such as windows-1252");
  text("--sheet", "NAME|N", reading.sheet, "The sheet of an .xlsx workbook; for one file alone, write FILE.xlsx#SHEET");
  add({"--no-header", "", "The first row is data; columns are named 1, 2, 3 and so on", Shape::toggle, take_no_header,
       [this] { return text_if(!reading.header, "true"); }});
}

const Setting* Settings::find(std::string_view name) const {
  // A positional argument may be called like a flag: `choices` and --choices. The exact name decides, else the flag.
  const Setting* found = nullptr;
  const auto is_meant = [plain = plain_name(name)](const std::string& known) { return plain_name(known) == plain; };
  for (const Setting& setting : settings_) {
    if (setting.name == name) return &setting;
    if (is_meant(setting.name) || std::ranges::any_of(setting.aliases, is_meant)) found = &setting;
  }
  return found;
}

void Settings::set(std::string_view name, const std::string& value) {
  const Setting* setting = find(name);
  if (setting == nullptr) {
    Texts names;
    for (const Setting& known : settings_) names.push_back(plain_name(known.name));
    throw InputError(fmt::format("there is no flag {}; {}", in_quotes(name), did_you_mean(plain_name(name), names)));
  }
  if (setting->take) setting->take(value);
  if (setting->shape != Shape::list) std::erase_if(given_, [&](const auto& old) { return old.first == setting->name; });
  given_.emplace_back(setting->name, value);
}

Texts Settings::table_paths() const {
  Texts paths;
  for (const auto& [name, value] : given_) {
    if (find(name)->take_table) paths.push_back(value);
  }
  return paths;
}

TableOptions Settings::reading_for(TableUse use) const {
  TableOptions options = use.any ? reading : TableOptions();
  if (!use.sheet) options.sheet.clear();
  if (!use.no_header) options.header = true;
  return options;
}

Texts Settings::read_tables() {
  Texts notes;
  for (const Setting& setting : settings_) {
    for (const auto& [name, path] : given_) {
      if (!setting.take_table || name != setting.name || (path.empty() && !setting.is_required)) continue;
      Table table = read_table(path, reading_for(setting.use));
      notes.insert(notes.end(), table.notes().begin(), table.notes().end());
      setting.take_table(std::move(table));
    }
  }
  return notes;
}

}  // namespace fairset
