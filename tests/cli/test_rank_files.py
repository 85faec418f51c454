"""--join, TREC runs and workbooks."""

import csv
import io
import math
import random

import pytest

RUN = "7 Q0 dA 1 9.5 mine\n7 Q0 dB 2 8.5 mine\n7 Q0 dC 3 7.5 mine\n"
SITES = "doc,site\ndA,x\ndB,x\ndC,y\n"
TREC = ["rank", "in.run", "--join", "sites.csv", "--top", 2, "--max", "site=*:1"]


@pytest.fixture(autouse=True)
def files(fairset):
    fairset.write("in.run", RUN)
    fairset.write("sites.csv", SITES)
    fairset.write("t.csv", "name,score\ndA,3\ndB,2\ndC,1\n")


def test_a_run_is_written_back_as_a_run(fairset):
    assert fairset(*TREC).stdout == "7 Q0 dA 1 2 mine\n7 Q0 dC 2 1 mine\n"
    fairset(*TREC, "-o", "out.run", "--certificate", "c.json", "--report", "r.html")
    assert (fairset.folder / "out.run").read_text() == fairset(*TREC).stdout
    assert fairset.json("verify", "c.json")["results"][0]["confirmed"]
    fairset(*TREC, "-o", "out.csv")
    assert (fairset.folder / "out.csv").read_text().startswith("rank,query,Q0,id,input_rank,score,tag,site\n1,7,")
    assert fairset.json(*TREC)["queries"][0]["solution"][1] == {"rank": 2, "row": 3, "id": "dC", "score": 7.5}


def test_a_run_can_still_be_read_as_plain_columns(fairset):
    fairset.write("in.run", RUN.replace(" ", "\t"))
    assert fairset("rank", "in.run", "--no-header", "--score", 5, "--top", 1).stdout.endswith("1,7,Q0,dA,1,9.5,mine\n")


def test_a_run_lists_a_document_once_for_a_query(fairset):
    fairset.write("in.run", RUN.replace("dC", "dA"))
    assert "in.run:3" in fairset(*TREC, code=2).stderr


def test_a_run_is_audited_query_by_query_in_the_order_of_its_scores(fairset):
    fairset.write("in.run", RUN + "8 Q0 dA 1 3 mine\n8 Q0 dB 2 1 mine\n8 Q0 dC 3 2 mine\n")
    command = ["audit", *TREC[1:]]
    answer = fairset.json(*command, code=1)
    assert answer["status"] == "violated"
    assert [(query["query"], query["status"]) for query in answer["queries"]] == [("7", "violated"), ("8", "met")]
    rows = csv.DictReader(io.StringIO(fairset(*command, "--report", "r.html", code=1).stdout))
    assert [(row["query"], row["group"]) for row in rows if row["broken_rules"]] == [("7", "site=x")]
    fairset(*TREC, "-o", "out.run")
    fairset("audit", "out.run", "--pool", "in.run", *TREC[2:])


def test_trec_eval_scores_our_order(fairset):
    pytrec_eval = pytest.importorskip("pytrec_eval")
    draw = random.Random(3)
    documents = [f"d{number}" for number in range(40)]
    grades = {f"q{query}": {name: draw.randrange(4) for name in documents} for query in range(5)}
    lines = [f"{query} Q0 {name} 0 {draw.randrange(6)} mine\n" for query in grades for name in documents]
    fairset.write("in.run", "".join(lines))
    fairset.write("sites.csv", "id,site\n" + "".join(f"{name},{draw.choice('xyz')}\n" for name in documents))
    command = ["rank", "in.run", "--join", "sites.csv", "--top", 10, "--window", "site=*:1/2"]
    run = pytrec_eval.parse_run(io.StringIO(fairset(*command).stdout))
    measured = pytrec_eval.RelevanceEvaluator(grades, {"ndcg_cut.10"}).evaluate(run)

    def gain(listed):
        return sum(grade / math.log2(position + 2) for position, grade in enumerate(listed[:10]))

    assert len(measured) == len(grades)
    for query in fairset.json(*command)["queries"]:
        own = grades[query["query"]]
        ours = gain([own[place["id"]] for place in query["solution"]]) / gain(sorted(own.values(), reverse=True))
        assert measured[query["query"]]["ndcg_cut_10"] == pytest.approx(ours)


@pytest.mark.parametrize(
    ("sites", "code", "said", "second"),
    [
        ("site,name\nx,dA\nx,dB\ny,dC\ny,dZ\n", 0, "", "dC,1,y"),
        (SITES + "dA,x\n", 0, "", "dC,1,y"),
        (SITES.replace("dC", "DC"), 0, "", "dC,1,y"),
        (SITES.replace("dB,x\n", ""), 0, "does not list the ids of 1 row, the first 'dB'", "dB,2,"),
        ("doc,site,score\ndA,x,0\ndB,x,0\ndC,y,9\n", 0, "column 'score' is not used", "dC,1,y"),
        (SITES + "dA,y\n", 2, "sites.csv:5", None),
        ("site,doc\nx,dA\ny,dB\n", 2, "has none of the ids", None),
    ],
)
def test_join(fairset, sites, code, said, second):
    fairset.write("sites.csv", sites)
    done = fairset("rank", "t.csv", "--id", "name", "--score", "score", *TREC[2:], code=code)
    assert said in done.stderr
    assert done.stdout == (f"rank,name,score,site\n1,dA,3,x\n2,{second}\n" if second else "")


def test_join_needs_ids(fairset):
    assert "--id" in fairset("rank", "t.csv", *TREC[2:], code=2).stderr


def test_a_workbook_holds_the_ranking_and_its_reasons(fairset):
    fairset("rank", "t.csv", "--id", "name", *TREC[2:], "--min", "site=y:2?", "-o", "out.xlsx")

    def sheet(name):
        return fairset("rank", f"out.xlsx#{name}", "--top", "all").stdout

    assert sheet("Ranking") == "rank,input_rank,name,score,site\n1,1,dA,3,x\n2,2,dC,1,y\n"
    assert "site=y,1,0,1" in sheet("Groups")
    assert "--min site=y:2?" in sheet("Broken rules")
    assert "--max site=*:1" in sheet("Summary")
