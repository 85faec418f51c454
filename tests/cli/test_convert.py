"""`fairset convert` and `fairset generate`, held to what other programs make of their files."""

import gzip
import itertools
import json
import random

import pytest


def random_hif(seed):
    """A small hypergraph with floors and awkward names, and its optimum by brute force (None if infeasible)."""
    draw = random.Random(seed)
    names = ["End", "x1", "a\nb", "\\ *", "1e5", "Zoë", "<=", "7"]
    weights = {name: draw.randint(-8, 40) / 4 for name in names}
    rules = [(draw.sample(names, draw.randint(0, 7)), draw.randint(0, 4), draw.choice([0, 0, 0, 1])) for _ in range(5)]
    values = [
        sum(weights[name] for name in chosen)
        for size in range(len(names) + 1)
        for chosen in itertools.combinations(names, size)
        if all(floor <= len(set(members) & set(chosen)) <= capacity for members, capacity, floor in rules)
    ]
    content = {
        "nodes": [{"node": name, "weight": weight} for name, weight in weights.items()],
        "edges": [{"edge": e, "attrs": {"capacity": rule[1], "floor": rule[2]}} for e, rule in enumerate(rules)],
        "incidences": [{"edge": e, "node": name} for e, rule in enumerate(rules) for name in rule[0]],
    }
    return json.dumps(content), max(values, default=None)


@pytest.mark.parametrize("target", ["a.lp", "a.mps"])
def test_integer_programs_have_the_same_optimum_in_highs(fairset, target):
    highspy = pytest.importorskip("highspy")
    for text, optimum in [*map(random_hif, range(20)), ('{"incidences": []}', 0)]:
        fairset("convert", "-", target, stdin=text)
        highs = highspy.Highs()
        highs.silent()
        assert highs.readModel(str(fairset.folder / target)) != highspy.HighsStatus.kError
        highs.run()
        if optimum is None:
            assert highs.getModelStatus() == highspy.HighsModelStatus.kInfeasible
        else:
            assert highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
            assert highs.getObjectiveValue() == pytest.approx(optimum)


def test_hif_loads_in_xgi(fairset, examples):
    xgi = pytest.importorskip("xgi")
    fairset("convert", examples / "committees.hgr", "a.json")
    loaded = xgi.read_hif(fairset.folder / "a.json")
    assert loaded.edges.members() == [{1, 2, 3}, {2, 4, 5, 6}, {3, 6, 7}, {1, 5, 7, 8}, {4, 8}]
    assert loaded.edges.attrs("capacity").aslist() == [1, 2, 1, 2, 1]
    assert loaded.nodes.attrs("weight").asdict() == dict(enumerate([3, 5, 4, 2, 6, 3, 4, 5], 1))
    xgi.write_hif(loaded, fairset.folder / "back.json")
    assert fairset.json("solve", "back.json")["objective"] == 16


@pytest.mark.parametrize(
    ("target", "losses"),
    [
        ("a.hgr", ["floors", "names"]),
        ("a.hs", ["floors", "names", "weights", "capacities"]),
        ("a.col", ["floors", "names", "capacities above 1"]),
        ("a.graph", ["floors", "names", "capacities above 1"]),
        ("a.mtx", ["floors", "names", "weights", "capacities"]),
        ("a.edges", ["floors", "weights", "isolated", "capacities above 1"]),
        ("a.json", []),
        ("a.lp", []),
    ],
)
def test_what_a_format_cannot_hold_is_told(fairset, target, losses):
    content = {
        "nodes": [{"node": "a", "weight": 2}],
        "edges": [{"edge": 1, "attrs": {"capacity": 2, "floor": 1}}],
        "incidences": [{"edge": 1, "node": name} for name in "abcd"],
    }
    warnings = fairset("convert", "-", target, stdin=json.dumps(content)).stderr.splitlines()[1:]
    assert len(warnings) == len(losses)
    assert all(any(loss in warning for warning in warnings) for loss in losses)


def test_a_name_is_no_formula_in_csv(fairset):
    done = fairset("convert", "-", "a.csv", stdin="@SUM(1) -5\n")
    assert (fairset.folder / "a.csv").read_text() == "'@SUM(1),-5\n"
    assert "spreadsheet" in done.stderr


def test_the_complement_is_written_packed(fairset):
    fairset("convert", "-", "a.gr.gz", "--complement", stdin="p td 3 1\n1 2\n")
    assert gzip.decompress((fairset.folder / "a.gr.gz").read_bytes()) == b"p td 3 2\n1 3\n2 3\n"


def test_convert_damages_nothing(fairset):
    source = fairset.write("a.gr", "p td 2 1\n1 2\n")
    fairset("convert", source, source.name, code=2)
    assert "--to" in fairset("convert", source, "a.xyz", code=2).stderr
    assert [path.name for path in fairset.folder.iterdir()] == ["a.gr"]
    assert source.read_text() == "p td 2 1\n1 2\n"


def test_a_random_hypergraph_has_its_shape_and_follows_its_seed(fairset):
    shape = ["generate", "random", "--vertices", 30, "--edges", 40, "--min-size", 3, "--max-size", 4]
    shape += ["--max-weight", 9, "--capacity", "weak"]
    text = fairset(*shape, "--seed", 1).stdout
    assert text == fairset(*shape, "--seed", 1).stdout != fairset(*shape, "--seed", 2).stdout
    header, *lines = [list(map(int, line.split())) for line in text.splitlines()]
    assert header == [40, 30, 11]
    assert {(capacity, len(set(members))) for capacity, *members in lines[:40]} == {(2, 3), (3, 4)}
    assert len(lines[40:]) == 30
    assert all(1 <= weight <= 9 for (weight,) in lines[40:])


@pytest.mark.parametrize("optimum", [2, 5, 8])
def test_the_planted_set_is_the_optimum(fairset, optimum):
    fairset("generate", "planted", "--optimum", optimum, "-o", "a.gr", "--solution", "hidden.txt")
    hidden = set((fairset.folder / "hidden.txt").read_text().split())
    assert len(hidden) == optimum
    assert not any(set(line.split()) <= hidden for line in (fairset.folder / "a.gr").read_text().splitlines())
    result = fairset.json("solve", "a.gr")
    assert (result["status"], result["objective"]) == ("optimal", optimum)


def test_the_hardness_instance_runs_as_a_matching(fairset, examples):
    fairset("generate", "hardness", examples / "petersen.mis", "-o", "a.json")
    result = fairset.json("run", "matching", "a.json")
    assert (result["status"], result["objective"]) == ("optimal", 4)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("plantd", "'planted'"),
        ("hardness", "name a graph"),
        ("planted --vertices 5", "takes no --vertices"),
        ("random --optimum 5", "takes no --optimum"),
        ("random --vertices 3 --min-size 4", "--min-size"),
    ],
)
def test_wrong_usage_of_generate(fairset, arguments, cause):
    assert cause in fairset("generate", *arguments.split(), code=2).stderr
