import os
from collections.abc import Hashable, Iterable, Mapping
from typing import Any, Self

from fairset import _native
from fairset._search import warn
from fairset._tables import QUOTA_COLUMNS, Table, TableLike, native_table, text, texts


class OnlineMatcher:
    """Gives each item its platforms as it arrives, for good, and never exceeds a capacity or a maximum.

    The keywords are the flags of `fairset online`. `prices` is the `usage` of an earlier, similar matching. A journal
    stays locked until `close`, or the end of a `with` block.
    """

    def __init__(
        self,
        platforms: TableLike,
        *,
        quotas: "TableLike | None" = None,
        policy: str = "auto",
        prices: "TableLike | None" = None,
        expect: int | None = None,
        choice_attributes: str | Iterable[str] = (),
        journal: str | os.PathLike[str] | None = None,
        sync: bool = False,
    ) -> None:
        table = Table("platforms", platforms, ("platform", "capacity"))
        self._matcher: _native.Online | None = _native.Online(
            table.native,
            quotas=native_table("quotas", quotas, QUOTA_COLUMNS),
            policy=policy,
            prices=native_table("prices", prices),
            expect=expect or 0,
            choice_attributes=texts(choice_attributes),
            journal=os.fspath(journal or ""),
            sync=sync,
        )
        self._ids = {text(id).strip(): id for id in table.columns[0]} if table.columns else {}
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
            platforms = [{"platform": platform, "weight": weight} for platform, weight in platforms.items()]
        chosen, warnings = self._matcher.arrive(
            item,
            list(map(_choice, platforms)),
            () if attributes is None else attributes.items(),
            capacity=capacity,
            classes=[(texts(members), most) for members, most in classes],
        )
        warn(warnings)
        return [self._ids.get(id, id) for id in chosen]

    def close(self) -> None:
        self._matcher = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()


def _choice(choice: Any) -> tuple[object, float, Iterable[tuple[str, object]]]:
    if not isinstance(choice, Mapping):
        return choice, 1.0, ()
    if "platform" not in choice or choice.keys() - {"platform", "weight", "attributes"}:
        raise _native.InputError(f"{choice!r}: a choice has the key 'platform', and perhaps 'weight' and 'attributes'")
    return choice["platform"], float(choice.get("weight", 1)), choice.get("attributes", {}).items()
