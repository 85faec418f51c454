from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

Array = NDArray[Any]


class Verdict(NamedTuple):
    value: float
    broken: int  # rules


@dataclass
class Program:
    """Maximise weights · x over integers, with least ≤ x ≤ most and floors ≤ matrix · x ≤ capacities."""

    weights: Array
    matrix: csr_array
    floors: Array
    capacities: Array
    least: Array
    most: Array

    @classmethod
    def binary(cls, weights: Array, matrix: csr_array, floors: Array, capacities: Array) -> "Program":
        """The program over binaries, for a matrix of ones, without the rows that cannot bind."""
        sizes = np.diff(matrix.indptr)
        binds = np.flatnonzero((capacities < sizes) | (floors > 0))
        zeros = np.zeros(len(weights), dtype=int)
        return cls(weights, matrix[binds], floors[binds], np.minimum(capacities, sizes)[binds], zeros, zeros + 1)


def ones_at(rows: Array, columns: Array, shape: tuple[int, int]) -> csr_array:
    """The matrix with a one at each of these places, however often it is listed."""
    matrix = csr_array((np.ones(len(rows), dtype=np.int32), (rows, columns)), shape=shape)
    matrix.data[:] = 1
    return matrix


def repeats(values: Array) -> int:
    return len(values) - len(np.unique(values))
