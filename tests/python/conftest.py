import pandas
import polars
import pyarrow
import pytest

READERS = {
    "pandas": lambda frame: frame,
    "polars": polars.from_pandas,
    "pyarrow": lambda frame: pyarrow.Table.from_pandas(frame, preserve_index=False),
}


@pytest.fixture(params=READERS)
def library(request):
    """Turns a pandas frame into one of each library."""
    return READERS[request.param]


@pytest.fixture
def here(fairset, monkeypatch):
    """Works in the folder in which the program runs."""
    monkeypatch.chdir(fairset.folder)
    return fairset.folder


@pytest.fixture
def applicants(examples):
    return pandas.read_csv(examples / "applicants.csv")


@pytest.fixture
def courses(examples):
    names = {"choices": "choices", "items": "students", "platforms": "courses", "quotas": "quotas"}
    return {role: examples / "courses" / f"{name}.csv" for role, name in names.items()}
