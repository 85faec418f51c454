"""Selection policies: groups, windows, best-effort rules, reserved seats, lengths and objectives."""

import csv
import io
import json

import pytest

PEOPLE = """id,score,sex,dept,age
a,9,m,R&D,50
b,8,m,R&D,
c,7,m,sales,24
d,6,f,R&D,30
e,5,m,R,41
f,4,f,sales,22
"""
RANK = ["rank", "t.csv", "--id", "id"]
SCORED = [*RANK, "--score", "score"]


@pytest.fixture(autouse=True)
def people(fairset):
    fairset.write("t.csv", PEOPLE)


def write(fairset, rows, name="t.csv"):
    fairset.write(name, rows.replace(" ", "\n") + "\n")


def ids(answer):
    return "".join(place["id"] for place in answer["solution"])


@pytest.mark.parametrize(
    ("rows", "flags", "expected", "status"),
    [
        pytest.param(
            "id,score,sex,seat a,9,m,gen b,8,f,gen c,7,m,res d,6,f,res",
            "--score score --top 3 --min sex=f&seat=res:1",
            "abd",
            "optimal",
            id="intersection",
        ),
        pytest.param(
            "id,score,dept a,9,R&D b,8,R&D c,7,sales",
            "--score score --top 2 --max dept=R&D:1",
            "ac",
            "optimal",
            id="ampersand-in-a-value",
        ),
        pytest.param(
            "id,score,age a,9,50 b,8, c,7,24 d,6,22",
            "--score score --top 2 --min age<30:1",
            "ac",
            "optimal",
            id="range",
        ),
        pytest.param(
            "id,score,house a,9, b,8, c,7,h1 d,6,h1 e,5,h2",
            "--score score --top 3 --max house=*:1 --ignore-blank",
            "abc",
            "optimal",
            id="blank-is-no-household",
        ),
        pytest.param(
            "id,score,author a,9,y b,8,z c,7,w d,6,x e,5,x f,4,v",
            "--score score --top 6 --window author=*:1/2",
            "abcdfe",
            "optimal",
            id="no-author-twice-in-a-row",
        ),
        pytest.param(
            "id,score,g a,9,m b,8,m c,7,m d,6,f e,5,m f,4,m",
            "--score score --top 6 --min g=f:50%?",
            "adbcef",
            "relaxed",
            id="minimum-while-members-last",
        ),
        pytest.param(
            "id,score,g,school a,9,f,x b,8,f,x c,7,m,y d,6,m,z e,5,m,w f,4,m,v",
            "--score score --top 5 --min g=f:80%? --max school=*:1",
            "acdef",
            "relaxed",
            id="hard-cap-beside-a-soft-share",
        ),
        pytest.param(
            "id,score,brand a,9,x b,8,x c,7,x d,6,y e,5,x",
            "--score score --up-to 4 --max brand=*:2",
            "abd",
            "optimal",
            id="short-list",
        ),
        pytest.param(
            "id,score,grant a,9,n b,8,n c,7,n d,6,y e,5,n f,4,y",
            "--score score --top all --min grant=y:25% --round-min up",
            "dabcfe",
            "optimal",
            id="minimum-rounds-up",
        ),
        pytest.param(
            "id,score,cat a,95,res b,90,gen c,85,gen d,80,gen e,70,res",
            "--score score --top 4 --reserve cat=res:1",
            "abce",
            "optimal",
            id="open-seats-first",
        ),
        pytest.param(
            "id,score,school,region a,90,s1,r1 b,80,s1,r2 c,79,s2,r1 d,40,s3,r3",
            "--score score --top 2 --max school=*:1 --max region=*:1 --objective merit",
            "ad",
            "optimal",
            id="the-best-is-not-dropped",
        ),
        pytest.param(
            "id,grant,local a,n,n b,n,y c,n,y d,y,n e,n,y f,y,n",
            "--top all --objective call --round-min up --min grant=y:25%? --min local=y:75%?",
            "dbcefa",
            "relaxed",
            id="call-order-with-two-shares",
        ),
        pytest.param(
            "id,score,g a,9,m b,8,f c,7,m d,6,m e,5,f",
            "--score score --top 3 --min g=f:1 --include d --exclude b",
            "ade",
            "optimal",
            id="someone-declines",
        ),
        pytest.param(
            "id,score,exam a,9,5 b,8,4 c,8,7",
            "--score score --then exam --top 2",
            "ac",
            "optimal",
            id="second-sort-key",
        ),
        pytest.param("id,g a,x b,x c,y", "--top 2 --max g=*:1", "ac", "optimal", id="already-in-order"),
        pytest.param(
            "id,score,p a,9,0 b,8,0 c,7,0 d,6,0 e,5,0 f,4,0 g,3,1 h,2,1",
            "--score score --top 8 --fair-test p=1:70%@4",
            "abghcdef",
            "optimal",
            id="fair-test-on-the-first-places",
        ),
    ],
)
def test_each_policy(fairset, rows, flags, expected, status):
    write(fairset, rows)
    answer = fairset.json(*RANK, *flags.split(), "--certificate", "c.json")
    assert (ids(answer), answer["status"]) == (expected, status)
    assert fairset.json("verify", "c.json")["valid"]


@pytest.mark.parametrize(
    ("header", "flags", "expected"),
    [
        ("dept", "--min dept=R&D&sex=f:1", "ad"),
        ("dept", "--min sex=f&dept=R&D:1", "ad"),
        ("dept", "--min dept=R&sex=m:1", "ae"),
        ("dept", "--min dept=R|sales&age<=22:1", "af"),
        ("age<", "--min age<=sales:1", "ac"),
        ("sex&age", "--proportional sex&age", "ac"),
        ("ok?", "--proportional ok? --min ok?=R:1", "ae"),
        ("score:asc", "--then score:asc", "ab"),
    ],
)
def test_a_name_that_exists_wins_over_syntax(fairset, header, flags, expected):
    fairset.write("t.csv", PEOPLE.replace("dept", header))
    assert ids(fairset.json(*SCORED, "--top", 2, *flags.split())) == expected


def test_a_value_or_id_that_looks_like_syntax(fairset):
    write(fairset, 'id,g,h a,x,y "b,c",x,y @d,x&h=y,z b,x,y c,x,y')
    assert ids(fairset.json(*RANK, "--top", 1, "--min", "g=x&h=y:1")) == "@d"
    assert ids(fairset.json(*RANK, "--top", 2, "--include", "b,c", "--include", "@d")) == "b,c@d"
    assert ids(fairset.json(*RANK, "--top", 2, "--include", "c,b")) == "bc"


def test_one_group_has_one_name(fairset):
    answer = fairset.json(*SCORED, "--top", 3, "--min", "sex=f&age<35:1", "--max", "age<35&sex=f:1")
    assert answer["groups"] == [{"group": "sex=f&age<35", "rows": 2, "before": 0, "after": 1}]


def test_tags_intersect(fairset):
    write(fairset, "id,skills a,x b,y c,y|x d,x|y")
    assert ids(fairset.json(*RANK, "--top", 2, "--tags", "skills", "--min", "skills=x&skills=y:1")) == "ac"


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--min sex=f&dpt=sales:1", "did you mean 'dept'"),
        ("--min sex=f&dept=sale:1", "did you mean 'sales'"),
        ("--min agee<30:1", "did you mean 'age'"),
        ("--min age<thirty:1", "is no range"),
        ("--min age=>30:1", "age>=30"),
        ("--min age<30%:1", "no percent signs"),
        ("--min sex=f", "in quotes"),
        ("--min 20<age<30:1", "column first"),
        ("--min sex!=m:1", "there is no !="),
        ("--min sex<3:1", "t.csv:2"),
        ("--min sex=f:1?@2", "goes last"),
        ("--min dept=sale:1?", "did you mean 'sales'"),
        ("--reserve dept=sale:1", "did you mean 'sales'"),
        ("--reserve sex=f:1@2", "leave out the @"),
        ("--max sex=m:1/2", "--window"),
        ("--window sex=m:1", "MOST/LENGTH"),
        ("--window sex=m:1/0", "not a number of positions"),
        ("--max age=:1 --ignore-blank", "--ignore-blank"),
        ("--proportional sex&dpt", "did you mean 'dept'"),
        ("--round-min nearest", "down or up"),
        ("--objective best", "sum, merit or call"),
        ("--ties coin", "input or lottery"),
        ("--then age:up", "desc or asc"),
        ("--include z", "no row has the id 'z'"),
        ("--exclude z", "no row has the id 'z'"),
        ("--include a --exclude a", "both"),
        ("--exclude @absent.txt", "absent.txt"),
        ("--exclude a,b,c,d", "more than the 2 rows"),
        ("--up-to 3", "only one"),
        ("--objective merit --hypergraph h.hif", "--objective"),
        ("--query sex --hypergraph h.hif", "one ranking"),
    ],
)
def test_mistakes_are_explained(fairset, flags, cause):
    done = fairset(*SCORED, "--top", 3, *flags.split(), code=2)
    assert cause in done.stderr
    assert done.stdout == ""


def test_a_forgotten_score_is_pointed_out(fairset):
    assert "column 'score' is not used" in fairset(*RANK, "--top", 2).stderr
    assert [place["score"] for place in fairset.json(*RANK, "--top", 2, "--exclude", "b")["solution"]] == [5, 4]


def test_what_is_taken_from_the_order_of_the_rows_is_pointed_out(fairset):
    write(fairset, "id,rank 2,2 1,1")
    assert "t.csv:3: column 'rank' goes down" in fairset(*RANK, "--top", 1).stderr
    assert "take row numbers" in fairset("rank", "t.csv", "--top", 1, "--exclude", 1).stderr


def test_a_best_effort_group_may_have_nobody(fairset):
    done = fairset(*SCORED, "--top", 2, "--min", "sex=x:50%?", "--json")
    assert "has no value 'x'" in done.stderr
    assert json.loads(done.stdout)["violations"] == [
        {
            "rule": "--min sex=x:50%?",
            "group": "sex=x",
            "prefix": 2,
            "count": 0,
            "limit": 1,
            "total": 1,
            "best_effort": True,
        }
    ]


def test_a_query_that_lacks_the_group_is_still_ranked(fairset):
    write(fairset, "q,id,score,p 1,a,9,0 1,b,8,1 2,a,9,0 2,c,8,0")
    assert fairset(*SCORED, "--query", "q", "--top", 2, "--min", "p=1:50%?").stdout.endswith("2,2,c,8,0\n")


def test_a_column_of_many_values_costs_a_query_only_its_own(fairset):
    write(fairset, "q,id,author " + " ".join(f"{row // 3},{row},w{row // 2}" for row in range(600)))
    command = [*RANK, "--query", "q", "--top", 2]
    queries = fairset.json(*command, "--window", "author=*:1/2")["queries"]
    assert {len(query["groups"]) for query in queries} == {2}
    assert ids(queries[0]) == "02"
    assert {query["status"] for query in fairset.json(*command, "--min", "author=*:1", code=3)["queries"]} == {
        "infeasible"
    }


def test_an_excluded_row_takes_its_value_with_it(fairset):
    assert ids(fairset.json(*SCORED, "--top", 2, "--min", "dept=*:1", "--exclude", "e")) == "ac"


@pytest.mark.parametrize("listed", ["a\nc\n", "id\nc\na", "a,c\n", "rank,id\r\n1,a\r\n2,c\r\n", "\ufeffa\n\nc\nz\n"])
def test_a_file_of_ids(fairset, listed):
    fairset.write("gone.txt", listed)
    done = fairset(*SCORED, "--top", 2, "--exclude", "@gone.txt", "--json")
    assert ids(json.loads(done.stdout)) == "bd"
    assert ("no row has the id 'z'" in done.stderr) == ("z" in listed)
    assert "gone.txt" in fairset(*SCORED, "--top", 2, "--exclude", "@gone.txt", "-o", "gone.txt", code=2).stderr


def test_a_file_of_ids_may_hold_spaces_but_no_unnamed_columns(fairset):
    fairset.write("t.csv", "id,g\nAda King,x\nBo Lin,x\nCy Roe,x\n")
    fairset.write("gone.txt", "Ada King\nBo Lin\n")
    assert ids(fairset.json(*RANK, "--top", 1, "--exclude", "@gone.txt")) == "Cy Roe"
    fairset.write("gone.txt", "name,why\nAda King,late\n")
    assert "none is named 'id'" in fairset(*RANK, "--top", 1, "--exclude", "@gone.txt", code=2).stderr


def test_seats(fairset):
    write(fairset, "id,score,seat a,9,sc b,8,gen c,7,gen d,6,gen e,5,sc f,4,sc g,3,st")
    command = [*SCORED, "--top", 5, "--reserve", "seat=sc:1", "--reserve", "seat=st:2"]
    rows = list(csv.DictReader(io.StringIO(fairset(*command).stdout)))
    seats = {"a": "open", "b": "open", "c": "open", "e": "seat=sc", "g": "seat=st"}
    assert {row["id"]: row["seat"] for row in rows} == seats
    assert list(rows[0]) == ["rank", "id", "score", "input_seat", "seat"]
    assert {place["id"]: place["seat"] for place in fairset.json(*command)["solution"]} == seats


def test_a_short_list_says_what_ends_it(fairset):
    command = [*SCORED, "--up-to", 50, "--max", "sex=m:1"]
    assert "3 of up to 6" in fairset(*command).stderr
    assert "--max sex=m:1" in " ".join(fairset.json(*command)["limited_by"])
    assert "No shorter" in fairset(*command, "--min", "sex=f:3", code=3).stderr


def test_too_few_values_are_told_in_one_line(fairset):
    write(fairset, "score,country 9,a 8,a 7,b 6,b 5,c 4,c 3,d 2,d 1,e 1,e")
    (line,) = fairset.json("rank", "t.csv", "--score", "score", "--top", 6, "--max", "country=*:1", code=3)["conflict"]
    assert "6 places" in line
    assert "5" in line


def test_bounds_without_top_and_with_the_new_groups(fairset):
    command = [*SCORED, "--top", 2, "--bounds", "q.csv"]
    write(fairset, "attribute,value,min,max sex,x,0,0 sex,*,1,", "q.csv")
    assert ids(fairset.json(*command)) == "ad"
    write(fairset, "attribute,value,min,max sex,x,0,0 sex,x,1,", "q.csv")
    assert "q.csv:3" in fairset(*command, code=2).stderr
    write(fairset, "attribute,value,min,max sex&dept,f&R&D,1, age,<23,2?,", "q.csv")
    answer = fairset.json(*command)
    assert (ids(answer), answer["violations"][0]["group"]) == ("df", "age<23")


def test_a_fair_test_is_that_of_its_own_length(fairset):
    write(fairset, "id,p " + " ".join(f"{row},{int(row >= 40)}" for row in range(80)))
    ranked = [
        fairset.json(*RANK, "--top", top, "--fair-test", rule)["solution"]
        for top, rule in [(30, "p=1:50%"), (12, "p=1:50%@30"), (12, "p=1:50%")]
    ]
    assert ranked[0][:12] == ranked[1] != ranked[2]


def test_a_call_serves_its_rules_in_the_order_written(fairset):
    write(fairset, "id,grant,far a,y,y b,n,n")
    call = [*RANK, "--top", 1, "--objective", "call", "--certificate", "c.json"]
    least, most = ["--min", "grant=y:1?"], ["--max", "far=y:0?"]
    fairset.write("policy.toml", 'window = ["far=y:0/1?"]\nmin = ["grant=y:1?"]\n')
    for flags, first in [
        ([*least, *most], "a"),
        ([*most, *least], "b"),
        ([*least, *most, "--priority", "max"], "b"),
        (["--config", "policy.toml"], "b"),
    ]:
        assert ids(fairset.json(*call, *flags)) == first
        assert fairset.json("verify", "c.json")["results"][0]["confirmed"]
    assert "in this order: --max far=y:0?, --min grant=y:1?" in fairset(*call, *most, *least).stderr


def test_a_call_warns_of_a_minimum_that_it_sees_too_late(fairset):
    call = [*SCORED, "--top", 3, "--objective", "call", "--min"]
    assert "acts only on position 3" in fairset(*call, "sex=f:2?").stderr
    assert "warning" not in fairset(*call, "sex=f:67%?").stderr


def parcoursup(kinds, grants, locals_):
    """Its rule: call a grant holder if their rate needs one, a resident among them if that rate does, else the best."""
    waiting, called = list(range(len(kinds))), []
    while waiting:
        eligible = waiting
        for letter, rate in (("B", grants), ("R", locals_)):
            if 100 * sum(letter in kinds[row] for row in called) < rate * (len(called) + 1):
                eligible = [row for row in eligible if letter in kinds[row]] or eligible
        called.append(eligible[0])
        waiting.remove(eligible[0])
    return called


@pytest.mark.parametrize(
    ("kinds", "grants", "locals_"),
    [
        ("CCCCCBBC", 20, 0),
        ("CCCCCBCC", 2, 0),
        ("C" * 900 + "B" * 100, 10, 0),
        ("CBBCCCCBCC", 10, 0),
        (["BR", "BR", *"R" * 17, "C"] * 2 + ["BR", *"R" * 9] + ["B", *"R" * 9] * 5, 10, 95),
        ("R" * 100 + "B" * 11, 10, 95),
    ],
    ids=["A1", "A2", "A3", "A4", "A5", "A6"],
)
def test_the_examples_that_parcoursup_publishes(fairset, kinds, grants, locals_):
    write(
        fairset,
        "id,grant,local " + " ".join(f"{row},{'B' in kind:d},{'R' in kind:d}" for row, kind in enumerate(kinds)),
    )
    rules = ["--min", f"grant=1:{grants}%?", "--min", f"local=1:{locals_}%?", "--round-min", "up"]
    answer = fairset.json(*RANK, "--top", "all", "--objective", "call", *rules)
    assert [int(place["id"]) for place in answer["solution"]] == parcoursup(kinds, grants, locals_)


def test_why_knows_the_policies(fairset):
    def why(name, *flags):
        return fairset.json(*SCORED, "--top", 2, *flags, "--why", name)["why"]

    assert "--exclude" in why("a", "--exclude", "a")["conflict"][0]
    assert "--include" in " ".join(why("a", "--include", "e,f")["conflict"])
    assert "--window" in " ".join(why("b", "--include", "a", "--window", "sex=*:1/2")["conflict"])
    assert why("a", "--min", "sex=f:2?")["violations"][0]["total"] == 1
    assert "breaks the best-effort rules" in fairset(*SCORED, "--top", 2, "--min", "sex=f:2?", "--why", "a").stderr
    assert why("c", "--objective", "merit", "--reserve", "sex=f:1")["leaving"] == ["a"]


@pytest.mark.parametrize("first", ["1e30", "-1e30"])
def test_costs_keep_their_digits_beside_huge_scores(fairset, first):
    write(fairset, f"id,score,g a,{first},x b,0.3,x c,0.2,y d,0.05,y")
    command = [*SCORED, "--top", 2, "--discount", "none", "--include", "a"]
    assert fairset.json(*command, "--why", "d")["why"]["cost"] == pytest.approx(0.25, rel=1e-12)
    summary = fairset(*command, "--why", "d").stderr
    assert "0.25 less" in summary
    assert ("penalt" in summary) == (first == "-1e30")


def test_greedy_does_not_call_a_dropped_row_a_change_of_order(fairset):
    summary = fairset(*SCORED, "--top", 4, "--max", "sex=m:1", "--max", "dept=sales:0", "--algorithm", "greedy").stderr
    assert "2 stay empty" in summary
    write(fairset, "id,score,brand a,9,x b,8,x c,7,x d,6,y e,5,x")
    assert "only the order" not in fairset(*SCORED, "--top", 4, "--max", "brand=*:2", "--algorithm", "greedy").stderr


@pytest.mark.parametrize(
    "flags",
    [
        "--top 4 --min sex=f:50% --max dept=*:2",
        "--up-to 6 --window sex=*:1/2 --include e",
        "--top 4 --min sex=f:75%? --reserve age<30:1",
    ],
)
def test_solve_on_the_hypergraph_gives_the_same_optimum(fairset, flags):
    answer = fairset.json(*SCORED, *flags.split(), "--hypergraph", "h.hif")
    solved = fairset.json("solve", "h.hif")
    assert (solved["status"], solved["objective"]) == ("optimal", pytest.approx(answer["objective"]))
    assert {name for name in solved["solution"] if "@" in name} == {
        "{id}@{rank}".format(**place) for place in answer["solution"]
    }


@pytest.mark.parametrize(
    "keys",
    [
        {"top": "all", "window": ["sex=*:1/2?"], "exclude": ["b"]},
        {"up_to": 5, "max": ["sex=m:34%"], "round_max": "down", "include": ["e"]},
        {"top": 3, "reserve": ["sex=f&age<25:1"], "objective": "merit", "why": "c"},
        {"top": 4, "min": ["sex=f:60%?"], "round_min": "up", "objective": "call"},
        {"top": 3, "ties": "lottery", "seed": 5, "then": ["age:asc"], "max": ["age=*:0?"], "ignore_blank": True},
        {"top": 3, "min": ["sex=f:3"], "relax": True},
    ],
)
def test_a_json_problem_means_what_the_flags_mean(fairset, keys):
    rows = csv.DictReader(io.StringIO(PEOPLE))
    items = [{"id": row.pop("id"), "score": int(row.pop("score")), "attributes": row} for row in rows]
    fairset.write("p.json", json.dumps(keys | {"items": items}))
    flags = [
        f"--{key.replace('_', '-')}" + ("" if one is True else f"={one}")
        for key, value in keys.items()
        for one in (value if isinstance(value, list) else [value])
    ]
    direct, through = fairset.json(*SCORED, *flags), fairset.json("run", "ranking", "p.json", "--certificate", "c.json")
    for place in direct["solution"]:
        del place["row"], place["score"]
    assert through == direct
    assert fairset.json("verify", "c.json")["valid"]


def test_a_json_problem_takes_tables_and_needs_no_scores(fairset):
    problem = {
        "top": 2,
        "items": [{"id": 1}, {"id": 2}, {"id": 3}],
        "join": [{"g": "x", "id": 1}, {"g": "x", "id": 2}, {"g": "y", "id": 3}],
        "bounds": [{"attribute": "g", "value": "*", "max": 1}],
    }
    answer = fairset.json("run", "ranking", "-", stdin=json.dumps(problem))
    assert answer["solution"] == [{"rank": 1, "id": 1}, {"rank": 2, "id": 3}]
    assert (
        "exclude[0]"
        in fairset("run", "ranking", "-", stdin=json.dumps(problem | {"exclude": ["@t.csv"]}), code=2).stderr
    )
