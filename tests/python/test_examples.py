"""The programs in examples/python."""

import os
import runpy
import subprocess
import sys

import numpy
import pandas

import fairset as package

# Loaded by every process of the cluster: it refuses any address but this machine's, and records those that it saw.
LOOPBACK_ONLY = """
import sys

def check(event, arguments):
    if event in ("socket.bind", "socket.connect") and isinstance(arguments[1], tuple):
        with open("addresses.txt", "a") as file:
            print(arguments[1][0], file=file)
        if arguments[1][0] != "127.0.0.1":
            raise PermissionError(arguments[1])

sys.addaudithook(check)
"""


def run(folder, *arguments):
    path = os.pathsep.join([str(folder), os.path.dirname(package.__path__[0])])
    command = [sys.executable, *map(str, arguments)]
    done = subprocess.run(
        command, cwd=folder, env=os.environ | {"PYTHONPATH": path}, capture_output=True, text=True, timeout=300
    )
    assert done.returncode == 0, done.stderr
    return done.stdout


def test_the_shortlist_is_explained_and_verified(fairset, examples):
    program = examples / "python" / "shortlist.py"
    printed = run(fairset.folder, program, examples / "applicants.csv")
    assert "'A002' is not in the ranking" in printed and "Valid." in printed
    assert "<svg" in (fairset.folder / "shortlist.html").read_text()
    assert len(program.read_text().splitlines()) < 40
    fairset("verify", "shortlist.cert")


def test_dask_ranks_as_one_process_does(tmp_path, examples):
    random, count = numpy.random.default_rng(1), 1200
    rows = pandas.DataFrame(
        {
            "query": random.choice(list("abcdef"), count),
            "id": range(count),
            "score": random.integers(40, size=count),  # with many ties
            "sex": random.choice(["female", "male"], count, p=[0.3, 0.7]),
            "region": random.choice(list("nesw"), count),
            "day": random.integers(5, size=count),
        }
    )
    rows.to_parquet(tmp_path / "results", partition_cols=["day"], index=False)
    (tmp_path / "sitecustomize.py").write_text(LOOPBACK_ONLY)
    program = examples / "python" / "rank_on_dask.py"
    run(tmp_path, program, "results", "ranked", 2)
    assert set((tmp_path / "addresses.txt").read_text().split()) == {"127.0.0.1"}

    ranked = pandas.read_parquet(tmp_path / "ranked").sort_values(["query", "rank"])
    expected = runpy.run_path(str(program))["rank_queries"](rows.drop(columns="day"))
    assert len(ranked) == 6 * 50 and ranked.to_dict("list") == expected.to_dict("list")
