"""The paragraphs of the page that say on which machine and commit each table was measured."""

import re

Credits = dict[str, list[str]]  # by job; a resumed job may have several machines


def read_credits(text: str, jobs: list[str]) -> Credits:
    """A paragraph that names no job stands for all of `jobs`."""
    found: Credits = {}
    for paragraph in filter(None, text.strip().split("\n\n")):
        named = re.fullmatch(r"For ([\w, -]+): (.*)", paragraph, re.DOTALL)
        for job in named[1].split(", ") if named else jobs:
            found.setdefault(job, []).append(named[2] if named else paragraph)
    return {job: found[job] for job in jobs if job in found}


def write_credits(by_job: Credits) -> str:
    by_machine: dict[str, list[str]] = {}
    for job, machines in by_job.items():
        for machine in dict.fromkeys(machines):
            by_machine.setdefault(machine, []).append(job)
    if len(by_machine) == 1:
        return next(iter(by_machine))
    return "\n\n".join(f"For {', '.join(jobs)}: {machine}" for machine, jobs in by_machine.items())
