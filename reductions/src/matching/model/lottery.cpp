#include "reductions/src/matching/model/lottery.hpp"

#include <algorithm>
#include <bit>

#include "core/src/support/random.hpp"
#include "formats/src/text/fold.hpp"
#include "reductions/src/matching/groups.hpp"

namespace fairset::matching {
namespace {

struct Ticket {
  std::uint64_t number;
  std::uint32_t holder;
};

std::uint64_t ticket_number(std::uint64_t number, std::string_view id) {
  for (const unsigned char byte : id) number = mix(number + byte);
  return number;
}

/// Letter case changes no ticket, unless it tells two ids apart.
std::vector<std::uint64_t> ticket_numbers(const Problem& problem, Side side, std::uint64_t seed) {
  const std::uint64_t first = Random(seed).bits();
  std::vector<std::uint64_t> numbers(problem.size(side));
  std::vector<std::pair<std::uint64_t, std::uint32_t>> respelt;
  for (std::uint32_t member = 0; member < numbers.size(); ++member) {
    const std::string_view id = problem.id(side, member);
    const bool is_plain = problem.has_exact_ids || is_plainly_folded(id);
    numbers[member] = is_plain ? ticket_number(first, id) : ticket_number(first, fold(id));
    if (!is_plain) respelt.emplace_back(numbers[member], member);
  }
  if (respelt.empty()) return numbers;
  std::vector<std::uint64_t> sorted = numbers;
  std::ranges::sort(sorted);
  std::vector<std::uint64_t> shared;
  for (std::size_t index = 1; index < sorted.size(); ++index) {
    if (sorted[index] == sorted[index - 1]) shared.push_back(sorted[index]);
  }
  for (const auto& [number, member] : respelt) {
    if (std::ranges::binary_search(shared, number)) numbers[member] = ticket_number(first, problem.id(side, member));
  }
  return numbers;
}

/// Appends the holders of a few tickets, by number.
void call_out(std::vector<Ticket>& tickets, std::vector<std::uint32_t>& holders) {
  std::ranges::sort(tickets, {}, &Ticket::number);
  for (const Ticket& ticket : tickets) holders.push_back(ticket.holder);
}

/// The numbers are uniform, so their leading bits sort them into groups of a few.
std::vector<std::uint32_t> in_order_of(const std::vector<std::uint64_t>& numbers) {
  const int bits = static_cast<int>(std::bit_width(numbers.size() / 8 + 1));
  const Groups<Ticket> groups(
      numbers.size(), std::size_t{1} << bits, [&](std::size_t index) { return numbers[index] >> (64 - bits); },
      [&](std::size_t index) {
        return Ticket{numbers[index], static_cast<std::uint32_t>(index)};
      });
  std::vector<std::uint32_t> order;
  order.reserve(numbers.size());
  std::vector<Ticket> tickets;
  for (std::size_t group = 0; group >> bits == 0; ++group) {
    tickets.assign(groups[group].begin(), groups[group].end());
    call_out(tickets, order);
  }
  return order;
}

}  // namespace

std::vector<VertexId> Lottery::vertices_of(std::uint32_t item) const {
  std::vector<VertexId> vertices(starts[turns[item] + 1] - starts[turns[item]]);
  for (std::size_t index = 0; index < vertices.size(); ++index) vertices[index] = VertexId(starts[turns[item]] + index);
  return vertices;
}

std::optional<VertexId> Lottery::find_vertex(const Problem& problem, std::uint32_t item, std::uint32_t platform) const {
  for (std::uint32_t vertex = starts[turns[item]]; vertex < starts[turns[item] + 1]; ++vertex) {
    if (problem.member(platform_side, pairs[vertex]) == platform) return VertexId(vertex);
  }
  return std::nullopt;
}

Lottery draw_lots(const Problem& problem, std::uint64_t seed) {
  const auto item_numbers = ticket_numbers(problem, item_side, seed);
  const auto platform_numbers = ticket_numbers(problem, platform_side, ~seed);
  Lottery lottery{{in_order_of(item_numbers), in_order_of(platform_numbers)}, {}, {0}, {}};

  const std::vector<std::uint32_t>& items = lottery.members[item_side];
  std::vector<std::uint32_t>& turns = lottery.turns;
  turns.resize(items.size());
  for (std::uint32_t turn = 0; turn < items.size(); ++turn) turns[items[turn]] = turn;
  const Groups<Ticket> pairs_at(
      problem.pair_count(), items.size(), [&](std::size_t pair) { return turns[problem.member(item_side, pair)]; },
      [&](std::size_t pair) {
        const auto number =
            item_numbers[problem.member(item_side, pair)] + platform_numbers[problem.member(platform_side, pair)];
        return Ticket{mix(number), static_cast<std::uint32_t>(pair)};
      });
  lottery.pairs.reserve(problem.pair_count());
  lottery.starts.reserve(items.size() + 1);
  std::vector<Ticket> tickets;
  for (std::size_t turn = 0; turn < items.size(); ++turn) {
    tickets.assign(pairs_at[turn].begin(), pairs_at[turn].end());
    call_out(tickets, lottery.pairs);
    lottery.starts.push_back(lottery.pairs.size());
  }
  return lottery;
}

}  // namespace fairset::matching
