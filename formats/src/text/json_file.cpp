#include "formats/src/text/json_file.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>
#include <vector>

#include "fairset/error.hpp"
#include "formats/src/text/fold.hpp"
#include "formats/src/text/limits.hpp"
#include "formats/src/text/text_file.hpp"

namespace fairset {
namespace {

using Json = nlohmann::json;

/// Builds the value from the parser's events. nlohmann's own builder has no depth limit, and lets the last of two equal
/// keys win silently.
class Builder {
 public:
  Builder(std::string_view text, const std::string& name, std::size_t first_line)
      : text_(text), name_(name), first_line_(first_line), at_(text.data()) {}

  Json build() {
    const char* end = text_.data() + text_.size();
    Json::sax_parse(SharedCursor{&at_}, SharedCursor{&end}, this);
    // The parser takes a NUL for the end of the text.
    if (at_ != end || text_.ends_with('\0')) fail("not valid JSON: it has a NUL byte");
    return std::move(root_);
  }

  bool null() { return put(nullptr); }
  bool boolean(bool value) { return put(value); }
  bool number_integer(Json::number_integer_t value) { return put(value); }
  bool number_unsigned(Json::number_unsigned_t value) { return put(value); }
  bool number_float(double value, const std::string& /*text*/) { return put(value); }
  bool string(std::string& value) { return put(value); }
  bool binary(Json::binary_t& value) { return put(value); }
  bool start_object(std::size_t /*size*/) { return open(Json::object()); }
  bool start_array(std::size_t /*size*/) { return open(Json::array()); }
  bool end_object() { return close(); }
  bool end_array() { return close(); }

  bool key(std::string& key) {
    const auto [member, is_new] = open_.back()->get_ref<Json::object_t&>().emplace(key, nullptr);
    if (!is_new) fail(fmt::format("the key {} is given twice in one object; remove one", in_quotes(key)));
    slot_ = &member->second;
    return true;
  }

  bool parse_error(std::size_t /*position*/, const std::string& token, const Json::exception& error) {
    // The library's text is "[id] where - cause; last read: 'token'; expected what". The token may be huge.
    std::string_view cause = error.what();
    const std::size_t dash = cause.substr(0, cause.find('\'')).find(" - ");
    cause.remove_prefix(dash != std::string_view::npos ? dash + 3 : cause.find("] ") + 2);
    const std::size_t quotation = std::min(cause.find("; last read"), cause.find(" parsing '"));
    const std::string near = quotation == std::string_view::npos ? "" : " near " + in_quotes(token);
    fail(fmt::format("not valid JSON: {}{}", cause.substr(0, quotation), near));
  }

 private:
  bool put(Json value) {
    if (!open_.empty() && open_.back()->is_array()) slot_ = &open_.back()->emplace_back();
    *slot_ = std::move(value);
    return true;
  }

  bool open(Json container) {
    if (open_.size() == limits::json_depth) {
      fail(fmt::format("the JSON is nested deeper than the limit of {} levels", limits::json_depth));
    }
    put(std::move(container));
    open_.push_back(slot_);
    return true;
  }

  bool close() {
    open_.pop_back();
    return true;
  }

  [[noreturn]] void fail(const std::string& message) const {
    const std::size_t last_read = at_ == text_.data() ? 0 : at_ - text_.data() - 1;
    throw InputError(name_, first_line_ - 1 + line_at(text_, last_read), message);
  }

  std::string_view text_;
  const std::string& name_;
  std::size_t first_line_;
  const char* at_;
  Json root_;
  Json* slot_ = &root_;  ///< where the latest value went, or where the one after a key goes
  std::vector<Json*> open_;
};

}  // namespace

Json parse_json(std::string_view text, const std::string& name, std::size_t first_line) {
  if (trim(text).empty()) throw InputError(name, first_line, "is empty, where JSON was expected");
  return Builder(text, name, first_line).build();
}

Json read_json(const std::string& path, Source* source) {
  const TextFile file = decode(read_bytes(path, source));
  // JSON is Unicode by definition, and there is no flag to correct a guess.
  if (!file.notes.empty()) throw InputError(file.name, 0, "is not in UTF-8 or UTF-16; save it again as UTF-8");
  return parse_json(file.text(), file.name);
}

}  // namespace fairset
