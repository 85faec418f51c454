from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Unpack

from fairset import _native
from fairset._search import Result, Search, outcome, search_options
from fairset._tables import Rows, Table, TableLike, native_table, text, texts

if TYPE_CHECKING:
    from pandas import DataFrame


@dataclass(frozen=True, eq=False)
class Ranking(Result):
    """`solution` lists the chosen rows, from 0 and best first; greedy may leave a position None.

    `plain_objective` is the value without rules. `groups` has each group's count before and after the rules, and
    `violations` has the rules that a relaxed ranking breaks.
    """

    plain_objective: float
    groups: list[dict[str, Any]] = field(repr=False)
    violations: list[dict[str, Any]] = field(repr=False)


def rank(
    table: TableLike,
    *,
    score: Hashable = None,
    top: int,
    min: str | Iterable[str] = (),
    max: str | Iterable[str] = (),
    proportional: str | Iterable[str] = (),
    fair_test: str | Iterable[str] = (),
    alpha: float = 0.1,
    bounds: "TableLike | None" = None,
    tags: str | Iterable[str] = (),
    discount: str = "log",
    values: "TableLike | None" = None,
    id: Hashable = None,
    lower_is_better: bool = False,
    skip_missing: bool = False,
    relax: bool = False,
    **search: Unpack[Search],
) -> Ranking:
    """Picks and orders the best `top` rows, keeping every prefix within the rules.

    The keywords are the flags of `fairset rank`, with time_limit, gap, threads, seed and algorithm among them:

        rank(frame, score="merit", top=20, min="gender=female:40%", max=["school=*:3", "region=north:2@10"])

    Raises Infeasible, NoAnswer or InputError.
    """
    source = Table("table", table)
    answer = _native.rank(
        source.native,
        score=text(score),
        top=top,
        min=texts(min),
        max=texts(max),
        proportional=texts(proportional),
        fair_test=texts(fair_test),
        alpha=alpha,
        bounds=native_table("bounds", bounds, ("attribute", "value", "top", "min", "max")),
        tags=texts(tags),
        discount=discount,
        values=native_table("values", values, ("id", "position", "value")),
        id=text(id),
        lower_is_better=lower_is_better,
        skip_missing=skip_missing,
        relax=relax,
        **search_options(search),
    )
    return Ranking(
        **outcome(answer),
        solution=answer["rows"],
        _make_frame=_with_ranks(source, answer["rows"]),
        plain_objective=answer["plain_objective"],
        groups=[dict(zip(("group", "rows", "before", "after"), row, strict=True)) for row in answer["groups"]],
        violations=[
            dict(zip(("rule", "group", "prefix", "count", "limit"), row, strict=True)) for row in answer["violations"]
        ],
    )


def _with_ranks(source: Table, rows: list[int | None]) -> Any:
    """Makes the frame of the chosen rows, `rank` first. An empty position has no row."""
    ranks = {row: place for place, row in enumerate(rows, 1) if row is not None}
    renamed = "input_rank"
    while renamed in source.header:
        renamed = f"input_{renamed}"
    if source.frame is None:
        header = ["rank", *(renamed if title == "rank" else title for title in source.header)]
        return Rows(header, [[place, *source.row(row)] for row, place in ranks.items()])
    frame: DataFrame = source.frame.take(list(ranks)).rename(columns={"rank": renamed})
    frame.insert(0, "rank", list(ranks.values()))
    return frame.copy
