"""The one path from any library's frame or column to Python's own values, and back. It imports none of them."""

import math
import re
import struct
import sys
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, Literal

from fairset import _native

Library = Literal["pandas", "polars", "pyarrow"]

_PLAIN_TYPES = {str, int, float, bool, type(None)}


@dataclass
class Frame:
    """A frame of pandas, Polars or PyArrow, behind the few operations that are needed."""

    library: Library
    data: Any

    @staticmethod
    def of(data: Any) -> "Frame | None":
        """None if it is no frame. A lazy one is computed, and one of another library is read through Arrow."""
        kind = type(data)
        if hasattr(kind, "collect_schema") and hasattr(kind, "collect"):
            data = data.collect()
        elif hasattr(kind, "npartitions") and hasattr(kind, "compute"):
            data = data.compute()
        kind = type(data)
        if hasattr(kind, "iloc"):
            return Frame("pandas", data) if data.ndim == 2 else None
        if hasattr(kind, "get_columns"):
            return Frame("polars", data)
        if hasattr(kind, "__arrow_c_stream__") and (hasattr(kind, "columns") or hasattr(kind, "schema")):
            import pyarrow

            return Frame("pyarrow", pyarrow.table(data))
        return None

    def columns(self) -> list[tuple[Any, Any]]:
        """Each title and column, without the index."""
        if self.library == "pandas":
            return list(self.data.items())
        if self.library == "polars":
            return [(column.name, column) for column in self.data.get_columns()]
        return list(zip(self.data.column_names, self.data.columns, strict=True))

    def index(self) -> list[Any]:
        """The levels of the index, which only pandas has."""
        if self.library != "pandas":
            return []
        return [self.data.index.get_level_values(level) for level in range(self.data.index.nlevels)]

    def take(self, rows: list[int]) -> "Frame":
        if self.library == "pyarrow":
            import pyarrow

            return Frame(self.library, self.data.take(pyarrow.array(rows, pyarrow.int64())))
        return Frame(self.library, self.data.take(rows) if self.library == "pandas" else self.data[rows, :])

    def renamed(self, old: str, new: str) -> "Frame":
        if self.library == "pandas":
            return Frame(self.library, self.data.rename(columns={old: new}))
        if self.library == "polars":
            return Frame(self.library, self.data.rename({old: new}, strict=False))
        return Frame(self.library, self.data.rename_columns([new if t == old else t for t in self.data.column_names]))

    def with_column(self, title: str, values: list[Any], position: int | None = None) -> "Frame":
        position = self.data.shape[1] if position is None else position
        if self.library == "pandas":
            data = self.data.copy()
            data.insert(position, title, values)
        elif self.library == "polars":
            data = self.data.clone().insert_column(position, sys.modules["polars"].Series(title, values))
        else:
            data = self.data.add_column(position, title, [values])
        return Frame(self.library, data)

    def make(self) -> Any:
        return self.data.copy() if self.library == "pandas" else self.data


@dataclass
class Rows:
    """Rows of plain values that stand in for a frame, so that its library is imported only on demand."""

    header: Sequence[Any]
    rows: Sequence[Sequence[Any]]
    library: Library = "pandas"

    @staticmethod
    def of_records(records: list[dict[str, Any]], library: Library) -> "Rows":
        header = list(dict.fromkeys(title for record in records for title in record))
        return Rows(header, [list(map(record.get, header)) for record in records], library)

    def take(self, rows: list[int]) -> "Rows":
        return Rows(self.header, [self.rows[row] for row in rows], self.library)

    def renamed(self, old: str, new: str) -> "Rows":
        return Rows([new if title == old else title for title in self.header], self.rows, self.library)

    def with_column(self, title: str, values: list[Any], position: int | None = None) -> "Rows":
        at = len(self.header) if position is None else position
        rows = [[*row[:at], value, *row[at:]] for row, value in zip(self.rows, values, strict=True)]
        return Rows([*self.header[:at], title, *self.header[at:]], rows, self.library)

    def records(self) -> list[dict[str, Any]]:
        return [dict(zip(self.header, row, strict=True)) for row in self.rows]

    def make(self) -> Any:
        if self.library == "pandas":
            import pandas

            return pandas.DataFrame(self.rows, columns=list(self.header))
        columns = {str(title): _of_one_type([row[at] for row in self.rows]) for at, title in enumerate(self.header)}
        if self.library == "polars":
            import polars

            return polars.DataFrame(columns, strict=False)
        import pyarrow

        return pyarrow.table(columns)


def _of_one_type(values: list[Any]) -> list[Any]:
    """An Arrow column cannot mix text and numbers. A blank among numbers is missing."""
    if all(isinstance(value, str | None) for value in values):
        return values
    values = [None if value == "" else value for value in values]
    if any(isinstance(value, str) for value in values):
        return [None if value is None else str(value) for value in values]
    return values


def plain_values(column: Iterable[Any]) -> list[Any]:
    """Python's own values, with None for each that is missing. A float32 0.1 is 0.1."""
    values = _to_list(column)
    types = set(map(type, values))
    if not types <= _PLAIN_TYPES:
        values = list(map(plain, values))
    if float not in types:
        return values
    widen = _widener(column)
    return [value if type(value) is not float else widen(value) if value == value else None for value in values]


def _widener(holder: Any) -> Callable[[float], float]:
    """What gives a float of a column or scalar the decimal digits that it shows there."""
    kind = getattr(holder, "dtype", getattr(holder, "type", None))
    name = str(getattr(getattr(kind, "categories", None), "dtype", kind)).lower()
    if re.search(r"float16|halffloat", name):
        return _widen_float16
    return _native.widen_float32 if re.search(r"float32|\bfloat\b", name) else float


def _to_list(column: Any) -> list[Any]:
    if type(column).__module__.startswith("numpy") and column.dtype.kind in "mM" and "[ns]" in column.dtype.name:
        column = column.astype(column.dtype.name.replace("[ns]", "[us]"))  # or NumPy would give integers
    for method in ("to_pylist", "tolist", "to_list"):
        if hasattr(column, method):
            values: list[Any] = getattr(column, method)()
            return values
    return list(column)


def plain(value: Any) -> Any:
    """One value as Python's own, or None if it is missing."""
    kind = type(value)
    if kind in _PLAIN_TYPES or isinstance(value, Decimal):
        return None if value != value else value
    if kind.__name__ in ("NAType", "NaTType", "MaskedConstant"):
        return None
    if hasattr(kind, "as_py"):
        inner = plain(value.as_py())
        return _widener(value)(inner) if type(inner) is float else inner
    if kind.__name__ in ("longdouble", "clongdouble"):  # which `tolist` leaves as they are
        return plain(float(value) if kind.__name__ == "longdouble" else complex(value))
    if kind.__module__.startswith("numpy"):
        return plain_values(value) if value.ndim else plain_values(value.reshape(1))[0]
    if kind in (list, tuple):
        return kind(map(plain, value))
    return value


def _widen_float16(value: float) -> float:
    """The shortest decimal that gives the same float16."""
    largest = 65504
    for digits in range(1, 6):
        short = float(f"{value:.{digits}g}")
        if not math.isfinite(short) or abs(short) <= largest and struct.pack("e", short) == struct.pack("e", value):
            return short
    return value
