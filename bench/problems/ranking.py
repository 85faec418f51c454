import argparse
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.sparse import block_array, csr_array, eye_array, kron

from bench.problems.program import Array, Program, Verdict, ones_at, repeats


@dataclass
class Rule:
    """For each prefix, the fewest and the most rows that it may hold of one group."""

    members: Array
    floors: Array
    capacities: Array


class Ranking:
    """A table and the flags of `fairset rank`. An answer lists rows, from 0."""

    def __init__(self, path: Path, flags: list[str]) -> None:
        parser = argparse.ArgumentParser()
        parser.add_argument("--score")
        parser.add_argument("--top", type=int)
        parser.add_argument("--discount", choices=["log", "none"], default="log")
        parser.add_argument("--lower-is-better", action="store_true")
        parser.add_argument("--proportional", type=lambda text: text.split(","), default=[])
        parser.add_argument("--min", action="append", default=[])
        parser.add_argument("--max", action="append", default=[])
        self.arguments = [path, *flags]
        self.flags = parser.parse_args(flags)
        self.table = pd.read_csv(path, dtype=str, keep_default_na=False)
        self.scores = self.table[self.flags.score].to_numpy(dtype=float) * (-1 if self.flags.lower_is_better else 1)
        self.top: int = self.flags.top
        self.lengths = np.arange(1, self.top + 1)
        self.discounts = 1 / np.log2(self.lengths + 1) if self.flags.discount == "log" else np.ones(self.top)
        self.rules: list[Rule] = []
        for column in self.flags.proportional:
            for members in self._groups(f"{column}=*"):
                self.rules.append(Rule(members, *self._round(Fraction(int(members.sum()), len(members)))))
        for text in self.flags.min:
            self._add_rule(text, is_min=True)
        for text in self.flags.max:
            self._add_rule(text, is_min=False)

    def _groups(self, text: str) -> list[Array]:
        name, values = text.split("=")
        column = self.table[name]
        unions = [[value] for value in column.unique()] if values == "*" else [values.split("|")]
        return [column.isin(union).to_numpy() for union in unions]

    def _round(self, share: Fraction) -> tuple[Array, Array]:
        scaled = self.lengths * share.numerator
        return scaled // share.denominator, -(-scaled // share.denominator)

    def _add_rule(self, text: str, is_min: bool) -> None:
        groups, limit = text.rsplit(":", 1)
        amount, _, prefix = limit.partition("@")
        is_share = amount.endswith("%")
        down, up = self._round(Fraction(amount[:-1]) / 100) if is_share else (np.array(int(amount)),) * 2
        applies = True if is_share and not prefix else self.lengths == int(prefix or self.top)
        floors = np.where(applies & is_min, down, 0 * self.lengths)
        capacities = np.where(applies & (not is_min), up, self.lengths)
        self.rules += [Rule(members, floors, capacities) for members in self._groups(groups)]

    def check(self, rows: Array) -> Verdict:
        """A rule counts once for each group that breaks it, at however many prefixes."""
        if len(rows) != self.top or repeats(rows):
            return Verdict(0, 1)
        counts = [(rule, np.cumsum(rule.members[rows])) for rule in self.rules]
        broken = sum(bool(((count < rule.floors) | (count > rule.capacities)).any()) for rule, count in counts)
        return Verdict(float(self.scores[rows] @ self.discounts), broken)

    def best_first(self) -> Array:
        return np.argsort(-self.scores, kind="stable")

    def shares(self) -> tuple[Array, dict[int, float]]:
        """The rules as nearly as one partition can state them: each row's group, and each group's share."""
        if self.flags.proportional:
            groups = self.table.groupby(self.flags.proportional).ngroup().to_numpy()
            return groups, dict(enumerate(np.bincount(groups) / len(groups)))
        first = self.rules[0]
        share = first.floors[-1] / self.top
        return first.members.astype(int), {0: 1 - share, 1: share}

    def _candidates(self, membership: Array) -> tuple[Array, Array]:
        """Rows of one type go in order of score, so the nth fits only a prefix that may hold n of the type."""
        room = np.array([np.minimum.accumulate(rule.capacities[::-1])[::-1] for rule in self.rules])
        order = self.best_first()
        types, type_of = np.unique(membership[order], axis=0, return_inverse=True)
        rows, positions = [], []
        for index, groups in enumerate(types):
            most = np.vstack([self.lengths, room[groups]]).min(axis=0)
            best = order[type_of.ravel() == index][: self.top]
            nth, position = np.nonzero(np.arange(len(best))[:, None] < most)
            rows.append(best[nth])
            positions.append(position)
        return np.concatenate(rows), np.concatenate(positions)

    def selection(self) -> Program:
        """A binary for each row: the whole problem, if there is no discount and the rules limit only the top K."""
        members = csr_array(np.vstack([np.ones(len(self.scores)), *(rule.members for rule in self.rules)]), dtype=int)
        floors = np.array([self.top, *(rule.floors[-1] for rule in self.rules)])
        capacities = np.array([self.top, *(rule.capacities[-1] for rule in self.rules)])
        return Program.binary(self.scores, members, floors, capacities)

    def program(self) -> tuple[Program, Array, Array]:
        """A binary for each candidate, then a count for each rule and prefix; and each binary's row and position."""
        membership = np.column_stack([rule.members for rule in self.rules])
        rows, positions = self._candidates(membership)
        size, counts = len(rows), len(self.rules) * self.top
        used, row_index = np.unique(rows, return_inverse=True)
        binary, rule = np.nonzero(membership[rows])
        steps = kron(eye_array(len(self.rules)), eye_array(self.top, k=-1) - eye_array(self.top))
        blocks = [
            [ones_at(positions, np.arange(size), (self.top, size)), None],
            [ones_at(row_index, np.arange(size), (len(used), size)), None],
            [ones_at(rule * self.top + positions[binary], binary, (counts, size)), steps],
        ]
        matrix = csr_array(block_array(blocks), dtype=int)
        matrix.eliminate_zeros()
        program = Program(
            weights=np.concatenate([self.scores[rows] * self.discounts[positions], np.zeros(counts)]),
            matrix=matrix,
            floors=np.repeat([1, 0], [self.top, len(used) + counts]),
            capacities=np.repeat([1, 0], [self.top + len(used), counts]),
            least=np.concatenate([np.zeros(size, dtype=int), *(rule.floors for rule in self.rules)]),
            most=np.concatenate([np.ones(size, dtype=int), *(rule.capacities for rule in self.rules)]),
        )
        return program, rows, positions
