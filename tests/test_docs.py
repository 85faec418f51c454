"""The README and the manual: their commands run, and their links lead somewhere."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.MULTILINE | re.DOTALL)


def pages_with(language):
    return pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, language)], ids=lambda p: p.name)


@pytest.fixture
def run(fairset, examples):
    """Runs a command beside a copy of the examples, with the built program and package at hand."""
    shutil.copytree(examples, fairset.folder / "examples")
    paths = {"PATH": f"{fairset.path.parent}:{os.environ['PATH']}", "PYTHONPATH": str(ROOT / "build" / "python")}

    def run_command(*command):
        done = subprocess.run(command, cwd=fairset.folder, env=os.environ | paths, capture_output=True, text=True)
        assert done.returncode == 0, f"{command[-1]}\n{done.stderr}"
        return done

    return run_command


@pages_with("sh")
def test_commands_run(page, run):
    for block in blocks(page, "sh"):
        run("bash", "-euc", block)


@pages_with("python")
def test_python_runs(page, run):
    for block in blocks(page, "python"):
        run(sys.executable, "-c", block)


def test_the_readme_shows_real_output(run):
    command, shown = blocks(ROOT / "README.md", "console")[0].replace("\\\n", "").split("\n", 1)
    done = run("bash", "-c", command.replace("$ scripts/run", "fairset"))
    assert done.stdout + done.stderr == shown


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_and_paths_exist(page):
    text = page.read_text()
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", text):
        linked = page.parent / target if target else page
        assert linked.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", linked.read_text(), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]
    for path in re.findall(
        r"`((?:core|formats|reductions|evidence|cli|tests|scripts|examples|bench|\.ci)/[\w./-]*)`", text
    ):
        assert (ROOT / path).exists(), path


def test_each_help_ends_with_an_example(fairset):
    overview = fairset("--help").stdout
    commands = re.findall(r"^  ([a-z]+)  ", overview, re.MULTILINE)
    assert {"rank", "match", "solve", "verify"} < set(commands)
    assert re.search(r"Example:\s+fairset ", overview)
    for command in commands:
        assert re.search(rf"Example:\s+.*fairset {command}.*\s*\Z", fairset(command, "--help").stdout), command
