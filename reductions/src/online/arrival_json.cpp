#include "reductions/src/online/arrival_json.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <iterator>
#include <nlohmann/json.hpp>

#include "fairset/hypergraph.hpp"
#include "formats/src/text/fold.hpp"
#include "formats/src/text/json_file.hpp"

namespace fairset::online {
namespace {

using Json = nlohmann::json;
using namespace std::string_view_literals;

[[noreturn]] void refuse(std::string_view what, const Json& value, std::string_view wanted) {
  const std::string found = value.is_array() ? "a list" : value.is_object() ? "an object" : in_quotes(value.dump());
  throw InputError(fmt::format("{} is {}; give {}", what, found, wanted));
}

const Json& required(const Json& object, std::string_view key, std::string_view where) {
  const auto member = object.find(key);
  if (member != object.end()) return *member;
  throw InputError(fmt::format("{} has no \"{}\"; add it", where, key));
}

void read_id(const Json& value, std::string_view what, std::string& id) {
  if (value.is_string()) {
    id = value.get_ref<const std::string&>();
  } else if (value.is_number() && (value.is_number_integer() || std::abs(value.get<double>()) < 1e15)) {
    id = value.dump();
  } else {
    // A longer number has lost digits, and could pass for another id.
    refuse(what, value, "an id as a string");
  }
}

int read_count(const Json& value, std::string_view what) {
  const double count = value.is_number() ? value.get<double>() : -1;
  if (count < 0 || count != std::floor(count)) refuse(what, value, "a whole number from 0");
  return static_cast<int>(std::min<double>(count, unlimited));
}

double read_weight(const Json& value) {
  if (!value.is_number()) refuse("a weight", value, "a number");
  return value.get<double>();
}

void read_attributes(const Json& object, Arrival::Attributes& attributes) {
  if (!object.is_object()) refuse("\"attributes\"", object, R"(an object such as {"department": "physics"})");
  for (const auto& [name, value] : object.get_ref<const Json::object_t&>()) {
    if (value.is_structured()) refuse("the attribute " + in_quotes(name), value, "one string or number");
    attributes.emplace_back(name, value.is_string() ? value.get<std::string>() : value.is_null() ? "" : value.dump());
  }
}

void read_choice(const Json& value, Arrival::Choice& choice, std::vector<std::string>& unknown_keys) {
  if (!value.is_object()) return read_id(value, "a platform", choice.platform);
  read_id(required(value, "platform", "a choice"), "a platform", choice.platform);
  for (const auto& [key, member] : value.get_ref<const Json::object_t&>()) {
    if (key == "weight"sv) {
      choice.weight = read_weight(member);
    } else if (key == "attributes"sv) {
      read_attributes(member, choice.attributes);
    } else if (key != "platform"sv) {
      unknown_keys.push_back(key);
    }
  }
}

void read_weights(const Json& weights, std::vector<Arrival::Choice>& choices) {
  if (!weights.is_structured()) refuse("\"weights\"", weights, "a list with a number for each platform");
  if (weights.is_array() && weights.size() != choices.size()) {
    throw InputError(
        fmt::format("there are {} weights for {} platforms; give one for each", weights.size(), choices.size()));
  }
  for (std::size_t index = 0; index < choices.size(); ++index) {
    Arrival::Choice& choice = choices[index];
    choice.weight =
        read_weight(weights.is_array() ? weights[index] : required(weights, choice.platform, "\"weights\""));
  }
}

void read_classes(const Json& list, std::vector<Arrival::Class>& classes) {
  constexpr std::string_view wanted = R"(a list such as [{"platforms": ["c1", "c2"], "max": 1}])";
  if (!list.is_array()) refuse("\"classes\"", list, wanted);
  for (const Json& own : list) {
    if (!own.is_object()) refuse("a class", own, wanted);
    classes.push_back({read_ids(required(own, "platforms", "a class"), "platforms"),
                       read_count(required(own, "max", "a class"), "the max of a class")});
    if (own.size() > 2) throw InputError(R"(a class takes only "platforms" and "max"; remove its other keys)");
  }
}

void write_attributes(const Arrival::Attributes& attributes, std::string& out) {
  if (attributes.empty()) return;
  out += R"(, "attributes": )";
  // JSON has no room for a name that is given twice, which is allowed if no quota names it.
  std::vector<const Arrival::Attributes::value_type*> distinct;
  for (const auto& attribute : attributes) distinct.push_back(&attribute);
  const auto name = [](const auto* attribute) -> const std::string& { return attribute->first; };
  std::ranges::stable_sort(distinct, {}, name);
  const auto is_repeat = [](const auto* a, const auto* b) { return a->first == b->first; };
  distinct.erase(std::unique(distinct.begin(), distinct.end(), is_repeat), distinct.end());
  write_all(distinct, "{}", out, [&](const auto* attribute) {
    write_string(attribute->first, out);
    out += ": ";
    write_string(attribute->second, out);
  });
}

void write_choice(const Arrival::Choice& choice, std::string& out) {
  if (choice.attributes.empty()) return write_string(choice.platform, out);
  out += R"({"platform": )";
  write_string(choice.platform, out);
  write_attributes(choice.attributes, out);
  out += '}';
}

}  // namespace

Json parse_object(std::string_view line) {
  Json object;
  try {
    object = parse_json(line, "", 1);
  } catch (const InputError& error) {
    const std::string message = error.what();
    throw InputError(message.substr(message.find(' ') + 1));
  }
  if (!object.is_object()) refuse("the line", object, R"(an object such as {"item": "s1", "platforms": ["c1"]})");
  return object;
}

std::vector<std::string> read_ids(const Json& list, std::string_view key) {
  if (!list.is_array()) refuse(fmt::format("\"{}\"", key), list, "a list of ids");
  std::vector<std::string> ids;
  for (const Json& id : list) read_id(id, "a platform", ids.emplace_back());
  return ids;
}

void read_arrival(const Json& object, Arrival& item, std::vector<std::string>& unknown_keys) {
  item.id.clear();
  item.choices.clear();
  item.attributes.clear();
  item.classes.clear();
  item.capacity = 1;
  read_id(required(object, "item", "the line"), "\"item\"", item.id);
  const Json& platforms = required(object, "platforms", "the line");
  if (!platforms.is_array()) refuse("\"platforms\"", platforms, "a list of ids");
  for (const Json& choice : platforms) read_choice(choice, item.choices.emplace_back(), unknown_keys);

  for (const auto& [key, member] : object.get_ref<const Json::object_t&>()) {
    if (member.is_null() || key == "item"sv || key == "platforms"sv) continue;
    if (key == "attributes"sv) {
      read_attributes(member, item.attributes);
    } else if (key == "capacity"sv) {
      item.capacity = read_count(member, "the capacity");
    } else if (key == "weights"sv) {
      read_weights(member, item.choices);
    } else if (key == "classes"sv) {
      read_classes(member, item.classes);
    } else {
      unknown_keys.push_back(key);
    }
  }
}

void write_string(std::string_view text, std::string& out) {
  if (std::ranges::all_of(text, [](char c) { return static_cast<signed char>(c) >= ' ' && c != '"' && c != '\\'; })) {
    out += '"';
    out += text;
    out += '"';
    return;
  }
  try {
    out += Json(text).dump();
  } catch (const Json::type_error&) {
    throw InputError("a text is not valid UTF-8; convert it");
  }
}

void write_members(const Arrival& item, std::string& out) {
  out += R"("item": )";
  write_string(item.id, out);
  write_attributes(item.attributes, out);
  if (item.capacity != 1) out.append(R"(, "capacity": )").append(std::to_string(item.capacity));
  out += R"(, "platforms": )";
  write_all(item.choices, "[]", out, [&](const Arrival::Choice& choice) { write_choice(choice, out); });
  if (std::ranges::any_of(item.choices, [](const Arrival::Choice& choice) { return choice.weight != 1; })) {
    out += R"(, "weights": )";
    write_all(item.choices, "[]", out, [&](const Arrival::Choice& choice) { out += fmt::format("{}", choice.weight); });
  }
  if (item.classes.empty()) return;
  out += R"(, "classes": )";
  write_all(item.classes, "[]", out, [&](const Arrival::Class& own) {
    out += R"({"platforms": )";
    write_all(own.platforms, "[]", out, [&](const std::string& id) { write_string(id, out); });
    out += fmt::format(R"(, "max": {}}})", own.max);
  });
}

}  // namespace fairset::online
