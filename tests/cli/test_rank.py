import csv
import io
import json
import math
import random
import re
from collections import Counter

import pytest

PEOPLE = """id,score,sex,school,skills
a,9,m,north,maths|art
b,8,m,north,maths
c,7,m,south,
d,6,f,north,maths
e,5,m,east,art
f,4,f,south,art
g,3,f,east,maths
"""
RANK = ["rank", "people.csv", "--score", "score", "--id", "id"]
HEADER = "attribute,value,top,min,max\n"
REFERENCE = [f"credit-{name}" for name in ("two", "three", "rules", "crlf")]
REFERENCE += ["law-ties", "law-two", "law-three", "risk-low"]


@pytest.fixture(autouse=True)
def people(fairset):
    fairset.write("people.csv", PEOPLE)


def ids(answer):
    return "".join(place["id"] or "-" for place in answer["solution"])


def worth(scores):
    return pytest.approx(sum(score / math.log2(position + 2) for position, score in enumerate(scores)))


def check_proportional(path, columns, answer):
    rows = list(csv.DictReader(io.StringIO(path.read_text(encoding="utf-8-sig"))))
    chosen = [rows[place["row"] - 1] for place in answer["solution"]]
    assert len({place["row"] for place in answer["solution"]}) == len(chosen)
    for column in columns.split(","):
        sizes, counts = Counter(row[column] for row in rows), Counter()
        for length, row in enumerate(chosen, 1):
            counts[row[column]] += 1
            assert all(abs(counts[value] * len(rows) - size * length) < len(rows) for value, size in sizes.items())


@pytest.mark.parametrize("name", REFERENCE)
def test_reference_optima(fairset, shared, name):
    case = json.loads((shared / "reference" / "ranking.json").read_text())[name]
    answer = fairset.json("rank", shared / case["file"], *case["flags"], "--time-limit", 200)
    assert (answer["status"], answer["gap"]) == ("optimal", 0)
    assert answer["objective"] == pytest.approx(case["optimum"], rel=1e-9)
    if "--proportional" in case["flags"]:
        check_proportional(shared / case["file"], case["flags"][-1], answer)


@pytest.mark.optimised
def test_a_long_ranking_comes_within_the_gap(fairset, shared):
    path = shared / "data" / "ranking" / "law_data.csv"
    flags = ["--score", "ZFYA", "--top", 1000, "--proportional", "race,sex", "--gap", "0.01%", "--time-limit", 200]
    answer = fairset.json("rank", path, *flags)
    assert answer["gap"] <= 1e-4
    check_proportional(path, "race,sex", answer)


@pytest.mark.optimised
def test_the_engine_finishes_a_search_that_stalls(fairset, shared):
    rules = "--max sex=*:81 --min sex=2:72% --max race=*:21 --max first_pf=*:81 --time-limit 200".split()
    command = ["rank", shared / "data" / "ranking" / "law_data.csv", "--score", "UGPA", "--top", 100, *rules]
    answer = fairset.json(*command)
    assert (answer["status"], answer["algorithm"]) == ("optimal", "dynamic+exact")
    assert answer["objective"] == pytest.approx(fairset.json(*command, "--algorithm", "exact")["objective"], rel=1e-10)


def test_the_table_the_summary_and_the_json(fairset):
    command = [*RANK, "--top", 3, "--min", "sex=f:50%"]
    done = fairset(*command)
    assert done.stdout.splitlines() == [
        "rank,id,score,sex,school,skills",
        "1,a,9,m,north,maths|art",
        "2,d,6,f,north,maths",
        "3,b,8,m,north,maths",
    ]
    assert "Proven optimal" in done.stderr
    assert "The rules cost 0.76186 (4.34%) against plain sorting" in done.stderr
    assert re.search(r"sex=f +3 +0 +1\n", done.stderr)
    answer = fairset.json(*command)
    assert answer["solution"][1] == {"rank": 2, "row": 4, "id": "d", "score": 6}
    assert answer["objective"] == answer["bound"] == worth([9, 6, 8])
    assert (answer["version"], answer["status"], answer["gap"], answer["guarantee"]) == (1, "optimal", 0, 1)
    assert answer["plain_objective"] == worth([9, 8, 7])
    quiet = fairset(*command, "--quiet", "-o", "out.csv")
    assert (quiet.stdout, quiet.stderr, (fairset.folder / "out.csv").read_text()) == ("", "", done.stdout)


@pytest.mark.parametrize("algorithm", ["auto", "exact"])
@pytest.mark.parametrize(
    ("flags", "expected"),
    [
        ("", "abcd"),
        ("--lower-is-better", "gfed"),
        ("--min sex=f:2", "abdf"),
        ("--min sex=f:50%", "adbf"),
        ("--min sex=f:1@1", "dabc"),
        ("--min sex=f:50%@2", "adbc"),
        ("--max school=*:2", "abce"),
        ("--max sex=m:30%", "adfb"),
        ("--min school=south|east:3", "acef"),
        ("--proportional sex", "abdc"),
        ("--tags skills --max skills=maths:1", "acef"),
        ("--min SEX=F:2", "abdf"),
    ],
)
def test_each_form_of_rule(fairset, flags, expected, algorithm):
    assert ids(fairset.json(*RANK, "--top", 4, *flags.split(), "--algorithm", algorithm)) == expected


@pytest.mark.parametrize(("name", "value"), [("none", 24), ("linear", 9 + 16 / 3 + 7 / 3), ("geometric:0.5", 14.75)])
def test_discounts(fairset, name, value):
    assert fairset.json(*RANK, "--top", 3, "--discount", name)["objective"] == pytest.approx(value)


def test_a_table_of_bounds(fairset):
    fairset.write("bounds.csv", HEADER + "sex,f,2,1,\nschool,*,,,2\n")
    assert ids(fairset.json(*RANK, "--top", 4, "--bounds", "bounds.csv")) == "afbc"
    fairset.write("bounds.csv", HEADER + "sex,f,2,1,\nsex,x,2,1,\n")
    assert "bounds.csv:3" in fairset(*RANK, "--top", 4, "--bounds", "bounds.csv", code=2).stderr
    fairset.write("bounds.csv", HEADER)
    assert "no limits" in fairset(*RANK, "--top", 4, "--bounds", "bounds.csv").stderr


def test_a_percentage_is_exact(fairset):
    fairset.write("t.csv", "s,g\n" + "2,x\n" * 100 + "1,y\n" * 100)
    for flag, rule, expected in [("--min", "g=y:29%", 29), ("--max", "g=x:7%", 93)]:
        answer = fairset.json("rank", "t.csv", "--score", "s", "--top", 100, flag, rule)
        assert sum(place["row"] > 100 for place in answer["solution"]) == expected


@pytest.mark.parametrize("algorithm", ["auto", "exact"])
def test_ties_keep_their_order_where_the_rules_allow(fairset, algorithm):
    fairset.write("people.csv", "id,score,sex\n" + "".join(f"{i},1,{s}\n" for i, s in enumerate("mmmfmff")))
    assert ids(fairset.json(*RANK, "--top", 5, "--min", "sex=f:34%", "--algorithm", algorithm)) == "01324"


def test_greedy_shows_the_positions_that_it_leaves_empty(fairset):
    command = [*RANK, "--top", 3, "--max", "sex=*:1", "--algorithm", "greedy"]
    done = fairset(*command)
    assert done.stdout.endswith("3,,,,,\n")
    assert "left 1 of the 3 positions empty" in done.stderr
    answer = fairset.json(*command)
    assert (ids(answer), answer["status"], answer["guarantee"]) == ("ad-", "feasible", pytest.approx(1 / 3))


def test_a_group_that_is_too_small_is_named(fairset):
    command = [*RANK, "--top", 7, "--min", "sex=f:70%", "--max", "school=*:5"]
    done = fairset(*command, code=3)
    assert done.stdout == ""
    assert "sex=f needs 4 of the top 6, and the file has 3 (--min sex=f:70%)" in done.stderr
    answer = fairset.json(*command, code=3)
    assert (answer["status"], answer["objective"], answer["solution"]) == ("infeasible", None, [])
    assert (len(answer["conflict"]), answer["conflict_prefix"]) == (1, 6)


def test_only_the_rules_in_conflict_are_named(fairset):
    rules = ["--min", "sex=f:2@3", "--max", "school=north|east:0", "--min", "skills=art:1"]
    assert fairset.json(*RANK, "--top", 2, *rules[2:], "--min", "sex=f:2", code=3)["conflict"] == [
        "sex=f needs 2 of the top 2 (--min sex=f:2)",
        "school=north|east may have at most 0 of the top 2 (--max school=north|east:0)",
    ]


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--top 0", "--top"),
        ("--top 8", "more than the 7 rows"),
        ("--top 3 --min sexx=f:1", "did you mean 'sex'"),
        ("--top 3 --proportional sex,scool", "did you mean 'school'"),
        ("--top 3 --max school=nort:1", "did you mean 'north'"),
        ("--top 3 --min sex=f:140%", "100%"),
        ("--top 3 --min sex=f:0.4", "40%"),
        ("--top 3 --min sex=f:-1", "sex=f:-1"),
        ("--top 3 --min sex:f", "COLUMN=VALUE:AMOUNT"),
        ("--top 3 --min sex=f:1@4", "only 3 positions"),
        ("--top 3 --fair-test sex=f:2", "percentage"),
        ("--top 3 --fair-test sex=f:50% --alpha 0", "--alpha"),
        ("--top 3 --discount steep", "log, linear"),
        ("--top 3 --discount geometric:2", "at most 1"),
        ("--top 3 --algorithm fast", "auto, greedy or exact"),
        ("--top 3 --algorithm greedy --min sex=f:1", "cannot honour minimums"),
    ],
)
def test_mistakes_are_explained(fairset, flags, cause):
    done = fairset(*RANK, *flags.split(), code=2)
    assert cause in done.stderr
    assert done.stdout == ""


def test_scores_must_be_numbers(fairset):
    fairset.write("people.csv", PEOPLE.replace("c,7", "c,seven"))
    assert re.search("people.csv:4.*'seven'", fairset(*RANK, "--top", 3, code=2).stderr)
    fairset.write("people.csv", PEOPLE.replace("c,7", "c,"))
    assert re.search("people.csv:4.*--skip-missing", fairset(*RANK, "--top", 3, code=2).stderr)
    assert ids(fairset.json(*RANK, "--top", 3, "--skip-missing")) == "abd"


@pytest.mark.parametrize("rule", ["--max sex=f:3", "--max sex=m:100%", "--min sex=f:10%", "--fair-test sex=f:20%"])
def test_a_rule_that_can_never_bind_gets_a_warning(fairset, rule):
    assert f"{rule} can never bind" in fairset(*RANK, "--top", 4, *rule.split()).stderr


def test_a_rule_that_can_bind_gets_none(fairset):
    assert "warning" not in fairset(*RANK, "--top", 4, "--max", "sex=f:2").stderr


@pytest.mark.parametrize(
    ("top", "share", "alpha", "last", "total"),
    [
        (12, 50, 0.1, 3, 16),
        (20, 25, 0.1, 2, 16),
        (30, 30, 0.05, 4, 48),
        (40, 50, 0.1, 14, 252),
        (100, 30, 0.1, 21, 937),
        (100, 50, 0.1, 40, 1844),
    ],
)
def test_a_fair_test_admits_a_weaker_group_exactly_when_due(fairset, top, share, alpha, last, total):
    fairset.write("t.csv", "s,g\n" + "2,x\n" * top + "1,y\n" * top)
    flags = ["--score", "s", "--top", top, "--fair-test", f"g=y:{share}%", "--alpha", alpha]
    ranks = [place["rank"] for place in fairset.json("rank", "t.csv", *flags)["solution"] if place["row"] > top]
    assert (len(ranks), sum(top + 1 - rank for rank in ranks)) == (last, total)


def test_a_search_that_is_cut_short_claims_no_more_than_it_has(fairset):
    draw = random.Random(1)
    rows = [f"{draw.random():.4f},{draw.randrange(7)},{draw.randrange(5)},{draw.randrange(3)}\n" for _ in range(2000)]
    path = fairset.write("t.csv", "s,a,b,c\n" + "".join(rows))
    command = ["rank", path, "--score", "s", "--top", 30, "--proportional", "a,b,c", "--time-limit", 200]
    best, near = fairset.json(*command), fairset.json(*command, "--gap", "1%")
    assert best["status"] == "optimal"
    assert 0.99 * near["bound"] <= near["objective"] <= best["objective"] + 1e-9 <= near["bound"] + 2e-9
    check_proportional(path, "a,b,c", near)
    assert fairset.json(*command, "--threads", 1) == best


@pytest.mark.optimised
def test_a_whole_table_is_reordered(fairset):
    draw = random.Random(2)
    groups = [[int(size * draw.random() ** 2) for size in (8, 2, 9)] for _ in range(3000)]
    path = fairset.write(
        "t.csv", "s,a,b,c\n" + "".join(f"{draw.randrange(40) + a},{a},{b},{c}\n" for a, b, c in groups)
    )
    flags = ["--top", 3000, "--proportional", "a,b,c", "--gap", "2%", "--time-limit", 200]
    check_proportional(path, "a,b,c", fairset.json("rank", path, "--score", "s", *flags))


def test_a_search_that_would_not_fit_in_memory_is_refused(fairset):
    fairset.write("t.csv", "s,a,b\n" + "".join(f"{row},{row % 100},{row // 100}\n" for row in range(10_000)))
    done = fairset("rank", "t.csv", "--score", "s", "--top", 10_000, "--proportional", "a,b", code=2)
    assert "too many to search; lower --top" in done.stderr
