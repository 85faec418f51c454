"""fairset beside the fair-ranking libraries, where they define the same thing. A disagreement fails the case."""

import json
import subprocess
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from bench import cells, peers
from bench.jobs import Job, Results, Runs, listed
from bench.jobs.ranking import LONGEST, rank
from bench.measure import Run, run_peer
from bench.problems.program import Array, Verdict
from bench.problems.ranking import Ranking
from bench.setting import Setting


class Case(NamedTuple):
    file: str
    score: str
    column: str
    protected: str
    percent: int


CASES = {
    "credit sex": Case("german_credit_data.csv", "Credit amount", "Sex", "female", 45),
    "credit housing": Case("german_credit_data.csv", "Credit amount", "Housing", "rent", 30),
    "law race": Case("law_data.csv", "ZFYA", "race", "Black", 20),
    "law sex": Case("law_data.csv", "LSAT", "sex", "1", 50),
    "risk race": Case("ProPublica_race.csv", "Recidivism_rawscore", "race", "0", 50),
}
TOP = 100
TOLERANCE = 1e-4  # FairRankTune adds 1e-7 to each share before it takes a logarithm


def problem_of(setting: Setting, case: Case, minimums: list[str]) -> Ranking:
    rules = [word for amount in minimums for word in ("--min", f"{case.column}={case.protected}:{amount}")]
    return Ranking(setting.shared / "data" / "ranking" / case.file, ["--score", case.score, "--top", str(TOP), *rules])


def measure_audit(setting: Setting, name: str) -> Runs:
    from FairRankTune import EXP, NDKL

    case = CASES[name]
    problem = problem_of(setting, case, [])
    rows, groups = problem.best_first()[:TOP], problem.table[case.column]

    def audit(*flags: object) -> Any:
        with TemporaryDirectory() as folder:
            groups[rows].to_csv(path := Path(folder, "ranked.csv"), index_label="row")
            words = [setting.program, "audit", path, "--groups", case.column, "--json", *flags]
            return json.loads(subprocess.run(list(map(str, words)), check=True, capture_output=True).stdout)

    # FairRankTune's NDKL aims at the ranking's own shares, and its exposure is for each member of the pool.
    ndkl, their_ndkl = audit()["columns"][0]["ndkl"], NDKL(pd.DataFrame(rows), groups.to_dict())
    ours = {group["group"]: group["mean_exposure"] for group in audit("--pool", problem.arguments[0])["groups"]}
    theirs = EXP(pd.DataFrame(rows), groups.to_dict(), "MaxMinDiff")[1]
    difference = max(abs(ours[f"{case.column}={value}"] - exposure) for value, exposure in theirs.items())
    if not (abs(ndkl - their_ndkl) < TOLERANCE and difference < 1e-12):
        raise RuntimeError(f"NDKL is {ndkl} against {their_ndkl}, and exposures differ by {difference}")
    values = {"NDKL": ndkl, "their NDKL": their_ndkl, "exposure": difference}
    return {measure: Run(0, value=float(value)) for measure, value in values.items()}


def audit_table(results: Results) -> str:
    rows = [
        [case, f"{runs['NDKL'].value:.6f}", f"{runs['their NDKL'].value:.6f}", f"{runs['exposure'].value:.1g}"]
        for case, runs in results.items()
    ]
    return cells.table("Case | NDKL, fairset | NDKL, FairRankTune | Largest difference in a group's exposure", rows)


def with_minimums(setting: Setting, case: Case, table: Array) -> Ranking:
    return problem_of(setting, case, [f"{table[at]}@{at + 1}" for at in np.flatnonzero(np.diff(table, prepend=0))])


def measure_values(setting: Setting, name: str) -> Runs:
    """The rules are the minimums that the peer aims at, lowered to its own counts where it misses them."""
    from fairsearchcore import Fair

    case_name, method = name.rsplit(" ", 1)
    case = CASES[case_name]
    problem = problem_of(setting, case, [f"{case.percent}%"])
    members, table = problem.rules[0].members, problem.rules[0].floors
    peer = partial(peers.fair_rank_tune, problem, method)
    if method == "fairsearchcore":  # whose adjusted table raises a TypeError with today's pandas
        table = np.array(Fair(TOP, case.percent / 100, 0.1).create_unadjusted_mtable(), dtype=int)
        peer = partial(peers.fair_search, problem, table.tolist())

    def check(rows: Array) -> Verdict:
        nonlocal problem
        problem = with_minimums(setting, case, np.minimum(table, np.cumsum(members[rows])))
        return problem.check(rows)

    theirs = run_peer(peer, check, LONGEST)
    ours = rank(setting, problem)
    if not ours.finished:  # otherwise its value is its bound, which every job tests against the peers' valid answers
        raise RuntimeError("fairset did not prove its answer")
    return {"fairset": ours, "peer": theirs}


def value_table(results: Results) -> str:
    rows = [[case, cells.value(runs["fairset"]), cells.value(runs["peer"])] for case, runs in results.items()]
    return cells.table("Case and peer | fairset | Peer", rows)


PAIRINGS = [f"{case} {method}" for case in CASES for method in ("fairsearchcore", "DetConstSort")]
AUDIT = Job("audit", 1, listed(list(CASES), ["credit sex"]), measure_audit, audit_table)
VALUES = Job("same-rules", 1, listed(PAIRINGS, PAIRINGS[:2]), measure_values, value_table)
