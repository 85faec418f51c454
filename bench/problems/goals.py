"""Matchings with goals in turn, as one integer program for each level."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from scipy.sparse import csr_array, vstack

from bench.problems.program import Array, Program, Verdict, repeats

SEX_SHARE, FACULTY_SHARE = 60, 30  # percent of a course


def make_form(folder: Path, students: int = 20_000, courses: int = 500, seed: int = 1) -> None:
    """Five ranked choices each. Courses differ in appeal, also by sex and faculty, so that both quotas bind."""
    random = np.random.default_rng(seed)
    sex, faculty = random.integers(2, size=students), random.integers(6, size=students)
    appeal = random.normal(0, 0.7, courses) + random.normal(0, 0.4, (2, 1, courses))
    appeal = appeal + random.normal(0, 0.5, (6, courses))
    chosen = np.argsort(-(appeal[sex, faculty] + random.gumbel(size=(students, courses))))[:, :5]
    seats = (random.uniform(0.6, 1.6, courses) * students / courses).round().astype(int)
    folder.mkdir()
    form = pd.DataFrame({"sex": np.array(["f", "m"])[sex], "faculty": np.array(list("ABCDEF"))[faculty]})
    for rank in range(5):
        form[f"choice {rank + 1}"] = [f"c{course}" for course in chosen[:, rank]]
    form.rename(index="s{}".format).to_csv(folder / "form.csv", index_label="student")
    pd.DataFrame({"capacity": seats}).rename(index="c{}".format).to_csv(folder / "courses.csv", index_label="course")
    (folder / "quotas.csv").write_text(
        f"side,owner,attribute,value,max\nplatform,*,sex,*,{SEX_SHARE}%\nplatform,*,faculty,*,{FACULTY_SHARE}%\n"
    )


@dataclass
class Limit:
    """At most `most` of the pairs in each class. A pair may be listed in several."""

    pairs: Array
    classes: Array
    most: Array

    @classmethod
    def of(cls, table: pd.DataFrame, keys: list[str], most: Any) -> "Limit":
        classes = table.groupby(keys).ngroup().to_numpy()
        limits = np.zeros(classes.max() + 1, dtype=int)
        limits[classes] = most
        return cls(table.index.to_numpy(), classes, limits)


class Goals:
    """`pairs` has the columns item, platform and weight, and perhaps rank. The program's first columns are its rows."""

    def __init__(self, pairs: pd.DataFrame, limits: list[Limit], min_size: int = 0) -> None:
        """The first two limits are the capacities of the items and of the platforms."""
        self.pairs, self.limits, self.min_size = pairs, limits, min_size
        self.keys = pd.MultiIndex.from_frame(pairs[["item", "platform"]])

    @classmethod
    def of_form(cls, folder: Path, min_size: int) -> "Goals":
        form = pd.read_csv(folder / "form.csv").rename(columns={"student": "item"})
        pairs = form.melt(["item", "sex", "faculty"], value_name="platform")
        pairs["rank"] = pairs["variable"].str[-1].astype(int)
        pairs["weight"] = pairs["rank"].max() + 1 - pairs["rank"]
        seats = pairs["platform"].map(pd.read_csv(folder / "courses.csv", index_col=0)["capacity"]).to_numpy()
        limits = [Limit.of(pairs, ["item"], 1), Limit.of(pairs, ["platform"], seats)]
        for column, share in [("sex", SEX_SHARE), ("faculty", FACULTY_SHARE)]:
            limits.append(Limit.of(pairs, ["platform", column], -(-seats * share // 100)))
        return cls(pairs, limits, min_size)

    @classmethod
    def of_sections(cls, folder: Path) -> "Goals":
        """A student takes one section of a course, and none that meet in the same slot."""
        pairs = pd.read_csv(folder / "choices.csv", names=["item", "platform", "weight"], header=0)
        pairs = pairs.join(pd.read_csv(folder / "sections.csv", index_col=0), on="platform")
        wanted = pairs["item"].map(pd.read_csv(folder / "students.csv", index_col=0)["capacity"])
        slots = pairs.assign(slot=pairs["slot"].str.split("|")).explode("slot").dropna(subset="slot")
        limits = [Limit.of(pairs, ["item"], wanted), Limit.of(pairs, ["platform"], pairs["capacity"])]
        return cls(pairs, [*limits, Limit.of(pairs, ["item", "course"], 1), Limit.of(slots, ["item", "slot"], 1)])

    def find(self, solution: list[dict[str, str]]) -> Array:
        found: Array = self.keys.get_indexer([(pair["item"], pair["platform"]) for pair in solution])
        return found

    def check(self, chosen: Array) -> Verdict:
        chosen = chosen[chosen < len(self.pairs)]
        broken = repeats(chosen) + int((chosen < 0).sum())
        taken = np.isin(np.arange(len(self.pairs)), chosen)
        loads = [np.bincount(limit.classes, taken[limit.pairs], len(limit.most)) for limit in self.limits]
        broken += sum(int((load > limit.most).sum()) for load, limit in zip(loads, self.limits, strict=True))
        broken += int(((loads[1] > 0) & (loads[1] < self.min_size)).sum())
        return Verdict(float(self.pairs["weight"].to_numpy()[chosen].sum()), broken)

    def program(self, goals: list[str]) -> tuple[Program, list[Array]]:
        """The rules, and the weights of each level."""
        items, platforms = self.limits[:2]
        size, depth = len(self.pairs), int(items.most.max()) if "placed" in goals else 1
        # Column `first + depth × i + k` says that item i has more than k platforms; the last say which platforms run.
        reached = size + np.arange(len(items.most) * depth if depth > 1 else 0).reshape(-1, depth)
        running = size + reached.size + np.arange(len(platforms.most) if self.min_size else 0)
        width = size + reached.size + len(running)
        blocks: list[tuple[csr_array, Any, Any]] = []

        def add(floor: Any, capacity: Any, *terms: tuple[Array, Array, Any]) -> None:
            rows, columns, entries = np.hstack([np.broadcast_arrays(*term) for term in terms])
            matrix = csr_array((entries, (rows, columns)), shape=(rows.max() + 1, width))
            blocks.append((matrix, np.broadcast_to(floor, rows.max() + 1), np.broadcast_to(capacity, rows.max() + 1)))

        for limit in self.limits:
            add(0, limit.most, (limit.classes, limit.pairs, 1))
        if reached.size:
            owners = np.arange(len(reached)).repeat(depth)
            add(0, 0, (items.classes, items.pairs, 1), (owners, reached.ravel(), -1))
            steps = np.arange(reached[:, 1:].size)
            add(-np.inf, 0, (steps, reached[:, 1:].ravel(), 1), (steps, reached[:, :-1].ravel(), -1))
        if self.min_size:
            every = np.arange(len(running))
            add(-np.inf, 0, (platforms.classes, platforms.pairs, -1), (every, running, self.min_size))
            add(-np.inf, 0, (platforms.pairs, platforms.pairs, 1), (platforms.pairs, running[platforms.classes], -1))

        def on_pairs(weights: Any) -> Array:
            return np.concatenate([np.broadcast_to(weights, size), np.zeros(width - size)])

        ranks = [self.pairs["rank"] == rank for rank in sorted(set(self.pairs.get("rank", [])))]
        levels = {
            "placed": [np.isin(np.arange(width), own) * 1.0 for own in reached.T] if reached.size else [on_pairs(1)],
            "weight": [on_pairs(self.pairs["weight"])],
            "firsts": [on_pairs(rank) for rank in ranks[:-1]],
            "worst": [-on_pairs(rank) for rank in ranks[:0:-1]],
        }
        matrices, floors, capacities = zip(*blocks, strict=True)
        zeros = np.zeros(width, dtype=int)
        rules = Program(zeros, csr_array(vstack(matrices)), np.hstack(floors), np.hstack(capacities), zeros, zeros + 1)
        return rules, [level for goal in goals for level in levels[goal]]
