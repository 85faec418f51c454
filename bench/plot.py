from pathlib import Path
from typing import TYPE_CHECKING

from bench.measure import Run

if TYPE_CHECKING:
    from matplotlib.figure import Figure

PROVEN = 1e-5  # where a gap of 0 is drawn
EARLIEST = 0.03  # seconds


def points(name: str, runs: dict[str, Run]) -> list[tuple[float, float]]:
    """A peer's curve is from one run. Each of fairset's points is a whole run with another --gap."""
    own = [run for key, run in runs.items() if key.startswith(name)]
    found = [(seconds, gap) for run in own for seconds, gap in run.trace]
    last = found[-1][1] if found else 1
    if name != "fairset":
        found.append((EARLIEST, 1))
    found += [(run.seconds, last if (gap := run.gap()) is None else gap) for run in own]
    best, curve = 1.0, []
    for seconds, gap in sorted(found):
        best = min(best, gap)
        curve.append((seconds, 100 * max(best, PROVEN)))
    return curve


def save(figure: "Figure", path: Path) -> None:
    """The same figure gives the same bytes."""
    import matplotlib

    with matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": "fairset"}):
        figure.savefig(path, metadata={"Date": None})


def draw_gaps(cases: dict[str, dict[str, Run]], path: Path) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(1 + 2.4 * len(cases), 3.2), layout="constrained")
    panels = figure.subplots(1, len(cases), sharey=True, squeeze=False)[0]
    for panel, (case, runs) in zip(panels, cases.items(), strict=True):
        for name, marker in [("fairset", "o"), ("HiGHS", "s"), ("CP-SAT", "^")]:
            curve = points(name, runs)
            marked = None if name == "fairset" else [-1]
            panel.step(*zip(*curve, strict=True), where="post", marker=marker, markevery=marked, ms=4, label=name)
        panel.axhline(0.1, color="grey", linewidth=0.5, linestyle="--")
        panel.set(title=case, xscale="log", yscale="log", xlabel="seconds", xlim=(EARLIEST, None))
        for axis in (panel.xaxis, panel.yaxis):
            axis.set_major_formatter("{x:g}")
        panel.xaxis.set_minor_formatter("")
    panels[0].set_ylabel("proven gap, %")
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside upper center", ncols=3, frameon=False)
    save(figure, path)


def draw_proofs(sets: dict[str, list[float | None]], path: Path) -> None:
    """Each set lists the seconds that its instances took to be proven, and None for those that were not."""
    from matplotlib.figure import Figure

    figure = Figure(figsize=(6.4, 3.4), layout="constrained")
    panel = figure.subplots()
    for title, times in sets.items():
        proven = sorted(max(time, EARLIEST) for time in times if time is not None)
        shares = [100 * count / max(len(times), 1) for count in range(len(proven) + 1)]
        panel.step([EARLIEST, *proven], shares, where="post", label=f"{title}: {len(proven)} of {len(times)}")
    panel.set(xscale="log", xlabel="seconds", ylabel="instances proven, %", xlim=(EARLIEST, None), ylim=(0, 100))
    panel.xaxis.set_major_formatter("{x:g}")
    panel.xaxis.set_minor_formatter("")
    panel.legend(loc="upper left", frameon=False)
    save(figure, path)
