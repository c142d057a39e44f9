"""The canonical form, punctuation, sentences, and spans that must stay. The rows are model-written."""

import pytest

from wordseg_lm import Segmenter
from wordseg_lm.writing.sentences import split_sentences
from wordseg_lm.writing.spoken import spoken


@pytest.mark.parametrize(
    ("frame", "spellings"),
    [
        ("بچوں {} کھلونے خریدو", "کیلئے, کیلیے, کے لیے, کے لئے, کےلئے"),
        ("یہ نقشہ {}", "دیکھیے, دیکھئے, دیکھیئے, دیکھئیے"),
        ("اپنا نام {}", "لکھیے, لکھئے, لکھیئے"),
        ("رسی {}", "کھینچیے, کھینچئے"),
        ("کچھ تو {}", "سنائیے, سنایئے"),
        ("میری {} کھل گئی", "آنکھ, آںکھ"),
        ("اس نے لمبا {} لینا چاہا", "سانس, ساںس"),
        ("وہ رک گیا {} رات ہو چکی تھی", "کیونکہ, کیوںکہ, کیوں کہ"),
        ("وہ خوش {}", "ہونگے, ہوںگے, ہوں گے"),
    ],
)
def test_variants_have_one_canonical_form_that_a_second_pass_keeps(segmenter, frame, spellings):
    [form] = {segmenter.segment(frame.format(word), canonical=True) for word in spellings.split(", ")}
    assert segmenter.segment(form, canonical=True) == form


@pytest.mark.parametrize(("one", "other"), [("جائے", "جائیے"), ("ماں", "مان"), ("آئے", "آئیے")])
def test_another_ending_is_another_word(segmenter, one, other):
    assert segmenter.segment(one, canonical=True) != segmenter.segment(other, canonical=True)


@pytest.mark.parametrize("text", ["بقایہ رقم جمع کرا دو", "بستر بچھانہ مت بھولنا"])
def test_the_canonical_form_does_not_cut_a_misspelt_word(segmenter, text):
    assert len(segmenter.segment(text, canonical=True).split()) == len(text.split())


@pytest.mark.parametrize(
    ("typed", "right"),
    [("وہ گھرسے آیا", "وہ گھر سے آیا"), ("میری ماںنے کہا", "میری ماں نے کہا"), ("ماں نے کہا", "ماں نے کہا")],
)
def test_two_words_stay_two_in_the_canonical_form(segmenter, typed, right):
    assert segmenter.segment(typed, canonical=True) == right


@pytest.mark.parametrize(
    ("words", "spellings", "form"),
    [
        (["خوب", "صورت"], ["خوب صورت"], "خوب صورت"),
        (["خوب صورت"], ["خوب صورت", "خوبصورت"], "خوب صورت"),
        (["نیویارک"], ["نیو یارک", "نیویارک"], "نیویارک"),
        (["دیکھئے"], ["دیکھیے", "دیکھئے"], "دیکھئے"),
    ],
)
def test_own_words_are_their_canonical_form(words, spellings, form):
    segmenter = Segmenter(words=words, canonical=True)
    assert {segmenter.segment(f"یہ {spelling} ہے") for spelling in spellings} == {f"یہ {form} ہے"}


@pytest.mark.parametrize(
    "sentences",
    [
        ['بچے نے پوچھا "ابو کب آئیں گے؟" اور رونے لگا۔', "ماں چپ رہی۔"],
        ['"چائے پیو گے؟" دادی نے پوچھا۔', "میں نے سر ہلایا۔"],
        ['اس نے کہا "میں کل آؤں گا۔"', "پھر وہ چلا گیا۔"],
        ['اس نے پوچھا "کون ہے؟"', 'میں نے کہا "میں ہوں۔"'],
        ['اس کا ناول "ہم کہاں ہیں؟" بہت بکا۔'],
        ["اس خبر (کیا یہ سچ ہے؟) میں کچھ نہیں۔", "اسے چھوڑو۔"],
        ["یہ قول [سند نہیں ملی۔ تلاش جاری ہے۔] مشہور ہے۔"],
        ["یہ بات (جو (شاید) غلط ہے۔ خدا جانے) پھیل گئی۔"],
        ["(یہ پرانی بات ہے۔)", "اب حالات بدل چکے ہیں۔"],
        ["دو کام ہیں: 1۔ سبزی لانا۔", "2۔ کھانا پکانا۔"],
        ["شرطیں یہ ہیں: الف۔ عمر پوری ہو۔"],
        ["اجزا ۱۔ آٹا ۲۔ نمک ۳۔ پانی"],
        ["کل رنز تھے: 45۔", "ٹیم ہار گئی۔"],
        ["آم‘ سیب اور کیلے لاؤ۔", "دودھ‘ دہی رہنے دو۔"],
        ["\u202bتم آ گئے۔", "بیٹھو۔\u202c"],
        ["۔وہ شام کو آئے گا"],
        ["(۱)۔ دروازہ بند کرو۔", "ii. بتی بجھاؤ۔"],
        ["قیمت Rs. 50 ہے۔"],
        ['پہلا پردہ 32" کا ہے۔', "وہ چھوٹا ہے۔", 'دوسرا 40" کا ہے۔'],
        ["تختہ ۴’’ چوڑا ہے۔", "کیل ۲’’ لمبی ہے۔"],
        ['پائپ 2"x4" کا ہے۔', 'نلکا 1"کا ہے۔', 'اس نے کہا "لے لو۔ سستا ہے۔"'],
        ["قد 5' ہے۔", "دیوار 9' ہے۔"],
        ["بس نکل گئی :( میں پیدل آیا۔", "پھر چائے ملی :) مزہ آ گیا۔"],
        ["دیر ہو گئی :-(( معاف کرنا۔", "کل ملیں گے ;-) خدا حافظ۔"],
        ["شکریہ (: تم اچھے ہو۔", "افسوس ): وہ نہیں آیا۔"],
        ["وہ آیا (بہت دیر سے۔", "کام یہ ہیں: 1) جھاڑو دینا۔", "2) برتن دھونا۔"],
        ["وقفہ [0, 1) لو۔", "پھر (0, 1] لو۔"],
        ["علی )میرا بھائی( آیا۔", "سارہ )میری بہن( گئی۔"],
        ['وہ "دیر سے آیا۔', "سب سو چکے تھے۔", 'اس نے کہا "اٹھو۔ صبح ہو گئی۔"'],
        ['بات ختم ہوئی" سب اٹھ گئے۔', 'پھر ملیں گے" وہ بولا۔'],
        ['اس نے کہا" میں آؤں گا۔ تم ٹھہرو۔"', "میں رک گیا۔"],
        ['لفظ "قلم "لکھو۔', 'لفظ" دوات" مٹاؤ۔'],
        ["اس نے کہا:(یہ سچ ہے۔ مان لو) اور ہنسا۔"],
        ['وہ چیخا" چلو۔ اٹھو۔"', "سب اٹھ گئے۔"],
        ["اس نے کہا ’’ چلو۔ دیر ہو گئی۔ ‘‘", "پھر وہ چلا گیا۔"],
        ["( یہ پرانی بات ہے۔ )", "اب سب ٹھیک ہے۔"],
        ["یہ شعر (دیوان۔ 1) میں ہے۔"],
    ],
)
def test_sentences(sentences):
    assert split_sentences(" ".join(sentences)) == sentences


@pytest.mark.parametrize(
    ("typed", "right"),
    [
        ("آم‘ سیب‘ کیلے اور انگور لاؤ۔", None),
        ('پہلا پردہ 32" کا ہے اور دوسرا 40" کا ہے۔', None),
        ("بس نکل گئی :( میں پیدل آیا :-( مگر پہنچ گیا (: شکر ہے", None),
        ("آم ‘ سیب ‘ کیلے اور انگور لاؤ۔", None),
        ("آم' سیب' کیلے اور انگور لاؤ۔", None),
        ("اسے ’ نیا شہر ‘ کہتے ہیں۔", "اسے ’نیا شہر‘ کہتے ہیں۔"),
        ("اسے ’’ نیا شہر ‘‘ کہتے ہیں۔", "اسے ’’نیا شہر‘‘ کہتے ہیں۔"),
        ("؟تم کب آؤ گے", None),
        ("\u202b!ادھر آؤ ،جلدی", "\u202b!ادھر آؤ، جلدی"),
    ],
)
def test_punctuation(segmenter, typed, right):
    assert segmenter.segment(typed, level="written", punctuation=True) == (right or typed)


@pytest.mark.parametrize(
    "kept",
    [
        "\x1b[1;32mشہر\x1b[0m",
        "\x1b[01;31m\x1b[Kش\x1b[m\x1b[Kہر",
        r"\033[31mشہر\033[0m",
        "{{حوالہ |مصنف کانام=علی |صفحہ2=" + "9" * 100 + "}}",
        "| رنگ=سبز | شہرکانام=لاہور | تصویر2=شہرکامنظر 2.jpg",
    ],
)
def test_what_a_program_reads_stays(segmenter, kept):
    assert segmenter.segment(f"{kept} | وہ گھرسے آیا", level="written") == f"{kept} | وہ گھر سے آیا"


def test_a_colour_code_is_one_token_and_is_not_spoken(segmenter):
    line = "وہ \x1b[01;32mگھر\x1b[0m گیا"
    assert [token.text for token in segmenter.tokenize(line)] == [
        "وہ",
        "\x1b[01;32m",
        "گھر",
        "\x1b[0m",
        "گیا",
    ]
    assert spoken(line) == "وہ گھر گیا"
