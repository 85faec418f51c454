#include "flags/arguments.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <CLI/CLI.hpp>
#include <algorithm>
#include <map>

#include "fairset/error.hpp"
#include "fairset/version.hpp"
#include "flags/config.hpp"

namespace fairset::cli {
namespace {

using SettingOf = std::map<const CLI::Option*, const Setting*>;

/// CLI11 only splits the arguments and writes the help. What is required may come from --config, so it is not told.
CLI::Option* add_option(CLI::App& app, const Setting& setting) {
  std::string names = setting.name;
  for (const std::string& alias : setting.aliases) names.append(",").append(alias);
  const std::string help = full_help(setting);
  if (setting.shape == Setting::Shape::toggle) return app.add_flag(names)->description(help)->group(setting.topic);
  // A positional argument may be called like a flag, as in `match choices --choices`, which CLI11 takes for a clash.
  if (setting.is_positional())
    std::ranges::transform(names, names.begin(), [](unsigned char letter) { return std::toupper(letter); });
  CLI::Option* option = app.add_option(names)->description(help)->group(setting.topic);
  option->type_name(setting.is_required ? setting.kind + " REQUIRED" : setting.kind);
  if (setting.shape == Setting::Shape::list) option->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
  return option;
}

/// The values in the order in which they were typed, since the order of rules can matter.
Settings::Given typed_values(const CLI::App& app, const SettingOf& setting_of) {
  Settings::Given typed;
  std::map<const CLI::Option*, std::size_t> taken;
  for (const CLI::Option* option : app.parse_order()) {
    typed.emplace_back(setting_of.at(option)->name, option->results().at(taken[option]++));
  }
  return typed;
}

void take_values(Command& command, const Settings::Given& typed) {
  Settings& settings = command.settings;
  for (const auto& [name, value] : typed) {
    if (name == "--config") apply_config(value, settings);
  }
  for (const auto& [name, value] : typed) settings.set(name, value);
  for (const Setting& setting : settings.all()) {
    const auto is_it = [&](const auto& given) { return given.first == setting.name; };
    if (!setting.is_required || std::ranges::any_of(settings.given(), is_it)) continue;
    throw InputError(fmt::format("{} is required; see 'fairset {} --help'", setting.name, command.about().name));
  }
}

}  // namespace

void declare_all(Command& command) {
  command.declare();
  command.settings.topic("Options");
  command.settings.add(
      {"--config", "FILE", "Read flags from a TOML file; those typed replace its values, and add to its lists"});
}

std::string full_help(const Setting& setting) {
  return setting.choices.empty() ? setting.help : fmt::format("{}: {}", setting.help, fmt::join(setting.choices, ", "));
}

Command* parse_arguments(const Commands& commands, const std::vector<std::string>& arguments) {
  CLI::App app(program_summary, "fairset");
  app.set_version_flag("--version", fmt::format("fairset {}", version));
  app.require_subcommand(0, 1);
  app.footer("Example:\n  " + commands.front()->about().example);
  SettingOf setting_of;
  for (const auto& command : commands) {
    const Command::About about = command->about();
    CLI::App& inner = *app.add_subcommand(about.name, about.summary)->footer("Example:\n  " + about.example);
    // Declaring the flags of every command would take a third of a short run.
    if (std::ranges::find(arguments, about.name) == arguments.end()) continue;
    declare_all(*command);
    for (const Setting& setting : command->settings.all()) setting_of[add_option(inner, setting)] = &setting;
  }
  try {
    app.parse(std::vector(arguments.rbegin(), arguments.rend()));
  } catch (const CLI::Success& request) {
    app.exit(request);
    return nullptr;
  } catch (const CLI::ParseError& error) {
    const auto chosen = app.get_subcommands();
    throw InputError(
        fmt::format("{}; see 'fairset {}--help'", error.what(), chosen.empty() ? "" : chosen[0]->get_name() + " "));
  }
  for (const auto& command : commands) {
    if (!app.got_subcommand(command->about().name)) continue;
    take_values(*command, typed_values(*app.get_subcommand(command->about().name), setting_of));
    return command.get();
  }
  throw InputError("name a command\n\n" + app.help());
}

}  // namespace fairset::cli
