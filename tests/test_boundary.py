"""The layers, and the boundary between the library and its clients."""

import json
import re
import shlex
import subprocess
from collections import Counter
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
LAYERS = ["core", "formats", "reductions", "evidence"]
MOST_EXPORTS = 220
MOST_SOURCES_IN_A_FOLDER = 14


def test_dependencies_point_one_way():
    layer_of = {
        f"fairset/{path.name}": rank
        for rank, name in enumerate(LAYERS)
        for path in (ROOT / name / "include/fairset").iterdir()
    }
    for rank, name in enumerate(LAYERS):
        for path in (ROOT / name).rglob("*.[ch]pp"):
            for header in re.findall(r'#include "(.*)"', path.read_text()):
                is_public = header in layer_of
                assert (layer_of[header] if is_public else LAYERS.index(header.split("/")[0])) <= rank, (path, header)
                assert is_public or "include" not in path.relative_to(ROOT).parts, (path, header)


def test_no_folder_is_crowded():
    sizes = Counter(path.parent for name in [*LAYERS, "cli", "python"] for path in (ROOT / name).rglob("*.cpp"))
    assert {folder: size for folder, size in sizes.items() if size > MOST_SOURCES_IN_A_FOLDER} == {}


@pytest.mark.parametrize("client", ["cli", "python"])
def test_a_client_cannot_include_a_private_header(fairset, client):
    entries = json.loads((fairset.path.parent / "compile_commands.json").read_text())
    commands = [
        shlex.split(entry["command"]) for entry in entries if f"{client}/CMakeFiles/fairset_" in entry["command"]
    ]
    assert commands
    for compiler, *folders in {(words[0], *(word for word in words if word.startswith("-I"))) for words in commands}:
        for header, is_public in [("fairset/version.hpp", True), ("core/src/support/stop.hpp", False)]:
            source = fairset.write("client.cpp", f'#include "{header}"\n')
            done = subprocess.run([compiler, "-std=c++20", "-E", *folders, source], capture_output=True)
            assert (done.returncode == 0) == is_public, header


def test_the_library_exports_only_its_public_functions(fairset):
    listing = subprocess.run(
        ["nm", "-DC", "--defined-only", fairset.path.parent / "libfairset.so"],
        capture_output=True,
        text=True,
        check=True,
    )
    functions = set(re.findall(r"^\w+ [TW] (.*)", listing.stdout, re.MULTILINE))
    assert any(name.startswith("fairset::solve(") for name in functions)
    assert len(functions) <= MOST_EXPORTS


def test_the_versions_agree(fairset):
    version = re.search(r"project\(fairset VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text())[1]
    header = (ROOT / "evidence/include/fairset/version.hpp").read_text()
    assert ".".join(re.findall(r"#define FAIRSET_VERSION_\w+ (\d+)", header)) == version
    assert fairset("--version").stdout == f"fairset {version}\n"
