#include "reductions/src/online/stream.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <cerrno>
#include <nlohmann/json.hpp>
#include <system_error>
#include <utility>

#include "formats/src/text/fold.hpp"
#include "formats/src/text/limits.hpp"
#include "reductions/src/online/arrival_json.hpp"
#include "reductions/src/online/line_stream.hpp"

namespace fairset {
namespace online {
namespace {

/// Turns lines of input into lines of output.
class Responder {
 public:
  Responder(Registrar& registrar, const StreamListener& listener) : registrar_(registrar), listener_(listener) {}

  /// Appends the answer to the stream's present line, unless that is blank.
  void answer(LineStream& stream, std::string& out) {
    item_.id.clear();
    try {
      const std::string_view line = trim(stream.line());
      if (line.empty()) return;
      const nlohmann::json object = parse_object(line);
      unknown_keys_.clear();
      read_arrival(object, item_, unknown_keys_);
      const std::uint32_t number = registrar_.enrol(item_);
      warn_of_unknown_keys(stream.number());
      out += R"({"item": )";
      // An id that came as a number goes back as one.
      object["item"].is_string() ? write_string(item_.id, out) : void(out += item_.id);
      out += R"(, "platforms": )";
      registrar_.write_platforms(number, out);
      out += "}\n";
    } catch (const InputError& error) {
      ++errors_;
      const auto quoted = [](const nlohmann::json& text) {
        return text.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
      };
      out += fmt::format(R"({{"error": {}, "line": {})", quoted(error.what()), stream.number());
      out += item_.id.empty() ? "}\n" : fmt::format(", \"item\": {}}}\n", quoted(item_.id));
    }
  }

  void show_new_warnings() {
    while (shown_ < registrar_.warnings().size()) warn(registrar_.warnings()[shown_++]);
  }

  std::size_t errors() const { return errors_; }

 private:
  void warn(const std::string& warning) const {
    if (listener_.warning) listener_.warning(warning);
  }

  void warn_of_unknown_keys(std::size_t line) {
    constexpr std::size_t most_told = 10;
    for (const std::string& key : unknown_keys_) {
      const std::size_t told = told_keys_.size();
      if (told == most_told || told_keys_.insert({key}) < told) continue;
      warn(fmt::format("line {}: the key {} is ignored; docs/online.md lists the keys", line, in_quotes(key)));
    }
  }

  Registrar& registrar_;
  const StreamListener& listener_;
  Arrival item_;
  std::vector<std::string> unknown_keys_;
  StringPool told_keys_;
  std::size_t shown_ = 0;
  std::size_t errors_ = 0;
};

struct OpenArrivals {
  explicit OpenArrivals(const std::string& path)
      : descriptor(path == "-" ? dup(STDIN_FILENO) : open(path.c_str(), O_RDONLY | O_CLOEXEC)) {
    if (descriptor < 0) throw InputError(path, 0, "cannot be read: " + std::generic_category().message(errno));
  }
  OpenArrivals(const OpenArrivals&) = delete;
  OpenArrivals& operator=(const OpenArrivals&) = delete;
  ~OpenArrivals() { close(descriptor); }

  int descriptor;
};

}  // namespace
}  // namespace online

StreamLog serve(const OnlineRequest& request, const std::string& arrivals, const StreamListener& listener) {
  using namespace online;
  const OpenArrivals file(arrivals);
  LineStream stream(file.descriptor, arrivals == "-" ? "standard input" : arrivals, limits::line_bytes);
  const auto served = std::make_shared<Served>(request);
  Responder responder(served->registrar, listener);
  responder.show_new_warnings();
  if (const std::size_t known = served->registrar.totals().items; known > 0 && listener.resumed)
    listener.resumed(known);
  while (stream.fill()) {
    while (stream.next()) responder.answer(stream, served->answers);
    served->registrar.commit();
    if (listener.answers) listener.answers(std::exchange(served->answers, {}));
    responder.show_new_warnings();
  }
  served->errors = responder.errors();
  return {served};
}

}  // namespace fairset
