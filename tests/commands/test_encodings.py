"""Text is read in the encoding that it was saved in, however it arrives, and damaged text is refused."""

import subprocess
import sys

import pytest

from tests.conftest import CORPUS
from wordseg_lm import InputError
from wordseg_lm.files.encodings import Saved, decode

# Windows-1256 has Arabic yeh and the Latin full stop in place of Urdu's.
LINES = [
    line.replace("ی", "ي").replace("۔", ".").encode("cp1256", "ignore").decode("cp1256") + "\n"
    for line in CORPUS.read_text("utf-8").splitlines()
]
TEXT = "".join(LINES)


def decoded(chunks, encoding=None):
    return "".join(decode(chunks, "a.txt", encoding, Saved()))


@pytest.mark.parametrize("encoding", ["cp1256", "utf-16-le", "utf-16-be", "utf-32", "utf-16", "utf-8-sig"])
def test_one_line_is_enough(encoding):
    texts = [*LINES, *(line.replace(" ", "").strip() for line in LINES), "وہ گھرسے", "گھر\n", "يہ ہے\n"]
    assert [decoded([text.encode(encoding)]) for text in texts] == texts


@pytest.mark.parametrize("encoding", ["cp1256", "utf-8"])
@pytest.mark.parametrize("start", ["", "ہے\n", "id,text\n" * 20_000])
@pytest.mark.parametrize("size", [1, 7, 100])
def test_a_slow_pipe_is_read_as_a_file_is(encoding, start, size):
    data = TEXT.encode(encoding)
    chunks = [start.encode(encoding), *(data[at : at + size] for at in range(0, len(data), size))]
    assert decoded(filter(None, chunks)) == start + TEXT


@pytest.mark.parametrize("encoding", ["cp1256", "utf-8"])
def test_a_line_that_shows_its_encoding_is_answered_before_the_next_arrives(encoding):
    chunks = iter([line.encode(encoding) for line in LINES])
    assert next(decode(chunks, "a.txt", None, Saved())) == LINES[0]
    assert len(list(chunks)) == len(LINES) - 1


def test_a_little_urdu_among_much_markup():
    text = "<p class='english'>The weather was fine.</p>\n" * 900 + "<p>موسم اچھا تھا</p>\n"
    assert decoded([text.encode("cp1256")]) == text


def test_a_declared_encoding_is_used_unless_the_file_is_utf8():
    text = "<?xml version='1.0' encoding='iso-8859-6'?><a>سلام</a>\n"
    assert decoded([text.encode("iso-8859-6")]) == decoded([text.encode()]) == text


@pytest.mark.parametrize("named", [None, "cp1256"])
def test_one_bad_byte_anywhere_in_utf8_is_refused(named):
    data = "".join(LINES[:2]).encode()
    for at in range(len(data)):
        with pytest.raises(InputError, match=r"a\.txt, line [12]: "):
            decoded([data[:at] + b"\xff" + data[at:]], named)


def test_a_bad_byte_in_a_word_of_two_letters_is_refused():
    with pytest.raises(InputError, match="line 1: "):
        decoded(["ک".encode() + b"\xe4" + "و".encode()])


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("Größe für Ärger\n", "latin-1"),
        ("It’s “fine”\n", "cp1252"),
        ("ok ÿþ bad\n", "latin-1"),
        ("Сегодня мы долго гуляли по городу\n", "cp1251"),
        ("我们今天去学校学习中文\n", "gbk"),
    ],
)
def test_another_language_s_code_page_is_asked_for(text, encoding):
    with pytest.raises(InputError, match="--encoding"):
        decoded([text.encode(encoding)])
    assert decoded([text.encode(encoding)], encoding) == text


@pytest.mark.parametrize("named", [None, "cp1256"])
def test_a_stray_line_of_utf8_is_named(named):
    with pytest.raises(InputError, match=f"line {len(LINES) + 1}: this line has UTF-8"):
        decoded([TEXT.encode("cp1256") + LINES[0].encode()], named)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "utf-16-be"])
@pytest.mark.parametrize("named", ["cp1256", "utf-16", "utf-8"])
def test_a_unicode_file_is_read_as_such_in_a_folder_of_another_encoding(encoding, named):
    assert decoded([TEXT.encode(encoding)], named) == TEXT


def test_a_short_call_in_utf8_imports_no_detector_and_no_progress_bar():
    command = [sys.executable, "-X", "importtime", "-m", "wordseg_lm", "segment"]
    imported = subprocess.run(command, input=LINES[0].encode(), capture_output=True, check=True).stderr
    assert b"wordseg_lm.files.encodings" in imported
    assert b"chardet" not in imported
    assert b"tqdm" not in imported


@pytest.mark.parametrize("encoding", ["utf-16-le", "utf-16-be"])
@pytest.mark.parametrize("text", ["1\n", "چپ", "ﻭﮦﮔﮭﺮﺳﮯ" * 20 + "\n", "ہمکلآئے" * 50])
def test_utf16_that_is_short_or_has_few_nuls(text, encoding):
    assert decoded([text.encode(encoding)]) == text


def test_damaged_utf16_is_refused_with_its_line():
    data = "".join(LINES[:2]).encode("utf-16") + b"\x00\xd8" + LINES[2].encode("utf-16-le")
    with pytest.raises(InputError, match=r"line 3: .* UTF-16"):
        decoded([data])


def test_a_declaration_holds_for_text_that_arrives_later():
    chunks = ["<?xml version='1.0' encoding='koi8-r'?>\n", "<a>\n", "привет</a>\n"]
    assert decoded([chunk.encode("koi8-r") for chunk in chunks]) == "".join(chunks)


def test_a_page_in_windows_1256_that_declares_utf8():
    text = "<meta charset='utf-8'>" + "<br>\n" * 1000 + TEXT
    assert decoded([text.encode("cp1256")]) == text


def test_a_code_page_after_the_byte_order_mark_of_utf8_is_refused():
    with pytest.raises(InputError, match=r"line 1: .* UTF-8"):
        decoded([b"\xef\xbb\xbf" + TEXT.encode("cp1256")])
