"""Each function answers as its command does, and writes the same files."""

import copy
import html
import json
import pickle

import networkx
import pandas
import pytest

import fairset as package

RULES = {"score": "merit", "id": "id", "top": 10, "min": "gender=female:40%", "max": "school=*:3"}
HARD = networkx.gnp_random_graph(600, 0.05, seed=1)


def flags(keywords):
    words = []
    for name, value in keywords.items():
        for each in value if isinstance(value, list) else [value]:
            words += [f"--{name.replace('_', '-')}", *([] if each is True else [each])]
    return words


def match_flags(courses):
    return [courses["choices"], *flags({role: path for role, path in courses.items() if role != "choices"})]


def same_files(folder, *names):
    return all((folder / f"python-{name}").read_bytes() == (folder / name).read_bytes() for name in names)


def test_rank_says_and_writes_what_the_command_does(fairset, here, examples):
    table, files = examples / "applicants.csv", {"output": "top.tsv", "report": "top.html", "hypergraph": "top.json"}
    done = fairset("rank", table, *flags(RULES | files), "--why", "A002")
    result = package.rank(table, **RULES, why="A002", **{name: f"python-{path}" for name, path in files.items()})
    assert same_files(here, *files.values())
    assert result.summary == done.stderr and "A002" in result.explanation
    assert result.json == fairset.json("rank", table, *flags(RULES), "--why", "A002")
    assert not result.why["selected"] and result.why["cost"] > 0
    assert package.solve("top.json").objective == pytest.approx(result.objective)


def test_match_says_and_writes_what_the_command_does(fairset, here, courses):
    files = {"output": "pairs.csv", "usage": "usage.csv", "unmatched": "left.csv", "report": "pairs.html"}
    done = fairset("match", *match_flags(courses), "--weight", "interest", "--why", "s03", *flags(files))
    written = {name: f"python-{path}" for name, path in files.items()}
    result = package.match(**courses, weight="interest", why="s03", **written, hypergraph="pairs.json")
    assert same_files(here, *files.values())
    assert result.summary == done.stderr and result.why and "s03" in result.explanation
    assert [quota["load"] for quota in result.usage] == list(pandas.read_csv("usage.csv")["load"])
    assert [row["item"] for row in result.unmatched] == list(pandas.read_csv("left.csv")["item"])
    assert package.solve("pairs.json").objective == result.objective


def test_an_output_never_replaces_an_input(here, applicants):
    applicants.to_csv("in.csv", index=False)
    before = (here / "in.csv").read_bytes()
    for keyword in ("output", "report", "certificate", "hypergraph"):
        with pytest.raises(package.InputError, match="in.csv"):
            package.rank("in.csv", **RULES, **{keyword: "./in.csv"})
    assert (here / "in.csv").read_bytes() == before


def test_flags_for_reading_apply_to_files(here):
    (here / "t.txt").write_text("ann|1,5\nbo|2,5\n")
    result = package.rank("t.txt", score="2", top=1, delimiter="|", decimal=",", no_header=True)
    assert (result.solution, result.objective) == ([1], 2.5)


def test_a_config_file_gives_keywords_and_those_typed_win(fairset, here, examples):
    (here / "policy.toml").write_text('score = "merit"\ntop = 9\nmax = ["school=*:2"]\nlower-is-better = true\n')
    table = examples / "applicants.csv"
    expected = fairset.json("rank", table, "--config", "policy.toml", "--top", 5, "--max", "gender=*:3")
    assert (
        package.rank(table, config="policy.toml", top=5, max="gender=*:3").json == expected
        and len(expected["solution"]) == 5
    )
    (here / "wrong.toml").write_text("scor = 1\n")
    with pytest.raises(package.InputError, match="wrong.toml.*'scor'.*'score'"):
        package.rank(table, config="wrong.toml")


@pytest.mark.filterwarnings("error")
def test_quiet_drops_warnings():
    assert package.rank({"merit": [1, None]}, score="merit", top=1, skip_missing=True, quiet=True).solution == [0]


def test_each_query_is_ranked_as_if_alone(library, applicants):
    applicants["year"] = 2020 + applicants.index % 3
    result = package.rank(library(applicants), **RULES, query="year")
    assert list(result.queries) == [2020, 2021, 2022] and len(result.frame) == 30
    for year, ranking in result.queries.items():
        alone = package.rank(applicants[applicants["year"] == year], **RULES)
        assert (ranking.objective, ranking.solution) == (alone.objective, list(alone.frame.index))
        assert list(map(str, ranking.frame["id"])) == list(alone.frame["id"])
    assert result.objective == sum(ranking.objective for ranking in result.queries.values())


def test_an_infeasible_query_is_raised_with_the_others():
    rows = {"q": ["a", "a", "b", "b"], "score": [2, 1, 2, 1], "sex": ["m", "f", "m", "m"]}
    with pytest.raises(package.Infeasible, match="query b") as raised:
        package.rank(rows, query="q", score="score", top=2, min="sex=f:1")
    assert pickle.loads(pickle.dumps(raised.value)).partial.solution == [0, 1]


def test_audit_finds_what_rank_mends(fairset, examples, applicants, library):
    rules = {"min": "gender=female:50%", "top": 10}
    result = package.audit(library(applicants), **rules, groups="school")
    assert result.json == fairset.json(
        "audit", examples / "applicants.csv", *flags(rules), "--groups", "school", code=1
    )
    assert result.status == "violated" and result.violations and len(result.frame) == len(result.groups)
    assert package.audit(package.rank(library(applicants), score="merit", **rules).frame, **rules).status == "met"


def test_a_certificate_of_files_notices_a_change(fairset, here, applicants):
    applicants.to_csv("in.csv", index=False)
    result = package.rank("in.csv", **RULES, certificate="top.cert")
    fairset("verify", "top.cert")
    check = package.verify("top.cert")
    assert check and check.inputs == ["in.csv"] and check.results[0]["objective"] == result.objective
    with pytest.raises(package.InputError, match="in.csv"):
        package.verify("top.cert", output="in.csv")
    applicants.assign(merit=1).to_csv("in.csv", index=False)
    assert not package.verify("top.cert") and "has changed" in package.verify("top.cert").cause


def certified_calls(applicants, courses, examples):
    frames = {role: pandas.read_csv(path) for role, path in courses.items()}
    odd = {"#id": ["=a", 'b"', "c,\nd", "é"], "score": [1.234, 1e-9, 5e20, -3]}
    return [
        (package.rank, [applicants.set_index("id")], RULES | {"id": None}),
        (package.rank, [applicants], RULES | {"query": "region", "relax": True}),
        (package.rank, [odd], {"score": "score", "top": 3}),
        (package.rank, [{"score": [1.234, 2.345]}], {"score": "score", "top": 1}),
        (package.match, [], frames | {"quotas": courses["quotas"], "weight": "interest"}),
        (package.solve, [[("z", 1, (2, 3)), (1, "1")]], {"capacity": [2, 1], "floor": 1}),
        (package.solve, [networkx.cycle_graph([9, 4, 7, 1, 3, 2])], {"dominating": True, "cover": True}),
        (package.solve, [networkx.wheel_graph(5)], {"complement": True}),
        (package.run, ["simultaneous", json.loads((examples / "exams.json").read_text())], {}),
    ]


def test_input_from_memory_is_saved_beside_its_certificate(fairset, here, applicants, courses, examples):
    for number, (function, arguments, keywords) in enumerate(certified_calls(applicants, courses, examples)):
        (here / "made").mkdir()
        result = function(*arguments, **keywords, threads=1, certificate="made/c.cert")
        assert result.solution == function(*arguments, **keywords, threads=1).solution
        moved = (here / "made").rename(f"moved-{number}")
        claims = fairset.json("verify", moved / "c.cert")["results"]
        assert sum(claim["objective"] for claim in claims) == result.objective


def test_a_failed_call_leaves_an_earlier_certificate_whole(here, applicants):
    package.rank(applicants, **RULES, certificate="c.cert")
    files = sorted(here.iterdir())
    with pytest.raises(package.InputError, match="merrit"):
        package.rank(applicants.head(50), score="merrit", top=3, certificate="c.cert")
    totals = {"id": ["a", "b", "c", "Total"], "score": [1, 2, 4, 7]}
    with pytest.raises(package.InputError, match="reads differently"):
        package.rank(totals, score="score", top=1, certificate="c.cert")
    assert sorted(here.iterdir()) == files and package.verify("c.cert")


def test_an_infeasible_problem_has_its_certificate(here, applicants):
    with pytest.raises(package.Infeasible):
        package.rank(applicants, score="merit", top=10, max="gender=*:2", certificate="c.cert")
    assert package.verify("c.cert").results[0]["status"] == "infeasible"


def test_a_notebook_shows_the_report_and_text_stays_text(here):
    people = {"id": ["<script>x</script>", 'b"'], "merit": [2, 1]}
    result = package.rank(people, score="merit", id="id", top=2, report="top.html")
    assert result.html == (here / "top.html").read_text() and "<script>x" not in result.html
    assert f'srcdoc="{html.escape(result.html)}"' in result._repr_html_()
    plain = package.solve([(1, 2)])
    assert plain.html is None and "Proven optimal" in plain._repr_html_()


def test_run_takes_a_dict_a_file_and_a_plugin(fairset, here, examples):
    path = examples / "exams.json"
    expected = fairset.json("run", "simultaneous", path)
    assert package.run("simultaneous", path).json == expected
    assert list(package.run("simultaneous", json.loads(path.read_text())).frame) == list(expected["solution"][0])
    plugin = fairset.path.parent / "tests" / "libauction.so"
    assert package.reductions(plugin=plugin).keys() - package.reductions().keys() == {"auction"}
    result = package.run("auction", examples / "plugin" / "bids.json", plugin=plugin, certificate="c.cert")
    assert (result.objective, result.solution) == (115, ["north-east", "south"])
    assert package.verify("c.cert", plugin=[plugin])
    for reduction, problem, cause in [("auction", {}, "auction"), ("mis", {"x": float("nan")}, "problem")]:
        with pytest.raises(package.InputError, match=cause):
            package.run(reduction, problem)


def test_simulate_and_online_agree_with_their_commands(fairset, here, courses):
    keywords = {"weight": "interest", "policy": ["greedy", "ranking"], "runs": 3, "seed": 2}
    result = package.simulate(**courses, **keywords, arrivals="in.jsonl", quiet=True)
    assert result.json == fairset.json("simulate", *match_flags(courses), *flags(keywords))
    assert list(result.frame["policy"]) == list(result.policies) == ["greedy", "ranking"]
    market = {"platforms": courses["platforms"], "quotas": courses["quotas"], "policy": "greedy"}
    stream = package.online("in.jsonl", **market, output="out.jsonl", quiet=True)
    assert stream.objective == result.policies["greedy"]["objectives"][0] and stream.errors == []
    assert (here / "out.jsonl").read_text() == fairset("online", "in.jsonl", *flags(market)).stdout


@pytest.mark.parametrize(
    ("kind", "keywords"),
    [("random", {"vertices": 20, "edges": 9, "max_weight": 5, "capacity": "weak"}), ("planted", {"optimum": 5})],
)
def test_generate_and_convert_write_what_their_commands_do(fairset, here, kind, keywords):
    fairset("generate", kind, *flags(keywords), "--seed", 3, "-o", "g.json")
    package.generate(kind, **keywords, seed=3, output="python-g.json")
    fairset("convert", "g.json", "g.lp")
    package.convert("g.json", "python-g.lp")
    assert same_files(here, "g.json", "g.lp")
    with pytest.raises(package.InputError, match="takes no transpose"):
        package.generate(kind, transpose=True, output="x.json")


def test_generated_optima_are_reached(here):
    package.generate("planted", optimum=5, output="g.mis", solution="hidden.txt")
    assert package.solve("g.mis").objective == len((here / "hidden.txt").read_text().split()) == 5
    package.generate("hardness", networkx.petersen_graph(), output="problem.json")
    assert package.run("matching", "problem.json").objective == 4
    package.convert([("a", "b"), ("b", "c"), ("c", "a"), ("c", "d")], "complement.json", complement=True)
    assert package.solve("complement.json").solution == ["a", "b", "c"]


def test_a_dominating_set_is_smallest():
    graph = networkx.petersen_graph()
    chosen = package.solve(graph, dominating=True, cover=True).solution
    assert len(chosen) == 3 and networkx.is_dominating_set(graph, chosen)


def test_progress_is_told_and_can_end_the_search(capsys):
    told = []

    def stop_at_the_first_answer(progress):
        told.append(progress)
        if progress.objective:
            raise StopIteration

    result = package.solve(HARD, time_limit=600, threads=1, progress=stop_at_the_first_answer)
    assert result.status == "feasible" and told[-1].objective <= result.objective <= result.bound <= told[-1].bound
    with pytest.raises(ZeroDivisionError):
        package.solve(HARD, time_limit=600, threads=1, progress=lambda progress: 1 / 0)
    package.solve(networkx.petersen_graph(), progress=True)
    assert "best 4" in capsys.readouterr().err


def test_results_pickle(here, applicants, courses, examples, library):
    results = [
        package.rank(library(applicants), **RULES, why="A002", certificate="c.cert"),
        package.rank(library(applicants), **RULES, query="region", relax=True, quiet=True),
        package.audit(library(applicants), groups="gender"),
        package.match(**courses, usage=True),
        package.simulate(**courses, runs=1, quiet=True),
        package.solve(networkx.petersen_graph()),
        package.run("simultaneous", examples / "exams.json"),
        package.verify("c.cert"),
    ]
    for result in results:
        again = copy.deepcopy(pickle.loads(pickle.dumps(result)))
        assert (repr(again), again.json, again.summary, again.html) == (
            repr(result),
            result.json,
            result.summary,
            result.html,
        )
        assert not hasattr(result, "frame") or again.frame.equals(result.frame)


def test_errors_pickle(applicants):
    with pytest.raises(package.Infeasible) as infeasible:
        package.rank(applicants, score="merit", top=10, max="gender=*:2")
    with pytest.raises(package.InputError) as wrong:
        package.rank(applicants, score="merrit", top=1)
    for error in (infeasible.value, wrong.value, package.NoAnswer("none"), package.InputWarning("odd")):
        again = pickle.loads(pickle.dumps(error))
        assert (type(again), str(again), vars(again)) == (type(error), str(error), vars(error))
