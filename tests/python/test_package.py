"""The Python package, against the command line and against brute force."""

import _thread
import doctest
import itertools
import random
import subprocess
import sys
import threading

import networkx
import pandas
import pytest
import scipy.sparse

import fairset as package

RULES = {"min": "gender=female:40%", "max": "school=*:3"}


def test_the_docstring_example_holds():
    assert doctest.testmod(package) == (0, 2)


@pytest.mark.parametrize(
    "form",
    [
        lambda frame: frame,
        lambda frame: frame.convert_dtypes(),
        lambda frame: frame.astype({"gender": "category"}).set_index("id"),
        lambda frame: frame.to_dict("list"),
        lambda frame: frame.to_dict("records"),
        lambda frame: frame.itertuples(index=False),
    ],
)
def test_every_form_of_table_ranks_as_the_command_line(fairset, examples, applicants, form):
    flags = [word for name, rule in RULES.items() for word in (f"--{name}", rule)]
    expected = fairset.json("rank", examples / "applicants.csv", "--score", "merit", "--top", 20, *flags)
    result = package.rank(form(applicants), score="merit", top=20, min=RULES["min"], max=[RULES["max"]])
    assert (result.status, result.objective, result.bound) == ("optimal", expected["objective"], expected["bound"])
    assert result.solution == [place["row"] - 1 for place in expected["solution"]]
    assert list(result.frame["rank"]) == list(range(1, 21))
    assert list(result.frame["merit"]) == [place["score"] for place in expected["solution"]]


def test_the_frame_keeps_its_index_and_types(applicants):
    shuffled = applicants.sample(frac=1, random_state=1).astype({"school": "category"})
    frame = package.rank(shuffled, score="merit", top=5, proportional=["gender", "region"]).frame
    pandas.testing.assert_frame_equal(frame.drop(columns="rank"), shuffled.loc[frame.index])


def test_conflicting_rules_are_raised_or_relaxed(applicants):
    with pytest.raises(package.Infeasible, match="gender") as raised:
        package.rank(applicants, score="merit", top=10, max="gender=*:2")
    assert any("gender" in rule for rule in raised.value.conflict)
    relaxed = package.rank(applicants, score="merit", top=10, max="gender=*:2", relax=True)
    assert relaxed.status == "relaxed" and relaxed.violations


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"score": "merrit"}, "merit"),
        ({"top": 0}, "top"),
        ({"top": -1}, "top"),
        ({"min": "gender=female:140%"}, "100%"),
        ({"gap": "small"}, "gap"),
        ({"time_limit": -1}, "time"),
        ({"algorithm": "magic"}, "magic"),
    ],
)
def test_bad_options_are_input_errors(applicants, keywords, message):
    with pytest.raises(package.InputError, match=message):
        package.rank(applicants, **{"score": "merit", "top": 5} | keywords)


def test_nobody_is_dropped_silently():
    people = pandas.DataFrame({"merit": [1.5, None, 3]})
    with pytest.raises(package.InputError, match="skip.missing"):
        package.rank(people, score="merit", top=2)
    with pytest.warns(package.InputWarning) as told:
        assert package.rank(people, score="merit", top=2, skip_missing=True).solution == [2, 0]
    assert told[0].filename == __file__


@pytest.mark.parametrize("read", [pandas.read_csv, str])
def test_match_agrees_with_the_command_line(fairset, courses, read):
    flags = [word for role in ("items", "platforms", "quotas") for word in (f"--{role}", courses[role])]
    expected = fairset.json("match", courses["choices"], *flags, "--weight", "interest")
    result = package.match(**{role: read(path) for role, path in courses.items()}, weight="interest", usage=True)
    assert (result.status, result.objective) == ("optimal", expected["objective"])
    assert result.solution == [(pair["item"], pair["platform"]) for pair in expected["solution"]]
    assert result.frame["interest"].astype(float).sum() == result.objective
    assert result.usage and all(quota["max"] is None or quota["load"] <= quota["max"] for quota in result.usage)


def test_match_takes_a_matrix_and_keeps_its_ids():
    matrix = pandas.DataFrame({10: [3, 3], 20: [2, None]}, index=pandas.Index([1, 2], name="student"))
    assert package.match(matrix, matrix=True, platforms=[(10, 1), (20, 1)]).solution == [(1, 20), (2, 10)]


def test_unmet_lower_quotas_are_infeasible():
    with pytest.raises(package.Infeasible, match="art"):
        package.match([("ann", "art")], quotas=[("platform", "art", None, None, None, 2)])


@pytest.mark.parametrize("seed", range(20))
def test_solve_equals_brute_force(seed):
    draw = random.Random(seed)
    weights = [draw.randint(-1, 9) / 2 for _ in range(9)]
    edges = [draw.sample(range(9), draw.randint(2, 5)) for _ in range(6)]
    capacities = [draw.randint(1, 2) for _ in edges]

    def fits(chosen):
        return all(len(set(chosen) & set(edge)) <= most for edge, most in zip(edges, capacities, strict=True))

    subsets = itertools.chain.from_iterable(itertools.combinations(range(9), size) for size in range(10))
    best = max(sum(weights[vertex] for vertex in chosen) for chosen in subsets if fits(chosen))
    incidence = scipy.sparse.csr_array([[int(vertex in edge) for vertex in range(9)] for edge in edges])
    for graph, given in ((edges, dict(enumerate(weights))), (incidence, weights)):
        result = package.solve(graph, capacity=capacities, weights=given)
        assert (result.status, result.objective, result.frame["weight"].sum()) == ("optimal", best, best)
        assert fits(result.solution)


def test_solve_takes_networkx_graphs_and_files(examples):
    graph = networkx.relabel_nodes(networkx.gnp_random_graph(30, 0.4, seed=1), lambda node: ("node", node))
    networkx.set_node_attributes(graph, {node: 1 + node[1] % 7 for node in graph}, "weight")
    assert package.solve(graph, complement=True).objective == networkx.max_weight_clique(graph)[1]
    assert package.solve(graph).objective == networkx.max_weight_clique(complement_of(graph))[1]
    cover = set(package.solve(graph, cover=True).solution)
    assert all(cover & set(edge) for edge in graph.edges)
    assert package.solve(examples / "petersen.mis").objective == 4


def complement_of(graph):
    complement = networkx.complement(graph)
    complement.add_nodes_from(graph.nodes(data=True))
    return complement


def test_ctrl_c_from_another_thread_stops_a_search():
    """The timer can run only if the GIL is released, and this search would not end by itself."""
    graph = networkx.gnp_random_graph(1500, 0.02, seed=1)
    timer = threading.Timer(0.7, _thread.interrupt_main)
    with pytest.raises(KeyboardInterrupt):
        timer.start()
        package.solve(graph, time_limit=600, threads=1)


def test_the_online_matcher_keeps_quotas_across_a_restart(tmp_path):
    market = {"platforms": [(1, 2), (2, 5)], "quotas": [("platform", 1, "year", "*", 1)], "journal": tmp_path / "j"}
    with package.OnlineMatcher(**market) as matcher:
        assert matcher.arrive("ann", [2, 1], attributes={"year": 1}) == [1]
        with pytest.raises(package.InputError, match="'3'"):
            matcher.arrive("bo", [3])
    with package.OnlineMatcher(**market) as matcher:
        assert matcher.arrive("ann", [2]) == [1]
        assert matcher.arrive("bo", [1, 2], attributes={"year": 1}) == [2]
        assert matcher.arrive("cy", [1, 2], attributes={"year": 2}, capacity=2) == [1, 2]


def test_the_module_runs_the_command():
    folder = package.__path__[0].removesuffix("fairset")
    done = subprocess.run([sys.executable, "-m", "fairset", "--version"], cwd=folder, capture_output=True, text=True)
    assert package.__version__ in done.stdout
