import os
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, Self, Unpack

from fairset import _ids, _native
from fairset._call import Call, paths
from fairset._frames import Rows, plain
from fairset._keywords import command, given
from fairset._matching import start_matching
from fairset._ranking import Words
from fairset._results import Result, Tabular, outcome
from fairset._search import Path, Reading, TableOutput, TableSearch, is_quiet, warn
from fairset._tables import TableLike, id_text, several


def _start(native: _native.OnlineCall, keywords: dict[str, Any]) -> tuple[Call, dict[str, Any]]:
    """The call, and the caller's own value for each platform."""
    names = several(keywords.pop("choice_attributes", ())) + several(keywords.get("choice_attribute"))
    call = Call(native, keywords | {"choice_attribute": names})
    platforms = call.tables["--platforms"]
    title = keywords.get("platform_column")
    _ids.settle_list(platforms, set(), title, keywords.get("capacity"))
    column = None if title is None else platforms.find(title)
    return call, platforms.originals(column or 0) if platforms.header else {}


class OnlineMatcher:
    """Gives each item its platforms as it arrives, for good, and never exceeds a capacity or a maximum.

    The keywords are the flags of `fairset online`; `choice_attributes` is `choice_attribute`. `prices` is the `usage`
    of an earlier, similar matching. A journal stays locked until `close`, or the end of a `with` block.
    """

    @command
    def __init__(
        self,
        platforms: TableLike,
        *,
        quotas: TableLike | None = None,
        platform_column: Hashable = None,
        capacity: Hashable = None,
        tags: Words = (),
        ignore_blank: bool = False,
        policy: str = "auto",
        prices: TableLike | None = None,
        expect: int | None = None,
        choice_attribute: Words = (),
        choice_attributes: Words = (),
        journal: Path | None = None,
        sync: bool = False,
        **common: Unpack[Reading],
    ) -> None:
        keywords = given(locals())
        native = _native.OnlineCall()
        call, self._ids = _start(native, keywords)
        call.check_outputs()
        call.hand_over_tables()
        self._is_quiet = is_quiet.get()
        self._matcher: _native.Online | None = _native.Online(native)
        warn(self._matcher.new_warnings())

    def arrive(
        self,
        item: Hashable,
        platforms: Mapping[Any, float] | Iterable[Any],
        *,
        attributes: Mapping[str, Any] | None = None,
        capacity: int = 1,
        classes: Iterable[tuple[Iterable[Any], int]] = (),
    ) -> list[Any]:
        """Returns the platforms that the item gets; for an item that came before, those that it got then.

        `platforms` maps the acceptable ones to weights, or lists them: each an id, or a dict with `platform` and
        perhaps `weight` and `attributes`. `classes` has pairs of some platforms and the most that it takes of them.
        An InputError changes nothing.
        """
        if self._matcher is None:
            raise ValueError("the matcher is closed")
        if isinstance(platforms, str):
            platforms = [platforms]
        elif hasattr(platforms, "items"):
            platforms = [{"platform": platform, "weight": weight} for platform, weight in _entries(platforms)]
        chosen, warnings = self._matcher.arrive(
            id_text(item),
            list(map(_choice, platforms)),
            () if attributes is None else _entries(attributes),
            _count("capacity", capacity),
            [(list(map(id_text, several(members))), _count("classes", most)) for members, most in classes],
        )
        if not self._is_quiet:
            warn(warnings)
        return [self._ids.get(id, id) for id in chosen]

    def close(self) -> None:
        self._matcher = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()


def _entries(mapping: Any) -> list[tuple[Any, Any]]:
    """Of a dict, or of a row of a pandas frame."""
    return [(key, plain(mapping[key])) for key in mapping.keys()]


def _count(name: str, value: Any) -> int:
    if not hasattr(value, "__index__") or abs(value) >= 2**31:
        raise _native.InputError(f"{name}: {value!r} has the wrong type or is out of range")
    return int(value)


def _choice(choice: Any) -> tuple[object, float, Iterable[tuple[object, object]]]:
    if not isinstance(choice, Mapping):
        return plain(choice), 1.0, ()
    if "platform" not in choice or choice.keys() - {"platform", "weight", "attributes"}:
        raise _native.InputError(f"{choice!r}: a choice has the key 'platform', and perhaps 'weight' and 'attributes'")
    if (weight := plain(choice.get("weight", 1))) is None:
        raise _native.InputError(f"the weight of the platform {choice['platform']!r} is missing")
    return plain(choice["platform"]), float(weight), _entries(choice.get("attributes", {}))


@dataclass(frozen=True, eq=False)
class Stream(Result):
    """`solution` lists (item, platform) pairs, and `errors` the lines that were answered with an error."""

    errors: list[dict[str, Any]] = field(repr=False)


@command
def online(
    arrivals: Path,
    *,
    platforms: TableLike,
    quotas: TableLike | None = None,
    platform_column: Hashable = None,
    capacity: Hashable = None,
    tags: Words = (),
    ignore_blank: bool = False,
    policy: str = "auto",
    prices: TableLike | None = None,
    expect: int | None = None,
    choice_attribute: Words = (),
    journal: Path | None = None,
    sync: bool = False,
    **common: Unpack[TableOutput],
) -> Stream:
    """Answers a whole file of arrivals, as `fairset online` does. For one item at a time, use OnlineMatcher."""
    keywords = given(locals())
    native = _native.OnlineCall()
    native.arrivals = os.fspath(arrivals)
    call, ids = _start(native, keywords)
    call.inputs.append(native.arrivals)
    answer = call.run(is_table=False)
    warn(native.warnings)
    pairs = [(pair["item"], ids.get(pair["platform"], pair["platform"])) for pair in answer.json["solution"]]
    frame = Rows(("item", "platform"), pairs, call.tables["--platforms"].library)
    return Stream(**answer.outcome(), solution=pairs, errors=answer.json["errors"], _make_frame=frame.make)


@dataclass(frozen=True, eq=False)
class Simulation(Tabular):
    """`policies` has each policy's value and its ratio to `bound`; the other fields are of the offline problem."""

    status: str
    objective: float
    bound: float
    gap: float
    algorithm: str
    guarantee: float | None
    policies: dict[str, dict[str, Any]] = field(repr=False)


@command
def simulate(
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
    policy: Words = (),
    prices: TableLike | None = None,
    expect: int | None = None,
    order: Path | Iterable[Path] = (),
    runs: int | None = None,
    arrivals: Path | None = None,
    raw: bool = False,
    **common: Unpack[TableSearch],
) -> Simulation:
    """Replays a matching instance online, and compares each policy with the offline bound.

    The keywords are the flags of `fairset simulate`. Raises InputError.
    """
    keywords = given(locals())
    call, source = start_matching(_native.SimulateCall(), keywords)
    call.inputs += [path for path in paths(several(order)) if path not in ("random", "input")]
    call.outputs += paths([arrivals])
    answer = call.run()
    policies = answer.json["policies"]
    means = [{name: value for name, value in policy.items() if name != "objectives"} for policy in policies]
    return Simulation(
        **outcome(answer.json),
        policies={policy["policy"]: policy for policy in policies},
        _make_frame=Rows.of_records(means, source.library).make,
        **answer.shown(),
    )
