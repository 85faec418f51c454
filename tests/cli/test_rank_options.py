"""--values, --query, --relax, --why and --report."""

import math
from html.parser import HTMLParser

import pytest

PEOPLE = "id,score,sex,team\na,9,m,x\nb,8,m,x\nc,7,m,y\nd,6,f,x\ne,5,m,y\nf,4,f,z\n"
WIDE = "id,1,2\na,5,5\nb,9,1\nc,8,7\nd,1,2\ne,0,0\nf,3,0\n"
LONG = "id,position,value\n" + "".join(
    f"{name},1,{first}\n{name},2,{second}\n" for name, first, second in (row.split(",") for row in WIDE.split()[1:])
)
RANK = ["rank", "people.csv", "--score", "score", "--id", "id"]
VALUES = ["rank", "people.csv", "--id", "id", "--top", 2, "--values", "values.csv"]
ODD_NAME = '<b>&"'


@pytest.fixture(autouse=True)
def people(fairset):
    fairset.write("people.csv", PEOPLE)
    fairset.write("values.csv", WIDE)


def ids(answer):
    return "".join(place["id"] for place in answer["solution"])


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.attributes, self.texts = [], set(), []
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.attributes |= {name for name, _ in attributes}

    def handle_data(self, data):
        self.texts.append(data)


@pytest.mark.parametrize("table", [WIDE, WIDE.replace("id,1,2", "id,1.0,2.0"), LONG])
def test_values_in_either_shape(fairset, table):
    fairset.write("values.csv", table)
    free, ruled = fairset.json(*VALUES), fairset.json(*VALUES, "--min", "sex=f:1")
    assert (ids(free), free["objective"]) == ("bc", 16)
    assert (ids(ruled), ruled["objective"], ruled["plain_objective"], ruled["status"]) == ("bd", 11, 16, "optimal")


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        (WIDE.replace("c,8,7", "c,8,"), "values.csv:4: the value for position 2 is missing"),
        (WIDE.replace("c,", "b,"), "given twice"),
        (WIDE.replace("c,", "q,"), "'q'"),
        (WIDE.replace("id,1,2", "id,2,1"), "in order"),
        (WIDE.replace("id,1,2", "id,name,2"), "'name' stands where position 1 belongs"),
        (LONG.replace("c,2,7\n", ""), "no value at position 2"),
        (LONG.replace("c,2,7", "c,0,7"), "whole number from 1"),
    ],
)
def test_every_value_must_be_given_once(fairset, table, cause):
    fairset.write("values.csv", table)
    assert cause in fairset(*VALUES, code=2).stderr


@pytest.mark.threaded
def test_one_infeasible_query_does_not_lose_the_others(fairset):
    command = [*RANK, "--top", 2, "--query", "team", "--min", "sex=f:50%"]
    queries = fairset.json(*command, code=3)["queries"]
    assert [(query["query"], query["status"], ids(query)) for query in queries] == [
        ("x", "optimal", "ad"),
        ("y", "infeasible", ""),
        ("z", "optimal", "f"),
    ]
    done = fairset(*command, code=3)
    assert done.stdout == "rank,id,score,sex,team\n1,a,9,m,x\n2,d,6,f,x\n1,f,4,f,z\n"
    assert "sex=f needs 1 of the top 2, and the query has 0" in done.stderr
    assert fairset.json(*command, "--threads", 1, code=3)["queries"] == queries


def test_shares_are_those_of_each_query(fairset):
    answer = fairset.json(*RANK, "--top", 2, "--query", "team", "--proportional", "sex")
    assert [ids(query) for query in answer["queries"]] == ["ab", "ce", "f"]


def test_relaxing_lists_each_violation(fairset):
    command = [*RANK, "--top", 4, "--min", "sex=f:75%", "--relax"]
    answer = fairset.json(*command)
    assert (answer["status"], ids(answer)) == ("relaxed", "adfb")
    assert answer["violations"] == [
        {"rule": "--min sex=f:75%", "group": "sex=f", "prefix": 4, "count": 2, "limit": 3, "total": 1}
    ]
    assert "sex=f has 2 of the top 4, and needs 3" in fairset(*command).stderr
    assert fairset.json(*RANK, "--top", 4, "--min", "sex=f:50%", "--relax")["status"] == "optimal"


def test_why(fairset):
    command = [*RANK, "--top", 3, "--min", "sex=f:1", "--max", "team=z:0", "--why"]
    assert fairset.json(*command, "d")["why"] == {"id": "d", "selected": True, "rank": 3}
    why = fairset.json(*command, "e")["why"]
    assert (why["selected"], why["rank"], why["leaving"]) == (False, 3, ["b"])
    assert why["cost"] == pytest.approx((8 - 6) / math.log2(3) + (6 - 5) / 2)
    assert "at position 3, in place of 'b'" in fairset(*command, "e").stderr
    assert fairset.json(*command, "f")["why"]["conflict"] == ["team=z may have at most 0 of the top 3 (--max team=z:0)"]
    assert "no row has the id 'q'" in fairset(*command, "q", code=2).stderr


@pytest.mark.parametrize(
    "command",
    [
        [*RANK, "--top", 4, "--min", "sex=f:75%", "--relax"],
        [*RANK, "--top", 2, "--query", "team", "--max", "sex=m:50%", "--relax"],
        [*RANK, "--top", 4, "--fair-test", "sex=f:70%", "--why", "e"],
        [*VALUES, "--min", "sex=f:1"],
        [*VALUES, "--min", "sex=f:3", "--relax"],
        [*VALUES, "--min", "sex=f:1", "--query", "team", "--relax", "--lower-is-better"],
    ],
)
def test_certificates_verify_until_an_input_changes(fairset, command):
    answer = fairset.json(*command, "--certificate", "c.json")
    checked = fairset.json("verify", "c.json")["results"]
    for claim, result in zip(answer.get("queries", [answer]), checked, strict=True):
        assert (result["status"], result["objective"]) == (claim["status"], claim["objective"])
        assert result["confirmed_bound"] >= claim["objective"] - 1e-9
    changed = "values.csv" if "--values" in command else "people.csv"
    fairset.write(changed, (fairset.folder / changed).read_text().replace("9", "10"))
    assert changed in fairset.json("verify", "c.json", code=1)["cause"]


@pytest.mark.parametrize(
    ("command", "code"),
    [
        ([*RANK, "--top", 3, "--why", ODD_NAME], 0),
        ([*RANK, "--top", 3, "--query", "team", "--relax"], 0),
        (["audit", "people.csv"], 1),
    ],
)
def test_a_report_stands_alone_and_shows_names_as_text(fairset, command, code):
    quoted = '"<b>&"""'
    fairset.write("people.csv", PEOPLE.replace(",f,", f",{quoted},").replace("\nd,", f"\n{quoted},"))
    fairset(*command, "--min", f"sex={ODD_NAME}:50%", "--report", "r.html", code=code)
    page = Page(fairset.folder / "r.html")
    assert f"sex={ODD_NAME}" in page.texts
    assert (ODD_NAME in page.texts) == (command[0] == "rank")
    assert "svg" in page.tags
    assert not {"b", "script", "link", "img"} & set(page.tags)
    assert not {"src", "href"} & page.attributes


def test_the_report_of_an_impossible_request_names_the_conflict(fairset):
    fairset(*RANK, "--top", 4, "--min", "sex=f:3", "--report", "r.html", code=3)
    assert "sex=f needs 3" in "".join(Page(fairset.folder / "r.html").texts)
