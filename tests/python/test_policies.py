"""Selection policies, forms, goals and timetables: small cases whose answers can be seen, from every kind of frame."""

import datetime
import pickle

import pandas
import pytest

import fairset as package

pytestmark = pytest.mark.filterwarnings("ignore::fairset.InputWarning")

PEOPLE = pandas.DataFrame(
    {
        "id": [11, 12, 13, 14, 15, 16],
        "merit": [9, 8, 7, 7, 5, 4],
        "sex": ["m", "m", "m", "f", "f", "m"],
        "caste": ["gen", "sc", "gen", "gen", "sc", "sc"],
        "age": [40, 35, 28, 22, 31, 50],
        "club": [None, None, "x", "x", "y", "y"],
    }
)


@pytest.mark.parametrize(
    ("keywords", "ids"),
    [
        ({"top": "all"}, [11, 12, 13, 14, 15, 16]),
        ({"top": 2, "min": "sex=f&caste=sc:1"}, [11, 15]),
        ({"top": 2, "max": "age>=30:0"}, [13, 14]),
        ({"top": 3, "max": "club=*:1", "ignore_blank": True}, [11, 12, 13]),
        ({"top": 3, "window": "sex=m:1/2"}, [11, 14, 12]),
        ({"top": 2, "min": "sex=f:40%", "round_min": "up"}, [14, 11]),
        ({"top": 2, "max": "sex=m:60%", "round_max": "down"}, [14, 11]),
        ({"top": 2, "include": 16, "exclude": [11, 12]}, [13, 16]),
        ({"up_to": 5, "max": "sex=*:1"}, [11, 14]),
        ({"top": 2, "min": "sex=f:1", "objective": "merit"}, [11, 14]),
        ({"top": 3, "then": "age:asc"}, [11, 12, 14]),
        ({"top": 2, "score": None, "max": "sex=m:1"}, [11, 14]),
        ({"top": 2, "join": {"id": [16, 15, 14, 13, 12, 11], "far": list("ynnnnn")}, "min": "far=y:1"}, [11, 16]),
    ],
    ids=str,
)
def test_a_policy_picks_these_rows(library, here, keywords, ids):
    result = package.rank(library(PEOPLE), **{"score": "merit", "id": "id"} | keywords, certificate="c.cert")
    assert list(PEOPLE["id"][result.solution]) == ids
    assert package.verify("c.cert")


def test_reserved_seats_and_joined_columns_are_in_the_frame():
    homes = pandas.DataFrame({"home": list("uvwxyz")}, index=[11, 12, 13, 14, 15, 16])
    policy = {"score": "merit", "top": 3, "reserve": "caste=sc:1"}
    result = package.rank(PEOPLE.set_index("id"), **policy, join=homes)
    assert list(result.frame.index) == [11, 12, 15] and list(result.frame["home"]) == ["u", "v", "y"]
    assert list(result.frame["seat"]) == result.seats == ["open", "open", "caste=sc"]
    assert package.audit(result.frame, **policy, pool=PEOPLE.set_index("id")).status == "met"


def test_a_broken_best_effort_rule_is_listed():
    result = package.rank(PEOPLE, score="merit", top=4, min="sex=f:3?")
    assert result.status == "relaxed" and [(broken["count"], broken["limit"]) for broken in result.violations] == [
        (2, 3)
    ]


def test_a_call_serves_rules_in_the_order_of_the_keywords():
    call = {"score": "merit", "top": 1, "objective": "call"}
    assert package.rank(PEOPLE, **call, min="sex=f:1?", max="age<35:0?").solution == [3]
    assert package.rank(PEOPLE, **call, max="age<35:0?", min="sex=f:1?").solution == [0]


def test_ids_may_come_from_a_file(here):
    (here / "out.txt").write_text("11\n12\n")
    assert package.rank(PEOPLE, score="merit", id="id", top=1, exclude=here / "out.txt").solution == [2]


def test_a_lottery_depends_on_the_seed_and_the_ids_alone():
    def draw(frame, seed):
        return list(package.rank(frame, top=3, id="id", ties="lottery", seed=seed).frame["id"])

    assert draw(PEOPLE, 1) == draw(PEOPLE[::-1], 1)
    assert len({tuple(draw(PEOPLE, seed)) for seed in range(5)}) > 1


def test_a_trec_run_is_ranked_by_query_and_written_back(fairset, here):
    (here / "in.run").write_text("q1 Q0 a 1 3 t\nq1 Q0 b 2 2 t\nq2 Q0 b 1 5 t\nq2 Q0 a 2 4 t\n")
    result = package.rank(
        "in.run", top=2, join={"id": ["a", "b"], "kind": ["x", "y"]}, min="kind=y:1@1", output="out.run"
    )
    assert {query: list(ranking.frame["id"]) for query, ranking in result.queries.items()} == {
        "q1": ["b", "a"],
        "q2": ["b", "a"],
    }
    assert list(result.frame["kind"]) == list("yxyx")
    assert [line.split()[2] for line in (here / "out.run").read_text().splitlines()] == list("baba")


def test_audit_judges_each_query(library):
    result = package.audit(library(PEOPLE), query="caste", min="sex=f:1@2")
    assert {query: each.status for query, each in result.queries.items()} == {"gen": "violated", "sc": "met"}
    assert result.status == "violated" and len(result.frame) == 4


FORM = pandas.DataFrame(
    {"when": ["am", "pm", "am"], "pupil": [1, 2, 3], "first": [10, 10, 20], "second": [20, 30, None]}
)


@pytest.mark.parametrize("choices", ["first,second", ["first", "second"]])
def test_a_form_is_matched_in_its_own_ids(library, here, choices):
    result = package.match(library(FORM), choices=choices, item_column="pupil", capacity=1, certificate="c.cert")
    assert result.solution == [(1, 10), (2, 30), (3, 20)] and result.profile == [2, 1]
    assert [(goal["name"], goal["proven"]) for goal in result.goals] == [("placed", True), ("weight", True)]
    assert len(result.frame) == 3 and package.verify("c.cert")


def test_student_numbers_name_the_rows_of_a_form():
    form = FORM[["first", "second"]].set_axis([1001, 1002, 1003])
    rooms = pandas.DataFrame({"seats": [1, 1, 1]}, index=[10, 20, 30])
    result = package.match(form, choices=["first", "second"], platforms=rooms, capacity="seats")
    assert result.solution == [(1001, 10), (1002, 30), (1003, 20)]
    assert list(result.frame.iloc[:, 0]) == [1001, 1002, 1003]


POINTS = [(1, "x", 9), (1, "y", 8), (2, "x", 1), (2, "y", 2)]


@pytest.mark.parametrize(
    ("keywords", "pairs"),
    [
        ({"capacity": 1}, [(1, "x"), (2, "y")]),
        ({"capacity": 1, "item_capacity": 2}, [(1, "x"), (1, "y")]),
        ({"capacity": 1, "item_capacity": 2, "goal": ["placed", "weight"]}, [(1, "x"), (2, "y")]),
        ({"capacity": 1, "goal": "placed,kept", "keep": [(1, "y")]}, [(1, "y"), (2, "x")]),
        ({"capacity": 1, "forbid": [(1, "x")]}, [(1, "y"), (2, "x")]),
        ({"capacity": 1, "force": [(2, "x")]}, [(1, "y"), (2, "x")]),
        ({"ranks": True}, [(1, "y"), (2, "x")]),
        ({"platforms": [("x", 1), ("y", 0), ("z", 1)], "unlisted": 3}, [(1, "x"), (2, "z")]),
    ],
    ids=str,
)
def test_a_matching_has_these_pairs(keywords, pairs):
    result = package.match(POINTS, **keywords)
    assert sorted(result.solution) == pairs
    assert sorted(zip(result.frame["item"], result.frame["platform"], strict=True)) == pairs


def test_a_platform_runs_or_is_cancelled():
    result = package.match([("a", 1, 2), ("b", 1, 2), ("c", 1, 1), ("c", 2, 2)], min_size=2)
    assert (result.solution, result.cancelled) == ([("a", 1), ("b", 1), ("c", 1)], [2])


def test_words_tags_and_columns_in_any_place(library):
    bids = pandas.DataFrame({"bid": ["yes", "maybe", "no", "maybe"], "paper": [1, 2, 3, 4], "reviewer": ["r"] * 4})
    papers = {"paper": [1, 2, 3, 4], "topic": [["a", "b"], ["b"], [], None]}
    result = package.match(
        library(bids),
        platforms=papers,
        quotas=[("item", "*", "topic", "*", 1)],
        item_column="reviewer",
        platform_column="paper",
        weight="bid",
        words={"yes": 3, "maybe": 1, "no": "never"},
        item_capacity=4,
        tags="topic",
        ignore_blank=True,
    )
    assert (result.solution, result.objective) == ([("r", 1), ("r", 4)], 4)


ENROLMENTS = pandas.DataFrame({"student": ["ann", "ann", "bo", "bo"], "exam": [101, 102, 102, 103]})


def test_a_timetable_is_in_the_callers_own_terms(library, here):
    days = [datetime.date(2030, 6, 3), datetime.date(2030, 6, 4)]
    result = package.schedule(library(ENROLMENTS), slots=days, allowed=[(101, days[1])], certificate="c.cert")
    assert result.solution == [(101, days[1]), (102, days[0]), (103, days[1])]
    assert len(pickle.loads(pickle.dumps(result)).frame) == 3 and package.verify("c.cert")


def test_the_fewest_slots_are_proven(fairset, here):
    ENROLMENTS.to_csv("e.csv", index=False)
    result = package.schedule("e.csv", slots="fewest", rooms=1, output="python.csv")
    assert (result.status, result.slots, result.slots_bound) == ("optimal", 3, 3)
    assert sorted(slot for _, slot in result.solution) == [1, 2, 3]
    assert (here / "python.csv").read_text() == fairset("schedule", "e.csv", "--slots", "fewest", "--rooms", 1).stdout
    with pytest.raises(package.Infeasible, match="ann|bo"):
        package.schedule(ENROLMENTS, slots=1)
    for slots in (["Mon, am", "Tue"], [7]):
        with pytest.raises(package.InputError, match="slots"):
            package.schedule(ENROLMENTS, slots=slots)
