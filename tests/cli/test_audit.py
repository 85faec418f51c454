import csv
import io
import math

import pytest

SEXES = "mmmfmfff"
RANKED = "sex,town\n" + "".join(f"{sex},{town}\n" for sex, town in zip(SEXES, "xyzxyxxx", strict=True))


@pytest.fixture(autouse=True)
def ranked(fairset):
    fairset.write("ranked.csv", RANKED)


def ndkl(groups, shares):
    """Equation 4 of Geyik, Ambler and Kenthapadi."""
    weights = [1 / math.log2(length + 1) for length in range(1, len(groups) + 1)]
    total = 0
    for length, weight in enumerate(weights, 1):
        seen = {group: groups[:length].count(group) / length for group in groups[:length]}
        total += weight * sum(share * math.log(share / shares[group]) for group, share in seen.items())
    return pytest.approx(total / sum(weights))


def test_each_broken_rule_comes_with_its_first_prefix(fairset):
    command = ["audit", "ranked.csv", "--min", "sex=f:50%", "--max", "town=*:3"]
    answer = fairset.json(*command, code=1)
    assert answer["status"] == "violated"
    assert [tuple(violation.values()) for violation in answer["violations"]] == [
        ("--min sex=f:50%", "sex=f", 2, 0, 1, 5),
        ("--max town=*:3", "town=x", 8, 5, 3, 2),
    ]
    done = fairset(*command, code=1)
    assert "sex=f has 0 of the top 2, and needs 1" in done.stderr
    rows = {row["group"]: row for row in csv.DictReader(io.StringIO(done.stdout))}
    assert (rows["sex=f"]["broken_rules"], rows["sex=m"]["broken_rules"]) == ("top 2: --min sex=f:50%", "")


def test_measures_follow_their_definitions(fairset):
    answer = fairset.json("audit", "ranked.csv", "--groups", "sex,town", "--top", 6)
    assert (answer["status"], answer["top"], answer["violations"]) == ("met", 6, [])
    exposure = 1 / math.log2(5) + 1 / math.log2(7)
    assert answer["groups"][1] == {
        "group": "sex=f",
        "count": 2,
        "share": pytest.approx(1 / 3),
        "pool_share": 0.5,
        "exposure": pytest.approx(exposure),
        "mean_exposure": pytest.approx(exposure / 4),
        "ndkl": ndkl(SEXES[:6], {"m": 0.5, "f": 0.5}),
        "infeasible_index": 5,
    }
    town = {"column": "town", "ndkl": ndkl("xyzxyx", {"x": 5 / 8, "y": 2 / 8, "z": 1 / 8}), "infeasible_index": 1}
    assert answer["columns"][1] == town


def test_what_rank_writes_passes_its_own_rules(fairset, examples):
    pool = examples / "applicants.csv"
    rules = ["--proportional", "gender,region", "--fair-test", "gender=female:45%", "--max", "school=*:6"]
    best = fairset("rank", pool, "--score", "merit", "--top", 20, *rules).stdout
    assert "breaks no rule" in fairset("audit", "-", "--pool", pool, *rules, stdin=best).stderr
    plain = fairset("rank", pool, "--score", "merit", "--top", 20).stdout
    assert "breaks the rules" in fairset("audit", "-", "--pool", pool, *rules, stdin=plain, code=1).stderr


def test_a_group_that_is_absent_breaks_its_minimum(fairset):
    done = fairset("audit", "ranked.csv", "--min", "town=w:1", code=1)
    assert "has no value 'w'" in done.stderr
    assert "town=w has 0 of the top 8" in done.stderr


def test_rows_that_are_out_of_rank_order_get_a_warning(fairset):
    assert "goes down" in fairset("audit", "-", "--groups", "sex", stdin="rank,sex\n2,f\n1,m\n").stderr


@pytest.mark.parametrize(
    ("flags", "cause"),
    [("", "nothing to audit"), ("--groups sex --top 9", "more than its 8 rows"), ("--groups twon", "'town'")],
)
def test_mistakes_are_explained(fairset, flags, cause):
    assert cause in fairset("audit", "ranked.csv", *flags.split(), code=2).stderr
