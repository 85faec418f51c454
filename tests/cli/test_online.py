import csv
import io
import json
import random
import subprocess
import sys
from collections import Counter

import pytest

QUOTAS = "side,owner,attribute,value,max,min\n"
PLATFORMS = "id,kind,capacity\np,core,5\nq,core,5\nr,extra,5\n"


def lines(items):
    return "".join(json.dumps(item) + "\n" for item in items)


def ask(fairset, items, quotas="", *flags, platforms=PLATFORMS):
    fairset.write("platforms.csv", platforms)
    fairset.write("quotas.csv", QUOTAS + quotas)
    fairset.write("in.jsonl", items if isinstance(items, (str, bytes)) else lines(items))
    done = fairset("online", "in.jsonl", "--platforms", "platforms.csv", "--quotas", "quotas.csv", *flags)
    return [json.loads(line) for line in done.stdout.splitlines()]


def given(*arguments, **keywords):
    return ["".join(answer["platforms"]) for answer in ask(*arguments, **keywords)]


def wanting_p(values):
    return [{"item": n, "platforms": ["p"], "attributes": {"a": value}} for n, value in enumerate(values)]


def course_files(folder):
    names = {"--items": "students", "--platforms": "courses", "--quotas": "quotas"}
    return [folder / "choices.csv", *(word for flag, name in names.items() for word in (flag, folder / f"{name}.csv"))]


def test_policies_order_the_choices(fairset):
    item = {"item": "s", "capacity": 2, "platforms": ["r", "q", "p"]}
    assert given(fairset, [item]) == ["pq"]
    assert given(fairset, [item], "", "--policy", "greedy") == ["rq"]
    for weights in [2, 1, 3], {"p": 3, "q": 1, "r": 2}:
        assert given(fairset, [item | {"weights": weights}], "", "--policy", "greedy") == ["pr"]
    assert given(fairset, [item | {"platforms": [{"platform": "p", "weight": -1}, "q", "Q "]}]) == ["q"]


@pytest.mark.parametrize(
    ("quotas", "values", "taken"),
    [
        ("platform,p,a,x,1,\n", ["x", " X", "y", "y"], "p-pp"),
        ("platform,*,A,*,21%,\n", ["x", "x", "x", 1, "1", 1.0], "pp-pp-"),
        ("platform,p,a,x|y,2,\nplatform,*,a,x,1,\n", ["x", "x", "y", "y", "z"], "p-p-p"),
        ("platform,*,a,*,2,\nplatform,p,a,x,1,\nplatform,p,a,y,3,\n", "xxyyy", "p-pp-"),
        ("platform,p,,,40%,\nplatform,q,a,x,0,\n", "xyz", "pp-"),
        ("platform,*,a,*,1,\n", [None, "", "x"], "p-p"),
        ("platform,*,b,*,1,\n", "xy", "p-"),
        ("platform,p,a,x,,3\n", "yyyyyx", "ppppp-"),
    ],
)
def test_quotas_of_platforms(fairset, quotas, values, taken):
    assert "".join(got or "-" for got in given(fairset, wanting_p(values), quotas)) == taken


def test_quotas_and_classes_of_items(fairset):
    items = [{"item": name, "capacity": 3, "platforms": ["p", "q", "r"]} for name in "st"]
    assert given(fairset, items, "item,*,kind,*,1,\n") == ["pr", "pr"]
    assert given(fairset, items, "item,T,kind,core|extra,34%,\n") == ["pqr", "pq"]
    assert given(fairset, items, "item,s,,,1,\n") == ["p", "pqr"]
    assert given(fairset, [items[0] | {"classes": [{"platforms": ["p", "r", "p"], "max": 1}]}]) == ["pq"]
    slots = [{"platform": name, "attributes": {"slot": slot}} for name, slot in zip("pqr", "aab", strict=True)]
    assert given(fairset, [items[0] | {"platforms": slots}], "item,*,slot,*,1,\n", "--choice-attribute=slot") == ["pr"]


@pytest.mark.parametrize(
    ("quotas", "flags", "message"),
    [
        ("platform,z,a,x,1,\n", [], "quotas.csv:2: the platform 'z' is not in platforms.csv"),
        ("item,*,knid,*,1,\n", [], "did you mean 'kind'"),
        ("platform,*,a,x,10%,\n", [], "'p' has none"),
        ("", ["--policy", "rnking"], "did you mean 'ranking'"),
        ("", ["--policy", "prices"], "needs --prices"),
        ("", ["--prices", "platforms.csv"], "match --usage"),
        ("", ["--journal", "platforms.csv"], "also an input"),
        ("", ["--sync"], "needs --journal"),
    ],
)
def test_bad_set_up_is_refused(fairset, quotas, flags, message):
    fairset.write("platforms.csv", "id,kind\np,core\n")
    fairset.write("quotas.csv", QUOTAS + quotas)
    assert message in fairset("online", "--platforms", "platforms.csv", "--quotas", "quotas.csv", *flags, code=2).stderr


def test_malformed_lines_change_nothing(fairset):
    good = {"item": "s", "platforms": ["p"]}
    faults = [
        {"platforms": ["p", "nowhere"]},
        {"platforms": "p"},
        {"platforms": [{"platform": "p", "weight": 2}, "p"]},
        {"item": ""},
        {"item": None},
        {"item": 10**30},
        {"capacity": -1},
        {"capacity": 1.5},
        {"weights": [1, 2]},
        {"weights": {"q": 1}},
        {"weights": [1e200]},
        {"weights": [float("nan")]},
        {"attributes": {"a": ["x"]}},
        {"classes": [{"platforms": ["p"]}]},
        {"classes": [{"platforms": ["p"], "max": 1, "min": 1}]},
    ]
    bad = lines(good | fault for fault in faults).encode()
    bad += b'{"item": "s"\n[]\n{}\n\xff\n{"item": "s", "item": "t", "platforms": []}\n{}\0\n' + b"[" * 100_000 + b"\n"
    *errors, last = ask(fairset, bad + lines([good]).encode(), platforms="id,capacity\np,1\n")
    assert [error["line"] for error in errors] == list(range(1, bad.count(b"\n") + 1))
    assert all(error["error"] and "platforms" not in error for error in errors)
    assert last == good


@pytest.mark.optimised
def test_an_overlong_line_is_skipped(fairset):
    error, answer = ask(fairset, " " * 101_000_000 + '{}\n{"item": 1, "platforms": ["p"]}')
    assert "longer than the limit" in error["error"]
    assert answer == {"item": 1, "platforms": ["p"]}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be"])
def test_marks_and_line_ends(fairset, encoding):
    # In UTF-16 these two letters hold the bytes of a line feed.
    text = '\ufeff{"item": "\u0a05\u0100\u0a05", "platforms": ["p"]}\r\n\r\n \n{"item": "t", "platforms": []}'
    assert ask(fairset, text.encode(encoding)) == [
        {"item": "\u0a05\u0100\u0a05", "platforms": ["p"]},
        {"item": "t", "platforms": []},
    ]


def test_answers_line_by_line_over_a_pipe(fairset):
    command = [fairset.path, "online", "--platforms", fairset.write("platforms.csv", "id,capacity\np,1\n"), "--quiet"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as process:
        for item, platforms in ("s", ["p"]), ("t", []), ("S", ["p"]):
            print(json.dumps({"item": item, "platforms": ["p"]}), file=process.stdin, flush=True)
            assert json.loads(process.stdout.readline()) == {"item": item, "platforms": platforms}
    assert process.returncode == 0


def test_json_and_warnings(fairset):
    fairset.write("platforms.csv", PLATFORMS)
    fairset.write("quotas.csv", QUOTAS + "platform,p,a,x,1,1\n")
    stream = '{"item": "s", "platforms": ["p"], "weights": [2.5], "atributes": {}}\noops\n'
    done = fairset("online", "--platforms", "platforms.csv", "--quotas", "quotas.csv", "--json", stdin=stream)
    result = json.loads(done.stdout)
    assert (result["objective"], result["solution"]) == (2.5, [{"item": "s", "platform": "p"}])
    assert [error["line"] for error in result["errors"]] == [2]
    assert all(words in done.stderr for words in ("cannot be promised", "'atributes' is ignored", "counts as blank"))


@pytest.mark.parametrize("seed", range(8))
def test_quotas_mean_what_they_mean_offline(fairset, seed):
    """Offline, all the pairs taken online fit together, and no other choice can join them."""
    rng = random.Random(seed)
    items = [f"s{n},{rng.choice(['x', 'X', 'y', 'z', ''])},{rng.randint(0, 3)}\n" for n in range(25)]
    choices = [f"s{n},{name},{rng.choice('ab')}" for n in range(25) for name in rng.sample("pqr", 2)]
    rules = [
        *(f"platform,{owner},group,{value}" for owner in "*pq" for value in ("*", "x", "y|z", "x|y")),
        *(f"item,{owner},{what}" for owner in ("*", "s1") for what in ("kind,*", "kind,core", "slot,*", ",")),
        *("platform,*,slot,a", "platform,r,,"),
    ]
    quotas = "".join(f"{rule},{rng.choice([1, 2, 3, '30%', '50%'])},\n" for rule in rng.sample(rules, 6))
    fairset.write("items.csv", "id,group,capacity\n" + "".join(items))
    fairset.write("platforms.csv", PLATFORMS.replace("5", "9"))
    fairset.write("quotas.csv", QUOTAS + quotas)
    fairset.write("choices.csv", "item,platform,slot\n" + "\n".join(choices))
    market = ["--platforms", "platforms.csv", "--quotas", "quotas.csv"]
    simulated = fairset.json("simulate", "choices.csv", "--items", "items.csv", *market, "--arrivals", "in.jsonl")
    online = fairset.json("online", "in.jsonl", *market, "--choice-attribute", "slot")
    assert online["objective"] == simulated["policies"][1]["objectives"][0] > 0

    taken = {f"{pair['item']},{pair['platform']}" for pair in online["solution"]}
    weighted = [f"{choice},{100 if choice[:-2] in taken else 1}" for choice in choices]
    fairset.write("choices.csv", "item,platform,slot,weight\n" + "\n".join(weighted))
    offline = fairset.json("match", "choices.csv", "--items", "items.csv", *market, "--weight", "weight")
    assert offline["objective"] == 100 * len(taken)


def test_simulate_in_given_orders(fairset):
    fairset.write("choices.csv", "item,platform\na,p\na,q\nb,p\n")
    fairset.write("platforms.csv", "id,capacity\np,1\nq,1\n")
    fairset.write("bare.txt", "b\na\n")
    fairset.write("headed.csv", "who,when\na,1\nb,2\n")
    command = ["simulate", "choices.csv", "--platforms", "platforms.csv", "--policy", "ranking"]
    result = fairset.json(*command, "--order", "input", "--order", "bare.txt", "--order", "headed.csv")
    (ranking,) = result["policies"]
    assert (result["bound"], result["orders"], ranking["objectives"]) == (2, 3, [1, 2, 1])
    assert (ranking["worst_ratio"], ranking["best_ratio"], ranking["guarantee"]) == (0.5, 1, 0.5)
    assert ranking["mean_guarantee"] == pytest.approx(0.632, abs=1e-3)
    (row,) = csv.DictReader(io.StringIO(fairset(*command, "--runs", 400).stdout))
    assert float(row["ratio"]) == pytest.approx(0.75, abs=0.05)
    fairset.write("short.csv", "who\na\n")
    assert "'b' is missing" in fairset(*command, "--order", "short.csv", code=2).stderr


def test_simulate_promises_nothing_for_weights(fairset, examples):
    result = fairset.json("simulate", *course_files(examples / "courses"), "--weight", "interest")
    assert [policy["policy"] for policy in result["policies"]] == ["greedy", "ranking"]
    assert all(policy["guarantee"] is None and 0 < policy["best_ratio"] <= 1 for policy in result["policies"])


@pytest.mark.parametrize("quotas", ["", "item,*,,,1,\n"], ids=["paced by pairs", "paced by items"])
@pytest.mark.parametrize(("past_items", "past_scale"), [(2000, 1), (2000, 20), (2000, 0.1), (1000, 1), (4000, 1)])
def test_prices_beat_greedy_on_a_rough_history(fairset, quotas, past_items, past_scale):
    rng = random.Random(1)
    for name, count, scale in ("past.csv", past_items, past_scale), ("now.csv", 2000, 1):
        pairs = [f"s{n},p{p},{scale * rng.randint(1, 10):g}\n" for n in range(count) for p in rng.sample(range(10), 2)]
        fairset.write(name, "item,platform,weight\n" + "".join(pairs))
    fairset.write("platforms.csv", "id,capacity\n" + "".join(f"p{p},{20 + 8 * p}\n" for p in range(10)))
    fairset.write("quotas.csv", QUOTAS + "platform,p0,,,20,\n" + quotas)
    market = ["--platforms", "platforms.csv", "--quotas", "quotas.csv", "--weight", "weight"]
    fairset("match", "past.csv", *market, "--usage", "usage.csv")
    expect = [] if past_items == 2000 else ["--expect", 2000]
    greedy, _, prices = fairset.json("simulate", "now.csv", *market, "--prices", "usage.csv", *expect)["policies"]
    # Prices that are all ten times too low must climb while the seats go, so less is asked of them.
    assert prices["ratio"] > (greedy["ratio"] if past_scale < 1 else 0.85) >= greedy["ratio"]


@pytest.mark.optimised
def test_prices_on_course_allocation(fairset, shared, tmp_path):
    now, past = tmp_path / "now", tmp_path / "past"
    for arguments in [now], [past, "--cohort", "1"]:
        subprocess.run([sys.executable, shared / "bench/make_courses.py", "small-dense", *arguments], check=True)
    flags = ["--weight", "interest", "--gap", "0.1%"]
    fairset("match", *course_files(past), *flags, "--usage", "usage.csv")
    prices = ["--prices", "usage.csv"]
    result = fairset.json("simulate", *course_files(now), *flags, *prices, "--runs", 1, "--arrivals", "in.jsonl")
    assert result["policies"][2]["ratio"] > 0.965

    online = fairset.json("online", "in.jsonl", *course_files(now)[3:], *prices)
    assert online["objective"] == result["policies"][2]["objective"]
    students = {row[0]: row[1:3] for row in csv.reader((now / "students.csv").read_text().splitlines())}
    loads = Counter((pair["platform"], value) for pair in online["solution"] for value in students[pair["item"]])
    for quota in csv.DictReader((now / "quotas.csv").read_text().splitlines()):
        assert loads[quota["owner"], quota["value"]] <= int(quota["max"])
