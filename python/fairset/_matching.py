from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import Any, Unpack

from fairset import _native
from fairset._search import Result, Search, outcome, search_options
from fairset._tables import QUOTA_COLUMNS, Rows, Table, TableLike, native_table, text

USAGE_COLUMNS = ("side", "owner", "attribute", "value", "min", "max", "load", "price")


@dataclass(frozen=True, eq=False)
class Matching(Result):
    """`solution` lists (item, platform) pairs. If it was asked for, `usage` has each quota with its load and price."""

    usage: list[dict[str, Any]] = field(repr=False)


def match(
    choices: TableLike,
    *,
    items: "TableLike | None" = None,
    platforms: "TableLike | None" = None,
    quotas: "TableLike | None" = None,
    weight: Hashable = None,
    matrix: bool = False,
    skip_missing: bool = False,
    usage: bool = False,
    **search: Unpack[Search],
) -> Matching:
    """Assigns items to platforms so that the weight is greatest and every capacity and quota holds.

    The keywords are the flags of `fairset match`, with time_limit, gap, threads, seed and algorithm among them:

        match(choices, items=students, platforms=courses, quotas=quotas, weight="interest", gap="0.1%")

    Raises Infeasible, NoAnswer or InputError.
    """
    source = Table("choices", choices, () if matrix else ("item", "platform", "weight"))
    if weight is None and source.has_usual_header and "weight" in source.header:
        weight = "weight"
    answer = _native.match(
        source.native,
        items=native_table("items", items, ("item", "capacity")),
        platforms=native_table("platforms", platforms, ("platform", "capacity")),
        quotas=native_table("quotas", quotas, QUOTA_COLUMNS),
        weight=text(weight),
        matrix=matrix,
        skip_missing=skip_missing,
        usage=usage,
        **search_options(search),
    )
    fields = outcome(answer)
    positions = [row for row, _, _ in answer["pairs"]]
    if matrix:
        titles = {text(title): title for title in source.header}
        rows = [[source.row(row)[0], titles.get(name, name), worth] for row, name, worth in answer["pairs"]]
        chosen = Rows(("item", "platform", "weight"), rows)
    else:
        chosen = Rows(source.header, [source.row(row) for row in positions])
    return Matching(
        **fields,
        solution=[(row[0], row[1]) for row in chosen.rows],
        _make_frame=chosen if matrix or source.frame is None else source.frame.take(positions).copy,
        usage=[dict(zip(USAGE_COLUMNS, row, strict=True)) for row in answer["usage"]],
    )
