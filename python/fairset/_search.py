"""The keywords that commands share, and their errors and warnings."""

import os
import sys
import warnings
from collections.abc import Callable, Iterable
from contextvars import ContextVar
from typing import Any, NamedTuple, TypeAlias, TypedDict

Path: TypeAlias = str | os.PathLike[str]

is_quiet = ContextVar("is_quiet", default=False)


class Progress(NamedTuple):
    """The state of a search: the value of its best answer so far, if it has one, and its bound."""

    seconds: float
    objective: float | None
    bound: float


class Common(TypedDict, total=False):
    config: Path
    quiet: bool


class Output(Common, total=False):
    output: Path
    json: bool


class Search(Output, total=False):
    time_limit: float
    gap: float | str
    threads: int
    seed: int
    algorithm: str
    progress: bool | Callable[[Progress], object]


class Reading(Common, total=False):
    delimiter: str
    decimal: str
    encoding: str
    sheet: str | int
    no_header: bool


class TableOutput(Output, Reading, total=False):
    pass


class TableSearch(Search, Reading, total=False):
    pass


class Infeasible(Exception):
    """The rules are proven to have no answer. `conflict` lists a few that cannot hold together.

    After `rank(query=...)`, `partial` has the rankings of the other queries.
    """

    partial: Any = None

    def __init__(self, conflict: list[str]) -> None:
        super().__init__(conflict)
        self.conflict = conflict

    def __str__(self) -> str:
        return "\n  ".join(["the rules cannot all be met; in conflict:", *self.conflict])


class NoAnswer(Exception):
    """No answer was found, and it is not proven that none exists. `partial` is as for Infeasible."""

    partial: Any = None


class InputWarning(UserWarning):
    """Something in the input was assumed, was skipped, or has no effect."""


def warn(messages: Iterable[str]) -> None:
    """Points each warning at the nearest caller outside this package."""
    if is_quiet.get():
        return
    for message in messages:
        level = 1
        while sys._getframe(level).f_globals.get("__package__") == __package__:
            level += 1
        warnings.warn(message, InputWarning, stacklevel=level + 1)
