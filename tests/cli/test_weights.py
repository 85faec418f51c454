"""Penalties, bonuses and offsets beside ordinary weights."""

import json

import pytest

PAIRS = [
    "0.86 0.40 0.71",
    "0.41 N 0.99",
    "N 0.26 N",
    "0.52 0.86 0.19",
    "0.20 0.89 0.51",
    "0.82 0.35 0.59",
    "0.84 0.15 0.07",
]
VALUES = [
    "0.27 0.40 0.27 0.19",
    "0.45 0.53 0.27 0.60",
    "0.49 0.84 0.24 N",
    "1.00 0.21 0.04 0.31",
    "0.82 0.50 N 0.07",
    "0.92 0.65 0.89 0.68",
    "0.70 0.47 0.52 0.13",
    "0.84 0.31 0.91 0.99",
]
# Members, floor and capacity.
SENTINEL_EDGES = [
    ([10, 6, 3, 11], 0, 2),
    ([2, 10, 1, 11], 0, 1),
    ([9, 2, 3], 0, 1),
    ([3, 7, 6, 2, 0], 0, 1),
    ([11, 4, 9, 5, 8], 0, 2),
    ([0, 1, 4, 6], 1, 2),
    ([11, 6, 8, 7, 4], 1, 1),
    ([5, 2, 0, 4, 1], 0, 1),
    ([4, 8, 9], 0, 1),
]
OFFSET_EDGES = [
    ([1, 3, 11], 1, 2),
    ([10, 6, 3, 0], 1, 2),
    ([5, 10, 3, 9, 7], 0, 1),
    ([7, 9, 1], 1, 2),
    ([3, 7, 0, 5], 1, 1),
    ([8, 2, 0, 3], 0, 2),
    ([1, 8, 2], 0, 1),
    ([2, 9, 11, 5, 4], 1, 1),
    ([5, 2, 6, 0, 7], 1, 2),
]
SENTINEL_WEIGHTS = [-(10**30), 12, 23, 8, 6, 17, -(10**30), 14, 20, 14, 10, 23]
OFFSET_WEIGHTS = [10**13 + extra for extra in (9, 6, 25, 18, 25, 13, 6, 20, 14, 12, 13, 21)]
PENALTIES = ["-1000000", "-1000000000000", "-1e30"]


def match_arguments(fairset, penalty, pairs=PAIRS):
    cells = [(i, p, cell) for i, row in enumerate(pairs) for p, cell in enumerate(row.replace("N", penalty).split())]
    fairset.write("c.csv", "item,platform,w\n" + "".join(f"i{i},p{p},{cell}\n" for i, p, cell in cells))
    fairset.write("i.csv", "id,u,v\ni0,b,x\ni1,b,y\ni2,a,x\ni3,a,z\ni4,b,y\ni5,a,x\ni6,b,z\n")
    fairset.write("p.csv", "id,capacity\np0,3\np1,3\np2,3\n")
    fairset.write("q.csv", "side,owner,attribute,value,max,min\nplatform,*,u,*,2,\nplatform,*,v,*,1,\nitem,*,,,,1\n")
    return ["match", "c.csv", "--items", "i.csv", "--platforms", "p.csv", "--weight", "w", "--quotas", "q.csv"]


def write_hypergraph(fairset, weights, edges):
    vertices = [{"id": index, "weight": weight} for index, weight in enumerate(weights)]
    listed = [{"members": members, "floor": floor, "capacity": capacity} for members, floor, capacity in edges]
    return fairset.write("h.json", json.dumps({"vertices": vertices, "edges": listed}))


def claim(result):
    return result["status"], result["objective"], result["bound"]


@pytest.mark.parametrize("penalty", PENALTIES)
def test_a_penalty_in_a_matching(fairset, penalty):
    arguments = match_arguments(fairset, penalty)
    assert claim(fairset.json(*arguments, "--certificate", "m.cert")) == ("optimal", 5.37, 5.37)
    assert 5.37 <= fairset.json("verify", "m.cert")["results"][0]["confirmed_bound"] < 5.5
    assert "penalt" not in fairset(*arguments).stderr


@pytest.mark.parametrize("penalty", PENALTIES)
def test_a_penalty_in_a_ranking(fairset, penalty):
    fairset.write("i.csv", "id,u,v\ni0,a,y\ni1,b,x\ni2,b,z\ni3,b,y\ni4,a,z\ni5,a,x\ni6,b,y\ni7,a,z\n")
    rows = [f"i{index} {row}\n".replace("N", penalty).replace(" ", ",") for index, row in enumerate(VALUES)]
    fairset.write("v.csv", "id,1,2,3,4\n" + "".join(rows))
    rules = ["--max", "u=*:50%", "--max", "v=*:2"]
    result = fairset.json("rank", "i.csv", "--id", "id", "--values", "v.csv", "--top", 4, *rules)
    assert (result["status"], result["objective"]) == ("optimal", pytest.approx(3.27, rel=1e-15))


@pytest.mark.parametrize("algorithm", ["auto", "exact", "prices", "search"])
@pytest.mark.parametrize(
    ("weights", "edges", "optimum"),
    [(SENTINEL_WEIGHTS, SENTINEL_EDGES, 40), (OFFSET_WEIGHTS, OFFSET_EDGES, 40000000000061)],
)
def test_a_sentinel_or_an_offset_in_a_hypergraph(fairset, weights, edges, optimum, algorithm):
    path = write_hypergraph(fairset, weights, edges)
    assert claim(fairset.json("run", "mis", path, "--algorithm", algorithm)) == ("optimal", optimum, optimum)


def test_the_summary_gives_every_digit_of_a_large_value(fairset):
    path = write_hypergraph(fairset, OFFSET_WEIGHTS, OFFSET_EDGES)
    assert "Proven optimal: value 40000000000061 " in fairset("run", "mis", path).stderr


def test_the_summary_says_when_a_penalty_cannot_be_avoided(fairset):
    path = write_hypergraph(fairset, [-1e30, -1e12, 0.25, 0.5], [([0, 1], 1, 2), ([1, 3], 0, 1)])
    note = "has to take 1 penalty, worth -1e+12; the rest of it is worth 0.25."
    assert note in fairset("run", "mis", path).stderr


def test_verify_confirms_no_optimum_that_is_a_unit_short(fairset):
    # Greedy takes the middle vertex, which is one short of the two others: far less than a part in 10^9.
    path = write_hypergraph(fairset, [10**13 + 1, 2 * 10**13, 10**13], [([0, 1], 0, 1), ([1, 2], 0, 1)])
    result = fairset.json("run", "mis", path, "--algorithm", "greedy", "--certificate", "greedy.cert")
    assert (result["status"], result["objective"]) == ("feasible", 2 * 10**13)
    assert "so it is optimal" not in fairset("verify", "greedy.cert").stdout

    fairset("run", "mis", path, "--algorithm", "exact", "--certificate", "best.cert")
    assert "worth 20000000000001.\nConfirmed: no answer is worth more," in fairset("verify", "best.cert").stdout
    certificate = json.loads((fairset.folder / "best.cert").read_text())
    certificate["objective"] += 1
    fairset.write("edited.cert", json.dumps(certificate))
    assert "but the solution is worth" in fairset("verify", "edited.cert", code=1).stdout


def test_a_light_cover_beside_heavy_vertices_is_exact(fairset):
    fairset.write("g.mis", "p edge 4 3\nn 1 1e30\nn 2 3\nn 3 1\nn 4 2\ne 1 2\ne 2 3\ne 3 4\n")
    assert fairset.json("solve", "g.mis", "--cover")["cover"] == {"weight": 4, "bound": 4}
    assert fairset.json("solve", "g.mis", "--cover", "--algorithm", "greedy")["cover"]["bound"] <= 4
