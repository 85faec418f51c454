// HIF, the Hypergraph Interchange Format. It is checked against its schema and read as a stream of events: a tree of
// JSON values would take twenty times the memory, and would not know the lines.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <nlohmann/json.hpp>

#include "core/src/support/limits.hpp"
#include "formats/src/hypergraph/formats.hpp"
#include "formats/src/text/fold.hpp"
#include "formats/src/text/json_file.hpp"
#include "formats/src/text/limits.hpp"
#include "formats/src/text/string_pool.hpp"

namespace fairset {
namespace {

using Json = nlohmann::json;

enum class Kind { other, number, string, object, array };

struct Value {
  Kind kind = Kind::other;
  double number = 0;
  std::string_view text = {};  // a string, or the digits of an integer
};

// An element of "nodes", "edges" or "incidences".
struct Record {
  std::optional<VertexId> node;
  std::optional<EdgeId> edge;
  std::optional<double> weight;
  std::optional<int> capacity;
  std::optional<int> floor;
};

// An id is pooled behind a letter for its type, as 1 and "1" differ.
std::vector<Name> names_of(const StringPool& ids) {
  std::vector<Name> names;
  names.reserve(ids.size());
  for (std::size_t id = 0; id < ids.size(); ++id) names.push_back({std::string(ids[id].substr(1)), ids[id][0] == 'n'});
  return names;
}

class HifReader {
 public:
  explicit HifReader(const TextFile& file) : file_(file), position_(file.text().data()) {}

  Listing read() {
    const char* end = position_ + file_.text().size();
    if (!Json::sax_parse(SharedCursor{&position_}, SharedCursor{&end}, this)) {
      parse_json(file_.text(), file_.name);  // words the fault
      fail("this is not valid JSON");
    }
    listing_.format = "hif";
    listing_.vertex_count = nodes_.size();
    listing_.vertex_names = names_of(nodes_);
    listing_.edge_names = names_of(edges_);
    listing_.group_incidences(incidences_, edges_.size());
    for (const auto& weight : weights_) listing_.weights.push_back(weight.value_or(1));
    fill_limits();
    return std::move(listing_);
  }

  // The events of nlohmann::json::sax_parse.
  bool null() { return take({}); }
  bool boolean(bool /*value*/) { return take({}); }
  bool binary(Json::binary_t& /*value*/) { return take({}); }
  bool number_integer(std::int64_t value) { return take({Kind::number, double(value), std::to_string(value)}); }
  bool number_unsigned(std::uint64_t value) { return take({Kind::number, double(value), std::to_string(value)}); }
  bool number_float(double value, const std::string& spelling) {
    if (spelling.find_first_of(".eE") == std::string::npos) return take({Kind::number, value, spelling});
    return take({Kind::number, value, value == std::floor(value) ? fmt::format("{:.0f}", value + 0.0) : ""});
  }
  bool string(std::string& text) { return take({Kind::string, 0, text}); }
  bool start_object(std::size_t /*size*/) { return open(Kind::object); }
  bool start_array(std::size_t /*size*/) { return open(Kind::array); }
  bool end_array() { return close(); }
  bool end_object() {
    if (depth_ == 3 && in_records()) finish_record();
    if (depth_ == 1 && std::ranges::count(keys_[1], "incidences") == 0) fail("HIF requires the key 'incidences'");
    return close();
  }
  bool key(std::string& name) {
    if (depth_ >= keys_.size()) return true;
    auto& keys = keys_[depth_];
    const bool is_free_form = depth_ != 1 && !(depth_ == 3 && in_records());
    if (is_free_form) keys.clear();
    if (std::ranges::count(keys, name) > 0) fail(fmt::format("the key {} is repeated; keep one", in_quotes(name)));
    keys.push_back(name);
    return true;
  }
  static bool parse_error(std::size_t /*offset*/, const std::string& /*token*/, const Json::exception& /*error*/) {
    return false;
  }

 private:
  std::string_view key_at(std::size_t depth) const {
    return keys_[depth].empty() ? std::string_view() : keys_[depth].back();
  }
  std::string_view section() const { return key_at(1); }
  bool in_records() const { return section() == "incidences" || section() == "nodes" || section() == "edges"; }

  InputError fault(const std::string& message) const {
    const std::size_t consumed = position_ - file_.text().data();
    return {file_.name, line_at(file_.text(), std::max<std::size_t>(consumed, 1) - 1), message};
  }
  [[noreturn]] void fail(const std::string& message) const { throw fault(message); }
  void require(bool holds, const char* what) const {
    if (!holds) fail(fmt::format("{} must be {}", in_quotes(key_at(depth_)), what));
  }

  bool open(Kind kind) {
    take({kind});
    if (++depth_ > limits::json_depth) fail(fmt::format("JSON is nested more than {} deep", limits::json_depth));
    if (depth_ < keys_.size()) keys_[depth_].clear();
    return true;
  }
  bool close() {
    --depth_;
    return true;
  }

  bool take(const Value& value) {
    if (depth_ == 0 && value.kind != Kind::object) fail("HIF is a JSON object with the key 'incidences'");
    if (depth_ == 1) take_section(value);
    if (in_records()) {
      if (depth_ == 2 && value.kind != Kind::object) fail(fmt::format("each of '{}' must be an object", section()));
      if (depth_ == 3) take_field(value);
      if (depth_ == 4) take_attribute(value);
    } else if (depth_ == 3 && key_at(2) == "fairset" && key_at(3) == "version") {
      require(value.kind == Kind::number && value.number >= 1, "a number from 1");
      if (value.number <= hif_version) return true;
      fail(fmt::format("this file has format version {}, and only versions up to {} can be read; upgrade fairset",
                       value.number, hif_version));
    }
    return true;
  }

  void take_section(const Value& value) const {
    if (in_records()) return require(value.kind == Kind::array, "a list");
    if (section() == "metadata") return require(value.kind == Kind::object, "an object");
    if (section() != "network-type") {
      fail(fmt::format("HIF has no top-level key {}; put it in 'metadata'", in_quotes(section())));
    }
    require(value.text == "undirected" || value.text == "directed" || value.text == "asc",
            "'undirected', 'directed' or 'asc'");
  }

  void take_field(const Value& value) {
    const std::string_view field = key_at(3);
    if (field == "node" && section() != "edges") {
      record_.node = VertexId(find_id(value, nodes_));
    } else if (field == "edge" && section() != "nodes") {
      record_.edge = EdgeId(find_id(value, edges_));
    } else if (field == "weight") {
      require(value.kind == Kind::number, "a number");
      record_.weight = value.number;
    } else if (field == "direction" && section() == "incidences") {
      require(value.text == "head" || value.text == "tail", "'head' or 'tail'");
    } else if (field == "attrs") {
      require(value.kind == Kind::object, "an object");
    } else {
      fail(fmt::format("HIF has no key {} in '{}'; put it in 'attrs'", in_quotes(field), section()));
    }
  }

  std::uint32_t find_id(const Value& value, StringPool& ids) const {
    require(value.kind == Kind::string || !value.text.empty(), "a string or an integer");
    return ids.insert({std::string(1, value.kind == Kind::string ? 's' : 'n').append(value.text)});
  }

  void take_attribute(const Value& value) {
    const std::string_view name = key_at(4);
    if (section() == "nodes" && name == "weight" && value.kind != Kind::other && !record_.weight) {
      if (value.kind == Kind::number) {
        record_.weight = value.number;
      } else if (!listing_.weight_fault) {
        listing_.weight_fault = fault("'weight' must be a number; correct it, or use --unweighted");
      }
    }
    if (section() != "edges" || (name != "capacity" && name != "floor")) return;
    const auto limit = value.kind == Kind::number ? to_capacity(value.number) : std::nullopt;
    (name == "floor" ? record_.floor : record_.capacity) = limit.value_or(0);
    if (name == "floor") require(limit.has_value(), "a whole number from 0");
    if (limit || listing_.capacity_fault) return;
    listing_.capacity_fault = fault("'capacity' must be a whole number from 0; correct it, or use --capacity");
  }

  void finish_record() {
    const Record record = std::exchange(record_, {});
    if (section() != "edges" && !record.node) fail(fmt::format("each of '{}' requires the key 'node'", section()));
    if (section() != "nodes" && !record.edge) fail(fmt::format("each of '{}' requires the key 'edge'", section()));
    if (section() == "incidences") {
      incidences_.emplace_back(*record.edge, *record.node);
    } else if (section() == "nodes") {
      if (std::abs(record.weight.value_or(0)) > limits::weight) {
        fail(fmt::format("a weight is past ±{}", limits::weight));
      }
      assign(weights_, *record.node, record.weight, "weight");
    } else {
      assign(capacities_, *record.edge, record.capacity, "capacity");
      assign(floors_, *record.edge, record.floor, "floor");
    }
  }

  template <class Number>
  void assign(std::vector<std::optional<Number>>& known, std::size_t id, std::optional<Number> value,
              const char* what) const {
    if (!value) return;
    if (id >= known.size()) known.resize(id + 1);
    if (known[id] && known[id] != value) fail(fmt::format("this id already has the {} {}; keep one", what, *known[id]));
    known[id] = value;
  }

  void fill_limits() {
    if (!floors_.empty()) floors_.resize(edges_.size());
    for (const auto& floor : floors_) listing_.floors.push_back(floor.value_or(0));
    if (!capacities_.empty()) capacities_.resize(edges_.size());
    for (const auto& capacity : capacities_) listing_.capacities.push_back(capacity.value_or(Listing::not_stated));
  }

  const TextFile& file_;
  const char* position_;
  std::size_t depth_ = 0;
  std::array<std::vector<std::string>, 5> keys_;  // met so far in the open object of each depth
  Record record_;
  StringPool nodes_;
  StringPool edges_;
  std::vector<std::pair<EdgeId, VertexId>> incidences_;
  std::vector<std::optional<double>> weights_;
  std::vector<std::optional<int>> capacities_;
  std::vector<std::optional<int>> floors_;
  Listing listing_;
};

/// The names as JSON. HIF takes two records of one name for one, so a repeat gets a number.
std::vector<std::string> distinct_names(const std::vector<Name>& names) {
  std::vector<std::string> texts;
  texts.reserve(names.size());
  StringPool taken;
  for (Name name : names) {
    std::string text = to_json_text(name);
    while (taken.insert({text}) < texts.size()) {
      name = {fmt::format("{} #{}", name.text, texts.size() + 1)};
      text = to_json_text(name);
    }
    texts.push_back(std::move(text));
  }
  return texts;
}

}  // namespace

Listing read_hif(const TextFile& file) { return HifReader(file).read(); }

std::string to_json_text(const Name& name) {
  return name.is_number ? name.text : Json(name.text).dump(-1, ' ', false, Json::error_handler_t::replace);
}

void write_hif(Export& out) {
  const Hypergraph& graph = out.graph();
  const std::vector<std::string> nodes = distinct_names(out.names().vertex_names);
  const std::vector<std::string> edges = distinct_names(out.names().edge_names);
  const auto node = [&](VertexId vertex) { return nodes.empty() ? std::to_string(vertex + 1) : nodes.at(vertex); };
  const auto name_of = [&](EdgeId edge) { return edges.empty() ? std::to_string(edge + 1) : edges.at(edge); };
  const auto start_record = [&] { out.text += out.text.back() == '[' ? "\n  {" : ",\n  {"; };
  out.print(R"({{"network-type": "undirected", "metadata": {{"fairset": {{"version": {}}}}},)", hif_version);
  out.print("\n\"nodes\": [");
  const bool is_weighted = out.is_weighted();
  for (VertexId vertex : graph.vertices()) {
    start_record();
    out.print(R"("node": {})", node(vertex));
    // The standard has a key for the weight, but XGI keeps only what is in attrs.
    if (is_weighted) out.print(R"(, "weight": {0}, "attrs": {{"weight": {0}}})", graph.weight(vertex));
    out.text += '}';
  }
  out.print("],\n\"edges\": [");
  for (EdgeId edge : graph.edges()) {
    start_record();
    out.print(R"("edge": {}, "attrs": {{"capacity": {})", name_of(edge), out.finite_capacity(edge));
    if (graph.floor(edge) > 0) out.print(R"(, "floor": {})", graph.floor(edge));
    out.text += "}}";
  }
  out.print("],\n\"incidences\": [");
  for (EdgeId edge : graph.edges()) {
    const std::string name = name_of(edge);
    for (VertexId vertex : graph.members(edge)) {
      start_record();
      out.print(R"("edge": {}, "node": {}}})", name, node(vertex));
    }
  }
  out.text += "]}\n";
}

}  // namespace fairset
