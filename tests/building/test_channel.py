import json
import os

import pytest
from PIL import features

from lm_build.channel import rendering
from lm_build.channel.aligning import Aligner
from lm_build.channel.counting import confusions
from tests.conftest import CORPUS, MISREAD, build, font_file, missing, tool, wordseg
from wordseg_lm import Segmenter
from wordseg_lm.evaluation.words import Words, edit_distance
from wordseg_lm.model import folder
from wordseg_lm.model.channel import Confusion, read_channel

LINES = CORPUS.read_text("utf-8").splitlines()
ODD = str.maketrans("رکا", "ژغظ")  # a recogniser that is nothing like Tesseract


def errors(text, lines):
    return edit_distance(Words(text).words, Words(" ".join(lines)).words)


def test_counts_can_be_checked_on_paper():
    found = confusions([("کام گر", "کام کر"), ("گل", "کل")], 1)
    assert {row for row in found if row.truth == "ک"} == {
        Confusion("ک", "ک", 1, 3),
        Confusion("ک", "گ", 2, 3),
    }


def test_a_letter_lines_up_with_the_one_that_it_looks_like():
    columns = list(Aligner([("ک", "گ"), ("ب", "ب")]).columns("کب", "گ ب"))
    assert columns == [("ک", "گ"), ("", " "), ("ب", "ب")]


@pytest.fixture(scope="module")
def odd_channel(tmp_path_factory):
    path = tmp_path_factory.mktemp("channel") / "odd.channel"
    build(
        "channel", "-", "--alone", "-o", path, stdin="".join(f"{s.translate(ODD)}\t{s}\n" for s in LINES[6:])
    )
    return path


def test_a_channel_from_pairs_mends_its_own_recogniser(odd_channel):
    text = "\n".join(LINES[:6]).translate(ODD)
    own, bundled = (
        wordseg("segment", "--mend", *more, stdin=text).out for more in (["--channel", odd_channel], [])
    )
    assert errors(own, LINES[:6]) <= 2 < errors(bundled, LINES[:6])


def test_a_model_can_carry_its_channel_and_tune_for_it(odd_channel, tmp_path):
    build("model", CORPUS, "--channel", odd_channel, "-o", tmp_path / "model")
    (tmp_path / "gold.tsv").write_text("".join(f"{s.translate(ODD)}\t{s}\n" for s in LINES[:3]), "utf-8")
    assert "errors" in build("tune", tmp_path / "model", tmp_path / "gold.tsv", "--mend").err
    assert Segmenter(tmp_path / "model", mend=True).segment(LINES[1].translate(ODD)) == LINES[1]


def test_self_training_strengthens_what_the_readings_show(tmp_path):
    build("channel", "--unlabelled", "-", "--rounds", 1, "-o", tmp_path / "own", stdin=MISREAD)
    before, after = (
        next(row.seen for row in read_channel(path) if row[:2] == ("د", "و"))
        for path in (os.path.join(folder.BUNDLED, folder.CHANNEL), str(tmp_path / "own"))
    )
    assert after > before


@pytest.mark.parametrize(
    ("arguments", "text", "message"),
    [
        ([], "گل\tکل\nگل کل\n", "line 2: expected a reading, one tab"),
        ([], "abc\tabd\n", "no Urdu"),
        (["--unlabelled"], "", "no Urdu"),
    ],
)
def test_bad_pairs_are_refused(tmp_path, arguments, text, message):
    assert message in build("channel", "-", *arguments, "-o", tmp_path / "out", stdin=text, fails=True).err
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("گل\tکل\n", "is not a channel"),
        ("wordseg-lm channel 2\n", "upgrade"),
        ("wordseg-lm channel 1\n", "no confusions"),
        ("wordseg-lm channel 1\nک\tگ\t1\t2\n\nک\tگ\t0\t2\n", "line 4"),
    ],
)
def test_a_bad_channel_is_refused(tmp_path, text, message):
    (tmp_path / "bad").write_text(text, "utf-8")
    assert message in wordseg("segment", "--mend", "--channel", tmp_path / "bad", stdin="گل", fails=True).err


def test_evaluate_counts_letters_and_broken_words():
    gold = "کل گئے\tکل آئے\nکر تے ہیں\tکر تے ہیں\n"
    report = json.loads(wordseg("evaluate", "-", "--input", "ocr", "--format", "json", stdin=gold).out)
    assert report["character error rate"] == round(100 * 2 / 15, 2)
    assert (report["words right in the input"], report["right words broken"]) == (4, 2)


def test_evaluate_judges_the_confidence_of_mended_words():
    gold = "".join(f"{reading}\t{truth}\n" for reading, truth in zip(MISREAD.splitlines(), LINES))
    report = json.loads(
        wordseg("evaluate", "-", "--mend", "--calibration", "--format", "json", stdin=gold).out
    )
    bands = list(report["confidence"].values())
    assert bands[0]["right"] < bands[-1]["right"]
    assert report["wrong words repaired"] > 5 * report["right words broken"]


def test_rendering_gives_pairs_from_real_tesseract(tmp_path):
    tool("tesseract")
    font = font_file("Nafees Web Naskh")
    if not features.check("raqm"):
        missing("needs Pillow with Raqm")
    (tmp_path / "corpus.txt").write_text(" ".join(LINES[:7]), "utf-8")
    rendering.main(str(tmp_path / "corpus.txt"), str(tmp_path / "pairs.tsv"), font)
    reading, truth = (Words(text).letters for text in (tmp_path / "pairs.tsv").read_text("utf-8").split("\t"))
    assert edit_distance(reading, truth) < len(truth) / 3


def test_a_tab_after_the_truth_is_no_column():
    plain, padded = (build("channel", "-", "--alone", stdin=f"گل\tکل{end}\n").out for end in ("", "\t"))
    assert padded == plain


@pytest.mark.parametrize(
    ("program", "arguments"),
    [(build, "channel - --alone"), (build, "tune bundled - -o tuned"), (wordseg, "evaluate -")],
)
def test_pairs_with_the_truth_first_get_a_warning(program, arguments, tmp_path):
    swapped = "".join(f"{s}\t{s.translate(ODD)}\n" for s in LINES[:4])
    assert "first column is better" in program(*arguments.split(), stdin=swapped, cwd=tmp_path).err


def test_pairs_in_the_right_order_get_none():
    pairs = "".join(f"{s.translate(ODD)}\t{s}\n" for s in LINES)
    assert build("channel", "-", "--alone", stdin=pairs).err == ""
