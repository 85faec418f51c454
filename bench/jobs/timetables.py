"""Timetables, colourings and Latin squares beside CP-SAT, on one thread each."""

import csv
import gzip
import json
import statistics
import tempfile
from collections import defaultdict
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np

from bench import cells
from bench.jobs import Job, Results, Runs, listed
from bench.measure import Run, Stopwatch, run_peer, time_command
from bench.problems.program import Array, Verdict
from bench.setting import Setting

EXAMS = {"yor-f-83": 19, "tre-s-92": 20, "car-f-92": 28, "pur-s-93": 42}
PROBLEMS = ["latin-30-316", "latin-35-405", "latin-40-528", "school1-14", "le450_15a-15", "DSJC125.5-17"]
SEEDS = range(1, 6)
NO_ANSWER = 4  # the exit code


@dataclass
class Problem:
    values: dict[str, list[str]]  # by variable
    sets: list[tuple[str, ...]]

    @classmethod
    def of_exams(cls, path: Path, slots: int) -> "Problem":
        exams = defaultdict(set)
        with gzip.open(path, "rt") as file:
            rows = list(csv.reader(file))[1:]
        for person, exam in rows:
            exams[person].add(exam)
        values = {exam: [str(slot + 1) for slot in range(slots)] for _, exam in rows}
        return cls(values, sorted({tuple(sorted(own)) for own in exams.values() if len(own) > 1}))

    @classmethod
    def of_json(cls, path: Path) -> "Problem":
        stated = json.loads(gzip.decompress(path.read_bytes()))
        values = {str(variable["id"]): list(map(str, variable["values"])) for variable in stated["variables"]}
        return cls(values, [tuple(map(str, members)) for members in stated["sets"]])

    def check(self, chosen: dict[str, str]) -> Verdict:
        broken = sum(chosen.get(variable) not in values for variable, values in self.values.items())
        broken += sum(len({chosen.get(member) for member in members}) < len(members) for members in self.sets)
        return Verdict(len(chosen), broken)

    def check_places(self, places: Array) -> Verdict:
        """For each variable, the place of its value in its list."""
        return self.check({name: values[at] for (name, values), at in zip(self.values.items(), places, strict=True)})


def cp_sat(problem: Problem, watch: Stopwatch) -> None:
    """A Boolean for each variable and value, with the default parameters. Building the model is not timed."""
    from ortools.sat.python import cp_model

    model = cp_model.CpModel()
    takes = {name: {value: model.new_bool_var("") for value in values} for name, values in problem.values.items()}
    for options in takes.values():
        model.add_exactly_one(options.values())
    for members in problem.sets:
        by_value = defaultdict(list)
        for member in members:
            for value, literal in takes[member].items():
                by_value[value].append(literal)
        for literals in by_value.values():
            model.add_at_most_one(literals)
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    solver.parameters.max_time_in_seconds = watch.limit
    watch.start()
    is_solved = solver.solve(model) == cp_model.OPTIMAL
    watch.stop(is_solved)
    if is_solved:
        watch.answer(np.array([list(map(solver.value, options.values())).index(1) for options in takes.values()]))


def run(setting: Setting, problem: Problem, *arguments: object) -> tuple[Run, int | None]:
    """Times a whole process. For the fewest slots, the run's value is their number, and the bound comes beside it."""
    with tempfile.TemporaryDirectory() as folder:
        output = Path(folder, "answer.json")
        try:
            measured, _ = time_command(setting.command(*arguments, "--json", threads=1), output)
        except RuntimeError as error:
            if f"ended with code {NO_ANSWER}:" not in str(error):
                raise
            return Run(setting.limit(10), finished=False), None
        result = json.loads(output.read_text())
    names = ("event", "slot") if arguments[0] == "schedule" else ("variable", "value")
    chosen = {str(entry[names[0]]): str(entry[names[1]]) for entry in result["solution"]}
    measured.value, measured.broken = problem.check(chosen)
    measured.finished = result["status"] == "optimal"
    if "slots" in result:
        measured.value = len(set(chosen.values()))
    return measured, result.get("slots_bound")


def measure_race(setting: Setting, case: str) -> Runs:
    folder = setting.shared / "data" / "timetables"
    arguments: list[object]
    if case in EXAMS:
        path = folder / f"{case}.csv.gz"
        problem, arguments = Problem.of_exams(path, EXAMS[case]), ["schedule", path, "--slots", EXAMS[case]]
    else:
        path = folder / f"{case}.json.gz"
        problem, arguments = Problem.of_json(path), ["run", "simultaneous", path]
    runs = {f"seed {seed}": run(setting, problem, *arguments, "--seed", seed)[0] for seed in SEEDS}
    return runs | {"CP-SAT": run_peer(partial(cp_sat, problem), problem.check_places, setting.limit(10))}


def race_table(results: Results) -> str:
    rows, pairs = [], []
    for case, runs in results.items():
        ours = sorted((runs[f"seed {seed}"] for seed in SEEDS), key=lambda run: run.seconds)
        middle, peer = ours[len(ours) // 2], runs["CP-SAT"]
        pairs.append((middle, peer))
        name = f"{case}, {EXAMS[case]} slots" if case in EXAMS else case
        megabytes = [run.megabytes for run in ours if run.megabytes]
        rows.append(
            [
                name,
                f"{sum(run.finished for run in ours)} of {len(ours)}",
                cells.seconds(middle),
                cells.seconds(ours[-1]),
            ]
            + [f"{statistics.median(megabytes):,.0f}" if megabytes else "", cells.seconds(peer)]
            + [cells.speedup(middle, peer)]
        )
    header = "Case | Seeds solved | Median, s | Slowest, s | MB | CP-SAT, s | Median against CP-SAT"
    return f"{cells.table(header, rows)}\n\nGeometric mean: {cells.mean_speedup(pairs)}."


def measure_fewest(setting: Setting, case: str) -> Runs:
    path = setting.shared / "data" / "timetables" / f"{case}.csv.gz"
    measured, bound = run(setting, Problem.of_exams(path, 100), "schedule", path, "--slots", "fewest")
    # It minimises, so the bound is kept apart from the runs whose bounds are checked against the best value.
    return {"fairset": measured, "bound": Run(0, value=bound)}


def fewest_table(results: Results) -> str:
    rows = [
        [case, cells.value(runs["fairset"]), cells.value(runs["bound"]), cells.seconds(runs["fairset"])]
        + [cells.memory(runs["fairset"])]
        for case, runs in results.items()
    ]
    return cells.table("Case | Slots | Needed, proven | Proof, s | MB", rows)


JOBS = [
    Job("timetables", 1, listed([*EXAMS, *PROBLEMS], ["yor-f-83", "latin-30-316"]), measure_race, race_table),
    Job("slots", 1, listed(["sta-f-83", *EXAMS], ["sta-f-83"]), measure_fewest, fewest_table),
]
