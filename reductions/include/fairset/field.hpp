// Strict reading of a JSON problem, for any reduction. Every fault is an InputError that says where it is, as in
// "items[3].capacity: expected a whole number from 0, but found "two"".
#pragma once

#include <cstddef>
#include <initializer_list>
#include <nlohmann/json_fwd.hpp>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#pragma GCC visibility push(default)
namespace fairset {

/// A value within a problem, which must outlive it. It is cheap to copy.
class Field {
 public:
  using Keys = std::initializer_list<std::string_view>;

  /// The whole problem: an object with no keys but `keys` and an optional "version", which is at most `version`.
  Field(const nlohmann::json& problem, Keys keys, int version = 1);

  /// Checks that this is an object with no keys but `keys`, so that a misspelt one is never ignored.
  void allow(Keys keys) const;
  /// A key that is required.
  Field operator[](std::string_view key) const;
  /// Nothing if the key is absent or null, or this is no object.
  std::optional<Field> find(std::string_view key) const;
  /// For an object that may be abbreviated to its main value, as {"id": "a"} to "a": that value. `keys` are those
  /// that the object allows, the main one first.
  Field main_value(Keys keys) const;

  std::vector<Field> list() const;
  std::string text() const;
  /// A string, or the digits of an integer.
  std::string id() const;
  double number() const;
  /// A whole number from 0; one past the range of int is `unlimited`.
  int count() const;
  bool flag() const;

  // The same for a key that may be absent.
  std::vector<Field> list(std::string_view key) const;
  std::string text(std::string_view key, const std::string& otherwise) const;
  double number(std::string_view key, double otherwise) const;
  int count(std::string_view key, int otherwise) const;
  bool flag(std::string_view key, bool otherwise) const;

  const nlohmann::json& json() const { return *value_; }
  [[noreturn]] void fail(const std::string& message) const;

 private:
  Field inner(const nlohmann::json& value) const;
  void check_keys(Keys keys, bool is_root) const;
  void expect(bool holds, const char* what) const;

  const nlohmann::json* root_;
  const nlohmann::json* value_;
};

/// Numbers the ids of one kind of thing from 0. The integer 7 and the string "7" are the same id.
class Ids {
 public:
  /// `kind` is the word for messages: "item".
  explicit Ids(std::string kind) : kind_(std::move(kind)) {}

  /// Fails if the id is known.
  std::size_t add(const Field& id);
  /// Fails if it is not.
  std::size_t find(const Field& id) const;
  std::size_t find_or_add(const Field& id);

  std::size_t size() const { return texts_.size(); }
  const std::string& text(std::size_t index) const { return texts_[index]; }
  /// The id as it was first given, for a solution.
  nlohmann::json json(std::size_t index) const;

 private:
  std::string kind_;
  std::unordered_map<std::string, std::size_t> indexes_;
  std::vector<std::string> texts_;
  std::vector<bool> is_number_;
};

}  // namespace fairset
#pragma GCC visibility pop
