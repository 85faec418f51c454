"""A function's keywords as the flags of its command."""

import inspect
import os
import tomllib
from collections.abc import Callable, Iterable, Mapping
from difflib import get_close_matches
from functools import wraps
from typing import Any, ParamSpec, TypeVar, get_args

from fairset._native import InputError
from fairset._search import is_quiet
from fairset._tables import id_text, several

Parameters = ParamSpec("Parameters")
Returned = TypeVar("Returned")

# What `command` adds to the keywords: their names in the order in which they were typed.
_TYPED = "_typed"


def keywords_of(function: Callable[..., object]) -> list[str]:
    """Those in its signature, and those of the TypedDict that its `**` unpacks."""
    names: list[str] = []
    for parameter in inspect.signature(function).parameters.values():
        if parameter.kind is parameter.VAR_KEYWORD:
            names += get_args(parameter.annotation)[0].__annotations__
        elif parameter.kind is not parameter.POSITIONAL_ONLY and parameter.name != "self":
            names.append(parameter.name)
    return names


def command(function: Callable[Parameters, Returned]) -> Callable[Parameters, Returned]:
    """Refuses unknown keywords, and carries out `config` and `quiet`. It keeps the order, which rules can depend on."""
    known = keywords_of(function)
    repeatable = [name for name, each in inspect.signature(function).parameters.items() if each.default == ()]

    @wraps(function)
    def call(*arguments: Any, **keywords: Any) -> Returned:
        for name in keywords:
            if name not in known:
                raise TypeError(f"unexpected keyword argument {name!r}{_suggestion(name, known)}")
        if keywords.get("config") is not None:
            saved = _read_config(os.fspath(keywords["config"]), known)
            both = [name for name in repeatable if name in saved and name in keywords]
            keywords = saved | keywords | {name: several(saved[name]) + several(keywords[name]) for name in both}
        token = is_quiet.set(bool(keywords.get("quiet")))
        keywords[_TYPED] = list(keywords)
        try:
            return function(*arguments, **keywords)
        finally:
            is_quiet.reset(token)

    return call


def _suggestion(name: str, known: list[str]) -> str:
    return "".join(f"; did you mean {near!r}?" for near in get_close_matches(name, known, 1))


def _read_config(path: str, known: list[str]) -> dict[str, Any]:
    try:
        with open(path, encoding="utf-8-sig") as file:
            flags = tomllib.loads(file.read())
    except (OSError, ValueError) as error:
        raise InputError(f"{path}: cannot be read as TOML: {error}") from None
    keywords = {name.replace("-", "_"): value for name, value in flags.items()}
    for name in keywords:
        if name not in known or name in ("config", "progress"):
            raise InputError(f"{path}: there is no flag {name!r}{_suggestion(name, known)}")
    return keywords


def given(variables: dict[str, Any]) -> dict[str, Any]:
    """The keywords, from the `locals()` that a command starts with: first those that were typed, in their order."""
    keywords = {name: value for name, value in variables.items() if name != "common"} | variables["common"]
    typed = keywords.pop(_TYPED)
    return {name: keywords[name] for name in (*typed, *keywords) if keywords[name] is not None}


def flag_values(name: str, kind: str, shape: str, value: Any) -> list[str]:
    """What the command line would be given for a keyword. `kind` is the word for the value in the help."""
    if shape == "toggle":
        if isinstance(value, Iterable) or value not in (True, False):
            raise InputError(f"{name}={value!r}: give True or False")
        return ["true"] if value else []
    if shape == "list":
        return [_word(kind, each) for each in several(value)]
    is_one = kind in ("COL", "ID") or isinstance(value, str) or not isinstance(value, Iterable)
    return [_word(kind, value) if is_one or isinstance(value, Mapping) else ",".join(map(str, several(value)))]


def _word(kind: str, value: Any) -> str:
    if isinstance(value, os.PathLike):
        return ("@" if kind.startswith("ID") else "") + os.fsdecode(value)
    if isinstance(value, Mapping):
        return ",".join(f"{word}={meaning}" for word, meaning in value.items())
    return id_text(value) if kind.startswith("ID") else str(value)
