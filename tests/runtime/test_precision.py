"""Correct text that looks like a slip, and that must be left alone. The sentences are model-written."""

import json

import pytest

from tests.conftest import wordseg, zwnj
from wordseg_lm.decoding.protecting.letter_lists import letter_lists


@pytest.mark.parametrize(
    "line",
    [
        "احمد نواز اور کلثوم نواز کل آئیں گے",
        "غوث بخش نے کھیت میں پانی لگایا",
        "بارش کی وجہ سے روڈ بند تھا",
        "اللہ اپنے نیک بندوں کو پسند کرتا ہے",
    ],
)
def test_a_surname_or_a_free_word_is_no_suffix(segmenter, line):
    assert segmenter.segment(line) == line


def test_an_attested_suffix_is_still_joined(segmenter):
    assert segmenter.segment("گاؤں کے لوگ بہت مہمان نواز ہیں") == zwnj("گاؤں کے لوگ بہت مہمان_نواز ہیں")


@pytest.mark.parametrize(
    "line",
    [
        "رسول اللہ صلی اللہ علیہ وآلہ وسلم نے سچ بولنے کا حکم دیا",
        "اللہ تبارک وتعالیٰ سب کی سنتا ہے",
        "خط السلام علیکم ورحمۃ اللہ وبرکاتہ سے شروع ہوا",
    ],
)
def test_a_blessing_keeps_its_attached_and(segmenter, line):
    assert segmenter.segment(line, level="written") == line


@pytest.mark.parametrize("kind", ["typed", "ocr"])
@pytest.mark.parametrize("line", ["حروف ج چ ح خ سیکھو", "چار حصے ہیں: ا ب ج د", "ر ڑ ز ژ"])
def test_a_list_of_letters_spells_no_word(segmenter, line, kind):
    assert segmenter.segment(line, input=kind, level="written") == line


def test_lone_letters_out_of_order_are_no_list():
    assert list(letter_lists("ا ر د و اور ک ت ا ب")) == []


def test_an_early_zer_is_not_given_to_a_pronoun(segmenter):
    assert segmenter.segment("وہ ِدن بہت لمبا تھا", level="written") == "وہ ِدن بہت لمبا تھا"


def test_confidences_survive_thousands_of_tied_paths():
    record = json.loads(wordseg("segment", "--input", "ocr", "--format", "jsonl", stdin="ا" * 6000).out)
    assert all(0 <= token["confidence"] <= 1 for token in record["tokens"])


def test_half_an_emoji_may_end_a_line_of_ocr(segmenter):
    assert segmenter.segment("وہ آیا\ud83d\nہم کر تے ہیں", input="ocr").endswith("کرتے ہیں")


def test_a_doubled_word_is_not_run_together_by_mending(segmenter):
    mended = segmenter.segment(
        "اس نے وروازہگھولا اور ساتھسات چلتا ر ا، اور را تکوروشنی ہوتی ے۔", mend=True, level="written"
    )
    assert "ساتھ ساتھ" in mended


def test_unusual_urdu_gets_urdu_code_points_and_arabic_does_not(segmenter):
    assert (
        segmenter.segment("ٹيڑھے ميڑھے كنگورے چٹخے", level="written", normalize=True)
        == "ٹیڑھے میڑھے کنگورے چٹخے"
    )
    arabic = "الحمد لله الذي هدانا لهذا وما كنا لنهتدي"
    assert segmenter.segment(arabic, level="written", normalize=True) == arabic


@pytest.mark.parametrize(
    "line",
    [
        "کل میں نے ابا سے پیسے مانگے",
        "اس نے سال بھر میں کافی کما لیا تھا",
        "بچے اسکول میں کوڈنگ سیکھتے ہیں",
        "فوج کا ہراول دستہ آگے بڑھا",
        "محلے میں نئی سپرمارکیٹ کھلی ہے",
    ],
)
def test_a_rare_word_is_not_turned_into_commoner_ones(segmenter, line):
    assert segmenter.segment(line, level="written") == line


@pytest.mark.parametrize(
    "blessing",
    [
        "صلی اللہ علیہ و سلم",
        "صلی اللہ علیہ و آلہ و سلم",
        "اللہ عز و جل",
        "اللہ سبحانہ و تعالی",
        "و رحمۃ اللہ و برکاتہ",
        "صَلَّی اللہُ عَلَیہِ وَ سَلَّم",
    ],
)
def test_a_blessing_may_have_a_space_after_its_and(segmenter, blessing):
    spaced, attached = (f"{form} کا فرمان ہے" for form in (blessing, blessing.replace(" و ", " و")))
    assert segmenter.segment(spaced, level="written") == spaced
    assert segmenter.segment(spaced, canonical=True) == segmenter.segment(attached, canonical=True)
