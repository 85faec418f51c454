#include "cli/flags/arguments.hpp"

#include <fmt/core.h>

#include <CLI/CLI.hpp>
#include <algorithm>
#include <charconv>

#include "fairset/error.hpp"

namespace fairset::cli {
namespace {

template <class Number>
bool parse_whole_text(std::string_view text, Number& value) {
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  return error == std::errc() && end == text.data() + text.size();
}

}  // namespace

void Flags::toggle(const std::string& name, bool& target, const std::string& help) {
  app_.add_flag(name, target, help)->group(section_);
}

void Flags::text(const std::string& name, const std::string& kind, std::string& target, const std::string& help,
                 Need need) {
  const auto take = [&target](const std::string& value) { target = value; };
  custom(name, kind, take, help, need);
}

void Flags::list(const std::string& name, const std::string& kind, std::vector<std::string>& target,
                 const std::string& help) {
  app_.add_option(name, target, help)->type_name(kind)->allow_extra_args(false)->group(section_);
}

std::uint64_t Flags::parse_count(const std::string& name, const std::string& value, std::uint64_t least,
                                 std::uint64_t most) {
  std::uint64_t count = 0;
  if (!parse_whole_text(value, count) || count < least || count > most) {
    throw InputError(fmt::format("{} {}: give a whole number from {} to {}", name, value, least, most));
  }
  return count;
}

void Flags::number(const std::string& name, const std::string& kind, double& target, double least, double most,
                   const std::string& help) {
  const auto take = [=, &target](const std::string& value) {
    const std::string digits = value.ends_with('%') ? value.substr(0, value.size() - 1) + "e-2" : value;
    if (!parse_whole_text(digits, target) || !(target >= least && target <= most)) {
      throw InputError(fmt::format("{} {}: give a number from {} to {}", name, value, least, most));
    }
  };
  custom(name, kind, take, help);
}

void Flags::custom(const std::string& name, const std::string& kind,
                   const std::function<void(const std::string&)>& take, const std::string& help, Need need) {
  app_.add_option_function<std::string>(name, take, help)
      ->type_name(kind)
      ->required(need == Need::required)
      ->group(section_);
}

Command* parse_arguments(const Commands& commands, const std::vector<std::string>& arguments) {
  CLI::App app("The best selection under overlapping quotas, with a proof of how good it is.", "fairset");
  app.set_version_flag("--version", "fairset " FAIRSET_VERSION);
  app.require_subcommand(0, 1);
  app.footer("Example:\n  " + commands.front()->about().example);
  for (const auto& command : commands) {
    const Command::About about = command->about();
    Flags flags(*app.add_subcommand(about.name, about.summary)->footer("Example:\n  " + about.example));
    // Declaring the flags of every command would take a third of a short run.
    if (std::ranges::find(arguments, about.name) != arguments.end()) command->declare(flags);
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
    for (const CLI::Option* option : app.get_subcommand(command->about().name)->get_options()) {
      if (option->count() > 0) command->settings[option->get_name()] = option->results();
    }
    return command.get();
  }
  throw InputError("name a command\n\n" + app.help());
}

void apply_settings(const Settings& settings, const std::function<void(Flags&)>& declare,
                    const std::function<std::string(const std::string&)>& locate) {
  CLI::App app;
  Flags flags(app);
  declare(flags);
  try {
    for (CLI::Option* option : app.get_options()) {
      const auto given = settings.find(option->get_name());
      if (given == settings.end()) continue;
      for (const std::string& value : given->second)
        option->add_result(option->get_type_name() == "FILE" ? locate(value) : value);
      option->run_callback();
    }
  } catch (const CLI::Error& error) {
    throw InputError(error.what());
  }
}

}  // namespace fairset::cli
