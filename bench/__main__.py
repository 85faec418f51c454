"""Runs fairset beside its peers, and rewrites the tables of docs/benchmarks.md."""

import argparse
import importlib
import multiprocessing
import os
import pkgutil
import shutil
import sys
import time
import traceback
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from bench import jobs as job_modules
from bench import page
from bench.jobs import Job, Runs, agreement, graphs, matching, online, ranking, reading, scale
from bench.setting import Setting

ROOT = Path(__file__).resolve().parent.parent
WORK = ROOT / "build" / "bench"
# Long cases come early, so that both cores stay busy to the end.
JOBS = [
    *(ranking.LONG, reading.READING, scale.SCALE, graphs.BEST),
    *(matching.NEAR, ranking.PROOFS, graphs.LARGE, graphs.RIVALS, matching.RELAXATION, scale.PAPER),
    *(matching.FLOW, online.ONLINE, matching.PROOFS, ranking.HEURISTIC, agreement.AUDIT, agreement.VALUES),
]
for module in pkgutil.iter_modules(job_modules.__path__):
    JOBS += getattr(importlib.import_module(f"bench.jobs.{module.name}"), "JOBS", [])


def parse_arguments() -> argparse.Namespace:
    names = [job.name for job in JOBS]
    parser = argparse.ArgumentParser("bench/run", description=__doc__, epilog="Example: bench/run ranking flow")
    parser.add_argument("jobs", nargs="*", metavar="JOB", help=f"{', '.join(names)} (default: all but PACE)")
    parser.add_argument("--quick", action="store_true", help="try a few small cases, and leave docs/ as it is")
    parser.add_argument("--resume", action="store_true", help="skip the cases that have saved results")
    parser.add_argument("--redraw", action="store_true", help="measure nothing; draw the page from saved results")
    parser.add_argument("--shared", type=Path, default=ROOT.parent / "shared", help="the data (default: ../shared)")
    parser.add_argument("--courses", type=Path, default=WORK / "courses", help="where course instances are kept")
    arguments = parser.parse_args()
    if unknown := set(arguments.jobs) - set(names):
        parser.error(f"there is no job {', '.join(unknown)}; choose from {', '.join(names)}")
    if not (arguments.shared / "reference").is_dir():
        parser.error(f"{arguments.shared} holds no benchmark data; name its folder with --shared")
    return arguments


def check_claims(runs: Runs) -> None:
    """fairset's answers must be valid, and its bounds must cover every valid answer."""
    best = max((run.value for run in runs.values() if run.value is not None and not run.broken), default=None)
    for name, run in runs.items():
        if run.megabytes is None:  # a peer
            continue
        if run.broken:
            raise RuntimeError(f"{name} broke {run.broken} rules")
        if best is not None and run.bound is not None and run.bound < best - 1e-9 * abs(best):
            raise RuntimeError(f"{name} states a bound of {run.bound}, and there is an answer of {best}")


def measure(job_name: str, case: str, setting: Setting, path: Path, machine: str) -> bool:
    start = time.perf_counter()
    try:
        runs = next(job for job in JOBS if job.name == job_name).measure(setting, case)
        check_claims(runs)
    except Exception:  # one failure must not cost the rest of a long run
        print(f"{job_name}, {case}: FAILED\n{traceback.format_exc()}", file=sys.stderr)
        return False
    page.save(path, runs, machine)
    times = ", ".join(f"{name} {run.seconds:.2f}" for name, run in runs.items() if run.seconds)
    print(f"{job_name}, {case}: {time.perf_counter() - start:.0f} s ({times})", file=sys.stderr)
    return True


def pinned_pool(threads: int) -> ProcessPoolExecutor:
    """Shares two cores out among workers, so that no solver gets more than `threads` of them."""
    cores = sorted(os.sched_getaffinity(0))[:2]
    shares = [cores[first : first + threads] for first in range(0, len(cores), threads)]
    context = multiprocessing.get_context("fork")
    unclaimed = context.SimpleQueue()
    for share in shares:
        unclaimed.put(share)
    return ProcessPoolExecutor(len(shares), context, lambda: os.sched_setaffinity(0, unclaimed.get()))


def measure_all(jobs: list[Job], setting: Setting, folder: Path, resume: bool) -> bool:
    """Two-thread cases run alone, then one-thread cases two at a time."""
    machine = page.describe_machine(ROOT)
    if not resume:
        for job in jobs:
            shutil.rmtree(folder / job.name, ignore_errors=True)
    succeeded = True
    for threads in (2, 1):
        cases = [(job, case) for job in jobs if job.threads == threads for case in reversed(job.cases(setting))]
        with pinned_pool(threads) as pool:
            try:
                futures = [
                    pool.submit(measure, job.name, case, setting, path, machine)
                    for job, case in cases
                    if not (path := page.result_path(folder, job, case)).exists()
                ]
                succeeded &= sum(future.result() for future in futures) == len(futures)
            finally:
                pool.shutdown(cancel_futures=True)
    return succeeded


def main() -> int:
    arguments = parse_arguments()
    program = Path(os.environ.get("FAIRSET", ROOT / "build" / "fairset")).resolve()
    setting = Setting(program, arguments.shared, arguments.courses, WORK / "inputs", arguments.quick)
    folder = WORK / ("quick" if arguments.quick else "results")
    folder.mkdir(parents=True, exist_ok=True)
    target = ROOT / "docs" / "benchmarks.md"
    if arguments.quick:
        target = Path(shutil.copy(target, folder))
    chosen = [job for job in JOBS if job.name in arguments.jobs or not (arguments.jobs or job.separate)]
    try:
        return 0 if arguments.redraw or measure_all(chosen, setting, folder, arguments.resume) else 1
    finally:
        page.redraw(JOBS, setting, folder, target)
        print(f"The tables are in {target}", file=sys.stderr)


if __name__ == "__main__":
    sys.exit(main())
