"""Where the program and the inputs are. Generated inputs are made once and kept."""

import json
import subprocess
import sys
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
import pandas as pd

from bench.problems.matching import Files


def cached(path: Path, make: Callable[[Path], object]) -> Path:
    """Two cases may ask at once; each then makes its own, and one of them is kept."""
    if not path.exists():
        path.parent.mkdir(parents=True, exist_ok=True)
        with TemporaryDirectory(dir=path.parent) as folder:
            made = Path(folder, path.name)
            make(made)
            try:
                made.rename(path)
            except OSError:
                if not path.exists():
                    raise
    return path


@dataclass(frozen=True)
class Setting:
    program: Path
    shared: Path
    courses: Path
    inputs: Path
    quick: bool

    def limit(self, seconds: float) -> float:
        return min(seconds, 1) if self.quick else seconds

    def command(self, *arguments: object, threads: int, limit: float = 10) -> list[object]:
        return [self.program, *arguments, "--threads", threads, "--time-limit", self.limit(limit)]

    def reference(self, name: str) -> dict[str, Any]:
        cases: dict[str, Any] = json.loads((self.shared / "reference" / f"{name}.json").read_text())
        return cases

    def course_files(self, shape: str, cohort: int = 0) -> Files:
        command = [sys.executable, str(self.shared / "bench" / "make_courses.py"), "--cohort", str(cohort), shape]
        name = f"{shape}-cohort-{cohort}" if cohort else shape
        folder = cached(self.courses / name, lambda path: subprocess.run([*command, path], check=True))
        return Files(*(folder / f"{name}.csv" for name in ("choices", "students", "courses", "quotas")))

    def laminar_files(self, shape: str) -> Files:
        files = self.course_files(shape)
        quotas = pd.read_csv(files.quotas).query("attribute != 'batch'")
        path = cached(self.inputs / f"{shape}-laminar.csv", lambda path: quotas.to_csv(path, index=False))
        return Files(files.choices, files.items, files.platforms, path)

    def applicants(self, rows: int) -> Path:
        def make(path: Path) -> None:
            random = np.random.default_rng(1)
            sex = random.choice(2, rows, p=[0.55, 0.45])
            region = random.choice(5, rows, p=[0.4, 0.25, 0.2, 0.1, 0.05])
            columns = {
                "score": (random.normal(60, 10, rows) - 2 * sex - region).round(3),
                "sex": np.array(["male", "female"])[sex],
                "region": np.array(["north", "south", "east", "west", "islands"])[region],
            }
            pd.DataFrame(columns).to_csv(path, index_label="id")

        return cached(self.inputs / f"applicants-{rows}.csv", make)

    def random_graph(self, vertices: int) -> Path:
        """Five edges for each vertex, drawn uniformly."""

        def make(path: Path) -> None:
            random = np.random.default_rng(1)
            first = random.integers(vertices, size=5 * vertices)
            second = (first + random.integers(1, vertices, size=len(first))) % vertices
            with path.open("w") as file:
                file.write(f"p edge {vertices} {len(first)}\n")
                file.writelines(map("e {} {}\n".format, (first + 1).tolist(), (second + 1).tolist()))

        return cached(self.inputs / f"random-{vertices}.mis", make)
