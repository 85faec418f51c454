"""What every search takes and returns."""

import sys
import warnings
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal, TypedDict

from fairset._native import InputError

if TYPE_CHECKING:
    from pandas import DataFrame


class Search(TypedDict, total=False):
    time_limit: float
    gap: float | str
    threads: int
    seed: int
    algorithm: str


class Infeasible(Exception):
    """The rules are proven to have no answer. `conflict` lists a few that cannot hold together."""

    def __init__(self, conflict: list[str]) -> None:
        super().__init__(conflict)
        self.conflict = conflict

    def __str__(self) -> str:
        return "\n  ".join(["the rules cannot all be met; in conflict:", *self.conflict])


class NoAnswer(Exception):
    """No answer was found, and it is not proven that none exists."""


class InputWarning(UserWarning):
    """Something in the input was assumed, was skipped, or has no effect."""


@dataclass(frozen=True, eq=False)
class Result:
    """An answer, and how good it is: no answer is worth more than `bound`, and `gap` is 1 − objective / bound.

    `guarantee` is the worst-case ratio that theory promises for the algorithm on this instance.
    """

    status: Literal["optimal", "feasible", "relaxed"]
    objective: float
    bound: float
    gap: float
    algorithm: str
    guarantee: float | None
    solution: list[Any] = field(repr=False)
    _make_frame: Callable[[], "DataFrame"] = field(repr=False)

    @cached_property
    def frame(self) -> "DataFrame":
        """The answer as a table. Only this needs pandas."""
        return self._make_frame()


def search_options(given: Search) -> dict[str, object]:
    if unknown := given.keys() - Search.__optional_keys__:
        raise TypeError(f"unexpected keyword argument {min(unknown)!r}")
    options = {name: value for name, value in given.items() if value is not None}
    if isinstance(gap := options.get("gap"), str):
        try:
            options["gap"] = float(gap.removesuffix("%")) / (100 if gap.endswith("%") else 1)
        except ValueError:
            raise InputError(f"gap={gap!r}: give a share such as '0.1%' or 0.001") from None
    return options


def warn(messages: Iterable[str]) -> None:
    """Points each warning at the nearest caller outside this package."""
    for message in messages:
        level = 1
        while sys._getframe(level).f_globals.get("__package__") == __package__:
            level += 1
        warnings.warn(message, InputWarning, stacklevel=level + 1)


def outcome(answer: dict[str, Any]) -> dict[str, Any]:
    """The fields that every result starts with. Raises if there is no answer."""
    warn(answer["warnings"])
    if answer["status"] == "infeasible":
        raise Infeasible(answer["conflict"])
    if answer["status"] == "unknown":
        raise NoAnswer("no answer was found, though one may exist; try algorithm='auto' or a longer time_limit")
    return {name: answer[name] for name in ("status", "objective", "bound", "gap", "algorithm", "guarantee")}
