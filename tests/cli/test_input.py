"""Tables as people save them, through the commands that read them."""

import csv
import datetime
import gzip
import io
import zipfile

import openpyxl
import pytest

ROWS = [["id", "score", "group"], ["Zoë", 9.5, "NA"], ["Lee, Ann", 1200.25, "NA"], ["José", 8, ""], ["Bob", -1, "x"]]
RANK = ["--score", "score", "--id", "id", "--top", 3, "--max", "group=NA:1"]
BEST = [("Lee, Ann", 1200.25), ("José", 8), ("Bob", -1)]


def as_text(rows, **dialect):
    text = io.StringIO()
    csv.writer(text, **dialect).writerows(rows)
    return text.getvalue()


def as_zip(files):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in files.items():
            archive.writestr(name, text)
    return content.getvalue()


def as_workbook(sheets, edit=lambda book: None):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    edit(book)
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def raw_workbook(rows, strings=""):
    """A workbook with this XML in its sheet, for what openpyxl does not write."""
    links = [("worksheet", "/xl/Sheet.xml"), ("sharedStrings", "strings.xml")]
    return as_zip(
        {
            "xl/workbook.xml": '<x:workbook><x:sheet name="A" r:id="worksheet"/></x:workbook>',
            "xl/_rels/workbook.xml.rels": "<r>"
            + "".join(f'<Relationship Id="{kind}" Type="x/{kind}" Target="{path}"/>' for kind, path in links)
            + "</r>",
            "xl/sheet.xml": rows if rows.startswith("<!") else f"<x:sheetData>{rows}</x:sheetData>",
            "xl/strings.xml": f"<sst>{strings}</sst>",
        }
    )


def ranked(answer):
    return [(place["id"], place["score"]) for place in answer["solution"]]


def echoed(fairset, content, *flags):
    """The rows of a table whose column n falls, as rank prints them."""
    done = fairset("rank", fairset.write("t.xlsx", content), "--score", "n", "--top", 2, "--raw", *flags)
    return [row[1:] for row in csv.reader(io.StringIO(done.stdout))][1:], done.stderr


CLEAN = as_text(ROWS)
GERMAN = as_text([[str(cell).replace(".", ",") for cell in row] for row in ROWS], delimiter=";")
FORMS = {
    **{name: CLEAN.encode(name) for name in ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"]},
    "unicode text": as_text(ROWS, delimiter="\t").encode("utf-16"),
    "german excel": ("sep=;\r\n" + GERMAN.replace("1200", "1.200")).encode("cp1252"),
    "all quoted": as_text(ROWS, quoting=csv.QUOTE_ALL, lineterminator="\r").encode(),
    "capitals": CLEAN.replace("id,score,group", " ID ,Score,GROUP").replace("NA", "na ", 1).encode(),
    "gzip": gzip.compress(CLEAN[:20].encode()) + gzip.compress(CLEAN[20:].encode()),
    "zip": as_zip({"Responses.csv": CLEAN, "__MACOSX/._Responses.csv": "x"}),
    "workbook": as_workbook({"Data": ROWS}),
    "workbook with a cover": as_workbook({"About": [["Applicants"], ["Made by the office"]], "Data": ROWS}),
    "workbook with a title": as_workbook({"Blank": [], "Data": [["Results"], [], *([None, *row] for row in ROWS)]}),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_ranking(fairset, form):
    assert ranked(fairset.json("rank", fairset.write("table", FORMS[form]), *RANK)) == BEST


def test_a_pipe(fairset):
    assert ranked(fairset.json("rank", "-", *RANK, stdin=GERMAN)) == BEST


@pytest.mark.parametrize(
    ("text", "flags", "score"),
    [
        ('id,n\na,"1,234"\nb,"1,000"\n', ["--decimal", ","], 1.234),
        ("a,b;n;c,d\ne,f;2;g,h\n", ["--delimiter", "semicolon"], 2),
        ("s1,7.5\ns2,8.5\n", ["--no-header"], 8.5),
        ("id,n\na,\nb,3\n", ["--skip-missing"], 3),
    ],
)
def test_the_flag_that_a_refusal_names_settles_it(fairset, text, flags, score):
    command = ["rank", fairset.write("t.csv", text), "--score", "#2", "--top", 1]
    assert flags[0] in fairset(*command, code=2).stderr
    assert fairset.json(*command, *flags)["solution"][0]["score"] == score


@pytest.mark.parametrize("epoch", [datetime.datetime(1899, 12, 30), datetime.datetime(1904, 1, 1)])
def test_cells_of_a_workbook_read_as_shown_but_unrounded(fairset, epoch):
    cells = [
        (0.29, "0%", "29%"),
        (0.12345, '0.0%;[Red]"minus"', "12.345%"),
        (3.45, '0 "days"', "3.45"),
        (1234.5, "[$€-407] #,##0.00", "1234.5"),
        (123, "00000", "00123"),
        (123456789012345, "0.00E+00", "123456789012345"),
        (True, "General", "TRUE"),
        (datetime.date(2024, 2, 29), "mm-dd-yy", "2024-02-29"),
        (datetime.datetime(2001, 12, 31, 23, 5, 9), "dd/mm/yyyy hh:mm", "2001-12-31 23:05:09"),
        (datetime.time(7, 30), "h:mm", "07:30:00"),
        (datetime.timedelta(hours=26), "[h]:mm:ss", "26:00:00"),
        ('a "b",\n<c>', "@", 'a "b",\n<c>'),
    ]

    def set_formats(book):
        book.epoch = epoch
        for cell, (_, code, _) in zip(book["A"][2][1:], cells, strict=True):
            cell.number_format = code

    rows = [["n", *"abcdefghijkl"], [2, *(value for value, _, _ in cells)], [1]]
    assert echoed(fairset, as_workbook({"A": rows}, set_formats))[0][0][1:] == [shown for _, _, shown in cells]


def test_strings_formulas_and_sparse_cells(fairset):
    strings = "<si><t>n</t></si><si><r><t>Ta</t></r><r><t>ro_x005F_x000D_</t></r><rPh><t>guide</t></rPh></si>"
    rows = (
        '<x:row><x:c t="s"><x:v>0</x:v></x:c><c t="inlineStr"><is><t>a</t></is></c><c t="str"><v>b</v></c></x:row>'
        '<row r="5"><c r="A5"><f>1+1</f><v>2.0000000000000000</v></c><c r="C5" t="s"><v>1</v></c></row>'
        '<row><c><v>1E-1</v></c><c t="e"><v>#N/A</v></c><c t="str"><f>""</f><v></v></c></row>'
    )
    assert echoed(fairset, raw_workbook(rows, strings))[0] == [["2", "", "Taro_x000D_"], ["0.1", "#N/A", ""]]


def test_merged_cells_hidden_rows_and_formulas_never_computed(fairset):
    def edit(book):
        book["A"].merge_cells("B2:B3")
        book["A"].row_dimensions[3].hidden = True

    rows, said = echoed(fairset, as_workbook({"A": [["n", "school", "f"], [2, "North", "=A2"], [1]]}, edit))
    assert rows == [["2", "North", "=A2"], ["1", "North", ""]]
    assert "t.xlsx:3: the row is hidden" in said
    assert "t.xlsx:2: a formula has no saved value" in said


def test_decimal_flag_leaves_stored_numbers_alone(fairset):
    path = fairset.write("t.xlsx", as_workbook({"A": [["id", "n"], ["a", 1.234], ["b", "2,5"]]}))
    answer = fairset.json("rank", path, "--score", "n", "--id", "id", "--top", 2, "--decimal", ",")
    assert ranked(answer) == [("b", 2.5), ("a", 1.234)]


def test_choosing_a_sheet(fairset):
    def hide(book):
        book["Old"].sheet_state = "hidden"

    sheets = {name: [["n", "from"], [2, name], [1, name]] for name in ["Old", "Spring", "Fall"]}
    book = as_workbook(sheets, hide)
    for flags, name in [
        ([], "Spring"),
        (["--sheet", "fall"], "Fall"),
        (["--sheet", 2], "Fall"),
        (["--sheet", "Old"], "Old"),
    ]:
        rows, said = echoed(fairset, book, *flags)
        assert rows[0][1] == name
        assert ("add --sheet" in said) == (not flags)
    assert "did you mean 'Fall'" in fairset("rank", "t.xlsx", *RANK, "--sheet", "Fal", code=2).stderr


def test_match_takes_all_its_tables_from_one_workbook(fairset, examples):
    def match(path):
        files = [
            path("choices"),
            "--items",
            path("students"),
            "--platforms",
            path("courses"),
            "--quotas",
            path("quotas"),
        ]
        return ["match", *files, "--weight", "interest"]

    sheets = {path.stem: csv.reader(io.StringIO(path.read_text())) for path in (examples / "courses").glob("*.csv")}
    fairset.write("all.xlsx", as_workbook(sheets))
    expected = fairset.json(*match(lambda name: examples / "courses" / f"{name}.csv"))
    assert fairset.json(*match(lambda name: f"all.xlsx#{name}"))["objective"] == expected["objective"]


REFUSED = {
    ".xls": b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(500),
    ".ods": as_zip({"mimetype": "application/vnd.oasis.opendocument.spreadsheet", "content.xml": "<a/>"}),
    "zip archive of 2 files": as_zip({"a.csv": CLEAN, "b.csv": CLEAN}),
    "cut short": FORMS["workbook"][:-100],
    "is empty": as_workbook({"A": []}),
    "mismatched tag": raw_workbook("<row>"),
    "DOCTYPE": raw_workbook('<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>'),
    "nested too deeply": raw_workbook("<a>" * 1000),
    "text of a cell is missing": raw_workbook('<row><c t="s"><v>7</v></c></row>'),
    "no valid place": raw_workbook('<c r="A99999999999"><v>7</v></c>'),
    "given twice": raw_workbook('<c r="A1"><v>7</v></c>' * 2),
    "cell or tag longer than the limit": raw_workbook(f'<c r="{"A" * 2_000_000}"/>'),
}


@pytest.mark.parametrize("cause", REFUSED)
def test_what_is_no_workbook_is_refused_with_the_cause(fairset, cause):
    assert cause in fairset("rank", fairset.write("book", REFUSED[cause]), *RANK, code=2).stderr


@pytest.mark.optimised
def test_a_small_workbook_that_repeats_a_long_string(fairset):
    book = raw_workbook('<row><c t="s"><v>0</v></c></row>' * 5000, f"<si><t>{'x' * 500_000}</t></si>")
    assert "passes the limit" in fairset("rank", fairset.write("book", book), *RANK, code=2).stderr


def test_a_row_of_units_is_not_audited_as_a_place(fairset):
    rows = "a,9,x\nb,8,y\nc,7,x\n"
    audit = ["audit", "t.csv", "--max", "group=*:1", "--top", 2]
    fairset.write("t.csv", "id,score,group\n" + rows)
    expected = fairset(*audit).stdout
    fairset.write("t.csv", "id,score,group\n,(points),\n" + rows)
    done = fairset(*audit)
    assert done.stdout == expected
    assert "t.csv:2: skipped the row of units" in done.stderr
