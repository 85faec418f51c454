#include "flags/config.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <vector>

#define TOML_ENABLE_FORMATTERS 0
#include <toml++/toml.h>

#include "fairset/error.hpp"

namespace fairset::cli {
namespace {

toml::table parse_config(const std::string& path) {
  std::ifstream file;
  if (!std::filesystem::is_directory(path)) file.open(path, std::ios::binary);
  if (!file.is_open()) throw InputError(path, 0, "cannot be read; --config takes the name of a TOML file");
  try {
    return toml::parse(std::string(std::istreambuf_iterator<char>(file), {}));
  } catch (const toml::parse_error& error) {
    throw InputError(
        path, error.source().begin.line,
        fmt::format(R"(not valid TOML ({}); write lines such as top = 20 and min = ["sex=f:40%"], in UTF-8)",
                    error.description()));
  }
}

std::string as_text(const toml::node& value) {
  if (const auto* text = value.as_string()) return text->get();
  if (const auto* whole = value.as_integer()) return std::to_string(whole->get());
  if (const auto* number = value.as_floating_point()) return fmt::format("{}", number->get());
  if (const auto* truth = value.as_boolean()) return truth->get() ? "true" : "false";
  throw InputError("give a text in quotes, a number, true or false; flags stand at the top level, in no [table]");
}

void apply_key(std::string_view key, const toml::node& value, Settings& settings) {
  // A key is a flag before it is a positional argument of the same name.
  const Setting* flag = settings.find(fmt::format("--{}", key));
  const std::string name = flag != nullptr ? flag->name : std::string(key);
  if (name == "--config") throw InputError("one such file cannot name another; copy its keys here");
  const toml::array* list = value.as_array();
  if (list == nullptr) return settings.set(name, as_text(value));
  if (flag != nullptr && flag->shape != Setting::Shape::list) throw InputError("this flag takes one value, not a list");
  for (const toml::node& element : *list) settings.set(name, as_text(element));
}

}  // namespace

void apply_config(const std::string& path, Settings& settings) {
  const toml::table config = parse_config(path);
  std::vector<const toml::key*> keys;
  for (const auto& entry : config) keys.push_back(&entry.first);
  std::ranges::sort(keys, {}, [](const toml::key* key) { return key->source().begin.line; });
  for (const toml::key* key : keys) {
    try {
      apply_key(key->str(), config.at(key->str()), settings);
    } catch (const InputError& error) {
      throw InputError(path, key->source().begin.line, fmt::format("{}: {}", key->str(), error.what()));
    }
  }
}

}  // namespace fairset::cli
