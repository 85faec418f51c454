"""Measurements as Markdown. A loss is always in bold."""

import math
from collections.abc import Iterable
from decimal import Decimal

from bench.measure import Run


def table(header: str, rows: Iterable[Iterable[object]]) -> str:
    lines = [header, "|".join(["---"] + ["--:"] * header.count("|")), *(" | ".join(map(str, row)) for row in rows)]
    return "\n".join(f"| {line} |" for line in lines)


def rounded(number: float, digits: int = 3) -> str:
    return format(Decimal(f"{number:.{digits}g}"), ",f")


def seconds(run: Run) -> str:
    """The time that it took to reach its goal."""
    return "invalid" if run.broken else f"{'' if run.finished else '> '}{rounded(run.seconds)}"


def value(run: Run | None) -> str:
    if run is None:
        return ""
    return "invalid" if run.broken else "none" if run.value is None else f"{run.value:,.8g}"


def percent(share: float | None, digits: int = 2) -> str:
    return "none" if share is None else f"{rounded(round(100 * share, 8), digits)}%"


def memory(run: Run) -> str:
    return f"{run.megabytes:,.0f}"


def fastest(*peers: Run) -> Run:
    """An invalid answer wins nothing."""
    return min(peers, key=lambda run: (run.broken > 0, run.seconds))


def factor(ratio: float, we_finished: bool, peer_finished: bool) -> str:
    """How many times faster fairset is. Whoever did not finish counts at its limit, which makes this a bound."""
    times = f"{rounded(ratio, 2)}×"
    if not we_finished:
        return f"**at most {times}**" if peer_finished else "**neither finished**"
    if not peer_finished:
        return f"at least {times}"
    return times if ratio >= 1 else f"**{times}, slower**"


def speedup(ours: Run, peer: Run) -> str:
    return factor(peer.seconds / ours.seconds, ours.finished, peer.finished)


def mean_speedup(pairs: list[tuple[Run, Run]]) -> str:
    mean = math.exp(sum(math.log(peer.seconds / ours.seconds) for ours, peer in pairs) / len(pairs))
    unfinished = sum(not ours.finished for ours, _ in pairs)
    if unfinished:
        return f"{rounded(mean, 2)}×, **counting fairset at its limit in {unfinished} that it did not finish**"
    return factor(mean, True, all(peer.finished for _, peer in pairs))
