import json
import subprocess
from pathlib import Path
from tempfile import TemporaryDirectory

from bench import cells
from bench.jobs import Job, Results, Runs, listed
from bench.measure import Run
from bench.setting import Setting

POLICIES = ("ranking", "greedy", "prices")


def measure(setting: Setting, case: str) -> Runs:
    shape, weights = case.split()

    def fairset(command: str, cohort: int, *arguments: object) -> str:
        flags = ["--gap", "0.02%", *(["--weight", "interest"] if weights == "weighted" else [])]
        words = setting.command(
            command, *setting.course_files(shape, cohort).arguments(), *flags, *arguments, threads=1
        )
        return subprocess.run([str(word) for word in words], check=True, capture_output=True, text=True).stdout

    with TemporaryDirectory() as folder:
        prices = Path(folder, "usage.csv")
        fairset("match", 1, "--usage", prices)
        result = json.loads(fairset("simulate", 0, "--prices", prices, "--runs", 10, "--json"))
    return {each["policy"]: Run(0, value=each["objective"], bound=result["bound"]) for each in result["policies"]}


def table(results: Results) -> str:
    rows = [[case, *(f"{1 - (runs[name].gap() or 0):.1%}" for name in POLICIES)] for case, runs in results.items()]
    return cells.table(" | ".join(["Case", *POLICIES]), rows)


ONLINE = Job("online", 1, listed(["small-dense unit", "small-dense weighted"], ["campus weighted"]), measure, table)
