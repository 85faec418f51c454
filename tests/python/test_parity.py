"""Each command has a function, whose keywords are its flags."""

import inspect
import re
import typing

import pytest

import fairset as package

COMMANDS = "rank audit match schedule online simulate solve convert generate run reductions verify".split()
# Flags that have no keyword.
NOT_IN_PYTHON = {
    "online": {"time_limit", "gap", "threads", "seed"},  # which it takes and ignores
    "reductions": {"output", "json"},  # it returns a dict
}
# Keywords that have no flag.
ONLY_IN_PYTHON = {"solve": {"weights", "floor"}, "convert": {"weights", "floor"}}


def flags(fairset, command):
    """Each flag of the help, with its other names."""
    lines = re.findall(r"^  ((?:-[-\w]+(?:, ?)?)+)", fairset(command, "--help").stdout, re.MULTILINE)
    return [
        [name.replace("-", "_") for name in re.findall(r"--([-\w]+)", line)] for line in lines if "--help" not in line
    ]


def keywords(function):
    names = set()
    for parameter in inspect.signature(function).parameters.values():
        if parameter.kind is parameter.VAR_KEYWORD:
            names |= typing.get_args(parameter.annotation)[0].__annotations__.keys()
        elif parameter.kind is parameter.KEYWORD_ONLY:
            names.add(parameter.name)
    return names


def test_each_command_has_a_function(fairset):
    listed = set(re.findall(r"^  ([a-z]+)  ", fairset("--help").stdout, re.MULTILINE))
    assert listed - {"completions", "man", "help", "fairset"} == set(COMMANDS)
    assert set(COMMANDS) <= set(package.__all__)


@pytest.mark.parametrize("command", COMMANDS)
def test_the_keywords_are_the_flags(fairset, command):
    listed, taken = flags(fairset, command), keywords(getattr(package, command))
    assert listed
    assert {names[0] for names in listed if not taken & set(names)} - NOT_IN_PYTHON.get(command, set()) == set()
    own = taken - {name for names in listed for name in names} - {"progress"}
    assert own == ONLY_IN_PYTHON.get(command, set())


def test_the_matcher_takes_what_the_command_on_a_file_does():
    assert keywords(package.online) - keywords(package.OnlineMatcher.__init__) == {"platforms", "output", "json"}


def test_a_misspelt_keyword_is_refused():
    with pytest.raises(TypeError, match="'time_limt'; did you mean 'time_limit'"):
        package.solve([(1, 2)], time_limt=1)
    with pytest.raises(package.InputError, match="True or False"):
        package.solve([(1, 2)], cover="no")
