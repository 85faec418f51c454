#include <cmath>
#include <cstdlib>
#include <nlohmann/json.hpp>
#include <random>

#include "formats/src/packing/compression.hpp"
#include "formats/src/table/csv_writer.hpp"
#include "formats/src/table/dictionary.hpp"
#include "formats/src/table/table_storage.hpp"
#include "formats/src/text/json_file.hpp"
#include "formats/src/text/share.hpp"
#include "tests/support/catch.hpp"

namespace fairset {
namespace {

using Texts = std::vector<std::string>;
using Numbers = std::vector<double>;
using Cases = std::vector<std::pair<std::string, std::string>>;

Table parse(const std::string& text, const TableOptions& options = {}) { return parse_table({"t", text}, options); }

/// The header and the rows, as "id|n/a|1".
std::string shown(const Table& table) {
  std::string text;
  for (std::size_t row = 0; row <= table.row_count(); ++row) {
    for (std::size_t column = 0; column < table.header().size(); ++column) {
      text += column > 0 ? "|" : row > 0 ? "/" : "";
      text += row == 0 ? table.header()[column] : table.cell(row - 1, column);
    }
  }
  return text;
}

Table column_of(const Texts& cells, const TableOptions& options = {}) {
  std::string text = "row\tvalue\n";
  for (const std::string& cell : cells) text.append("r\t").append(cell).append("\n");
  return parse(text, options);
}

TEST_CASE("a table reads the same however it was saved, with nothing to remark") {
  for (const char* text : {
           "id,n\na,1\nb,2\n",
           "id,n\r\na,1\r\nb,2",
           "id,n\ra,1\rb,2\r",
           "id,n\r\r\na,1\r\r\nb,2\r\r\n",
           "\uFEFFid;n\na;1\nb;2\n\x1A",
           "id\tn\na\t1\nb\t2\n",
           "id|n\na|1\nb|2\n",
           "sep=:\nid:n\na:1\nb:2\n",
           "\"id\",\"n\"\n\"a\",\"1\"\n\"\",\"\"\n\"b\",\"2\"\n",
           " id , n \n a\u00A0, \"1\" \nb,2\n",
           "\n\nid,n\n\na,1\n,\nb,2\n\n\n",
           ",id,n,,\n,a,1,,\n,b,2,,\n,,,,\n",
           "id,n\na,1,\nb,2,\n",
           "id,n\n=\"a\",=\"1\"\n\"=\"\"b\"\"\",2\n",
           "| id | n |\n|---|--:|\n| a | 1 |\n| b | 2 |\n",
       }) {
    CAPTURE(text);
    const Table table = parse(text);
    CHECK(shown(table) == "id|n/a|1/b|2");
    CHECK(table.notes().empty());
  }
}

TEST_CASE("what surrounds a table is skipped, and the user is told") {
  const std::string table = "id,n\na,1\nb,2\nc,4\n";
  for (const auto& [text, note] : Cases{
           {"Results\n" + table, "starts on line 2"},
           {"Results,\n,\n" + table, "starts on line 3"},
           {"Results, spring\n\n" + table, "starts on line 3"},
           {"Exported,2024-01-01\n\n" + table, "starts on line 3"},
           {"# made by hand\n" + table, "starts on line 2"},
           {table + "Total,7\n", "t:5: skipped the row 'Total'"},
           {table + "Total (3),7\n", "skipped the row 'Total (3)'"},
           {table + "Average,2.33\n", "skipped the row 'Average'"},
           {table + ",7\n", "skipped the row with no label"},
           {table + "\nSource: the school office\n", "t:6: skipped the text below"},
           {"id,n\na,1\nid,n\nb,2\nc,4\n", "t:3: skipped a repeat of the header"},
           {"id,n\na,1\n\uFEFFid,n\nb,2\nc,4\n", "t:3: skipped a repeat of the header"},
           {"\"id,n\"\n\"a,1\"\n\"\"\"b\"\",2\"\n\"c,4\"\n", "each line is in quotes"},
           {" id | n\n----+--\n a  | 1\n b  | 2\n c  | 4\n(3 rows)\n", "from '(3 rows)'"},
       }) {
    CAPTURE(text);
    const Table read = parse(text);
    CHECK(shown(read) == "id|n/a|1/b|2/c|4");
    REQUIRE(!read.notes().empty());
    CHECK_THAT(read.notes().back(), mentions(note));
  }
}

TEST_CASE("rows that only resemble totals or titles are kept") {
  CHECK(parse("name,year,absent,n\nAnn,2024,0,1\nBob,2024,0,2\nSuma,2024,0,9\n").row_count() == 3);
  CHECK(parse("name,year,n\nAnn,2024,1\nBob,2024,2\nMean,2024,9\n").row_count() == 3);
  CHECK(parse("id,n\na,1\nb,2\nc,3\n,5\n").row_count() == 4);
  CHECK(shown(parse(",n\na,1\nb,2\n")) == "|n/a|1/b|2");
  CHECK(shown(parse("# of pupils,n\n3,1\n4,2\n")) == "# of pupils|n/3|1/4|2");
  CHECK(shown(parse("id,n\n\na,1\n\nb,2\n")) == "id|n/a|1/b|2");
  CHECK(shown(parse("id,tags\na,x;y\nb,x;z\n")) == "id|tags/a|x;y/b|x;z");
  CHECK(shown(parse("n\n1,5\n2,5\n")) == "n/1,5/2,5");
}

TEST_CASE("a row of units under the header is skipped, but not a row of data", "[table]") {
  for (const char* units : {",%,kg", ",-,-", ",,[m/s²]", "Unit,(points),-", "(text),EUR,"}) {
    const Table table = parse("id,a,b\n" + std::string(units) + "\nx,1,2\ny,3,4\n");
    CAPTURE(units);
    CHECK(shown(table) == "id|a|b/x|1|2/y|3|4");
    CHECK(table.notes().at(0).starts_with("t:2: skipped the row of units"));
  }
  for (const char* data : {"w,-,-", "w,(absent),kg", ",NA,NA", ",(3),-", ",kg,7"}) {
    CAPTURE(data);
    CHECK(parse("id,a,b\n" + std::string(data) + "\nx,1,2\ny,3,4\n").row_count() == 3);
  }
  CHECK(parse("n\n-\n1\n").row_count() == 2);
}

TEST_CASE("a TREC run is recognised, and only that", "[table]") {
  const Table run = parse("\n7 Q0 d,A 1 1.234 mine\r\n7\t0\t  \"dB 2 -8e-1 mine\n\n");
  CHECK(shown(run) == "query|Q0|id|rank|score|tag/7|Q0|d,A|1|1.234|mine/7|0|\"dB|2|-8e-1|mine");
  CHECK(run.numbers(4) == Numbers{1.234, -0.8});
  CHECK(run.line(1) == 3);
  CHECK_THROWS_WITH(parse("7 Q0 dA 1 9.5 mine\n7 Q0 dB 2 mine\n"), mentions("t:2: a TREC run has"));
  CHECK(!parse("query\tQ0\tid\trank\tscore\ttag\n7\tQ0\tdA\t1\t9.5\tmine\n").storage().is_trec_run);
  CHECK(!parse("id\t0\t1\t2\t3\tgroup\nx\t0\t1\t2\t3\ta\n").storage().is_trec_run);
  CHECK(parse("7 0 dA 1 9.5 mine\n7 0 dB 2 8.5 mine\n").storage().is_trec_run);
}

TEST_CASE("a table from a program has a decimal point, and no source", "[table]") {
  std::string text;
  const Table table("frame", {" id ", "n"}, 2, [&](std::size_t row, std::size_t column) -> std::string_view {
    return text = std::to_string(row + 1) + (column == 0 ? "" : ".234");
  });
  CHECK(shown(table) == "id|n/1|1.234/2|2.234");
  CHECK(table.numbers(1) == Numbers{1.234, 2.234});
  CHECK(table.line(1) == 2);
  CHECK(table.source().path.empty());
  CHECK(Table().header().empty());
}

TEST_CASE("quoted line breaks keep later line numbers right") {
  const Table table = parse("id,note\r\na,\"x\r\n\"\"y\"\"\"\r\n\r\nb,5'10\"\r\n");
  CHECK(shown(table) == "id|note/a|x\n\"y\"/b|5'10\"");
  CHECK(table.line(1) == 5);
}

TEST_CASE("a faulty or ambiguous table is refused with the cause") {
  using namespace std::string_literals;
  for (const auto& [text, message] : Cases{
           {"", "is empty"},
           {"id,n\na,1\nb,2,5\n", "t:3: the row has 3 cells"},
           {"id,n\na,1\n\"b,2\nc,3\n", "t:3: a cell opens with a quote"},
           {"s1,7.5\ns2,8.5\n", "--no-header"},
           {"a,b;c\nd,e;f\n", "--delimiter"},
           {"id,n\na,1\0\n"s, "t:2: has a NUL byte"},
           {"\xD0\xCF\x11\xE0 and so on", ".xls"},
           {"<html><table>", "HTML"},
           {gzip("id,n\na,1\n").substr(0, 20), "damaged"},
       }) {
    CAPTURE(text);
    CHECK_THROWS_WITH(parse_table(unpack({"t", text})), mentions(message));
  }
  TableOptions options;
  options.header = false;
  CHECK(shown(parse("s1,7.5\ns2,8.5\n", options)) == "1|2/s1|7.5/s2|8.5");
}

TEST_CASE("random cells survive writing and reading") {
  std::mt19937 random(1);
  const Texts pieces = {"a", "b c", "é", "7", ",", ";", "\"", "\n"};
  for (int trial = 0; trial < 400; ++trial) {
    const std::size_t kinds = trial % 2 == 0 ? pieces.size() : pieces.size() - 2;  // the latter are read in place
    const std::size_t width = 2 + random() % 5;
    std::vector<Texts> rows(1 + random() % 40);
    Texts header;
    CsvWriter csv(true);
    for (std::size_t column = 0; column < width; ++column) csv.cell(header.emplace_back(1, 'A' + column));
    csv.end_row();
    for (Texts& row : rows) {
      for (std::size_t column = 0; column < width; ++column) {
        std::string cell = "x";
        for (std::size_t count = random() % 12; count > 0; --count) cell += pieces[random() % kinds];
        csv.cell(row.emplace_back(cell + "y"));
      }
      csv.end_row();
    }
    REQUIRE(shown(parse(csv.text())) == shown(Table("t", header, rows)));
  }
}

TEST_CASE("code pages are guessed aloud, and --encoding settles them") {
  for (const auto& [bytes, name] : Cases{
           {"Mich\xE8le", "Michèle"},
           {"Pe\xF1\x61", "Peña"},
           {"S\xF8ren", "Søren"},
           {"\x80 5", "€ 5"},
           {"\xA3ukasz Ma\xB3\x65k", "Łukasz Małek"},
           {"Ren\x8E M\x9Fller Pe\x96\x61", "René Müller Peña"},
           {"Ren\x82 M\x81ller", "René Müller"},
           {"\xCF\xE5\xF2\xF0\xEE\xE2\xE0 \xCE\xEB\xFC\xE3\xE0", "Петрова Ольга"},
           {"éé Ren\xE9", "éé René"},
       }) {
    const Table table = column_of({bytes});
    CHECK(table.cell(0, 1) == name);
    CHECK_THAT(table.notes().at(0), mentions("--encoding"));
  }
  TableOptions options;
  options.encoding = "windows-1250";
  CHECK(column_of({"Mich\xE8le"}, options).cell(0, 1) == "Michčle");
  options.encoding = "utf-8";
  CHECK_THROWS_WITH(column_of({"Mich\xE8le"}, options), mentions("t:2: is not valid"));
}

TEST_CASE("numbers are read as people write them") {
  for (const auto& [cells, values] : std::vector<std::pair<Texts, Numbers>>{
           {{"1.5", "-2", "+3", ".5", "1.2E+03"}, {1.5, -2, 3, 0.5, 1200}},
           {{"1,5", "1,234", "1,2e1"}, {1.5, 1.234, 12}},
           {{"1,234.5", "1,234", "12,34,567"}, {1234.5, 1234, 1234567}},
           {{"1.234,5", "1.234"}, {1234.5, 1234}},
           {{"1\u202F234,5", "1 000", "1'000"}, {1234.5, 1000, 1000}},
           {{"1.234", "2.345"}, {1.234, 2.345}},
           {{"85%", "7.5 %", "0"}, {85, 7.5, 0}},
           {{"$1,200.50", "-$3", "($4)", "$ -"}, {1200.5, -3, -4, 0}},
           {{"12,50 €", "3"}, {12.5, 3}},
           {{"−3", "4-", "１２", "٣", "'5"}, {-3, -4, 12, 3, 5}},
       }) {
    CAPTURE(cells);
    CHECK(column_of(cells).numbers(1) == values);
  }
  const Numbers missing = column_of({"1", "", "NA", "n/a", "#DIV/0!"}).numbers(1);
  CHECK(std::count_if(missing.begin(), missing.end(), [](double value) { return std::isnan(value); }) == 4);
}

TEST_CASE("short decimals are the nearest doubles", "[table]") {
  std::mt19937_64 random(1);
  Texts cells;
  Numbers expected;
  for (int count = 0; count < 5000; ++count) {
    std::string text = std::to_string(random()).substr(0, 2 + random() % 16);
    cells.push_back(text.insert(1 + random() % text.size(), "."));
    expected.push_back(std::strtod(text.c_str(), nullptr));
  }
  CHECK(column_of(cells).numbers(1) == expected);
}

TEST_CASE("a number is never guessed") {
  for (const auto& [cells, message] : std::vector<std::pair<Texts, std::string>>{
           {{"1,234", "987"}, "t:2: '1,234' in column 'value' could be 1234 or 1.234; add --decimal"},
           {{"3.5", "3,125"}, "--decimal"},
           {{"1.5", "2,5"}, "another decimal mark"},
           {{"85%", "0.9"}, "one unit"},
           {{"$1", "€2"}, "one unit"},
           {{"1", "inf"}, "t:3: 'inf'"},
           {{"1", "1e400"}, "not a finite number"},
           {{"1", "0x10"}, "not a finite number"},
           {{"1", "12 34"}, "not a finite number"},
           {{"1", "2024-01-31"}, "not a finite number"},
       }) {
    CAPTURE(cells);
    CHECK_THROWS_WITH(column_of(cells).numbers(1), mentions(message));
  }
  TableOptions options;
  options.decimal = ',';
  CHECK(column_of({"1,234"}, options).numbers(1) == Numbers{1.234});
  options.decimal = '.';
  CHECK(column_of({"1,234"}, options).numbers(1) == Numbers{1234});
}

TEST_CASE("percentages are exact fractions") {
  for (int percent = 0; percent <= 100; ++percent) {
    const Amount amount = parse_amount(std::to_string(percent) + "%");
    CHECK((amount.floor_of(100) == percent && amount.ceil_of(100) == percent));
  }
  CHECK(parse_amount("12,5 %").floor_of(12) == 1);
  CHECK(parse_amount("12.5%").ceil_of(12) == 2);
  CHECK(parse_amount("3.0").floor_of(100) == 3);
  for (const char* wrong : {"", "101%", "-1", "0.4", "2.5", "1,000", "$3", "1e30"}) CHECK_THROWS(parse_amount(wrong));
}

TEST_CASE("columns are found whatever their case, spacing or normal form") {
  const Table table = parse("Nome,\"Pontuac\u0327a\u0303o\n final\",x,x\na,1,2,3\n");
  CHECK(table.column(" NOME") == 0);
  CHECK(table.column("pontuação final") == 1);
  CHECK(table.column("#4") == 3);
  CHECK_THROWS_WITH(table.column("x"), mentions("columns 3 and 4"));
  CHECK_THROWS_WITH(table.column("name"), mentions("did you mean 'Nome'"));
  CHECK_THROWS_WITH(parse("Results, spring\nid,n\na,1\n").column("n"), mentions("if line 2 holds the column names"));
}

TEST_CASE("groups merge spellings and say so; NA and blank are groups") {
  Texts warnings;
  const Categories groups(column_of({"Zoë", "ZOE\u0308", "NA", "", "1", "1.0", "01", "zoe"}), 1, warnings);
  CHECK(groups.codes() == std::vector<std::uint32_t>{0, 0, 1, 2, 3, 3, 4, 5});
  REQUIRE(warnings.size() == 1);
  CHECK_THAT(warnings[0], mentions("'1.0' as '1'"));
  const Table typed = column_of({"male", "Male.", "2024", "2,024", "2.024E+03", "2000", "2e3", "A", "A+"});
  CHECK(Categories(typed, 1, warnings).codes() == std::vector<std::uint32_t>{0, 0, 1, 1, 1, 2, 3, 4, 5});
}

TEST_CASE("ids that a file lists apart stay apart") {
  const IdIndex ids(column_of({"ab", "AB", "Cd", "007"}), 1);
  Texts warnings;
  CHECK(ids.lookup(column_of({"AB", "ab", "cD"}), 1, warnings) == std::vector<std::uint32_t>{1, 0, 2});
  CHECK(warnings.size() == 1);
  CHECK_THROWS_WITH(ids.lookup(column_of({"Ab"}), 1, warnings), mentions("lists apart"));
  CHECK_THROWS_WITH(ids.lookup(column_of({"7"}), 1, warnings), mentions("leading zeros"));
  CHECK_THROWS_WITH(IdIndex(column_of({"a", "b", "a"}), 1), mentions("t:4: the id 'a' is repeated from line 2"));
  ids.lookup(parse("Cd,art\nab,music\n"), 0, warnings);
  CHECK_THAT(warnings.back(), mentions("took the id 'Cd' for a column name"));
}

TEST_CASE("formulas are written as text, and numbers as numbers") {
  for (const bool raw : {false, true}) {
    CsvWriter csv(raw);
    for (const char* cell : {"=1+1", "@x", "-2+3", "+a,b", "-3.5", "-"}) csv.cell(cell);
    csv.number(-0.1);
    CHECK(csv.text() == (raw ? "=1+1,@x,-2+3,\"+a,b\",-3.5,-,-0.1" : "'=1+1,'@x,'-2+3,\"'+a,b\",-3.5,-,-0.1"));
  }
}

TEST_CASE("faults in JSON come with their line") {
  CHECK(parse_json("{\"a\": [1, {\"b\": null}]}", "t").dump() == "{\"a\":[1,{\"b\":null}]}");
  CHECK_THROWS_WITH(parse_json("{\"a\": 1,\r\n\"a\": 2}", "t"), mentions("t:2: the key 'a' is given twice"));
  CHECK_THROWS_WITH(parse_json("[1,\n\n,]", "t"), mentions("t:3: not valid JSON"));
  CHECK_THROWS_WITH(parse_json("[1e999]", "t"), mentions("not valid JSON"));
  CHECK_THROWS_WITH(parse_json(std::string(100'000, '['), "t"), mentions("nested deeper"));
}

}  // namespace
}  // namespace fairset
