"""Saved results, and the page that is drawn from them."""

import json
import os
import platform
import re
import subprocess
from dataclasses import asdict
from datetime import UTC, datetime
from importlib.metadata import version
from pathlib import Path

from bench.credits import Credits, read_credits, write_credits
from bench.jobs import Job, Results, Runs
from bench.measure import Run
from bench.plot import draw_gaps
from bench.setting import Setting


def describe_machine(root: Path) -> str:
    processor = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    gigabytes = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") / 1e9
    commit = subprocess.run(["git", "-C", root, "describe", "--always"], capture_output=True, text=True, check=False)
    packages = ", ".join(f"{name} {version(name)}" for name in ("highspy", "ortools", "chils", "FairRankTune"))
    return (
        f"{processor[1] if processor else platform.machine()}, {len(os.sched_getaffinity(0))} cores, "
        f"{gigabytes:.0f} GB, {platform.freedesktop_os_release()['PRETTY_NAME']}.\n"
        f"Commit {commit.stdout.strip() or 'unknown'}, {datetime.now(UTC):%Y-%m-%d}. "
        f"Python {platform.python_version()}, {packages}."
    )


def result_path(folder: Path, job: Job, case: str) -> Path:
    return folder / job.name / f"{case.replace(' ', '-')}.json"


def save(path: Path, runs: Runs, machine: str) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    unfinished = path.with_suffix(".part")
    unfinished.write_text(json.dumps({"machine": machine, "runs": {name: asdict(run) for name, run in runs.items()}}))
    unfinished.rename(path)


def fill(text: str, name: str, content: str) -> str:
    before, opening, rest = text.partition(f"<!-- {name} -->\n")
    _, closing, after = rest.partition(f"<!-- /{name} -->")
    if not closing:
        return f"{text}\n## {name}\n\n<!-- {name} -->\n\n{content}\n\n<!-- /{name} -->\n"
    return f"{before}{opening}\n{content}\n\n{closing}{after}"


def redraw(jobs: list[Job], setting: Setting, folder: Path, page: Path) -> None:
    """Rewrites the table of each job that has saved results, and keeps the rest of the page."""
    text = page.read_text()
    credited = text.partition("<!-- machine -->")[2].partition("<!-- /machine -->")[0]
    kept = read_credits(credited, [job.name for job in jobs if f"<!-- {job.name} -->" in text])
    redrawn: Credits = {}
    for job in jobs:
        results: Results = {}
        for case in job.cases(setting):
            if (path := result_path(folder, job, case)).exists():
                saved = json.loads(path.read_text())
                results[case] = {name: Run(**fields) for name, fields in saved["runs"].items()}
                redrawn.setdefault(job.name, []).append(saved["machine"])
        if not results:
            continue
        content = job.table(results)
        if missing := [case for case in job.cases(setting) if case not in results]:
            content += f"\n\n**Not measured: {', '.join(missing)}.**"
        weighted = {case: runs for case, runs in results.items() if case.endswith("weighted")}
        if job.name == "gap" and weighted:
            draw_gaps(weighted, page.with_name("gap.svg"))
            content += "\n\n![The proven gap over time](gap.svg)"
        if job.plot:
            content += "\n\n" + job.plot(results, page.parent)
        text = fill(text, job.name, content)
    page.write_text(fill(text, "machine", write_credits(kept | redrawn)))
