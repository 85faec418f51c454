"""`fairset solve`: its formats, their traps, and its flags."""

import gzip
import json

import pytest

MTX = "%%MatrixMarket matrix coordinate "

# A path 1 - 2 - 3 - 4 - 5, whose only largest independent set is 1, 3, 5.
PATHS = {
    "hmetis": ("g.hgr", "4 5\n1 2\n2 3\n3 4\n4 5\n"),
    "pace": ("g.gr", "c a path\np td 5 4\n1 2\n2 3\n3 4\n4 5\n"),
    "dimacs": ("g.col", "c a path\np edge 5 4\ne 1 2\ne 2 3\ne 3 4\ne 4 5\n"),
    "metis": ("g.graph", "5 4\n2\n1 3\n2 4\n3 5\n4\n"),
    "mtx": ("g.mtx", MTX + "pattern symmetric\n5 5 4\n2 1\n3 2\n4 3\n5 4\n"),
    "edgelist": ("g.edges", "1 2\n2 3\n3 4\n4 5\n"),
    "hif": ("g.json", json.dumps({"incidences": [{"edge": e, "node": e + i} for e in (1, 2, 3, 4) for i in (0, 1)]})),
}

SAVED = {
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf16": lambda text: text.encode("utf-16"),
    "gzip": lambda text: gzip.compress(text.encode()),
    "tabs": lambda text: text.replace(" ", "\t").replace("\n", " \n").encode(),
    "unended": lambda text: text.rstrip().encode(),
}


@pytest.mark.parametrize("kind", PATHS)
def test_each_format_is_found_from_its_content_however_it_was_saved(fairset, kind):
    name, text = PATHS[kind]
    assert fairset.json("solve", "-", stdin=text)["format"] == kind
    assert fairset("solve", "-", "--format", kind, stdin=text).stdout == "1\n3\n5\n"
    for way, save in SAVED.items():
        assert fairset("solve", fairset.write(name, save(text))).stdout == "1\n3\n5\n", way


def hif(*edges, nodes=()):
    """Each edge is its members and its attrs."""
    return json.dumps(
        {
            "nodes": list(nodes),
            "edges": [{"edge": index, "attrs": attrs} for index, (_, attrs) in enumerate(edges)],
            "incidences": [
                {"edge": index, "node": node} for index, (members, _) in enumerate(edges) for node in members
            ],
        }
    )


# File name, content, flags, optimum, and what standard error must say.
TRAPS = [
    ("a.hgr", "% top\n2 4\n% between\n1 2 % beside\n3 4\n% end", "", 2, "capacity: strong"),
    ("a.hgr", "1 3\n1 1 2 3 3\n", "--capacity weak", 2, ""),
    ("a.hgr", "1 3\n2\n", "", 3, ""),
    ("a.hgr", "1 3\n2\n", "--capacity weak", 2, ""),
    ("a.hgr", "1 4 1\n3 1 2 3 4\n", "", 3, "capacity: file"),
    ("a.hgr", "1 4 1\n3 1 2 3 4\n", "--capacity strong", 1, ""),
    ("a.hgr", "1 4 1\n0.5 1 2 3 4\n", "--capacity 2", 2, ""),
    ("a.hgr", "1 5\n1 2 3 4 5\n", "--capacity 50%", 3, ""),
    ("a.hgr", "1 100\n" + " ".join(map(str, range(1, 101))), "--capacity 7%", 7, ""),
    ("a.hgr", "1 3\n1 2\n", "--capacity 0", 1, ""),
    ("a.hgr", "1 4 10\n1 2\n2.5\n1.25\n-3\n0\n", "", 2.5, ""),
    ("a.hgr", "1 4 10\n1 2\n2.5\n1.25\n-3\n0\n", "--unweighted", 3, ""),
    ("a.hgr", "1 3 11\n2 1 2 3\n4\n5\n6\n", "", 11, ""),
    ("a.hgr", "0 0\n", "", 0, ""),
    ("a.hgr", "0 7\n", "", 7, ""),
    ("a.hgr", "c sets\np hs 4 2\n\n1 2 3\n\nc more\n3 4\n\n", "", 3, "capacity: weak"),
    ("a.gr", "p td 4 4\n1 1\n2 3\n3 2\n2 3\n", "", 2, "loop"),
    ("a.gr", "p td 0 0\n", "", 0, ""),
    ("a.col", "p col 3 4\ne 1 2\ne 2 3\n", "", 2, ""),
    ("a.col", "p edge 3 2\ne 1 2\ne 2 1\ne 2 3\ne 3 2\n", "", 2, "2 hyperedges"),
    ("a.col", "p edge 3 9\ne 1 2\ne 2 3\n", "", 2, "announces 9 edges"),
    ("a.mis", "p edge 3 2\nn 2 7.5\ne 1 2\ne 2 3\n", "", 7.5, ""),
    ("a.mis", "p edge 3 2\nv 2 7\ne 1 2\ne 2 3\n", "", 7, ""),
    ("a.mis", "p edge 2 1\nn 1 9\ne 1 1\n", "", 1, "loop"),
    ("a.clq", "p edge 4 3\ne 1 2\ne 2 3\ne 1 3\n", "", 2, "--complement"),
    ("a.clq", "p edge 4 3\ne 1 2\ne 2 3\ne 1 3\n", "--complement", 3, ""),
    ("a.graph", "4 1\n\n3\n2\n\n\n\n", "", 3, ""),
    ("a.graph", "3 1\n2\n1\n", "", 2, ""),
    ("a.graph", "3 3\n2 3\n1 3\n1\n", "", 1, "reverse arc"),
    ("a.graph", "3 2 1\n2 3\n1 3 3 1\n2 1\n", "", 2, ""),
    ("a.graph", "% weights\n3 2 10\n1 2\n5 1 3\n1 2\n", "", 5, ""),
    ("a.graph", "3 2 011\n1 2 9\n5 1 9 3 9\n1 2 9\n", "", 5, ""),
    # A ring with a chord, which is valid as hMETIS too, under a name that says nothing or misleads.
    ("a.txt", "4 5\n2 3 4\n1 3\n1 2 4\n1 3\n", "", 2, "format: metis"),
    ("a.hgr", "4 5\n2 3 4\n1 3\n1 2 4\n1 3\n", "", 2, "read as METIS"),
    ("a.hgr", "4 5\n2 3 4\n1 3\n1 2 4\n1 3\n", "--format hmetis", 2, "format: hmetis"),
    # Small hMETIS files that half mirror themselves by chance.
    ("a.txt", "3 4\n1 2\n1 2 3\n1 2\n", "", 2, "format: hmetis"),
    ("a.txt", "2 4\n2 3\n1 3 4\n", "", 2, "format: hmetis"),
    ("a.mtx", MTX + "real symmetric\n% note\n3 3 3\n1 1 4.0\n2 1 -1e0\n3 3 2\n", "", 2, ""),
    ("a.mtx", MTX + "pattern general\n2 4 5\n1 1\n1 2\n1 3\n2 3\n2 4\n", "", 2, "rows are read as hyperedges"),
    ("a.mtx", MTX + "pattern general\n2 4 5\n1 1\n1 2\n1 3\n2 3\n2 4\n", "--transpose", 1, ""),
    ("a.mtx", "%%MatrixMarket matrix array integer symmetric\n3 3\n1\n1\n0\n1\n1\n1\n", "", 2, ""),
    ("a.txt", "# from 0, with gaps\n0 10\n10 500\n", "", 2, "3 vertices"),
    ("a.txt", "cat dog\ndog eel\neel eel\n", "", 1, "loop"),
    ("a.txt", "a b {}\nb c {'weight': 2}\n", "", 2, "ignored"),
    ("a.txt", "4 3\n1 2\n2 3\n1 4\n", "", 2, "first line is read as an edge"),
    ("a.edges", "2 5 1\n1 3 1\n1 4 2\n", "", 3, "--format edgelist"),
    ("a.edges", "", "", 0, "no edges"),
    ("a.csv", "Target;Source;Weight\na;b;1\nb;c;2\n", "", 2, "header"),
    ("a.csv", "u,v\n1,2\n2,3\n3,4\n", "", 2, "header"),
    ("a.tsv", "Doe, J\tRoe, A\nRoe, A\tPoe, E\n", "", 2, "3 vertices"),
    ("a.csv", "u,v\nv,w\n", "", 2, "3 vertices"),
    ("a.json", hif(([0, 1, "1"], {})), "--capacity weak", 2, "3 vertices"),
    ("a.json", hif(("abc", {"capacity": 2}), ("cd", {})), "", 3, "without a capacity"),
    ("a.json", hif(("ab", {"capacity": 1, "floor": 1}), nodes=[{"node": n, "weight": -2} for n in "ab"]), "", -2, ""),
    ("a.json", hif(("ab", {}), nodes=[{"node": "c", "attrs": {"weight": 4}}]), "", 5, ""),
    ("a.json", hif(("ab", {}), nodes=[{"node": "c", "attrs": {"weight": "heavy"}}]), "--unweighted", 2, ""),
]


@pytest.mark.parametrize(("name", "text", "flags", "optimum", "said"), TRAPS, ids=range(len(TRAPS)))
def test_traps(fairset, name, text, flags, optimum, said):
    done = fairset("solve", fairset.write(name, text).name, "--json", *flags.split())
    result = json.loads(done.stdout)
    assert (result["status"], result["objective"]) == ("optimal", optimum)
    assert said in done.stderr


# File name, content, the line at fault, and the cause.
FAULTS = [
    ("a.hgr", "2 3\n1 2\n2 4\n", 3, "out of range"),
    ("a.hgr", "2 3\n0 1\n1 2\n", 2, "counts from 0"),
    ("a.hgr", "2 3\n1 2\n2 -3\n", 3, "'-3'"),
    ("a.hgr", "3 3\n1 2\n2 3\n", 3, "cut short"),
    ("a.hgr", "1 3\n1 2\n2 3\n", 3, "goes on"),
    ("a.hgr", "1 3 10\n1 2\n5\n6\n", 4, "cut short"),
    ("a.hgr", "1 2 10\n1 2\n5\nnan\n", 4, "finite"),
    ("a.hgr", "1 2 7\n1 2\n", 1, "fmt"),
    ("a.hgr", "1 2 1\n0.5 1 2\n", 2, "--capacity"),
    ("a.hgr", "1 4000000000\n1 2\n", 1, "limit"),
    ("a.hgr", "400000000 3\n1 2\n", 2, "cut short"),
    ("a.hgr", "p hs 3 2\n1 2\n", 2, "cut short"),
    ("a.hgr", "p hs 99999999999999999999999 1\n1 2\n", 1, "limit"),
    ("a.gr", "p td 3 2\n1 2\n2", 3, "cut short"),
    ("a.gr", "p td 3 1\n1 2 3\n", 2, "end of the line"),
    ("a.col", "p edge 3 2\ne 1 2\ne 2 9\n", 3, "out of range"),
    ("a.col", "p edge 30 5\ne 1 2\ne 2 1", 3, "cut short"),
    ("a.col", "p edge 3000000000 1\ne 1 2\n", 1, "limit"),
    ("a.col", "c no header\ne 1 2\n", 2, "header"),
    ("a.col", "p edge 2 0\nn 1 3\nn 1 4\n", 3, "already has"),
    ("a.graph", "5 4\n2\n1 3\n2 4\n", 4, "cut short"),
    ("a.graph", "3 9\n2\n1 3\n2\n", 1, "announces 9 edges"),
    ("a.graph", "3 2\n2\n1 3\n2 4\n", 4, "out of range"),
    ("a.graph", "3 2\n1\n0 2\n1\n", 3, "counts from 0"),
    ("a.graph", "5000000000 1\n2\n1\n", 1, "limit"),
    ("a.mtx", MTX + "pattern symmetric\n3 3 2\n2 1\n", 3, "cut short"),
    ("a.mtx", MTX + "pattern symmetric\n3 3 1\n4 1\n", 3, "range"),
    ("a.mtx", MTX + "pattern symmetric\n3 4 1\n2 1\n", 2, "square"),
    ("a.mtx", MTX + "pattern symmetric\n3000000000 3000000000 1\n2 1\n", 2, "limit"),
    ("a.edges", "a b\nc\n", 2, "two names"),
    ("a.edges", "a b\nc d e\n", 2, "two names"),
    ("a.json", '{"incidences": [\n{"edge": 1, "node": 2},\n{"edge"', 3, "not valid JSON"),
    ("a.json", '{"incidences": [],\n"edges": [{"edge": 1, "attrs": {"capacity": -1}}]}', 2, "capacity"),
    ("a.json", '{"incidences": [],\n"nodes": [{"node": 1, "attrs": {"weight": "3"}}]}', 2, "--unweighted"),
    ("a.json", '{"incidences": [], "metadata": {"fairset": {"version": 2}}}', 1, "upgrade"),
]


@pytest.mark.parametrize(("name", "text", "line", "cause"), FAULTS, ids=range(len(FAULTS)))
def test_faults(fairset, name, text, line, cause):
    kept = fairset.write("answer.txt", "earlier")
    done = fairset("solve", fairset.write(name, text).name, "-o", kept, code=2)
    assert f"{name}:{line}: " in done.stderr
    assert cause in done.stderr
    assert kept.read_text() == "earlier"


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--capacity lots", "strong, weak"),
        ("--capacity 150%", "share"),
        ("--capacity file", "states no capacities"),
        ("--format xml", "hmetis, pace"),
        ("--capacity 2 --complement", "only a graph"),
    ],
)
def test_wrong_flags(fairset, flags, cause):
    assert cause in fairset("solve", "-", *flags.split(), stdin="1 4\n1 2 3\n", code=2).stderr


def test_vertices_are_named_as_in_the_file(fairset):
    assert fairset.json("solve", "-", stdin=hif(([7, "x"], {}), (["x", "7"], {})))["solution"] == [7, "7"]
    assert fairset("solve", "-", stdin="New York,Zoë\nZoë,007\n").stdout == "New York\n007\n"
    russian = fairset.write("a.txt", "да нет\nнет ой\n".encode("cp1251"))
    assert fairset("solve", russian, "--encoding", "windows-1251").stdout == "да\nой\n"


def test_cover_gives_the_hitting_set(fairset):
    sets = "p hs 5 3\n1 2 3\n3 4\n3 5\n"
    assert fairset("solve", "-", "--cover", "--count", stdin=sets).stdout == "1\n3\n"
    result = fairset.json("solve", "-", "--cover", stdin=sets)
    assert (result["solution"], result["objective"], result["cover"]) == ([3], 4, {"weight": 1, "bound": 1})


def test_floors_that_cannot_be_met_are_named(fairset):
    problem = hif(("ab", {"capacity": 2, "floor": 2}), ("abc", {"capacity": 1}), ("cd", {"capacity": 1}))
    result = fairset.json("solve", "-", stdin=problem, code=3)
    assert result["conflict"] == ["hyperedge 0 (a, b) holds exactly 2", "hyperedge 1 (a, b, c) holds at most 1"]


def test_compliant_hif_is_read(fairset, shared):
    files = sorted((shared / "data/hif/compliant").iterdir()) + sorted((shared / "data/hif").glob("*.json"))
    assert len(files) > 15
    for path in files:
        content = json.loads(path.read_text())
        nodes = {record["node"] for record in content["incidences"] + content.get("nodes", [])}
        assert f"Read {len(nodes)} vert" in fairset("solve", path, "--algorithm", "greedy").stderr, path


def test_non_compliant_hif_is_refused_with_its_cause(fairset, shared):
    causes = {
        "bad_edge_field": "no key 'test' in 'edges'",
        "bad_edge_without_id": "requires the key 'edge'",
        "bad_incidence_field": "no key 'test' in 'incidences'",
        "bad_network_type": "'network-type' must be",
        "bad_node_field": "no key 'test' in 'nodes'",
        "bad_node_float": "a string or an integer",
        "bad_node_without_id": "requires the key 'node'",
        "bad_top_level_field": "no top-level key 'test'",
        "empty": "requires the key 'incidences'",
        "extra_fields_with_direction": "no key 'extra_field'",
        "invalid_direction_value": "'head' or 'tail'",
        "metadata_as_list": "'metadata' must be an object",
        "missing_required_field_incidence": "requires the key 'node'",
        "missing_required_fields_with_direction": "requires the key 'node'",
        "single_incidence_with_direction_not_in_enum": "'head' or 'tail'",
        "single_incidence_with_weight_as_string": "'weight' must be a number",
    }
    for name, cause in causes.items():
        assert cause in fairset("solve", shared / f"data/hif/non-compliant/{name}.json", code=2).stderr


@pytest.mark.parametrize(
    ("name", "summary"),
    [
        ("hep-th.graph", "8361 vertices and 15751 hyperedges (format: metis"),
        ("PGPgiantcompo.graph", "10680 vertices and 24316 hyperedges (format: metis"),
        ("ibm01.weight.hgr", "12752 vertices and 14111 hyperedges (format: hmetis"),
        ("chesapeake.mtx", "39 vertices and 170 hyperedges (format: mtx"),
        ("1zc.1024.mis", "1024 vertices and 16640 hyperedges (format: dimacs"),
    ],
)
def test_published_files_need_no_name(fairset, shared, name, summary):
    text = (shared / "data/graphs" / name).read_text()
    done = fairset("solve", "-", "--algorithm", "greedy", stdin=text)
    assert summary in done.stderr
    assert "warning" not in done.stderr
