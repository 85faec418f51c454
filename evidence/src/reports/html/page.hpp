// A self-contained HTML page with no script. Every argument is plain text and is escaped, unless it is an Svg.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "evidence/src/reports/html/svg.hpp"

namespace fairset::evidence::html {

class Page {
 public:
  struct Tile {
    std::string value;
    std::string label;
  };
  struct Column {
    std::string name;
    bool is_number = false;
  };
  struct Figure {
    std::string title;
    std::string note;
    Svg picture;
  };
  struct Key {
    Svg swatch;
    std::string label;
  };

  Page(std::string_view title, std::string_view subtitle);

  /// Level 2 or 3.
  void heading(std::string_view text, int level = 2);
  /// Line breaks and indentation are kept.
  void paragraph(std::string_view text);
  /// In small, grey type.
  void note(std::string_view text);
  void list(const std::vector<std::string>& items);
  /// A row of headline figures.
  void tiles(const std::vector<Tile>& tiles);
  /// Shows the first `most_rows`, and says how many more there are.
  void table(const std::vector<Column>& columns, const std::vector<std::vector<std::string>>& rows,
             std::size_t most_rows = 200);
  void legend(const std::vector<Key>& keys);
  /// Side by side as far as they fit. A page is 960 units wide, with 20 between figures.
  void figures(const std::vector<Figure>& figures);

  std::string finish() const;

 private:
  void element(std::string_view tag, std::string_view text, std::string_view style_class = "");

  std::string text_;
};

}  // namespace fairset::evidence::html
