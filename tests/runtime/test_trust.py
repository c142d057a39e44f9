"""What must be left alone, and what no option may turn into another word. The rows are model-labelled."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.conftest import CORPUS, build, wordseg
from wordseg_lm import Segmenter

DIRTY = "ہم نےکل دریا کےکنارےسیر کی اورپھر گھرچلےگئے\n" * 5  # after which the judge is bold
KEPT = {
    "a compound or an affix": "غیرملکی ماہرین نے خودکش حملے کی بےحد مذمت کی",
    "a solid compound with و": "اس نے بڑے زوروشور سے صبروتحمل کا درس دیا",
    "Arabic that is often quoted": 'اس نے لکھا "سمعنا واطعنا غفرانک ربنا والیک المصیر" اور بات ختم کی',
    "a template over several lines": "{{معلومات شہر\n| نام کاماخذ = دریا\n| تصویر = پرانےبازار.jpg\n}}",
    "an ending on a Latin word": "یہ سب fileوں میں ہے",
    "a word that a line break has cut": "اس سال شہر کے تمام لوگوں سے اس کا ر\nویہ اچھا رہا",
    "Arabic with no vowel marks": "اس نے کہا: قال الرجل لاخیہ ما لک لا تاتی الی المدرسۃ فی ھذاالیوم",
}


@pytest.mark.parametrize("text", KEPT.values(), ids=KEPT)
def test_even_dirty_text_keeps(segmenter, text):
    assert segmenter.segment(DIRTY + text, level="written").endswith("\n" + text)


def test_fused_urdu_after_a_quotation_is_repaired(segmenter):
    arabic = "ولا حول ولا قوۃ إلا باللہ العلی العظیم"
    assert segmenter.segment(f"{arabic} کہہ کرچلےگئے") == f"{arabic} کہہ کر چلے گئے"


def test_a_displaced_space_in_a_compound_is_moved_and_not_removed(segmenter):
    assert segmenter.segment("وہ دولتم ند ہے", level="written") == "وہ دولت مند ہے"


@pytest.mark.parametrize("text", ["وہ اپنا کھانا خود پکاتا ہے", "سب کو اس فیصلے پر امید تھی"])
def test_a_free_word_is_not_glued_on_as_an_affix(segmenter, text):
    assert segmenter.segment(text) == text


def test_a_name_that_the_text_has_written_is_cut_less_readily(segmenter):
    def confidence(before):
        return segmenter.changes(f"{before}\nہیلمرزنے گول کیا", level="written")[-1].confidence

    assert confidence("کل ہیلمرز کی باری تھی") > confidence("کل کپتان کی باری تھی")


@pytest.mark.parametrize("text", ["1\ufe0f\u20e3", "🇵🇰", "👍🏽", "5\u0650"])
def test_a_grapheme_cluster_is_one_token(segmenter, text):
    assert [token.text for token in segmenter.tokenize(f"واہ {text}")] == ["واہ", text]


def test_a_legal_citation_ends_no_sentence():
    line = "مقدمہ دفعہ 12۔اے کے تحت درج ہوا۔"
    assert wordseg("segment", "--format", "sentences", stdin=line).out.count("\n") == 1


@pytest.mark.parametrize("name", ["ثانیہ", "ہانیہ", "لینکا", "میگی", "انگے"])
def test_respelling_leaves_a_name(segmenter, name):
    assert segmenter.segment(f"کل {name} آئی", respell=True).replace(" ", "") == f"کل{name}آئی"


@pytest.mark.parametrize("least", [0.1, 0.5, 0.9, 0.999, 1])
def test_a_respelling_is_made_whole_or_not_at_all(segmenter, least):
    assert segmenter.segment("وہ آئیگا", respell=True, min_confidence=least) in ("وہ آئیگا", "وہ آئے گا")


@pytest.mark.parametrize(
    "spellings",
    [
        ("یہ سچ ھے", "یہ سچ ہے"),
        ("سال ۲۰۲۰ میں", "سال ٢٠٢٠ میں", "سال 2020 میں"),
        ("خوب\xa0صورت شہر", "خوب صورت شہر", "خوبصورت شہر"),
        ("عليه السلام", "علیہ السلام"),
        ("ہم ان شاء اللہ ملیں گے", "ہم انشاءاللہ ملیں گے"),
    ],
)
def test_one_word_has_one_canonical_form(segmenter, spellings):
    assert len({segmenter.segment(text, canonical=True) for text in spellings}) == 1


@pytest.mark.parametrize("words", [("بھاؤ", "بہاؤ"), ("بھار", "بہار"), ("پھر", "پہر")])
def test_two_words_keep_two_canonical_forms(segmenter, words):
    assert len({segmenter.segment(word, canonical=True) for word in words}) == 2


RETYPED = [
    ("ی", "ي"),
    ("ک", "ك"),
    ("ہ", "ه"),
    (" ہ", " ھ"),
    ("ر", "رَ"),
    ("ے ", "ے"),
    ("ر ", "ر"),
    (" ", "\xa0"),
]


@given(
    st.sampled_from(CORPUS.read_text("utf-8").splitlines()),
    st.lists(st.sampled_from(RETYPED), max_size=3),
    st.sampled_from(["", " ۱۲", " خوب صورت", " انشاء اللہ", " کیلئے", " غیر ملکی"]),
)
def test_a_second_canonical_pass_changes_nothing(segmenter, line, retypings, more):
    for old, new in retypings:
        line = line.replace(old, new)
    once = segmenter.segment(line + more, canonical=True)
    assert segmenter.segment(once, canonical=True) == once


def test_an_adapted_model_keeps_a_word_that_its_corpus_always_writes_solid(segmenter, tmp_path):
    name, lines = "کوبازار", CORPUS.read_text("utf-8").splitlines()
    (corpus := tmp_path / "a.txt").write_text("".join(f"کل {name} {line}\n" for line in lines), "utf-8")
    build("model", corpus, "--base", "bundled", "-o", tmp_path / "adapted")
    assert name not in segmenter.segment(f"کل {name} میں")
    assert name in Segmenter(tmp_path / "adapted").segment(f"کل {name} میں")
