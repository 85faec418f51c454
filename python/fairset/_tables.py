"""Tables on their way to the library, and chosen rows on their way back."""

import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cached_property
from typing import Any, Protocol, TypeAlias

from fairset import _native
from fairset._frames import Frame, Library, Rows, plain, plain_values
from fairset._search import Path


class ArrowStream(Protocol):
    def __arrow_c_stream__(self, requested_schema: Any = None) -> object: ...


class LazyFrame(Protocol):
    def collect_schema(self) -> object: ...


TableLike: TypeAlias = ArrowStream | LazyFrame | Mapping[Any, Iterable[Any]] | Iterable[Any] | Path


class Table:
    """A frame, a file, a dict of columns, or rows: dicts, named tuples, or plain tuples of `usual_header`.

    The index of a frame comes first. An unnamed index of integers may hold ids, or only what is left of the numbering
    of rows after a filter or a sort; it waits in `labels` until _ids.py decides.
    """

    def __init__(
        self, name: str, data: Any, read: Callable[[str], _native.Table], usual_header: Sequence[str] = ()
    ) -> None:
        self.name = name
        self.path = os.fspath(data) if isinstance(data, str | os.PathLike) else None
        self.frame = Frame.of(data)
        self.has_usual_header = False
        self.labels: list[int] | None = None
        self._index: list[tuple[Any, list[Any]]] = []
        self._index_width = 0  # how many of the columns come from the index
        self._columns: list[list[Any]] = []
        if self.path is not None:
            self.native = read(self.path)
            self.header: list[Any] = self.native.header()
            return
        named = [(title, plain_values(column)) for title, column in self._named_columns(data, usual_header)]
        if self.frame is not None:
            named = self._take_index(self.frame, [title for title, _ in named]) + named
        self._set_columns(named)
        if len(set(map(len, self._columns))) > 1:
            raise _native.InputError(f"{name}: the columns differ in length")

    def _named_columns(self, data: Any, usual_header: Sequence[str]) -> list[tuple[Any, Any]]:
        if self.frame is not None:
            return self.frame.columns()
        if fields := getattr(getattr(data, "dtype", None), "names", None):
            return [(title, data[title]) for title in fields]
        if isinstance(data, Mapping) and not any(map(_is_no_column, data.values())):
            return list(data.items())
        if isinstance(data, Iterable) and not isinstance(data, Mapping):
            return self._row_columns(list(data), usual_header)
        raise TypeError(f"{self.name} must be a data frame, a path, a dict of lists, or a list of dicts")

    def _row_columns(self, rows: list[Any], usual_header: Sequence[str]) -> list[tuple[Any, Any]]:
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
            raise TypeError(f"the rows of {self.name} must be dicts{tuples}")
        titles = dict.fromkeys(title for row in rows for title in row)
        return [(title, [row.get(title) for row in rows]) for title in titles]

    def _take_index(self, frame: Frame, titles: list[Any]) -> list[tuple[Any, list[Any]]]:
        """Returns the levels that are surely data. Those without a name are called as `reset_index` calls them."""
        levels = frame.index()
        certain = []
        for number, level in enumerate(levels):
            title = level.name
            if title is None:
                title = unused("index" if len(levels) == 1 else f"level_{number}", titles, "frame_")
            elif title in titles:
                continue
            self._index.append((title, plain_values(level)))
            if level.name is not None or level.dtype.kind not in "iu":
                certain.append(self._index[-1])
            elif self.labels is None:
                self.labels = self._index[-1][1]
        self._index_width = len(certain)
        return certain

    def _set_columns(self, named: list[tuple[Any, list[Any]]]) -> None:
        self.header = [title for title, _ in named]
        self._columns = [column for _, column in named]

    @cached_property
    def native(self) -> _native.Table:
        return _native.make_table(self.name, [text(title) for title in self.header], self._columns)

    @property
    def library(self) -> Library:
        return "pandas" if self.frame is None else self.frame.library

    @property
    def has_own_labels(self) -> bool:
        """Whether there are labels, and they do more than number the rows."""
        return self.labels is not None and self.labels != list(range(len(self.labels)))

    def single_index(self, even_if_plain: bool = False) -> int | None:
        """The column that holds the index, if that has one level and does more than number the rows.

        Labels become the last column, so that the others keep their numbers.
        """
        if len(self._index) != 1 or not (self._index_width or self.has_own_labels or even_if_plain):
            return None
        if self._index_width:
            return 0
        self._set_columns([*zip(self.header, self._columns, strict=True), *self._index])
        self.labels = None
        return len(self.header) - 1

    def put_labels_first(self) -> None:
        self._set_columns(self._index + list(zip(self.header, self._columns, strict=True))[self._index_width :])
        self._index_width = len(self._index)
        self.labels = None

    def column(self, column: int) -> list[Any]:
        return self._columns[column] if self.path is None else self.native.column(column)

    def find(self, title: object) -> int | None:
        """The column that the library takes for this title."""
        return _native.make_table(self.name, list(map(text, self.header)), []).find_column(text(title))

    def originals(self, column: int) -> dict[str, Any]:
        """The values of a column, by the text that the library has for them."""
        return {} if self.path is not None else {id_text(value): value for value in self._columns[column]}

    def take(self, rows: list[int]) -> Frame | Rows:
        if self.frame is not None:
            return self.frame.take(rows)
        if self.path is not None:
            return Rows(self.header, [self.native.row(row) for row in rows])
        return Rows(self.header, [[column[row] for column in self._columns] for row in rows])


def _is_no_column(value: object) -> bool:
    return isinstance(value, str | Mapping) or not isinstance(value, Iterable)


def unused(title: str, titles: Sequence[Any], prefix: str) -> str:
    while title in titles:
        title = prefix + title
    return title


def text(name: object) -> str:
    return "" if name is None else str(name)


def id_text(value: object) -> str:
    """As the library has it in a cell: 7.0 is 7."""
    return _native.cell_text(plain(value)).strip()


def several(values: Any) -> list[Any]:
    """One name or rule, or several."""
    if values is None:
        return []
    return (
        [values] if isinstance(values, str | os.PathLike) or not isinstance(values, Iterable) else plain_values(values)
    )
