// From the text of the quotas file to owners, attributes and values.
#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <numeric>
#include <set>
#include <tuple>

#include "formats/src/text/fold.hpp"
#include "reductions/src/matching/problem.hpp"

namespace fairset::matching {
namespace {

class QuotaReader {
 public:
  QuotaReader(Problem& problem, const MatchRequest& request, const Table& file, std::vector<std::string>& warnings)
      : problem_(problem), request_(request), file_(file), warnings_(warnings) {}

  void read() {
    for (const QuotaRule& rule : read_quota_rules(file_, warnings_)) add(rule);
    // So that the order of the rows cannot decide a tie.
    std::ranges::stable_sort(problem_.quotas, {}, [this](const Quota& quota) {
      const std::string_view attribute =
          quota.attribute ? problem_.attributes[*quota.attribute].name : std::string_view();
      const Limits limits = quota.range.limits(1'000'000);
      return std::tuple<std::string_view, bool, const std::vector<std::uint32_t>&, int, int>(
          attribute, quota.for_each_value, quota.values, limits.floor, limits.capacity);
    });
  }

 private:
  /// How to find the number of a value in an Attribute.
  struct Spellings {
    Categories categories;
    std::vector<std::uint32_t> numbers;  ///< by code
  };

  [[noreturn]] void fail(const QuotaRule& rule, const std::string& message) const {
    throw InputError(file_.name(), rule.line, message);
  }
  const std::optional<Table>& listing(Side side) const {
    return side == item_side ? request_.items : request_.platforms;
  }

  /// A fault that many rows share is told once.
  void warn(const QuotaRule& rule, const std::string& message) {
    if (told_.insert(message).second) warnings_.push_back(fmt::format("{}:{}: {}", file_.name(), rule.line, message));
  }

  void add(const QuotaRule& rule) {
    Quota quota{.side = rule.side,
                .range = rule.range,
                .source = fmt::format("{}:{}", file_.name(), rule.line),
                .line = rule.line};
    if (rule.owner && !(quota.owner = find_owner(rule, *rule.owner))) return;
    if (rule.range.has_share()) check_capacities(rule, quota.owner);
    if (!rule.attribute.empty()) {
      quota.attribute = find_attribute(rule);
      quota.for_each_value = !rule.value;
      quota.name = rule.value.value_or("");
      if (rule.value) quota.values = find_values(rule, *quota.attribute, *rule.value);
    }
    problem_.quotas.push_back(std::move(quota));
  }

  std::optional<std::uint32_t> find_owner(const QuotaRule& rule, const std::string& id) {
    const IdIndex& ids = problem_.parties[rule.side].ids;
    std::optional<std::uint32_t> owner;
    try {
      owner = ids.find(id);
    } catch (const InputError& error) {
      fail(rule, error.what());
    }
    if (owner) return owner;
    const auto& table = listing(rule.side);
    const std::string absent = fmt::format("the {} {} is not in {}", noun(rule.side), in_quotes(id),
                                           table ? table->name() : request_.choices.name());
    // With no list of them, it may be one that nobody chose, where a maximum does no harm.
    if (table || rule.range.min) fail(rule, absent + "; " + ids.suggest(id));
    warn(rule, absent + ", so its quotas do nothing");
    return std::nullopt;
  }

  void check_capacities(const QuotaRule& rule, std::optional<std::uint32_t> owner) const {
    const std::vector<int>& capacities = problem_.parties[rule.side].capacities;
    const std::size_t suspect = owner ? *owner : std::ranges::find(capacities, unlimited) - capacities.begin();
    if (suspect == capacities.size() || capacities[suspect] != unlimited) return;
    fail(rule,
         fmt::format("a percentage is a share of the capacity, and {} has none; give it one in a 'capacity' column "
                     "of --{}s, or write a count",
                     in_quotes(problem_.id(rule.side, suspect)), noun(rule.side)));
  }

  std::uint32_t find_attribute(const QuotaRule& rule) {
    const auto [known, is_new] = attributes_.try_emplace({rule.side, fold(rule.attribute)}, spellings_.size());
    if (!is_new) return known->second;
    const auto& partners = listing(opposite(rule.side));
    const Table* table = partners ? &*partners : nullptr;
    auto column = table != nullptr ? table->find_column(rule.attribute) : std::nullopt;
    const bool is_of_pair = !column && !request_.matrix;
    if (is_of_pair) column = (table = &request_.choices)->find_column(rule.attribute);
    if (!column) refuse_attribute(rule);
    add_attribute(*table, *column, is_of_pair);
    return known->second;
  }

  [[noreturn]] void refuse_attribute(const QuotaRule& rule) const {
    const Side side = opposite(rule.side);
    const auto& partners = listing(side);
    const std::string remedy = partners ? fmt::format("among the columns of {}, {}", partners->name(),
                                                      did_you_mean(rule.attribute, partners->header()))
                                        : fmt::format("give a file that has this column with --{}s", noun(side));
    fail(rule, fmt::format("the {}s have no attribute {}; {}", noun(side), in_quotes(rule.attribute), remedy));
  }

  void add_attribute(const Table& table, std::size_t column, bool is_of_pair) {
    Spellings& spellings = spellings_.emplace_back(Spellings{{table, column, warnings_}, {}});
    const Categories& categories = spellings.categories;
    std::vector<std::pair<std::string, std::uint32_t>> sorted;
    sorted.reserve(categories.size());
    for (std::uint32_t code = 0; code < categories.size(); ++code)
      sorted.emplace_back(fold(categories.label(code)), code);
    std::sort(sorted.begin(), sorted.end());

    Attribute attribute{table.header()[column], {}, {}, is_of_pair};
    spellings.numbers.resize(sorted.size());
    for (const auto& [key, code] : sorted) {
      spellings.numbers[code] = attribute.labels.size();
      attribute.labels.push_back(categories.label(code));
    }
    attribute.values.resize(is_of_pair ? problem_.pair_count() : table.row_count());
    for (std::size_t index = 0; index < attribute.values.size(); ++index) {
      attribute.values[index] = spellings.numbers[categories.code(is_of_pair ? problem_.row(index) : index)];
    }
    problem_.attributes.push_back(std::move(attribute));
  }

  std::vector<std::uint32_t> find_values(const QuotaRule& rule, std::uint32_t attribute, const std::string& text) {
    const auto& [categories, numbers] = spellings_[attribute];
    if (const auto code = categories.find(text)) return {numbers[*code]};
    std::set<std::uint32_t> values;
    for (const std::string& value : split_union(text)) {
      if (const auto code = categories.find(value)) {
        values.insert(numbers[*code]);
      } else if (told_.insert(rule.attribute + '=' + value).second) {
        warn(rule, fmt::format("no {} has {} as its {}; {}", noun(opposite(rule.side)), in_quotes(value),
                               in_quotes(rule.attribute), did_you_mean(value, categories.labels())));
      }
    }
    return {values.begin(), values.end()};
  }

  Problem& problem_;
  const MatchRequest& request_;
  const Table& file_;
  std::vector<std::string>& warnings_;
  std::map<std::pair<Side, std::string>, std::uint32_t> attributes_;
  std::vector<Spellings> spellings_;  // by attribute
  std::set<std::string> told_;
};

}  // namespace

void add_quotas(Problem& problem, const MatchRequest& request, std::vector<std::string>& warnings) {
  if (request.quotas) QuotaReader(problem, request, *request.quotas, warnings).read();
}

}  // namespace fairset::matching
