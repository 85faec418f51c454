"""Fixtures for the tests that drive the command line. FAIRSET names the program to test."""

import json
import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent


class Program:
    def __init__(self, folder):
        self.path = Path(os.environ.get("FAIRSET", ROOT / "build" / "fairset")).resolve()
        self.folder = folder

    def __call__(self, *arguments, code=0, stdin=None):
        """Runs the program in the test's folder and checks its exit code."""
        done = subprocess.run(
            [self.path, *map(str, arguments)],
            cwd=self.folder,
            input=stdin or "",
            capture_output=True,
            encoding="utf-8",
            timeout=300,
            check=False,
        )
        assert done.returncode == code, done.stderr
        return done

    def json(self, *arguments, **keywords):
        return json.loads(self(*arguments, "--json", **keywords).stdout)

    def write(self, name, content):
        path = self.folder / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path


@pytest.fixture
def fairset(tmp_path):
    return Program(tmp_path)


@pytest.fixture(scope="session")
def examples():
    return ROOT / "examples"


@pytest.fixture(scope="session")
def shared():
    """The folder of real data and reference optima beside the checkout."""
    folder = ROOT.parent / "shared"
    if not (folder / "reference").is_dir():
        pytest.skip("../shared is absent")
    return folder
