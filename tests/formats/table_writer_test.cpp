#include "formats/src/table/table_writer.hpp"

#include <cmath>
#include <nlohmann/json.hpp>

#include "formats/src/packing/archive.hpp"
#include "formats/src/table/table_storage.hpp"
#include "formats/src/text/limits.hpp"
#include "formats/src/text/sha256.hpp"
#include "tests/support/catch.hpp"

namespace fairset {
namespace {

using TextRows = std::vector<std::vector<std::string>>;

OutputTable table_of(std::string name, TextRows rows) {
  return {std::move(name), [rows = std::move(rows)](RowWriter& out) {
            for (const auto& row : rows) {
              for (const std::string& cell : row) out.cell(cell);
              out.end_row();
            }
          }};
}

std::string written_as(TableFormat format, const OutputTable& table) {
  return format_tables(format, {&table, 1}, false);
}

Table read_back(const std::string& bytes, const std::string& sheet = "") {
  TableOptions options;
  options.sheet = sheet;
  return parse_table({"t", bytes}, options);
}

std::string part_of(const std::string& workbook, std::string_view path) {
  std::string text;
  Archive({"t", workbook}, Packing::zip).unpack(path, [&](std::string_view piece) { text += piece; });
  return text;
}

TEST_CASE("the extension chooses how a table is written", "[writer]") {
  for (const char* path : {"", "-", "a.csv", "a", "a.txt", "a.tsv/b", "a.gz"})
    CHECK(table_format(path) == TableFormat::csv);
  CHECK(table_format("a.TSV.gz") == TableFormat::tsv);
  CHECK(table_format("a.b.json") == TableFormat::json);
  CHECK(table_format("A.Xlsx") == TableFormat::xlsx);
  for (const char* path : {"a.xls", "a.ODS", "a.parquet"}) CHECK_THROWS_WITH(check_table_path(path), mentions(".xlsx"));
}

TEST_CASE("TSV and JSON keep text and numbers apart", "[writer]") {
  const OutputTable table{"t", [](RowWriter& out) {
                            for (const char* name : {"id", "n", "id"}) out.cell(name);
                            out.end_row();
                            for (const double number : {0.1, std::nan("")}) {
                              out.cell("Lee, \"A\"\t");
                              out.number(number);
                              out.cell(number > 0 ? "a,b" : "=7");
                              out.end_row();
                            }
                          }};
  CHECK(written_as(TableFormat::tsv, table) ==
        "id\tn\tid\n\"Lee, \"\"A\"\"\t\"\t0.1\ta,b\n\"Lee, \"\"A\"\"\t\"\t\t'=7\n");
  CHECK(nlohmann::json::parse(written_as(TableFormat::json, table)) ==
        R"([{"id": "Lee, \"A\"\t", "n": 0.1, "id_2": "a,b"}, {"id": "Lee, \"A\"\t", "n": null, "id_2": "=7"}])"_json);
  CHECK(written_as(TableFormat::json, table_of("t", {{"id"}})) == "[]\n");
}

TEST_CASE("awkward text survives a workbook", "[writer]") {
  TextRows rows = {{"row", "text"}};
  for (const char* text : {"=1+1", "007", "1e5", "a\x01z", "a\nz", "_x0041_", "_x005F_x0041_", "<r>a</r>", "&amp;",
                           "\uFFFF", "😀", "TRUE", "2024-01-31", "12345678901234567890"}) {
    rows.push_back({"r" + std::to_string(rows.size()), text});
  }
  const std::string workbook = written_as(TableFormat::xlsx, table_of("t", rows));
  const Table table = read_back(workbook);
  REQUIRE(table.row_count() == rows.size() - 1);
  for (std::size_t row = 0; row < table.row_count(); ++row) CHECK(table.cell(row, 1) == rows[row + 1][1]);
  const std::string sheet = part_of(workbook, "xl/worksheets/sheet1.xml");
  CHECK(sheet.find("<f>") == std::string::npos);
  CHECK(sheet.find("state=\"frozen\"") != std::string::npos);
  CHECK(read_back(written_as(TableFormat::xlsx, table_of("t", {{"name"}, {"a\xFFz"}}))).cell(0, 0) == "a\uFFFDz");
}

TEST_CASE("a column becomes numbers only if a spreadsheet shows them as written", "[writer]") {
  const auto is_numeric = [](const char* first, const char* second) {
    const std::string workbook = written_as(TableFormat::xlsx, table_of("t", {{"n"}, {first}, {second}}));
    return part_of(workbook, "xl/sharedStrings.xml").find('>' + std::string(first) + '<') == std::string::npos;
  };
  for (const char* other : {"0", "-3", "2.0", "2.50", "0.30000000000000004", "1e-07", "123456789012345", "", "NA"}) {
    CAPTURE(other);
    CHECK(is_numeric("12", other));
  }
  for (const char* other : {"007", "-0", "+3", "1e5", "1.", "1,5", "5%", "1234567890123456", "x"}) {
    CAPTURE(other);
    CHECK(!is_numeric("12", other));
  }
  CHECK(!is_numeric("1.1", "1.10"));
}

TEST_CASE("sheets get names that Excel takes", "[writer]") {
  const std::string long_name(40, 'x');
  const TextRows names = {{"a/b:c", "a_b_c"},
                          {"A_B_C", "A_B_C (2)"},
                          {"'q'", "_q_"},
                          {"", "Sheet"},
                          {"History", "History (2)"},
                          {long_name, long_name.substr(9)},
                          {long_name, long_name.substr(13) + " (2)"},
                          {long_name.substr(10) + "😀", long_name.substr(10)},
                          {"R&D <é>", "R&D <é>"}};
  std::vector<OutputTable> tables;
  tables.reserve(names.size());
  for (const auto& name : names) tables.push_back(table_of(name[0], {{"sheet"}, {name[1]}}));
  const std::string workbook = format_tables(TableFormat::xlsx, tables, false);
  for (const auto& name : names) CHECK(read_back(workbook, name[1]).cell(0, 0) == name[1]);
}

TEST_CASE("a workbook keeps within Excel's limits", "[writer]") {
  CHECK_THROWS_WITH(written_as(TableFormat::xlsx, table_of("t", {{std::string(32'768, 'x')}})), mentions("write CSV"));
  CHECK_THROWS_WITH(written_as(TableFormat::xlsx, table_of("t", {std::vector<std::string>(16'385, "x")})),
                    mentions("16384 columns"));
  const OutputTable tall{"tall", [](RowWriter& out) {
                           out.cell("id");
                           for (std::size_t row = 0; row < limits::sheet_rows - 1; ++row) out.end_row();
                           for (const char* id : {"last", "<r>over</r>"}) {
                             out.cell(id);
                             out.end_row();
                           }
                         }};
  const std::string workbook = written_as(TableFormat::xlsx, tall);
  CHECK(read_back(workbook, "tall").line(0) == limits::sheet_rows);
  const Table rest = read_back(workbook, "tall (2)");
  CHECK(rest.header().at(0) == "id");
  CHECK(rest.cell(0, 0) == "<r>over</r>");
}

TEST_CASE("SHA-256 gives the published digests, however the bytes are split", "[writer]") {
  CHECK(Sha256().finish() == "e3b0c44298fc1c149afbf4c8996fb92427ae41e4649b934ca495991b7852b855");
  for (const std::size_t piece : {10, 50'000}) {
    Sha256 hash;
    hash.add("a");
    for (std::size_t size = piece; size < 1'000'000; size += piece) hash.add(std::string(piece, 'a'));
    hash.add(std::string(piece - 1, 'a'));
    CHECK(hash.finish() == "cdc76e5c9914fb9281a1c7e284d73e67f1809a48a497200e046d39ccc7112cd0");
  }
}

}  // namespace
}  // namespace fairset
