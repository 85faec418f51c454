"""Whether the unnamed integer index of a pandas frame holds ids, such as student numbers, or only numbers the rows.

A filter or a sort leaves such an index behind, so it counts only where the other tables, or the place of the columns,
show that the first column cannot be what the command takes it for.
"""

import fnmatch
import re
from collections.abc import Iterable
from contextlib import suppress
from typing import Any

from fairset._search import warn
from fairset._tables import Table, id_text, several, text

_ID_TITLE = re.compile(r"(.*[ _-])?(id|no|number|name|code|key)|item|platform|student|person", re.IGNORECASE)


def _texts(values: Iterable[Any]) -> set[str]:
    with suppress(TypeError):  # a cell may be a list
        values = set(values)
    return set(map(id_text, values)) - {""}


def ids_in(table: Table | None, column: int = 0) -> set[str]:
    return _texts(table.column(column)) if table is not None and column < len(table.header) else set()


def _possible_ids(table: Table | None) -> set[str]:
    return ids_in(table) | _texts(table.labels or ()) if table is not None else set()


def _could_be_ids(values: list[Any]) -> bool:
    is_whole = all(value is not None and not (isinstance(value, float) and value % 1) for value in values)
    return is_whole and len(_texts(values)) == len(values)


def has_labels(*tables: Table | None) -> bool:
    return any(table is not None and table.labels is not None for table in tables)


def goes_by_row_number(table: Table, labels: set[str]) -> bool:
    """Whether a table about the rows that have these labels names them by their numbers from 1."""
    ids, numbers = ids_in(table), set(map(str, range(1, len(labels) + 1)))
    return ids == numbers or ids <= numbers and _texts(table.labels or ()) != labels


def settle_list(table: Table | None, known: set[str], id_title: object = None, capacity: object = None) -> None:
    """For a table with a row for each id. `known` are ids that it should hold."""
    if table is None or table.labels is None:
        return
    if id_title is not None and table.find(id_title) is not None:
        return
    if not table.header or 0 in (table.find("capacity"), None if capacity is None else table.find(capacity)):
        table.put_labels_first()
    elif known:
        is_plausible = table.has_own_labels or not _ID_TITLE.fullmatch(text(table.header[0]))
        if is_plausible and known <= _texts(table.labels) and not known <= ids_in(table):
            table.put_labels_first()
    elif table.has_own_labels and not _could_be_ids(table.column(0)):
        table.put_labels_first()


def settle_pairs(table: Table | None, weight: object = None, seconds: Table | None = None) -> None:
    """For a table with a row for each pair. `seconds` lists the ids that the second column should hold."""
    if table is None or table.labels is None:
        return
    if len(table.header) < 2 or (weight is not None and table.find(weight) in (0, 1)):
        if table.has_own_labels or seconds is not None and ids_in(table) <= _possible_ids(seconds):
            table.put_labels_first()
    elif table.has_own_labels and seconds is not None:
        known = _possible_ids(seconds)
        if ids_in(table) <= known and not ids_in(table, 1) <= known:
            table.put_labels_first()


def choice_columns(table: Table, choices: object) -> list[int]:
    patterns = [part.strip() for given in several(choices) for part in [text(given), *text(given).split(",")]]
    named = set(map(table.find, patterns))
    return [
        column
        for column, title in enumerate(table.header)
        if column in named or any(fnmatch.fnmatchcase(text(title).casefold(), p.casefold()) for p in patterns)
    ]


def settle_form(table: Table, choices: object) -> None:
    """For a table with a row for each item, and its choices in the columns that `choices` names."""
    if table.labels is not None and 0 in choice_columns(table, choices):
        table.put_labels_first()


def settle_matrix(table: Table, platforms: Table | None) -> None:
    """For a table with a row for each item and a column for each platform."""
    if table.labels is None or not table.header:
        return
    title, first = text(table.header[0]), table.column(0)
    if platforms is not None:
        if title.strip() in ids_in(platforms):
            table.put_labels_first()
    elif table.has_own_labels and not _ID_TITLE.fullmatch(title) and not any(isinstance(id, str) for id in first):
        if _could_be_ids(first):
            remedy = "if that column holds the items, pass frame.reset_index(drop=True)"
            warn([f"{table.name}: the index is read as the items, and {title!r} as a platform; {remedy}"])
        table.put_labels_first()
