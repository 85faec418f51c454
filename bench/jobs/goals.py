"""Matchings with tags, goals in turn and minimum sizes, beside HiGHS on one integer program for each level."""

import json
import tempfile
import time
from functools import partial
from pathlib import Path

import numpy as np

from bench import cells
from bench.jobs import Job, Results, Runs, listed
from bench.measure import Run, Stopwatch, run_peer, time_command
from bench.peers import load_highs, nonzero
from bench.problems.goals import Goals, make_form
from bench.problems.program import Array, Program
from bench.setting import Setting, cached

# The goals, the minimum size, and the seconds that HiGHS is given.
CASES = {
    "umass": ("weight", 0, 20),
    "umass-shared-out": ("placed,weight", 0, 150),
    "20,000 students, firsts": ("placed,firsts", 0, 25),
    "20,000 students, worst": ("placed,worst", 0, 25),
    "20,000 students, minimum size": ("placed,weight", 20, 10),
}


def highs_in_turn(rules: Program, levels: list[Array], watch: Stopwatch) -> None:
    """Each level starts from the answer to the one before, whose value becomes a row."""
    solver = load_highs(rules, True, mip_rel_gap=0.0)
    columns = np.arange(len(rules.weights))
    watch.start()
    end = time.perf_counter() + watch.limit
    values = None
    for weights in levels:
        solver.changeColsCost(len(columns), columns, weights)
        if values is not None:
            solver.setSolution(len(columns), columns, values)
        solver.setOptionValue("time_limit", max(0.0, end - time.perf_counter()))
        solver.run()
        if solver.getModelStatus().name != "kOptimal":
            return watch.stop(False)
        values = np.round(solver.getSolution().col_value)
        used = np.flatnonzero(weights)
        solver.addRow(weights @ values, np.inf, len(used), used, weights[used])
    watch.stop(True)
    return watch.answer(nonzero(values))


def state(setting: Setting, case: str) -> tuple[list[object], Goals]:
    if case.startswith("umass"):
        folder = setting.shared / "data" / "matching" / "umass"
        files = [folder / "choices.csv", "--items", folder / "students.csv", "--platforms", folder / "sections.csv"]
        flags = ["--quotas", folder / "quotas.csv", "--weight", "interest", "--tags", "slot"]
        return [*files, *flags], Goals.of_sections(folder)
    folder, size = cached(setting.inputs / "form-20000", make_form), CASES[case][1]
    files = [folder / "form.csv", "--platforms", folder / "courses.csv", "--quotas", folder / "quotas.csv"]
    return [*files, "--choices", "choice*", *(["--min-size", size] if size else [])], Goals.of_form(folder, size)


def run_match(command: list[object], problem: Goals) -> Run:
    with tempfile.TemporaryDirectory() as folder:
        output = Path(folder, "answer.json")
        run, _ = time_command(command, output)
        result = json.loads(output.read_text())
    run.value, run.broken = problem.check(problem.find(result["solution"]))
    if run.value != result["objective"]:
        raise RuntimeError(f"fairset states a value of {result['objective']}, and the checker counts {run.value}")
    run.bound, run.finished = result["bound"], result["status"] == "optimal"
    return run


def measure(setting: Setting, case: str) -> Runs:
    goals, _, limit = CASES[case]
    arguments, problem = state(setting, case)
    ours = run_match(setting.command("match", *arguments, "--goal", goals, "--json", threads=1), problem)
    peer = run_peer(partial(highs_in_turn, *problem.program(goals.split(","))), problem.check, setting.limit(limit))
    if ours.finished and peer.finished and ours.value != peer.value:
        raise RuntimeError(f"{case}: fairset proves {ours.value}, and HiGHS {peer.value}")
    return {"fairset": ours, "HiGHS": peer}


def table(results: Results) -> str:
    rows = [
        [case, f"`{CASES[case][0]}`", cells.value(runs["fairset"]), cells.percent(runs["fairset"].gap())]
        + [*map(cells.seconds, runs.values()), cells.speedup(runs["fairset"], runs["HiGHS"])]
        for case, runs in results.items()
    ]
    return cells.table("Case | Goals | Weight | Gap | fairset, s | HiGHS, s | Against HiGHS", rows)


JOBS = [Job("goals", 1, listed(list(CASES), ["umass"]), measure, table)]
