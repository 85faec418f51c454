import json
from functools import partial
from pathlib import Path

import numpy as np

from bench import cells, peers
from bench.jobs import Job, Results, Runs, from_reference, listed
from bench.measure import Run, run_fairset, run_peer
from bench.problems.hypergraph import Hypergraph
from bench.problems.program import Verdict
from bench.setting import Setting

LIMIT = 10
PEERS = ("CHILS", "HiGHS", "CP-SAT")


def solve(setting: Setting, graph: Hypergraph, threads: int) -> Run:
    def check(output: Path) -> Verdict:
        return graph.check(np.array(json.loads(output.read_text())["solution"], dtype=int) - 1)

    return run_fairset(setting.command("solve", *graph.arguments, "--json", threads=threads, limit=LIMIT), check)


def reference_graph(setting: Setting, name: str) -> Hypergraph:
    case = setting.reference("graphs")[name]
    return Hypergraph(setting.shared / case["file"], *case["flags"][1:])


def run_chils(setting: Setting, graph: Hypergraph) -> Run:
    # It gives no answer until it ends, and looks at its clock seldom on a large graph.
    return run_peer(partial(peers.chils, graph), graph.check, setting.limit(LIMIT), grace=30)


def value(run: Run | None) -> str:
    return cells.value(run) + (f" ✓ {cells.rounded(run.seconds, 2)} s" if run and run.finished else "")


def is_lost(runs: Runs) -> bool:
    return any(not run.broken and (run.value or 0) > (runs["fairset"].value or 0) for run in runs.values())


def our_value(runs: Runs) -> str:
    return f"**{value(runs['fairset'])}**" if is_lost(runs) else value(runs["fairset"])


def measure_best(setting: Setting, name: str) -> Runs:
    known = Run(0, value=setting.reference("graphs")[name]["best"])
    return {"fairset": solve(setting, reference_graph(setting, name), 2), "known": known}


def best_table(results: Results) -> str:
    rows = [
        [case, cells.value(runs["known"]), our_value(runs), f"{runs['fairset'].bound:,.8g}"]
        for case, runs in results.items()
    ]
    short = sum(map(is_lost, results.values()))
    table = cells.table("Case | Reference | fairset | Proven bound", rows)
    return f"{table}\n\nfairset is below the reference in {short} of {len(rows)} cases."


def measure_peers(setting: Setting, name: str) -> Runs:
    graph = reference_graph(setting, name)
    program, limit = graph.program(), setting.limit(LIMIT)
    runs = {
        "fairset": solve(setting, graph, 1),
        "HiGHS": run_peer(partial(peers.highs, program, 0), graph.check, limit),
        "CP-SAT": run_peer(partial(peers.cp_sat, program, 0, to_prove=False), graph.check, limit, grace=3),
    }
    return runs | ({"CHILS": run_chils(setting, graph)} if graph.is_strong() else {})


def peer_table(results: Results) -> str:
    rows = [[case, our_value(runs), *(value(runs.get(name)) for name in PEERS)] for case, runs in results.items()]
    lost = sum(map(is_lost, results.values()))
    table = cells.table(" | ".join(["Case", "fairset", *PEERS]), rows)
    return f"{table}\n\nfairset is below some peer in {lost} of {len(rows)} cases."


def measure_large(setting: Setting, case: str) -> Runs:
    graph = Hypergraph(setting.random_graph(int(case.split()[0])))
    return {"fairset": solve(setting, graph, 1), "CHILS": run_chils(setting, graph)}


def large_table(results: Results) -> str:
    rows = [
        [case, our_value(runs), value(runs["CHILS"]), cells.rounded(runs["fairset"].seconds)]
        + [cells.memory(runs["fairset"])]
        for case, runs in results.items()
    ]
    return cells.table("Case | fairset | CHILS | fairset with reading, s | Memory, MB", rows)


CASES = from_reference("graphs", ["keller4", "chesapeake", "hep-th", "ibm01-half", "ibm01-weighted"])
BEST = Job("graphs", 2, CASES, measure_best, best_table)
RIVALS = Job("graph-peers", 1, CASES, measure_peers, peer_table)
LARGE = Job("large-graph", 1, listed(["1000000 vertices"], ["20000 vertices"]), measure_large, large_table)
