"""The instances of the PACE challenges, on one thread. A value is the weight that a cover leaves over."""

import gzip
import json
import tarfile
from functools import partial
from pathlib import Path

import numpy as np

from bench import cells
from bench.jobs import Job, Results, Runs
from bench.measure import Run, run_fairset
from bench.plot import draw_proofs
from bench.problems.hypergraph import from_lists
from bench.problems.program import Verdict, repeats
from bench.setting import Setting

LIMIT = 10
LONG_LIMIT = 60
HEURISTIC_LIMIT = 20
SETS = {
    "exact": "2025 hitting set, practice",
    "final": "2025 hitting set, final",
    "cover": "2019 vertex cover",
}
QUICK = {"exact exact_001", "final final_047", "cover vc-exact_005", "heuristic heuristic_072"}


def cases_in(folders: list[str], setting: Setting) -> list[str]:
    """A case is a folder and a name."""
    cases = [f"{Path(case['file']).parent.name} {name}" for name, case in setting.reference("pace").items()]
    return [case for case in cases if case.split()[0] in folders and (case in QUICK or not setting.quick)]


def read_lines(path: Path) -> list[str]:
    if path.suffix == ".gz":
        return gzip.decompress(path.read_bytes()).decode().splitlines()
    with tarfile.open(path) as archive:
        files = [archive.extractfile(member) for member in archive if member.isfile()]
        return [line for file in files if file for line in file.read().decode().splitlines()]


def solve(limit: float, setting: Setting, case: str) -> Runs:
    reference = setting.reference("pace")[case.split()[1]]
    path = setting.shared / reference["file"]
    header, *lines = (line.split() for line in read_lines(path) if line and not line.startswith("c"))
    size = int(header[2])
    incidence = from_lists([[int(word) - 1 for word in line] for line in lines], size)

    def check(output: Path) -> Verdict:
        chosen = np.array(json.loads(output.read_text())["solution"], dtype=int) - 1
        covering = np.bincount(chosen, minlength=size) == 0
        return Verdict(float(len(chosen)), repeats(chosen) + int((incidence @ covering.astype(int) == 0).sum()))

    ours = run_fairset(setting.command("solve", path, "--json", threads=1, limit=limit), check)
    known = Run(0, finished=reference.get("proven", False), value=size - reference["cover"])
    if known.finished and (ours.value or 0) > (known.value or 0):
        raise RuntimeError(f"fairset's cover is smaller than the proven {reference['cover']}")
    runs = {"fairset": ours, "known": known, "all": Run(0, bound=size)}  # all vertices are no answer
    if "winner_in_20_s" in reference:
        runs["winner"] = Run(0, value=size - reference["winner_in_20_s"])
    return runs


def measure_exact(setting: Setting, case: str) -> Runs:
    """The final set gets the long limit. One run gives both figures, as the time of a proof is known."""
    return solve(LONG_LIMIT if case.startswith("final") else LIMIT, setting, case)


def cover(runs: Runs, name: str) -> int:
    return round((runs["all"].bound or 0) - (runs[name].value or 0))


def proof_times(results: Results, folder: str) -> list[float | None]:
    ours = [runs["fairset"] for case, runs in results.items() if case.split()[0] == folder]
    return [run.seconds if run.finished else None for run in ours]


def exact_table(results: Results) -> str:
    rows = []
    for folder, title in SETS.items():
        times = proof_times(results, folder)
        limits = (1, LIMIT, LONG_LIMIT) if folder == "final" else (1, LIMIT)
        proven = [sum(time is not None and time <= limit for time in times) for limit in limits]
        own = [runs for case, runs in results.items() if case.split()[0] == folder]
        excess = [cover(runs, "fairset") - cover(runs, "known") for runs in own]
        worse = sum(more > 0 for more in excess)
        rows.append([title, len(times), *[*proven, ""][:3], f"**{worse}**" if worse else 0, sum(m < 0 for m in excess)])
    header = f"Set | Instances | Proven in 1 s | in {LIMIT} s | in {LONG_LIMIT} s | Above the reference | Below it"
    unproven = [
        [case.split()[1], f"{cover(runs, 'known'):,}" + " ✓" * runs["known"].finished, our_cover(runs, "known")]
        + [f"{(runs['all'].bound or 0) - (runs['fairset'].bound or 0):,.0f}"]
        for case, runs in results.items()
        if not runs["fairset"].finished
    ]
    losses = cells.table("Left unproven | Reference cover | fairset | Proven bound", unproven)
    return f"{cells.table(header, rows)}\n\n{losses}"


def our_cover(runs: Runs, rival: str) -> str:
    text = f"{cover(runs, 'fairset'):,}" + " ✓" * runs["fairset"].finished
    return f"**{text}**" if cover(runs, "fairset") > cover(runs, rival) else text


def plot(results: Results, folder: Path) -> str:
    draw_proofs({title: proof_times(results, name) for name, title in SETS.items()}, folder / "pace.svg")
    return "![The share of instances proven over time](pace.svg)"


def heuristic_table(results: Results) -> str:
    rows = [
        [case.split()[1], f"{cover(runs, 'known'):,}", f"{cover(runs, 'winner'):,}", our_cover(runs, "winner")]
        + [f"{100 * (cover(runs, 'fairset') / cover(runs, 'winner') - 1):+.2f}%"]
        for case, runs in results.items()
    ]
    lost = sum(cover(runs, "fairset") > cover(runs, "winner") for runs in results.values())
    table = cells.table(f"Case | Best published cover | Winner in {HEURISTIC_LIMIT} s | fairset | Difference", rows)
    return f"{table}\n\nfairset's cover is larger than the winner's in {lost} of {len(rows)} cases."


JOBS = [
    Job("pace", 1, partial(cases_in, list(SETS)), measure_exact, exact_table, separate=True, plot=plot),
    Job(
        "pace-heuristic",
        1,
        partial(cases_in, ["heuristic"]),
        partial(solve, HEURISTIC_LIMIT),
        heuristic_table,
        separate=True,
    ),
]
