#include "formats/src/workbook/xml.hpp"

#include <expat.h>
#include <fmt/format.h>

#include <exception>
#include <memory>
#include <new>
#include <string>

#include "fairset/error.hpp"
#include "formats/src/text/fold.hpp"
#include "formats/src/text/limits.hpp"

namespace fairset {
namespace {

std::string_view local_name(std::string_view name) { return name.substr(name.rfind(':') + 1); }

class Parser {
 public:
  Parser(const Archive& archive, std::string_view path, const XmlEvents& events)
      : archive_(archive), path_(path), events_(events), handle_(XML_ParserCreate(nullptr), XML_ParserFree) {
    if (!handle_) throw std::bad_alloc();
    XML_SetUserData(handle_.get(), this);
    XML_SetElementHandler(handle_.get(), forward<&Parser::open>, forward<&Parser::close>);
    XML_SetCharacterDataHandler(handle_.get(), forward<&Parser::add_text>);
    XML_SetStartDoctypeDeclHandler(handle_.get(), forward<&Parser::refuse_doctype>);
  }

  /// An empty chunk ends the part.
  void feed(std::string_view chunk) {
    // Expat goes over an unfinished tag again with each chunk, so a huge one would take quadratic time.
    bytes_since_tag_ += chunk.size();
    if (bytes_since_tag_ > limits::workbook_cell_bytes) {
      throw InputError(archive_.name(), 0,
                       fmt::format("has a cell or tag longer than the limit of {} bytes", limits::workbook_cell_bytes));
    }
    if (XML_Parse(handle_.get(), chunk.data(), chunk.size(), chunk.empty()) == XML_STATUS_OK) return;
    if (failure_) std::rethrow_exception(failure_);
    const XML_Error error = XML_GetErrorCode(handle_.get());
    if (error == XML_ERROR_NO_MEMORY) throw std::bad_alloc();
    fail(XML_ErrorString(error));
  }

 private:
  /// Calls a member from expat, through whose C code no exception may pass.
  template <auto member, class... Arguments>
  static void forward(void* user, Arguments... arguments) {
    Parser& parser = *static_cast<Parser*>(user);
    try {
      if (!parser.failure_) (parser.*member)(arguments...);
    } catch (...) {
      parser.failure_ = std::current_exception();
      XML_StopParser(parser.handle_.get(), XML_FALSE);
    }
  }

  void open(const char* name, const char** attributes) {
    if (++depth_ > limits::xml_depth) fail("nested too deeply");
    events_.open(local_name(name), XmlAttributes(attributes));
    pass_tag();
  }

  void close(const char* name) {
    --depth_;
    events_.close(local_name(name), text_);
    pass_tag();
  }

  void pass_tag() {
    text_.clear();
    bytes_since_tag_ = 0;
  }

  void add_text(const char* text, int size) { text_.append(text, size); }

  /// No workbook has one, and its entities could expand without bound.
  void refuse_doctype(const char* /*name*/, const char* /*system*/, const char* /*public*/, int /*subset*/) {
    fail("a DOCTYPE is not allowed");
  }

  [[noreturn]] void fail(std::string_view cause) const {
    archive_.fail_as_damaged(fmt::format("{}: {}", in_quotes(path_), cause));
  }

  const Archive& archive_;
  std::string_view path_;
  const XmlEvents& events_;
  std::unique_ptr<XML_ParserStruct, decltype(&XML_ParserFree)> handle_;
  std::exception_ptr failure_;
  std::string text_;
  std::size_t depth_ = 0;
  std::size_t bytes_since_tag_ = 0;
};

}  // namespace

std::string_view XmlAttributes::operator[](std::string_view name) const {
  for (const char** pair = pairs_; *pair != nullptr; pair += 2) {
    if (local_name(pair[0]) == name && !std::string_view(pair[0]).starts_with("xmlns")) return pair[1];
  }
  return {};
}

void read_xml(const Archive& archive, std::string_view path, const XmlEvents& events) {
  Parser parser(archive, path, events);
  archive.unpack(path, [&](std::string_view chunk) { parser.feed(chunk); });
  parser.feed({});
}

}  // namespace fairset
