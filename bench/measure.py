"""Timing one solver on one input, and checking its answer."""

import json
import math
import multiprocessing
import re
import subprocess
import tempfile
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any

from bench.problems.program import Array, Verdict


@dataclass
class Run:
    seconds: float
    finished: bool = True  # it reached what it was asked for, and was not stopped by the clock
    value: float | None = None  # as the checker counts it
    broken: int = 0
    bound: float | None = None
    megabytes: float | None = None
    trace: list[tuple[float, float]] = field(default_factory=list)  # seconds and proven gap

    def gap(self) -> float | None:
        return None if self.value is None or self.bound is None else relative_gap(self.value, self.bound)


def relative_gap(value: float, bound: float) -> float:
    return max(0, bound - value) / abs(bound) if bound and math.isfinite(bound - value) else 1


def median(measure: Callable[[], Run]) -> Run:
    """Short runs are noisy, so one that finishes within a second is made three times."""
    first = measure()
    if first.seconds >= 1 or not first.finished:
        return first
    return sorted([first, measure(), measure()], key=lambda run: run.seconds)[1]


def time_call(function: Callable[[], object]) -> Run:
    def once() -> Run:
        start = time.perf_counter()
        function()
        return Run(time.perf_counter() - start)

    return median(once)


def time_command(command: Sequence[object], output: Path) -> tuple[Run, str]:
    """Times a whole process that writes to `output`, and returns its standard error too."""
    errors = ""

    def once() -> Run:
        nonlocal errors
        # A direct child would start with this process's peak memory as its own.
        words = ["time", "--quiet", "--format", "\n%M", *map(str, command)]
        with output.open("w") as file:
            start = time.perf_counter()
            done = subprocess.run(words, stdout=file, stderr=subprocess.PIPE, text=True, check=False)
            seconds = time.perf_counter() - start
        errors, kilobytes = done.stderr.rstrip().rsplit("\n", 1)
        if done.returncode != 0:
            raise RuntimeError(f"{' '.join(words[4:])} ended with code {done.returncode}: {errors}")
        return Run(seconds, megabytes=int(kilobytes) * 1024 / 1e6)

    return median(once), errors


def read_claim(output: Path, summary: str) -> tuple[float, float]:
    """The objective and the bound that fairset states, in JSON or, beside a CSV answer, in its summary."""
    if output.suffix == ".json":
        result = json.loads(output.read_text())
        return result["objective"], result["bound"]
    if found := re.search(r"Proven optimal: value (\S+)", summary):
        return float(found[1]), float(found[1])
    if found := re.search(r"Value (\S+); no answer can exceed ([^\s,]+)", summary):
        return float(found[1]), float(found[2])
    raise RuntimeError(f"the summary states no value: {summary}")


def run_fairset(command: Sequence[object], check: Callable[[Path], Verdict], gap: float = 0) -> Run:
    with tempfile.TemporaryDirectory() as folder:
        output = Path(folder, "answer.json" if "--json" in command else "answer.csv")
        run, summary = time_command([*command, "--gap", gap], output)
        objective, run.bound = read_claim(output, summary)
        run.value, run.broken = check(output)
    if not math.isclose(objective, run.value, rel_tol=1e-9):
        raise RuntimeError(f"fairset states a value of {objective}, and the checker counts {run.value}")
    run.finished = objective == run.bound or relative_gap(objective, run.bound) <= gap + 1e-11
    return run


class Stopwatch:
    """A peer's line to the benchmark. It reports as it goes, so that little is lost if it must be killed."""

    def __init__(self, pipe: Connection, limit: float) -> None:
        self.limit = limit
        self._pipe = pipe
        self._start = 0.0

    def start(self) -> None:
        """Call once the model is built."""
        self._pipe.send(None)
        self._start = time.perf_counter()

    def stop(self, finished: bool) -> None:
        """Call once the solver returns, before reading its answer."""
        self._pipe.send({"seconds": time.perf_counter() - self._start, "finished": finished})

    def progress(self, value: float, bound: float) -> None:
        self._pipe.send({"point": (time.perf_counter() - self._start, relative_gap(value, bound))})

    def answer(self, chosen: Array | None, bound: float | None = None) -> None:
        self._pipe.send({"chosen": chosen, "bound": bound if bound is not None and math.isfinite(bound) else None})


Peer = Callable[[Stopwatch], None]


def run_peer(peer: Peer, check: Callable[[Array], Verdict], limit: float, grace: float = 0.5) -> Run:
    """Runs a peer in a process of its own, which is killed `grace` seconds after its limit."""

    def once() -> Run:
        pipe, other_end = multiprocessing.Pipe(duplex=False)
        process = multiprocessing.get_context("fork").Process(target=peer, args=[Stopwatch(other_end, limit)])
        process.start()
        other_end.close()
        state: dict[str, Any] = {"seconds": limit, "finished": False, "chosen": None, "bound": None}
        trace = []
        try:
            pipe.recv()
            deadline = time.perf_counter() + limit + grace
            while (left := deadline - time.perf_counter()) > 0 and pipe.poll(left):
                message = pipe.recv()
                state.update(message)
                if "point" in message:
                    trace.append(message["point"])
                if "finished" in message:
                    deadline = time.perf_counter() + 60  # to hand over the answer
        except EOFError:
            process.join()
            if process.exitcode != 0:
                raise RuntimeError(f"a peer ended with code {process.exitcode}") from None
        finally:
            process.kill()
            process.join()
        run = Run(state["seconds"], state["finished"], bound=state["bound"], trace=trace)
        if not run.finished:
            run.seconds = min(run.seconds, limit)
        if state["chosen"] is not None:
            run.value, run.broken = check(state["chosen"])
        return run

    return median(once)
