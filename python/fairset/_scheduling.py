from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from typing import Any, Unpack

from fairset import _ids, _native
from fairset._call import Call
from fairset._frames import Rows
from fairset._keywords import command, given
from fairset._ranking import Words
from fairset._results import Result
from fairset._search import Path, TableSearch
from fairset._tables import Table, TableLike, several


@dataclass(frozen=True, eq=False)
class Timetable(Result):
    """`solution` lists (event, slot) pairs. With slots="fewest", `slots_bound` is the fewest not ruled out."""

    slots: int | None
    slots_bound: int | None


@command
def schedule(
    enrolments: TableLike,
    *,
    slots: int | str | Iterable[Hashable],
    allowed: TableLike | None = None,
    rooms: int | None = None,
    person_column: Hashable = None,
    events: Words | None = None,
    report: Path | None = None,
    certificate: Path | None = None,
    hypergraph: Path | None = None,
    raw: bool = False,
    **common: Unpack[TableSearch],
) -> Timetable:
    """Gives each event a slot, so that nobody has two events in one. The keywords are the flags of `fairset schedule`:

        schedule([("ann", "logic"), ("ann", "optics")], slots=["mon", "tue"], allowed=[("logic", "tue")])

    `slots` is a number, names, or "fewest". Raises Infeasible, NoAnswer or InputError.
    """
    keywords = given(locals())
    names = [] if isinstance(slots, str) or not isinstance(slots, Iterable) else several(slots)
    call = Call(_native.ScheduleCall(), keywords | ({"slots": _slot_names(names)} if names else {}))
    source = call.main_table(enrolments, ("person", "event"))
    if events is None:
        _ids.settle_pairs(source)
    elif person_column is None:
        _ids.settle_form(source, events)
    _ids.settle_pairs(call.table("allowed"))
    answer = call.run()
    fields = answer.outcome()
    originals: dict[str, Any] = {}
    for column in _ids.choice_columns(source, events) if events is not None else _event_column(source, person_column):
        originals |= source.originals(column)
    slot_of: dict[str, Any] = {str(name).strip(): name for name in names}
    pairs = []
    for entry in answer.json["solution"]:
        is_numbered = not names and (slots == "fewest" or str(slots).isdigit())
        slot = int(entry["slot"]) if is_numbered else slot_of.get(entry["slot"], entry["slot"])
        pairs.append((originals.get(entry["event"], entry["event"]), slot))
    return Timetable(
        **fields,
        solution=pairs,
        slots=answer.json.get("slots"),
        slots_bound=answer.json.get("slots_bound"),
        _make_frame=Rows(("event", "slot"), pairs, source.library).make,
    )


def _event_column(source: Table, person_column: Hashable) -> list[int]:
    return [0 if person_column is not None and source.find(person_column) == 1 else 1]


def _slot_names(names: list[Any]) -> str:
    """As the flag takes them. A name must not pass for two, nor the only one for a number of slots."""
    texts = list(map(str, names))
    if wrong := [name for name in texts if "," in name]:
        raise _native.InputError(f"slots has the name {wrong[0]!r}; give names without commas")
    if len(texts) == 1 and (texts[0].strip().isdigit() or texts[0].strip().casefold() == "fewest"):
        raise _native.InputError(f"slots={names!r} could be a name or a number; give slots=1, or another name")
    return ",".join(texts)
