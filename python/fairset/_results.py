"""What every command returns."""

import html
import json
import math
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal

from fairset import _native
from fairset._frames import Library, Rows
from fairset._search import Infeasible, NoAnswer

_NOTEBOOK_FRAME = '<iframe sandbox srcdoc="{}" style="width: 100%; height: 40em; border: 0"></iframe>'


class Forms:
    """The texts of a result. Each is made when it is first asked for, and all of them before it is pickled."""

    def __init__(self, shown: _native.Presentation) -> None:
        self._shown = shown

    @cached_property
    def summary(self) -> str:
        summary, explanation = self._shown.summary(), self.explanation
        return summary if explanation in summary else summary + explanation

    @cached_property
    def explanation(self) -> str:
        return self._shown.explanation()

    @cached_property
    def html(self) -> str | None:
        try:
            return self._shown.report()
        except _native.InputError:
            return None

    def __getstate__(self) -> dict[str, object]:
        return {"summary": self.summary, "explanation": self.explanation, "html": self.html}


class Answer:
    """What a call came to, before it is put in the terms of its command."""

    def __init__(self, shown: _native.Presentation) -> None:
        self._shown = shown
        self.json: dict[str, Any] = json.loads(shown.json())
        self.forms = Forms(shown)

    def table(self, name: str = "", library: Library = "pandas") -> Rows:
        header, *rows = json.loads(self._shown.table(name)) or [[]]
        return Rows(header, rows, library)

    def shown(self) -> dict[str, Any]:
        """The fields of Shown."""
        return {"json": self.json, "_forms": self.forms}

    def outcome(self) -> dict[str, Any]:
        """The fields that every Result starts with. Raises if there is no answer."""
        if error := failure(self.json):
            raise error
        return outcome(self.json) | self.shown()


def failure(result: dict[str, Any]) -> Infeasible | NoAnswer | None:
    if result["status"] == "infeasible":
        return Infeasible(result["conflict"])
    if result["status"] == "unknown":
        return NoAnswer("no answer was found, though one may exist; try algorithm='auto' or a longer time_limit")
    return None


def outcome(result: dict[str, Any]) -> dict[str, Any]:
    """JSON has null where there is no bound."""
    fields = {name: result[name] for name in ("status", "algorithm", "guarantee")}
    for name, if_null in (("objective", math.nan), ("bound", math.inf), ("gap", math.nan)):
        fields[name] = if_null if result[name] is None else float(result[name])
    return fields


@dataclass(frozen=True, eq=False, kw_only=True)
class Shown:
    """What the command would print. `json` is the object of --json."""

    json: dict[str, Any] = field(repr=False)
    _forms: Forms = field(repr=False)

    @property
    def summary(self) -> str:
        """How good the answer is, in plain words."""
        return self._forms.summary

    @property
    def explanation(self) -> str:
        """The answer to `why`, in plain words."""
        return self._forms.explanation

    @property
    def html(self) -> str | None:
        """The page that `report` writes, if the command has one."""
        return self._forms.html

    def _repr_html_(self) -> str:
        # In a frame of its own, the page's styles do not reach the notebook.
        page = self.html
        return f"<pre>{html.escape(self.summary)}</pre>" if page is None else _NOTEBOOK_FRAME.format(html.escape(page))


@dataclass(frozen=True, eq=False, kw_only=True)
class Tabular(Shown):
    _make_frame: Callable[[], Any] = field(repr=False)

    @cached_property
    def frame(self) -> Any:
        """The answer as a table: of Polars or PyArrow if the main input was, and otherwise of pandas."""
        return self._make_frame()


@dataclass(frozen=True, eq=False)
class Result(Tabular):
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
