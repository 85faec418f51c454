import json
import os
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np

from bench import cells, peers
from bench.jobs import Job, Results, Runs, from_reference, listed
from bench.measure import Run, run_fairset, run_peer, time_command
from bench.problems.program import Array, Verdict
from bench.problems.ranking import Ranking
from bench.setting import Setting

HEURISTICS = ("DetConstSort", "EpsilonGreedy")
LONGEST = 30


def rank(setting: Setting, problem: Ranking, threads: int = 1, limit: float = LONGEST, gap: float = 0) -> Run:
    def check(output: Path) -> Verdict:
        return problem.check(np.array([place["row"] - 1 for place in json.loads(output.read_text())["solution"]]))

    return run_fairset(setting.command("rank", *problem.arguments, "--json", threads=threads, limit=limit), check, gap)


def reference_problem(setting: Setting, name: str) -> Ranking:
    case = setting.reference("ranking")[name]
    return Ranking(setting.shared / case["file"], case["flags"])


def measure_proofs(setting: Setting, name: str) -> Runs:
    problem = reference_problem(setting, name)
    program, rows, positions = problem.program()

    def check(chosen: Array) -> Verdict:
        binaries = chosen[chosen < len(rows)]
        return problem.check(rows[binaries[np.argsort(positions[binaries])]])

    runs = {"fairset": rank(setting, problem), "fairset 0.1%": rank(setting, problem, gap=0.001)}
    runs["start"], _ = time_command([setting.program, "--version"], Path(os.devnull))
    runs["HiGHS"] = run_peer(partial(peers.highs, program, 0), check, setting.limit(LONGEST))
    # Only the faster peer counts, so CP-SAT need not go on long after HiGHS.
    limit = min(max(3, 1.2 * runs["HiGHS"].seconds), LONGEST)
    runs["CP-SAT"] = run_peer(partial(peers.cp_sat, program, 0), check, setting.limit(limit))
    return runs


def proof_table(results: Results) -> str:
    pairs = [(runs["fairset"], cells.fastest(runs["HiGHS"], runs["CP-SAT"])) for runs in results.values()]
    rows = [
        [case, cells.value(runs["fairset"])]
        + [cells.seconds(runs[name]) for name in ("fairset 0.1%", "fairset", "HiGHS", "CP-SAT")]
        + [cells.speedup(runs["fairset"], runs["HiGHS"]), cells.speedup(*pair)]
        for (case, runs), pair in zip(results.items(), pairs, strict=True)
    ]
    header = (
        "Case | Value | fairset to 0.1%, s | fairset, s | HiGHS, s | CP-SAT, s | Against HiGHS | Against the faster"
    )
    start = min(runs["start"].seconds for runs in results.values())
    started = [(replace(ours, seconds=ours.seconds - start), peer) for ours, peer in pairs]
    return (
        f"{cells.table(header, rows)}\n\nGeometric mean against the faster peer: {cells.mean_speedup(pairs)}. "
        f"At least {cells.rounded(start, 2)} s of each of fairset's times is the start of the process, as timed by "
        f"`fairset --version`. Without that, as for the peers, it is {cells.mean_speedup(started)}."
    )


def measure_heuristics(setting: Setting, name: str) -> Runs:
    problem = reference_problem(setting, name)
    runs = {"fairset": rank(setting, problem, limit=2)}
    for method in HEURISTICS:
        runs[method] = run_peer(partial(peers.fair_rank_tune, problem, method), problem.check, LONGEST)
    return runs


def heuristic_table(results: Results) -> str:
    names = ("fairset", *HEURISTICS)
    rows = [
        [case, *(f"{runs[name].value:,.6g} | {runs[name].broken}" for name in names)] for case, runs in results.items()
    ]
    return cells.table(" | ".join(["Case", *(f"{name} | Broken" for name in names)]), rows)


def measure_long(setting: Setting, name: str) -> Runs:
    flags = ["--score", "ZFYA", "--top", name.split()[-1], "--proportional", "race,sex"]
    problem = Ranking(setting.shared / setting.reference("ranking")["law-two"]["file"], flags)
    return {"fairset": rank(setting, problem, threads=2, limit=10)}


def long_table(results: Results) -> str:
    runs = {case: runs["fairset"] for case, runs in results.items()}
    rows = [
        [case, cells.value(run), cells.percent(run.gap()), cells.rounded(run.seconds), cells.memory(run)]
        for case, run in runs.items()
    ]
    return cells.table("Case | Value | Proven gap | Time, s | Memory, MB", rows)


CASES = from_reference("ranking", ["credit-rules", "law-two"])
PROOFS = Job("ranking", 1, CASES, measure_proofs, proof_table)
HEURISTIC = Job("heuristics", 1, CASES, measure_heuristics, heuristic_table)
LONG = Job("long-ranking", 2, listed(["top 1000"], ["top 200"]), measure_long, long_table)
