"""Each Urdu letter of a file is repaired, or is kept as the manual says, or is reported."""

import contextlib
import io

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.conftest import wordseg
from wordseg_lm.files.source import Source
from wordseg_lm.formats.audit import audited, urdu_letters
from wordseg_lm.formats.kinds import KINDS, parts_of
from wordseg_lm.formats.part import Part, Request

SLIP, REPAIRED = "وہ گھرسے آیا", "وہ گھر سے آیا"
CUE = "00:00:01.000 --> 00:00:02.000"
# For each kind, a start and the lines that may follow it. None has Urdu where the manual says it is kept.
LINES = {
    "csv": ("", ["نام,متن", "id,text", "1,@", "1,@,@", '2,"a \\"@\\", @"', '3,"@\n@"', "@", ""]),
    "tsv": ("", ["نام\tمتن", "id\ttext", "1\t@", "1\t@\t@", '2\t"@', "@", ""]),
    "markdown": ("", ["@", "", "# @", '<div dir="rtl">', "<p>@</p>", "</div>", "> @", "- *@*", "| @ | @ |"]),
    "srt": ("WEBVTT\n", ["", " ", CUE, f"\n{CUE}\n@", f"\n{CUE}\n \n<i>@</i>"]),
    "html": ("<body>", ["@", "<p>@", "</p>", "<b>@</b>", '<i lang="en">@</i>', "<td>@", "<br>", "<title>@"]),
}


@given(st.data())
def test_whatever_is_not_read_is_counted_in_a_warning(data):
    kind = data.draw(st.sampled_from(sorted(LINES)))
    start, lines = LINES[kind]
    text = start + "\n".join(data.draw(st.lists(st.sampled_from(lines), max_size=8))).replace("@", SLIP)
    with contextlib.redirect_stderr(io.StringIO()) as said:
        try:
            parts = list(parts_of(Source("a", iter([text.encode()])), Request(), KINDS[kind], True, False))
        except ValueError:  # a refusal is no silence
            return
    counts = [line.split("passed over ")[1].split()[0] for line in said.getvalue().splitlines()]
    read = sum(urdu_letters(found) for part in parts for found in part.texts)
    assert read + sum(map(int, counts)) == urdu_letters(text)


def test_a_reader_that_forgets_some_text_is_caught(capsys):
    list(audited("a.x", [Part(f"one\n{SLIP}\n", [], "".join, kept=0)], False))
    assert "a.x: passed over 10 Urdu letters, first in line 2" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("wide.csv", "id,text\n1,@\n2,@,@\n"),
        ("spark.csv", 'id,text\n1,"a \\"b\\", @"\n'),
        ("a.md", '<div dir="rtl">\n@\n</div>\n'),
        ("a.vtt", f"WEBVTT\n\n{CUE}\n \n@\n"),
    ],
)
def test_what_other_programs_write_is_read(tmp_path, name, text):
    (path := tmp_path / name).write_text(text.replace("@", SLIP), "utf-8")
    done = wordseg("segment", path)
    assert (done.out, done.err) == (text.replace("@", REPAIRED), "")


def test_a_guessed_header_is_named_with_the_option_that_settles_it(tmp_path):
    (path := tmp_path / "a.csv").write_text(f"نمبر,متن\n1,{SLIP}\n2,{SLIP}\n", "utf-8")
    assert "passed over 7 Urdu letters, first in row 1" in (said := wordseg("segment", path).err)
    assert "--field" in said and wordseg("segment", path, "--field", "متن").err == ""
