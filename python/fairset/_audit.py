from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import Any, Literal, Unpack

from fairset import _native
from fairset._call import Call
from fairset._frames import Library, Rows
from fairset._keywords import command, given
from fairset._ranking import Ids, Words, original_queries, settle_ids
from fairset._results import Answer, Tabular
from fairset._search import Path, TableOutput
from fairset._tables import TableLike


@dataclass(frozen=True, eq=False)
class Audit(Tabular):
    """The rules that a ranking breaks, and the measures of each group and each column. `frame` has the groups.

    With queries, `queries` has the audit of each, and the lists have the entries of all, each with its `query`.
    """

    status: Literal["met", "relaxed", "violated"]
    top: int | None
    violations: list[dict[str, Any]] = field(repr=False)
    groups: list[dict[str, Any]] = field(repr=False)
    columns: list[dict[str, Any]] = field(repr=False)
    queries: dict[Any, "Audit"] = field(repr=False)


@command
def audit(
    ranking: TableLike,
    *,
    groups: Words = (),
    pool: TableLike | None = None,
    query: Hashable = None,
    id: Hashable = None,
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
    lower_is_better: bool = False,
    skip_missing: bool = False,
    then: Words = (),
    ties: str | None = None,
    seed: int | None = None,
    objective: str | None = None,
    discount: str | None = None,
    report: Path | None = None,
    raw: bool = False,
    **common: Unpack[TableOutput],
) -> Audit:
    """Judges the rows of a table, in their order, as a ranking. The keywords are the flags of `fairset audit`.

    A broken rule is a finding, and no exception. Raises InputError.
    """
    call = Call(_native.AuditCall(), given(locals()))
    source = call.main_table(ranking)
    settle_ids(call, source, id)
    answer = call.run()
    originals = original_queries(source, query)
    queries = {
        originals.get(found["query"], found["query"]): _audit(answer, found, {}, source.library)
        for found in answer.json.get("queries", [])
    }
    return _audit(answer, answer.json, queries, source.library)


def _audit(answer: Answer, found: dict[str, Any], queries: dict[Any, Audit], library: Library) -> Audit:
    def entries(name: str) -> list[dict[str, Any]]:
        of_queries = [{"query": query} | entry for query, each in queries.items() for entry in each.json[name]]
        return [*found.get(name, []), *of_queries]

    return Audit(
        status=found["status"],
        top=found.get("top"),
        violations=entries("violations"),
        groups=entries("groups"),
        columns=entries("columns"),
        queries=queries,
        _make_frame=Rows.of_records(entries("groups"), library).make,
        json=found,
        _forms=answer.forms,
    )
