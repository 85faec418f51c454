"""`fairset run` and `fairset reductions`, with built-in reductions and plugins."""

import json

import pytest


@pytest.fixture
def sudoku(examples):
    return json.loads((examples / "sudoku.json").read_text())


@pytest.fixture
def plugin(fairset):
    """Finds a plugin that the build of the tests has made."""
    return lambda name: fairset.path.parent / "tests" / f"lib{name}.so"


def check_perfect(problem, solution):
    chosen = {pair["variable"]: pair["value"] for pair in solution}
    assert len(solution) == len(problem["variables"])
    for variable in problem["variables"]:
        allowed = [value["id"] if isinstance(value, dict) else value for value in variable["values"]]
        assert chosen[variable["id"]] in allowed
    for group in problem["sets"]:
        assert len({chosen[member] for member in group["members"]}) == len(group["members"])
    return chosen


def test_a_hard_sudoku_is_solved(fairset, sudoku):
    result = fairset.json("run", "simultaneous", "-", "--time-limit", 120, stdin=json.dumps(sudoku))
    chosen = check_perfect(sudoku, result["solution"])
    assert (result["status"], len(sudoku["sets"])) == ("optimal", 27)
    assert "".join(str(chosen[f"r1c{column}"]) for column in range(1, 10)) == "812753649"


def test_a_contradictory_sudoku_is_proven_infeasible(fairset, sudoku):
    # The only solution has 1 in this cell; 2 clashes with no given digit.
    sudoku["variables"][1]["values"] = [2]
    result = fairset.json("run", "simultaneous", "-", "--time-limit", 60, stdin=json.dumps(sudoku), code=3)
    assert result["status"] == "infeasible"
    assert "r1c2 takes one of 2" in result["conflict"]


def test_the_exam_timetable(fairset, examples):
    done = fairset("run", "simultaneous", examples / "exams.json", "--hypergraph", "exams.json")
    check_perfect(json.loads((examples / "exams.json").read_text()), json.loads(done.stdout))
    assert "optimal: value 8 " in done.stderr
    assert fairset.json("solve", "exams.json")["objective"] == 8


def test_the_maximum_version_leaves_out_what_the_perfect_one_cannot_place(fairset):
    problem = {
        "variables": [{"id": name, "values": ["am"]} for name in ("art", "law")],
        "sets": [{"name": "year 1", "members": ["art", "law"]}],
    }
    assert fairset.json("run", "simultaneous", "-", stdin=json.dumps(problem))["objective"] == 1
    result = fairset.json("run", "simultaneous", "-", stdin=json.dumps(problem | {"perfect": True}), code=3)
    assert result["conflict"] == ["art takes one of am", "law takes one of am", "within year 1, at most one takes am"]


def test_mis_from_json(fairset):
    problem = {
        "vertices": ["a", {"id": "b", "weight": 5}, 3, "d"],
        "edges": [["a", "b"], ["d", "d"], {"members": ["a", "b", 3], "capacity": 2}],
    }
    assert fairset.json("run", "mis", "-", stdin=json.dumps(problem))["solution"] == ["b", 3]


@pytest.mark.parametrize(
    ("reduction", "problem", "cause"),
    [
        ("mis", [], "expected an object"),
        ("mis", {}, "'edges' is missing"),
        ("mis", {"edges": [], "version": 2}, "upgrade"),
        ("mis", {"edges": [{"members": [1], "capcity": 1}]}, "edges[0]: unknown key 'capcity'; did you mean"),
        ("mis", {"edges": [{"members": [1], "capacity": 1.5}]}, "edges[0].capacity: expected a whole number"),
        ("mis", {"vertices": [1, "1"], "edges": []}, "vertices[1]: the vertex '1' is listed twice"),
        ("simultaneous", {"variables": [], "sets": [["x"]]}, "sets[0][0]: unknown variable 'x'"),
        ("simultanous", {}, "'simultaneous'"),
    ],
)
def test_a_faulty_problem_is_refused(fairset, reduction, problem, cause):
    assert cause in fairset("run", reduction, "-", stdin=json.dumps(problem), code=2).stderr


def test_a_plugin_is_listed_only_when_named(fairset, plugin):
    fairset.write("libauction.so", plugin("auction").read_bytes())
    built_in = [entry["name"] for entry in fairset.json("reductions")["reductions"]]
    assert {"matching", "mis", "simultaneous"} <= set(built_in)
    assert "auction" not in built_in
    listed = fairset("reductions", "--plugin", "libauction.so", "--plugin", plugin("faulty")).stdout
    assert [line.split()[0] for line in listed.splitlines()] == [*built_in, "auction", "parrot"]


@pytest.mark.parametrize(("algorithm", "revenue"), [("auto", 115), ("exact", 115), ("greedy", 100)])
def test_a_plugin_runs_with_the_options_of_the_engine(fairset, plugin, examples, algorithm, revenue):
    options = ["--algorithm", algorithm, "--threads", 1, "--seed", 3, "--time-limit", 60]
    result = fairset.json("run", "auction", examples / "plugin/bids.json", "--plugin", plugin("auction"), *options)
    assert result["objective"] == revenue
    assert result["solution"] == (["everything"] if algorithm == "greedy" else ["north-east", "south"])


def test_what_is_no_plugin_of_this_version_is_refused(fairset, plugin):
    auction = plugin("auction").read_bytes()
    for paths, cause in [
        ([plugin("future")], "interface version 999"),
        ([fairset.path.parent / "libfairset.so"], "not a fairset plugin"),
        ([fairset.write("text.so", "hello\n" * 50)], "cannot be loaded"),
        ([fairset.write("half.so", auction[: len(auction) // 4])], "cut short"),
        (["absent.so"], "absent.so"),
        ([plugin("auction"), plugin("auction")], "already a reduction named 'auction'"),
    ]:
        assert cause in fairset("reductions", *(f"--plugin={path}" for path in paths), code=2).stderr


@pytest.mark.parametrize(
    ("answer", "cause"),
    [
        ({"solution": [0, 1], "objective": 2, "bound": 2}, "breaks a rule: only one"),
        ({"solution": [0, 0], "objective": 2, "bound": 2}, "twice"),
        ({"solution": [5], "objective": 1, "bound": 1}, "does not exist"),
        ({"solution": [0], "objective": 3, "bound": 3}, "is worth 1, not 3"),
        ({"solution": [0], "objective": 1, "bound": 0}, "more than its bound"),
        ({"solution": [0], "objective": 1, "bound": 2}, "called optimal"),
        ({"solution": [0]}, "not a valid parrot problem"),
    ],
)
def test_the_answer_of_a_faulty_plugin_is_never_printed(fairset, plugin, answer, cause):
    done = fairset("run", "parrot", "-", "--plugin", plugin("faulty"), stdin=json.dumps(answer), code=2)
    assert cause in done.stderr
    assert done.stdout == ""
