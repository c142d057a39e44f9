import bz2
import gzip
import io
import lzma
import os
import zipfile

import pytest

from tests.conftest import build, wordseg
from wordseg_lm import InputError
from wordseg_lm.files import sources
from wordseg_lm.files.sources import read_lines, text_blocks

# Windows-1256 has no ی.
LINES = ["وہ گھرسےآئے تھے", "", "ہم نے کھانا 2 بجے رکھا"]
TEXT = "\n".join(LINES) + "\n"
SAVED = {
    "UTF-8 with a BOM": TEXT.encode("utf-8-sig"),
    "UTF-16 LE with a BOM": ("\ufeff" + TEXT).encode("utf-16-le"),
    "UTF-16 BE with a BOM": ("\ufeff" + TEXT).encode("utf-16-be"),
    "UTF-16 LE": TEXT.encode("utf-16-le"),
    "UTF-16 BE": TEXT.encode("utf-16-be"),
    "Windows-1256": TEXT.encode("cp1256"),
    "CRLF": TEXT.replace("\n", "\r\n").encode(),
    "CR": TEXT.replace("\n", "\r").encode(),
    "no final newline": TEXT.strip().encode(),
    "gzip": gzip.compress(TEXT.encode()),
    "xz": lzma.compress(TEXT.encode("utf-16")),
    "bzip2": bz2.compress(TEXT.encode()),
}


def docx():
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        archive.writestr("[Content_Types].xml", "")
    return data.getvalue()


@pytest.mark.parametrize("data", SAVED.values(), ids=SAVED)
@pytest.mark.parametrize("size", [17, 1000])
def test_text_as_people_save_it(tmp_path, monkeypatch, data, size):
    monkeypatch.setattr(sources, "_CHUNK", size)
    (tmp_path / "file").write_bytes(data)
    assert list(read_lines(str(tmp_path / "file"))) == LINES


@pytest.mark.parametrize("command", ["segment", "score", "ligatures"])
def test_commands_read_alike_in_any_locale(command):
    bare = {**os.environ, "LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    assert wordseg(command, stdin=SAVED["UTF-16 BE"], env=bare).out == wordseg(command, stdin=TEXT).out


def test_the_build_reads_alike():
    assert build("arpa", stdin=SAVED["xz"]).out == build("arpa", stdin=TEXT).out


def test_an_empty_file_gives_an_empty_file():
    done = wordseg("segment")
    assert (done.out, done.err) == ("", "")


def test_an_invalid_byte_names_its_line():
    error = wordseg("segment", stdin=TEXT.encode() + b"ab\xc3(\n", fails=True).err
    assert "line 4" in error
    assert "--encoding" in error


def test_an_ambiguous_encoding_is_asked_for():
    data = "one\ncafé\n".encode("latin-1")
    assert "line 2" in wordseg("segment", stdin=data, fails=True).err
    assert wordseg("segment", "--encoding", "latin-1", stdin=data).out == "one\ncafé\n"


@pytest.mark.parametrize(
    ("name", "data", "what"),
    [
        ("a", b"%PDF-1.7\n", "PDF"),
        ("a", docx(), "Word"),
        ("a.doc", b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(99), "Word"),
        ("a.inp", b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(99), "InPage"),
        ("a", b"\x89PNG\r\n\x1a\n" + bytes(99), "image"),
        ("a", b"\xff\xd8\xff\xe0" + bytes(99), "image"),
        ("a", gzip.compress(TEXT.encode())[:-9], "damaged"),
    ],
    ids=range(7),
)
def test_other_files_are_refused_by_kind(tmp_path, name, data, what):
    (tmp_path / name).write_bytes(data)
    with pytest.raises(InputError, match=what):
        list(read_lines(str(tmp_path / name)))


def test_an_endless_line_is_refused(monkeypatch):
    monkeypatch.setattr(sources, "MAX_LINE", 1000)
    with pytest.raises(InputError, match="line 1: over 1,000"):
        list(text_blocks(iter(lambda: b"a" * 100, None), "endless"))


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("ہے گیا کیا لیے کے اس کام یہ", "words seem to be in reversed"),
        ("ہم نے شہر میں کام کیا ہے"[::-1], "reversed"),
        ("Only English here.", "no Urdu"),
        (TEXT, None),
    ],
)
def test_warnings(text, warning):
    error = wordseg("segment", stdin=text).err
    assert warning in error if warning else not error
