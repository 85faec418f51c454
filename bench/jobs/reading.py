"""Whole commands beside the time that Python needs only to parse their input."""

import csv
import json
import subprocess
from collections import deque
from dataclasses import astuple
from pathlib import Path
from tempfile import TemporaryDirectory

from bench import cells
from bench.jobs import Job, Results, Runs, listed
from bench.jobs.courses import Allocation
from bench.jobs.ranking import rank
from bench.measure import time_call, time_command
from bench.problems.ranking import Ranking
from bench.setting import Setting, cached


def iterate_csv(*paths: Path) -> None:
    for path in paths:
        with path.open(newline="") as file:
            deque(csv.reader(file), maxlen=0)


def parse_lines(path: Path) -> None:
    with path.open() as file:
        deque(map(json.loads, file), maxlen=0)


def measure_rank(setting: Setting, rows: str) -> Runs:
    path = setting.applicants(int(rows))
    problem = Ranking(path, ["--score", "score", "--top", "100", "--proportional", "sex,region"])
    return {"fairset": rank(setting, problem, threads=2), "Python": time_call(lambda: iterate_csv(path))}


def measure_greedy(setting: Setting, shape: str) -> Runs:
    paths = astuple(setting.course_files(shape))
    greedy = Allocation.named(setting, f"{shape} weighted").match(2, "greedy")
    return {"fairset": greedy, "Python": time_call(lambda: iterate_csv(*paths))}


def measure_online(setting: Setting, shape: str) -> Runs:
    allocation, files = Allocation.named(setting, f"{shape} unit"), setting.course_files(shape)
    replay = [str(word) for word in (setting.program, "simulate", *allocation.arguments, "--runs", 1, "--gap", 1)]
    arrivals = cached(
        setting.inputs / f"{shape}.jsonl",
        lambda path: subprocess.run([*replay, "--arrivals", path], check=True, capture_output=True),
    )
    with TemporaryDirectory() as folder:
        output = Path(folder, "answers.jsonl")
        command = [setting.program, "online", arrivals, "--platforms", files.platforms, "--quotas", files.quotas]
        run, _ = time_command(command, output)
        answers = [json.loads(line) for line in output.read_text().splitlines()]
    pairs = [(answer["item"], platform) for answer in answers for platform in answer["platforms"]]
    run.value, run.broken = allocation.problem.check(allocation.problem.pairs(*zip(*pairs, strict=True)))
    return {"fairset": run, "Python": time_call(lambda: parse_lines(arrivals))}


def measure(setting: Setting, case: str) -> Runs:
    command, size = case.split()
    return {"rank": measure_rank, "greedy": measure_greedy, "online": measure_online}[command](setting, size)


def table(results: Results) -> str:
    rows = []
    for case, runs in results.items():
        ours, python = runs["fairset"], runs["Python"]
        ratio = ours.seconds / python.seconds
        times = [cells.rounded(ours.seconds), cells.rounded(python.seconds)]
        rows.append([case, *times, f"{ratio:.2f}" if ratio <= 1 else f"**{ratio:.2f}**", cells.memory(ours)])
    return cells.table("Case | fairset, s | Python's parsing, s | fairset ÷ Python | Memory, MB", rows)


CASES = listed(
    ["rank 1000000", "greedy large-dense", "online large-dense"], ["rank 10000", "greedy campus", "online campus"]
)
READING = Job("reading", 2, CASES, measure, table)
