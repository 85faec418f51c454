from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field
from functools import partial
from typing import Any, Literal, TypeAlias, Unpack

from fairset import _ids, _native
from fairset._call import Call
from fairset._frames import Frame, Rows
from fairset._keywords import command, given
from fairset._results import Answer, Result, Tabular, failure, outcome
from fairset._search import Infeasible, Path, TableSearch
from fairset._tables import Table, TableLike, text, unused

Words: TypeAlias = str | Iterable[str]
Ids: TypeAlias = Hashable | Iterable[Hashable] | Path


@dataclass(frozen=True, eq=False)
class Ranking(Result):
    """`solution` lists the chosen rows, from 0 and best first; greedy may leave a position None.

    `plain_objective` is the value without rules. `groups` has each group's count before and after the rules, and
    `violations` has the rules that a relaxed ranking breaks. With `reserve`, `seats` has each position's seat.
    """

    plain_objective: float
    groups: list[dict[str, Any]] = field(repr=False)
    violations: list[dict[str, Any]] = field(repr=False)
    seats: list[str | None] | None = field(repr=False)
    why: dict[str, Any] | None = field(repr=False)


@dataclass(frozen=True, eq=False)
class Rankings(Tabular):
    """A ranking for each query. `status` is the weakest of theirs; `solution` and `frame` have them all in turn."""

    status: Literal["optimal", "feasible", "relaxed"]
    objective: float
    queries: dict[Any, Ranking] = field(repr=False)
    solution: list[int | None] = field(repr=False)


@command
def rank(
    table: TableLike,
    *,
    score: Hashable = None,
    top: int | Literal["all"] | None = None,
    up_to: int | Literal["all"] | None = None,
    min: Words = (),
    max: Words = (),
    window: Words = (),
    reserve: Words = (),
    proportional: Words = (),
    fair_test: Words = (),
    alpha: float = 0.1,
    bounds: TableLike | None = None,
    tags: Words = (),
    ignore_blank: bool = False,
    round_min: Literal["down", "up"] | None = None,
    round_max: Literal["up", "down"] | None = None,
    priority: Words = (),
    include: Ids = (),
    exclude: Ids = (),
    join: TableLike | None = None,
    discount: str = "log",
    values: TableLike | None = None,
    objective: str | None = None,
    then: Words = (),
    ties: str | None = None,
    id: Hashable = None,
    query: Hashable = None,
    lower_is_better: bool = False,
    skip_missing: bool = False,
    relax: bool = False,
    why: Hashable = None,
    report: Path | None = None,
    certificate: Path | None = None,
    hypergraph: Path | None = None,
    raw: bool = False,
    **common: Unpack[TableSearch],
) -> "Ranking | Any":
    """Picks and orders the best `top` rows, keeping every prefix within the rules.

    The keywords are the flags of `fairset rank`, with time_limit, gap, threads, seed and algorithm among them:

        rank(frame, score="merit", top=20, min="gender=female:40%", max=["school=*:3", "region=north:2@10"])

    Returns a Ranking, or Rankings if there are queries. Raises Infeasible, NoAnswer or InputError.
    """
    call = Call(_native.RankCall(), given(locals()))
    source = call.main_table(table)
    settle_ids(call, source, id)
    answer = call.run()
    if "queries" in answer.json:
        return _rankings(answer, source, query, join is not None)
    fields = answer.outcome() | _details(answer.json)
    return Ranking(**fields, _make_frame=_ranked_rows(answer, source, [answer.json], join is not None).make)


def settle_ids(call: Call, source: Table, id: Hashable) -> None:
    """Without `id`, the index names the rows, unless `values` goes by their numbers or an audit's pool has others."""
    values, join, pool = map(call.table, ("values", "join", "pool"))
    column = source.single_index()
    if pool is not None and column is not None and id is None:
        pool.single_index(even_if_plain=True)
        column = column if pool.find(source.header[column]) is not None else None
    elif pool is not None:
        pool.single_index()
    if id is not None:
        column = source.find(id)
    elif column is not None:
        labels = _ids.ids_in(source, column)
        rows = len(source.column(column))
        if len(labels) == rows and not (values is not None and _ids.goes_by_row_number(values, labels)):
            call.native.set("--id", text(source.header[column]))
        else:
            column = None
    if column is not None and _ids.has_labels(values, join):
        known = _ids.ids_in(source, column)
        _ids.settle_list(values, known)
        _ids.settle_list(join, known, source.header[column])


def _rows(result: dict[str, Any]) -> list[int | None]:
    return [None if place["row"] is None else place["row"] - 1 for place in result["solution"]]


def _details(result: dict[str, Any]) -> dict[str, Any]:
    seats = [place.get("seat") for place in result["solution"]]
    return {
        "solution": _rows(result),
        "plain_objective": result["plain_objective"],
        "groups": result["groups"],
        "violations": result.get("violations", []),
        "seats": seats if any(seats) else None,
        "why": result.get("why"),
    }


def _ranked_rows(answer: Answer, source: Table, results: list[dict[str, Any]], is_joined: bool) -> Frame | Rows:
    """The chosen rows, `rank` first, and then the columns that the command adds. An empty position has no row."""
    places = [place for result in results for place in result["solution"]]
    filled = [at for at, place in enumerate(places) if place["row"] is not None]
    chosen = source.take([places[at]["row"] - 1 for at in filled])
    has_seats = any("seat" in place for place in places)
    if is_joined:
        written = answer.table()
        for column in range(1 + len(source.header), len(written.header) - has_seats):
            chosen = chosen.with_column(written.header[column], [written.rows[at][column] for at in filled])
    for title in ("rank", "seat") if has_seats else ("rank",):
        chosen = chosen.renamed(title, unused(f"input_{title}", source.header, "input_"))
        chosen = chosen.with_column(title, [places[at][title] for at in filled], 0 if title == "rank" else None)
    return chosen


def _part(whole: Frame | Rows, start: int, count: int) -> Any:
    return whole.take(list(range(start, start + count))).make()


def original_queries(source: Table, query: Hashable) -> dict[str, Any]:
    column = None if query is None else source.find(query)
    return {} if column is None else source.originals(column)


def _rankings(answer: Answer, source: Table, query: Hashable, is_joined: bool) -> Rankings:
    originals = original_queries(source, query)
    results = answer.json["queries"]
    answered = [result for result in results if failure(result) is None]
    whole = _ranked_rows(answer, source, answered, is_joined)
    queries, start = {}, 0
    for result in answered:
        count = sum(row is not None for row in _rows(result))
        fields = outcome(result) | _details(result) | answer.shown() | {"json": result}
        key = originals.get(result["query"], result["query"])
        queries[key] = Ranking(**fields, _make_frame=partial(_part, whole, start, count))
        start += count
    statuses = {result["status"] for result in answered}
    rankings = Rankings(
        status="relaxed" if "relaxed" in statuses else "feasible" if "feasible" in statuses else "optimal",
        objective=sum(ranking.objective for ranking in queries.values()),
        queries=queries,
        solution=[row for ranking in queries.values() for row in ranking.solution],
        _make_frame=whole.make,
        **answer.shown(),
    )
    if len(answered) == len(results):
        return rankings
    infeasible = [result for result in results if result["status"] == "infeasible"]
    conflict = [f"query {result['query']}: {rule}" for result in infeasible for rule in result["conflict"]]
    error = Infeasible(conflict) if infeasible else next(filter(None, map(failure, results)))
    error.partial = rankings
    raise error
