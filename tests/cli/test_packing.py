"""Packed input, and input that changes while it is in use."""

import bz2
import gzip
import hashlib
import io
import json
import lzma
import os
import random
import shutil
import subprocess
import tarfile
import zipfile

import pytest


def zstd(content):
    """One frame of blocks that are stored as they are (RFC 8878), as Python has no zstd."""
    blocks = [content[at : at + 1000] for at in range(0, len(content), 1000)] or [b""]
    heads = [(len(block) << 3 | (index == len(blocks) - 1)).to_bytes(3, "little") for index, block in enumerate(blocks)]
    return b"\x28\xb5\x2f\xfd\x00\x00" + b"".join(head + block for head, block in zip(heads, blocks, strict=True))


def tar(content, *others, form=tarfile.GNU_FORMAT):
    packed = io.BytesIO()
    with tarfile.open(fileobj=packed, mode="w", format=form) as archive:
        folder = tarfile.TarInfo("données")
        folder.type = tarfile.DIRTYPE
        archive.addfile(folder)
        for name, data in [*((name, b"x") for name in others), ("données/é", content)]:
            info = tarfile.TarInfo(name)
            info.size = len(data)
            archive.addfile(info, io.BytesIO(data))
    return packed.getvalue()


def zipped(content):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("__MACOSX/._Réponses", "x")
        archive.writestr("Réponses", content)
    return packed.getvalue()


def in_two(pack):
    return lambda content: pack(content[:9]) + pack(content[9:])


COMPRESSIONS = {"gz": gzip.compress, "xz": lzma.compress, "bz2": bz2.compress, "zst": zstd}
PACKINGS = {
    **COMPRESSIONS,
    **{f"joined.{name}": in_two(pack) for name, pack in COMPRESSIONS.items()},
    **{f"tar.{name}": lambda content, pack=pack: pack(tar(content)) for name, pack in COMPRESSIONS.items()},
    "tar": lambda content: tar(content, "données/._é", form=tarfile.PAX_FORMAT),
    "zip": zipped,
}
PATH = b"p td 5 4\n1 2\n2 3\n3 4\n4 5\n"
TABLE = b"id,n\n" + b"".join(b"r%d,%d\n" % (row, row * 7 % 1000) for row in range(1000))
RANK = ["--id", "id", "--score", "n", "--top", 1]


@pytest.mark.parametrize("packing", PACKINGS)
def test_any_input_may_be_packed(fairset, packing):
    pack = PACKINGS[packing]
    assert fairset.json("solve", fairset.write("g", pack(PATH)))["solution"] == [1, 3, 5]
    assert fairset.json("rank", fairset.write("t", pack(TABLE)), *RANK)["solution"][0]["id"] == "r857"
    problem = b'{"vertices": [{"id": "a", "weight": 2}], "edges": []}'
    assert fairset.json("run", "mis", fairset.write("p", pack(problem)))["objective"] == 2


@pytest.mark.parametrize("packing", PACKINGS)
def test_a_packed_file_that_is_cut_short_is_refused(fairset, packing):
    packed = PACKINGS[packing](TABLE)
    for size in [len(packed) // 2] if packing == "tar" else [11, len(packed) // 2, len(packed) - 2]:
        assert "cut short" in fairset("rank", fairset.write("t", packed[:size]), *RANK, code=2).stderr, size


@pytest.mark.parametrize("packing", ["gz", "xz", "bz2", "tar.xz", "zip"])
def test_a_changed_byte_is_noticed(fairset, packing):
    packed = bytearray(PACKINGS[packing](TABLE))
    packed[len(packed) // 2] ^= 4
    assert "damaged" in fairset("rank", fairset.write("t", bytes(packed)), *RANK, code=2).stderr


@pytest.mark.parametrize("packing", [*COMPRESSIONS, "tar", "zip"])
def test_an_empty_packed_file_is_called_empty(fairset, packing):
    assert "is empty" in fairset("rank", fairset.write("t", PACKINGS[packing](b"")), *RANK, code=2).stderr


def test_the_name_under_the_packing_still_tells_the_format(fairset):
    for name, form in [("g.edges.tar.xz", "edgelist"), ("G.HGR.TAR.XZ", "hmetis")]:
        assert fairset.json("solve", fairset.write(name, lzma.compress(tar(b"1 2\n1 2\n"))))["format"] == form


def test_an_archive_of_several_files_is_refused(fairset):
    assert "tar archive of 2 files" in fairset("solve", fairset.write("g", tar(PATH, "README")), code=2).stderr


def test_a_file_packed_twice_is_refused(fairset):
    assert "packed twice" in fairset("solve", fairset.write("g", gzip.compress(bz2.compress(PATH, 1))), code=2).stderr


def test_text_that_starts_like_a_packed_file_is_text(fairset):
    path = fairset.write("t.csv", "BZh9,n\n" + "x" * 250 + "ustar,1\n")
    assert fairset.json("rank", path, "--score", "n", "--top", 1)["objective"] == 1


@pytest.mark.optimised
def test_a_tightly_packed_file_is_read_whole(fairset):
    packed = gzip.compress(PATH[:9]) + gzip.compress(b"c" + b" " * 1_000_000 + b"\n") * 40 + gzip.compress(PATH[9:])
    assert fairset.json("solve", fairset.write("g", packed))["solution"] == [1, 3, 5]


def test_pace_archives_read_as_their_content(fairset, shared):
    path = shared / "data/pace/heuristic/final_heuristic_022.hgr.tar.xz"
    with tarfile.open(path) as archive:
        fairset.write("plain.hgr", archive.extractfile(archive.getmembers()[-1]).read())
    assert (
        fairset("convert", path, "-", "--to", "pace").stdout
        == fairset("convert", "plain.hgr", "-", "--to", "pace").stdout
    )


def test_the_module_for_archives_is_needed_only_for_them(fairset, monkeypatch):
    shutil.copy(fairset.path.parent / "libfairset.so.1", fairset.folder)
    monkeypatch.setenv("LD_LIBRARY_PATH", str(fairset.folder))
    assert fairset.json("solve", fairset.write("g", gzip.compress(PATH)))["objective"] == 3
    assert "keep libfairset-packing" in fairset("solve", fairset.write("g", lzma.compress(PATH)), code=2).stderr


@pytest.mark.parametrize("name", ["out.csv.xz", "out.zip", "out.tar.gz"])
def test_plain_text_is_not_written_under_the_name_of_an_archive(fairset, name):
    assert "use .gz" in fairset("rank", fairset.write("t", TABLE), *RANK, "-o", name, code=2).stderr
    assert not (fairset.folder / name).exists()


@pytest.mark.parametrize("saved", [b"", b"#" * 200_000], ids=["emptied", "overwritten"])
def test_the_answer_comes_from_the_bytes_first_read(fairset, saved):
    """The choices are read before the quotas, which come through a pipe that holds the program up."""
    rng = random.Random(1)
    choices = "item,platform,w\n" + "".join(f"student{i},course,{rng.randrange(100)}\n" for i in range(8000))
    path = fairset.write("c.csv", choices + "winner,course,500\n")
    os.mkfifo(fairset.folder / "q.csv")
    command = [fairset.path, "match", "c.csv", "--weight", "w", "--quotas", "q.csv", "--json"]
    with subprocess.Popen(command, cwd=fairset.folder, stdout=subprocess.PIPE) as process:
        with (fairset.folder / "q.csv").open("w") as pipe:
            path.write_bytes(saved)
            pipe.write("side,owner,attribute,value,max\nplatform,*,,,1\n")
        answer = json.loads(process.communicate(timeout=60)[0])
    assert [pair["item"] for pair in answer["solution"]] == ["winner"]


def test_a_certificate_hashes_the_file_as_it_is_packed(fairset):
    packed = lzma.compress(PATH)
    fairset("solve", fairset.write("g.xz", packed), "--certificate", "c.json")
    assert hashlib.sha256(packed).hexdigest() in (fairset.folder / "c.json").read_text()
    fairset("verify", "c.json")


@pytest.mark.parametrize(("pack", "program"), [(gzip, "gunzip"), (lzma, "xzcat"), (bz2, "bzcat")])
def test_packed_arrivals_are_refused_with_the_remedy(fairset, pack, program):
    fairset.write("p.csv", "id\nart\n")
    fairset.write("arrivals", pack.compress(b'{"item": "a", "platforms": ["art"]}\n'))
    assert f"pipe it through {program}" in fairset("online", "arrivals", "--platforms", "p.csv", code=2).stderr
