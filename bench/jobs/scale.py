"""fairset's own methods beside each other, and its cost as the input grows."""

from bench import cells
from bench.jobs import Job, Results, Runs, listed
from bench.jobs.courses import GAP, SHAPES, Allocation, both_weights
from bench.measure import Run
from bench.setting import Setting

METHODS = ("greedy", "per-platform", "exact", "auto")


def measure_methods(setting: Setting, case: str) -> Runs:
    allocation = Allocation.named(setting, case)
    return {method: allocation.match(1, method) for method in METHODS}


def method_table(results: Results) -> str:
    def cell(run: Run, bound: float) -> str:
        return f"{cells.value(run)} ({(run.value or 0) / bound:.2%}), {cells.rounded(run.seconds, 2)} s"

    rows = []
    for case, runs in results.items():
        bound = min(run.bound for run in runs.values() if run.bound is not None)
        rows.append([case, *(cell(runs[method], bound) for method in METHODS), cells.percent(runs["auto"].gap())])
    return cells.table(" | ".join(["Case", *METHODS, "Proven gap of auto"]), rows)


def measure_scale(setting: Setting, case: str) -> Runs:
    allocation = Allocation.named(setting, case)
    return {"greedy": allocation.match(2, "greedy", limit=60), "auto": allocation.match(2, gap=GAP, limit=60)}


def scale_table(results: Results) -> str:
    rows = []
    for case, runs in results.items():
        greedy, auto = runs["greedy"], runs["auto"]
        base = results.get(f"large-dense {case.split()[1]}")
        times = [cells.rounded(greedy.seconds), cells.seconds(auto), f"{auto.seconds / greedy.seconds:.1f}"]
        growth = cells.rounded(auto.seconds / base["auto"].seconds, 2) if base else ""
        rows.append([case, *times, growth, cells.memory(auto)])
    return cells.table("Case | greedy, s | Proven 0.1%, s | ÷ greedy | ÷ large-dense | Memory, MB", rows)


QUICK = ["campus unit"]
PAPER = Job("paper", 1, listed(both_weights(*SHAPES), QUICK), measure_methods, method_table)
SCALE = Job("scale", 2, listed(both_weights(*SHAPES, "huge"), QUICK), measure_scale, scale_table)
