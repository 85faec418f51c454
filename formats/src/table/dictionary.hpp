// Texts to dense numbers, counted from 0 in order of first appearance. Both classes keep their own copy of the texts,
// and a label stays valid until the next add.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "fairset/table.hpp"
#include "formats/src/text/string_pool.hpp"

namespace fairset {

/// The values of a group column. Spellings that fold alike share a code; NA and blank are values like any other.
class Categories {
 public:
  Categories() = default;
  /// Adds one warning if spellings were merged.
  Categories(const Table& table, std::size_t column, std::vector<std::string>& warnings);

  /// The code of a row of the table.
  std::uint32_t code(std::size_t row) const { return codes_[row]; }
  const std::vector<std::uint32_t>& codes() const { return codes_; }
  std::size_t size() const { return labels_.size(); }
  /// The first spelling seen.
  const std::string& label(std::uint32_t code) const { return labels_[code]; }
  const std::vector<std::string>& labels() const { return labels_; }
  std::optional<std::uint32_t> find(std::string_view text) const;

  /// The code of `text`, new if need be. It adds no row.
  std::uint32_t add(std::string_view text);
  /// Adds one warning, starting with `where`, if add has merged spellings.
  void report_merges(const std::string& where, std::vector<std::string>& warnings) const;

 private:
  StringPool spellings_;
  std::vector<std::uint32_t> code_of_spelling_;
  StringPool keys_;  ///< folded, by code
  std::vector<std::string> labels_;
  std::vector<std::uint32_t> codes_;
};

/// The ids of items or platforms.
class IdIndex {
 public:
  /// An index to be grown by add or add_all.
  IdIndex() = default;
  /// Numbers the ids by their rows. Those that differ at all stay distinct; a repeated or blank one throws InputError.
  IdIndex(const Table& table, std::size_t column);

  std::size_t size() const { return ids_.size(); }
  std::string_view label(std::uint32_t id) const { return ids_[id]; }

  /// The id spelt exactly so, or else the one that folds alike. Throws InputError if several do.
  std::optional<std::uint32_t> find(std::string_view text) const;
  /// As find, but an unknown text becomes a new id.
  std::uint32_t add(std::string_view text);

  /// The id in each row. A blank, unknown or ambiguous one throws InputError. Adds one warning if spellings were
  /// merged.
  std::vector<std::uint32_t> lookup(const Table& table, std::size_t column, std::vector<std::string>& warnings) const;
  /// As lookup, but unknown texts become new ids.
  std::vector<std::uint32_t> add_all(const Table& table, std::size_t column, std::vector<std::string>& warnings);

  /// did_you_mean over the ids.
  std::string suggest(std::string_view wrong) const;

 private:
  void index_key(std::uint32_t id);
  std::optional<std::uint32_t> find_folded(std::string_view text) const;

  struct Owners {
    std::uint32_t first;
    std::optional<std::uint32_t> second;
  };

  std::string source_;  ///< the file that lists the ids
  StringPool ids_;
  StringPool keys_;             ///< the folded forms of those ids that are not their own
  std::vector<Owners> owners_;  ///< by key
};

}  // namespace fairset
