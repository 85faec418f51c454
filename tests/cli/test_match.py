import csv
import io
import json
import random
import subprocess
import sys
from collections import Counter

import pytest

QUOTAS = "side,owner,attribute,value,max,min\n"


def rows(text):
    return list(csv.DictReader(io.StringIO(text)))


def course_files(folder):
    names = {"--items": "students", "--platforms": "courses", "--quotas": "quotas"}
    return [folder / "choices.csv", *(word for flag, name in names.items() for word in (flag, folder / f"{name}.csv"))]


def make_courses(shared, shape, folder, seed):
    subprocess.run([sys.executable, shared / "bench/make_courses.py", shape, folder, "--seed", str(seed)], check=True)
    return course_files(folder)


def assert_meets_course_quotas(folder, solution):
    students = {row["student"]: row for row in rows((folder / "students.csv").read_text())}
    courses = {row["course"]: row for row in rows((folder / "courses.csv").read_text())}
    loads = Counter()
    for pair in solution:
        student, course = pair["item"], pair["platform"]
        loads.update([course, (course, students[student]["department"]), (course, students[student]["batch"])])
    assert all(loads[name] <= int(course["capacity"]) for name, course in courses.items())
    for quota in rows((folder / "quotas.csv").read_text()):
        assert loads[quota["owner"], quota["value"]] <= int(quota["max"])
    assert max(Counter((pair["item"], courses[pair["platform"]]["category"]) for pair in solution).values()) == 1


@pytest.fixture
def small(fairset):
    """Runs a problem of three students and two courses, with some of its files replaced."""

    def run(*flags, code=0, **replaced):
        files = {
            "choices": "student,course,w\na,x,3\nb,x,2\nc,x,1\nc,y,0.5\n",
            "students": "id,team\na,red\nb,red\nc,blue\n",
            "courses": "id,capacity\nx,2\ny,1\n",
            "quotas": QUOTAS + "platform,x,team,red,1,\n",
        }
        for name, text in (files | replaced).items():
            fairset.write(f"{name}.csv", text)
        return fairset(
            "match", *(getattr(word, "name", word) for word in course_files(fairset.folder)), *flags, code=code
        )

    return run


def test_reference_optima(fairset, shared):
    for name, case in json.loads((shared / "reference/matching.json").read_text()).items():
        if "shape" in case:
            files = make_courses(shared, case["shape"], fairset.folder, case["seed"])
        else:
            files = [shared / case["choices"]]
            files += [word for key in ("items", "platforms", "quotas") for word in (f"--{key}", shared / case[key])]
        result = fairset.json("match", *files, *case["flags"], "--time-limit", 200)
        assert (result["status"], result["objective"]) == ("optimal", case["optimum"]), name


@pytest.mark.optimised
@pytest.mark.parametrize(("flags", "optimum"), [([], 73902), (["--weight", "interest"], 481634)])
def test_small_sparse_is_proven(fairset, shared, flags, optimum):
    files = make_courses(shared, "small-sparse", fairset.folder, 1)
    result = fairset.json("match", *files, *flags, "--time-limit", 200)
    assert (result["status"], result["objective"]) == ("optimal", optimum)
    assert_meets_course_quotas(fairset.folder, result["solution"])


def test_prints_the_chosen_rows_and_a_summary(small):
    done = small("--weight", "w")
    assert done.stdout == "student,course,w\na,x,3\nc,x,1\n"
    assert "Proven optimal: value 4 " in done.stderr
    assert "Matched 2 of 3 items, in 2 pairs; 1 unmatched" in done.stderr
    assert "platform x takes at most 1 item with team=red (quotas.csv:2)" in done.stderr


def test_unmatched_and_usage(small, fairset):
    small(
        "--weight",
        "w",
        "--unmatched",
        "left.csv",
        "--usage",
        "usage.csv",
        students="id,team\na,red\nb,red\nc,blue\nd,red\n",
    )
    left = rows((fairset.folder / "left.csv").read_text())
    assert [(row["item"], row["platform"]) for row in left] == [("b", "x"), ("d", "")]
    assert "team=red" in left[0]["blocked_by"]
    usage = [list(row.values())[:7] for row in rows((fairset.folder / "usage.csv").read_text())]
    assert usage == [
        ["platform", "x", "", "", "", "2", "2"],
        ["platform", "x", "team", "red", "", "1", "1"],
        ["platform", "y", "", "", "", "1", "0"],
    ]


def test_why(small):
    why = json.loads(small("--weight", "w", "--why", "B", "--json").stdout)["why"]
    assert (why["status"], why["cost"], why["platforms"]) == ("optimal", 1, [])
    assert "lost a tie" in small("--why", "a").stderr + small("--why", "b").stderr
    barred = small("--why", "a", quotas=QUOTAS + "platform,*,team,red,0,\n")
    assert "No matching can give it more" in barred.stderr
    assert "there is no item 'zed'" in small("--why", "zed", code=2).stderr


@pytest.mark.parametrize(
    ("replaced", "message"),
    [
        ({"choices": "s,c,w\na,x,1\nzed,x,1\n"}, "choices.csv:3: 'zed'"),
        ({"choices": "s,c,w\na,nowhere,1\n"}, "choices.csv:2: 'nowhere'"),
        (
            {"choices": "s,c,w\na,x,1\nb,x,1\nA,x,2\n"},
            "choices.csv:4: the pair 'a', 'x' has weight 2 here but 1 on line 2",
        ),
        ({"choices": "s,c,w\na,x,1\nb,x,\n"}, "choices.csv:3: the weight in column 'w' is missing"),
        ({"choices": "s,c,w\na,x,1\nb,x,1e305\n"}, "choices.csv:3: "),
        ({"students": "id,team\na,red\nb,red\nc,red\na,blue\n"}, "students.csv:5: the id 'a' is repeated"),
        ({"courses": "id,capacity\nx,2\ny,-1\n"}, "courses.csv:3: "),
        ({"courses": "id,capacity\nx,2\ny,10%\n"}, "courses.csv:3: "),
        ({"quotas": QUOTAS + "platform,x,teem,red,1,\n"}, "quotas.csv:2: the items have no attribute 'teem'"),
        ({"quotas": QUOTAS + "platform,z,team,red,1,\n"}, "quotas.csv:2: the platform 'z' is not in courses.csv"),
        ({"quotas": QUOTAS + "course,x,team,red,1,\n"}, "quotas.csv:2: the side is 'course'"),
        ({"quotas": QUOTAS + "platform,x,,red,1,\n"}, "quotas.csv:2: there is a value but no attribute"),
        ({"quotas": QUOTAS + "platform,*,team,*,50%,\n", "courses": "id,k\nx,1\ny,1\n"}, "quotas.csv:2: a percentage"),
    ],
)
def test_bad_input(small, replaced, message):
    assert message in small("--weight", "w", code=2, **replaced).stderr


@pytest.mark.parametrize(
    ("replaced", "message"),
    [
        ({"quotas": QUOTAS + "platform,x,team,green,1,\n"}, "quotas.csv:2: no item has 'green'"),
        ({"quotas": "side,owner,attribute,value,max,minimum\nplatform,x,team,red,1,1\n"}, "'minimum' is ignored"),
        ({"choices": "s,c,w\na,x,1\na,x,1\n"}, "choices.csv:3: a pair that is listed again counts once"),
        ({"courses": "id,capacity\nx,2\ny,\n"}, "courses.csv:3: a blank capacity is taken as unlimited"),
    ],
)
def test_warnings(small, replaced, message):
    assert message in small(**replaced).stderr


def test_skipped_and_repeated_rows_leave_the_rest_in_place(small):
    done = small("--weight", "w", "--skip-missing", choices="s,c,w\na,x,\nb,x,2\nb,x,2\nc,y,1\n")
    assert done.stdout == "s,c,w\nb,x,2\nc,y,1\n"


def test_spellings_and_decimals(small):
    done = small(
        "--weight", "w", "--json",
        choices="s,c,w\n1.0, X ,0.1\n2.0,x,0.2\n3.0,x,0.15\n",
        students="id,team\n1,Blue\n2,RED\n3, red\n",
    )  # fmt: skip
    result = json.loads(done.stdout)
    assert result["objective"] == 0.3
    assert result["solution"] == [{"item": "1", "platform": "x"}, {"item": "2", "platform": "x"}]


def test_shares_are_exact_and_round_outwards(fairset):
    fairset.write("choices.csv", "s,c,team,w\n" + "".join(f"s{n},x,{'ab'[n % 2]},{1 + n % 2}\n" for n in range(400)))
    for capacity, limits, expected in [(100, "b,29%,", 29), (10, "b,25%,", 3), (10, "a,,25%", 8)]:
        fairset.write("courses.csv", f"id,capacity\nx,{capacity}\n")
        fairset.write("quotas.csv", f"{QUOTAS}platform,*,team,{limits}\n")
        done = fairset("match", "choices.csv", "--platforms", "courses.csv", "--quotas", "quotas.csv", "--weight", "w")
        assert Counter(row["team"] for row in rows(done.stdout))["b"] == expected


def test_conflicts_are_named(small):
    done = small("--json", code=3, quotas=QUOTAS + "platform,x,team,blue,,1\nplatform,x,team,red,1,\nplatform,y,,,,1\n")
    assert sorted(json.loads(done.stdout)["conflict"]) == [
        "item c takes at most 1 platform (its capacity)",
        "platform x takes at least 1 item with team=blue (quotas.csv:2)",
        "platform y takes at least 1 item (quotas.csv:4)",
    ]
    assert "the choices hold only 1" in small(code=3, quotas=QUOTAS + "platform,x,team,blue,,2\n").stderr
    floor = QUOTAS + "platform,y,,,,1\n"
    assert "cannot honour lower quotas" in small("--algorithm", "per-platform", code=2, quotas=floor).stderr


def test_matrix(small):
    assert small("--matrix", choices="s,y,x\na,0,2\nb,,1\nc,1,1.5\n").stdout == "item,platform,weight\na,x,2\nc,x,1.5\n"
    assert "choices.csv:1: the platform 'z'" in small("--matrix", code=2, choices="s,z,x\na,0,2\n").stderr
    assert "choices.csv:3: the id 'A' is repeated" in small("--matrix", code=2, choices="s,x\na,2\nA,1\n").stderr


def test_shuffled_rows_and_scaled_weights_give_the_same_matching(fairset, shared):
    files = make_courses(shared, "campus", fairset.folder, 2)

    def pairs():
        result = fairset.json("match", *files, "--weight", "interest", "--time-limit", 200)
        return sorted((pair["item"], pair["platform"]) for pair in result["solution"])

    expected = pairs()
    for path in files[::2]:
        header, *lines = path.read_text().splitlines()
        random.Random(1).shuffle(lines)
        if path.name == "choices.csv":
            lines = [f"{line.rpartition(',')[0]},{int(line.rpartition(',')[2]) * 0.001}" for line in lines]
        path.write_text("\n".join([header, *lines]))
    assert pairs() == expected


@pytest.mark.parametrize("seed", [0, 7])
def test_json_form(fairset, examples, seed):
    result = fairset.json("run", "matching", examples / "classes.json", "--seed", seed)
    assert (result["status"], result["objective"], len(result["solution"])) == ("optimal", 12, 4)
    problem = json.loads((examples / "classes.json").read_text())
    problem["platforms"][0]["classes"][0]["min"] = 2
    conflict = fairset.json("run", "matching", "-", "--seed", seed, stdin=json.dumps(problem), code=3)["conflict"]
    assert conflict == [
        "platform morning takes at least 2 and at most 1 item with class=same lab (platforms[0].classes[0])"
    ]


def test_no_header_leaves_the_quotas_theirs(fairset):
    fairset.write("pairs.csv", "a,x\nb,x\n")
    fairset.write("quotas.csv", QUOTAS + "platform,x,,,1,\n")
    assert fairset.json("match", "pairs.csv", "--quotas", "quotas.csv", "--no-header")["objective"] == 1


def test_a_capacity_under_another_name_is_pointed_out(small):
    assert "'Max. capacity' sets no limit" in small(courses="id,Max. capacity\nx,2\ny,1\n").stderr


@pytest.mark.optimised
def test_small_quotas_are_left_to_prices(fairset):
    rng = random.Random(1)
    fairset.write("s.csv", "id,sex,major\n" + "".join(f"s{n},{n % 3 == 0},{rng.randrange(6)}\n" for n in range(2000)))
    fairset.write("p.csv", "id,capacity\n" + "".join(f"p{n},5\n" for n in range(400)))
    pairs = [f"s{n},p{p},{rng.randint(1, 10)}\n" for n in range(2000) for p in rng.sample(range(400), 5)]
    fairset.write("c.csv", "student,project,w\n" + "".join(pairs))
    fairset.write("q.csv", QUOTAS + "platform,*,sex,*,3,\nplatform,*,major,*,1,\n")
    files = ["c.csv", "--items", "s.csv", "--platforms", "p.csv", "--quotas", "q.csv"]
    result = fairset.json("match", *files, "--weight", "w", "--time-limit", 100)
    assert (result["status"], result["algorithm"]) == ("optimal", "prices")
