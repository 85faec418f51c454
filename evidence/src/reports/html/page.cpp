#include "evidence/src/reports/html/page.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace fairset::evidence::html {
namespace {

constexpr std::string_view style = R"(
body { font: 15px/1.45 system-ui, sans-serif; color: #1b1f24; background: #fff; max-width: 960px; margin: 28px auto;
  padding: 0 20px; overflow-wrap: anywhere; print-color-adjust: exact; -webkit-print-color-adjust: exact; }
h1 { font-size: 25px; margin: 0; }
h2 { font-size: 19px; margin: 28px 0 6px; break-after: avoid; }
h3 { font-size: 16px; margin: 20px 0 4px; break-after: avoid; }
p, ul { margin: 6px 0; }
p { white-space: pre-wrap; }
.note, small { color: #555d66; font-size: 13px; }
.tiles, .legend, .figures { display: flex; flex-wrap: wrap; gap: 10px 20px; margin: 12px 0; }
.tiles div { flex: 1 1 150px; border: 1px solid #d5d9de; border-radius: 6px; padding: 8px 14px; }
.tiles strong { display: block; font-size: 21px; }
.legend { font-size: 13px; break-after: avoid; }
.legend svg { vertical-align: middle; margin-right: 6px; }
figure { margin: 0; max-width: 100%; break-inside: avoid; display: flex; flex-direction: column;
  justify-content: space-between; }
figure:has(small:empty) { justify-content: start; }
figcaption { font-size: 14px; font-weight: 600; }
figcaption small { display: block; font-weight: 400; font-size: 12px; }
svg { max-width: 100%; height: auto; font-size: 11px; }
.wide { overflow-x: auto; }
table { border-collapse: collapse; margin: 10px 0; font-size: 13px; }
th, td { text-align: left; padding: 3px 18px 3px 0; border-bottom: 1px solid #e3e6ea; vertical-align: top; }
th { border-bottom-color: #555d66; overflow-wrap: normal; vertical-align: bottom; }
tr { break-inside: avoid; }
.number { text-align: right; font-variant-numeric: tabular-nums; overflow-wrap: normal; }
@media print { body { margin: 0; zoom: 0.72; } .wide { overflow-x: visible; } }
)";

}  // namespace

Page::Page(std::string_view title, std::string_view subtitle)
    : text_(fmt::format("<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
                        "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
                        "<title>{}</title>\n<style>{}</style>\n</head>\n<body>\n",
                        escape(title), style)) {
  element("h1", title);
  note(subtitle);
}

void Page::element(std::string_view tag, std::string_view text, std::string_view style_class) {
  const std::string attribute = style_class.empty() ? "" : fmt::format(" class=\"{}\"", style_class);
  text_ += fmt::format("<{0}{1}>{2}</{0}>\n", tag, attribute, escape(text));
}

void Page::heading(std::string_view text, int level) { element(level == 2 ? "h2" : "h3", text); }

void Page::paragraph(std::string_view text) {
  if (text.ends_with('\n')) text.remove_suffix(1);
  if (!text.empty()) element("p", text);
}

void Page::note(std::string_view text) { element("p", text, "note"); }

void Page::list(const std::vector<std::string>& items) {
  text_ += "<ul>\n";
  for (const std::string& item : items) element("li", item);
  text_ += "</ul>\n";
}

void Page::tiles(const std::vector<Tile>& tiles) {
  text_ += "<div class=\"tiles\">\n";
  for (const Tile& tile : tiles) {
    text_ += fmt::format("<div><strong>{}</strong><small>{}</small></div>\n", escape(tile.value), escape(tile.label));
  }
  text_ += "</div>\n";
}

void Page::table(const std::vector<Column>& columns, const std::vector<std::vector<std::string>>& rows,
                 std::size_t most_rows) {
  text_ += "<div class=\"wide\"><table>\n<thead><tr>\n";
  for (const Column& column : columns) element("th", column.name, column.is_number ? "number" : "");
  text_ += "</tr></thead>\n<tbody>\n";
  for (std::size_t row = 0; row < std::min(rows.size(), most_rows); ++row) {
    text_ += "<tr>";
    for (std::size_t at = 0; at < columns.size(); ++at)
      element("td", rows[row][at], columns[at].is_number ? "number" : "");
    text_ += "</tr>\n";
  }
  text_ += "</tbody>\n</table></div>\n";
  if (rows.size() > most_rows) note(fmt::format("And {} more.", rows.size() - most_rows));
}

void Page::legend(const std::vector<Key>& keys) {
  text_ += "<div class=\"legend\">\n";
  for (const Key& key : keys)
    text_ += fmt::format("<span>{}{}</span>\n", key.swatch.markup(key.label), escape(key.label));
  text_ += "</div>\n";
}

void Page::figures(const std::vector<Figure>& figures) {
  text_ += "<div class=\"figures\">\n";
  for (const Figure& figure : figures) {
    text_ += fmt::format("<figure style=\"width:{}px\"><figcaption>{}<small>{}</small></figcaption>{}</figure>\n",
                         figure.picture.width(), escape(figure.title), escape(figure.note),
                         figure.picture.markup(figure.title));
  }
  text_ += "</div>\n";
}

std::string Page::finish() const { return text_ + "</body>\n</html>\n"; }

}  // namespace fairset::evidence::html
