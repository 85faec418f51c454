#include "reductions/src/matching/json_problem.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <nlohmann/json.hpp>
#include <numeric>
#include <set>

#include "reductions/src/matching/input/cells.hpp"

namespace fairset::matching {
namespace {

/// A table that gains columns as they are named.
class GrowingTable {
 public:
  explicit GrowingTable(std::vector<std::string> header) : header_(std::move(header)) {}

  void add_row(std::vector<std::string> cells) { rows_.push_back(std::move(cells)); }
  std::size_t row_count() const { return rows_.size(); }

  /// In the last row.
  void set(const std::string& name, std::string text) {
    const auto column = static_cast<std::size_t>(std::ranges::find(header_, name) - header_.begin());
    if (column == header_.size()) header_.push_back(name);
    rows_.back().resize(header_.size());
    rows_.back()[column] = std::move(text);
  }

  Table finish(std::string name) const {
    return {std::move(name), header_, rows_.size(), [this](std::size_t row, std::size_t column) {
              return column < rows_[row].size() ? std::string_view(rows_[row][column]) : std::string_view();
            }};
  }

 private:
  std::vector<std::string> header_;
  std::vector<std::vector<std::string>> rows_;
};

// In brackets, to keep them apart from the attributes.
constexpr const char* json_id_column = "(id)";
constexpr const char* json_capacity_column = "(capacity)";
constexpr const char* json_size_column = "(min_size)";

std::string list_key(Side side) { return std::string(noun(side)) + "s"; }

/// A list is written with bars, as for tags and unions.
std::string cell_of(const Field& field) {
  if (field.json().is_boolean() || field.json().is_number()) return field.json().dump();
  if (!field.json().is_array()) return field.text();
  std::vector<std::string> parts;
  for (const Field& part : field.list()) parts.push_back(cell_of(part));
  return fmt::format("{}", fmt::join(parts, "|"));
}

/// A text, or a list of them.
std::vector<std::string> texts_of(const Field& root, std::string_view key) {
  const auto field = root.find(key);
  if (field && field->json().is_string()) return {field->text()};
  std::vector<std::string> texts;
  for (const Field& one : root.list(key)) texts.push_back(one.text());
  return texts;
}

class JsonReader {
 public:
  JsonReader(const Field& root, std::array<Ids, 2>& ids) : root_(root), ids_(ids) {}

  MatchRequest read() {
    for (Side side : {item_side, platform_side}) {
      for (const Field& owner : root_.list(list_key(side))) ids_[side].add(owner_id(side, owner));
    }
    request_.goal = fmt::format("{}", fmt::join(texts_of(root_, "goal"), ","));
    request_.tags = texts_of(root_, "tags");
    request_.ignore_blank = root_.flag("ignore_blank", false);
    if (const auto unlisted = root_.find("unlisted")) request_.unlisted = unlisted->number();
    read_pairs();
    request_.forbid = read_pair_list("forbid");
    request_.force = read_pair_list("force");
    request_.keep = read_pair_list("keep");
    request_.items = read_listing(item_side);
    request_.platforms = read_listing(platform_side);
    request_.capacity = request_.item_capacity = json_capacity_column;
    read_quotas();
    return std::move(request_);
  }

 private:
  static Field owner_id(Side side, const Field& owner) {
    return side == item_side ? owner.main_value({"id", "capacity", "classes", "attributes", "choices"})
                             : owner.main_value({"id", "capacity", "classes", "attributes", "min_size"});
  }

  std::size_t find_member(Side side, const Field& id) {
    return root_.find(list_key(side)) ? ids_[side].find(id) : ids_[side].find_or_add(id);
  }

  void add_pair(const Field& where, std::size_t item, std::size_t platform, double value) {
    if (!seen_.emplace(item, platform).second) where.fail("this pair is listed twice; keep one");
    pairs_.add_row({ids_[item_side].text(item), ids_[platform_side].text(platform), fmt::format("{}", value)});
  }

  void read_pairs() {
    const std::vector<Field> items = root_.list("items");
    const auto has = [](const char* key) { return [key](const Field& field) { return field.find(key).has_value(); }; };
    const bool has_forms = std::ranges::any_of(items, has("choices"));
    const std::vector<Field> pairs = has_forms || request_.unlisted ? root_.list("pairs") : root_["pairs"].list();
    const bool are_weights_ranks = root_.flag("ranks", false);
    request_.ranks = are_weights_ranks || has_forms || std::ranges::any_of(pairs, has("rank"));
    for (const Field& pair : pairs) {
      const char* key = !request_.ranks || (are_weights_ranks && !pair.find("rank")) ? "weight" : "rank";
      pair.allow({"item", "platform", key});
      const double value = request_.ranks ? pair[key].number() : pair.number(key, 1);
      if (request_.ranks && !is_rank(value)) pair[key].fail("expected a rank, which is a whole number from 1");
      const std::size_t item = find_member(item_side, pair["item"]);
      add_pair(pair, item, find_member(platform_side, pair["platform"]), value);
    }
    for (std::size_t item = 0; item < items.size(); ++item) {
      double rank = 0;
      for (const Field& choice : items[item].list("choices")) {
        ++rank;
        for (const Field& tied : choice.json().is_array() ? choice.list() : std::vector{choice}) {
          add_pair(tied, item, find_member(platform_side, tied), rank);
        }
      }
    }
    request_.choices = pairs_.finish("pairs");
    request_.weight = "(weight)";
  }

  std::optional<Table> read_pair_list(const char* key) {
    if (!root_.find(key)) return std::nullopt;
    GrowingTable table({"item", "platform"});
    for (const Field& pair : root_.list(key)) {
      pair.allow({"item", "platform"});
      // An earlier allocation may name those who have left.
      const auto id = [&](Side side) {
        return key == std::string_view("keep") ? pair[noun(side)].id()
                                               : ids_[side].text(ids_[side].find(pair[noun(side)]));
      };
      table.add_row({id(item_side), id(platform_side)});
    }
    return table.finish(key);
  }

  Table read_listing(Side side) {
    const std::vector<Field> owners = root_.list(list_key(side));
    const int capacity = root_.count(side == item_side ? "item_capacity" : "capacity", default_capacity(side));
    GrowingTable table({json_id_column, json_capacity_column});
    for (std::size_t member = 0; member < ids_[side].size(); ++member) {
      const std::optional<Field> owner = member < owners.size() ? std::optional(owners[member]) : std::nullopt;
      table.add_row({ids_[side].text(member), std::to_string(owner ? owner->count("capacity", capacity) : capacity)});
      const auto own_size = owner ? owner->find("min_size") : std::nullopt;
      if (const auto size = own_size ? own_size : root_.find("min_size"); size && side == platform_side) {
        table.set(json_size_column, std::to_string(size->count()));
        request_.min_size = json_size_column;
      }
      const auto attributes = owner ? owner->find("attributes") : std::nullopt;
      if (!attributes) continue;
      if (!attributes->json().is_object()) attributes->fail(R"(expected an object, as in {"supervisor": "X"})");
      for (const auto& entry : attributes->json().items()) {
        const auto value = attributes->find(entry.key());
        if (!value) continue;
        table.set(entry.key(), cell_of(*value));
        if (value->json().is_array() && std::ranges::count(request_.tags, entry.key()) == 0)
          request_.tags.push_back(entry.key());
      }
    }
    return table.finish(list_key(side));
  }

  void read_quotas() {
    GrowingTable table({"side", "owner", "attribute", "value", "max", "min"});
    for (const Field& quota : root_.list("quotas")) {
      quota.allow({"side", "owner", "attribute", "value", "max", "min"});
      table.add_row({quota["side"].text(), cell_of(quota["owner"])});
      if (quota.find("attribute")) table.set("value", "*");
      for (const char* key : {"attribute", "value", "max", "min"}) {
        if (const auto field = quota.find(key)) table.set(key, cell_of(*field));
      }
    }
    if (table.row_count() > 0) request_.quotas = table.finish("quotas");
  }

  const Field& root_;
  std::array<Ids, 2>& ids_;
  MatchRequest request_;
  GrowingTable pairs_{{"(item)", "(platform)", "(weight)"}};
  std::set<std::pair<std::size_t, std::size_t>> seen_;
};

std::optional<Amount> read_count(const Field& of, std::string_view key) {
  const auto field = of.find(key);
  return field ? std::optional(Amount::count(field->count())) : std::nullopt;
}

/// A class is a quota on an attribute that tells every partner apart.
void read_classes(const Field& root, Side side, const Ids& partners, Problem& problem) {
  const auto attribute = static_cast<std::uint32_t>(problem.attributes.size());
  Attribute identity{"class", std::vector<std::string>(partners.size()), std::vector<std::uint32_t>(partners.size())};
  std::iota(identity.values.begin(), identity.values.end(), 0);
  problem.attributes.push_back(std::move(identity));

  const std::vector<Field> owners = root.list(list_key(side));
  for (std::uint32_t owner = 0; owner < owners.size(); ++owner) {
    const std::vector<Field> classes = owners[owner].list("classes");
    for (std::size_t index = 0; index < classes.size(); ++index) {
      const Field& field = classes[index];
      field.allow({"name", "members", "max", "min"});
      std::set<std::uint32_t> members;
      for (const Field& member : field["members"].list()) members.insert(partners.find(member));
      const Range range{read_count(field, "min"), read_count(field, "max")};
      if (!range.min && !range.max) field.fail("this class sets no limit; give it a max or a min");
      problem.quotas.push_back({.side = side,
                                .owner = owner,
                                .attribute = attribute,
                                .values = {members.begin(), members.end()},
                                .range = range,
                                .name = field.text("name", std::to_string(index + 1)),
                                .source = fmt::format("{}[{}].classes[{}]", list_key(side), owner, index)});
    }
  }
}

}  // namespace

Problem read_json_problem(const nlohmann::json& json, std::array<Ids, 2>& ids, std::vector<std::string>& warnings) {
  const Field root(json, {"items", "platforms", "pairs", "quotas", "ranks", "capacity", "item_capacity", "unlisted",
                          "forbid", "force", "keep", "min_size", "tags", "ignore_blank", "goal"});
  Problem problem = read_problem(JsonReader(root, ids).read(), warnings);
  problem.has_exact_ids = true;
  for (Side side : {item_side, platform_side}) {
    problem.parties[side].title = noun(side);
    read_classes(root, side, ids[opposite(side)], problem);
  }
  return problem;
}

}  // namespace fairset::matching
