"""How a command ends: on a signal, and in the file and the summary that it leaves."""

import json
import re
import signal
import subprocess
from pathlib import Path

import pytest


def catches(process, number):
    mask = re.search(r"SigCgt:\s*(\w+)", Path(f"/proc/{process.pid}/status").read_text())[1]
    return int(mask, 16) >> (number - 1) & 1


@pytest.mark.threaded
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_prints_the_best_answer(fairset, number):
    fairset("generate", "random", "--vertices", 3000, "--edges", 20000, "--max-size", 2, "-o", "hard.hgr")
    command = [fairset.path, "solve", "hard.hgr", "--json", "--threads", "2", "--time-limit", "10000"]
    with subprocess.Popen(command, cwd=fairset.folder, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as process:
        while not catches(process, signal.SIGTERM):
            with pytest.raises(subprocess.TimeoutExpired):
                process.wait(0.02)
        process.send_signal(number)
        result = json.loads(process.communicate(timeout=200)[0])
    assert (process.returncode, result["status"]) == (0, "feasible")
    assert 0 < len(result["solution"]) == result["objective"]


def test_the_percentage_of_a_cover_is_about_the_cover(fairset):
    # Greedy leaves a small cover unproven, beside many vertices that no cover needs.
    fairset.write("g.gr", "p td 400 5\n1 2\n2 3\n3 4\n4 5\n5 1\n")
    fairset("generate", "random", "--vertices", 300, "--edges", 900, "--max-size", 2, "-o", "h.hgr")
    for name in ("g.gr", "h.hgr"):
        done = fairset("solve", name, "--cover", "--json", "--algorithm", "greedy")
        cover = json.loads(done.stdout)["cover"]
        assert cover["bound"] < cover["weight"]
        percentages = [float(text) for text in re.findall(r"([\d.]+)%", done.stderr)]
        expected = [100 * (cover["weight"] / cover["bound"] - 1)] if cover["bound"] > 0 else []
        assert percentages == pytest.approx(expected, rel=0.1)


def test_each_table_follows_its_extension(fairset, examples):
    choices = examples / "courses" / "choices.csv"
    fairset("match", choices, "-o", "pairs.json", "--usage", "usage.tsv")
    assert set(json.loads((fairset.folder / "pairs.json").read_text())[0]) >= {"interest"}
    assert (fairset.folder / "usage.tsv").read_text().startswith("side\towner\t")
    fairset("match", choices, "-o", "result.tsv", "--json")
    assert json.loads((fairset.folder / "result.tsv").read_text())["status"] == "optimal"
    assert "not a workbook" in fairset("solve", examples / "petersen.mis", "-o", "x.xlsx", code=2).stderr
