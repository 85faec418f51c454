#include "reductions/src/matching/model/classes.hpp"

#include <fmt/format.h>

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
    values_.clear();
    valueless_ = 0;
    for (const Link& link : links) {
      const auto values = attribute.of(attribute.is_of_pair ? lottery.pairs[link.vertex] : link.partner);
      for (const std::uint32_t value : values) values_.emplace_back(value, link.vertex);
      if (values.empty()) ++valueless_;
    }
    vertices_.resize(values_.size());
    for (const auto& [value, vertex] : values_) {
      if (runs_[value].end++ == 0) present_.push_back(value);
    }
    std::ranges::sort(present_);
    std::uint32_t start = 0;
    for (const std::uint32_t value : present_) start += std::exchange(runs_[value], {start, start}).end;
    for (const auto& [value, vertex] : values_) vertices_[runs_[value].end++] = vertex;
  }

  const std::vector<std::uint32_t>& present() const { return present_; }
  /// How many of the vertices have no value.
  std::ptrdiff_t valueless() const { return valueless_; }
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
  std::vector<std::pair<std::uint32_t, VertexId>> values_;
  std::vector<VertexId> vertices_;
  std::ptrdiff_t valueless_ = 0;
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

  /// `add_links` appends a member's links.
  template <class AddLinks>
  void visit_teams(const AddLinks& add_links) {
    std::vector<Link> links;
    for (std::uint32_t index = 0; index < problem_.quotas.size(); ++index) {
      const Quota& quota = problem_.quotas[index];
      for (std::uint32_t team = 0; quota.side == side_ && team < quota.teams.size(); ++team) {
        links.clear();
        for (const std::uint32_t member : quota.teams[team].members) add_links(member, links);
        all_.resize(links.size());
        std::ranges::transform(links, all_.begin(), &Link::vertex);
        if (quota.attribute) by_value_.sort(problem_.attributes[*quota.attribute], links, lottery_);
        visit_quota(quota, {side_, team, index}, quota.range.limits(quota.teams[team].capacity));
      }
    }
  }

 private:
  /// After the groups of the owners come the quotas for all of them, then the shared ones and those of the other side.
  static Groups<std::uint32_t> group_quotas(const Problem& problem, Side side) {
    std::vector<std::uint32_t> groups;
    groups.reserve(problem.quotas.size());
    const auto everyone = static_cast<std::uint32_t>(problem.size(side));
    for (const Quota& quota : problem.quotas)
      groups.push_back(quota.side == side && !quota.is_shared() ? quota.owner.value_or(everyone) : everyone + 1);
    return positions_by_key(groups, everyone + 2);
  }

  void visit_quota(const Quota& quota, Class of, Limits limits) {
    if (!quota.attribute) return visit_(of, limits, all_);
    if (!quota.for_each_value) {
      united_.clear();
      for (const std::uint32_t value : quota.values)
        united_.insert(united_.end(), by_value_[value].begin(), by_value_[value].end());
      if (!problem_.attributes[*quota.attribute].starts.empty()) {  // a pair may have two of the values
        std::ranges::sort(united_);
        united_.erase(std::unique(united_.begin(), united_.end()), united_.end());
      }
      return visit_(of, limits, united_);
    }
    const std::size_t count =
        limits.floor > 0 ? problem_.attributes[*quota.attribute].labels.size() : by_value_.present().size();
    std::ptrdiff_t most_load = by_value_.valueless();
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

std::string describe_forced(const Problem& problem, const PairRule& rule) {
  const PairRule* barred = problem.find_forbidden(rule.item, rule.platform);
  return fmt::format("item {} must get platform {} ({}){}", problem.id(item_side, rule.item),
                     problem.id(platform_side, rule.platform), rule.source,
                     barred != nullptr ? fmt::format(", which is forbidden ({})", barred->source) : "");
}

}  // namespace

const Team* team_of(const Problem& problem, const Class& of) {
  return of.is_of_quota() && problem.quotas[of.quota].is_shared() ? &problem.quotas[of.quota].teams[of.owner] : nullptr;
}

std::string_view owner_name(const Problem& problem, const Class& of) {
  const Team* team = team_of(problem, of);
  return team != nullptr ? team->name : problem.id(of.side, of.owner);
}

std::pair<std::string_view, std::string_view> attribute_and_value(const Problem& problem, const Class& of) {
  if (!of.is_of_quota()) return {};
  const Quota& quota = problem.quotas[of.quota];
  if (!quota.attribute) return {};
  const Attribute& attribute = problem.attributes[*quota.attribute];
  return {attribute.name, quota.for_each_value ? attribute.labels[of.value] : quota.name};
}

std::string describe(const Problem& problem, const Class& of) {
  if (of.quota == Class::forced) return describe_forced(problem, problem.forced[of.value]);
  const std::string_view owner = owner_name(problem, of);
  if (of.quota == Class::min_size) {
    return fmt::format("platform {} takes {}, or none (--min-size)", owner,
                       count_in_words({problem.min_size(of.owner), unlimited}, item_side));
  }
  const Team* team = team_of(problem, of);
  const int capacity = team != nullptr ? team->capacity : problem.parties[of.side].capacities[of.owner];
  const Limits limits = of.is_of_quota() ? problem.quotas[of.quota].range.limits(capacity) : Limits{0, capacity};
  const auto [attribute, value] = attribute_and_value(problem, of);
  const std::string which = attribute.empty() ? "" : fmt::format(" with {}={}", attribute, value);
  return fmt::format("{}{} {} {} {}{} ({})", noun(of.side), team != nullptr ? "s" : "", owner,
                     team != nullptr ? "together take" : "takes", count_in_words(limits, opposite(of.side)), which,
                     of.is_of_quota() ? problem.quotas[of.quota].source : std::string_view("its capacity"));
}

void for_each_class(const Problem& problem, const Lottery& lottery, const VisitClass& visit) {
  const std::size_t count = lottery.pairs.size();
  std::vector<std::uint32_t> platforms(count);
  for (std::size_t vertex = 0; vertex < count; ++vertex)
    platforms[vertex] = problem.member(platform_side, lottery.pairs[vertex]);

  const std::vector<std::uint32_t>& items = lottery.members[item_side];
  SideWalk item_walk(problem, lottery, item_side, visit);
  const auto add_turn = [&](std::size_t turn, std::vector<Link>& links) {
    for (std::size_t vertex = lottery.starts[turn]; vertex < lottery.starts[turn + 1]; ++vertex) {
      links.push_back({VertexId(vertex), platforms[vertex]});
    }
  };
  std::vector<Link> own;
  for (std::size_t turn = 0; turn < items.size(); ++turn) {
    own.clear();
    add_turn(turn, own);
    item_walk.visit_owner(items[turn], own);
  }
  item_walk.visit_teams([&](std::uint32_t item, std::vector<Link>& links) { add_turn(lottery.turns[item], links); });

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
  platform_walk.visit_teams([&](std::uint32_t platform, std::vector<Link>& links) {
    links.insert(links.end(), links_of[platform].begin(), links_of[platform].end());
  });
}

}  // namespace fairset::matching
