from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Unpack

from fairset import _ids, _native
from fairset._call import Call
from fairset._frames import Frame, Rows
from fairset._keywords import command, given
from fairset._ranking import Words
from fairset._results import Answer, Result
from fairset._search import Path, TableSearch
from fairset._tables import Table, TableLike, id_text, text


@dataclass(frozen=True, eq=False)
class Matching(Result):
    """`solution` lists (item, platform) pairs.

    If they were asked for, `usage` has each quota with its load and price, and `unmatched` each item left short with
    what blocked it. `goals` has each goal's name, its value and whether that is proven. For ranked choices `profile`
    counts the pairs at each rank, and with `min_size`, `cancelled` lists the platforms that get nobody.
    """

    usage: list[dict[str, Any]] = field(repr=False)
    unmatched: list[dict[str, Any]] = field(repr=False)
    goals: list[dict[str, Any]] = field(repr=False)
    profile: list[int] = field(repr=False)
    cancelled: list[Any] = field(repr=False)
    why: dict[str, Any] | None = field(repr=False)


@command
def match(
    table: TableLike | None = None,
    /,
    *,
    choices: TableLike | None = None,
    choice_columns: Words | None = None,
    items: TableLike | None = None,
    platforms: TableLike | None = None,
    quotas: TableLike | None = None,
    weight: Hashable = None,
    matrix: bool = False,
    ranks: bool = False,
    words: str | Mapping[str, float | str] | None = None,
    unlisted: float | str | None = None,
    skip_missing: bool = False,
    item_column: Hashable = None,
    platform_column: Hashable = None,
    capacity: Hashable = None,
    item_capacity: Hashable = None,
    min_size: Hashable = None,
    forbid: TableLike | None = None,
    force: TableLike | None = None,
    tags: Words = (),
    ignore_blank: bool = False,
    goal: Words | None = None,
    keep: TableLike | None = None,
    why: Hashable = None,
    usage: bool | Path = False,
    unmatched: bool | Path = False,
    report: Path | None = None,
    certificate: Path | None = None,
    hypergraph: Path | None = None,
    raw: bool = False,
    **common: Unpack[TableSearch],
) -> Matching:
    """Assigns items to platforms so that the goals are best met and every capacity and quota holds.

    The keywords are the flags of `fairset match`, with time_limit, gap, threads, seed and algorithm among them:

        match(pairs, items=students, platforms=courses, quotas=quotas, weight="interest", gap="0.1%")
        match(form, choices=["first", "second"], capacity=12, goal=["placed", "firsts"])

    Without a first argument, `choices` is the table. Raises Infeasible, NoAnswer or InputError.
    """
    keywords = given(locals())
    native = _native.MatchCall()
    call, source = start_matching(native, keywords)
    answer = call.run()
    fields = answer.outcome()
    ids = Originals(call, source)
    if source.path is None and not is_wide(call.keywords) and unlisted is None and force is None:
        rows = native.rows()
        chosen = source.take(rows)
        item_ids, platform_ids = map(source.column, ids.columns)
        solution = [(item_ids[row], platform_ids[row]) for row in rows]
    else:
        solution = [(ids.item(pair["item"]), ids.platform(pair["platform"])) for pair in answer.json["solution"]]
        chosen = _written_pairs(answer, source, solution)
    return Matching(
        **fields,
        solution=solution,
        _make_frame=chosen.make,
        usage=_usage(answer, native) if usage else [],
        unmatched=_unmatched(answer, ids) if unmatched else [],
        goals=answer.json.get("goals", []),
        profile=answer.json.get("profile", []),
        cancelled=list(map(ids.platform, answer.json.get("cancelled", []))),
        why=answer.json.get("why"),
    )


def _usage(answer: Answer, native: _native.MatchCall) -> list[dict[str, Any]]:
    return [row | {"price": price} for row, price in zip(answer.table("usage").records(), native.prices(), strict=True)]


def _unmatched(answer: Answer, ids: "Originals") -> list[dict[str, Any]]:
    rows = answer.table("unmatched").records()
    return [
        row | {"item": ids.item(row["item"]), "platform": ids.platform(row["platform"]) if row["platform"] else None}
        for row in rows
    ]


def is_wide(keywords: Mapping[str, Any]) -> bool:
    """Whether the choices have a row for each item, and not for each pair."""
    return bool(keywords.get("matrix")) or "choices" in keywords


def start_matching(native: _native.Call, keywords: dict[str, Any]) -> tuple[Call, Table]:
    """For `match` and `simulate`: the call, and the table of choices."""
    if "table" not in keywords and "choices" not in keywords:
        raise TypeError("give the table of choices as the first argument")
    data = keywords.pop("table" if "table" in keywords else "choices")
    if "choice_columns" in keywords:
        if "choices" in keywords:
            raise TypeError("choices and choice_columns name the same columns; give one of them")
        keywords["choices"] = keywords.pop("choice_columns")
    call = Call(native, keywords)
    source = call.main_table(data, () if is_wide(keywords) else ("item", "platform", "weight"))
    if "weight" not in keywords and source.has_usual_header and "weight" in source.header:
        native.set("--weight", "weight")
    _settle_ids(call, source)
    return call, source


def _settle_ids(call: Call, source: Table) -> None:
    option = call.keywords.get
    items, platforms = call.table("items"), call.table("platforms")
    for name in ("forbid", "force", "keep"):
        _ids.settle_pairs(call.table(name))
    if not _ids.has_labels(source, items, platforms):
        return
    names_items = option("item_column") is not None and source.find(option("item_column")) is not None
    if option("matrix"):
        chosen = {text(title).strip() for title in source.header}
        if platforms is not None and platforms.labels is not None and source.header:
            chosen -= {text(source.header[0]).strip()} - set(map(id_text, platforms.labels))
        _ids.settle_list(platforms, chosen, option("platform_column"), option("capacity"))
        if not names_items:
            _ids.settle_matrix(source, platforms)
    elif is_wide(call.keywords):
        if not names_items:
            _ids.settle_form(source, option("choices"))
        _ids.settle_list(platforms, set(), option("platform_column"), option("capacity"))
    else:
        if not names_items:
            _ids.settle_pairs(source, option("weight"), platforms)
        if _ids.has_labels(platforms):
            chosen = _ids.ids_in(source, _id_columns(call, source)[1])
            _ids.settle_list(platforms, chosen, option("platform_column"), option("capacity"))
    if _ids.has_labels(items):
        known = _ids.ids_in(source, _id_columns(call, source)[0])
        _ids.settle_list(items, known, option("item_column"), option("item_capacity"))


def _find(call: Call, table: Table, keyword: str) -> int | None:
    return table.find(call.keywords[keyword]) if keyword in call.keywords else None


def _id_columns(call: Call, source: Table) -> tuple[int, int]:
    """Of the item and the platform: each is the one named, or else the first that is free."""
    item, platform = _find(call, source, "item_column"), _find(call, source, "platform_column")
    if item is None:
        item = 1 if platform == 0 else 0
    return item, platform if platform is not None else 1 if item == 0 else 0


class Originals:
    """The caller's own value for each id, which the library knows as text."""

    def __init__(self, call: Call, source: Table) -> None:
        self.columns = _id_columns(call, source)
        self._call, self._source = call, source

    def item(self, id: str) -> Any:
        return self._items.get(id, id)

    def platform(self, id: str) -> Any:
        return self._platforms.get(id, id)

    @cached_property
    def _items(self) -> dict[str, Any]:
        return self._listed("items", "item_column") | self._source.originals(self.columns[0])

    @cached_property
    def _platforms(self) -> dict[str, Any]:
        source, listed = self._source, self._listed("platforms", "platform_column")
        if self._call.keywords.get("matrix"):
            return listed | ({} if source.path else {text(title).strip(): title for title in source.header})
        if not is_wide(self._call.keywords):
            return listed | (source.originals(self.columns[1]) if len(source.header) > 1 else {})
        chosen: dict[str, Any] = {}
        for column in _ids.choice_columns(source, self._call.keywords["choices"]):
            chosen |= source.originals(column)
        return chosen | listed

    def _listed(self, name: str, keyword: str) -> dict[str, Any]:
        table = self._call.table(name)
        return {} if table is None or not table.header else table.originals(_find(self._call, table, keyword) or 0)


def _written_pairs(answer: Answer, source: Table, solution: list[tuple[Any, Any]]) -> Frame | Rows:
    """The table that the command writes, with the caller's own ids."""
    written = answer.table(library=source.library)
    rows = [list(row) for row in written.rows]
    names = [(pair["item"], pair["platform"]) for pair in answer.json["solution"]]
    for side in (0, 1) if source.path is None and len(rows) == len(names) else ():
        for column in range(len(written.header)):
            if all(row[column] == pair[side] for row, pair in zip(written.rows, names, strict=True)):
                for row, pair in zip(rows, solution, strict=True):
                    row[column] = pair[side]
                break
    if written.header[2:3] == ["weight"]:
        for row in rows:
            row[2] = float(row[2]) if isinstance(row[2], int) else row[2]
    return Rows(written.header, rows, written.library)
