"""--then, the lottery, and the warning on ties at the cut."""

import hashlib
import random

import pytest

RANK = ["rank", "t.csv", "--id", "id", "--score", "score"]


def ids(answer):
    return [place["id"] for place in answer["solution"]]


@pytest.mark.parametrize(
    ("then", "expected"),
    [
        (["exam"], "cbda"),
        (["exam:asc"], "bdca"),
        (["exam:desc", "born"], "cdba"),
        (["exam:asc,born"], "dbca"),
        (["born:asc"], "bcda"),
        (["name:asc"], "dcba"),
    ],
)
def test_then(fairset, then, expected):
    fairset.write(
        "t.csv",
        "id,score,exam,born,name\na,1,,,Zoe\nb,1,9,1999-12-31,ida\nc,1,10,2000-01-02,Eve\nd,1,9,2000-10-01,al\n",
    )
    assert ids(fairset.json(*RANK, "--top", "all", *(f"--then={entry}" for entry in then))) == list(expected)


@pytest.mark.parametrize(("cells", "cause"), [(("1/2/2000", "2/1/2000"), "2024-01-31"), (("abs", "7"), "t.csv:2")])
def test_then_refuses_what_it_would_misorder(fairset, cells, cause):
    fairset.write("t.csv", "id,score,x\na,1,{}\nb,1,{}\n".format(*cells))
    assert cause in fairset(*RANK, "--top", 1, "--then", "x", code=2).stderr


def test_the_lottery_is_the_documented_draw_whatever_the_order_of_the_rows(fairset):
    draw = random.Random(1)
    rows = [(f"é{row}", draw.randrange(3), draw.choice("xyz"), draw.choice("pq")) for row in range(60)]
    expected = sorted(rows, key=lambda row: (-row[1], hashlib.sha256(f"{2**64 - 1}:{row[0]}".encode()).hexdigest()))
    command = [*RANK, "--top", 25, "--ties", "lottery", "--seed", 2**64 - 1]
    rules = ["--max", "g=x|y:50%", "--min", "g=*&h=*:3", "--discount", "none"]
    ruled = set()
    for _ in range(4):
        draw.shuffle(rows)
        fairset.write("t.csv", "id,score,g,h\n" + "".join("{},{},{},{}\n".format(*row) for row in rows))
        assert ids(fairset.json(*command)) == [row[0] for row in expected[:25]]
        ruled.add(tuple(ids(fairset.json(*command, *rules))))
    assert len(ruled) == 1
    summary = fairset(*command).stderr
    assert "warning" not in summary
    assert f"seed {2**64 - 1}" in summary


def test_the_lottery_needs_ids_of_its_own(fairset):
    fairset.write("t.csv", "id,score\na,1\nb,1\na,1\n")
    assert "also on line 2" in fairset(*RANK, "--top", 1, "--ties", "lottery", code=2).stderr
    assert "depends on the order" in fairset("rank", "t.csv", "--top", 1, "--ties", "lottery").stderr


@pytest.mark.parametrize(
    ("flags", "tied"),
    [
        ("--top 2", 3),
        ("--top 4", None),
        ("--top 2 --then exam", 2),
        ("--top 3 --then exam", None),
        ("--top 2 --ties lottery", None),
        ("--top 2 --min g=y:1", None),
        ("--top 2 --include c", None),
        ("--top 3 --max g=*:2", 3),
        ("--top 4 --min g=z:1 --max g=x:3", 3),
    ],
)
def test_a_warning_says_when_the_input_order_decided(fairset, flags, tied):
    fairset.write("t.csv", "id,score,exam,g\na,9,1,x\nb,5,2,x\nc,5,2,x\nd,5,1,y\ne,1,1,z\n")
    assert fairset.json(*RANK, *flags.split()).get("tied_at_cut") == tied
    assert (f"{tied or ''} rows are tied" in fairset(*RANK, *flags.split()).stderr) == bool(tied)


def test_queries_share_one_warning(fairset):
    fairset.write("t.csv", "q,id,score\n1,a,1\n1,b,1\n2,a,2\n2,b,1\n3,a,1\n3,b,1\n")
    assert "4 rows are tied across the cut, in 2 of" in fairset(*RANK, "--top", 1, "--query", "q").stderr


def test_the_tie_in_the_law_data(fairset, shared):
    done = fairset("rank", shared / "data" / "ranking" / "law_data.csv", "--score", "LSAT", "--top", 500)
    assert "313 rows are tied" in done.stderr
