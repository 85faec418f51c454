// From the text of the quotas file to owners, attributes and values.
#include <fmt/format.h>

#include <algorithm>
#include <deque>
#include <map>
#include <set>
#include <tuple>

#include "formats/src/text/fold.hpp"
#include "reductions/src/matching/input/reading.hpp"
#include "reductions/src/matching/input/values.hpp"

namespace fairset::matching {
namespace {

class QuotaReader {
 public:
  QuotaReader(Reading& reading, const Table& file)
      : reading_(reading),
        problem_(reading.problem),
        file_(file),
        splitting_(reading.request.tags, reading.request.ignore_blank) {}

  void read() {
    for (const QuotaRule& rule : read_quota_rules(file_, reading_.warnings)) add(rule);
    // So that the order of the rows cannot decide a tie.
    std::ranges::stable_sort(problem_.quotas, {}, [this](const Quota& quota) {
      const std::string_view attribute =
          quota.attribute ? problem_.attributes[*quota.attribute].name : std::string_view();
      const std::string_view team = quota.is_shared() ? quota.teams.front().name : std::string_view();
      const Limits limits = quota.range.limits(1'000'000);
      return std::tuple<std::string_view, bool, const std::vector<std::uint32_t>&, int, int, std::string_view>(
          attribute, quota.for_each_value, quota.values, limits.floor, limits.capacity, team);
    });
  }

 private:
  [[noreturn]] void fail(const QuotaRule& rule, const std::string& message) const {
    throw InputError(file_.name(), rule.line, message);
  }

  /// A fault that many rows share is told once.
  void warn(const QuotaRule& rule, const std::string& message) {
    if (told_.insert(message).second) {
      reading_.warnings.push_back(fmt::format("{}:{}: {}", file_.name(), rule.line, message));
    }
  }

  void warn_of_lists(const ColumnValues& values, const std::optional<std::string>& value) {
    const std::string& name = values.attribute().name;
    if (!told_.insert(fmt::format("{}|{}", name, value.value_or("*"))).second) return;
    const std::string advice = values.advise_on_lists(value);
    if (!advice.empty() && told_.insert(name + '|').second) reading_.warnings.push_back(advice);
  }

  void add(const QuotaRule& rule) {
    Quota quota{.side = rule.side,
                .range = rule.range,
                .source = fmt::format("{}:{}", file_.name(), rule.line),
                .line = rule.line};
    if (rule.owner) {
      quota.owner = find_id(rule, *rule.owner);
      if (!quota.owner) quota.teams = find_shared_owners(rule, *rule.owner);
      if (!quota.owner && !quota.is_shared()) return;
    }
    for (Team& team : quota.teams) team.capacity = total_capacity(problem_.parties[rule.side].capacities, team.members);
    if (rule.range.has_share()) check_capacities(rule, quota);
    if (!rule.attribute.empty()) {
      quota.attribute = find_attribute(rule);
      quota.for_each_value = !rule.value;
      quota.name = rule.value.value_or("");
      warn_of_lists(columns_[*quota.attribute], rule.value);
      if (rule.value) quota.values = find_values(rule, columns_[*quota.attribute], *rule.value);
    }
    problem_.quotas.push_back(std::move(quota));
  }

  std::optional<std::uint32_t> find_id(const QuotaRule& rule, const std::string& id) const {
    try {
      return problem_.parties[rule.side].ids.find(id);
    } catch (const InputError& error) {
      fail(rule, error.what());
    }
  }

  void report_absent(const QuotaRule& rule, const std::string& id) {
    const auto& table = reading_.listing(rule.side);
    const std::string absent = fmt::format("the {} {} is not in {}", noun(rule.side), in_quotes(id),
                                           table ? table->name() : reading_.choices().name());
    // With no list of them, it may be one that nobody chose, where a maximum does no harm.
    if (table || rule.range.min) fail(rule, absent + "; " + problem_.parties[rule.side].ids.suggest(id));
    warn(rule, absent + ", so its quotas do nothing");
  }

  std::vector<Team> find_shared_owners(const QuotaRule& rule, const std::string& text) {
    const auto shared = SharedOwner::parse(text);
    if (shared && !shared->column.empty()) return find_owners_by_value(rule, *shared);
    std::set<std::uint32_t> members;
    for (const std::string& id : split_union(text)) {
      if (const auto member = find_id(rule, id)) {
        members.insert(*member);
      } else {
        report_absent(rule, id);
      }
    }
    if (members.empty()) return {};
    return {{text, {members.begin(), members.end()}}};
  }

  std::vector<Team> find_owners_by_value(const QuotaRule& rule, const SharedOwner& shared) {
    const std::pair key(rule.side, fold(shared.column));
    auto known = owner_columns_.find(key);
    if (known == owner_columns_.end()) {
      const auto found = find_member_column(reading_.request, problem_, rule.side, shared.column);
      if (!found) refuse_attribute(rule, rule.side, shared.column);
      known = owner_columns_.try_emplace(key, *found->table, found->column, found->rows, splitting_, reading_.warnings)
                  .first;
    }
    const ColumnValues& values = known->second;
    warn_of_lists(values, shared.value);
    if (!shared.value && values.find("")) {
      warn(rule, fmt::format("the {}s with a blank {} share one quota; to leave them free, add --ignore-blank",
                             noun(rule.side), in_quotes(shared.column)));
    }
    try {
      return find_teams(values, shared.value, rule.side, problem_.size(rule.side));
    } catch (const InputError& error) {
      fail(rule, error.what());
    }
  }

  void check_capacities(const QuotaRule& rule, const Quota& quota) const {
    const std::vector<int>& capacities = problem_.parties[rule.side].capacities;
    const auto check = [&](std::size_t member) {
      if (member == capacities.size() || capacities[member] != unlimited) return;
      fail(rule,
           fmt::format("a percentage is a share of the capacity, and {} has none; give it one in a 'capacity' column "
                       "of --{}s, or write a count",
                       in_quotes(problem_.id(rule.side, member)), noun(rule.side)));
    };
    for (const Team& team : quota.teams) std::ranges::for_each(team.members, check);
    if (!quota.is_shared())
      check(quota.owner ? *quota.owner : std::ranges::find(capacities, unlimited) - capacities.begin());
  }

  std::uint32_t find_attribute(const QuotaRule& rule) {
    const auto [known, is_new] = attributes_.try_emplace({rule.side, fold(rule.attribute)}, columns_.size());
    if (!is_new) return known->second;
    const Side side = opposite(rule.side);
    const auto& partners = reading_.listing(side);
    const bool is_listed = partners && partners->find_column(rule.attribute);
    const bool is_of_pair = !is_listed && problem_.layout.kind == Layout::Kind::list;
    const auto found = is_of_pair ? find_pair_column(reading_.choices(), problem_, side, rule.attribute)
                                  : find_member_column(reading_.request, problem_, side, rule.attribute);
    if (!found) refuse_attribute(rule, side, rule.attribute);
    if (is_of_pair) warn_if_of_owners(rule, found->column);
    columns_.emplace_back(*found->table, found->column, found->rows, splitting_, reading_.warnings);
    problem_.attributes.push_back(columns_.back().attribute());
    problem_.attributes.back().is_of_pair = is_of_pair;
    return known->second;
  }

  /// A column of the choices that describes the owners, and not their partners, was probably meant to join them.
  void warn_if_of_owners(const QuotaRule& rule, std::size_t column) {
    const auto is_constant = [&](Side side) {
      return rows_if_constant(reading_.choices(), problem_, side, column).has_value();
    };
    if (rule.owner || !is_constant(rule.side) || is_constant(opposite(rule.side))) return;
    warn(rule, fmt::format("each {} has one {}, so this limits each by itself; {}", noun(rule.side),
                           in_quotes(rule.attribute), sharing_advice(rule)));
  }

  static std::string sharing_advice(const QuotaRule& rule) {
    return fmt::format("for a limit that such {0}s share, start the row with '{0},{1}={2},,'", noun(rule.side),
                       rule.attribute, rule.value.value_or("*"));
  }

  [[noreturn]] void refuse_attribute(const QuotaRule& rule, Side side, const std::string& name) const {
    const auto& table = reading_.listing(side);
    const auto& owners = reading_.listing(rule.side);
    std::string remedy =
        table ? fmt::format("among the columns of {}, {}", table->name(), did_you_mean(name, table->header()))
              : fmt::format("give a file that has this column with --{}s", noun(side));
    if (side != rule.side && owners && owners->find_column(name)) {
      remedy = fmt::format("it is one of the {}s: {}", noun(rule.side), sharing_advice(rule));
    }
    fail(rule, fmt::format("the {}s have no attribute {}; {}", noun(side), in_quotes(name), remedy));
  }

  std::vector<std::uint32_t> find_values(const QuotaRule& rule, const ColumnValues& column, const std::string& text) {
    if (const auto number = column.find(text)) return {*number};
    std::set<std::uint32_t> values;
    for (const std::string& value : split_union(text)) {
      if (const auto number = column.find(value)) {
        values.insert(*number);
      } else if (told_.insert(rule.attribute + '=' + value).second) {
        warn(rule, fmt::format("no {} has {} as its {}; {}", noun(opposite(rule.side)), in_quotes(value),
                               in_quotes(rule.attribute), did_you_mean(value, column.attribute().labels)));
      }
    }
    return {values.begin(), values.end()};
  }

  Reading& reading_;
  Problem& problem_;
  const Table& file_;
  Splitting splitting_;
  std::map<std::pair<Side, std::string>, std::uint32_t> attributes_;
  std::deque<ColumnValues> columns_;  // by attribute
  std::map<std::pair<Side, std::string>, ColumnValues> owner_columns_;
  std::set<std::string> told_;
};

/// A misspelt column of --tags would silently stay unsplit.
void check_tags(const Reading& reading) {
  std::vector<const Table*> tables{&reading.choices()};
  for (Side side : {item_side, platform_side}) {
    if (const auto& table = reading.listing(side)) tables.push_back(&*table);
  }
  const auto exists = [&](const std::string& name) {
    return std::ranges::any_of(tables, [&](const Table* table) { return table->find_column(name).has_value(); });
  };
  for (const std::string& list : reading.request.tags) {
    if (exists(list)) continue;
    const std::vector<std::string> names = Splitting({list}, false).tag_columns;
    for (const std::string& name : std::span(names).subspan(names.size() > 1 ? 1 : 0)) {
      if (exists(name)) continue;
      std::vector<std::string> known;
      for (const Table* table : tables) known.insert(known.end(), table->header().begin(), table->header().end());
      throw InputError(fmt::format("--tags: no table has a column {}; {}", in_quotes(name), did_you_mean(name, known)));
    }
  }
}

}  // namespace

void add_quotas(Reading& reading) {
  check_tags(reading);
  if (reading.request.quotas) QuotaReader(reading, *reading.request.quotas).read();
}

}  // namespace fairset::matching
