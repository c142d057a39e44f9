"""What holds for any text at all."""

import itertools
import json
from functools import partial
from xml.etree import ElementTree

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.conftest import CORPUS, wordseg
from wordseg_lm.choices import LEVELS
from wordseg_lm.decoding import decoder
from wordseg_lm.decoding.decoder import Decoder
from wordseg_lm.decoding.kinds import INPUTS
from wordseg_lm.memo import Memo
from wordseg_lm.model.model import Model
from wordseg_lm.options import Options
from wordseg_lm.writing.outputs import FORMATS, InputLine

WORDS = [
    *CORPUS.read_text("utf-8").split(),
    "پی",
    "ایچ",
    "کے",
    "و",
    "مند",
    "غیر",
    "ناک",
    "ویں",
    "ء",
    "است",
    "کریگی",
]
ODD = [
    " ",
    " ",
    " ",
    "  ",
    "\u200c",
    "\t",
    "\n",
    "\r\n",
    "\xa0",
    "\0",
    "<s>",
    "'",
    '"',
    ".",
    "7",
    "\u0650",
    "ه",
    "ے",
]
ARABIC = st.characters(min_codepoint=0x600, max_codepoint=0x8FF) | st.characters(
    min_codepoint=0xFB50, max_codepoint=0xFEFF
)
PIECES = st.sampled_from(WORDS) | st.sampled_from(ODD) | st.text(ARABIC, max_size=4) | st.text(max_size=2)
TEXTS = st.lists(PIECES, max_size=25).map("".join)
OPTIONS = st.fixed_dictionaries(
    {"input": st.sampled_from([*INPUTS]), "level": st.sampled_from(LEVELS)}
).filter(lambda options: options["level"] != "written" or options["input"] in ("typed", "ocr"))
METHODS = st.sampled_from([{}, {}, {"beam": 1}, {"rank": "vote"}, {"search": "dictionary", "beam": 3}])
DECODERS = Memo(partial(Decoder, Model()))


def letters(text):
    return text.replace(" ", "").replace("\u200c", "")


def applied(text, changes):
    for change in reversed(changes):
        assert text[change.start : change.end] == change.old
        text = text[: change.start] + change.new + text[change.end :]
    return text


@given(TEXTS, OPTIONS, METHODS)
def test_only_spaces_and_zwnj_change(segmenter, text, options, method):
    assert letters(segmenter.segment(text, **options, **method)) == letters(text)


@given(TEXTS, OPTIONS)
def test_tokens_cover_the_input_in_order(segmenter, text, options):
    position = 0
    for token in segmenter.tokenize(text, **options):
        assert position <= token.start < token.end
        assert not text[position : token.start].replace("\u200c", "").strip()
        assert letters(text[token.start : token.end]) == letters(token.text)
        assert 0 <= token.confidence <= 1
        position = token.end
    assert not text[position:].replace("\u200c", "").strip()


@given(TEXTS, OPTIONS, st.booleans())
def test_the_changes_make_the_output(segmenter, text, options, respell):
    changes = segmenter.changes(text, respell=respell, **options)
    assert applied(text, changes) == segmenter.segment(text, respell=respell, **options)


@given(TEXTS, OPTIONS)
def test_alternatives_differ_and_fall_in_score(segmenter, text, options):
    found = segmenter.nbest(text, 4, **options)
    assert len({alternative.text for alternative in found}) == len(found) > 0
    assert all(letters(alternative.text) == letters(text) for alternative in found)
    assert all(a.score >= b.score - 1e-9 for a, b in itertools.pairwise(found))


@given(TEXTS, OPTIONS)
def test_the_quick_way_to_write_a_line_agrees_with_its_listed_changes(text, options):
    used = DECODERS[Options(**options)]
    for part in used.segmentations(text):
        assert part.text(used.level) == part.written(part.separators(used.level))


@pytest.mark.parametrize("kind", ["typed", "ocr"])
def test_lines_get_the_same_result_in_batches_of_any_size(segmenter, monkeypatch, kind):
    lines = CORPUS.read_text("utf-8").splitlines() * 6
    lines[::5] = [line.replace("ے ", "ے") for line in lines[::5]]
    lines[1::5] = [line.replace("ر", "ر ", 1) for line in lines[1::5]]
    lines[2::5] = [line.replace("ا ", "ا", 1) for line in lines[2::5]]
    lines[40], lines[41] = " ".join(lines), "ہیلمرزنے\u2028گول کیا"  # a long line, and a rare separator
    text = "\r\n".join(lines)
    together = segmenter.changes(text, input=kind)
    assert len({change.confidence for change in together}) > 20
    for size in (1, 7):
        monkeypatch.setattr(decoder, "_BATCH", size)
        assert segmenter.changes(text, input=kind) == together


@given(TEXTS, OPTIONS)
def test_tags_are_well_formed(text, options):
    used = DECODERS[Options(**options)]
    line = ElementTree.fromstring(FORMATS["tags"].line(used, InputLine(text, 1, used.segmentations(text))))
    assert {element.tag for element in line.iter()} <= {
        "line",
        "char",
        "W",
        "R",
        "S",
        "P",
        "C1",
        "C2",
        "C3",
        "Rd",
        "A",
    }


@given(st.lists(PIECES, min_size=30, max_size=80).map("".join), OPTIONS)
def test_nothing_is_lost_where_a_line_is_cut(segmenter, text, options):
    usual, decoder.CHUNK_LENGTH = decoder.CHUNK_LENGTH, 40
    try:
        output, changes = segmenter.segment(text, **options), segmenter.changes(text, **options)
    finally:
        decoder.CHUNK_LENGTH = usual
    assert letters(output) == letters(text)
    assert applied(text, changes) == output


def test_a_long_line_is_segmented_like_its_sentences(segmenter):
    sentence = "ہم نے کل دریا کے کنارے سیر کی اور گھر آئے "
    assert segmenter.segment(letters(sentence) * 400, input="unspaced") == (sentence * 400).strip()


def test_the_record_of_a_long_line_is_whole(segmenter):
    line = 'وہ "گھرسے" \\ آیا \u2028' * 2000
    record = json.loads(wordseg("segment", "--format", "jsonl", stdin=line).out)
    assert (record["input"], record["text"]) == (line, segmenter.segment(line))
    assert len(record["changes"]) == 2000


def test_a_long_address_stays_whole(segmenter):
    address = "https://example.org/" + "گھرسےآیا" * 2000
    assert segmenter.segment(f"{address} گھرسےآیا") == f"{address} گھر سے آیا"
