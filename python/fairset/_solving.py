import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise
from typing import Any, Unpack

from fairset import _native
from fairset._search import Result, Search, outcome, search_options, warn
from fairset._tables import Rows, plain_values, text


@dataclass
class _Hypergraph:
    vertices: Sequence[Any]
    edges: Sequence[Any]
    members: list[int]
    ends: list[int]  # of each hyperedge in `members`


def solve(
    graph: Any,
    *,
    capacity: str | int | Iterable[int] | Mapping[Any, int] | None = None,
    floor: int | Iterable[int] | Mapping[Any, int] | None = None,
    weights: str | Iterable[float] | Mapping[Any, float] | None = None,
    unweighted: bool = False,
    complement: bool = False,
    cover: bool = False,
    format: str | None = None,
    **search: Unpack[Search],
) -> Result:
    """Finds the heaviest set of vertices that has at most `capacity`, and at least `floor`, in each hyperedge.

    `graph` is a NetworkX graph, a SciPy sparse matrix with a row for each hyperedge, a list or dict of hyperedges, a
    frame of edges in two columns, or a file. `capacity` is spelled as for `fairset solve`, or given for each hyperedge.
    `weights` is given for each vertex, or names an attribute of NetworkX nodes ("weight" by default). The other
    keywords are the command's flags, with time_limit, gap, threads, seed and algorithm among them:

        solve([("ann", "bo", "cy"), ("bo", "di")], capacity=1, weights={"ann": 2, "bo": 5, "cy": 1, "di": 4})

    Raises Infeasible, NoAnswer or InputError.
    """
    is_rule = isinstance(capacity, str) or not isinstance(capacity, Iterable)
    given = search_options(search) | {"unweighted": unweighted, "complement": complement, "cover": cover}
    given["capacity"] = text(capacity) if is_rule else "file"
    if isinstance(graph, str | os.PathLike):
        if not is_rule or floor is not None or weights is not None:
            raise TypeError("a file states its own weights, floors and single capacities")
        answer = _native.solve(path=os.fspath(graph), format=text(format), **given)
        chosen = answer["vertices"]
    else:
        if _is_network(graph) and (weights is None or isinstance(weights, str)):
            weights = _node_weights(graph, weights)
        listed = _read(graph, weights)
        given |= {"members": listed.members, "ends": listed.ends, "weights": _each("weights", weights, listed.vertices)}
        if not is_rule:
            given["capacities"] = _counts("capacity", capacity, listed.edges)
        if floor is not None:
            given["floors"] = _counts("floor", floor, listed.edges)
            given |= {"vertex_names": list(map(str, listed.vertices)), "edge_names": list(map(str, listed.edges))}
        all_pairs = all(end - start == 2 for start, end in pairwise([0, *listed.ends]))
        answer = _native.solve(is_graph=is_rule and floor is None and all_pairs, **given)
        chosen = [listed.vertices[vertex] for vertex in answer["vertices"]]
    rows = Rows(("vertex", "weight"), list(zip(chosen, answer["weights"], strict=True)))
    return Result(**outcome(answer), solution=chosen, _make_frame=rows)


def _is_network(graph: Any) -> bool:
    return hasattr(graph, "is_multigraph")


def _node_weights(graph: Any, attribute: str | None) -> list[float]:
    if attribute is not None and len(graph) > 0 and not any(attribute in data for data in graph.nodes.values()):
        raise _native.InputError(f"no node has the attribute {attribute!r}")
    return [weight for _, weight in graph.nodes(data=attribute or "weight", default=1)]


def _read(graph: Any, weights: Any) -> _Hypergraph:
    if hasattr(graph, "tocsr"):
        matrix = (graph != 0).tocsr()
        rows, columns = matrix.shape
        if rows == columns and matrix.nnz and not matrix.diagonal().any() and not (matrix != matrix.T).nnz:
            warn(["each row is read as a hyperedge; for an adjacency matrix, use networkx.from_scipy_sparse_array"])
        return _Hypergraph(range(columns), range(rows), matrix.indices.tolist(), matrix.indptr[1:].tolist())
    if _is_network(graph):
        return _from_edges(list(graph.edges()), graph.nodes, list(graph.edges()))
    if not hasattr(weights, "keys") and isinstance(weights, Iterable):
        raise TypeError("weights must be a dict from vertices to numbers")
    vertices = weights.keys() if hasattr(weights, "keys") else ()
    if isinstance(graph, Mapping):
        return _from_edges(list(graph.values()), vertices, list(graph))
    if getattr(graph, "ndim", 1) == 2:
        if graph.shape[1] != 2:
            raise TypeError("a frame or array lists edges in two columns; give an incidence matrix as a sparse one")
        columns = [column for _, column in graph.items()] if hasattr(graph, "iloc") else graph.T
        graph = zip(*map(plain_values, columns), strict=True)
    edges = list(graph)
    return _from_edges(edges, vertices, range(len(edges)))


def _from_edges(edges: list[Any], vertices: Iterable[Any], names: Sequence[Any]) -> _Hypergraph:
    if any(isinstance(edge, str) or not isinstance(edge, Iterable) for edge in edges):
        raise TypeError("each hyperedge must be a list, tuple or set of vertices")
    edges = list(map(tuple, edges))
    ids = {vertex: id for id, vertex in enumerate(dict.fromkeys(vertices))}
    members = [ids.setdefault(vertex, len(ids)) for edge in edges for vertex in edge]
    if None in ids:
        raise _native.InputError("a hyperedge has a missing value in place of a vertex")
    return _Hypergraph(list(ids), names, members, list(accumulate(map(len, edges))))


def _each(name: str, values: Any, keys: Sequence[Any]) -> list[Any]:
    """A value for each key: from a mapping, in order, or one for all."""
    if hasattr(values, "keys"):
        values = dict(values.items())
        if missing := [key for key in keys if key not in values]:
            raise _native.InputError(f"{name} has no value for {missing[0]!r}")
        return [values[key] for key in keys]
    each = plain_values(values) if isinstance(values, Iterable) else [1 if values is None else values] * len(keys)
    if len(each) != len(keys):
        raise _native.InputError(f"{name} has {len(each)} values; give {len(keys)}")
    return each


def _counts(name: str, values: Any, keys: Sequence[Any]) -> list[int]:
    counts = _each(name, values, keys)
    if wrong := [count for count in counts if count is None or not (count >= 0 and count % 1 == 0)]:
        raise _native.InputError(f"{name} has the value {wrong[0]!r}; give whole numbers from 0")
    return list(map(int, counts))
