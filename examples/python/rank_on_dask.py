"""Ranks each query of a partitioned Parquet data set on a Dask cluster, and writes the rankings as Parquet.

Usage: python rank_on_dask.py RESULTS RANKED [WORKERS]

RESULTS has the columns query, id, score, sex and region. For several machines, give Client the address of their
scheduler in place of the local cluster; each worker needs fairset.
"""

import sys
import time

import dask.dataframe
import pandas
from dask.distributed import Client, LocalCluster

import fairset


def rank_queries(rows: pandas.DataFrame) -> pandas.DataFrame:
    # A shuffle delivers rows in any order, and the order decides between equal scores.
    rows = rows.sort_values(["query", "id"], ignore_index=True)
    if rows.empty:
        return pandas.DataFrame({"rank": pandas.Series(dtype="int64")}).join(rows)
    # Dask supplies the parallelism. The queries of one call share its time limit, so that is generous.
    return fairset.rank(
        rows, query="query", score="score", top=50, min="sex=female:40%", max="region=*:30%", threads=1, time_limit=3600
    ).frame


def main(source: str, target: str, workers: str = "2") -> None:
    cluster = LocalCluster(
        n_workers=int(workers),
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address=None,
        scheduler_kwargs={"dashboard_address": "127.0.0.1:0"},  # its health check, which would take port 8787
    )
    with cluster, Client(cluster):
        start = time.perf_counter()
        rows = dask.dataframe.read_parquet(source, columns=["query", "id", "score", "sex", "region"])
        whole_queries = rows.shuffle(on="query")
        whole_queries.map_partitions(rank_queries, meta=rank_queries(rows.head(0))).to_parquet(
            target, write_index=False
        )
        print(f"Ranked in {time.perf_counter() - start:.2f} s")


if __name__ == "__main__":
    main(*sys.argv[1:])
