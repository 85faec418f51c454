"""fairset schedule, as its users meet it."""

import csv
import gzip
import io
import itertools
import json
import signal
import subprocess
import time
import zipfile

import pytest

TRIANGLE = "student,exam\nann,logic\nann,optics\nbo,optics\nbo,latin\ncy,latin\ncy,logic\ndi,art\n"


def clashing(pairs):
    return "student,exam\n" + "".join(f"p{n},e{event}\n" for n, pair in enumerate(pairs) for event in pair)


def mycielski(steps):
    """Each step needs one more slot, yet no three events ever clash in pairs."""
    size, pairs = 2, [(0, 1)]
    for _ in range(steps):
        pairs += [(a + size, b) for pair in pairs for a, b in (pair, pair[::-1])]
        pairs += [(size + event, 2 * size) for event in range(size)]
        size = 2 * size + 1
    return clashing(pairs)


def check(enrolments, solution):
    """Returns how many slots are used."""
    slots = {entry["event"]: entry["slot"] for entry in solution}
    rows = {tuple(row) for row in list(csv.reader(io.StringIO(enrolments)))[1:]}
    assert len({(person, slots[event]) for person, event in rows}) == len(rows)
    return len(set(slots.values()))


def test_named_and_allowed_slots(fairset):
    fairset.write("e.csv", "student,exam\nann,logic\nann,optics\nbo,optics\nbo,latin\nbo,Latin\n")
    fairset.write("a.csv", "exam,slot\nLogic,TUE\noptics,mon; tue\n")
    done = fairset("schedule", "e.csv", "--slots", "mon, tue", "--allowed", "a.csv")
    assert done.stdout == "event,slot\nlogic,tue\noptics,mon\nlatin,tue\n"
    assert "Placed 3 events in 2 slots" in done.stderr
    fairset.write("a.csv", "slot,exam\ntue,logic\n")
    assert fairset("schedule", "e.csv", "--slots", "mon,tue", "--allowed", "a.csv").stdout == done.stdout


def test_events_are_spread_over_the_slots(fairset):
    result = fairset.json("schedule", "-", "--slots", 4, stdin=TRIANGLE)
    assert (result["status"], result["objective"], check(TRIANGLE, result["solution"])) == ("optimal", 4, 4)
    assert "slots" not in result


def test_a_conflict_names_events_and_people(fairset):
    assert fairset.json("schedule", "-", "--slots", 2, stdin=TRIANGLE, code=3)["conflict"] == [
        "every two of logic, optics and latin share a person, so these 3 events cannot fit in 2 slots",
        "ann has logic and optics",
        "bo has optics and latin",
        "cy has logic and latin",
    ]
    assert "room" in fairset("schedule", "-", "--slots", 3, "--rooms", 1, stdin=TRIANGLE, code=3).stderr
    fairset.write("a.csv", "exam,slot\nart,1\nlatin,1\n")
    result = fairset.json("schedule", "-", "--slots", 4, "--rooms", 1, "--allowed", "a.csv", stdin=TRIANGLE, code=3)
    assert result["conflict"][:2] == ["latin and art cannot all be placed in 4 slots", "each slot has 1 room"]


def test_the_fewest_slots_say_where_their_bound_comes_from(fairset):
    result = fairset.json("schedule", "-", "--slots", "fewest", stdin=TRIANGLE)
    assert (result["status"], result["slots"], result["slots_bound"]) == ("optimal", 3, 3)
    assert result["slots_bound_reason"] == "every two of logic, optics and latin share a person"
    assert "1 room" in fairset("schedule", "-", "--slots", "fewest", "--rooms", 1, stdin=TRIANGLE).stderr

    result = fairset.json("schedule", "-", "--slots", "fewest", "--time-limit", 200, stdin=mycielski(3))
    assert (result["status"], result["slots"], check(mycielski(3), result["solution"])) == ("optimal", 5, 5)
    assert "search" in result["slots_bound_reason"]
    quick = fairset.json("schedule", "-", "--slots", "fewest", "--algorithm", "greedy", stdin=mycielski(3))
    assert (quick["status"], quick["slots_bound"]) == ("feasible", 2)


def test_no_answer_in_time_is_not_called_infeasible(fairset):
    result = fairset.json("schedule", "-", "--slots", 8, "--time-limit", 0.2, stdin=mycielski(7), code=4)
    assert (result["status"], result["solution"]) == ("unknown", [])


@pytest.mark.optimised
def test_an_interrupt_gives_the_best_timetable_so_far(fairset):
    path = fairset.write("e.csv", mycielski(7))
    command = [fairset.path, "schedule", path, "--slots", "fewest", "--json", "--time-limit", "600"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as process:
        time.sleep(1.5)
        process.send_signal(signal.SIGINT)
        result = json.loads(process.communicate(timeout=60)[0])
    assert (process.returncode, result["status"], check(mycielski(7), result["solution"])) == (0, "feasible", 9)


def test_other_layouts_are_read_on_request_and_warned_of_otherwise(fairset):
    plain = fairset("schedule", "-", "--slots", 3, stdin=TRIANGLE).stdout
    rows = [line.split(",") for line in TRIANGLE.split()]
    for text, flags, warning in [
        ("name,exam1,exam2\nann,logic,optics\nbo,optics,latin\ncy,latin,logic\ndi,art,\n", ["exam*"], "--events"),
        ("name,exams\nann,logic;optics\nbo,optics; latin\ncy,latin;logic;\ndi,art\n", ["exams"], "--events 'exams'"),
        ("".join(f"{event},{person}\n" for person, event in rows), ["exam"], "--person-column 'student'"),
    ]:
        assert fairset("schedule", "-", "--slots", 3, "--events", *flags, stdin=text).stdout == plain
        assert warning in fairset("schedule", "-", "--slots", 9, stdin=text).stderr
    bare = TRIANGLE.split("\n", 1)[1]
    assert "--no-header" in fairset("schedule", "-", "--slots", 3, stdin=bare, code=2).stderr
    assert fairset("schedule", "-", "--slots", 3, "--no-header", stdin=bare).stdout == plain


@pytest.mark.parametrize(
    ("enrolments", "flags", "allowed", "message"),
    [
        (TRIANGLE, "--slots 0", "", "whole number"),
        (TRIANGLE, "--slots 2.5", "", "whole number"),
        (TRIANGLE, "--slots 99999999999999999999", "", "whole number"),
        (TRIANGLE, "--slots a,,b", "", "blank"),
        (TRIANGLE, "--slots mon,Mon", "", "twice"),
        (TRIANGLE, "--slots 3 --rooms 0", "", "--rooms"),
        (TRIANGLE, "--slots 3 --algorithm flow", "", "no algorithm"),
        (TRIANGLE, "--slots 3", "exam,slot\nart,4\n", "a.csv:2: there is no slot '4'"),
        (TRIANGLE, "--slots mon,tue", "exam,slot\nart,tues\n", "did you mean 'tue'"),
        (TRIANGLE, "--slots fewest", "exam,slot\nart,mon\n", "numbered"),
        (TRIANGLE, "--slots 3", "exam,slot\nlatim,1\n", "did you mean 'latin'"),
        (TRIANGLE, "--slots 3", "exam,slot\nart,\nlatin,1\n", "a.csv:2: the slot is blank"),
        (TRIANGLE, "--slots 3", "art,1\nlatin,1\n", "header"),
        ("student,exam\nann,art\n,law\n", "--slots 3", "", "e.csv:3"),
        ("student\nann\n", "--slots 3", "", "one column"),
    ],
)
def test_bad_input_is_refused(fairset, enrolments, flags, allowed, message):
    fairset.write("e.csv", enrolments)
    fairset.write("a.csv", allowed)
    more = ["--allowed", "a.csv"] if allowed else []
    assert message in fairset("schedule", "e.csv", *flags.split(), *more, code=2).stderr


@pytest.mark.parametrize(
    ("enrolments", "flags", "code", "confirmed"),
    [
        (TRIANGLE, "3", 0, True),
        (TRIANGLE, "fewest", 0, True),
        (TRIANGLE, "2", 3, True),
        (TRIANGLE, "3 --rooms 1", 3, True),
        (mycielski(1), "2", 3, False),
        (mycielski(1), "fewest", 0, False),
    ],
)
def test_certificates(fairset, enrolments, flags, code, confirmed):
    fairset.write("e.csv", enrolments)
    fairset("schedule", "e.csv", "--slots", *flags.split(), "--certificate", "c.json", code=code)
    assert [result["confirmed"] for result in fairset.json("verify", "c.json")["results"]] == [confirmed]
    fairset.write("e.csv", enrolments + "ed,art\n")
    assert "has changed" in fairset.json("verify", "c.json", code=1)["cause"]


def test_a_false_certificate_is_refuted_by_the_recount(fairset):
    fairset.write("e.csv", TRIANGLE)
    fairset("schedule", "e.csv", "--slots", "fewest", "--certificate", "c.json")
    true = json.loads((fairset.folder / "c.json").read_text())
    for change, cause in [
        ({"solution": [entry | {"slot": "1"} for entry in true["solution"]]}, "ann has both logic and optics"),
        ({"solution": true["solution"][:-1]}, "art has no slot"),
        ({"solution": true["solution"] * 2}, "twice"),
        ({"slots": 2}, "more than 2 slots"),
        ({"options": true["options"] | {"--rooms": ["1"]}}, "more events than rooms"),
    ]:
        fairset.write("c.json", json.dumps(true | change))
        assert cause in fairset.json("verify", "c.json", code=1)["cause"]


def test_the_hypergraph_has_the_same_answer(fairset):
    fairset("schedule", "-", "--slots", 3, "--rooms", 2, "--hypergraph", "h.json", stdin=TRIANGLE)
    result = fairset.json("solve", "h.json")
    chosen = [dict(zip(("event", "slot"), name.split("@"), strict=True)) for name in result["solution"]]
    assert (result["status"], result["objective"], check(TRIANGLE, chosen)) == ("optimal", 4, 3)
    fairset("schedule", "-", "--slots", 2, "--hypergraph", "h.json", stdin=TRIANGLE, code=3)
    fairset("solve", "h.json", code=3)


def test_workbook_and_report(fairset):
    text = TRIANGLE.replace("art", "<b>art")
    fairset("schedule", "-", "--slots", 3, "-o", "t.xlsx", "--report", "t.html", stdin=text)
    with zipfile.ZipFile(fairset.folder / "t.xlsx") as book:
        assert all(f'name="{name}"' in book.read("xl/workbook.xml").decode() for name in ("Slots", "People"))
    again = fairset.json("schedule", "t.xlsx#People", "--events", "event", "--slots", 3)
    assert check(text, again["solution"]) == 3
    page = (fairset.folder / "t.html").read_text()
    assert "&lt;b&gt;art" in page
    assert "<b>art" not in page


def test_the_same_seed_gives_the_same_timetable(fairset):
    planted = clashing((a, b) for a, b in itertools.combinations(range(120), 2) if (a - b) % 6 and a * b % 11 < 3)
    runs = [fairset.json("schedule", "-", "--slots", 6, "--time-limit", 200, stdin=planted) for _ in range(2)]
    assert runs[0] == runs[1]
    assert check(planted, runs[0]["solution"]) == 6


@pytest.mark.optimised
@pytest.mark.parametrize(("name", "slots"), [("yor-f-83", 19), ("tre-s-92", 20), ("car-f-92", 28), ("pur-s-93", 42)])
def test_real_exam_timetables(fairset, shared, name, slots):
    path = shared / "data" / "timetables" / f"{name}.csv.gz"
    result = fairset.json("schedule", path, "--slots", slots, "--time-limit", 200)
    assert check(gzip.decompress(path.read_bytes()).decode(), result["solution"]) == slots


@pytest.mark.optimised
@pytest.mark.parametrize("name", ["latin-30-316", "latin-35-405", "school1-14", "le450_15a-15", "DSJC125.5-17"])
def test_real_colourings_and_latin_squares(fairset, shared, name):
    path = shared / "data" / "timetables" / f"{name}.json.gz"
    problem = json.loads(gzip.decompress(path.read_bytes()))
    solution = fairset.json("run", "simultaneous", path, "--time-limit", 200)["solution"]
    values = {entry["variable"]: entry["value"] for entry in solution}
    assert all(values[variable["id"]] in variable["values"] for variable in problem["variables"])
    assert all(len({values[member] for member in members}) == len(members) for members in problem["sets"])
