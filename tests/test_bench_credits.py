"""A run of some benchmark jobs leaves the other tables credited to the run that made them."""

from bench.credits import read_credits, write_credits

JOBS = ["ranking", "long-ranking", "flow"]
OLD = "A processor, 2 cores.\nCommit aaaaaaa, 2026-01-01."
NEW = "A processor, 2 cores.\nCommit bbbbbbb, 2026-02-02."


def after_run(text, jobs):
    return write_credits(read_credits(text, JOBS) | {job: [NEW, NEW] for job in jobs})


def test_a_partial_run_takes_credit_for_its_own_tables_only():
    first = after_run(f"\n\n{OLD}\n\n", ["flow"])
    assert first == f"For ranking, long-ranking: {OLD}\n\nFor flow: {NEW}"
    assert after_run(first, []) == first
    assert after_run(first, ["ranking"]) == f"For ranking, flow: {NEW}\n\nFor long-ranking: {OLD}"
    assert after_run(first, ["ranking", "long-ranking"]) == NEW
