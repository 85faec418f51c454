// The XML parts of a workbook as a stream of events, through expat. Names come without their namespace prefixes.
#pragma once

#include <functional>
#include <string_view>

#include "formats/src/packing/archive.hpp"

namespace fairset {

class XmlAttributes {
 public:
  explicit XmlAttributes(const char** pairs) : pairs_(pairs) {}
  /// Empty if absent.
  std::string_view operator[](std::string_view name) const;
  bool is_true(std::string_view name) const { return (*this)[name] == "1" || (*this)[name] == "true"; }

 private:
  const char** pairs_;
};

struct XmlEvents {
  std::function<void(std::string_view name, const XmlAttributes& attributes)> open = [](auto, const auto&) {};
  /// `text` is what stands between the tag before and this one: for an element with no children, its content.
  std::function<void(std::string_view name, std::string_view text)> close = [](auto, auto) {};
};

/// Throws InputError if the part is not well formed or is past a limit, and lets the events' exceptions through.
void read_xml(const Archive& archive, std::string_view path, const XmlEvents& events);

}  // namespace fairset
