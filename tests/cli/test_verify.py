import copy
import hashlib
import json
import shutil
import struct
from pathlib import Path

import pytest

STORED = Path(__file__).parent.parent / "stored" / "certificates-1"
COURSES = ["courses/choices.csv", "--items", "courses/students.csv", "--platforms", "courses/courses.csv"]
RANK = ["rank", "applicants.csv", "--score", "merit", "--top", 8]
COMMANDS = {
    "rank": [*RANK, "--min", "gender=female:50%", "--max", "school=*:2"],
    "match": ["match", *COURSES, "--quotas", "courses/quotas.csv", "--weight", "interest", "--seed", 3],
    "solve": ["solve", "committees.hgr", "--threads", 1],
    "run": ["run", "matching", "classes.json"],
}
VARIATIONS = [
    [*RANK, "--query", "school", "--max", "gender=*:60%", "--relax"],
    [*RANK, "--min", "gender=female:80%", "--min", "gender=male:80%", "--relax"],
    [*RANK, "--max", "gender=*:2", "--algorithm", "greedy"],
    ["match", *COURSES, "--algorithm", "greedy"],
    ["match", *COURSES, "--algorithm", "per-platform"],
    ["solve", "petersen.mis", "--cover"],
    ["solve", "petersen.mis", "--complement"],
    ["solve", "committees.hgr", "--capacity", "50%", "--unweighted"],
    ["run", "simultaneous", "exams.json"],
]


def encode(value):
    """The bytes behind the checksum, as docs/certificates.md defines them."""
    if isinstance(value, str):
        return b"s" + struct.pack("<Q", len(value.encode())) + value.encode()
    if isinstance(value, bool):
        return b"b" + struct.pack("<Q", value)
    if value is None:
        return b"0" + bytes(8)
    if isinstance(value, list):
        return b"a" + struct.pack("<Q", len(value)) + b"".join(map(encode, value))
    if isinstance(value, dict):
        return (
            b"o" + struct.pack("<Q", len(value)) + b"".join(encode(key) + encode(value[key]) for key in sorted(value))
        )
    return b"n" + struct.pack("<d", value + 0.0)


def forge(certificate):
    """Makes the checksum fit, as someone would who means to deceive."""
    content = {key: value for key, value in certificate.items() if key != "checksum"}
    return content | {"checksum": hashlib.sha256(encode(content)[9:]).hexdigest()}


def single_changes(value):
    """Every copy of `value` in which one leaf is changed, or the last element of one list is dropped."""
    if isinstance(value, (dict, list)):
        for key in value if isinstance(value, dict) else range(min(len(value), 2)):
            for changed in single_changes(value[key]):
                whole = copy.copy(value)
                whole[key] = changed
                yield whole
        if isinstance(value, list) and value:
            yield value[:-1]
    elif isinstance(value, str):
        yield value + "x"
    else:
        yield from ((value or 0) + 1, (value or 0) - 1)


@pytest.fixture
def certify(fairset, examples):
    shutil.copytree(examples, fairset.folder, dirs_exist_ok=True)

    def run(arguments, code=0):
        fairset(*arguments, "--certificate", "proof.json", code=code)
        return json.loads((fairset.folder / "proof.json").read_text())

    return run


def verify(fairset, certificate, code):
    fairset.write("edited.json", json.dumps(certificate, indent=1))
    return fairset.json("verify", "edited.json", code=code)


@pytest.mark.parametrize("arguments", [*COMMANDS.values(), *VARIATIONS])
def test_true_certificates_pass(fairset, certify, arguments):
    certificate = certify(arguments)
    assert forge(certificate) == certificate
    for result in verify(fairset, certificate, 0)["results"]:
        assert result["confirmed_bound"] >= result["objective"] - 1e-9
        assert result["confirmed"] == (result["confirmed_bound"] <= result["bound"] + 1e-7)


@pytest.mark.parametrize("name", COMMANDS)
def test_every_single_change_is_caught(fairset, certify, name):
    certificate = certify(COMMANDS[name])
    for key in ("status", "objective", "bound", "solution", "evidence", "options", "inputs"):
        for changed in single_changes(certificate[key]):
            assert not verify(fairset, certificate | {key: changed}, 1)["valid"]


@pytest.mark.parametrize("name", COMMANDS)
def test_a_forged_checksum_does_not_hide_a_false_claim(fairset, certify, name):
    certificate = certify(COMMANDS[name])
    solution = certificate["solution"]
    for change, cause in [
        ({"objective": certificate["objective"] + 1, "bound": certificate["bound"] + 1}, "the solution is worth"),
        ({"bound": certificate["bound"] - 1}, "below the objective"),
        ({"bound": certificate["bound"] + 1}, "the status is optimal"),
        ({"solution": solution[:-1]}, "solution"),
        ({"solution": [*solution[:-1], solution[0]]}, "solution"),
        ({"status": "infeasible"}, "there is a solution"),
    ]:
        assert cause in verify(fairset, forge(certificate | change), 1)["cause"]


def test_a_broken_rule_is_named(fairset, certify):
    for free, bound in [(RANK, COMMANDS["rank"]), (["match", *COURSES, "--weight", "interest"], COMMANDS["match"])]:
        unruly = certify(free)
        forged = forge(certify(bound) | {key: unruly[key] for key in ("solution", "objective", "bound")})
        assert "breaks a rule" in verify(fairset, forged, 1)["cause"]


def test_an_unearned_optimum_is_not_confirmed(fairset, certify):
    certificate = certify(["match", *COURSES, "--weight", "interest"])
    assert "so it is optimal" in fairset("verify", "proof.json").stdout
    dropped = certificate["solution"].pop()
    choices = (fairset.folder / "courses/choices.csv").read_text().splitlines()
    weight = next(int(row.split(",")[2]) for row in choices if row.startswith("{item},{platform},".format(**dropped)))
    worth = certificate["objective"] - weight
    result = verify(fairset, forge(certificate | {"objective": worth, "bound": worth}), 0)["results"][0]
    assert (result["confirmed"], result["confirmed_bound"]) == (False, certificate["objective"])
    assert "Not confirmed" in fairset("verify", "edited.json").stdout


@pytest.mark.parametrize("name", COMMANDS)
def test_a_changed_input_is_named(fairset, certify, name):
    for entry in certify(COMMANDS[name])["inputs"]:
        path = fairset.folder / entry["path"]
        original = path.read_bytes()
        assert entry["sha256"] == hashlib.sha256(original).hexdigest()
        path.write_bytes(original + b"\n")
        assert f"{entry['path']} has changed" in fairset("verify", "proof.json", code=1).stdout
        path.write_bytes(original)


def test_infeasible(fairset, certify):
    fairset.write("floor.csv", "side,owner,attribute,value,min\nplatform,music,,,99\n")
    certificate = certify(["match", *COURSES, "--quotas", "floor.csv"], code=3)
    assert verify(fairset, certificate, 0)["results"] == [{"status": "infeasible", "confirmed": True}]


def test_a_searched_graph_has_prices_too(fairset, certify):
    (result,) = verify(fairset, certify(["solve", "petersen.mis"]), 0)["results"]
    # Every maximal matching of the Petersen graph has at least three edges, and each lowers the bound by one.
    assert 5 <= result["confirmed_bound"] <= 7


def test_inputs_are_found_beside_a_moved_certificate(fairset, certify):
    certify(["solve", fairset.folder / "petersen.mis"])
    (fairset.folder / "sent").mkdir()
    (fairset.folder / "proof.json").rename(fairset.folder / "sent/proof.json")
    (fairset.folder / "petersen.mis").rename(fairset.folder / "elsewhere")
    assert "petersen.mis is missing" in fairset("verify", "sent/proof.json", code=2).stderr
    (fairset.folder / "elsewhere").rename(fairset.folder / "sent/petersen.mis")
    assert fairset.json("verify", "sent/proof.json")["valid"]


def test_refusals(fairset, certify):
    assert "can be read again" in fairset("solve", "-", "--certificate", "c", stdin="1 2\n", code=2).stderr
    assert "not a certificate" in fairset("verify", "classes.json", code=2).stderr
    fairset.write("future.json", json.dumps(certify(COMMANDS["solve"]) | {"version": 2}))
    assert "upgrade" in fairset("verify", "future.json", code=2).stderr


@pytest.mark.parametrize("name", COMMANDS)
def test_stored_certificates_of_version_1_still_prove_as_much(fairset, name):
    expected = json.loads((STORED / "verified.json").read_text())[name]
    assert fairset.json("verify", STORED / f"{name}.json")["results"] == [pytest.approx(expected)]


@pytest.mark.parametrize("name", ["policies", "merit", "goals", "sizes", "schedule"])
def test_stored_certificates_of_policies_goals_and_timetables_still_prove_as_much(fairset, name):
    folder = STORED.with_name("written-by-1.1")
    expected = json.loads((folder / "verified.json").read_text())[name]
    assert fairset.json("verify", folder / f"{name}.json")["results"] == [pytest.approx(expected)]
