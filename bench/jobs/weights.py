"""Allocations in which some pairs have a huge negative weight, beside the same ones with those pairs deleted."""

from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from bench import cells
from bench.jobs import Job, Results, Runs, listed
from bench.jobs.courses import GAP, Allocation
from bench.setting import Setting, cached

PENALTY = -(10**12)
PENALISED_SHARE = 0.15


def write_choices(source: Path, way: str, path: Path) -> None:
    choices = pd.read_csv(source)
    unwanted = np.random.default_rng(1).random(len(choices)) < PENALISED_SHARE
    choices.loc[unwanted, "interest"] = PENALTY
    (choices[~unwanted] if way == "deleted" else choices).to_csv(path, index=False)


def measure_penalties(setting: Setting, shape: str) -> Runs:
    files = setting.course_files(shape)
    runs = {}
    for way in ("penalised", "deleted"):
        choices = cached(setting.inputs / f"{shape}-{way}.csv", partial(write_choices, files.choices, way))
        runs[way] = Allocation.read(setting, replace(files, choices=choices), ["--weight", "interest"]).match(
            1, gap=GAP
        )
    return runs


def penalties_table(results: Results) -> str:
    rows = [
        [
            case,
            *(cells.value(runs[way]) for way in ("penalised", "deleted")),
            *(cells.seconds(runs[way]) for way in ("penalised", "deleted")),
            cells.rounded(runs["penalised"].seconds / runs["deleted"].seconds, 2),
        ]
        for case, runs in results.items()
    ]
    return cells.table("Case | Value, penalised | Value, deleted | Penalised, s | Deleted, s | Ratio", rows)


JOBS = [Job("penalties", 1, listed(["small-dense", "large-dense"], ["campus"]), measure_penalties, penalties_table)]
