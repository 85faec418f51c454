"""`fairset solve` on graphs and hypergraphs whose optimum is known."""

import itertools
import json

import pytest


def reference(shared, name):
    case = json.loads((shared / "reference" / "graphs.json").read_text())[name]
    return [shared / case["file"], *case["flags"]], case["best"]


def dimacs(size, edges):
    return f"p edge {size} {len(edges)}\n" + "".join(f"e {one + 1} {other + 1}\n" for one, other in edges)


@pytest.mark.parametrize("name", ["C125-9", "hep-th", "PGPgiantcompo", "chesapeake", "brock200-2", "keller4"])
@pytest.mark.parametrize("threads", [1, 2])
def test_the_published_optimum_is_proven(fairset, shared, name, threads):
    arguments, best = reference(shared, name)
    answer = fairset.json("solve", *arguments, "--threads", threads, "--time-limit", 200)
    assert (answer["status"], answer["objective"], answer["bound"]) == ("optimal", best, best)
    assert len(set(answer["solution"])) == best


@pytest.mark.optimised
@pytest.mark.parametrize("name", ["ibm01-strong", "frb45-21-3"])
def test_a_hard_case_is_proven_and_no_worse_than_the_reference(fairset, shared, name):
    arguments, best = reference(shared, name)
    answer = fairset.json("solve", *arguments, "--threads", 1, "--time-limit", 200)
    assert answer["status"] == "optimal"
    assert answer["objective"] >= best


def test_the_gap_limit_ends_the_search_at_the_same_answer_each_time(fairset, shared):
    arguments, best = reference(shared, "ibm01-weak")
    first, second = (
        fairset.json("solve", *arguments, "--threads", 1, "--gap", "0.8%", "--time-limit", 200) for _ in range(2)
    )
    assert first["solution"] == second["solution"]
    assert first["status"] == "feasible"
    assert first["gap"] <= 0.008
    assert first["bound"] >= best


@pytest.mark.parametrize(("length", "size"), [(5, 6), (6, 10), (7, 16)])
def test_the_largest_code_that_corrects_a_deletion_has_its_known_size(fairset, length, size):
    words = [format(number, f"0{length}b") for number in range(2**length)]
    shorter = [{word[:place] + word[place + 1 :] for place in range(length)} for word in words]
    edges = [pair for pair in itertools.combinations(range(len(words)), 2) if shorter[pair[0]] & shorter[pair[1]]]
    answer = fairset.json("solve", "-", "--time-limit", 200, stdin=dimacs(len(words), edges))
    assert (answer["status"], answer["objective"]) == ("optimal", size)
    for one, other in itertools.combinations(answer["solution"], 2):
        assert not shorter[one - 1] & shorter[other - 1]


def test_the_least_hitting_set_of_the_lines_of_a_ternary_cube_leaves_a_cap_of_nine(fairset):
    points = list(itertools.product(range(3), repeat=3))
    lines = [
        line
        for line in itertools.combinations(range(1, 28), 3)
        if all(sum(points[point - 1][axis] for point in line) % 3 == 0 for axis in range(3))
    ]
    text = f"p hs 27 {len(lines)}\n" + "".join(" ".join(map(str, line)) + "\n" for line in lines)
    answer = fairset.json("solve", "-", "--cover", "--time-limit", 200, stdin=text)
    assert (answer["status"], answer["cover"]["weight"]) == ("optimal", 18)
    assert all(set(line) & set(answer["solution"]) for line in lines)
