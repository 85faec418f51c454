// Writes the man page and the completions for bash and zsh from the commands' tables of flags. The build runs it.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cstdio>
#include <exception>
#include <string>
#include <vector>

#include "fairset/files.hpp"
#include "fairset/version.hpp"
#include "flags/arguments.hpp"

namespace fairset::cli {
namespace {

using Shape = Setting::Shape;

std::vector<std::string> names_of(const Setting& setting) {
  std::vector<std::string> names = setting.aliases;
  names.insert(names.begin(), setting.name);
  return names;
}

bool names_a_file(const Setting& setting) { return setting.kind.starts_with("FILE") || setting.kind == "LIB.so"; }

std::string roff(std::string_view text) {
  std::string escaped = "\\&";  // so that no line starts with a dot or an apostrophe
  for (const char letter : text) {
    switch (letter) {
      case '\\':
        escaped += "\\e";
        break;
      case '-':
        escaped += "\\-";
        break;
      case '\'':
        escaped += "\\(aq";
        break;
      case '\n':
        escaped += ' ';
        break;
      default:
        escaped += letter;
    }
  }
  return escaped;
}

std::string man_section(const Command& command) {
  const Command::About about = command.about();
  std::string text = fmt::format(".SH \"fairset {}\"\n{}.\n", about.name, roff(about.summary));
  std::vector<std::string> topics = {"Arguments"};
  const auto topic_of = [](const Setting& setting) { return setting.is_positional() ? "Arguments" : setting.topic; };
  for (const Setting& setting : command.settings.all()) {
    if (std::ranges::count(topics, topic_of(setting)) == 0) topics.push_back(topic_of(setting));
  }
  for (const std::string& topic : topics) {
    std::string entries;
    for (const Setting& setting : command.settings.all()) {
      if (topic_of(setting) != topic) continue;
      entries +=
          fmt::format(".TP\n\\fB{}\\fP \\fI{}\\fP\n{}{}\n", roff(fmt::format("{}", fmt::join(names_of(setting), ", "))),
                      roff(setting.kind), roff(full_help(setting)), setting.is_required ? " (required)" : "");
    }
    if (!entries.empty()) text += fmt::format(".SS \"{}\"\n{}", roff(topic), entries);
  }
  return text + fmt::format(".SS Example\n.EX\n{}\n.EE\n", roff(about.example));
}

std::string man_page(const Commands& commands) {
  std::string text = fmt::format(R"(.\" -*- coding: utf-8 -*-
.TH FAIRSET 1 "" "fairset {}"
.SH NAME
fairset \- the best selection under overlapping quotas
.SH SYNOPSIS
\fBfairset\fP \fIcommand\fP [\fIarguments\fP] [\fIflags\fP]
.SH DESCRIPTION
{}
The answer goes to standard output; the summary, warnings and progress go to standard error.
)",
                                 version, program_summary);
  for (const auto& command : commands) text += man_section(*command);
  return text + R"(.SH "EXIT STATUS"
.IP 0
An answer was written.
.IP 1
\fBverify\fP or \fBaudit\fP found a violation.
.IP 2
Wrong usage or unreadable input.
.IP 3
Proven infeasible; the conflicting rules are named.
.IP 4
No answer was found in time, and infeasibility is not proven.
)";
}

std::string bash_completion(const Commands& commands) {
  std::vector<std::string> command_names;
  std::string values;
  std::string flags;
  for (const auto& command : commands) {
    const std::string name = command_names.emplace_back(command->about().name);
    std::string all;
    for (const Setting& setting : command->settings.all()) {
      const std::string choices = fmt::format("{}", fmt::join(setting.choices, " "));
      if (setting.is_positional()) {
        if (!choices.empty()) values += fmt::format("    '{0} {0}') words='{1}' ;;\n", name, choices);
        continue;
      }
      for (const std::string& flag : names_of(setting)) {
        all += fmt::format("{} ", flag);
        if (!choices.empty()) values += fmt::format("    '{} {}') words='{}' ;;\n", name, flag, choices);
      }
    }
    flags += fmt::format("    {}) words='{}--help' ;;\n", name, all);
  }
  return fmt::format(R"(_fairset() {{
  local current=${{COMP_WORDS[COMP_CWORD]}} words=
  if [ "$COMP_CWORD" = 1 ]; then
    words='{} --help --version'
  elif [[ $current == -* ]]; then
    case ${{COMP_WORDS[1]}} in
{}    esac
  else
    case "${{COMP_WORDS[1]}} ${{COMP_WORDS[COMP_CWORD - 1]}}" in
{}    esac
  fi
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
}}
complete -o default -F _fairset fairset
)",
                     fmt::join(command_names, " "), flags, values);
}

/// For a description within single quotes.
std::string zsh_text(std::string_view text) {
  std::string escaped;
  for (const char letter : text) {
    if (std::string_view("[]:\\").find(letter) != std::string_view::npos) escaped += '\\';
    escaped += letter == '\'' ? std::string("'\\''") : std::string(1, letter == '\n' ? ' ' : letter);
  }
  return escaped;
}

std::string zsh_arguments(const Setting& setting) {
  const std::string action = !setting.choices.empty() ? fmt::format("({})", fmt::join(setting.choices, " "))
                             : names_a_file(setting)  ? "_files"
                                                      : " ";
  const std::string value = setting.shape == Shape::toggle ? "" : fmt::format(":{}:{}", zsh_text(setting.kind), action);
  if (setting.is_positional()) return fmt::format(" \\\n    '{}'", value);
  std::string text;
  for (const std::string& flag : names_of(setting)) {
    text += fmt::format(" \\\n    '{}{}[{}]{}'", setting.shape == Shape::list ? "*" : "", flag, zsh_text(setting.help),
                        value);
  }
  return text;
}

std::string zsh_completion(const Commands& commands) {
  std::string summaries;
  std::string cases;
  for (const auto& command : commands) {
    const Command::About about = command->about();
    summaries += fmt::format("    '{}:{}'\n", about.name, zsh_text(about.summary));
    cases += fmt::format("  {}) _arguments", about.name);
    for (const Setting& setting : command->settings.all()) cases += zsh_arguments(setting);
    cases += " ;;\n";
  }
  return fmt::format(R"(#compdef fairset
if (( CURRENT == 2 )); then
  local -a subcommands=(
{}  )
  _describe command subcommands
  return
fi
shift words
(( CURRENT-- ))
case $words[1] in
{}esac
)",
                     summaries, cases);
}

}  // namespace
}  // namespace fairset::cli

int main() try {
  using namespace fairset::cli;
  const Commands commands = all_commands();
  for (const auto& command : commands) declare_all(*command);
  fairset::write_file("fairset.1", man_page(commands));
  fairset::write_file("fairset.bash", bash_completion(commands));
  fairset::write_file("_fairset", zsh_completion(commands));
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
