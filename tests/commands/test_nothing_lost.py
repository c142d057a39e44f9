"""No call replaces an input with anything but that same file, repaired."""

import os
import shutil
import struct

import pytest

from tests.conftest import CORPUS, build, wordseg
from wordseg_lm.shell import program
from wordseg_lm.shell.program import Program

SLIP, REPAIRED = "وہ گھرسےآیا\n", "وہ گھر سے آیا\n"


def write(path, text=SLIP):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, "utf-8")
    return path


@pytest.mark.parametrize("call", ["segment --diff", "segment --format tokens", "score", "ligatures"])
def test_a_report_aimed_at_its_input_is_refused(tmp_path, call):
    path = write(tmp_path / "a.txt")
    wordseg(*call.split(), path, "-o", path, fails=True)
    assert path.read_text("utf-8") == SLIP


def test_in_place_a_document_keeps_its_markup(tmp_path):
    path = write(tmp_path / "a.md", f"# Title\n\n{SLIP}")
    wordseg("segment", path, "--format", "text", "-o", path)
    assert path.read_text("utf-8") == f"# Title\n\n{REPAIRED}"


def test_a_file_that_needs_no_repair_is_not_replaced(tmp_path):
    path = write(tmp_path / "a.txt", REPAIRED)
    before = path.stat().st_ino
    wordseg("segment", path, "-o", path)
    assert path.stat().st_ino == before


def test_a_folder_s_code_and_configuration_stay(tmp_path):
    left = [write(tmp_path / name) for name in ("a.py", "a.yaml", "a.po", "node_modules/a.txt", "skip.txt")]
    repaired = [write(tmp_path / name) for name in ("a.txt", "notes", "a.unheard-of")]
    wordseg("segment", tmp_path, "--exclude", "skip*", "-o", tmp_path)
    assert {path.read_text("utf-8") for path in left} == {SLIP}
    assert {path.read_text("utf-8") for path in repaired} == {REPAIRED}


def test_a_pipe_in_a_folder_is_not_waited_for(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    text = write(tmp_path / "a.txt")
    assert "pipes and devices 1" in wordseg("segment", tmp_path, "-o", tmp_path, timeout=60).err
    assert text.read_text("utf-8") == REPAIRED


def test_the_models_in_a_folder_stay(tmp_path, small_model):
    model = shutil.copytree(small_model, tmp_path / "model")
    write(model / "rare-words.txt")
    build("arpa", CORPUS, "-o", tmp_path / "lm.gz")
    for name in ("kaldi/lexicon.txt", "kaldi/words.txt", "bert/vocab.txt"):
        write(tmp_path / name)
    before = {path: path.read_bytes() for path in tmp_path.rglob("*") if path.is_file()}
    text = write(tmp_path / "words.txt")
    assert f"word lists {len(before)})" in wordseg("segment", tmp_path, "-o", tmp_path).err
    assert {path: path.read_bytes() for path in before} == before
    assert text.read_text("utf-8") == REPAIRED


@pytest.mark.parametrize("command", ["score", "score --add perplexity", "ligatures"])
def test_a_command_that_only_reads_passes_over_binaries_alone(tmp_path, command):
    texts = [write(tmp_path / name) for name in ("a.po", "vendor/b.txt")]
    (tmp_path / "scan.png").write_bytes(b"\x89PNG\r\n\x1a\n\0")
    done = wordseg(*command.split(), tmp_path)
    assert "passed over 1 file" in done.err
    assert done.out == wordseg(*command.split(), *texts).out


def test_naming_source_code_offers_a_way_to_repair_it(tmp_path):
    path = write(tmp_path / "a.py")
    assert "--as text" in wordseg("segment", path, "-o", path, fails=True).err
    assert wordseg("segment", path, "--as", "text").out == REPAIRED


def test_a_build_does_not_overwrite_its_corpus(tmp_path):
    path = write(tmp_path / "corpus.txt")
    build("arpa", path, "-o", path, fails=True)
    assert path.read_text("utf-8") == SLIP


def test_a_build_can_pass_over_a_bad_line(tmp_path):
    (path := tmp_path / "corpus.txt").write_bytes(CORPUS.read_bytes() + b"bad \xff\n")
    build("arpa", path, fails=True)
    done = build("arpa", path, "--skip-bad")
    assert done.out == build("arpa", CORPUS).out
    assert "1" in done.err


def test_an_encoding_that_is_given_garbles_no_file_in_another(tmp_path):
    new = write(tmp_path / "new.txt")
    (old := tmp_path / "old.txt").write_bytes(SLIP.replace("ی", "ي").encode("cp1256"))
    wordseg("segment", tmp_path, "--encoding", "windows-1256", "-o", tmp_path)
    assert (new.read_text("utf-8"), old.read_text("utf-8")) == (REPAIRED, REPAIRED.replace("ی", "ي"))


@pytest.mark.parametrize("mode", ["w", "a"])
def test_a_file_that_is_saved_during_its_repair_is_left(tmp_path, monkeypatch, capsys, mode):
    path = write(tmp_path / "a.txt")

    def save(_):  # the repair is about to take its place
        with path.open(mode, encoding="utf-8") as file:
            file.write("نئی سطر\n")

    monkeypatch.setattr(os, "fsync", save)
    monkeypatch.setattr(program, "stop_command_on_signals", lambda: None)
    assert program.run(
        Program("wordseg-lm", "", "wordseg_lm.commands", ["segment"]), ["segment", str(path), "-o", str(path)]
    )
    assert path.read_text("utf-8") == SLIP * (mode == "a") + "نئی سطر\n"
    assert str(path) in capsys.readouterr().err


def test_a_replaced_file_keeps_its_access_list_and_attributes(tmp_path):
    path = write(tmp_path / "a.txt")
    # The owner and user 4321 may read and write; the group and others may not.
    entries = [(1, 6, -1), (2, 6, 4321), (4, 0, -1), (16, 6, -1), (32, 0, -1)]
    access = struct.pack("<I", 2) + b"".join(struct.pack("<HHi", *entry) for entry in entries)
    attributes = {"system.posix_acl_access": access, "user.note": b"kept"}
    try:
        for name, value in attributes.items():
            os.setxattr(path, name, value)
    except (OSError, AttributeError):
        pytest.skip("this file system has no access lists")
    wordseg("segment", path, "-o", path)
    assert path.read_text("utf-8") == REPAIRED
    assert {name: os.getxattr(path, name) for name in attributes} == attributes


def test_no_cell_becomes_a_formula(tmp_path):
    path = write(tmp_path / "a.csv", f"id,text\n1,\u200f=1+1 {SLIP}")
    assert ",=" not in wordseg("segment", path, "--field", "text", "--canonical").out
