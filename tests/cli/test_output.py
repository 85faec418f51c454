"""The extension of -o chooses the format. Workbooks are read back with openpyxl."""

import csv
import gzip
import io
import json

import openpyxl
import pytest

TABLE = 'id,score,zip,note\n007,9.50,1010,=1+1\n12,8.25,100000000000,"Lee, Ann"\n1e5,7.00,NA,' + "é" * 100 + "\n"
RANK = ["rank", "t.csv", "--id", "id", "--score", "score", "--top", 3]


@pytest.fixture(autouse=True)
def table(fairset):
    fairset.write("t.csv", TABLE)


def written(fairset, name, *flags):
    fairset(*RANK, "-o", name, *flags)
    return (fairset.folder / name).read_bytes()


def test_tsv_holds_the_cells_of_csv(fairset):
    expected = list(csv.reader(io.StringIO(fairset(*RANK).stdout)))
    for content in [written(fairset, "out.tsv"), gzip.decompress(written(fairset, "OUT.TSV.GZ"))]:
        assert content.startswith(b"rank\tid\tscore")
        assert [line.split("\t") for line in content.decode().splitlines()] == expected


def test_json_lists_the_rows_unless_the_flag_asks_for_the_whole_answer(fairset):
    first = json.loads(written(fairset, "out.json"))[0]
    assert (first["rank"], first["id"], first["note"]) == (1, "007", "=1+1")
    assert json.loads(written(fairset, "out.tsv", "--json"))["status"] == "optimal"


def test_a_workbook_keeps_text_and_numbers_apart(fairset):
    sheet = openpyxl.load_workbook(io.BytesIO(written(fairset, "out.xlsx"))).worksheets[0]
    assert list(sheet.values) == [
        ("rank", "id", "score", "zip", "note"),
        (1, "007", 9.5, 1010, "=1+1"),
        (2, "12", 8.25, 100000000000, "Lee, Ann"),
        (3, "1e5", 7, "NA", "é" * 100),
    ]
    assert sheet["E2"].data_type == "s"
    assert (sheet["C2"].number_format, sheet["D3"].number_format) == ("0.00", "0")
    assert sheet.freeze_panes == "A2"
    assert sheet["A1"].font.bold
    assert 12 < sheet.column_dimensions["D"].width < sheet.column_dimensions["E"].width < 70


def test_a_workbook_of_ours_is_read_again(fairset):
    written(fairset, "out.xlsx")
    assert fairset.json(RANK[0], "out.xlsx", *RANK[2:])["solution"] == fairset.json(*RANK)["solution"]


def test_a_workbook_that_cannot_be_made_leaves_the_earlier_one(fairset, monkeypatch):
    scratch = fairset.folder / "scratch"
    scratch.mkdir()
    monkeypatch.setenv("TMPDIR", str(scratch))
    earlier = written(fairset, "out.xlsx")
    scratch.rmdir()  # fails if a temporary file was left
    assert "TMPDIR" in fairset(*RANK, "-o", "out.xlsx", code=2).stderr
    fairset.write("t.csv", TABLE.replace("Lee", "x" * 40_000))
    assert "write CSV" in fairset(*RANK, "-o", "out.xlsx", code=2).stderr
    assert (fairset.folder / "out.xlsx").read_bytes() == earlier
