"""Each job measures its cases one by one, and makes one table of docs/benchmarks.md from what was saved."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

from bench.measure import Run
from bench.setting import Setting

Runs = dict[str, Run]  # by solver
Results = dict[str, Runs]  # by case


@dataclass(frozen=True)
class Job:
    name: str
    threads: int
    cases: Callable[[Setting], Sequence[str]]
    measure: Callable[[Setting, str], Runs]
    table: Callable[[Results], str]
    separate: bool = False  # too long for the usual run, so measured only when named
    plot: Callable[[Results, Path], str] | None = None  # draws into a folder, and returns the Markdown that shows it


def listed(cases: Sequence[str], quick: Sequence[str]) -> Callable[[Setting], Sequence[str]]:
    return lambda setting: quick if setting.quick else cases


def from_reference(name: str, quick: Sequence[str]) -> Callable[[Setting], Sequence[str]]:
    return lambda setting: quick if setting.quick else list(setting.reference(name))
