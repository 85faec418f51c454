"""`solve`, `convert` and `generate`: the commands on graphs and hypergraphs."""

import os
from typing import Any, Literal, Unpack

from fairset import _graphs, _native
from fairset._call import Call
from fairset._frames import Rows
from fairset._graphs import Capacity, Floor, Weights
from fairset._keywords import command, given
from fairset._results import Result
from fairset._search import Common, Path, Search, warn

_READING = {"format", "encoding", "unweighted", "transpose", "complement", "dominating"}
_KINDS = {
    "random": {"vertices", "edges", "min_size", "max_size", "max_weight", "capacity", "to"},
    "planted": {"optimum", "solution", "to"},
    "hardness": {"graph", "capacity", *_READING},
}
_PLANTED_OPTIMA = range(2, 301)
_USUAL_OPTIMUM = 30


@command
def solve(
    graph: Any,
    *,
    capacity: Capacity | None = None,
    floor: Floor | None = None,
    weights: Weights | None = None,
    unweighted: bool = False,
    complement: bool = False,
    dominating: bool = False,
    cover: bool = False,
    format: str | None = None,
    encoding: str | None = None,
    transpose: bool = False,
    count: bool = False,
    certificate: Path | None = None,
    **common: Unpack[Search],
) -> Result:
    """Finds the heaviest set of vertices that has at most `capacity`, and at least `floor`, in each hyperedge.

    `graph` is a NetworkX graph, a SciPy sparse matrix with a row for each hyperedge, a list or dict of hyperedges, a
    frame of edges in two columns, or a file. `capacity` is spelled as for `fairset solve`, or given for each hyperedge.
    `weights` is given for each vertex, or names an attribute of NetworkX nodes ("weight" by default). The other
    keywords are the command's flags, with time_limit, gap, threads, seed and algorithm among them:

        solve([("ann", "bo", "cy"), ("bo", "di")], capacity=1, weights={"ann": 2, "bo": 5, "cy": 1, "di": 4})

    Raises Infeasible, NoAnswer or InputError.
    """
    keywords = given(locals())
    native = _native.GraphCall("solve")
    call = _graphs.start(native, keywords)
    listed = _graphs.load(call, native, graph, is_written=bool(call.outputs))
    if listed is not None and call.copies.are_wanted:
        call.check_outputs(is_table=False)
        _read_back(call, native)
    answer = call.run(is_table=False)
    fields = answer.outcome()
    chosen = answer.json["solution"] if listed is None else [listed.vertices[vertex] for vertex in native.listed]
    answer.json["solution"] = chosen
    rows = list(zip(chosen, native.weights, strict=True))
    frame = Rows(("vertex", "weight"), rows, "pandas" if listed is None else listed.library)
    return Result(**fields, solution=chosen, _make_frame=frame.make)


def _read_back(call: Call, native: _native.GraphCall) -> None:
    """The copy holds the hypergraph that the flags for reading gave, so they do not apply again."""
    path = call.copies.of_graph(native)
    for flag, value in {"--format": "hif", "--capacity": "file", "--encoding": "", "--dominating": "false"}.items():
        native.set(flag, value)
    native.read(path)


@command
def convert(
    graph: Any,
    out: Path,
    *,
    to: str | None = None,
    capacity: Capacity | None = None,
    floor: Floor | None = None,
    weights: Weights | None = None,
    unweighted: bool = False,
    complement: bool = False,
    dominating: bool = False,
    format: str | None = None,
    encoding: str | None = None,
    transpose: bool = False,
    **common: Unpack[Common],
) -> None:
    """Writes any graph that `solve` takes, in the format that `to` or the extension names, or as an integer program."""
    keywords = given(locals())
    native = _native.GraphCall("convert")
    call = _graphs.start(native, keywords)
    _load_to_write(call, native, graph, out)
    warn(native.write(os.fspath(out), to or ""))


def _load_to_write(call: Call, native: _native.GraphCall, graph: Any, out: Path) -> None:
    _graphs.load(call, native, graph, is_written=True)
    _native.check_outputs([os.fspath(out)], call.inputs)
    if call.keywords.get("complement"):
        native.take_complement()


@command
def generate(
    kind: Literal["random", "planted", "hardness"],
    graph: Any = None,
    *,
    output: Path,
    to: str | None = None,
    seed: int = 0,
    vertices: int | None = None,
    edges: int | None = None,
    min_size: int | None = None,
    max_size: int | None = None,
    max_weight: int | None = None,
    capacity: str | int | None = None,
    optimum: int | None = None,
    solution: Path | None = None,
    unweighted: bool = False,
    complement: bool = False,
    dominating: bool = False,
    format: str | None = None,
    encoding: str | None = None,
    transpose: bool = False,
    **common: Unpack[Common],
) -> None:
    """Writes a seeded instance to `output`. The keywords are the flags of `fairset generate`."""
    keywords = given(locals())
    _check_kind(kind, {name for name, value in keywords.items() if value is not False})
    if not 0 <= seed < 2**64:
        raise _native.InputError(f"seed={seed}: give a whole number from 0")
    native = _native.GraphCall("generate")
    call = Call(native, keywords)
    if kind == "hardness":
        _load_to_write(call, native, graph, output)
        return _native.write_file(os.fspath(output), native.as_matching_problem() + "\n")
    _native.check_outputs(call.outputs, call.inputs)
    if optimum is not None and optimum not in _PLANTED_OPTIMA:
        raise _native.InputError(f"optimum={optimum}: give a whole number from 2 to {_PLANTED_OPTIMA[-1]}")
    hidden = []
    if kind == "random":
        native.draw(seed)
    else:
        hidden = native.plant(optimum or _USUAL_OPTIMUM, seed)
    warn(native.write(os.fspath(output), to or ""))
    if solution is not None:
        _native.write_file(os.fspath(solution), "".join(f"{vertex + 1}\n" for vertex in hidden))


def _check_kind(kind: str, keywords: set[str]) -> None:
    if kind not in _KINDS:
        raise _native.InputError(f"there is no kind {kind!r}; choose from {', '.join(_KINDS)}")
    if foreign := keywords & set().union(*_KINDS.values()) - _KINDS[kind]:
        raise _native.InputError(f"generate({kind!r}) takes no {min(foreign)}")
    if kind == "hardness" and "graph" not in keywords:
        raise _native.InputError("name a graph, as in generate('hardness', 'graph.mis', output='problem.json')")
