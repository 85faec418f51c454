"""What the jobs on matchings share."""

import copy
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

import numpy as np
import pandas as pd

from bench.measure import Run, run_fairset
from bench.problems.matching import Files, Matching
from bench.problems.program import Verdict
from bench.setting import Setting

SHAPES = ["small-sparse", "small-dense", "large-sparse", "large-dense"]
GAP = 0.001

read_matching = lru_cache(maxsize=1)(Matching)


def both_weights(*shapes: str) -> list[str]:
    return [f"{shape} {weights}" for shape in shapes for weights in ("unit", "weighted")]


@dataclass
class Allocation:
    """A matching problem, and the arguments that state it."""

    setting: Setting
    arguments: list[str | Path]
    problem: Matching

    @classmethod
    def read(cls, setting: Setting, files: Files, flags: list[str]) -> "Allocation":
        problem = copy.copy(read_matching(files, "--matrix" in flags))
        if not flags:
            problem.weights = np.ones(len(problem.weights))
        return cls(setting, [*files.arguments(), *flags], problem)

    @classmethod
    def named(cls, setting: Setting, case: str, laminar: bool = False) -> "Allocation":
        shape, weights = case.split()
        files = setting.laminar_files(shape) if laminar else setting.course_files(shape)
        return cls.read(setting, files, ["--weight", "interest"] if weights == "weighted" else [])

    def match(self, threads: int, algorithm: str = "auto", gap: float = 0, limit: float = 10) -> Run:
        def check(output: Path) -> Verdict:
            chosen = pd.read_csv(output, dtype=object)
            return self.problem.check(self.problem.pairs(chosen.iloc[:, 0], chosen.iloc[:, 1]))

        command = self.setting.command("match", *self.arguments, "--algorithm", algorithm, threads=threads, limit=limit)
        return run_fairset(command, check, gap)
