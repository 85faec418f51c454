#include <csignal>
#include <cstdio>
#include <exception>
#include <new>

#include "flags/arguments.hpp"

int main(int argc, char** argv) {
  using namespace fairset::cli;
  constexpr int bad_input = 2;
  // A closed pipe or a file size limit becomes a write error, which is reported like any other.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  try {
    const Commands commands = all_commands();
    Command* command = parse_arguments(commands, {argv + 1, argv + argc});
    return command != nullptr ? static_cast<int>(command->run()) : 0;
  } catch (const std::bad_alloc&) {
    std::fputs("fairset: error: out of memory; use a smaller input or allow more memory\n", stderr);
  } catch (const std::exception& error) {
    std::fprintf(stderr, "fairset: error: %s\n", error.what());
  }
  return bad_input;
}
