#include "reductions/src/matching/model/classes.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "reductions/src/matching/groups.hpp"

namespace fairset::matching {
namespace {

/// One of an owner's pairs.
struct Link {
  VertexId vertex;
  std::uint32_t partner = 0;
};

/// One owner's vertices by their value of one attribute, in time that does not depend on how many values there are.
class ByValue {
 public:
  void sort(const Attribute& attribute, std::span<const Link> links, const Lottery& lottery) {
    for (const std::uint32_t value : present_) runs_[value] = {};
    if (runs_.size() < attribute.labels.size()) runs_.resize(attribute.labels.size());
    present_.clear();
    values_.resize(links.size());
    vertices_.resize(links.size());
    for (std::size_t index = 0; index < links.size(); ++index) {
      values_[index] =
          attribute.values[attribute.is_of_pair ? lottery.pairs[links[index].vertex] : links[index].partner];
    }
    for (const std::uint32_t value : values_) {
      if (runs_[value].end++ == 0) present_.push_back(value);
    }
    std::ranges::sort(present_);
    std::uint32_t start = 0;
    for (const std::uint32_t value : present_) start += std::exchange(runs_[value], {start, start}).end;
    for (std::size_t index = 0; index < links.size(); ++index)
      vertices_[runs_[values_[index]].end++] = links[index].vertex;
  }

  const std::vector<std::uint32_t>& present() const { return present_; }
  std::span<const VertexId> operator[](std::uint32_t value) const {
    return {vertices_.data() + runs_[value].start, vertices_.data() + runs_[value].end};
  }

 private:
  struct Run {
    std::uint32_t start = 0;
    std::uint32_t end = 0;
  };
  std::vector<Run> runs_;
  std::vector<std::uint32_t> present_;
  std::vector<std::uint32_t> values_;
  std::vector<VertexId> vertices_;
};

/// Visits the classes of the owners of one side.
class SideWalk {
 public:
  SideWalk(const Problem& problem, const Lottery& lottery, Side side, const VisitClass& visit)
      : problem_(problem), lottery_(lottery), side_(side), visit_(visit), quotas_of_(group_quotas(problem, side)) {}

  void visit_owner(std::uint32_t owner, std::span<const Link> links) {
    const int capacity = problem_.parties[side_].capacities[owner];
    all_.resize(links.size());
    std::ranges::transform(links, all_.begin(), &Link::vertex);
    most_load_ = std::ssize(links);

    std::optional<std::uint32_t> sorted_by;
    for (const std::size_t group : {problem_.size(side_), std::size_t{owner}}) {
      for (const std::uint32_t index : quotas_of_[group]) {
        const Quota& quota = problem_.quotas[index];
        if (quota.attribute && std::exchange(sorted_by, quota.attribute) != quota.attribute) {
          by_value_.sort(problem_.attributes[*quota.attribute], links, lottery_);
        }
        visit_quota(quota, {side_, owner, index}, quota.range.limits(capacity));
      }
    }
    if (side_ == platform_side || capacity <= 1 || most_load_ > capacity) visit_({side_, owner}, {0, capacity}, all_);
  }

 private:
  /// After the groups of the owners come the quotas for all of them, then those of the other side.
  static Groups<std::uint32_t> group_quotas(const Problem& problem, Side side) {
    std::vector<std::uint32_t> groups;
    groups.reserve(problem.quotas.size());
    const auto everyone = static_cast<std::uint32_t>(problem.size(side));
    for (const Quota& quota : problem.quotas)
      groups.push_back(quota.side == side ? quota.owner.value_or(everyone) : everyone + 1);
    return positions_by_key(groups, everyone + 2);
  }

  void visit_quota(const Quota& quota, Class of, Limits limits) {
    if (!quota.attribute) return visit_(of, limits, all_);
    if (!quota.for_each_value) {
      united_.clear();
      for (const std::uint32_t value : quota.values)
        united_.insert(united_.end(), by_value_[value].begin(), by_value_[value].end());
      return visit_(of, limits, united_);
    }
    const std::size_t count =
        limits.floor > 0 ? problem_.attributes[*quota.attribute].labels.size() : by_value_.present().size();
    std::ptrdiff_t most_load = 0;
    for (std::uint32_t index = 0; index < count; ++index) {
      of.value = limits.floor > 0 ? index : by_value_.present()[index];
      visit_(of, limits, by_value_[of.value]);
      most_load += std::min<std::ptrdiff_t>(limits.capacity, std::ssize(by_value_[of.value]));
    }
    most_load_ = std::min(most_load_, most_load);
  }

  const Problem& problem_;
  const Lottery& lottery_;
  Side side_;
  const VisitClass& visit_;
  Groups<std::uint32_t> quotas_of_;
  ByValue by_value_;
  std::vector<VertexId> all_;
  std::vector<VertexId> united_;
  std::ptrdiff_t most_load_ = 0;  // that the owner's quotas allow
};

std::string count_in_words(Limits limits, Side counted) {
  const int last = limits.capacity == unlimited ? limits.floor : limits.capacity;
  const std::string things = fmt::format("{} {}{}", last, noun(counted), last == 1 ? "" : "s");
  if (limits.capacity == unlimited) return "at least " + things;
  if (limits.floor == 0) return "at most " + things;
  return limits.floor == limits.capacity ? "exactly " + things
                                         : fmt::format("at least {} and at most {}", limits.floor, things);
}

}  // namespace

Limits limits_of(const Problem& problem, const Class& of) {
  const int capacity = problem.parties[of.side].capacities[of.owner];
  return of.quota == Class::capacity ? Limits{0, capacity} : problem.quotas[of.quota].range.limits(capacity);
}

std::pair<std::string_view, std::string_view> attribute_and_value(const Problem& problem, const Class& of) {
  if (of.quota == Class::capacity) return {};
  const Quota& quota = problem.quotas[of.quota];
  if (!quota.attribute) return {};
  const Attribute& attribute = problem.attributes[*quota.attribute];
  return {attribute.name, quota.for_each_value ? attribute.labels[of.value] : quota.name};
}

std::string describe(const Problem& problem, const Class& of) {
  const auto [attribute, value] = attribute_and_value(problem, of);
  const std::string which = attribute.empty() ? "" : fmt::format(" with {}={}", attribute, value);
  return fmt::format("{} {} takes {}{} ({})", noun(of.side), problem.id(of.side, of.owner),
                     count_in_words(limits_of(problem, of), opposite(of.side)), which,
                     of.quota == Class::capacity ? std::string_view("its capacity") : problem.quotas[of.quota].source);
}

void for_each_class(const Problem& problem, const Lottery& lottery, const VisitClass& visit) {
  const std::size_t count = lottery.pairs.size();
  std::vector<std::uint32_t> platforms(count);
  for (std::size_t vertex = 0; vertex < count; ++vertex)
    platforms[vertex] = problem.member(platform_side, lottery.pairs[vertex]);

  const std::vector<std::uint32_t>& items = lottery.members[item_side];
  SideWalk item_walk(problem, lottery, item_side, visit);
  std::vector<Link> links;
  for (std::size_t turn = 0; turn < items.size(); ++turn) {
    links.clear();
    for (std::size_t vertex = lottery.starts[turn]; vertex < lottery.starts[turn + 1]; ++vertex) {
      links.push_back({VertexId(vertex), platforms[vertex]});
    }
    item_walk.visit_owner(items[turn], links);
  }

  std::size_t turn = 0;
  const auto next_link = [&](std::size_t vertex) {
    while (lottery.starts[turn + 1] <= vertex) ++turn;
    return Link{VertexId(vertex), items[turn]};
  };
  const Groups<Link> links_of(
      count, problem.size(platform_side), [&](std::size_t vertex) { return platforms[vertex]; }, next_link);
  SideWalk platform_walk(problem, lottery, platform_side, visit);
  for (const std::uint32_t platform : lottery.members[platform_side])
    platform_walk.visit_owner(platform, links_of[platform]);
}

}  // namespace fairset::matching
