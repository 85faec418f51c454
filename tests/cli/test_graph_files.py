"""Dominating sets, and the rarer forms of DIMACS."""

import itertools
import json
import random

import openpyxl
import pytest


def random_edges(seed, count):
    rng = random.Random(seed)
    density = rng.choice([0.1, 0.3, 0.6])
    return [pair for pair in itertools.combinations(range(1, count + 1), 2) if rng.random() < density]


def pace(problem, count, edges):
    return f"p {problem} {count} {len(edges)}\n" + "".join(f"{u} {v}\n" for u, v in edges)


def dominates(chosen, count, edges):
    reached = {v for edge in edges if set(edge) & set(chosen) for v in edge}
    return len(reached | set(chosen)) == count


@pytest.mark.parametrize("seed", range(12))
def test_a_p_ds_file_gives_a_smallest_dominating_set(fairset, seed):
    count = 1 + seed
    edges = [*random_edges(seed, count), (1, 1)]
    sets = (chosen for size in range(count + 1) for chosen in itertools.combinations(range(1, count + 1), size))
    smallest = next(chosen for chosen in sets if dominates(chosen, count, edges))
    answer = fairset.json("solve", fairset.write("g.gr", pace("ds", count, edges)), "--cover")
    assert (answer["status"], answer["cover"]["weight"]) == ("optimal", len(smallest))
    assert dominates(answer["solution"], count, edges)


def test_a_p_ds_file_converts_to_itself_and_to_its_hitting_set(fairset):
    text = pace("ds", 4, [(1, 2), (2, 3)])
    fairset.write("g.gr", text)
    for target, expected in [("out.gr", text), ("out.hs", "p hs 4 4\n1 2\n1 2 3\n2 3\n4\n")]:
        assert "warning" not in fairset("convert", "g.gr", target).stderr
        assert (fairset.folder / target).read_text() == expected


def test_coordinates_and_parameters_are_not_weights(fairset):
    text = "p edge 3 2\nd 2 L2\nx MAXLENGTH 0.5\nv 1 70\nv 2 90\nv 0.5 0.25\nn 3 4\ne 1 2\ne 2 3\n"
    assert fairset.json("solve", fairset.write("g.clq", text))["objective"] == 5
    weighted = "p edge 3 2\nx SEED 1\nv 1 70\nv 2 90\ne 1 2\ne 2 3\n"
    assert fairset.json("solve", fairset.write("g.clq", weighted))["objective"] == 90
    assert "g.clq:7: the 'v' lines" in fairset("solve", fairset.write("g.clq", weighted + "d 2 L2\n"), code=2).stderr


def binary_dimacs(count, edges, lines=b""):
    preamble = b"c made in K\xf6ln\np edge %d %d\n" % (count, len(edges)) + lines
    rows = [bytearray(row // 8 + 1) for row in range(count)]
    for low, high in edges:
        rows[high - 1][(low - 1) // 8] |= 128 >> (low - 1) % 8
    return b"%d\n" % len(preamble) + preamble + b"".join(rows)


@pytest.mark.parametrize("count", [0, 1, 7, 8, 9, 16, 43])
def test_binary_dimacs_lists_the_same_edges(fairset, count):
    edges = random_edges(count, count)
    done = fairset("convert", fairset.write("g.clq.b", binary_dimacs(count, edges)), "-", "--to", "pace")
    assert done.stdout == pace("td", count, edges)
    assert "warning" not in done.stderr


def test_binary_dimacs_with_weights_or_damage(fairset):
    content = binary_dimacs(3, [(1, 2), (2, 3)], b"n 2 5\n")
    assert fairset.json("solve", fairset.write("g", content))["solution"] == [2]
    for damaged in [content[:-1], content + b"\0", b"999" + content]:
        assert "g" in fairset("solve", fairset.write("g", damaged), code=2).stderr
    assert "binary DIMACS file that is damaged" in fairset("solve", fairset.write("g", content[:-1]), code=2).stderr


def test_a_loss_that_changes_the_problem_says_so(fairset):
    hif = {
        "nodes": [{"node": "a", "weight": -1e30}],
        "edges": [{"edge": "e", "attrs": {"capacity": 1, "floor": 1}}],
        "incidences": [{"edge": "e", "node": "a"}],
    }
    fairset.write("h.json", json.dumps(hif))
    assert "floors; they are left out, so the optimum may differ" in fairset("convert", "h.json", "h.hgr").stderr
    assert "infinite" in fairset("convert", "h.json", "h.lp").stderr
    assert "warning" not in fairset("convert", "h.json", "copy.json").stderr


def test_the_flag_finds_the_lightest_dominating_set_of_any_graph(fairset, examples):
    assert fairset.json("solve", examples / "petersen.mis", "--dominating", "--cover")["cover"]["weight"] == 3
    fairset.write("star.mis", "p edge 3 2\nn 1 5\ne 1 2\ne 1 3\n")
    assert fairset("solve", "star.mis", "--dominating", "--cover", "--certificate", "c.json").stdout == "2\n3\n"
    fairset("verify", "c.json")
    assert fairset("solve", "-", "--dominating", "--cover", stdin="ann bo\nbo cy\n").stdout == "bo\n"
    assert "plain graph" in fairset("solve", examples / "committees.hgr", "--dominating", code=2).stderr


@pytest.mark.parametrize(
    "text",
    [
        "id,source,target\n1,7,8\n2,8,9\n",
        ",Source,Target\n0,7,8\n1,8,9\n",
        "weight;to;from\n0,5;7;8\n1,5;8;9\n",
        "Friendships\n\nsource,target,weight\n,,(kg)\n7,8,1\n8,9,2\n",
        "source,target,weight\n7,8,1\n8,9,2\nTotal,,3\n",
    ],
)
def test_the_ends_of_edges_are_found_by_the_names_of_their_columns(fairset, text):
    assert fairset("solve", fairset.write("edges.csv", text)).stdout == "7\n9\n"


def test_edges_in_a_workbook(fairset):
    book = openpyxl.Workbook()
    sheets = {"People": [["id", "age"], ["ann", 7]], "Links": [["from", "to"], ["ann", "bo"], ["bo", "cy"]]}
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(fairset.folder / "g.xlsx")
    assert fairset("solve", "g.xlsx#Links").stdout == "ann\ncy\n"
    assert "needs the columns source and target" in fairset("solve", "g.xlsx", code=2).stderr
