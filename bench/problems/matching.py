import math
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from scipy.sparse import csr_array, vstack

from bench.problems.program import Array, Program, Verdict, ones_at, repeats

UNLIMITED = 2**31 - 1


@dataclass(frozen=True)
class Files:
    choices: Path
    items: Path
    platforms: Path
    quotas: Path

    def arguments(self) -> list[str | Path]:
        return [self.choices, "--items", self.items, "--platforms", self.platforms, "--quotas", self.quotas]


@dataclass
class Partition:
    """Disjoint classes of the pairs: those of one owner, or of one owner and one value of an attribute."""

    class_of: Array
    floors: Array  # owner × value
    capacities: Array


@dataclass
class Network:
    """A flow problem whose first arcs are the pairs. Node 0 supplies and node 1 takes."""

    tails: Array
    heads: Array
    capacities: Array
    costs: Array
    supply: int
    pairs: int


def fold(text: str) -> str:
    return text.strip().casefold().removesuffix(".0")


def read_text(path: Path) -> pd.DataFrame:
    return pd.read_csv(path, dtype=object, keep_default_na=False).rename(columns=fold)


class Matching:
    """The files of `fairset match`, without unions of values. An answer lists pairs, from 0."""

    def __init__(self, files: Files, matrix: bool = False) -> None:
        self.tables = {"item": read_text(files.items), "platform": read_text(files.platforms)}
        self.ids = {side: pd.Index(table.iloc[:, 0], dtype=object) for side, table in self.tables.items()}
        if matrix:
            choices = read_text(files.choices)
            choices = choices.melt(id_vars=choices.columns[0])
            choices = choices[choices["value"].astype(float) != 0]
        else:
            choices = pd.read_csv(files.choices, dtype={0: object, 1: object})
        self.owners = {side: self._find(side, choices.iloc[:, column]) for column, side in enumerate(self.tables)}
        self.weights: Array = choices.iloc[:, 2].to_numpy(dtype=float)
        self.keys = pd.Index(self._key(self.owners["item"], self.owners["platform"]))
        self.partitions: dict[tuple[str, str], Partition] = {}
        for side, table in self.tables.items():
            capacities = table.get("capacity", [1 if side == "item" else UNLIMITED] * len(table))
            column = np.array(capacities, dtype=int)[:, None]
            self.partitions[side, ""] = Partition(self.owners[side], 0 * column, column)
        for (side, attribute), quotas in read_text(files.quotas).groupby(["side", "attribute"]):
            self.partitions[side, attribute] = self._partition(side, fold(attribute), quotas)

    def _find(self, side: str, names: Any) -> Array:
        names = np.asarray(names, dtype=object)
        found: Array = self.ids[side].get_indexer(names)
        unknown = found < 0
        found[unknown] = [self.ids[side].get_loc(fold(name)) for name in names[unknown]]
        return found

    def _key(self, items: Array, platforms: Array) -> Array:
        keys: Array = items * len(self.ids["platform"]) + platforms
        return keys

    def _partition(self, side: str, attribute: str, quotas: pd.DataFrame) -> Partition:
        other = "item" if side == "platform" else "platform"
        codes, values = pd.factorize(self.tables[other][attribute].map(fold))
        floors = np.zeros((len(self.ids[side]), len(values)), dtype=int)
        capacities = floors + UNLIMITED
        seats = self.partitions[side, ""].capacities

        for quota in quotas.to_dict("records"):
            owner = slice(None) if quota["owner"] == "*" else self.ids[side].get_loc(quota["owner"])
            value = slice(None) if quota["value"] == "*" else [values.get_loc(fold(quota["value"]))]
            for name, limits, tighter, rounded in [
                ("min", floors, np.maximum, math.floor),
                ("max", capacities, np.minimum, math.ceil),
            ]:
                if text := quota.get(name):
                    is_share = text.endswith("%")
                    limit = np.vectorize(rounded)(seats[owner] * Fraction(text[:-1]) / 100) if is_share else int(text)
                    limits[owner, value] = tighter(limits[owner, value], limit)
        return Partition(self.owners[side] * len(values) + codes[self.owners[other]], floors, capacities)

    def pairs(self, items: Any, platforms: Any) -> Array:
        """The pairs of these ids, with -1 for one that is not among the choices."""
        found: Array = self.keys.get_indexer(self._key(self._find("item", items), self._find("platform", platforms)))
        return found

    def check(self, pairs: Array) -> Verdict:
        broken = repeats(pairs) + int((pairs < 0).sum())
        for partition in self.partitions.values():
            loads = np.bincount(partition.class_of[pairs], minlength=partition.floors.size)
            broken += int(((loads < partition.floors.ravel()) | (loads > partition.capacities.ravel())).sum())
        return Verdict(float(self.weights[pairs].sum()), broken)

    def program(self) -> Program:
        parts, size = self.partitions.values(), len(self.weights)
        return Program.binary(
            self.weights,
            csr_array(vstack([ones_at(part.class_of, np.arange(size), (part.floors.size, size)) for part in parts])),
            np.concatenate([part.floors.ravel() for part in parts]),
            np.concatenate([part.capacities.ravel() for part in parts]),
        )

    def network(self) -> Network:
        """Source, item, its class, a platform's class, platform, sink. Needs one attribute a side, and no floors."""
        arcs: list[tuple[Any, ...]] = []
        ends, first = [], 2
        for terminal, side in enumerate(self.tables):
            whole, split = (part for (name, _), part in self.partitions.items() if name == side)
            owners = first + np.arange(len(whole.floors))
            classes = owners[-1] + 1 + np.arange(split.floors.size)
            for near, far, part in [(terminal, owners, whole), (owners.repeat(split.floors.shape[1]), classes, split)]:
                arcs.append((*((near, far) if side == "item" else (far, near)), part.capacities.ravel(), 0))
            ends.append(classes[split.class_of])
            first = classes[-1] + 1
        supply = int(self.partitions["item", ""].capacities.sum())
        arcs = [(*ends, 1, -self.weights.astype(int)), *arcs, ([0], [1], supply, 0)]  # the last carries the unmatched
        tails, heads, capacities, costs = np.hstack([np.broadcast_arrays(*arc) for arc in arcs])
        return Network(tails, heads, capacities, costs, supply, len(self.weights))
