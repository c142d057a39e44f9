"""The normaliser urdu-1: what it equates, what it keeps apart, and that it never changes."""

import hashlib
import random
import re
import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.conftest import ROOT
from wordseg_lm.normalizers.urdu1 import normalize_pair
from wordseg_lm.normalizers.urdu1.numbers import BELOW_HUNDRED, NUMBER_WORDS, spell_numbers
from wordseg_lm.normalizers.urdu1.spellings import VARIANTS


def normalized(text):
    return normalize_pair(text, "")[0]


SAME = {
    "Unicode forms": ["آؤ گئے", unicodedata.normalize("NFD", "آؤ گئے"), "\ufe81\ufe85 \ufb94\ufe8c\ufbaf"],
    "Arabic code points": ["کیا یہ کھانا ہے", "كيا يه كهانا هے", "کىا یە کھانا ھے"],
    "hamza": ["گئے", "گۓ", "گی\u0654ے"],
    "diacritics": ["فورا اعلی خانہ", "فوراً اعلیٰ خانۂ", "فَـورا اعلیؓ خانۀ"],
    "ligatures": ["اللہ صلی اللہ علیہ وسلم", "اﷲﷺ", "ﷲ ﷺ"],
    "invisible characters": ["خوبصورت گھر", "\u200fخوب\u200cصورت\u00a0گھر\ufeff"],
    "punctuation": ["ہاں وہ آیا", "”ہاں،وہ آیا۔“", "(ہاں) - وہ… آیا؟ 🙂"],
    "Latin case": ["don't go", "DON’T Go!", "'Don't' ｇｏ"],
    "tags": ["وہ آیا", "[noise] وہ <unk> آیا [موسیقی]", "<|ur|>وہ [a door shuts far away] آیا"],
    "for": ["کے لیے", "کے لئے", "کیلئے", "کیلیے", "کےلیئے", "كيلۓ"],
    "imperatives": ["دیکھیے آئیے", "دیکھئے آیئے"],
    "futures": ["کرے گا ہوں گے ہو گی", "کریگا ہونگے ہوگی", "کرےگا ہوںگے ہوگی"],
    "pronouns": ["انہیں اس کا", "انھیں اسکا", "انهیں اسکا"],
    "conjunctions": ["کیونکہ جبکہ", "کیوں کہ جب کہ"],
    "digits": ["25", "۲۵", "٢٥", "२५", "پچیس"],
    "separators": ["125000", "125,000", "1,25,000", "۱۲۵٬۰۰۰", "ایک لاکھ پچیس ہزار", "سوا لاکھ", "1.25 لاکھ"],
    "a year": ["1947", "1947ء", "۱۹۴۷ ء", "1,947", "انیس سو سینتالیس", "ایک ہزار نو سو سنتالیس"],
    "a hundred": ["100", "سو", "ایک سو", "1 سو"],
    "hundreds": ["2500", "پچیس سو", "دو ہزار پانچ سو", "ڈھائی ہزار", "2.5 ہزار"],
    "decimals": ["3.14", "۳٫۱۴", "تین اعشاریہ ایک چار", "تین اعشاریہ چودہ"],
    "a half": ["3.5", "ساڑھے تین", "تین اعشاریہ پانچ"],
    "a sign": ["-0.5", "−.5", "منفی صفر اعشاریہ پانچ"],
    "a range": ["5-6", "5 6", "پانچ چھے"],
    "per cent": ["40%", "۴۰ ٪", "%40", "چالیس فیصد", "40 فی صد"],
    "ordinals": ["14ویں 9واں", "14 ویں نواں", "چودھویں نواں"],
}
DIFFERENT = [
    *("بھاؤ|بہاؤ", "کھا|کہا", "پھر|پہر", "ہے|ہی", "میں|مین", "آم|ام", "آم|عام", "کہ|کے", "نہ|نا", "گئے|گے"),
    *("آئے|آئیے", "گئی|گی", "لیے|لے", "پئے|پیے", "بھیگا|بھے گا", "لیگی|لے گی", "کسنے|کس نے", "جواب|جو اب"),
    *("ساٹھ|ساتھ", "تیس|تئیس", "بہتر|بہتری", "دو تین|23", "دو تین|پانچ", "20 5|25", "2 100|200", "دو دو|دو"),
    *("-5|5", "+5|5", "1.5|15", "1.5|1 5", ".5|5", "1,5|15", "007|7", "5%|5", "$5|5", "10²|102", "1½|11/2"),
    *(
        "we're|were",
        "résumé|resume",
        "कम|काम",
        "وہ (گھر) آیا|وہ آیا",
        "[یہ بات اس نے کہی]|",
        "3 < 5 اور 7 > 2|3 2",
    ),
]


@pytest.mark.parametrize("texts", SAME.values(), ids=SAME)
def test_these_are_the_same(texts):
    for text in texts[1:]:
        for pair in (texts[0], text), (text, texts[0]):
            reference, hypothesis = normalize_pair(*pair)
            assert reference == hypothesis != ""


@pytest.mark.parametrize("pair", DIFFERENT)
def test_these_stay_different(pair):
    reference, hypothesis = normalize_pair(*pair.split("|"))
    assert reference != hypothesis


@pytest.mark.parametrize(
    "text", ["وہ سو گیا", "مجھے دے دو", "اس کے سوا دو لوگ", "لاکھ لاکھ شکر", "دس بیس ہزار"]
)
def test_words_that_look_like_numbers_stay(text):
    assert normalized(text) == text


def test_arabic_heh_takes_the_letter_that_it_is_aligned_to():
    assert normalize_pair("کہا کھا", "کها کها کها")[1] in ("کہا کھا کہا", "کہا کہا کھا")


def test_each_number_has_words_of_its_own():
    values = [*range(3000), *range(99_900, 101_300), *(7**power for power in range(5, 25))]
    assert len(set(BELOW_HUNDRED)) == 100
    assert len({normalized(str(value)) for value in values}) == len(values)


@given(st.integers(-(10**13) + 1, 10**13), st.from_regex(r"(\.[0-9]{1,4})?%?", fullmatch=True))
def test_a_number_equals_its_words_and_its_grouped_digits(whole, rest):
    words = spell_numbers(f"{whole:,}{rest}")
    assert not re.search("[0-9%.,-]", words)
    assert normalized(words) == normalized(f"{whole}{rest}")


@given(st.text("هہھ ب1.[]ءسو-"), st.text("هہھ ب"))
def test_the_reference_s_word_count_does_not_depend_on_the_hypothesis(reference, hypothesis):
    assert len(normalize_pair(reference, hypothesis)[0].split()) == len(normalized(reference).split())


def test_it_imports_nothing_else_of_the_project():
    for path in (ROOT / "wordseg_lm/normalizers").rglob("*.py"):
        assert not re.search(r"(from|import) wordseg_lm(?!\.normalizers\.urdu1)", path.read_text("utf-8"))


def frozen_inputs():
    """Yield every character of old standing, every listed word, and random mixtures of the rules' cases."""
    blocks = *range(0x600, 0x700), *range(0x870, 0x900), *range(0x2000, 0x2C00), *range(0xFB00, 0x10000)
    old = (code for code in range(0x3400) if unicodedata.ucd_3_2_0.category(chr(code)) != "Cn")
    yield from (f"ب{chr(code)}ت {chr(code)}5" for code in sorted({*blocks, *old, 0x1F642}))
    yield from sorted(VARIANTS)
    yield from map(str, range(2200))
    pieces = [
        *sorted(NUMBER_WORDS)[::6],
        *[
            "ایک",
            "سو",
            "ہزار",
            "لاکھ",
            "کروڑ",
            "ارب",
            "کھرب",
            "ڈیڑھ",
            "ڈھائی",
            "ساڑھے",
            "سوا",
            "پونے",
            "اعشاریہ",
        ],
        *[
            "0",
            "1",
            "5",
            "19",
            "000",
            "۲۵",
            "ویں",
            "واں",
            "کیوں کہ",
            "فی صد",
            "انشا اللہ",
            "noise",
            "It",
            "کها",
        ],
        *",،.۔٫-+%ءھه[]<>'(",
    ]
    chance = random.Random(0)  # only its `random` is the same in every Python
    for _ in range(5000):
        chosen = [pieces[int(chance.random() * len(pieces))] for _ in range(6)]
        yield "".join(piece + " " * (chance.random() < 0.7) for piece in chosen)


def test_it_is_frozen():
    """Published figures depend on these results. Never update the digest: write urdu-2 instead."""
    results = [(text, *normalize_pair(text, text.replace("ه", "ھ"))) for text in frozen_inputs()]
    assert hashlib.sha256(ascii(results).encode()).hexdigest()[:32] == "79254cd62ada85cb25a7124ff796b32a"


@pytest.mark.parametrize(("one", "other"), [("100 کروڑ", "ایک ارب"), ("150 ہزار", "150000")])
def test_a_large_count_of_a_scale_is_the_same_number(one, other):
    first, second = normalize_pair(one, other)
    assert first == second
