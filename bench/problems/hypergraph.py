import itertools
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.io import mmread
from scipy.sparse import csr_array, triu

from bench.problems.program import Array, Program, Verdict, ones_at, repeats


def from_lists(edges: list[list[int]], vertices: int) -> csr_array:
    rows = np.repeat(np.arange(len(edges)), [len(edge) for edge in edges])
    return ones_at(rows, np.fromiter(itertools.chain(*edges), dtype=int), (len(edges), vertices))


def from_pairs(pairs: Array, vertices: int) -> csr_array:
    return ones_at(np.arange(len(pairs)).repeat(2), pairs.ravel(), (len(pairs), vertices))


def read(path: Path) -> tuple[csr_array, Array]:
    """The incidence matrix and the vertex weights, for the variants of each format that the benchmark's files use."""
    if path.suffix == ".mtx":
        adjacency = triu(mmread(path), k=1)
        return from_pairs(np.column_stack(adjacency.nonzero()), adjacency.shape[0]), np.ones(adjacency.shape[0])
    with path.open() as file:
        if path.suffix in (".gph", ".mis"):
            count = int(next(line for line in iter(file.readline, "") if line.startswith("p")).split()[2])
            pairs = pd.read_csv(file, sep=r"\s+", header=None, comment="c", usecols=[1, 2]).to_numpy()
            return from_pairs(pairs - 1, count), np.ones(count)
        header, *lines = ([int(word) for word in line.split()] for line in file if not line.startswith("%"))
    if path.suffix == ".graph":
        pairs = np.array([(vertex, other - 1) for vertex, line in enumerate(lines) for other in line])
        return from_pairs(pairs, header[0]), np.ones(header[0])
    edges, count = header[:2]
    weights = np.array(lines[edges : edges + count], dtype=float).ravel() if header[2:] == [10] else np.ones(count)
    return from_lists([[vertex - 1 for vertex in line] for line in lines[:edges]], count), weights


class Hypergraph:
    """A file and the --capacity of `fairset solve`. An answer lists vertices, from 0."""

    def __init__(self, path: Path, capacity: str = "strong") -> None:
        self.arguments = [path, "--capacity", capacity]
        self.incidence, self.weights = read(path)
        self.sizes = np.diff(self.incidence.indptr)
        if capacity == "weak":
            self.capacities = self.sizes - 1
        elif capacity.endswith("%"):
            self.capacities = -(-self.sizes * int(capacity[:-1]) // 100)
        else:
            self.capacities = np.full(len(self.sizes), 1 if capacity == "strong" else int(capacity))

    def check(self, vertices: Array) -> Verdict:
        loads = self.incidence @ np.bincount(vertices, minlength=len(self.weights))
        return Verdict(float(self.weights[vertices].sum()), repeats(vertices) + int((loads > self.capacities).sum()))

    def is_strong(self) -> bool:
        return bool((self.capacities == 1).all())

    def conflicts(self) -> Array:
        """The pairs of vertices that share a hyperedge."""
        return np.column_stack(triu(self.incidence.T @ self.incidence, k=1).nonzero())

    def program(self) -> Program:
        """A row for each hyperedge; in a graph, for each clique of a cover of the edges, which is far tighter."""
        if not self.is_strong() or self.sizes.max() > 2:
            return Program.binary(self.weights, self.incidence, 0 * self.capacities, self.capacities)
        cliques = from_lists(self._cover_with_cliques(), len(self.weights))
        ones = np.ones(cliques.shape[0], dtype=int)
        return Program.binary(self.weights, cliques, 0 * ones, ones)

    def _cover_with_cliques(self) -> list[list[int]]:
        neighbours = [0] * len(self.weights)  # as bit sets
        for first, second in self.conflicts().tolist():
            neighbours[first] |= 1 << second
            neighbours[second] |= 1 << first
        uncovered = neighbours.copy()
        cliques = []
        for vertex in range(len(neighbours)):
            while uncovered[vertex]:
                clique, candidates = [vertex], neighbours[vertex]
                while candidates:
                    clique.append((candidates & uncovered[vertex] or candidates).bit_length() - 1)
                    candidates &= neighbours[clique[-1]]
                members = sum(1 << member for member in clique)
                for member in clique:
                    uncovered[member] &= ~members
                cliques.append(clique)
        return cliques
