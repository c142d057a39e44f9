"""The closed classes of variant spellings that `urdu-1` equates. The lists are model-written.

They are lists and not patterns, since a pattern would also match other words. کریگا is کرے گا (will do),
but بھیگا (wet) and میگا (mega) are words of their own.
"""

import re
from collections.abc import Iterator

from wordseg_lm.normalizers.urdu1.arabic_heh import ARABIC_HEH, with_arabic_heh
from wordseg_lm.normalizers.urdu1.numbers import BELOW_HUNDRED, NUMBER_WORDS

# Verb stems, by whether they end in a consonant or in a vowel.
_CONSONANT_STEMS = """
    کر رہ کہہ سک مل چل بن پڑ رکھ دیکھ سن سمجھ سوچ پوچھ لکھ پڑھ بول بیٹھ اٹھ ڈال نکل نکال چھوڑ بھیج پہنچ بڑھ
    مان جان رک روک ٹھہر کھول خرید بچ لگ چاہ گزر
"""
_VOWEL_STEMS = "آ جا پا لا کھا بتا بنا سنا دکھا فرما لگا اٹھا بچا بلا پہنچا سمجھا"
# Other words that end in یے: "for", perfects and polite imperatives, and "rupees".
_BEFORE_IYE = "ل ک د ج کہ کیج دیج لیج پیج روپ"
_PRONOUNS = "اس ان جس جن کس آپ ہم تم مجھ تجھ"
_POSTPOSITIONS = "کا کی کے کو سے نے میں پر"
# What those lists would give, but is another word: to tighten, to give birth, ached, lunged, a member of
# the League, of a cauldron, and of cloves.
_OTHER_WORDS = frozenset("کسنے جننے کسکا کسکی کسکے ہمکا ہمکی ہمکے لیگی دیگی لونگی".split())  # noqa: SIM905
# Each entry is a standard spelling, and then its variants.
_WORDS = """
    انہیں انھیں, انہوں انھوں, انہی انھی, جنہیں جنھیں, جنہوں جنھوں, تمہیں تمھیں, تمہی تمھی,
    تمہارا تمھارا, تمہاری تمھاری, تمہارے تمھارے, چاہئیں چاہییں چاہیئں چاہیئیں, پیے پیئے, ہوا ہؤا, ہوئے ہوے,
    علما علماء, طلبا طلباء, شعرا شعراء, وزرا وزراء, شہدا شہداء, انبیا انبیاء, اولیا اولیاء, فقہا فقہاء,
    خلفا خلفاء, وکلا وکلاء, شرکا شرکاء, اشیا اشیاء, اجزا اجزاء, اعضا اعضاء, ابتدا ابتداء, ارتقا ارتقاء,
    چھ چھے, تئیس تیئس تیئیس, چونتیس چوتیس, تینتالیس ترتالیس تنتالیس, چوالیس چونتالیس, پینتالیس پنتالیس,
    سینتالیس سنتالیس, انچاس اننچاس, اکیاون اکاون, ترپن تریپن, چون چوون, تریسٹھ ترسٹھ, چونسٹھ چوسٹھ,
    سڑسٹھ سرسٹھ, انہتر انھتر, اکہتر اکھتر, چوہتر چوھتر, پچھتر پچہتر, چھہتر چھیہتر چھیتر, ستتر ستہتر,
    اٹھہتر اٹھتر, اکیاسی اکاسی, اکیانوے اکانوے, ننانوے نناوے, ڈھائی اڑھائی, اعشاریہ عشاریہ
"""
# Words that are also written with a space, and the spelling that each then gets.
_SPACED = {
    "کیوں کہ": "کیونکہ",
    "چوں کہ": "چونکہ",
    "حالاں کہ": "حالانکہ",
    "چناں چہ": "چنانچہ",
    "جب کہ": "جبکہ",
    "تا کہ": "تاکہ",
    "فی صد": "فیصد",
    "انشاء اللہ": "ان شاء اللہ",
    "انشا اللہ": "ان شاء اللہ",
}


def _hamza_variants() -> Iterator[tuple[str, str]]:
    """Yield the spellings with hamza of words such as لیے, each with its standard spelling."""
    for stem in f"{_BEFORE_IYE} {_CONSONANT_STEMS}".split():
        yield from ((stem + ending, stem + "یے") for ending in ("ئے", "یئے", "ئیے"))
    for stem in _VOWEL_STEMS.split():  # آئے (came) is not آئیے (please come)
        yield stem + "یئے", stem + "ئیے"
    for start, word in (("کی", "کے"), ("کے", "کے"), ("اس", "اس")):
        yield from ((start + ending, f"{word} لیے") for ending in ("لیے", "لئے", "لیئے", "لئیے"))


def _joined_futures() -> Iterator[tuple[str, str]]:
    """Yield each future tense that is written as one word, with its two words."""
    verbs = [stem + ending for stem in _CONSONANT_STEMS.split() for ending in ("ے", "یں", "وں", "و")]
    verbs += [stem + ending for stem in _VOWEL_STEMS.split() for ending in ("ئے", "ئیں", "ؤں", "ؤ")]
    verbs += ["ہو", "ہوں", "دے", "دیں", "دوں", "دو", "لے", "لیں", "لوں", "لو", "کہے", "کہیں", "کہوں", "کہو"]
    for verb in verbs:
        joining = verb.replace("ے", "ی").replace("ں", "ن")  # those two letters cannot join the next
        for suffix in ("گا", "گی", "گے"):
            yield from ((start + suffix, f"{verb} {suffix}") for start in (verb, joining))


def _variants() -> Iterator[tuple[str, str]]:
    """Yield each variant spelling of one word, with the standard word or words."""
    yield from _hamza_variants()
    yield from _joined_futures()
    for pronoun in _PRONOUNS.split():
        yield from ((pronoun + word, f"{pronoun} {word}") for word in _POSTPOSITIONS.split())
    for standard, *variants in map(str.split, _WORDS.split(",")):
        yield from ((variant, standard) for variant in variants)
    for number in BELOW_HUNDRED[11:19]:  # the ordinals of the numbers that end in heh
        yield from ((f"{number[:-1]}ھ{ending}", number + ending) for ending in ("واں", "ویں"))
    for spaced, standard in _SPACED.items():
        if (unspaced := spaced.replace(" ", "")) != standard:
            yield unspaced, standard


def _with_arabic_keyboard(table: dict[str, str]) -> dict[str, str]:
    """Add each entry as it is typed with Arabic heh, for ہ alone and for both of Urdu's letters."""
    return table | {
        typed: standard
        for variant, standard in table.items()
        for typed in (variant.replace("ہ", ARABIC_HEH), with_arabic_heh(variant))
    }


VARIANTS = {variant: standard for variant, standard in _variants() if variant not in _OTHER_WORDS}
# A number word must be recognised before Arabic heh is read. Only چھ (six) could then be another word, چہ.
_STANDARD = _with_arabic_keyboard(VARIANTS | {word: word for word in NUMBER_WORDS - {"چھ"}})
_STANDARD_OF_SPACED = _with_arabic_keyboard(_SPACED)
_SPACED_WORD = re.compile(f" ({'|'.join(_STANDARD_OF_SPACED)})(?= )")


def standardize_spellings(words: list[str]) -> list[str]:
    """Replace each listed variant with its standard spelling. That may part or join words."""
    text = f" {' '.join(map(_STANDARD.get, words, words))} "
    return _SPACED_WORD.sub(lambda spaced: f" {_STANDARD_OF_SPACED[spaced[1]]}", text).split()
