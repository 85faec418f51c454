"""Graphs and hypergraphs on their way to the library."""

import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise
from typing import Any, TypeAlias

from fairset import _native
from fairset._call import Call
from fairset._frames import Frame, Library, plain, plain_values
from fairset._search import warn

Capacity: TypeAlias = str | int | Iterable[int] | Mapping[Any, int]
Floor: TypeAlias = int | Iterable[int] | Mapping[Any, int]
Weights: TypeAlias = str | Iterable[float] | Mapping[Any, float]

_LARGEST_COUNT = 2**31 - 1


@dataclass
class Hypergraph:
    vertices: Sequence[Any]
    edges: Sequence[Any]
    members: list[int]
    ends: list[int]  # of each hyperedge in `members`
    library: Library = "pandas"


def start(native: _native.GraphCall, keywords: dict[str, Any]) -> Call:
    """A capacity for each hyperedge is what a file would state."""
    capacity = keywords.get("capacity")
    is_listed = isinstance(capacity, Iterable) and not isinstance(capacity, str)
    return Call(native, keywords | ({"capacity": "file", "capacities": capacity} if is_listed else {}))


def load(call: Call, native: _native.GraphCall, graph: Any, is_written: bool) -> Hypergraph | None:
    """Gives the library a graph, and returns it unless it is a file. Names are needed only where they will be shown."""
    capacities, floor, weights = map(call.keywords.get, ("capacities", "floor", "weights"))
    if isinstance(graph, str | os.PathLike):
        if capacities is not None or floor is not None or weights is not None:
            raise TypeError("a file states its own weights, floors and single capacities")
        call.inputs.append(os.fspath(graph))
        warn(native.read(os.fspath(graph)))
        return None
    if _is_network(graph) and (weights is None or isinstance(weights, str)):
        weights = _node_weights(graph, weights)
    weights = _as_mapping(weights)
    if call.keywords.get("transpose"):
        if not hasattr(graph, "tocsr"):
            raise TypeError("only a sparse matrix or a file can be transposed")
        graph = graph.T
        native.set("--transpose", "false")
    listed = _read(graph, weights)
    all_pairs = all(end - start == 2 for start, end in pairwise([0, *listed.ends]))
    is_graph = capacities is None and floor is None and all_pairs
    warnings = native.make(
        _numbers(_each("weights", weights, listed.vertices)),
        listed.members,
        listed.ends,
        [] if capacities is None else _counts("capacity", capacities, listed.edges),
        [] if floor is None else _counts("floor", floor, listed.edges),
        is_graph,
    )
    warn(warnings)
    if is_written or floor is not None:
        native.name(_names(listed.vertices), [] if is_graph else _names(listed.edges))
    return listed


def _names(keys: Sequence[Any]) -> list[tuple[str, bool]]:
    """Each name, and whether it is a number. Where `str` would make two of them equal, all are as `repr` has them."""
    spell = str if len(set(map(str, keys))) == len(keys) else repr
    names = [(spell(key), type(key) is int and abs(key) < 2**63) for key in keys]
    return names if len(set(names)) == len(names) else []


def _is_network(graph: Any) -> bool:
    return hasattr(graph, "is_multigraph")


def _node_weights(graph: Any, attribute: str | None) -> list[float]:
    if attribute is not None and len(graph) > 0 and not any(attribute in data for data in graph.nodes.values()):
        raise _native.InputError(f"no node has the attribute {attribute!r}")
    return [weight for _, weight in graph.nodes(data=attribute or "weight", default=1)]


def _two_columns(frame: Frame, what: str) -> list[tuple[Any, Any]]:
    columns = [plain_values(column) for _, column in frame.columns()]
    if len(columns) != 2:
        raise TypeError(what)
    return list(zip(*columns, strict=True))


def _as_mapping(values: Any) -> Any:
    """A dict for whatever has keys: a dict, a pandas Series, or a frame of keys and values."""
    if frame := Frame.of(values):
        return dict(_two_columns(frame, "a frame of weights or limits has two columns: the names, and their numbers"))
    if hasattr(values, "iloc"):
        return dict(zip(values.index.tolist(), plain_values(values), strict=True))
    return dict(values.items()) if hasattr(values, "keys") else values


def _read(graph: Any, weights: Any) -> Hypergraph:
    if hasattr(graph, "tocsr"):
        matrix = (graph != 0).tocsr()
        rows, columns = matrix.shape
        if rows == columns and matrix.nnz and not matrix.diagonal().any() and not (matrix != matrix.T).nnz:
            warn(["each row is read as a hyperedge; for an adjacency matrix, use networkx.from_scipy_sparse_array"])
        return Hypergraph(range(columns), range(rows), matrix.indices.tolist(), matrix.indptr[1:].tolist())
    if _is_network(graph):
        return _from_edges(list(graph.edges()), graph.nodes, list(graph.edges()))
    if not isinstance(weights, dict) and isinstance(weights, Iterable):
        raise TypeError("weights must be a dict from vertices to numbers")
    vertices = weights if isinstance(weights, dict) else ()
    in_two_columns = "a frame or array lists edges in two columns; give an incidence matrix as a sparse one"
    if frame := Frame.of(graph):
        edges = _two_columns(frame, in_two_columns)
        listed = _from_edges(edges, vertices, range(len(edges)))
        listed.library = frame.library
        return listed
    if isinstance(graph, Mapping):
        return _from_edges(list(graph.values()), vertices, list(graph))
    if getattr(graph, "ndim", 1) == 2:
        if graph.shape[1] != 2:
            raise TypeError(in_two_columns)
        graph = zip(*map(plain_values, graph.T), strict=True)
    edges = plain_values(graph) if _is_column(graph) else list(graph)
    return _from_edges(edges, vertices, range(len(edges)))


def _is_column(values: object) -> bool:
    return hasattr(values, "dtype") or hasattr(values, "to_pylist")


def _from_edges(edges: list[Any], vertices: Iterable[Any], names: Sequence[Any]) -> Hypergraph:
    if any(isinstance(edge, str) or not isinstance(edge, Iterable) for edge in edges):
        raise TypeError("each hyperedge must be a list, tuple or set of vertices")
    edges = [edge if type(edge) is tuple else tuple(plain_values(edge) if _is_column(edge) else edge) for edge in edges]
    ids = {vertex: id for id, vertex in enumerate(dict.fromkeys(vertices))}
    members = [ids.setdefault(vertex, len(ids)) for edge in edges for vertex in edge]
    if any(vertex is None for vertex in plain_values(ids)):
        raise _native.InputError("a hyperedge has a missing value in place of a vertex")
    return Hypergraph(list(ids), names, members, list(accumulate(map(len, edges))))


def _each(name: str, values: Any, keys: Sequence[Any]) -> list[Any]:
    """A value for each key: from a mapping, in order, or one for all."""
    values = _as_mapping(values)
    if isinstance(values, dict):
        if missing := [key for key in keys if key not in values]:
            raise _native.InputError(f"{name} has no value for {missing[0]!r}")
        return plain_values(values[key] for key in keys)
    if not isinstance(values, Iterable):
        return [1 if values is None else plain(values)] * len(keys)
    each = plain_values(values)
    if len(each) != len(keys):
        raise _native.InputError(f"{name} has {len(each)} values; give {len(keys)}")
    return each


def _numbers(weights: list[Any]) -> list[float]:
    if wrong := [weight for weight in weights if not hasattr(weight, "__float__")]:
        raise _native.InputError(f"weights has the value {wrong[0]!r}; give numbers")
    return list(map(float, weights))


def _counts(name: str, values: Any, keys: Sequence[Any]) -> list[int]:
    counts = _each(name, values, keys)
    for count in counts:
        if not (hasattr(count, "__float__") and 0 <= count <= _LARGEST_COUNT and count % 1 == 0):
            raise _native.InputError(f"{name} has the value {count!r}; give whole numbers from 0")
    return list(map(int, counts))
