"""`match` on forms, grids, words and PrefLib files, and what it says when a file is not what the flags claim."""

import csv
import io
import json
import shlex
import tomllib

import openpyxl
import pytest

FORM = [
    ["Timestamp", "Email", "Year", "Choice 1", "Choice 2", "Choice 3"],
    ["9/1/2026 8:01:10", "zoë@example.org", "7", "Clay", "Drums", "Chess"],
    ["9/1/2026 8:02:44", "bo@example.org", "7", "Clay", "Clay", "Chess"],
    ["9/1/2026 8:03:05", "cy@example.org", "8", "Clay", "Théâtre", ""],
    ["9/1/2026 8:04:51", "di@example.org", "8", "Clay", "Théâtre", "Chess"],
    ["9/1/2026 8:07:19", "ed@example.org", "8", "Drums", "", "Clay"],
    ["9/1/2026 9:15:02", "zoë@example.org", "7", "Drums", "Clay", ""],
]
ROOMS = "Room,Workshop,Seats\n12,Clay,1\n12,Drums,1\n3,Chess,1\n4,Théâtre,1\n"
FORM_FLAGS = ["--item-column", "Email", "--choices", "Choice*", "--platforms", "p.csv"]
FORM_FLAGS += ["--platform-column", "Workshop", "--capacity", "Seats"]
QUOTAS = "side,owner,attribute,value,max\n"


def pairs(result):
    return sorted(f"{pair['item']}={pair['platform']}".lower() for pair in result["solution"])


def as_csv(rows, delimiter=","):
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter).writerows(rows)
    return text.getvalue()


def as_workbook(rows):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    book.save(file)
    return file.getvalue()


def each_cell(change):
    return lambda rows: as_csv([[change(cell) for cell in row] for row in rows])


DRESSES = {
    "utf-16": lambda rows: as_csv(rows, "\t").encode("utf-16"),
    "windows-1252": lambda rows: as_csv(rows).encode("cp1252"),
    "semicolons": lambda rows: as_csv(rows, ";").encode("utf-8-sig"),
    "upper": each_cell(str.upper),
    "lower": each_cell(str.lower),
    "spaces": each_cell(" {} ".format),
    "empty rows": lambda rows: as_csv([part for row in rows for part in (row, [""] * len(row), [])]),
    "title": lambda rows: as_csv([["Workshop day: responses"], [], *rows]),
    "workbook": as_workbook,
    "workbook with a title": lambda rows: as_workbook([["Workshop day: responses"], [], *rows]),
}
GRID = [["Timestamp", "Name", "Pick [Clay]", "Pick [Drums]", "Pick [Théâtre]"]]
GRID += [[f"9/1/2026 8:0{n}:10", f"Pupil {n}", "1st choice", "2nd choice", "3rd choice" * (n % 2)] for n in range(5)]
ONE_CELL = [["pupil", "order"], *([f"Pupil {n}", "Clay;Drums;" + "Théâtre" * (n % 2)] for n in range(5))]
BIDS = [["reviewer", "paper", "bid"], ["Ré", "p1", "Conflict"], ["Ré", "p2", "maybe"], ["R2", "p2", "Yes"]]
LAYOUTS = {
    "form": (FORM, FORM_FLAGS),
    "grid": (GRID, ["--matrix", "--ranks", "--item-column", "Name", "--capacity", 1]),
    "one cell": (ONE_CELL, ["--choices", "order", "--capacity", 1]),
    "bids": (BIDS, ["--weight", "bid", "--words", "yes=3,maybe=1,conflict=never", "--unlisted", 0.5, "--capacity", 1]),
}


@pytest.fixture
def match(fairset):
    """Writes the choices and other files, and runs `match` on them."""

    def run(choices, *flags, code=0, **files):
        for name, text in ({"c": choices} | files).items():
            fairset.write(f"{name}.csv", text)
        return fairset("match", "c.csv", *flags, code=code)

    return run


def test_the_shared_cases(fairset, shared):
    for name, case in tomllib.loads((shared / "cases/match.toml").read_text()).items():
        if "pairs" in case:
            for file, text in case["files"].items():
                fairset.write(file, text)
            result = fairset.json(*shlex.split(case["run"]))
            assert pairs(result) == sorted(case["pairs"].lower().split()), name


def test_a_form_with_a_second_submission_and_a_repeated_choice(match):
    done = match(as_csv(FORM), *FORM_FLAGS, "--force", "f.csv", p=ROOMS, f="Workshop,Email\nChess,bo@example.org\n")
    assert done.stdout.splitlines()[:2] == [
        "Email,Workshop,rank,Timestamp,Year",
        "bo@example.org,Chess,3,9/1/2026 8:02:44,7",
    ]
    assert "c.csv:7: 'zoë@example.org' has a row on line 2 too; the last one counts" in done.stderr
    assert "c.csv:3: 'Clay' is chosen twice" in done.stderr
    assert "Obtained: 1st choice 2, 2nd choice 1, 3rd choice 1.\nGot nothing: " in done.stderr


@pytest.mark.parametrize("layout", LAYOUTS)
def test_the_dress_of_a_file_changes_nothing(match, fairset, layout):
    rows, flags = LAYOUTS[layout]
    expected = json.loads(match(as_csv(rows), *flags, "--json", p=ROOMS).stdout)
    assert expected["solution"]
    for name, dress in DRESSES.items():
        content = dress(rows)
        path = fairset.write("dressed.xlsx" if "workbook" in name else "dressed.csv", content)
        result = fairset.json("match", path, *flags)
        assert (pairs(result), result["goals"]) == (pairs(expected), expected["goals"]), name


def test_a_rank_is_its_column_and_names_in_one_cell_tie(match):
    result = json.loads(
        match("id,a,b,c\ns,,,x\nt,y;z,,\n", "--choices", "a,b,c", "--item-capacity", 2, "--json").stdout
    )
    assert (result["profile"], result["objective"]) == ([2, 0, 1], 7)


def test_names_that_exist_win_over_the_syntax(match):
    form = 'id,"first, please",b*,bb\ns,"Rock; paper",x,y\n'
    done = match(
        form,
        "--choices",
        "first, please,b*",
        "--platforms",
        "p.csv",
        "--item-capacity",
        3,
        p='id,k\n"Rock; paper",1\nx,1\n',
    )
    assert done.stdout == 'id,platform,rank,bb\ns,"Rock; paper",1,y\ns,x,2,y\n'


def test_a_form_gives_attributes_and_capacities(match):
    form = "id,year,wants,first,second\na,7,2,x,y\nb,7,1,x,y\nc,8,1,x,\n"
    flags = ["--choices", "first,second", "--item-capacity", "wants", "--quotas", "q.csv", "--json"]
    result = json.loads(match(form, *flags, q=QUOTAS + "platform,x,year,*,1\n").stdout)
    assert pairs(result) == ["a=x", "a=y", "b=y", "c=x"]
    assert result["goals"][0] == {"name": "placed", "value": 3, "proven": True, "levels": [3, 1]}


def test_unlisted_pairs_are_printed_and_never_holds(match):
    flags = ["--weight", "bid", "--words", "yes, please=3,no=never", "--unlisted", 0.5, "--item-capacity", 2]
    done = match('r,p,bid,note\na,x,no,n1\nb,y,"Yes, please",n2\n', *flags)
    assert done.stdout == 'r,p,bid,note\nb,y,"Yes, please",n2\na,y,0.5,\nb,x,0.5,\n'


PREFLIB = "# DATA TYPE: {}\n# NUMBER ALTERNATIVES: 3\n" + "".join(
    f"# ALTERNATIVE NAME {n}: {name}\n" for n, name in enumerate(["Clay", "Drums, big", "Chess"], 1)
)


@pytest.mark.parametrize(
    ("name", "text", "profile"),
    [
        ("v.soc", PREFLIB.format("soc") + "2: 1,2,3\n1: 2,1,3\n", [2, 0, 1]),
        ("v.txt", PREFLIB.format("soi") + "2: 1\n1: 1, 2\n", [1, 1]),
        ("v.toi", PREFLIB.format("toi") + "3: {1, 2},3\n", [2, 1]),
        ("v.cat", PREFLIB.format("cat") + "1: {},{1,2},3\n2: 1,{},{2,3}\n", [1, 1, 1]),
        ("v.toc", "3\n1,Clay\n2,Drums\n3,Chess\n3,3,1\n3,1,{2,3}\n", [1, 2]),
    ],
)
def test_preflib(fairset, name, text, profile):
    result = fairset.json("match", fairset.write(name, text), "--capacity", 1)
    assert result["profile"] == profile
    assert {pair["item"] for pair in result["solution"]} <= {"1", "2", "3"}
    assert "Clay" in {pair["platform"] for pair in result["solution"]}


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("1: 4", "no alternative 4"),
        ("1: 1,1", "stands twice"),
        ("1: {1,2", "not closed"),
        ("x: 1", "number of voters"),
        (f"{10**12}: 1", "limit"),
    ],
)
def test_a_bad_preflib_line_is_named(fairset, line, message):
    errors = fairset("match", fairset.write("v.soi", PREFLIB.format("soi") + line), code=2).stderr
    assert "v.soi:6: " in errors and message in errors


LIST = "pupil,course,w\na,x,3\na,y,7\nb,x,5\n"
RANKED = "pupil,course,n\n" + "".join(f"s{item},c{(item + k) % 3},{k + 1}\n" for item in range(5) for k in range(3))
SLOTS = {"p": "id,capacity,slot,teacher\nx,2,mon|wed,T\ny,2,wed,T\n"}
FILES = ["--platforms", "p.csv", "--quotas", "q.csv"]


@pytest.mark.parametrize(
    ("choices", "flags", "files", "advice"),
    [
        ("pupil,one,two\na,clay,drums\nb,drums,clay\n", [], {}, "add --choices 'one,two'"),
        ("pupil,pref1,pref2\na,11,12\nb,13,14\n", [], {}, "add --choices 'pref1,pref2'"),
        (as_csv(FORM), [], {}, "--choices 'Choice 1,Choice 2,Choice 3' --item-column Email"),
        (as_csv(FORM), ["--choices", "Choice*"], {}, "--item-column Email"),
        (as_csv(ONE_CELL), [], {}, "--choices order"),
        (as_csv(GRID), [], {}, "--matrix --ranks --item-column Name"),
        (RANKED, ["--weight", "n"], {}, "add --ranks"),
        (RANKED.replace(",n", ",Rank"), [], {}, "add --weight Rank --ranks"),
        ("id,x,y,z\na,1,2,3\nb,3,1,2\nc,2,1,\n", ["--matrix"], {}, "add --ranks"),
        ("id,x,y,z\na,1,2,3\nb,3,1,2\n", [], {}, "add --matrix"),
        (LIST, [*FILES, "--item-capacity", 2], SLOTS | {"q": QUOTAS + "item,*,slot,*,1\n"}, "add --tags 'slot'"),
        (LIST, [*FILES, "--tags", "slot"], SLOTS | {"q": QUOTAS + "item,*,slot,*,1\n"}, "add --item-capacity"),
        (LIST, FILES, SLOTS | {"q": QUOTAS + "platform,*,,,9\n"}, "q.csv:2: this quota can never bind"),
        ("s,p,t\na,x,T\na,y,U\nb,x,T\n", FILES[2:], {"q": QUOTAS + "platform,*,t,T,1\n"}, "'platform,t=T,,'"),
        ("id,a\np,Drums\nq,Drums\nr,Drums\ns,Durms\n", ["--choices", "a"], {}, "'Durms' is chosen once"),
        ("id,c2,c1\np,x,y\n", ["--choices", "c*"], {}, "'c2' stands before 'c1'"),
        (LIST, ["--keep", "k.csv"], {"k": "s,p\na,x\n"}, "--keep does nothing"),
        (LIST, ["--forbid", "k.csv"], {"k": "s,p\naa,x\n"}, "k.csv:2: the item 'aa' is not in c.csv; did you mean 'a'"),
    ],
)
def test_another_question_is_not_answered_in_silence(match, choices, flags, files, advice):
    assert advice in match(choices, *flags, **files).stderr


@pytest.mark.parametrize(
    ("choices", "flags", "message"),
    [
        (
            "id,a\ns,Cly\n",
            ["--choices", "a", "--platforms", "p.csv"],
            "c.csv:2: 'Cly' in column 'a' is not listed in p.csv; did you mean 'Clay'",
        ),
        (as_csv(FORM), ["--platforms", "p.csv"], "looks like a form"),
        ("s,p,n\na,x,2nd choice\n", ["--weight", "n"], "add --ranks"),
        ("s,p,n\na,x,yes\n", ["--weight", "n"], "--words"),
        ("s,p,n\na,x,yse\n", ["--weight", "n", "--words", "yes=1"], "c.csv:2: 'yse' in column 'n' is neither"),
        ("s,p,n\na,x,1.5\n", ["--weight", "n", "--ranks"], "c.csv:2: '1.5' in column 'n' is not a rank"),
        (LIST, ["--weight", "w", "--ranks", "--unlisted", 0], "--unlisted: 0 is not a rank"),
        (LIST, ["--weight", "w", "--words", "yes"], "'yes' has no value"),
        (LIST, ["--ranks"], "--ranks needs --weight"),
        (LIST, ["--choices", "z*"], "no column fits 'z*'"),
        (LIST, ["--choices", "course", "--weight", "w"], "leave out"),
        (LIST, ["--item-column", "pupl"], "did you mean 'pupil'"),
        (LIST, ["--capacity", "seats"], "--capacity: 'seats' is neither"),
        (LIST, ["--item-capacity", "w"], "differs between the rows of one item"),
        (LIST, ["--tags", "cours"], "did you mean 'course'"),
        (LIST, ["--goal", "plcaed"], "did you mean 'placed'"),
        (LIST, ["--goal", "even"], "best with nobody placed"),
        (LIST, ["--goal", "firsts"], "needs ranked choices"),
        (LIST, ["--goal", "kept"], "--keep"),
        (LIST, ["--goal", "placed,placed"], "twice"),
        (LIST, ["--goal", "placed", "--algorithm", "greedy"], "knows only the total weight"),
        (LIST, ["--min-size", 2, "--algorithm", "flow"], "cannot honour --min-size"),
    ],
)
def test_refusals(match, choices, flags, message):
    assert message in match(choices, *flags, code=2, p="id\nClay\n").stderr


def test_files_that_are_right_get_no_warning(match, fairset, examples):
    assert "warning" not in match(RANKED.replace(",n", ",points"), "--weight", "points").stderr
    assert "warning" not in match("s,p,year\n1,1,2\n2,2,1\n3,1,1\n").stderr
    assert "warning" not in match("id,a\np,Lab A\nq,Lab A\nr,Lab A\ns,Lab B\n", "--choices", "a").stderr
    files = [examples / "courses" / f"{name}.csv" for name in ("choices", "students", "courses", "quotas")]
    done = fairset(
        "match", files[0], "--items", files[1], "--platforms", files[2], "--quotas", files[3], "--weight", "interest"
    )
    assert "warning" not in done.stderr


def test_real_files_that_are_right_get_no_advice(fairset, shared):
    for name, case in json.loads((shared / "reference/matching.json").read_text()).items():
        if "shape" not in case:
            files = [word for key in ("items", "platforms", "quotas") for word in (f"--{key}", shared / case[key])]
            errors = fairset("match", shared / case["choices"], *files, *case["flags"], "--gap", 1).stderr
            assert not any(sign in errors for sign in ("look", "never bind", "--tags")), name
