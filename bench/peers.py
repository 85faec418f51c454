"""The other solvers, each on one core. Each is imported in its own process: OR-Tools carries a HiGHS of its own."""

from typing import Any

import numpy as np
import pandas as pd

from bench.measure import Stopwatch
from bench.problems.hypergraph import Hypergraph
from bench.problems.matching import Network
from bench.problems.program import Array, Program
from bench.problems.ranking import Ranking


def nonzero(values: Any) -> Array:
    return np.flatnonzero(np.asarray(values) > 0.5)


def load_highs(program: Program, is_integer: bool, **options: object) -> Any:
    import highspy

    solver = highspy.Highs()
    for name, value in {"log_to_console": False, "threads": 1, **options}.items():
        if solver.setOptionValue(name, value) != highspy.HighsStatus.kOk:
            raise ValueError(f"HiGHS refuses {name}={value}")
    matrix = program.matrix
    rows, columns = matrix.shape
    # A floor of 0 on a sum of binaries says nothing, and would hide the packing rows among ranges.
    floors = np.where((program.floors == 0) & (program.capacities > 0), -np.inf, program.floors)
    solver.passModel(
        *(columns, rows, matrix.nnz, int(highspy.MatrixFormat.kRowwise), int(highspy.ObjSense.kMaximize), 0.0),
        *(program.weights, program.least, program.most, floors, program.capacities),
        *(matrix.indptr, matrix.indices, matrix.data, np.full(columns, int(is_integer))),
    )
    return solver


def run_highs(solver: Any, watch: Stopwatch) -> None:
    watch.start()
    solver.run()
    watch.stop(solver.getModelStatus().name == "kOptimal")


def highs(program: Program, gap: float, watch: Stopwatch) -> None:
    def log(event: Any) -> None:
        watch.progress(event.data_out.mip_primal_bound, event.data_out.mip_dual_bound)

    def improve(event: Any) -> None:
        log(event)
        watch.answer(nonzero(event.data_out.mip_solution), event.data_out.mip_dual_bound)

    # Both peers divide the gap by the value, and fairset by the bound.
    solver = load_highs(program, True, mip_rel_gap=gap / (1 - gap), time_limit=float(watch.limit))
    solver.cbMipLogging.subscribe(log)
    solver.cbMipImprovingSolution.subscribe(improve)
    run_highs(solver, watch)
    solution = solver.getSolution()
    if solution.value_valid:
        watch.answer(nonzero(solution.col_value), solver.getInfo().mip_dual_bound)


def highs_relaxation(program: Program, method: str, watch: Stopwatch) -> None:
    """It runs until it is killed: PDLP's own clock counts whole seconds, and would stop it early."""
    run_highs(load_highs(program, False, solver=method, run_crossover="off", output_flag=False), watch)


def cp_sat(program: Program, gap: float, watch: Stopwatch, to_prove: bool = True) -> None:
    """To prove, it goes straight to the whole relaxation; otherwise its portfolio of eight shares the one core."""
    from ortools.sat.python import cp_model

    class Tracer(cp_model.CpSolverSolutionCallback):  # type: ignore[misc]
        value = -np.inf

        def on_solution_callback(self) -> None:
            self.value = self.objective_value
            watch.progress(self.value, self.best_objective_bound)

    model = cp_model.CpModel()
    proto = model.proto
    for domain in zip(program.least.tolist(), program.most.tolist(), strict=True):
        proto.variables.add().domain.extend(domain)
    starts, columns, entries = (getattr(program.matrix, name).tolist() for name in ("indptr", "indices", "data"))
    for row, domain in enumerate(zip(program.floors.tolist(), program.capacities.tolist(), strict=True)):
        linear = proto.constraints.add().linear
        linear.vars.extend(columns[starts[row] : starts[row + 1]])
        linear.coeffs.extend(entries[starts[row] : starts[row + 1]])
        linear.domain.extend(domain)
    objective = proto.floating_point_objective  # which CP-SAT scales to integers, exactly where it can
    objective.vars.extend(list(range(len(program.weights))))
    objective.coeffs.extend(program.weights.tolist())
    objective.maximize = True

    solver, tracer = cp_model.CpSolver(), Tracer()
    solver.parameters.max_time_in_seconds = watch.limit
    solver.parameters.relative_gap_limit = gap / (1 - gap)
    if to_prove:
        solver.parameters.num_workers = 1
        solver.parameters.linearization_level = 2
        solver.parameters.add_lp_constraints_lazily = False
        solver.parameters.root_lp_iterations = 10**9
        solver.parameters.cp_model_presolve = False
        solver.parameters.cp_model_probing_level = 0
        solver.parameters.symmetry_level = 0
    else:
        solver.parameters.num_workers = 8
    solver.best_bound_callback = lambda bound: watch.progress(tracer.value, bound)
    watch.start()
    status = solver.solve(model, tracer)
    watch.stop(status == cp_model.OPTIMAL)
    if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        watch.answer(nonzero(list(solver.response_proto.solution)), solver.best_objective_bound)


def min_cost_flow(network: Network, watch: Stopwatch) -> None:
    from ortools.graph.python.min_cost_flow import SimpleMinCostFlow

    solver = SimpleMinCostFlow()
    solver.add_arcs_with_capacity_and_unit_cost(network.tails, network.heads, network.capacities, network.costs)
    solver.set_nodes_supplies([0, 1], [network.supply, -network.supply])
    watch.start()
    status = solver.solve()
    watch.stop(status == solver.OPTIMAL)
    watch.answer(nonzero(solver.flows(np.arange(network.pairs))), -solver.optimal_cost())


def chils(graph: Hypergraph, watch: Stopwatch) -> None:
    from chils import CHILS

    solver = CHILS()
    for weight in graph.weights.tolist():
        solver.add_vertex(int(weight))
    for first, second in zip(*graph.conflicts().T.tolist(), strict=True):
        solver.add_edge(first, second)
    watch.start()
    solver.run_local_search_only(watch.limit, 1)
    watch.stop(False)
    watch.answer(nonzero([solver.get_solution_vertex_configuration(vertex) for vertex in range(len(graph.weights))]))


def fair_rank_tune(ranking: Ranking, method: str, watch: Stopwatch) -> None:
    from FairRankTune import DETCONSTSORT, EPSILONGREEDY

    groups, shares = ranking.shares()
    # Epsilon-greedy shuffles all that it is given, in quadratic time, so it gets a shortlist.
    rows = ranking.best_first()[: None if method == "DetConstSort" else 5 * ranking.top]
    given = pd.DataFrame(rows), dict(enumerate(groups)), pd.DataFrame(ranking.scores[rows])
    watch.start()
    result = DETCONSTSORT(*given, shares, ranking.top) if method == "DetConstSort" else EPSILONGREEDY(*given, 0.2, 1)
    watch.stop(True)
    watch.answer(result[0][0].to_numpy()[: ranking.top])


def fair_search(ranking: Ranking, minimums: list[int], watch: Stopwatch) -> None:
    from fairsearchcore.models import FairScoreDoc
    from fairsearchcore.re_ranker import fair_top_k

    members = ranking.rules[0].members
    items = [FairScoreDoc(row, ranking.scores[row], members[row]) for row in ranking.best_first()]
    protected, others = ([item for item in items if item.is_protected == side] for side in (True, False))
    watch.start()
    result = fair_top_k(ranking.top, protected, others, minimums)
    watch.stop(True)
    watch.answer(np.array([item.id for item in result]))
