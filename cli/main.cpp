#include <csignal>
#include <cstdio>
#include <exception>
#include <new>

#include "cli/commands/commands.hpp"

int main(int argc, char** argv) {
  using namespace fairset::cli;
  // A closed pipe or a file size limit becomes a write error, which is reported like any other.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  try {
    const Commands commands = all_commands();
    Command* command = parse_arguments(commands, {argv + 1, argv + argc});
    return command != nullptr ? command->run() : answered;
  } catch (const std::bad_alloc&) {
    std::fputs("fairset: error: out of memory; use a smaller input or allow more memory\n", stderr);
  } catch (const std::exception& error) {
    std::fprintf(stderr, "fairset: error: %s\n", error.what());
  }
  return bad_input;
}
