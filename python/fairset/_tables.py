"""Tables on their way to the library, and chosen rows on their way back."""

import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, TypeAlias

from fairset import _native
from fairset._search import warn

if TYPE_CHECKING:
    from pandas import DataFrame

TableLike: TypeAlias = "DataFrame | Mapping[Any, Iterable[Any]] | Iterable[Any] | str | os.PathLike[str]"

QUOTA_COLUMNS = ("side", "owner", "attribute", "value", "max", "min")


@dataclass
class Rows:
    """Rows of plain values, which become a frame when called."""

    header: Sequence[Any]
    rows: Sequence[Sequence[Any]]

    def __call__(self) -> "DataFrame":
        import pandas

        return pandas.DataFrame(self.rows, columns=list(self.header))


class Table:
    """A frame, a file, a dict of columns, or rows: dicts, named tuples, or plain tuples of `usual_header`."""

    def __init__(self, name: str, data: Any, usual_header: Sequence[str] = ()) -> None:
        self.frame = data if hasattr(data, "iloc") and data.ndim == 2 else None
        self.columns: list[list[Any]] | None = None
        self.has_usual_header = False
        if isinstance(data, str | os.PathLike):
            self.native = _native.read_table(os.fspath(data))
            self.header: list[Any] = self.native.header()
            warn(self.native.notes())
            return
        if self.frame is not None:
            named = _frame_columns(self.frame)
        elif isinstance(data, Mapping) and not any(map(_is_no_column, data.values())):
            named = list(data.items())
        elif isinstance(data, Iterable) and not isinstance(data, Mapping):
            named = self._row_columns(name, list(data), usual_header)
        else:
            raise TypeError(f"{name} must be a data frame, a path, a dict of lists, or a list of dicts")
        self.header = [title for title, _ in named]
        self.columns = [plain_values(column) for _, column in named]
        if len(set(map(len, self.columns))) > 1:
            raise _native.InputError(f"{name}: the columns differ in length")
        self.native = _native.make_table(name, [text(title) for title in self.header], self.columns)

    def _row_columns(self, name: str, rows: list[Any], usual_header: Sequence[str]) -> list[tuple[Any, Any]]:
        rows = [row._asdict() if hasattr(row, "_asdict") else row for row in rows]
        if not rows:
            return [(title, []) for title in usual_header]
        if all(
            isinstance(row, Sequence) and not isinstance(row, str) and len(row) <= len(usual_header) for row in rows
        ):
            self.has_usual_header = True
            rows = [dict(zip(usual_header, row, strict=False)) for row in rows]
        if not all(isinstance(row, Mapping) for row in rows):
            tuples = f", or tuples of ({', '.join(usual_header)})" if usual_header else ""
            raise TypeError(f"the rows of {name} must be dicts{tuples}")
        titles = dict.fromkeys(title for row in rows for title in row)
        return [(title, [row.get(title) for row in rows]) for title in titles]

    def row(self, row: int) -> list[Any]:
        return self.native.row(row) if self.columns is None else [column[row] for column in self.columns]


def _is_no_column(value: object) -> bool:
    return isinstance(value, str | Mapping) or not isinstance(value, Iterable)


def _frame_columns(frame: Any) -> list[tuple[Any, Any]]:
    """The index comes first, unless it only numbers the rows or repeats a column."""
    levels = [frame.index.get_level_values(level) for level in range(frame.index.nlevels)]
    return [
        (level.name, level)
        for level in levels
        if (level.dtype.kind not in "iu" if level.name is None else level.name not in frame.columns)
    ] + list(frame.items())


def plain_values(column: Any) -> list[Any]:
    """Python's own values, with None for each that pandas calls missing."""
    values: list[Any] = column.tolist() if hasattr(column, "tolist") else list(column)
    if getattr(column, "hasnans", False):
        return [None if is_missing else value for value, is_missing in zip(values, column.isna(), strict=True)]
    return values


def native_table(name: str, data: Any, usual_header: Sequence[str] = ()) -> _native.Table | None:
    return None if data is None else Table(name, data, usual_header).native


def text(name: object) -> str:
    return "" if name is None else str(name)


def texts(names: object) -> list[str]:
    """One name or rule, or several."""
    if names is None:
        return []
    return [str(names)] if isinstance(names, str) or not isinstance(names, Iterable) else list(map(str, names))
