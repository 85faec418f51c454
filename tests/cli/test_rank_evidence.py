"""Certificates, audits and reports of selection policies."""

import json

import pytest
from test_verify import forge

PEOPLE = "id,score,sex,team\na,9,m,x\nb,8,m,x\nc,7,m,y\nd,6,f,x\ne,6,m,y\nf,4,f,z\n"
RANK = ["rank", "t.csv", "--id", "id", "--score", "score"]


@pytest.fixture(autouse=True)
def people(fairset):
    fairset.write("t.csv", PEOPLE)


def certify(fairset, flags):
    fairset(*RANK, *flags.split(), "--certificate", "c.json")
    return json.loads((fairset.folder / "c.json").read_text())


def verify(fairset, certificate, code):
    fairset.write("forged.json", json.dumps(forge(certificate)))
    return fairset.json("verify", "forged.json", code=code)


@pytest.mark.parametrize(
    ("flags", "option", "cause"),
    [
        ("--top 3 --window team=*:2/3", {"--window": ["team=*:1/2"]}, "positions 1 to 2"),
        ("--top 3 --min sex=f:34%", {"--round-min": ["up"]}, "breaks a rule"),
        ("--top 3 --reserve sex=f:1", {"--reserve": ["sex=f:2"]}, "breaks a rule"),
        ("--top 3 --reserve sex=f:1", {"--reserve": []}, "seat"),
        ("--top 3 --include f", {"--include": ["e"]}, "--include"),
        ("--top 3 --exclude f", {"--exclude": ["a"]}, "does not agree"),
        ("--top 3 --min sex=f:3?", {"--min": ["sex=f:3"]}, "breaks a rule"),
        ("--top 3 --min sex=f:3?", {"--min": ["sex=f:2?"]}, "not those that are listed"),
        ("--top 3 --min sex=f:1 --objective merit", {"--min": []}, "'c' should hold position 3"),
        ("--top 3 --min sex=f:50%? --objective call", {"--min": ["sex=f:34%?"]}, "'b' should hold position 2"),
        ("--top 4 --ties lottery --seed 1 --objective merit", {"--seed": ["2"]}, "position 4"),
        ("--top 4 --ties lottery --seed 1", {"--seed": ["2"]}, "position 4"),
        ("--up-to 5 --max team=*:1", {"--max": ["team=*:2"]}, "could be longer"),
    ],
)
def test_a_changed_rule_is_caught_even_with_a_forged_checksum(fairset, flags, option, cause):
    certificate = certify(fairset, flags)
    assert verify(fairset, certificate, 0)["valid"]
    assert cause in verify(fairset, certificate | {"options": certificate["options"] | option}, 1)["cause"]


def test_a_changed_seat_is_caught(fairset):
    certificate = certify(fairset, "--top 3 --reserve sex=f:1")
    certificate["solution"][2]["seat"] = "open"
    assert "seat" in verify(fairset, certificate, 1)["cause"]


def test_what_rests_on_a_search_is_not_confirmed(fairset):
    for flags, confirmed in [
        ("--top 4 --min sex=f:50% --max team=*:2 --objective merit", True),
        ("--top all --min sex=f:75%? --objective call", True),
        ("--top 2 --min sex=f:1 --min team=y:1 --objective merit", False),
        ("--up-to 3", True),
        ("--up-to 5 --max team=*:1", False),
    ]:
        assert verify(fairset, certify(fairset, flags), 0)["results"][0]["confirmed"] == confirmed, flags
        assert ("Not confirmed" in fairset("verify", "c.json").stdout) != confirmed


def test_files_of_ids_and_columns_are_inputs(fairset):
    for name, text, flags in [
        ("gone.txt", "a\n", "--exclude @gone.txt"),
        ("more.csv", "id,g\na,x\n", "--join more.csv"),
    ]:
        fairset.write(name, text)
        certify(fairset, f"--top 2 {flags}")
        assert fairset.json("verify", "c.json")["valid"]
        fairset.write(name, text.replace("a", "b"))
        assert f"{name} has changed" in fairset.json("verify", "c.json", code=1)["cause"]


def test_a_broken_bound_verifies_from_another_folder(fairset):
    (fairset.folder / "out").mkdir()
    fairset.write("q.csv", "attribute,value,min\nsex,f,3?\n")
    fairset(*RANK, "--top", 3, "--bounds", "q.csv", "--certificate", "out/c.json")
    assert fairset.json("verify", "out/c.json")["valid"]


def test_a_json_problem_proves_as_much_as_the_command(fairset, examples):
    fairset("run", "ranking", examples / "ranking.json", "--certificate", "c.json")
    (result,) = fairset.json("verify", "c.json")["results"]
    assert result["confirmed_bound"] == pytest.approx(result["objective"], rel=0.01)


@pytest.mark.parametrize(
    ("flags", "status", "group"),
    [
        ("--window team=*:1/2", "violated", "team=x"),
        ("--window team=*:1/2?", "relaxed", "team=x"),
        ("--top 3 --reserve sex=f:1", "violated", "sex=f"),
        ("--top 4 --reserve sex=f:1", "met", None),
        ("--top 3 --id id --include a,f", "violated", "the list of included items"),
        ("--id id --include nobody", "violated", "the list of included items"),
        ("--id id --exclude b", "violated", "the list of excluded items"),
        ("--id id --exclude nobody --include a", "met", None),
        ("--up-to 9 --max sex=m&score>=7:2", "violated", "sex=m&score>=7"),
    ],
)
def test_audit_knows_the_policies(fairset, flags, status, group):
    answer = fairset.json("audit", "t.csv", *flags.split(), "--report", "r.html", code=int(status == "violated"))
    assert answer["status"] == status
    assert [violation["group"] for violation in answer["violations"]] == [group] * bool(group)


def test_audit_skips_a_row_of_units(fairset):
    fairset.write("t.csv", "id,score,sex\n,points,\na,9,m\nb,8,f\n")
    assert fairset.json("audit", "t.csv", "--groups", "sex")["top"] == 2


@pytest.mark.parametrize("command", ["rank", "audit"])
def test_a_report_gives_the_policy_and_no_folder(fairset, command):
    bounds = fairset.write("q.csv", "attribute,value,min,note\nsex,f,3?,x\n")
    rules = ["--window", "team=*:2/3", "--reserve", "sex=f:1", "--round-min", "up", "--exclude", "e"]
    fairset(command, fairset.folder / "t.csv", *RANK[2:], "--top", 4, *rules, "--bounds", bounds, "--report", "r.html")
    page = (fairset.folder / "r.html").read_text()
    assert fairset.folder.name not in page
    for words in ["t.csv", "q.csv:2", "--window team=*:2/3", "--reserve sex=f:1", "--round-min up", "--exclude e"]:
        assert words in page


def test_a_large_offset_hides_no_shortfall(fairset):
    fairset.write(
        "t.csv", "id,score\n" + "".join(f"{name},{10**14 + more}\n" for name, more in {"a": 3, "b": 2, "c": 1}.items())
    )
    certificate = certify(fairset, "--top 2 --discount none")
    assert verify(fairset, certificate, 0)["results"][0]["confirmed"]
    certificate["solution"][1] |= {"row": 3, "id": "c", "score": 10**14 + 1}
    assert "is worth" in verify(fairset, certificate, 1)["cause"]
    worth = certificate["objective"] - 1
    assert not verify(fairset, certificate | {"objective": worth, "bound": worth}, 0)["results"][0]["confirmed"]
