"""One trip through the library: keywords become flags and tables, it runs, and what was asked for is written."""

import os
import sys
import time
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from numbers import Real
from typing import Any

from fairset import _native
from fairset._copies import Copies
from fairset._keywords import flag_values
from fairset._results import Answer
from fairset._search import Progress, warn
from fairset._tables import Table

# The columns that plain tuples stand for.
USUAL_HEADERS = {
    "allowed": ("event", "slot"),
    "bounds": ("attribute", "value", "top", "min", "max"),
    "forbid": ("item", "platform"),
    "force": ("item", "platform"),
    "items": ("item", "capacity"),
    "keep": ("item", "platform"),
    "platforms": ("platform", "capacity"),
    "quotas": ("side", "owner", "attribute", "value", "max", "min"),
    "values": ("id", "position", "value"),
}
_FURTHER_TABLES = ("usage", "unmatched")
_WRITTEN = ("output", "report", "certificate", "hypergraph", "journal", "solution", *_FURTHER_TABLES)
# Python takes any larger number, where the command line stops at these.
_CEILINGS = {"time_limit": 1e9, "threads": 256}
_ZERO_IS_DEFAULT = ("threads", "expect")


class Call:
    """Gives the library each keyword that it declares as a flag. The others say what to write, or are the caller's."""

    def __init__(self, native: _native.Call, keywords: Mapping[str, Any]) -> None:
        self.native = native
        self.keywords = keywords
        self.tables: dict[str, Table] = {}  # by flag
        self.inputs = paths([keywords.get("config")])
        self.outputs = paths(map(keywords.get, _WRITTEN))
        self.copies = Copies(self.path("certificate"))
        flags = {flag[0].removeprefix("--").replace("-", "_"): flag for flag in native.flags() if flag[0][0] == "-"}
        taken = [(name, *flags[name]) for name in keywords if name in flags]
        for name, flag, kind, shape in taken:
            if shape != "table":
                self._set(name, flag, kind, shape)
            else:
                native.set(flag, name)  # for its place among the rules; it is read once all flags are known
        for name, flag, _, shape in taken:
            if shape == "table":
                self._add_table(flag, name, keywords[name], USUAL_HEADERS.get(name, ()))

    def _set(self, name: str, flag: str, kind: str, shape: str) -> None:
        value = self.keywords[name]
        if name in _ZERO_IS_DEFAULT and value == 0:
            return
        if name in _CEILINGS and isinstance(value, Real):
            value = min(value, _CEILINGS[name])
        for word in flag_values(name, kind, shape, value):
            self.native.set(flag, word)
            if kind.startswith("ID") and word.startswith("@"):
                self.inputs.append(word[1:])

    def _add_table(self, flag: str, name: str, data: Any, usual_header: Sequence[str]) -> Table:
        table = self.tables[flag] = Table(name, data, partial(self.native.read_table, flag), usual_header)
        if table.path is not None:
            self.inputs.append(table.path)
            warn(table.native.notes())
        return table

    def main_table(self, data: Any, usual_header: Sequence[str] = ()) -> Table:
        name = next(flag for flag, _, shape in self.native.flags() if shape == "table" and flag[0] != "-")
        return self._add_table(name, name, data, usual_header)

    def table(self, name: str) -> Table | None:
        return self.tables.get(f"--{name}")

    def path(self, name: str) -> str:
        return "".join(paths([self.keywords.get(name)]))

    def check_outputs(self, is_table: bool = True) -> None:
        _native.check_outputs(self.outputs, self.inputs)
        if not self.keywords.get("json"):
            _native.check_answer_path(self.path("output"), is_table)
        for name in _FURTHER_TABLES:
            _native.check_answer_path(self.path(name), True)

    def hand_over_tables(self) -> None:
        for flag, table in self.tables.items():
            is_copied = self.copies.are_wanted and table.path is None
            read = partial(self.native.read_table, flag)
            self.native.set_table(flag, self.copies.of_table(table, read) if is_copied else table.native)

    def run(self, is_table: bool = True) -> Answer:
        """`is_table` says whether the answer is one. As on the command line, an infeasible problem has its outputs."""
        with self.copies:
            self.check_outputs(is_table)
            self.hand_over_tables()
            shown = _run_with_progress(self.native, self.keywords.get("progress"))
            warn(shown.warnings())
            self.deliver(shown)
        return Answer(shown)

    def deliver(self, shown: _native.Presentation) -> None:
        raw = bool(self.keywords.get("raw"))
        if path := self.path("output"):
            shown.write(path, bool(self.keywords.get("json")), raw)
        for name in _FURTHER_TABLES:
            if path := self.path(name):
                shown.write_table(name, path, raw)
        if path := self.path("report"):
            _native.write_file(path, shown.report())
        if path := self.path("certificate"):
            shown.write_certificate(path, self.native.given())


def paths(values: Iterable[Any]) -> list[str]:
    """Those of the values that name a file."""
    return [os.fspath(value) for value in values if value is not None and not isinstance(value, bool) and value != ""]


def _run_with_progress(native: _native.Call, progress: bool | Callable[[Progress], object] | None) -> Any:
    if not progress:
        return native.run(None)
    tell = _show if progress is True else progress
    start = time.perf_counter()
    try:
        return native.run(lambda objective, bound: tell(Progress(time.perf_counter() - start, objective, bound)))
    finally:
        if progress is True:
            print(file=sys.stderr)


def _show(progress: Progress) -> None:
    best = "none yet" if progress.objective is None else f"{progress.objective:.10g}"
    line = f"{progress.seconds:.1f} s   best {best}   bound {progress.bound:.10g}"
    print(f"\r{line:60}", end="", file=sys.stderr, flush=True)
