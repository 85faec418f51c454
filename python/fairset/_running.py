"""`run`, `reductions` and `verify`: the commands that can load plugins."""

import json
import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, TypeAlias, Unpack

from fairset import _native
from fairset._call import Call, paths
from fairset._frames import Rows, plain
from fairset._keywords import command, given
from fairset._results import Answer, Result, Shown
from fairset._search import Common, Output, Path, Search, warn
from fairset._tables import several

Plugins: TypeAlias = Path | Iterable[Path]


@command
def run(
    reduction: str,
    problem: Mapping[str, Any] | Path,
    *,
    plugin: Plugins = (),
    hypergraph: Path | None = None,
    certificate: Path | None = None,
    **common: Unpack[Search],
) -> Result:
    """Solves a JSON problem, given as a dict or a file, through a reduction that is built in or in a plugin.

    A plugin runs with this process's rights, and stays loaded. Raises Infeasible, NoAnswer or InputError.
    """
    keywords = given(locals())
    plugins = paths(several(plugin))
    native = _native.RunCall(reduction, plugins)
    call = Call(native, keywords)
    call.inputs += plugins
    with call.copies:
        if isinstance(problem, str | os.PathLike):
            call.inputs.append(os.fspath(problem))
            native.read(os.fspath(problem))
        elif call.copies.are_wanted:
            native.read(call.copies.of_text("problem", "json", _json_text(problem) + "\n"))
        else:
            native.parse(_json_text(problem))
        answer = call.run(is_table=False)
    fields = answer.outcome()
    solution = answer.json["solution"]
    entries = solution if isinstance(solution, list) else [solution]
    records = [entry if isinstance(entry, dict) else {"solution": entry} for entry in entries]
    return Result(**fields, solution=solution, _make_frame=Rows.of_records(records, "pandas").make)


def _json_text(problem: object) -> str:
    def to_plain(value: object) -> object:
        if (converted := plain(value)) is value:
            raise _native.InputError(f"problem: JSON cannot hold {value!r}")
        return converted

    try:
        return json.dumps(problem, allow_nan=False, default=to_plain)
    except (TypeError, ValueError) as error:
        raise _native.InputError(f"problem: {str(error).removeprefix('problem: ')}") from None


@command
def reductions(*, plugin: Plugins = (), **common: Unpack[Common]) -> dict[str, str]:
    """The name and the summary of each reduction that `run` takes."""
    return dict(_native.reductions(paths(several(plugin))))


@dataclass(frozen=True, eq=False)
class Verification(Shown):
    """True if the certificate is valid; if not, `cause` says why.

    `results` has each claim, and whether the evidence confirms all of it. `inputs` are the files that were checked.
    """

    valid: bool
    cause: str | None
    results: list[dict[str, Any]] = field(repr=False)
    inputs: list[str] = field(repr=False)

    def __bool__(self) -> bool:
        return self.valid


@command
def verify(certificate: Path, *, plugin: Plugins = (), **common: Unpack[Output]) -> Verification:
    """Re-checks a certificate against its inputs, without a solver. It never loads a plugin that is not named here.

    Raises InputError if the file is no certificate, or an input is missing.
    """
    plugins = paths(several(plugin))
    native = _native.VerifyCall(os.fspath(certificate), plugins)
    call = Call(native, common)
    shown = native.run(None)
    warn(shown.warnings())
    call.inputs += [os.fspath(certificate), *plugins, *native.inputs]
    call.check_outputs(is_table=False)
    call.deliver(shown)
    answer = Answer(shown)
    found = answer.json
    return Verification(found["valid"], found.get("cause"), found.get("results", []), native.inputs, **answer.shown())
