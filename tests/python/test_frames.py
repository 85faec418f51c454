"""Frames of pandas, Polars and PyArrow: their values, their missing values, and the index of pandas."""

import datetime
import decimal
import warnings

import numpy
import pandas
import polars
import pyarrow
import pytest

import fairset as package

pytestmark = pytest.mark.filterwarnings("error::fairset.InputWarning")


def columns(frame):
    if isinstance(frame, pandas.DataFrame):
        return frame.to_dict("list")
    return frame.to_pydict() if isinstance(frame, pyarrow.Table) else frame.to_dict(as_series=False)


def test_each_library_gets_its_own_frame_back(library, applicants):
    rules = {"score": "merit", "top": 8, "min": "gender=female:50%"}
    expected = package.rank(applicants.to_dict("list"), **rules)
    table = library(applicants.assign(rank=7))
    result = package.rank(table, **rules)
    assert (result.solution, result.objective) == (expected.solution, expected.objective)
    assert type(result.frame) is type(table)
    assert list(columns(result.frame)) == ["rank", *applicants, "input_rank"]
    assert columns(result.frame)["id"] == list(applicants["id"][expected.solution])
    assert columns(result.frame)["rank"] == list(range(1, 9))


def test_each_library_matches(library, courses):
    expected = package.match(**courses, weight="interest")
    result = package.match(
        **{role: library(pandas.read_csv(path)) for role, path in courses.items()}, weight="interest"
    )
    assert result.solution == expected.solution
    assert sum(columns(result.frame)["interest"]) == expected.objective


def test_an_empty_answer_is_an_empty_frame(library):
    result = package.match(library(pandas.DataFrame({"item": ["a"], "platform": ["x"]})), platforms=[("x", 0)])
    assert columns(result.frame) == {"item": [], "platform": []}


class Stream:
    """A frame of some other library, which speaks only Arrow."""

    columns = ("from", "to")

    def __arrow_c_stream__(self, requested_schema=None):
        return pyarrow.table(PATH).__arrow_c_stream__(requested_schema)


PATH = {"from": [1, 2, 3, 4], "to": [2, 3, 4, 5]}


@pytest.mark.parametrize(
    "edges",
    [
        pandas.DataFrame(PATH),
        polars.DataFrame(PATH),
        polars.LazyFrame(PATH),
        pyarrow.table(PATH),
        pyarrow.record_batch(PATH),
        Stream(),
        numpy.array(list(PATH.values())).T,
        polars.Series([[1, 2], [2, 3], [3, 4], [4, 5]]),
        pyarrow.array([[1, 2], [2, 3], [3, 4], [4, 5]]),
        pandas.Series([(1, 2), (2, 3), (3, 4), (4, 5)]),
    ],
    ids=lambda edges: f"{type(edges).__module__.split('.')[0]}.{type(edges).__name__}",
)
def test_a_row_is_an_edge(edges):
    result = package.solve(edges)
    assert result.solution == [1, 3, 5] and {type(vertex) for vertex in result.solution} == {int}


def test_a_frame_that_is_no_list_of_edges_is_refused(library):
    with pytest.raises(TypeError, match="two columns"):
        package.solve(library(pandas.DataFrame(PATH | {"weight": [1, 1, 1, 1]})))
    with pytest.raises(package.InputError, match="missing"):
        package.solve(library(pandas.DataFrame({"from": [1, 2], "to": [2, None]})))


@pytest.mark.parametrize("width", ["float32", "float16"])
def test_a_narrow_float_is_the_decimal_that_it_shows(library, width):
    scores = pandas.DataFrame({"score": numpy.array([0.1, 0.3, numpy.nan], width)})
    with pytest.warns(package.InputWarning):
        result = package.rank(library(scores), score="score", top=2, skip_missing=True)
    assert [place["score"] for place in result.json["solution"]] == [0.3, 0.1]
    weights = library(pandas.DataFrame({"vertex": [1, 2], "weight": numpy.array([0.1, 0.05], width)}))
    assert package.solve([(1, 2)], weights=weights).objective == 0.1


TENTH = numpy.float32(0.1)


@pytest.mark.parametrize(
    "column",
    [
        [TENTH],
        numpy.array([TENTH]),
        numpy.array([0.1], numpy.longdouble),
        pandas.Series([0.1], dtype="Float32"),
        pandas.Series([0.1], dtype="float32[pyarrow]"),
        pandas.Series([TENTH], dtype=object),
        pandas.Series([TENTH]).astype("category"),
        polars.Series([0.1], dtype=polars.Float32),
        pyarrow.array([0.1], pyarrow.float32()),
        pyarrow.array([0.1], pyarrow.float32()).dictionary_encode(),
        list(pyarrow.array([0.1], pyarrow.float32())),
        [decimal.Decimal("0.1")],
    ],
)
def test_a_tenth_is_a_tenth_in_any_column(column):
    assert package.rank({"score": column}, score="score", top=1).objective == 0.1
    assert package.match({"item": ["a"], "platform": ["x"], "weight": column}, weight="weight").objective == 0.1
    assert package.solve([("a", "b")], weights={"a": list(column)[0], "b": 0}).objective == pytest.approx(0.1)


def test_float32_weights_by_name_keep_their_digits():
    assert package.solve([("a", "b")], weights=pandas.Series({"a": 0.1, "b": 0}, dtype="float32")).objective == 0.1
    assert package.solve([("a", "b")], weights={"a": TENTH, "b": 0}).objective == 0.1


MISSING = [None, float("nan"), pandas.NA, pandas.NaT, numpy.float32("nan"), numpy.datetime64("NaT", "ns")]


@pytest.mark.parametrize("missing", [*MISSING, decimal.Decimal("NaN"), pyarrow.scalar(None)], ids=repr)
def test_a_missing_value_is_blank(missing):
    rows = [{"score": 2, "group": missing, "tags": ["a", missing]}, {"score": 1, "group": "g", "tags": missing}]
    for table in (rows, pandas.DataFrame(rows, dtype=object)):
        result = package.rank(table, score="score", top=2, max=["group=*:2", "tags=*:2"], tags="tags", quiet=True)
        assert {group["group"] for group in result.groups} - {"tags="} == {"group=", "group=g", "tags=a"}
    with pytest.raises(package.InputError, match="missing"):
        package.solve([(1, missing)] if type(missing).__hash__ else [(1, None)])
    with package.OnlineMatcher([("x", 9)], quotas=[("platform", "x", "group", "*", 1)]) as matcher:
        assert matcher.arrive("a", ["x"], attributes={"group": ""}) == ["x"]
        assert matcher.arrive("b", ["x"], attributes={"group": missing}) == []


def test_missing_dates_and_integers_are_blank(library):
    day = datetime.datetime(2024, 5, 1)
    frame = pandas.DataFrame({"score": [2, 1], "day": [day, pandas.NaT], "year": pandas.array([None, 3], "Int64")})
    result = package.rank(library(frame), score="score", top=2, max=["day=*:2", "year=*:2"], quiet=True)
    assert {group["group"] for group in result.groups} == {"day=", f"day={day}", "year=", "year=3"}


def test_a_list_in_a_cell_is_tags(library):
    frame = pandas.DataFrame({"score": [3, 2, 1], "skills": [["a", "b"], ["b"], ["c"]]})
    assert package.rank(library(frame), score="score", top=2, tags="skills", max="skills=b:1").solution == [0, 2]


NUMBERS = [1001, 1002, 1003]


def test_student_numbers_name_the_rows_of_a_matrix():
    matrix = pandas.DataFrame({"art": [3, 2, 1], "law": [1, 3, 2]}, index=NUMBERS)
    assert package.match(matrix, matrix=True, platforms=[("art", 1), ("law", 1)]).solution == [
        (1001, "art"),
        (1002, "law"),
    ]
    with pytest.warns(package.InputWarning, match="index is read as the items"):
        assert package.match(matrix, matrix=True).solution == [(1001, "art"), (1002, "law"), (1003, "law")]


@pytest.mark.parametrize("years", [[1, 1, 2], [1, 2, 3], ["a", "b", "c"]])
@pytest.mark.parametrize("numbers", [NUMBERS, [0, 1, 2]])
def test_student_numbers_name_the_items_and_the_platforms(years, numbers):
    choices = pandas.DataFrame({"course": [10, 10, 20], "interest": [3, 2, 1]}, index=numbers)
    students = pandas.DataFrame({"year": years}, index=numbers)
    courses = pandas.DataFrame({"capacity": [1, 1]}, index=[10, 20])
    result = package.match(choices, items=students, platforms=courses, weight="interest")
    assert result.solution == [(numbers[0], 10), (numbers[2], 20)]
    assert list(result.frame.index) == [numbers[0], numbers[2]]


def test_two_levels_of_numbers_are_the_pair():
    pairs = pandas.DataFrame({10: [3, 2], 20: [1, 3]}, index=[1001, 1002]).stack().to_frame("weight")
    assert package.match(pairs, weight="weight").solution == [(1001, 10), (1002, 20)]


def test_student_numbers_name_the_ranked_rows(here):
    people = pandas.DataFrame({"merit": [7, 9, 8]}, index=NUMBERS)
    result = package.rank(people, score="merit", top=2, why=1001, output="top.csv")
    assert [place["id"] for place in result.json["solution"]] == ["1002", "1003"]
    assert result.why["leaving"] == ["1003"]
    assert list(pandas.read_csv("top.csv")["index"]) == list(result.frame.index) == [1002, 1003]
    values = pandas.DataFrame({"first": [9, 1, 1], "second": [1, 1, 9]}, index=NUMBERS)
    assert package.rank(people, values=values, top=2).solution == [0, 2]
    by_row_number = {"row": [1, 2, 3], "first": [1, 9, 1], "second": [9, 1, 1]}
    assert package.rank(people, values=by_row_number, top=2).solution == [1, 0]


@pytest.mark.parametrize("numbered", [False, True])
def test_the_index_that_a_filter_or_a_shuffle_leaves_is_no_id(courses, numbered):
    frames = {role: pandas.read_csv(path).sample(frac=1, random_state=1) for role, path in courses.items()}
    frames["choices"] = frames["choices"].query("interest > 2")
    warnings.filterwarnings("ignore", ".*can never bind")  # which leaves a quota idle
    for role in ("choices", "items") if numbered else ():
        frames[role] = frames[role].assign(student=frames[role]["student"].str[1:].astype(int))
    expected = package.match(**{role: frame.to_dict("list") for role, frame in frames.items()}, weight="interest")
    assert package.match(**frames, weight="interest").solution == expected.solution
    matrix = pandas.DataFrame({"matric": [5, 6, 7], "art": [1, 2, 3]}).query("art > 1")
    assert package.match(matrix, matrix=True, platforms=[("art", 1)]).solution == [(7, "art")]
