// An arrival as a line of JSON. The journal uses the same form.
#pragma once

#include <nlohmann/json_fwd.hpp>
#include <string>
#include <string_view>
#include <vector>

#include "fairset/online.hpp"

namespace fairset::online {

/// One line as an object. Throws InputError, with no file or line in the message.
nlohmann::json parse_object(std::string_view line);

/// Overwrites `item`, and adds the keys that mean nothing to `unknown_keys`. Throws InputError; the id is read first.
void read_arrival(const nlohmann::json& object, Arrival& item, std::vector<std::string>& unknown_keys);

/// A list of ids, each a string or a number. `key` is for the message of the InputError.
std::vector<std::string> read_ids(const nlohmann::json& list, std::string_view key);

/// Appends the members of the item's object, without the braces. Throws InputError if a text is not UTF-8.
void write_members(const Arrival& item, std::string& out);

/// Appends a JSON string. Throws InputError if the text is not UTF-8.
void write_string(std::string_view text, std::string& out);

/// Appends write(element) for each, with commas between and `brackets` around.
template <class Elements, class Write>
void write_all(const Elements& elements, std::string_view brackets, std::string& out, Write write) {
  out += brackets.front();
  const char* separator = "";
  for (const auto& element : elements) {
    out += std::exchange(separator, ", ");
    write(element);
  }
  out += brackets.back();
}

}  // namespace fairset::online
