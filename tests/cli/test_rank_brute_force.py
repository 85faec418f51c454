"""From the text of random policies to a ranking, against every ordering of a small table.

The reference follows the manual's wording and shares nothing with the program. FAIRSET_CASES sets how many are drawn.
"""

import hashlib
import itertools
import json
import math
import os
import random
from fractions import Fraction

import pytest

CASES = int(os.environ.get("FAIRSET_CASES", "50"))
COLUMNS = ["id", "score", "exam", "town", "sex", "age"]


def draw_rows(draw):
    return [
        {
            "id": f"p{number}",
            "score": draw.randint(-2, 6),
            "exam": draw.choice([1, 2, ""]),
            "town": draw.choice(["x", "x", "y", "R&D", ""]),
            "sex": draw.choice("fm"),
            "age": draw.choice([20, 30, 40, ""]),
        }
        for number in range(draw.randint(3, 6))
    ]


def draw_groups(draw, rows, ignore_blank):
    """A group as it is written, and the sets of ids that it stands for."""

    def where(test):
        return {row["id"] for row in rows if test(row)}

    def each(*columns):
        cells = {tuple(row[column] for column in columns) for row in rows}
        kept = [cell for cell in cells if not (ignore_blank and "" in cell)]
        return [where(lambda row, cell=cell: tuple(row[column] for column in columns) == cell) for cell in kept]

    sex = draw.choice(rows)["sex"]
    forms = [
        (f"sex={sex}", [where(lambda row: row["sex"] == sex)]),
        ("sex=*", each("sex")),
        ("town=*", each("town")),
        ("sex=*&town=*", each("sex", "town")),
        ("age<30", [where(lambda row: row["age"] == 20)]),
        ("age>=30&age<=40", [where(lambda row: row["age"] in (30, 40))]),
        (f"age>20&sex={sex}", [where(lambda row: row["age"] in (30, 40) and row["sex"] == sex)]),
    ]
    if towns := sorted({row["town"] for row in rows} - {""}):
        some = draw.sample(towns, min(len(towns), draw.randint(1, 2)))
        forms.append(("town=" + "|".join(some), [where(lambda row: row["town"] in some)]))
        forms.append((f"town={some[0]}&sex={sex}", [where(lambda row: (row["town"], row["sex"]) == (some[0], sex))]))
    return draw.choice(forms), each


class Policy:
    def __init__(self, draw, objective):
        self.table, self.objective, self.flags = draw_rows(draw), objective, []
        ids = [row["id"] for row in self.table]
        self.ignore_blank = self.maybe(draw, 0.3, "--ignore-blank")
        self.round_min = math.ceil if self.maybe(draw, 0.3, "--round-min", "up") else math.floor
        self.round_max = math.floor if self.maybe(draw, 0.2, "--round-max", "down") else math.ceil
        gone, wanted = draw.sample(ids, 2)
        gone = gone if self.maybe(draw, 0.2, "--exclude", gone) else None
        self.included = {wanted} if self.maybe(draw, 0.2, "--include", wanted) else set()
        self.rows = [row for row in self.table if row["id"] != gone]
        self.draw_order(draw)
        self.top = draw.randint(1, min(5, len(self.rows)))
        self.up_to = draw.random() < 0.25
        self.flags += ["--up-to" if self.up_to else "--top", "all" if self.top == len(self.rows) else self.top]
        self.rules = [self.draw_rule(draw) for _ in range(draw.randint(1, 3))]

    def maybe(self, draw, chance, *flags):
        chosen = draw.random() < chance
        self.flags += flags if chosen else ()
        return chosen

    def draw_order(self, draw):
        seed = draw.randrange(100)
        self.flags += ["--id", "id"]
        self.lottery = self.maybe(draw, 0.3, "--ties", "lottery", "--seed", seed)
        self.score = {row["id"]: 1 if self.lottery else len(self.rows) - at for at, row in enumerate(self.rows)}
        if self.maybe(draw, 0.8, "--score", "score"):
            sign = -1 if self.maybe(draw, 0.2, "--lower-is-better") else 1
            self.score = {row["id"]: sign * row["score"] for row in self.rows}
        then = draw.choice(["exam", "exam:asc"])
        direction = (1 if then.endswith("asc") else -1) if self.maybe(draw, 0.3, "--then", then) else 0

        def key(row):
            lot = hashlib.sha256(f"{seed}:{row['id']}".encode()).hexdigest() if self.lottery else ""
            exam = 0 if not direction else math.inf if row["exam"] == "" else direction * row["exam"]
            return -self.score[row["id"]], exam, lot

        self.order = [row["id"] for row in sorted(self.rows, key=key)]

    def draw_rule(self, draw):
        (text, groups), each = draw_groups(draw, self.rows, self.ignore_blank)
        kind = draw.choice(["min", "min", "max", "max", "window", "reserve", "proportional"])
        rule = {"kind": kind, "groups": groups, "soft": draw.random() < 0.45, "at": None}
        rule["amount"] = draw.choice([1, 1, 2, Fraction(34, 100), Fraction(1, 2)])
        amount = f"{rule['amount'] * 100}%" if isinstance(rule["amount"], Fraction) else rule["amount"]
        text = f"{text}:{amount}"
        if kind == "proportional":
            text = draw.choice(["sex", "town", "sex&town"])
            rule["groups"] = each(*text.split("&"))
        elif kind == "window":
            rule["width"] = draw.randint(2, 3)
            text += f"/{rule['width']}"
        elif kind != "reserve" and not self.up_to and draw.random() < 0.25:
            rule["at"] = draw.randint(1, self.top)
            text += f"@{rule['at']}"
        self.flags += [f"--{kind}", text + "?" * rule["soft"]]
        return rule

    def limits(self, rule, top):
        """(members, first position, end, least, most) for each stretch that the rule limits."""

        def amount(of_rule, length, rounded):
            return rounded(of_rule["amount"] * length) if isinstance(of_rule["amount"], Fraction) else of_rule["amount"]

        kind = rule["kind"]
        for group in rule["groups"]:
            if kind == "window":
                most = amount(rule, rule["width"], self.round_max)
                for end in range(min(rule["width"], top), top + 1):
                    yield group, max(0, end - rule["width"]), end, 0, most
            elif kind == "reserve":
                reserves = [other for other in self.rules if other["kind"] == "reserve"]
                reserved = sum(amount(other, top, self.round_min) * len(other["groups"]) for other in reserves)
                winners = group.intersection(self.order[: max(0, top - reserved)])
                yield group, 0, top, min(len(group), amount(rule, top, self.round_min) + len(winners)), top
            elif kind == "proportional":
                for end in range(1, top + 1):
                    due = Fraction(len(group) * end, len(self.rows))
                    yield group, 0, end, math.floor(due), math.ceil(due)
            else:
                everywhere = isinstance(rule["amount"], Fraction) and not rule["at"]
                for end in range(1, top + 1) if everywhere else [rule["at"] or top]:
                    least = amount(rule, end, self.round_min) if kind == "min" else 0
                    yield group, 0, end, least, amount(rule, end, self.round_max) if kind == "max" else end

    def worth(self, ranking):
        return sum(self.score[name] / math.log2(position + 2) for position, name in enumerate(ranking))

    def solve(self):
        """The best ranking and its total violation, or nothing."""
        for top in range(self.top, 0, -1) if self.up_to else [self.top]:
            firm = [limit for rule in self.rules if not rule["soft"] for limit in self.limits(rule, top)]
            soft = [list(self.limits(rule, top)) for rule in self.rules if rule["soft"]]
            self.allowed = [
                ranking
                for ranking in itertools.permutations(self.order, top)
                if self.included <= set(ranking) and not any(excess(ranking, limit) for limit in firm)
            ]
            if self.allowed:
                self.violation = lambda ranking, soft=soft: sum(excess(ranking, one) for own in soft for one in own)
                return min(self.allowed, key=lambda ranking, soft=soft: self.badness(ranking, soft))
        return None

    def badness(self, ranking, soft):
        places = [self.order.index(name) for name in ranking]
        if self.objective != "call":
            return self.violation(ranking), places if self.objective == "merit" else -self.worth(ranking)
        return [([broken_at(ranking, end, own) for own in soft], place) for end, place in enumerate(places, 1)]


def excess(ranking, limit):
    group, first, end, least, most = limit
    count = len(group.intersection(ranking[first:end]))
    return max(0, least - count) + max(0, count - most)


def broken_at(ranking, end, limits):
    """A maximum is broken as soon as it is passed, and a minimum only at its own prefix."""
    due = min((limit[2] for limit in limits if limit[2] >= end), default=None)
    return sum(
        excess(ranking, (group, first, end, least if due == end else 0, most))
        for group, first, last, least, most in limits
        if last == due
    )


def as_csv(rows):
    return "".join(",".join(map(str, cells)) + "\n" for cells in [COLUMNS, *(row.values() for row in rows)])


def check_policy(fairset, seed, objective):
    draw = random.Random(f"{objective}{seed}")
    policy = Policy(draw, objective)
    best = policy.solve()
    fairset.write("t.csv", as_csv(policy.table))
    command = ["rank", "t.csv", *policy.flags, "--objective", objective, "--time-limit", 200]
    answer = fairset.json(*command, "--certificate", "c.json", code=3 if best is None else 0)
    assert fairset.json("verify", "c.json")["valid"]
    if best is None:
        assert answer["conflict"]
        return "infeasible"
    ranking = tuple(place["id"] for place in answer["solution"])
    assert ranking in policy.allowed
    assert ranking == best or objective == "sum"
    assert answer["objective"] == pytest.approx(policy.worth(best))
    broken = answer.get("violations", [])
    assert sum(violation["total"] for violation in broken) == policy.violation(best)
    assert answer["status"] == ("relaxed" if broken else "optimal")
    assert (answer["bound"] is None) == (objective != "sum")

    # Any ordering is judged as the reference judges it.
    other = draw.choice([ranking, tuple(draw.sample(policy.order, len(ranking)))])
    by_id = {row["id"]: row for row in policy.table}
    fairset.write("other.csv", as_csv([by_id[name] for name in other]))
    flags = [policy.top if flag == "all" else flag for flag in policy.flags]
    judged = fairset.json("audit", "other.csv", "--pool", "t.csv", *flags, code=0 if other in policy.allowed else 1)
    assert sum(one["total"] for one in judged["violations"] if one.get("best_effort")) == policy.violation(other)

    if policy.lottery:
        fairset.write("t.csv", as_csv(draw.sample(policy.table, len(policy.table))))
        assert tuple(place["id"] for place in fairset.json(*command)["solution"]) == ranking
    return answer["status"]


@pytest.mark.parametrize("objective", ["sum", "merit", "call"])
def test_random_policies_equal_brute_force(fairset, objective):
    statuses = set()
    for seed in range(CASES):
        try:
            statuses.add(check_policy(fairset, seed, objective))
        except AssertionError as error:
            policy = Policy(random.Random(f"{objective}{seed}"), objective)
            raise AssertionError(f"seed {seed}: {json.dumps(policy.flags)}\n{as_csv(policy.table)}") from error
    assert statuses == {"optimal", "relaxed", "infeasible"}
