// The table of a request's flags. The command line, --config, the man page, completions, certificates and Python's
// keywords are all made from it, so a flag has one name and one meaning everywhere.
//
//     fairset::Settings settings;
//     fairset::declare(settings, request, options);  // see flags.hpp
//     settings.set("--weight", "interest");
#pragma once

#include <cstdint>
#include <deque>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "fairset/table.hpp"

#pragma GCC visibility push(default)
namespace fairset {

/// Which of the flags for reading tables are meant for a table.
struct TableUse {
  bool sheet = true;
  bool no_header = true;  ///< not for a table whose columns are known only by their names
  bool any = true;        ///< not for a table that fairset wrote itself
};

/// One flag, bound to the field that holds its value.
struct Setting {
  enum class Shape { toggle, value, list };

  std::string name;  ///< "--min"; without dashes, it is positional
  std::string kind;  ///< the word that stands for the value in the help: "FILE", "RULE"
  std::string help;
  Shape shape = Shape::value;
  /// Takes one value. Throws InputError if it is wrong.
  std::function<void(const std::string&)> take = {};
  /// What `take` must be given to restore the field. Null for a flag that is no part of the problem.
  std::function<std::vector<std::string>()> values = {};
  std::string topic = {};                 ///< the heading in the help
  std::vector<std::string> aliases = {};  ///< other names: "-o"
  std::vector<std::string> choices = {};  ///< for the help and for completions; the library checks them itself
  bool is_required = false;

  // Only for a table:
  std::function<void(Table)> take_table = {};
  std::function<const Table*()> table = {};
  TableUse use = {};

  bool is_positional() const { return !name.starts_with('-'); }
};

/// The fields that are declared must outlive it. Each declaration returns its entry, to be completed.
class Settings {
 public:
  using Given = std::vector<std::pair<std::string, std::string>>;

  Settings() = default;
  Settings(const Settings&) = delete;
  Settings& operator=(const Settings&) = delete;

  /// Puts the following flags under a heading.
  void topic(std::string heading) { topic_ = std::move(heading); }
  Setting& add(Setting setting);
  Setting& toggle(const std::string& name, bool& target, const std::string& help);
  Setting& text(const std::string& name, const std::string& kind, std::string& target, const std::string& help);
  /// A flag that may be given many times, with one value each.
  Setting& list(const std::string& name, const std::string& kind, std::vector<std::string>& target,
                const std::string& help);
  /// A finite number from `least` to `most`; "0.1%" reads as 0.001.
  Setting& number(const std::string& name, const std::string& kind, double& target, double least, double most,
                  const std::string& help);
  /// A whole number from `least` to `most`. A field outside that range counts as not set.
  template <class Count>
  Setting& count(const std::string& name, Count& target, std::uint64_t least, std::uint64_t most,
                 const std::string& help) {
    const auto take = [=, &target](const std::string& value) { target = parse_count(name, value, least, most); };
    const auto values = [=, &target] {
      const bool is_set = std::cmp_greater_equal(target, least) && std::cmp_less_equal(target, most);
      return std::vector<std::string>(is_set ? 1 : 0, std::to_string(target));
    };
    return add({name, "N", help, Setting::Shape::value, take, values});
  }
  /// A table, given as a path that read_tables reads, or as a Table. The first form is required.
  Setting& table(const std::string& name, Table& target, const std::string& help, TableUse use = {});
  Setting& table(const std::string& name, std::optional<Table>& target, const std::string& help, TableUse use = {});
  /// Declares --delimiter, --decimal, --encoding, --sheet and --no-header, which fill `reading`.
  void reading_flags();

  const std::deque<Setting>& all() const { return settings_; }
  /// By its name or an alias, with or without the dashes in front; "time_limit" finds --time-limit. Null if unknown.
  const Setting* find(std::string_view name) const;
  /// Gives a flag one value; a toggle takes "true" or "false". Throws InputError.
  void set(std::string_view name, const std::string& value);
  /// Every call of `set` so far, in order, by Setting::name.
  const Given& given() const { return given_; }

  /// The paths that read_tables reads.
  std::vector<std::string> table_paths() const;
  /// `reading`, as far as it is meant for a table of this use.
  TableOptions reading_for(TableUse use) const;
  /// Reads each table that was given as a path, and returns the readers' notes. Throws InputError.
  std::vector<std::string> read_tables();

  /// Throws InputError, which names the flag, unless `value` is a whole number in the range.
  static std::uint64_t parse_count(const std::string& name, const std::string& value, std::uint64_t least,
                                   std::uint64_t most);

  TableOptions reading;

 private:
  std::deque<Setting> settings_;
  Given given_;
  std::string topic_ = "Options";
};

}  // namespace fairset
#pragma GCC visibility pop
