"""The cases of ../shared/cases, each of which has a known right answer."""

import os
import subprocess
import sys

import pytest


@pytest.mark.optimised
@pytest.mark.parametrize("name", ["faults", "rank", "match", "schedule"])
def test_cases_pass(fairset, shared, name):
    command = [sys.executable, shared / "cases" / "check.py", shared / "cases" / f"{name}.toml"]
    done = subprocess.run(command, env=os.environ | {"FAIRSET": str(fairset.path)}, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
