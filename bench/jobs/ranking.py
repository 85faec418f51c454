import json
import os
from dataclasses import replace
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd

from bench import cells, peers
from bench.jobs import Job, Results, Runs, from_reference, listed
from bench.measure import Run, run_fairset, run_peer, time_command
from bench.problems.program import Array, Verdict
from bench.problems.ranking import Ranking
from bench.setting import Setting, cached

HEURISTICS = ("DetConstSort", "EpsilonGreedy")
LONGEST = 30


def rank(setting: Setting, problem: Ranking, threads: int = 1, limit: float = LONGEST, gap: float = 0) -> Run:
    def check(output: Path) -> Verdict:
        return problem.check(np.array([place["row"] - 1 for place in json.loads(output.read_text())["solution"]]))

    return run_fairset(setting.command("rank", *problem.arguments, "--json", threads=threads, limit=limit), check, gap)


def reference_problem(setting: Setting, name: str) -> Ranking:
    case = setting.reference("ranking")[name]
    return Ranking(setting.shared / case["file"], case["flags"])


def measure_proofs(setting: Setting, name: str) -> Runs:
    problem = reference_problem(setting, name)
    program, rows, positions = problem.program()

    def check(chosen: Array) -> Verdict:
        binaries = chosen[chosen < len(rows)]
        return problem.check(rows[binaries[np.argsort(positions[binaries])]])

    runs = {"fairset": rank(setting, problem), "fairset 0.1%": rank(setting, problem, gap=0.001)}
    runs["start"], _ = time_command([setting.program, "--version"], Path(os.devnull))
    runs["HiGHS"] = run_peer(partial(peers.highs, program, 0), check, setting.limit(LONGEST))
    # Only the faster peer counts, so CP-SAT need not go on long after HiGHS.
    limit = min(max(3, 1.2 * runs["HiGHS"].seconds), LONGEST)
    runs["CP-SAT"] = run_peer(partial(peers.cp_sat, program, 0), check, setting.limit(limit))
    return runs


def proof_table(results: Results) -> str:
    pairs = [(runs["fairset"], cells.fastest(runs["HiGHS"], runs["CP-SAT"])) for runs in results.values()]
    rows = [
        [case, cells.value(runs["fairset"])]
        + [cells.seconds(runs[name]) for name in ("fairset 0.1%", "fairset", "HiGHS", "CP-SAT")]
        + [cells.speedup(runs["fairset"], runs["HiGHS"]), cells.speedup(*pair)]
        for (case, runs), pair in zip(results.items(), pairs, strict=True)
    ]
    header = (
        "Case | Value | fairset to 0.1%, s | fairset, s | HiGHS, s | CP-SAT, s | Against HiGHS | Against the faster"
    )
    start = min(runs["start"].seconds for runs in results.values())
    started = [(replace(ours, seconds=ours.seconds - start), peer) for ours, peer in pairs]
    return (
        f"{cells.table(header, rows)}\n\nGeometric mean against the faster peer: {cells.mean_speedup(pairs)}. "
        f"At least {cells.rounded(start, 2)} s of each of fairset's times is the start of the process, as timed by "
        f"`fairset --version`. Without that, as for the peers, it is {cells.mean_speedup(started)}."
    )


def measure_heuristics(setting: Setting, name: str) -> Runs:
    problem = reference_problem(setting, name)
    runs = {"fairset": rank(setting, problem, limit=2)}
    for method in HEURISTICS:
        runs[method] = run_peer(partial(peers.fair_rank_tune, problem, method), problem.check, LONGEST)
    return runs


def heuristic_table(results: Results) -> str:
    names = ("fairset", *HEURISTICS)
    rows = [
        [case, *(f"{runs[name].value:,.6g} | {runs[name].broken}" for name in names)] for case, runs in results.items()
    ]
    return cells.table(" | ".join(["Case", *(f"{name} | Broken" for name in names)]), rows)


def measure_long(setting: Setting, name: str) -> Runs:
    flags = ["--score", "ZFYA", "--top", name.split()[-1], "--proportional", "race,sex"]
    problem = Ranking(setting.shared / setting.reference("ranking")["law-two"]["file"], flags)
    return {"fairset": rank(setting, problem, threads=2, limit=10)}


def long_table(results: Results) -> str:
    runs = {case: runs["fairset"] for case, runs in results.items()}
    rows = [
        [case, cells.value(run), cells.percent(run.gap()), cells.rounded(run.seconds), cells.memory(run)]
        for case, run in runs.items()
    ]
    return cells.table("Case | Value | Proven gap | Time, s | Memory, MB", rows)


def applicants(setting: Setting) -> Path:
    return setting.shared / "data" / "ranking" / "applicants-50000.csv.gz"


def measure_selection(setting: Setting, name: str) -> Runs:
    top = int(name.split()[-1])
    shares = {"sex=s1": 45, "disability=d1": 35, "income=*": 15, "ethnicity=*": 10, "region=*": 12.5}
    flags = ["--score", "score", "--top", str(top), "--discount", "none", "--max", f"school=*:{top * 15 // 100}"]
    for groups, share in shares.items():
        flags += ["--min", f"{groups}:{int(top * share / 100)}"]
    problem = Ranking(applicants(setting), flags)
    peer = run_peer(partial(peers.highs, problem.selection(), 0), problem.check, setting.limit(LONGEST))
    return {"fairset": rank(setting, problem), "HiGHS": peer}


def selection_table(results: Results) -> str:
    rows = [
        [case, cells.value(runs["fairset"]), cells.seconds(runs["fairset"]), cells.seconds(runs["HiGHS"])]
        + [cells.speedup(runs["fairset"], runs["HiGHS"])]
        for case, runs in results.items()
    ]
    return cells.table("Case | Value | fairset, s | HiGHS, s | Against HiGHS", rows)


QUOTAS = [
    ("--min", "sex=s1", 45),
    ("--min", "region=*", 12),
    ("--min", "ethnicity=*", 10),
    ("--min", "income=*", 15),
    ("--max", "school=*", 15),
    ("--min", "disability=d1", 35),
]
NEAR = 1e-4


def quota_cases() -> list[str]:
    return [
        f"{columns} columns, {kind}, top {top}"
        for columns in range(3, 7)
        for top in (100, 300, 1000)
        for kind in ("counts", "shares")
    ] + [f"{columns} columns, proportional, top 300" for columns in (3, 6)]


def measure_quotas(setting: Setting, name: str) -> Runs:
    columns, _, kind, _, top = name.replace(",", "").split()
    quotas = QUOTAS[: int(columns)]
    flags = ["--score", "score", "--top", top]
    if kind == "proportional":
        flags += ["--proportional", ",".join(groups.split("=")[0] for _, groups, _ in quotas)]
    else:
        for flag, groups, share in quotas:
            flags += [flag, f"{groups}:{share}%" if kind == "shares" else f"{groups}:{share * int(top) // 100}"]
    problem = Ranking(applicants(setting), flags)
    proof = rank(setting, problem, limit=10)
    is_near = (proof.gap() or 0) <= NEAR
    return {"near": rank(setting, problem, limit=10, gap=NEAR) if is_near else proof, "proof": proof}


def quota_table(results: Results) -> str:
    rows = [
        [case, cells.value(runs["proof"]), cells.seconds(runs["near"]), cells.seconds(runs["proof"])]
        + [cells.percent(runs["proof"].gap())]
        for case, runs in results.items()
    ]
    near = sum(runs["near"].finished and runs["near"].seconds <= 1 for runs in results.values())
    proven = sum(runs["proof"].finished for runs in results.values())
    table = cells.table("Case | Value | To 0.01%, s | To a proof, s | Gap at the end", rows)
    return f"{table}\n\nOf these {len(rows)}, {near} are within 0.01% in 1 s, and {proven} are proven in 10 s."


def time_rank(setting: Setting, *arguments: object) -> Run:
    """The whole command, which must end with every ranking proven."""
    with TemporaryDirectory() as folder:
        command = [setting.program, "rank", *arguments, "--threads", 1, "--time-limit", LONGEST]
        run, summary = time_command(command, Path(folder, "answer.csv"))
    run.finished = not any(word in summary for word in ("feasible", "unknown", "not every position"))
    return run


def feed(setting: Setting, queries: int, authors: int) -> Path:
    def make(path: Path) -> None:
        random = np.random.default_rng(1)
        rows = 100 * queries
        protected = random.random(rows) < 0.4
        columns = {
            "query": np.arange(rows) // 100,
            "score": (random.random(rows) - 0.1 * protected).round(4),
            "author": random.integers(authors, size=rows),
            "protected": protected.astype(int),
        }
        pd.DataFrame(columns).to_csv(path, index=False)

    return cached(setting.inputs / f"feed-{queries}-{authors}.csv", make)


def measure_policies(setting: Setting, name: str) -> Runs:
    """Each case is timed beside a simpler one."""
    size = int(name.split()[-2].replace(",", ""))
    if name.startswith("call"):
        flags = ["--score", "score", "--top", "all", "--objective", "call", "--round-min", "up"]
        flags += ["--min", "sex=female:50%?", "--min", "region=islands:10%?"]
        return {
            "fairset": time_rank(setting, setting.applicants(size), *flags),
            "beside": time_rank(setting, setting.applicants(size // 10), *flags),
        }
    table = feed(setting, 100 if setting.quick else 10_000, size)
    flags = ["--query", "query", "--score", "score", "--top", "20", "--min", "protected=1:40%"]
    return {
        "fairset": time_rank(setting, table, *flags, "--window", "author=*:1/3"),
        "beside": time_rank(setting, table, *flags),
    }


def policy_table(results: Results) -> str:
    rows = [
        [case, cells.seconds(runs["fairset"]), "a tenth of the rows" if case.startswith("call") else "no window"]
        + [cells.seconds(runs["beside"]), f"{cells.rounded(runs['fairset'].seconds / runs['beside'].seconds, 2)}×"]
        for case, runs in results.items()
    ]
    return cells.table("Case | Time, s | Beside | Time, s | Ratio", rows)


CASES = from_reference("ranking", ["credit-rules", "law-two"])
PROOFS = Job("ranking", 1, CASES, measure_proofs, proof_table)
HEURISTIC = Job("heuristics", 1, CASES, measure_heuristics, heuristic_table)
LONG = Job("long-ranking", 2, listed(["top 1000"], ["top 200"]), measure_long, long_table)
POLICY_CASES = ["call order of 100,000 rows", "windows on 50 authors", "windows on 20 authors", "windows on 8 authors"]
JOBS = [
    Job("selection", 1, listed(["top 2000"], ["top 200"]), measure_selection, selection_table),
    Job("quotas", 1, listed(quota_cases(), ["3 columns, shares, top 100"]), measure_quotas, quota_table),
    Job(
        "policies",
        1,
        listed(POLICY_CASES, ["call order of 1,000 rows", POLICY_CASES[2]]),
        measure_policies,
        policy_table,
    ),
]
