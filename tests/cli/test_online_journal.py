import json
import random
import resource
import shutil
import subprocess
from pathlib import Path

import pytest

VERSION_1 = Path(__file__).parent.parent / "stored" / "journal-1"
MARKET = ["online", "--platforms", "platforms.csv", "--quotas", "quotas.csv"]
JOURNALED = [*MARKET, "--journal", "journal"]


@pytest.fixture
def stream(fairset):
    """Writes a market and its prices, and returns the lines of many arrivals."""
    rng = random.Random(1)
    fairset.write("platforms.csv", "id,capacity\n" + "".join(f"p{p},80\n" for p in range(10)))
    fairset.write("quotas.csv", "side,owner,attribute,value,max\nplatform,*,group,*,30%\n")
    usage = "".join(f"platform,p{p},,,80,{p / 2}\n" for p in range(10))
    fairset.write("usage.csv", "side,owner,attribute,value,load,price\n" + usage)
    items = [
        {
            "item": f's"é{rng.randrange(4000)}',
            "attributes": {"group": rng.randrange(4)},
            "capacity": rng.randint(1, 2),
            "platforms": [f"p{p}" for p in rng.sample(range(11 if n % 50 == 49 else 10), 3)],
            "weights": [rng.uniform(-1, 10) for _ in range(3)],
        }
        for n in range(1500)
    ]
    return [json.dumps(item) + "\n" for item in items]


def start(fairset, *arguments, **keywords):
    keywords = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "encoding": "utf-8"} | keywords
    return subprocess.Popen([fairset.path, *arguments, "--quiet"], cwd=fairset.folder, **keywords)


@pytest.mark.parametrize("policy", [["--policy", "ranking"], ["--prices", "usage.csv", "--expect", "1200", "--sync"]])
def test_killed_and_restarted_gives_the_same_decisions(fairset, stream, policy):
    unbroken = fairset(*MARKET, *policy, "--journal", "unbroken", stdin="".join(stream)).stdout
    rng = random.Random(2)
    answers = []
    while len(answers) < len(stream):
        sent = stream[len(answers) :][:250]
        with start(fairset, *JOURNALED, *policy) as process:
            print("".join(sent), end="", file=process.stdin, flush=True)
            answers += [process.stdout.readline() for _ in range(rng.randint(1, len(sent)))]
            process.kill()
    assert [json.loads(line).get("platforms") for line in answers] == [
        json.loads(line).get("platforms") for line in unbroken.splitlines()
    ]
    assert (fairset.folder / "journal").read_bytes() == (fairset.folder / "unbroken").read_bytes()


def test_a_journal_cut_anywhere_goes_on_alike(fairset, stream):
    command = [*JOURNALED, "--prices", "usage.csv"]
    text = "".join(stream[:400])
    unbroken = fairset(*command, stdin=text).stdout
    whole = (fairset.folder / "journal").read_bytes()
    header = whole.index(b"\n")
    inside_a_letter = whole.index("é".encode()) + 1
    for size in 0, 9, header, header + 1, inside_a_letter, len(whole) // 2, len(whole) - 2, len(whole) - 1:
        journal = fairset.write("journal", whole[:size])
        assert fairset(*command, stdin=text).stdout == unbroken
        assert journal.read_bytes() == whole


def test_nothing_is_answered_that_could_not_be_recorded(fairset, stream):
    def limit_files():
        resource.setrlimit(resource.RLIMIT_FSIZE, (100_000, 100_000))

    with fairset.write("in.jsonl", "".join(stream)).open() as arrivals:
        process = start(fairset, *JOURNALED, stdin=arrivals, preexec_fn=limit_files)
        answers = [json.loads(line) for line in process.communicate()[0].splitlines()]
    assert process.returncode == 2
    records = map(json.loads, (fairset.folder / "journal").read_bytes().splitlines()[1:-1])
    recorded = {record["item"]: record["matched"] for record in records}
    assert answers
    assert all("error" in answer or recorded[answer["item"]] == answer["platforms"] for answer in answers)
    assert fairset(*JOURNALED, "in.jsonl").stdout == fairset(*MARKET, "in.jsonl").stdout


def test_a_journal_in_use_is_refused(fairset, stream):
    with start(fairset, *JOURNALED) as process:
        print(stream[0], end="", file=process.stdin, flush=True)
        assert process.stdout.readline()
        assert "in use" in fairset(*JOURNALED, code=2).stderr


@pytest.mark.parametrize(
    ("name", "old", "new", "message"),
    [
        ("platforms.csv", "p1,80", "p1,81", "different --platforms"),
        ("quotas.csv", "30%", "31%", "different --quotas"),
        ("journal", "ranking", "greedy", "different --policy"),
        ("journal", '"version": 1', '"version": 2', "newer fairset"),
        ("journal", "fairset-journal", "diary", "not a journal"),
        ("journal", '"matched": [', '"matched": ', "journal:2: the journal is damaged"),
        ("journal", '"matched": [', '"matched": ["p1", "p2", "p3", ', "cannot have been given"),
    ],
)
def test_a_foreign_or_damaged_journal_is_refused_and_kept(fairset, stream, name, old, new, message):
    fairset(*JOURNALED, stdin="".join(stream[:5]))
    fairset.write(name, (fairset.folder / name).read_bytes().replace(old.encode(), new.encode(), 1))
    before = (fairset.folder / "journal").read_bytes()
    assert message in fairset(*JOURNALED, stdin=stream[5], code=2).stderr
    assert (fairset.folder / "journal").read_bytes() == before


@pytest.mark.usefixtures("stream")
def test_another_file_is_not_taken_for_a_torn_journal(fairset):
    notes = fairset.write("journal", "my notes")
    assert "not a journal" in fairset(*JOURNALED, code=2).stderr
    assert notes.read_text() == "my notes"


def test_version_1_is_still_read(fairset):
    """Never write these files again: they stand for the journals that users hold."""
    shutil.copytree(VERSION_1, fairset.folder, dirs_exist_ok=True)
    asked = {"ann": [], "bo": [], "cy": [], "new": ["algebra", "ethics"]}
    stream = "".join(json.dumps({"item": item, "platforms": wanted}) + "\n" for item, wanted in asked.items())
    answers = [json.loads(line)["platforms"] for line in fairset(*JOURNALED, stdin=stream).stdout.splitlines()]
    assert answers == [["algebra", "music"], [], ["algebra"], ["ethics"]]
