"""Shared quotas, minimum sizes and goals: on the command line, in JSON problems, in certificates and online."""

import csv
import io
import json
import random
from collections import Counter

import highspy
import openpyxl
import pytest
from test_verify import forge

QUOTAS = "side,owner,attribute,value,max,min\n"
WORKSHOPS = ["form.csv", "--item-column", "Email", "--choices", "*choice", "--platforms", "workshops.csv"]
WORKSHOPS += ["--capacity", "Seats", "--quotas", "quotas.csv"]


@pytest.fixture
def workshops(fairset, examples):
    for path in (examples / "workshops").iterdir():
        fairset.write(path.name, path.read_bytes())
    return WORKSHOPS


def pairs(result):
    return sorted(f"{pair['item']}={pair['platform']}" for pair in result["solution"])


def write_school(fairset, students, courses, seed):
    """Five ranked choices each, and quotas on two attributes. Returns the pairs, and the limits on sets of them."""
    rng = random.Random(seed)
    appeal = [rng.lognormvariate(0, 0.7) for _ in range(courses)]
    seats = [round(rng.uniform(0.6, 1.5) * students / courses) for _ in range(courses)]
    rows, wishes, limits = [], [], {}
    for student in range(students):
        sex, faculty = rng.choice("fm"), rng.choice("ABCD")
        chosen = sorted(range(courses), key=lambda course: -(rng.random() ** (1 / appeal[course])))[:5]
        rows.append(f"s{student},{sex},{faculty},{','.join(f'c{course}' for course in chosen)}\n")
        for rank, course in enumerate(chosen, 1):
            shares = {sex: -(-seats[course] * 55 // 100), faculty: -(-seats[course] * 30 // 100), "": seats[course]}
            for key, most in [(student, 1), *(((course, value), most) for value, most in shares.items())]:
                limits.setdefault(key, (most, []))[1].append(len(wishes))
            wishes.append((f"s{student}=c{course}", rank))
    fairset.write("form.csv", "id,sex,faculty,c1,c2,c3,c4,c5\n" + "".join(rows))
    fairset.write("p.csv", "id,capacity\n" + "".join(f"c{course},{most}\n" for course, most in enumerate(seats)))
    fairset.write("q.csv", QUOTAS + "platform,*,sex,*,55%,\nplatform,*,faculty,*,30%,\n")
    return wishes, list(limits.values())


SCHOOL = ["match", "form.csv", "--choices", "c*", "--platforms", "p.csv", "--quotas", "q.csv"]


@pytest.mark.optimised
@pytest.mark.parametrize(("goal", "seed"), [("firsts", 1), ("worst", 2)])
def test_goals_under_overlapping_quotas_equal_highs(fairset, goal, seed):
    wishes, limits = write_school(fairset, 400, 20, seed)
    result = fairset.json(*SCHOOL, "--goal", f"placed,{goal}", "--time-limit", 100)
    chosen = set(pairs(result))
    assert result["status"] == "optimal"
    assert all(sum(wishes[pair][0] in chosen for pair in members) <= most for most, members in limits)

    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("mip_rel_gap", 0)
    taken = solver.addBinaries(len(wishes))
    for most, members in limits:
        solver.addConstr(solver.qsum(taken[pair] for pair in members) <= most)
    by_rank = [solver.qsum(taken[n] for n, wish in enumerate(wishes) if wish[1] == rank) for rank in range(1, 6)]
    levels = by_rank if goal == "firsts" else [-1 * count for count in reversed(by_rank)]
    best = []
    for level in [solver.qsum(by_rank), *levels]:
        solver.maximize(level)
        best.append(round(solver.getObjectiveValue()))
        solver.addConstr(level >= best[-1])
    assert [level for goal in result["goals"] for level in goal["levels"]] == [abs(value) for value in best]


@pytest.mark.optimised
def test_a_large_minimum_size_holds(fairset):
    write_school(fairset, 600, 40, 3)
    result = fairset.json(*SCHOOL, "--min-size", 10, "--gap", "2%", "--time-limit", 100)
    loads = Counter(pair["platform"] for pair in result["solution"])
    assert min(loads.values()) >= 10 and result["gap"] <= 0.021
    assert result["cancelled"] == [f"c{course}" for course in range(40) if f"c{course}" not in loads] != []


def test_without_time_the_result_says_which_goals_are_proven(fairset):
    write_school(fairset, 400, 20, 1)
    done = fairset(*SCHOOL, "--goal", "placed,firsts", "--time-limit", 0, "--json")
    result = json.loads(done.stdout)
    assert (result["status"], [goal["proven"] for goal in result["goals"]]) == ("feasible", [False, False])
    assert result["bound"] >= result["objective"] and "Not every goal is proven" in done.stderr


@pytest.mark.optimised
def test_real_allocations(fairset, shared):
    ucl, umass = shared / "data/matching/ucl", shared / "data/matching/umass"
    fairset.write("q.csv", QUOTAS + "platform,supervisor=*,,,2,\n")
    form = [
        "match",
        ucl / "student_preferences.csv",
        "--choices",
        "preference*",
        "--platforms",
        ucl / "project_capacities.csv",
    ]
    assert fairset.json(*form, "--goal", "placed,worst")["profile"] == [12, 6, 1, 1, 0]
    result = fairset.json(*form, "--quotas", "q.csv", "--goal", "placed,firsts")
    assert (result["profile"], result["algorithm"]) == ([9, 3, 0, 0, 0], "flow")
    files = [umass / "choices.csv", "--items", umass / "students.csv", "--platforms", umass / "sections.csv"]
    files += ["--quotas", umass / "quotas.csv", "--weight", "interest", "--tags", "slot", "--time-limit", 100]
    result = fairset.json("match", *files, "--goal", "placed,weight")
    assert (result["status"], result["objective"], result["goals"][0]["levels"]) == (
        "optimal",
        12964,
        [700, 635, 561, 313],
    )


def test_shared_owners(fairset):
    fairset.write("c.csv", "s,p,w\n" + "".join(f"s{n},{'xyz'[n % 3]},{n + 1}\n" for n in range(6)))
    fairset.write("p.csv", "id,capacity,teacher\nx,2,T|U\ny,2,U\nz,2,\nx|y,0,V\n")
    for rule, flags, value in [
        ("x|z,,,1,", [], 13),
        ("x|y,,,1,", [], 21),  # the id wins
        ("teacher=U,,,1,", [], 19),
        ("teacher=*,,,1,", ["--tags", "teacher"], 14),
        ("teacher=T|U,,,50%,", ["--tags", "teacher"], 18),
        ("teacher=*,,,1,", [], 15),
        ("teacher=*,,,1,", ["--ignore-blank"], 18),
    ]:
        fairset.write("q.csv", f"{QUOTAS}platform,{rule}\n")
        result = fairset.json("match", "c.csv", "--platforms", "p.csv", "--quotas", "q.csv", "--weight", "w", *flags)
        assert (result["objective"], result["algorithm"]) == (value, "flow"), rule


def test_a_shortage_comes_first_and_new_rules_are_named_in_conflicts(fairset):
    fairset.write("c.csv", "reviewer,paper\n" + "".join(f"r{r},p{p}\n" for r in range(4) for p in range(9)))
    fairset.write("q.csv", QUOTAS + "platform,*,,,,2\n")
    done = fairset("match", "c.csv", "--item-capacity", 3, "--quotas", "q.csv", "--json", code=3)
    shortage = "18 pairs are needed for 9 minimums of the platforms (paper), and the items (reviewer) can give only 12."
    assert done.stderr.startswith(shortage) and json.loads(done.stdout)["shortage"] == shortage

    fairset.write("yes.csv", "reviewer,paper\nr0,p0\nr1,p1\n")
    conflict = fairset.json("match", "c.csv", "--force", "yes.csv", "--min-size", 3, code=3)["conflict"]
    assert "item r0 must get platform p0 (yes.csv:2)" in conflict
    assert "platform p1 takes at least 3 items, or none (--min-size)" in conflict
    assert "which is forbidden" in fairset("match", "c.csv", "--force", "yes.csv", "--forbid", "yes.csv", code=3).stderr


def test_why_not_a_better_choice(fairset):
    fairset.write("c.csv", "id,first,second\na,x,y\nb,x,\n")
    done = fairset("match", "c.csv", "--choices", "first,second", "--capacity", 1, "--why", "a")
    assert "a has y.\n  x is blocked: platform x takes at most 1 item (its capacity)\n" in done.stderr
    assert "Giving it x would change the goal placed from 2 to 1 (proven)" in done.stderr


def test_a_penalty_hides_no_weight_and_is_told(fairset):
    weights = [
        "0.86 0.40 0.71",
        "0.41 X 0.99",
        "X 0.26 X",
        "0.52 0.86 0.19",
        "0.20 0.89 0.51",
        "0.82 0.35 0.59",
        "0.84 0.15 0.07",
    ]
    rows = [f"i{n},{row.replace(' ', ',').replace('X', '-1e12')}\n" for n, row in enumerate(weights)]
    fairset.write("c.csv", "item,p0,p1,p2\n" + "".join(rows))
    fairset.write("i.csv", "id,u,v\ni0,b,x\ni1,b,y\ni2,a,x\ni3,a,z\ni4,b,y\ni5,a,x\ni6,b,z\n")
    fairset.write("q.csv", QUOTAS + "platform,*,u,*,2,\nplatform,*,v,*,1,\nitem,*,,,,1\n")
    command = ["match", "c.csv", "--matrix", "--items", "i.csv", "--capacity", 3]
    for algorithm in ("auto", "exact"):
        result = fairset.json(*command, "--quotas", "q.csv", "--algorithm", algorithm, "--certificate", "c.cert")
        assert (result["status"], result["objective"]) == ("optimal", 5.37)
        fairset("verify", "c.cert")
    best, in_turn = fairset.json(*command), fairset.json(*command, "--algorithm", "per-platform")
    assert in_turn["objective"] >= best["objective"] / 2 and in_turn["bound"] >= best["objective"]
    fairset.write("f.csv", "item,platform\ni2,p0\n")
    assert "penalt" in fairset(*command, "--force", "f.csv").stderr


@pytest.mark.parametrize("name", ["h.json", "h.hif.json"])
def test_the_hypergraph_has_the_same_optimum(fairset, workshops, name):
    result = fairset.json("match", *workshops, "--min-size", "Minimum", "--goal", "weight", "--hypergraph", name)
    solved = fairset.json("solve", name)
    assert (solved["status"], solved["objective"]) == ("optimal", result["objective"])
    assert "no other goal" in fairset("match", *workshops, "--hypergraph", name).stderr


def test_the_hypergraph_of_a_real_matching_has_the_same_optimum(fairset, shared):
    case = json.loads((shared / "reference/matching.json").read_text())["wpi-2017-gender-major"]
    files = [word for key in ("items", "platforms", "quotas") for word in (f"--{key}", shared / case[key])]
    result = fairset.json(
        "match", shared / case["choices"], *files, *case["flags"], "--hypergraph", "h.json", "--time-limit", 200
    )
    solved = fairset.json("solve", "h.json", "--time-limit", 200)
    assert (solved["status"], solved["objective"], result["objective"]) == ("optimal", case["optimum"], case["optimum"])


def test_the_workbook(fairset):
    fairset.write("c.csv", "pupil,form,first,second\n007,=1+1,x,y\nb,2,x,\nc,2,z,x\n")
    fairset.write("p.csv", "course,capacity\nx,1\ny,1\nz,0\n")
    fairset("match", "c.csv", "--choices", "first,second", "--platforms", "p.csv", "-o", "out.xlsx")
    book = openpyxl.load_workbook(fairset.folder / "out.xlsx")
    sheets = {sheet.title: [list(row) for row in sheet.values] for sheet in book}
    assert list(sheets) == ["Assignments", "Platforms", "Unplaced", "Summary"]
    assert sheets["Assignments"][:2] == [["pupil", "course", "rank", "form"], ["007", "y", 2, "=1+1"]]
    assert book["Assignments"]["D2"].data_type == "s"
    assert [row[:3] for row in sheets["Platforms"][1:]] == [["x", 1, "b"], ["y", 1, "007"]]
    assert sheets["Unplaced"][1][:2] == ["c", "z, x"]
    assert {"Placed": 2, "Unplaced": 1, "1st choice": 1, "2nd choice": 1}.items() <= {
        row[0]: row[1] for row in sheets["Summary"]
    }.items()


PROBLEM = {
    "items": [
        {"id": 1, "choices": ["x", ["y", "z"]]},
        {"id": 2, "choices": ["y", "x"]},
        {"id": 3, "choices": ["z"]},
        4,
    ],
    "platforms": [
        {"id": "x", "attributes": {"teacher": ["T", "U"]}},
        {"id": "y", "attributes": {"teacher": "T"}},
        {"id": "z", "min_size": 2},
    ],
    "quotas": [{"side": "platform", "owner": "teacher=*", "max": 1}],
    "forbid": [{"item": 2, "platform": "y"}],
    "goal": ["placed", "firsts"],
}


def test_a_json_problem_has_the_same_rules_and_goals(fairset):
    fairset.write("m.json", json.dumps(PROBLEM))
    for seed in (0, 5):
        result = fairset.json("run", "matching", "m.json", "--seed", seed, "--certificate", "m.cert")
        assert (pairs(result), result["profile"], result["cancelled"]) == (["1=z", "2=x", "3=z"], [1, 2], ["y"])
        assert result["solution"][0]["item"] == 1
        assert "the goal firsts comes to 1, 2" in fairset("verify", "m.cert").stdout
    certificate = json.loads((fairset.folder / "m.cert").read_text())
    fairset.write("m.cert", json.dumps(forge(certificate | {"profile": [2, 1]})))
    fairset("verify", "m.cert", code=1)


def test_verify_confirms_the_goals_of_a_flow_and_no_others(fairset):
    write_school(fairset, 60, 10, 1)
    command = [*SCHOOL[:-2], "--seed", 9, "--certificate", "c.cert", "--goal"]
    other = fairset.json(*command, "placed,worst")
    fairset(*command, "placed,firsts")
    assert fairset.json("verify", "c.cert")["results"][0]["confirmed"]
    certificate = json.loads((fairset.folder / "c.cert").read_text())
    assert certificate["profile"] != other["profile"]
    # A worse answer with true figures is valid, but cannot be confirmed best.
    certificate |= {key: other[key] for key in ("solution", "objective", "bound", "profile")}
    certificate["goals"][1] |= {"value": other["profile"][0], "levels": other["profile"]}
    fairset.write("c.cert", json.dumps(forge(certificate)))
    assert "Not confirmed: that the goal firsts is at its best" in fairset("verify", "c.cert").stdout


def test_verify_confirms_no_optimum_without_its_evidence(fairset):
    fairset.write("c.csv", "item,platform,points\na,x,5\nb,x,5\nc,x,5\n")
    fairset("match", "c.csv", "--weight", "points", "--min-size", 2, "--certificate", "c.cert")
    certificate = json.loads((fairset.folder / "c.cert").read_text())
    certificate["solution"].pop()
    certificate["goals"][0] |= {"value": 10.0, "levels": [10.0]}
    del certificate["evidence"]["goals"]
    fairset.write("c.cert", json.dumps(forge(certificate | {"objective": 10.0, "bound": 10.0})))
    (result,) = fairset.json("verify", "c.cert")["results"]
    assert (result["confirmed"], result["confirmed_bound"]) == (False, 15)


def test_verify_catches_each_broken_rule_and_changed_figure(fairset):
    fairset.write("c.csv", "id,first,second,third\na,x,y,z\nb,x,y,z\nc,y,x,z\nd,z,w,\n")
    fairset.write("p.csv", "id,capacity,least,teacher,slot\nx,2,,T,m|n\ny,2,,T,n\nz,3,2,U,o\nw,1,,U,p\n")
    fairset.write("q.csv", QUOTAS + "platform,teacher=T,,,3,\nitem,*,slot,*,1,\n")
    for name, pair in {"yes": "d,z", "no": "c,z", "old": "a,y"}.items():
        fairset.write(f"{name}.csv", f"item,platform\n{pair}\n")
    flags = ["--choices", "first,second,third", "--platforms", "p.csv", "--quotas", "q.csv", "--min-size", "least"]
    flags += ["--force", "yes.csv", "--forbid", "no.csv", "--keep", "old.csv", "--tags", "slot", "--item-capacity", 2]
    fairset("match", "c.csv", *flags, "--goal", "placed,kept,worst,even,weight", "--certificate", "c.cert")
    fairset("verify", "c.cert")
    honest = json.loads((fairset.folder / "c.cert").read_text())

    def cause(**changes):
        fairset.write("forged.cert", json.dumps(forge(honest | changes)))
        return fairset.json("verify", "forged.cert", code=1)["cause"]

    for solution, rule in [
        ("az bz", "must get platform z"),
        ("dz", "at least 2 items, or none"),
        ("dz cz", "is forbidden"),
        ("dz az ax ay", "item a takes at most"),
        ("dz az bx by", "slot=n"),
        ("dz az dx", "not among the choices"),
    ]:
        assert rule in cause(solution=[{"item": item, "platform": platform} for item, platform in solution.split()])
    for index, goal in enumerate(honest["goals"]):
        for key, value in [
            ("value", goal["value"] + 1),
            ("levels", [*goal["levels"], 1]),
            ("name", "firsts"),
            ("proven", False),
        ]:
            assert cause(goals=[*honest["goals"][:index], goal | {key: value}, *honest["goals"][index + 1 :]])
    assert "profile" in cause(profile=[0, 0, 9]) and "cancelled" in cause(cancelled=["z"])


def test_verify_catches_a_broken_shared_quota(fairset):
    fairset.write("c.csv", "s,p,teacher\na,x,T\nb,y,T\n")
    fairset.write("q.csv", QUOTAS + "platform,teacher=*,,,1,\n")
    fairset("match", "c.csv", "--quotas", "q.csv", "--certificate", "c.cert")
    assert fairset.json("verify", "c.cert")["results"][0]["confirmed"]
    both = [{"item": "a", "platform": "x"}, {"item": "b", "platform": "y"}]
    fairset.write("c.cert", json.dumps(forge(json.loads((fairset.folder / "c.cert").read_text()) | {"solution": both})))
    assert "teacher=T together take at most 1" in fairset.json("verify", "c.cert", code=1)["cause"]


def test_online_keeps_shared_quotas_and_tags(fairset):
    rng = random.Random(1)
    courses = {f"c{n}": (rng.sample("TUV", rng.randint(1, 2)), rng.sample("mnop", 2)) for n in range(8)}
    fairset.write(
        "p.csv", "teacher,id,slot\n" + "".join(f"{'|'.join(t)},{c},{'|'.join(s)}\n" for c, (t, s) in courses.items())
    )
    rules = [
        "platform,teacher=*,,,25,",
        "platform,c0|c1,club,*,3,",
        "item,*,slot,*,1,",
        "item,club=*,slot,m|n,9,",
        "item,s1|s2,,,1,",
    ]
    fairset.write("q.csv", QUOTAS + "\n".join(rules))
    items = [(f"s{n}", rng.sample("abc", rng.randint(0, 2)), sorted(rng.sample(sorted(courses), 4))) for n in range(60)]
    arrivals = [
        {"item": item, "capacity": 2, "attributes": {"club": "|".join(clubs)}, "platforms": wanted}
        for item, clubs, wanted in items
    ]
    flags = ["--platforms", "p.csv", "--quotas", "q.csv", "--platform-column", "id", "--capacity", 8, "--journal", "j"]
    done = fairset(
        "online", *flags, "--tags", "teacher,slot", "--tags", "club", stdin="\n".join(map(json.dumps, arrivals))
    )

    loads = Counter()
    for (item, clubs, wanted), line in zip(items, done.stdout.splitlines(), strict=True):
        expected = []
        for course in wanted:
            teachers, slots = courses[course]
            limits = {course: 8, item: 2} | dict.fromkeys(teachers, 25) | {(item, slot): 1 for slot in slots}
            limits |= {("c0|c1", club): 3 for club in clubs if course in ("c0", "c1")}
            limits |= {(club, "m|n"): 9 for club in clubs if {"m", "n"} & set(slots)}
            limits |= {"s1|s2": 1} if item in ("s1", "s2") else {}
            if all(loads[key] < most for key, most in limits.items()):
                loads.update(limits.keys())
                expected.append(course)
        assert json.loads(line)["platforms"] == expected, item
    assert "a different --tags" in fairset("online", *flags, "--tags", "teacher", code=2).stderr


def test_simulate_takes_forms_and_refuses_what_needs_foresight(fairset, workshops):
    result = fairset.json("simulate", *workshops, "--order", "input", "--policy", "greedy", "--arrivals", "a.jsonl")
    assert result["bound"] == fairset.json("match", *workshops, "--goal", "weight")["objective"]
    flags = ["--platforms", "workshops.csv", "--capacity", "Seats", "--quotas", "quotas.csv", "--policy", "greedy"]
    online = fairset.json("online", *flags, stdin=(fairset.folder / "a.jsonl").read_text())
    assert online["objective"] == result["policies"][0]["objective"] <= result["bound"]
    departments = {
        row["Workshop"]: row["Department"]
        for row in csv.DictReader(io.StringIO((fairset.folder / "workshops.csv").read_text()))
    }
    assert max(Counter(departments[pair["platform"]] for pair in online["solution"]).values()) == 14
    for flags in (["--min-size", 2], ["--goal", "placed"], ["--force", "form.csv"], ["--keep", "form.csv"]):
        assert f"{flags[0]} cannot be honoured online" in fairset("simulate", *workshops, *flags, code=2).stderr
