"""Labelled edits of real text: their file, their sheet, and how they overrule the judge in training."""

import random

import pytest

from lm_build.training.judge.examples import real_examples, repaired_lines
from lm_build.training.judge.real_edits import Gaps, digest, label_row, read_labels
from tests.conftest import ROOT, build
from wordseg_lm.decoding.decoder import Decoder
from wordseg_lm.errors import InputError
from wordseg_lm.model.model import Model
from wordseg_lm.options import Options

LINE, CUT = "وہ گھرسے آیا", Gaps((5,), ())
# Each line has a name or a rare word that could be two common words, or two that could be one.
DOUBTFUL = """ہرنام نے دروازہ کھولا
اس نے کپڑا رنگوا لیا
مزدور نہر کھودیں گے
دیوار پر اک سایا تھا
وہ کجاوہ لے کر آیا
گر وہ آئے تو بتانا
"""


@pytest.fixture(scope="module")
def decoder():
    return Decoder(Model(), Options(level="written"))


@pytest.mark.parametrize(
    ("label", "words"), [("right", "وہ گھر سے آیا"), ("wrong", LINE), ("either", LINE), ("neither", LINE)]
)
def test_a_label_overrules_the_judge(decoder, label, words):
    labels = {digest(LINE): {CUT: label}}
    [line] = repaired_lines(decoder, [LINE], labels)
    assert line.words == words.split()
    examples = real_examples(decoder, [LINE], labels, random.Random(0))
    assert [example.is_right for example in examples] == [label == "right"] * 2


def test_a_file_of_labels_may_have_comments_blank_rows_and_unlabelled_ones(tmp_path):
    rows = ["# mine", "", label_row(LINE, CUT, '"Right" ') + "\tshown", label_row("x", CUT, "?")]
    (path := tmp_path / "labels.tsv").write_text("\r\n".join(rows), "utf-8-sig")
    assert read_labels([str(path)]) == {digest(LINE): {CUT: "right"}}


def test_a_bad_row_is_named(tmp_path):
    (path := tmp_path / "labels.tsv").write_text("\n" + label_row(LINE, CUT, "maybe"))
    with pytest.raises(InputError, match=r"labels\.tsv, line 2: expected"):
        read_labels([str(path)])


def test_the_bundled_labels_quote_no_text():
    path = ROOT / "lm_build/training/judge/real-edits.tsv"
    assert path.read_text("utf-8").isascii()
    assert sum(map(len, read_labels([str(path)]).values())) > 5000


def test_a_sheet_that_is_filled_in_is_a_file_of_labels(tmp_path):
    (text := tmp_path / "a.txt").write_text(DOUBTFUL, "utf-8")
    build("judge", "bundled", text, "--unsure", sheet := tmp_path / "sheet.tsv")
    rows = sheet.read_text("utf-8").splitlines()
    assert rows and all(" > " in row for row in rows)
    sheet.write_text("\n".join(row.replace("\t?\t", "\tright\t") for row in rows), "utf-8")
    build("judge", "bundled", text, "--labels", sheet, "--unsure", again := tmp_path / "again.tsv")
    assert again.read_text("utf-8") == ""
