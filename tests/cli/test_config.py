"""--config, and the man page and completions that are made from the same table of flags."""

import json
import re
import shutil
import subprocess

import pytest

PEOPLE = "id,score,g\na,9,m\nb,8,m\nc,7,f\nd,6,x\n"
POLICY = """# A published policy.
id = "id"
score = 'score'
top = 2
min = [
  "g=f:1",  # as agreed
]
quiet = true
"""


def ids(result):
    return [place["id"] for place in result["solution"]]


@pytest.fixture
def rank(fairset):
    fairset.write("t.csv", PEOPLE)

    def run(policy, *flags, code=0):
        fairset.write("policy.toml", policy)
        return fairset("rank", "t.csv", "--config", "policy.toml", "--json", *flags, code=code)

    return run


def test_a_policy_file_stands_for_its_flags(rank):
    done = rank(POLICY)
    assert (ids(json.loads(done.stdout)), done.stderr) == (["a", "c"], "")


def test_typed_flags_replace_values_and_add_to_lists(rank):
    assert ids(json.loads(rank(POLICY, "--top", 3, "--min", "g=x:1").stdout)) == ["a", "c", "d"]


def test_a_certificate_needs_no_policy_file(fairset, rank):
    rank(POLICY, "--certificate", "proof.json")
    (fairset.folder / "policy.toml").unlink()
    assert json.loads((fairset.folder / "proof.json").read_text())["options"]["--min"] == ["g=f:1"]
    assert fairset.json("verify", "proof.json")["valid"]


def test_the_policy_file_is_not_overwritten(fairset, rank):
    rank(POLICY, "-o", "policy.toml", code=2)
    assert (fairset.folder / "policy.toml").read_text() == POLICY


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ('mim = ["g=f:1"]', "did you mean 'min'"),
        ("min = g=f:1", "not valid TOML"),
        ("top = [1, 2]", "one value"),
        ("seed = -1", "whole number"),
        ('relax = "perhaps"', "true or false"),
        ("[min]", "top level"),
        ('config = "other.toml"', "cannot name another"),
    ],
)
def test_a_fault_is_told_with_its_line(rank, line, cause):
    message = rank(f'score = "score"\n{line}\n', "--top", 1, code=2).stderr
    assert "policy.toml:2:" in message
    assert cause in message


def test_a_flag_given_twice_is_refused(fairset):
    fairset.write("t.csv", PEOPLE)
    assert "--score" in fairset("rank", "t.csv", "--top", 1, "--score", "score", "--score", "id", code=2).stderr


def flags_by_command(fairset):
    commands = re.findall(r"^  ([a-z]+)  ", fairset("--help").stdout, re.MULTILINE)
    listed = {
        command: re.findall(r"^  (-\S+)", fairset(command, "--help").stdout, re.MULTILINE) for command in commands
    }
    return {command: set(",".join(names).split(",")) - {"-h"} for command, names in listed.items()}


def complete(fairset, *words):
    script = 'source "$0"; COMP_WORDS=(fairset "$@"); COMP_CWORD=$#; _fairset; echo "${COMPREPLY[@]}"'
    command = ["bash", "-c", script, fairset.path.parent / "cli" / "fairset.bash", *words]
    return set(subprocess.run(command, capture_output=True, text=True, check=True).stdout.split())


def test_every_flag_is_completed_and_in_the_man_page(fairset):
    folder = fairset.path.parent / "cli"
    sections = dict(re.findall(r'\.SH "fairset (\w+)"(.*?)(?=\.SH)', (folder / "fairset.1").read_text(), re.DOTALL))
    cases = dict(re.findall(r"(\w+)\) _arguments(.*?);;", (folder / "_fairset").read_text(), re.DOTALL))
    for command, flags in flags_by_command(fairset).items():
        assert command in complete(fairset, "")
        assert complete(fairset, command, "-") == flags
        for flag in flags - {"--help"}:
            assert flag.replace("-", r"\-") in sections[command]
            assert f"{flag}[" in cases[command]
    assert complete(fairset, "match", "--algorithm", "per") == {"per-platform"}


def test_zsh_can_read_its_completion(fairset):
    if not shutil.which("zsh"):
        pytest.skip("zsh is absent")
    subprocess.run(["zsh", "-n", fairset.path.parent / "cli" / "_fairset"], check=True)
