"""Matchings beside the peers, on one thread each."""

from functools import partial

from bench import cells, peers
from bench.jobs import Job, Results, Runs, from_reference, listed
from bench.jobs.courses import GAP, SHAPES, Allocation, both_weights
from bench.measure import run_peer
from bench.problems.matching import Files
from bench.setting import Setting

LP_METHODS = ("simplex", "ipm", "pdlp", "hipdlp")


def measure_proofs(setting: Setting, name: str) -> Runs:
    case = setting.reference("matching")[name]
    if "shape" in case:
        files = setting.course_files(case["shape"])
    else:
        files = Files(*(setting.shared / case[key] for key in ("choices", "items", "platforms", "quotas")))
    allocation = Allocation.read(setting, files, case["flags"])
    program, check = allocation.problem.program(), allocation.problem.check
    runs = {
        "fairset": allocation.match(1),
        "HiGHS": run_peer(partial(peers.highs, program, 0), check, setting.limit(10)),
    }
    limit = max(3, 1.2 * runs["HiGHS"].seconds)
    return runs | {"CP-SAT": run_peer(partial(peers.cp_sat, program, 0), check, setting.limit(limit))}


def race_table(results: Results, names: tuple[str, ...], show_gaps: bool = False) -> str:
    pairs = [(runs["fairset"], cells.fastest(*(runs[name] for name in names))) for runs in results.values()]
    rows = [
        [case, cells.value(runs["fairset"]), *(cells.seconds(runs[name]) for name in ("fairset", *names))]
        + [cells.speedup(*pair)]
        + [cells.percent(runs[name].gap()) for name in names if show_gaps]
        for (case, runs), pair in zip(results.items(), pairs, strict=True)
    ]
    header = ["Case | Value", *(f"{name}, s" for name in ("fairset", *names)), "Against the fastest"]
    header += [f"{name}'s last gap" for name in names if show_gaps]
    return f"{cells.table(' | '.join(header), rows)}\n\nGeometric mean: {cells.mean_speedup(pairs)}."


def measure_gap(setting: Setting, case: str) -> Runs:
    allocation = Allocation.named(setting, case)
    program, check = allocation.problem.program(), allocation.problem.check
    runs = {"fairset": allocation.match(1, gap=GAP)}
    if case.endswith("weighted"):  # for the plot
        runs |= {f"fairset {gap:.3%}": allocation.match(1, gap=gap, limit=5) for gap in (0.1, 0.0002, 0.00002)}
    limit = setting.limit(55 * runs["fairset"].seconds)
    runs["HiGHS"] = run_peer(partial(peers.highs, program, GAP), check, limit)
    runs["CP-SAT"] = run_peer(partial(peers.cp_sat, program, GAP), check, limit, grace=2)
    return runs


def measure_relaxation(setting: Setting, case: str) -> Runs:
    allocation = Allocation.named(setting, case)
    program, check = allocation.problem.program(), allocation.problem.check
    runs = {"fairset": allocation.match(1, gap=GAP)}
    limit = setting.limit(4 * runs["fairset"].seconds)
    return runs | {
        name: run_peer(partial(peers.highs_relaxation, program, name), check, limit, 0) for name in LP_METHODS
    }


def measure_flow(setting: Setting, case: str) -> Runs:
    allocation = Allocation.named(setting, case, laminar=True)
    peer = partial(peers.min_cost_flow, allocation.problem.network())
    return {"fairset": allocation.match(1), "OR-Tools": run_peer(peer, allocation.problem.check, setting.limit(10))}


SOLVERS = ("HiGHS", "CP-SAT")
QUICK = ["campus weighted"]
GAP_CASES = [*both_weights(*SHAPES[:2]), *(f"{shape} weighted" for shape in SHAPES[2:])]
PROOF_CASES = from_reference("matching", ["wpi-2018-floors", "wpi-2017-gender-major"])

PROOFS = Job("matching", 1, PROOF_CASES, measure_proofs, partial(race_table, names=SOLVERS))
NEAR = Job("gap", 1, listed(GAP_CASES, QUICK), measure_gap, partial(race_table, names=SOLVERS, show_gaps=True))
RELAXATION = Job(
    "relaxation", 1, listed(both_weights(*SHAPES), QUICK), measure_relaxation, partial(race_table, names=LP_METHODS)
)
FLOW = Job("flow", 1, listed(both_weights(*SHAPES), QUICK), measure_flow, partial(race_table, names=("OR-Tools",)))
