"""Output that cannot do harm, and refusals in place of crashes."""

import gzip
import os
import resource
import shutil
import subprocess
import zipfile

import pytest

TABLE = "id,n\n=1+1,2\n@x,-1.5\n"
RANK = ["rank", "t.csv", "--score", "n", "--top", 2]
GIGABYTE = (resource.RLIMIT_AS, 2**30)


def run(fairset, arguments, limit=None, stdout=subprocess.DEVNULL):
    return subprocess.run(
        [fairset.path, *map(str, arguments)],
        cwd=fairset.folder,
        stdout=stdout,
        stderr=subprocess.PIPE,
        encoding="utf-8",
        timeout=120,
        check=False,
        preexec_fn=limit and (lambda: resource.setrlimit(limit[0], (limit[1], limit[1]))),
    )


def assert_refused(done, message):
    assert done.returncode == 2, done.stderr
    assert message in done.stderr


@pytest.fixture(autouse=True)
def table(fairset):
    return fairset.write("t.csv", TABLE)


def test_formulas_are_written_as_text(fairset):
    assert fairset(*RANK).stdout == "rank,id,n\n1,'=1+1,2\n2,'@x,-1.5\n"
    assert fairset(*RANK, "--raw").stdout == "rank,id,n\n1,=1+1,2\n2,@x,-1.5\n"
    fairset.write("pairs.csv", "=item,platform\n+a,@b\n")
    assert fairset("match", "pairs.csv").stdout == "'=item,platform\n'+a,'@b\n"


@pytest.mark.parametrize("name", ["t.csv", "./t.csv", "soft.csv", "hard.csv"])
def test_an_input_is_not_overwritten(fairset, table, name):
    (fairset.folder / "soft.csv").symlink_to(table)
    os.link(table, fairset.folder / "hard.csv")
    for command in [RANK, ["match", "t.csv"], ["solve", "t.csv"]]:
        assert "is also an input" in fairset(*command, "-o", name, code=2).stderr
    assert table.read_text() == TABLE


def test_a_failed_write_leaves_the_earlier_file_whole(fairset):
    earlier = fairset.write("out.csv", "earlier")
    assert_refused(run(fairset, [*RANK, "-o", earlier], (resource.RLIMIT_FSIZE, 10)), "cannot be written")
    assert earlier.read_text() == "earlier"
    assert sorted(path.name for path in fairset.folder.iterdir()) == ["out.csv", "t.csv"]


def test_a_full_disk_and_a_closed_pipe_are_errors(fairset):
    with open("/dev/full", "w") as full:
        assert_refused(run(fairset, RANK, stdout=full), "cannot be written")
    reader, writer = os.pipe()
    os.close(reader)
    with os.fdopen(writer, "w") as closed:
        assert_refused(run(fairset, RANK, stdout=closed), "cannot be written")


def test_replacing_a_file_keeps_its_permissions_and_links(fairset):
    private = fairset.write("private.csv", "earlier")
    private.chmod(0o600)
    (fairset.folder / "link.csv").symlink_to(private)
    fairset(*RANK, "-o", "link.csv")
    assert private.read_text() == fairset(*RANK).stdout
    assert private.stat().st_mode & 0o777 == 0o600


def test_the_name_of_the_output_is_true_to_its_content(fairset):
    fairset(*RANK, "-o", "out.csv.gz")
    assert gzip.decompress((fairset.folder / "out.csv.gz").read_bytes()).decode() == fairset(*RANK).stdout
    assert "name a .csv file" in fairset(*RANK, "-o", "out.xls", code=2).stderr


def write_sparse(path):
    with path.open("wb") as file:
        file.truncate(4_000_000_001)


def write_zip_bomb(path):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("t.csv", TABLE)
        archive.infolist()[0].file_size = 2_000_000_000


def write_gzip_bomb(path):
    path.write_bytes(gzip.compress(b"a,1\n" * 5_000_000) * 51)


@pytest.mark.optimised
@pytest.mark.parametrize(
    ("command", "write"),
    [
        (RANK, write_sparse),
        (RANK, write_zip_bomb),
        (RANK, write_gzip_bomb),
        (RANK, lambda path: path.write_text("id,n\n" + "x" * 100_000_001)),
        (RANK, lambda path: path.write_text("n," * 1_000_001)),
        (["solve", "t.csv"], lambda path: path.write_text("p edge 200000001 1\ne 1 2\n")),
        (["solve", "t.csv", "--format", "hmetis"], lambda path: path.write_text("500000001 2\n1 2\n")),
        (
            ["solve", "t.csv"],
            lambda path: path.write_text("%%MatrixMarket matrix coordinate pattern general\n2 3 2000000001\n"),
        ),
        (["run", "mis", "t.csv"], lambda path: path.write_text("[" * 1_000_000)),
    ],
    ids=["file", "zip", "gzip", "line", "columns", "vertices", "hyperedges", "incidences", "depth"],
)
def test_input_past_a_limit_is_refused_within_a_gigabyte(fairset, table, command, write):
    write(table)
    assert_refused(run(fairset, command, GIGABYTE), "limit of")
    table.unlink()


@pytest.mark.optimised
def test_a_job_too_large_for_memory_ends_with_a_message(fairset):
    fairset.write("huge.mis", "p edge 199000000 1\ne 1 2\n")
    assert_refused(run(fairset, ["solve", "huge.mis"], GIGABYTE), "out of memory")


@pytest.mark.optimised
def test_more_threads_than_memory_allows(fairset, examples):
    done = run(fairset, ["solve", examples / "petersen.mis", "--threads", 256], GIGABYTE)
    assert done.returncode == 0 or "out of memory" in done.stderr, done.stderr


@pytest.mark.parametrize("score", ["inf", "1e308"])
def test_weights_that_would_overflow_are_refused(fairset, score):
    fairset.write("t.csv", f"id,to,n\na,x,{score}\nb,y,{score}\n")
    for command in [RANK, ["match", "t.csv", "--weight", "n"]]:
        assert "t.csv:2" in fairset(*command, code=2).stderr


def test_the_integer_solver_is_needed_only_when_it_is_called(fairset, examples, monkeypatch):
    shutil.copy(fairset.path.parent / "libfairset.so.1", fairset.folder)
    monkeypatch.setenv("LD_LIBRARY_PATH", str(fairset.folder))
    ranking = ["rank", examples / "applicants.csv", "--score", "merit", "--top", 10, "--max", "school=*:3"]
    ranking += ["--min", "gender=female:40%"]
    assert fairset.json(*ranking)["status"] == "optimal"
    assert "keep libfairset-cbc" in fairset(*ranking, "--algorithm", "exact", code=2).stderr
