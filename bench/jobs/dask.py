"""examples/python/rank_on_dask.py with one worker and two. It needs the Python package that scripts/test builds."""

import os
import re
import subprocess
from pathlib import Path
from tempfile import TemporaryDirectory

from bench import cells
from bench.jobs import Job, Results, Runs, listed
from bench.measure import Run
from bench.setting import Setting, cached

EXAMPLE = Path(__file__).resolve().parents[2] / "examples" / "python" / "rank_on_dask.py"
ROWS_OF_QUERY = 200
PARTITIONS = 8

# These run in the environment of the tests, which has Dask and PyArrow.
MAKE = f"""
import pathlib, sys, numpy, pandas
queries, random = int(sys.argv[2]), numpy.random.default_rng(1)
rows = queries * {ROWS_OF_QUERY}
sex, region = random.choice(2, rows, p=[0.55, 0.45]), random.choice(5, rows, p=[0.4, 0.25, 0.2, 0.1, 0.05])
frame = pandas.DataFrame({{
    "query": random.permutation(rows) % queries,
    "id": numpy.arange(rows),
    "score": (random.normal(60, 10, rows) - 2 * sex - region).round(3),
    "sex": numpy.array(["male", "female"])[sex],
    "region": numpy.array(["north", "south", "east", "west", "islands"])[region],
}})
pathlib.Path(sys.argv[1]).mkdir()
for part in range({PARTITIONS}):
    frame[part::{PARTITIONS}].to_parquet(f"{{sys.argv[1]}}/part-{{part}}.parquet", index=False)
"""
VALUE = """
import math, sys, pandas
ranked = pandas.read_parquet(sys.argv[1])
print(math.fsum(ranked["score"] / (ranked["rank"] + 1).map(math.log2)))
"""


def measure(setting: Setting, case: str) -> Runs:
    build = setting.program.parent
    if not any((build / "python" / "fairset").glob("_native*.so")):
        raise RuntimeError(f"{build} holds no Python package; run scripts/test first")

    def python(*arguments: object) -> str:
        words = [str(word) for word in (build / "venv" / "bin" / "python", *arguments)]
        environment = os.environ | {"PYTHONPATH": str(build / "python")}
        return subprocess.run(words, env=environment, check=True, stdout=subprocess.PIPE, text=True).stdout

    queries = case.split()[0]
    source = cached(setting.inputs / f"queries-{queries}", lambda path: python("-c", MAKE, path, queries))
    runs = {}
    for workers in (1, 2):
        with TemporaryDirectory() as target:
            seconds = re.findall(r"Ranked in (\S+) s", python(EXAMPLE, source, target, workers))[0]
            runs[str(workers)] = Run(float(seconds), value=float(python("-c", VALUE, target)))
    if runs["1"].value != runs["2"].value:
        raise RuntimeError(f"one worker's rankings are worth {runs['1'].value}, and those of two {runs['2'].value}")
    return runs


def table(results: Results) -> str:
    rows = [
        [case, *map(cells.seconds, runs.values()), cells.speedup(runs["2"], runs["1"])]
        for case, runs in results.items()
    ]
    return cells.table("Case | One worker, s | Two workers, s | Speed-up", rows)


JOBS = [Job("dask", 2, listed(["2000 queries"], ["100 queries"]), measure, table)]
