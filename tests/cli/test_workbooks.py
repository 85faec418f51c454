"""Workbooks as scripts and rarer programs write them."""

import csv
import io
import struct
import zipfile
import zlib

import pytest

TOP = ["--id", "id", "--score", "total", "--top", 1]


def cell(value):
    """A text or number, or else the XML of a cell."""
    if isinstance(value, str):
        return value if value.startswith("<c") else f'<c t="inlineStr"><is><t>{value}</t></is></c>'
    return f"<c><v>{value}</v></c>"


def formula(text, stored=0):
    return f"<c><f>{text}</f><v>{stored}</v></c>"


def parts(tabs, settings=""):
    """A tab is a list of rows, or None for a chart."""
    files = {}
    sheets = links = ""
    for name, rows in tabs.items():
        sheets += f'<sheet name="{name}" r:id="{name}"/>'
        links += f'<Relationship Id="{name}" Type="x/{"worksheet" if rows else "chartsheet"}" Target="{name}.xml"/>'
        files[f"xl/{name}.xml"] = (
            "<s>" + "".join(f"<row>{''.join(map(cell, row))}</row>" for row in rows or []) + "</s>"
        )
    return {**files, "xl/workbook.xml": f"<w>{sheets}{settings}</w>", "xl/_rels/workbook.xml.rels": f"<r>{links}</r>"}


def book(fairset, tabs, settings=""):
    with zipfile.ZipFile(fairset.folder / "t.xlsx", "w") as archive:
        for name, text in parts(tabs, settings).items():
            archive.writestr(name, text)
    return "t.xlsx"


def best(fairset, *arguments):
    return fairset.json("rank", *arguments, *TOP)["solution"][0]["id"]


BY_SCRIPT = '<calcPr fullCalcOnLoad="1"/>'
ARRAY = '<c><f t="array" ref="C2:D3">B2:B3*2</f><v>0</v></c>'


@pytest.mark.parametrize(
    "rows",
    [
        [["p1", 1, 2, formula("B2+C2")], ["p2", 9, 9, formula("B3+C3")]],
        [["p1", 1, 2, formula("B2+C2", "")], ["p2", 9, 9, formula("B3+C3", "")]],
        [["p1", 1, 2, '<c t="str"><f>B2+C2</f><v>0</v></c>'], ["p2", 9, 9, 18]],
        [["p1", 1, ARRAY, 0], ["p2", 9, 0, 0]],
    ],
    ids=["placeholder", "no value", "among numbers", "array"],
)
def test_a_formula_that_was_never_calculated_is_refused(fairset, rows):
    path = book(fairset, {"A": [["id", "a", "b", "total"], *rows]}, BY_SCRIPT)
    for flags in [TOP, [*TOP, "--skip-missing"], ["--score", "a", "--top", 1, "--max", "total=*:1"]]:
        said = fairset("rank", path, *flags, code=2).stderr
        assert "cell D2 (column 'total') was never calculated" in said
        assert "recalculate" in said


def test_the_cell_is_named_by_its_place_on_the_sheet(fairset):
    rows = [
        [formula("TODAY()")],
        [],
        *(["<c/>"] * 26 + row for row in [["id", "to"], ["a", "x"], ["b", formula("A1")]]),
    ]
    assert "cell AB5" in fairset("match", book(fairset, {"A": rows}, BY_SCRIPT), code=2).stderr


def test_a_placeholder_in_a_column_that_is_only_copied_is_not_shown_as_0(fairset):
    path = book(fairset, {"A": [["id", "total", "twice"], ["a", 4, formula("2*B2")]]}, BY_SCRIPT)
    done = fairset("rank", path, *TOP, "--raw")
    assert done.stdout.splitlines()[1] == "1,a,4,=2*B2"
    assert "t.xlsx:2: a formula has no saved value" in done.stderr


@pytest.mark.parametrize(("settings", "other"), [("", formula("0")), (BY_SCRIPT, formula("-1", -1))])
def test_a_calculated_zero_is_a_number(fairset, settings, other):
    assert best(fairset, book(fairset, {"A": [["id", "total"], ["a", formula("1-1")], ["b", other]]}, settings)) == "a"


def test_sheets_are_counted_as_the_tabs_show(fairset):
    path = book(fairset, {"Plot": None, **{name: [["id", "total"], [name, 1]] for name in ["New", "Old"]}})
    assert [best(fairset, path, *flags) for flags in [[], ["--sheet", 2], ["--sheet", 3]]] == ["New", "New", "Old"]
    assert "the tab 'Plot' is a chart" in fairset("rank", path, *TOP, "--sheet", 1, code=2).stderr


def test_a_zip64_workbook(fairset):
    """Every size and offset is in the 64-bit fields, as in what streaming writers make."""
    unknown = 0xFFFFFFFF
    body = directory = b""
    files = parts({"A": [["id", "total"], ["a", 2], ["b", 5]]})
    for path, text in files.items():
        name, data = path.encode(), text.encode()
        facts = struct.pack("<5H3IH", 45, 0, 0, 0, 33, zlib.crc32(data), unknown, unknown, len(name))
        directory += b"PK\1\2\x2d\0" + facts + struct.pack("<4H2I", 28, 0, 0, 0, 0, unknown) + name
        directory += struct.pack("<2H3Q", 1, 24, len(data), len(data), len(body))
        body += b"PK\3\4" + facts + b"\x14\0" + name + struct.pack("<2H2Q", 1, 16, len(data), len(data)) + data
    end = b"PK\6\6" + struct.pack("<Q2H2I4Q", 44, 45, 45, 0, 0, len(files), len(files), len(directory), len(body))
    end += b"PK\6\7" + struct.pack("<IQI", 0, len(body + directory), 1)
    end += b"PK\5\6" + struct.pack("<4H2IH", 0, 0, 0xFFFF, 0xFFFF, unknown, unknown, 0)
    path = fairset.write("t.xlsx", body + directory + end)
    assert zipfile.ZipFile(path).testzip() is None
    assert best(fairset, path) == "b"


def test_escaped_pairs_and_iso_dates(fairset):
    dates = {
        "2024-01-31": "2024-01-31",
        "2024-01-31T00:00:00.000Z": "2024-01-31",
        "2024-01-31T13:04:59.9999999": "2024-01-31 13:05:00",
        "2023-12-31T23:59:59.999": "2024-01-01",
        "2024-01-31T13:05": "2024-01-31 13:05:00",
        "T07:30:00": "07:30:00",
        "1899-12-30T07:30:00": "07:30:00",
        "2024-13-45": "2024-13-45",
    }
    texts = {"a_xD83D__xDE00_b": "a😀b", "_xD83D_": "_xD83D_", "_xDE00__xD83D__x0041_": "_xDE00__xD83D_A"}
    row = ["a", 1, *(f'<c t="d"><v>{date}</v></c>' for date in dates), *texts]
    path = book(fairset, {"A": [["id", "total", *(f"c{column}" for column in range(len(row) - 2))], row]})
    shown = list(csv.reader(io.StringIO(fairset("rank", path, *TOP).stdout)))[1][3:]
    assert shown == [*dates.values(), *texts.values()]


@pytest.mark.parametrize(
    ("name", "flags", "expected"), [("zip64", [], "b"), ("chart-tab-first", ["--sheet", 2], "new")]
)
def test_the_workbooks_of_other_programs(fairset, shared, name, flags, expected):
    assert best(fairset, shared / f"data/workbooks/{name}.xlsx", *flags) == expected


def test_a_workbook_of_xlsxwriter_is_refused(fairset, shared):
    assert "D2" in fairset("rank", shared / "data/workbooks/formulas-never-calculated.xlsx", *TOP, code=2).stderr
