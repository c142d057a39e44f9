import pickle
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.conftest import CORPUS, MISREAD, wordseg
from wordseg_lm import OptionError, Segmenter
from wordseg_lm.decoding.context import Hint
from wordseg_lm.decoding.decoder import Decoder
from wordseg_lm.evaluation.words import Words, edit_distance
from wordseg_lm.model.model import Model
from wordseg_lm.options import Options

TRUTH = "".join(CORPUS.read_text("utf-8").splitlines(keepends=True)[:12])
NOISY = MISREAD.splitlines(keepends=True)[-1]  # as context, it shows that the text is misread


@pytest.fixture(scope="module")
def mender():
    return Segmenter(mend=True)


def errors(text):
    return edit_distance(Words(text).words, Words(TRUTH).words)


def applied(text, changes):
    for change in reversed(changes):
        assert text[change.start : change.end] == change.old
        text = text[: change.start] + change.new + text[change.end :]
    return text


def test_mending_beats_spacing_alone_and_keeps_the_lines(mender, segmenter):
    mended, spaced = mender.segment(MISREAD), segmenter.segment(MISREAD, input="ocr")
    assert errors(mended) < 0.6 * errors(spaced)
    assert mended.count("\n") == MISREAD.count("\n")
    assert Words(spaced).letters == Words(MISREAD).letters


def test_good_text_is_not_mended(mender):
    text = TRUTH + "نادرا کے دفتر میں زرمینہ نے ایمونیشن پشاور روڈ پر دیکھا۔\n"
    assert mender.segment(text, level="written") == text
    assert "نادرا کے دفتر" in mender.segment(text, level="morpheme")


def test_a_mended_word_is_a_change_with_a_confidence(mender):
    changes = [change for change in mender.changes(MISREAD) if change.kind == "mending"]
    assert ("وروازہ", "دروازہ") in [(change.old, change.new) for change in changes]
    right, wrong = (
        [c.confidence for c in changes if (c.new in Words(TRUTH).words) == is_right]
        for is_right in (True, False)
    )
    assert sum(right) / len(right) > sum(wrong) / len(wrong) + 0.2
    sure = mender.changes(MISREAD, min_confidence=0.9)
    assert 0 < sum(change.kind == "mending" for change in sure) < len(changes)
    assert min(change.confidence for change in sure) >= 0.9


def test_own_words_stay(mender):
    assert "وروازہ" in Segmenter(words=["وروازہ"], mend=True).segment(MISREAD)
    assert "وروازہ" not in mender.segment(MISREAD)


PIECES = [*"ابکگںےیہهھءۓ  \u200c\t۔،(َ\u200f", "ﻛﺘ", "ﻻ", "12", "۴", "BBC", "ﷺ", "می ں", "وروازہ", "a/کگ.txt"]


@settings(max_examples=80)
@given(st.lists(st.sampled_from(PIECES), max_size=25), st.sampled_from(["word", "written"]))
def test_changes_add_up_and_touch_only_urdu_letters(mender, pieces, level):
    text = NOISY + "".join(pieces)
    output = mender.segment(text, level=level)
    assert applied(text, mender.changes(text, level=level)) == output
    kept = r"[0-9۴A-Za-z\t\n۔(ﷺ/]"
    assert re.findall(kept, output) == re.findall(kept, text)
    ends = [edge for token in mender.tokenize(text, level=level) for edge in (token.start, token.end)]
    assert ends == sorted(ends)


def test_a_long_line_is_mended_in_parts(mender):
    line = MISREAD.replace("\n", " ") * 9
    output = applied(line, mender.changes(line, beam=10))
    assert output == mender.segment(line, beam=10)
    assert output.count("دروازہ") == 9


def test_the_line_before_is_context(segmenter):
    def second_line(first):
        return segmenter.segment(f"{NOISY}{first}\nعم نے کہا", mend=True).split("\n")[-1]

    assert second_line("جس پر وزیر") != second_line("جس پر وزیر۔")


def test_a_recognisers_confidence_guards_a_word():
    decoder, line = Decoder(Model(weights={"mend.recogniser": 30}), Options(mend=True)), "اس نے وروازہ کھولا"
    sure, unsure = (decoder.repaired(line, MISREAD, [Hint(6, 12, p, "")]) for p in (1.0, 0.3))
    assert (sure, unsure) == (line, "اس نے دروازہ کھولا")


def test_a_pickle_a_pipe_and_two_jobs_agree(mender, tmp_path):
    (path := tmp_path / "scan.txt").write_text(MISREAD, "utf-8")
    expected = pickle.loads(pickle.dumps(mender)).segment(MISREAD)
    assert wordseg("segment", "--mend", stdin=MISREAD).out == expected
    assert wordseg("segment", "--mend", "--jobs", 2, path).out == expected


@pytest.mark.parametrize("options", [{"mend": True, "input": "typed"}, {"channel": "ours.channel"}])
def test_options_that_cannot_mean_mending_are_refused(options):
    with pytest.raises(OptionError, match="mend"):
        Segmenter(**options)
