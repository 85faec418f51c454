#include "fairset/field.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "core/src/support/limits.hpp"
#include "fairset/error.hpp"
#include "formats/src/hypergraph/listing.hpp"
#include "formats/src/text/fold.hpp"

namespace fairset {
namespace {

using Json = nlohmann::json;

// A path is searched for only when a message needs one, which keeps a Field small.
std::optional<std::string> path_to(const Json& from, const Json* target) {
  if (&from == target) return "";
  if (!from.is_structured()) return std::nullopt;
  std::size_t index = 0;
  for (auto child = from.begin(); child != from.end(); ++child, ++index) {
    const auto rest = path_to(*child, target);
    if (rest) return from.is_array() ? fmt::format("[{}]{}", index, *rest) : fmt::format(".{}{}", child.key(), *rest);
  }
  return std::nullopt;
}

std::string describe(const Json& value) {
  if (value.is_string()) return "the text " + in_quotes(value.get_ref<const std::string&>());
  return value.is_array() ? "a list" : value.is_object() ? "an object" : value.dump();
}

}  // namespace

Field::Field(const Json& problem, Keys keys, int version) : root_(&problem), value_(&problem) {
  const auto stated = find("version");
  if (stated) stated->expect(stated->count() >= 1, "a number from 1");
  if (stated && stated->count() > version) {
    fail(fmt::format("this problem has format version {}, and only versions up to {} can be read; upgrade fairset",
                     stated->count(), version));
  }
  check_keys(keys, true);
}

void Field::allow(Keys keys) const { check_keys(keys, false); }

void Field::check_keys(Keys keys, bool is_root) const {
  expect(value_->is_object(), "an object");
  for (auto child = value_->begin(); child != value_->end(); ++child) {
    if (std::ranges::count(keys, child.key()) > 0 || (is_root && child.key() == "version")) continue;
    fail(fmt::format("unknown key {}; {}", in_quotes(child.key()),
                     did_you_mean(child.key(), {keys.begin(), keys.end()})));
  }
}

Field Field::operator[](std::string_view key) const {
  expect(value_->is_object(), "an object");
  const auto found = find(key);
  if (!found) fail(fmt::format("the key '{}' is missing", key));
  return *found;
}

std::optional<Field> Field::find(std::string_view key) const {
  const auto found = value_->find(key);
  if (found == value_->end() || found->is_null()) return std::nullopt;
  return inner(*found);
}

Field Field::main_value(Keys keys) const {
  if (!value_->is_object()) return *this;
  allow(keys);
  return (*this)[*keys.begin()];
}

std::vector<Field> Field::list() const {
  expect(value_->is_array(), "a list");
  std::vector<Field> elements;
  elements.reserve(value_->size());
  for (const Json& element : *value_) elements.push_back(inner(element));
  return elements;
}

std::string Field::text() const {
  expect(value_->is_string(), "text");
  return value_->get<std::string>();
}

std::string Field::id() const {
  expect(value_->is_string() || value_->is_number_integer(), "an id (text or an integer)");
  return value_->is_string() ? text() : value_->dump();
}

double Field::number() const {
  expect(value_->is_number(), "a number");
  const auto value = value_->get<double>();
  if (!(std::abs(value) <= limits::weight)) fail(fmt::format("give a finite number within ±{}", limits::weight));
  return value;
}

int Field::count() const {
  const auto value = value_->is_number() ? to_capacity(value_->get<double>()) : std::nullopt;
  expect(value.has_value(), "a whole number from 0");
  return value.value_or(0);
}

bool Field::flag() const {
  expect(value_->is_boolean(), "true or false");
  return value_->get<bool>();
}

std::vector<Field> Field::list(std::string_view key) const {
  const auto found = find(key);
  return found ? found->list() : std::vector<Field>();
}

std::string Field::text(std::string_view key, const std::string& otherwise) const {
  const auto found = find(key);
  return found ? found->text() : otherwise;
}

double Field::number(std::string_view key, double otherwise) const {
  const auto found = find(key);
  return found ? found->number() : otherwise;
}

int Field::count(std::string_view key, int otherwise) const {
  const auto found = find(key);
  return found ? found->count() : otherwise;
}

bool Field::flag(std::string_view key, bool otherwise) const {
  const auto found = find(key);
  return found ? found->flag() : otherwise;
}

void Field::fail(const std::string& message) const {
  const std::string path = path_to(*root_, value_).value_or("");
  throw InputError(path.empty() ? message : fmt::format("{}: {}", path.substr(1), message));
}

Field Field::inner(const Json& value) const {
  Field field = *this;
  field.value_ = &value;
  return field;
}

void Field::expect(bool holds, const char* what) const {
  if (!holds) fail(fmt::format("expected {}, but found {}", what, describe(*value_)));
}

std::size_t Ids::add(const Field& id) {
  const std::size_t next = size();
  if (find_or_add(id) < next) id.fail(fmt::format("the {} {} is listed twice; keep one", kind_, in_quotes(id.id())));
  return next;
}

std::size_t Ids::find(const Field& id) const {
  const std::string text = id.id();
  const auto found = indexes_.find(text);
  if (found == indexes_.end()) {
    id.fail(fmt::format("unknown {} {}; {}", kind_, in_quotes(text), did_you_mean(text, texts_)));
  }
  return found->second;
}

std::size_t Ids::find_or_add(const Field& id) {
  const auto [entry, is_new] = indexes_.try_emplace(id.id(), size());
  if (is_new) {
    texts_.push_back(entry->first);
    is_number_.push_back(id.json().is_number());
  }
  return entry->second;
}

Json Ids::json(std::size_t index) const { return is_number_[index] ? Json::parse(texts_[index]) : Json(texts_[index]); }

}  // namespace fairset
