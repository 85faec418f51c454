// Where a graph splits into hardly more cliques than a solution has vertices, as graphs that encode a constraint
// problem do, nearly every clique must give a vertex. So each clique is made a slot that always holds one of its
// vertices, and the search lowers the number of edges among those held. Its moves are those of Rosin's ULSA.
#include <array>
#include <bit>
#include <cassert>

#ifdef __SSE2__
#include <emmintrin.h>
#endif

#include "core/src/search/local/heuristic.hpp"
#include "core/src/support/random.hpp"

namespace fairset::searching {
namespace {

/// A byte for each of `block_size` vertices, which one instruction handles.
constexpr std::uint32_t block_size = 16;
using Block [[gnu::vector_size(block_size)]] = std::uint8_t;
constexpr std::uint8_t all_ones = 0xff;

Block lesser(Block one, Block other) { return one < other ? one : other; }

std::uint8_t least_byte(Block block) {
  using Quarters [[gnu::vector_size(block_size)]] = std::uint32_t;
  const auto quarters = [&] { return std::bit_cast<Quarters>(block); };
  block = lesser(block, std::bit_cast<Block>(__builtin_shufflevector(quarters(), quarters(), 2, 3, 0, 1)));
  block = lesser(block, std::bit_cast<Block>(__builtin_shufflevector(quarters(), quarters(), 1, 0, 3, 2)));
  block = lesser(block, std::bit_cast<Block>(quarters() >> 16 | quarters() << 16));
  return std::min(block[0], block[1]);
}

/// A bit for each byte that has this value.
std::uint32_t places_of(Block block, std::uint8_t value) {
#ifdef __SSE2__
  return _mm_movemask_epi8(std::bit_cast<__m128i>(block == value));  // NOLINT(portability-simd-intrinsics)
#else
  std::uint32_t places = 0;
  for (std::uint32_t place = 0; place < block_size; ++place) places |= std::uint32_t{block[place] == value} << place;
  return places;
#endif
}

std::uint8_t* bytes_of(Block* blocks) { return reinterpret_cast<std::uint8_t*>(blocks); }
const std::uint8_t* bytes_of(const Block* blocks) { return reinterpret_cast<const std::uint8_t*>(blocks); }

class Slots final : public Heuristic {
 public:
  Slots(Elite<Graph>& elite, const Cliques& cliques, std::uint64_t seed) : elite_(elite), random_(seed) {
    for (const auto& clique : cliques) {
      const std::uint32_t first = vertices_.size() / block_size;
      vertices_.insert(vertices_.end(), clique.begin(), clique.end());
      while (vertices_.size() % block_size != 0) vertices_.push_back(no_vertex);
      slots_.push_back({first, static_cast<std::uint32_t>(vertices_.size() / block_size)});
    }
  }

  Work run(Work work) override {
    if (counts_.empty()) fill();
    for (Work done = 0; done < work && conflict_count_ > 0; done += step_work_) {
      step();
      if (conflict_count_ < slots_.size() - known_ + record_margin) try_record();
    }
    assert(agrees_with_recount());
    try_record();
    return work;
  }

  double promise() const override {
    const double spare = slots_.size() - elite_.weight() / elite_.problem().weight(0);
    return spare <= 1 + most_spare_share * slots_.size() ? 1 : faint_promise;
  }

 private:
  /// The search is worth its time while the best solution leaves at most this share of the slots empty.
  static constexpr double most_spare_share = 0.07;
  /// A record is looked for this many conflicts early, since one empty slot may end several.
  static constexpr std::size_t record_margin = 2;

  /// Another slot that has an edge to this one, and where its bytes start in this one's rows.
  struct Link {
    std::uint32_t slot;
    std::uint32_t offset;
  };
  /// Its vertices are the bytes of the blocks from `first` to `end`. Each has a row, which is 1 at its neighbours.
  struct Slot {
    std::uint32_t first;
    std::uint32_t end;
    std::int64_t changed = 0;
    std::vector<Link> links = {};
    std::vector<std::uint32_t> linked_blocks = {};
    std::vector<Block> rows = {};

    const Block* row(std::uint32_t lane) const { return rows.data() + lane * linked_blocks.size(); }
  };
  struct Conflict {
    std::uint16_t one;
    std::uint16_t other;
  };

  std::uint32_t held_place(std::uint32_t slot) const { return slots_[slot].first * block_size + held_[slot]; }
  int conflicts_of(std::uint32_t slot) const { return bytes_of(counts_.data())[held_place(slot)]; }

  void fill() {
    std::vector<Link> homes(elite_.problem().vertex_count());  // the slot and lane of each vertex
    counts_.resize(vertices_.size() / block_size);
    barred_ = counts_;
    for (std::uint32_t slot = 0; slot < slots_.size(); ++slot) {
      const std::uint32_t first = slots_[slot].first * block_size;
      for (std::uint32_t place = first; place < slots_[slot].end * block_size; ++place) {
        if (vertices_[place] != no_vertex) homes[vertices_[place]] = {slot, place - first};
        if (vertices_[place] == no_vertex || place == first) bytes_of(barred_.data())[place] = all_ones;
      }
    }
    held_.resize(slots_.size());
    ties_.resize(vertices_.size() + 1);
    conflicts_.resize(slots_.size() * slots_.size() / 2 + 1);
    std::size_t blocks = 0;
    for (std::uint32_t index = 0; index < slots_.size(); ++index) {
      fill_rows(index, homes);
      const Slot& slot = slots_[index];
      for (std::size_t at = 0; at < slot.linked_blocks.size(); ++at) counts_[slot.linked_blocks[at]] += slot.rows[at];
      for (const Link& link : slot.links) {
        if (link.slot < index && bytes_of(slot.row(0))[link.offset] != 0) {
          conflicts_[conflict_count_++] = {static_cast<std::uint16_t>(index), static_cast<std::uint16_t>(link.slot)};
        }
      }
      blocks += slot.linked_blocks.size();
    }
    step_work_ = 80 + blocks / slots_.size();
  }

  void fill_rows(std::uint32_t index, std::span<const Link> homes) {
    Slot& slot = slots_[index];
    const std::size_t lanes = (slot.end - slot.first) * block_size;
    const auto for_each_arc = [&](auto visit) {
      for (std::uint32_t lane = 0; lane < lanes; ++lane) {
        const Vertex vertex = vertices_[slot.first * block_size + lane];
        if (vertex == no_vertex) break;
        for (Vertex other : elite_.problem().neighbors(vertex)) {
          if (homes[other].slot != index) visit(lane, homes[other]);
        }
      }
    };
    std::vector<std::uint32_t> offsets(slots_.size(), no_vertex);
    for_each_arc([&](std::uint32_t, Link home) {
      if (offsets[home.slot] != no_vertex) return;
      slot.links.push_back({home.slot, offsets[home.slot] = slot.linked_blocks.size() * block_size});
      for (auto block = slots_[home.slot].first; block < slots_[home.slot].end; ++block) {
        slot.linked_blocks.push_back(block);
      }
    });
    slot.rows.resize(lanes * slot.linked_blocks.size());
    for_each_arc([&](std::uint32_t lane, Link home) {
      bytes_of(&slot.rows[lane * slot.linked_blocks.size()])[offsets[home.slot] + home.offset] = 1;
    });
  }

  /// Changes a slot of a random conflict: the one that has rested longer, unless that does harm and the other is
  /// better.
  void step() {
    const Conflict conflict = conflicts_[random_.below(conflict_count_)];
    const bool is_reversed = slots_[conflict.one].changed > slots_[conflict.other].changed;
    const std::uint32_t older = is_reversed ? conflict.other : conflict.one;
    const std::uint32_t newer = conflict.one ^ conflict.other ^ older;
    const std::uint8_t own_least = least_count(older);
    const std::uint8_t other_least = least_count(newer);
    const int own_change = own_least - conflicts_of(older);
    const int other_change = other_least - conflicts_of(newer);
    const bool may_widen = (int{own_change > 0} & int{slots_[newer].changed != clock_}) != 0;
    ++clock_;
    const std::size_t own = may_widen && other_change < own_change ? 0 : list_ties(older, own_least, 0);
    const std::size_t all = may_widen && other_change <= own_change ? list_ties(newer, other_least, own) : own;
    if (all == 0) return;
    const std::size_t tie = random_.below(all);
    hold(tie < own ? older : newer, ties_[tie]);
  }

  /// All ones if the slot has no other vertex.
  std::uint8_t least_count(std::uint32_t slot) const {
    Block least = Block{} | all_ones;
    for (auto block = slots_[slot].first; block < slots_[slot].end; ++block) {
      least = lesser(least, counts_[block] | barred_[block]);
    }
    return least_byte(least);
  }

  std::size_t list_ties(std::uint32_t slot, std::uint8_t least, std::size_t count) {
    if (least == all_ones) return count;
    constexpr std::uint32_t per_word = 64 / block_size;
    const std::uint32_t first = slots_[slot].first;
    for (std::uint32_t start = first, end = slots_[slot].end; start < end; start += per_word) {
      std::uint64_t places = 0;
      for (std::uint32_t block = start; block < std::min(end, start + per_word); ++block) {
        places |= std::uint64_t{places_of(counts_[block] | barred_[block], least)} << (block - start) * block_size;
      }
      for (; places != 0; places &= places - 1)
        ties_[count++] = (start - first) * block_size + std::countr_zero(places);
    }
    return count;
  }

  void hold(std::uint32_t index, std::uint32_t lane) {
    Slot& slot = slots_[index];
    const Block* const gone = slot.row(held_[index]);
    const Block* const come = slot.row(lane);
    bytes_of(barred_.data())[held_place(index)] = 0;
    held_[index] = lane;
    bytes_of(barred_.data())[held_place(index)] = all_ones;
    slot.changed = clock_;

    Conflict* const conflicts = conflicts_.data();
    std::size_t count = 0;
    for (const Conflict conflict : std::span(conflicts, conflict_count_)) {
      conflicts[count] = conflict;
      count += int{conflict.one != index} & int{conflict.other != index};
    }
    const std::uint32_t* const held = held_.data();
    for (const Link link : slot.links) {
      conflicts[count] = {static_cast<std::uint16_t>(index), static_cast<std::uint16_t>(link.slot)};
      count += bytes_of(come)[link.offset + held[link.slot]];
    }
    conflict_count_ = count;

    Block* const counts = counts_.data();
    std::size_t at = 0;
    for (const std::uint32_t block : slot.linked_blocks) {
      counts[block] += come[at] - gone[at];
      ++at;
    }
  }

  /// Empties the busier slot of each conflict.
  void try_record() {
    emptied_.clear();
    const auto is_emptied = [&](std::uint32_t slot) { return std::ranges::count(emptied_, slot) > 0; };
    for (const auto& [one, other] : std::span(conflicts_).first(conflict_count_)) {
      if (is_emptied(one) || is_emptied(other)) continue;
      emptied_.push_back(conflicts_of(one) > conflicts_of(other) ? one : other);
    }
    if (slots_.size() - emptied_.size() <= known_) return;
    Selection selection(elite_.problem().vertex_count());
    for (std::uint32_t slot = 0; slot < slots_.size(); ++slot)
      selection[vertices_[held_place(slot)]] = !is_emptied(slot);
    elite_.offer(selection);
    known_ = elite_.weight() / elite_.problem().weight(0);
  }

  [[maybe_unused]] bool agrees_with_recount() const {
    std::size_t ends = 0;
    for (std::uint32_t slot = 0; slot < slots_.size(); ++slot) {
      const auto neighbors = elite_.problem().neighbors(vertices_[held_place(slot)]);
      int count = 0;
      for (std::uint32_t other = 0; other < slots_.size(); ++other) {
        count += std::ranges::binary_search(neighbors, vertices_[held_place(other)]);
      }
      if (count != conflicts_of(slot)) return false;
      ends += count;
    }
    return ends == 2 * conflict_count_;
  }

  Elite<Graph>& elite_;
  Random random_;
  std::vector<Vertex> vertices_;  // by place, with no_vertex to fill each slot's last block
  std::vector<Slot> slots_;
  std::vector<std::uint32_t> held_;  // the lane of each slot
  std::vector<Block> counts_;        // of each vertex's neighbours that other slots hold
  std::vector<Block> barred_;        // all ones where there is no vertex, or a held one
  std::vector<Conflict> conflicts_;
  std::size_t conflict_count_ = 0;
  std::vector<std::uint32_t> ties_;
  std::vector<std::uint32_t> emptied_;
  std::size_t known_ = 0;  // the size of the best solution
  std::int64_t clock_ = 0;
  Work step_work_ = 0;
};

}  // namespace

std::unique_ptr<Heuristic> make_slots(Elite<Graph>& elite, const Cliques& cliques, std::uint64_t seed) {
  return std::make_unique<Slots>(elite, cliques, seed);
}

}  // namespace fairset::searching
