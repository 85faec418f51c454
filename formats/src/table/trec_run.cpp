#include "formats/src/table/trec_run.hpp"

#include <algorithm>

#include "formats/src/text/number.hpp"

namespace fairset {
namespace {

enum RunField { run_query, run_mark, run_id, run_rank, run_score, run_tag, run_field_count };

/// Stops at one word more than a run has.
void split_at_blanks(std::string_view line, std::vector<std::string_view>& words) {
  const auto is_gap = [](char letter) { return letter == ' ' || letter == '\t'; };
  words.clear();
  for (auto end = line.begin(); words.size() <= run_field_count;) {
    const auto start = std::find_if_not(end, line.end(), is_gap);
    if (start == line.end()) break;
    end = std::find_if(start, line.end(), is_gap);
    words.emplace_back(start, end);
  }
}

bool has_run_shape(const std::vector<std::string_view>& words) {
  return words.size() == run_field_count && is_digits(words[run_rank]) && read_quantity(words[run_score], '.');
}

/// Some programs write 0 for Q0. A header may have that too, but the line below it would not repeat its last word.
bool has_run_mark(const std::vector<std::string_view>& words, Lines lines) {
  if (words[run_mark] != "0") return fold(words[run_mark]) == "q0";
  std::vector<std::string_view> below;
  if (lines.next()) split_at_blanks(lines.line(), below);
  return has_run_shape(below) && below[run_mark] == "0" && below[run_tag] == words[run_tag] &&
         !is_number(words[run_tag]);
}

}  // namespace

std::shared_ptr<Table::Storage> read_trec_run(const TextFile& file) {
  Lines lines(file);
  std::vector<std::string_view> words;
  const auto next_filled = [&] {
    for (words.clear(); words.empty() && lines.next();) split_at_blanks(lines.line(), words);
    return !words.empty();
  };
  if (!next_filled() || !has_run_shape(words) || !has_run_mark(words, lines)) return nullptr;

  auto storage = std::make_shared<Table::Storage>();
  storage->file = file;
  storage->header = {"query", "Q0", "id", "rank", "score", "tag"};
  storage->stride = run_field_count;
  storage->decimal = '.';
  storage->is_trec_run = true;
  TableBuilder builder(*storage, file.text().size() + 1, file.text().size() / lines.line().size());
  do {
    if (!has_run_shape(words)) {
      lines.fail("a TREC run has 'query Q0 id rank score tag' on each line, but this is " + in_quotes(lines.line()));
    }
    builder.add_row(words, lines.number());
  } while (next_filled());
  builder.finish();
  return storage;
}

}  // namespace fairset
