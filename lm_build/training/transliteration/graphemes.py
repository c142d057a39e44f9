"""The Urdu spellings of Latin letters, for names that are read as in Spanish or in romanised Hindi.

The tables are model-written.
"""

import re
from functools import cache

from lm_build.training.transliteration.model import PLACES, Sound, choices

_CONSONANTS = {
    "b": "ب",
    "c": "ک",
    "d": "ڈ د",
    "f": "ف",
    "g": "گ",
    "h": "ہ ح",
    "j": "ج ی",
    "k": "ک",
    "l": "ل",
    "m": "م",
    "n": "ن",
    "p": "پ",
    "q": "ق ک",
    "r": "ر",
    "s": "س ز",
    "t": "ٹ ت",
    "v": "و",
    "w": "و",
    "x": "کس",
    "z": "ز",
    "bh": "بھ",
    "ch": "چ ک ش خ",
    "ck": "ک",
    "cz": "چ",
    "dh": "دھ ڈھ",
    "gh": "گھ غ گ",
    "jh": "جھ",
    "kh": "کھ خ",
    "ph": "ف پھ",
    "qu": "ک کو",
    "sh": "ش",
    "sz": "ش",
    "th": "تھ ٹ",
    "zh": "ژ",
    "chh": "چھ",
    "sch": "ش",
    "tch": "چ",
}
_SOFTENED = {"c": "س چ", "g": "ج گ"}  # before e, i and y
_VOWELS = {
    "a": ("ا آ ای", "ا - ی", "ا -", "ا ہ"),
    "e": ("ای ا", "ی -", "ئ - ئی", "ے - ی"),
    "i": ("ا ای", "ی -", "ئی ئ ی", "ی"),
    "o": ("او آ", "و - ا", "و", "و"),
    "u": ("ا او یو", "و - یو", "و ؤ", "و"),
    "y": ("ی", "ی ائی", "ی ئی", "ی ے"),
    "aa": ("آ", "ا", "ا", "ا"),
    "ai": ("ای آئی", "ی ائی ائ", "ائی", "ائی ئی ے"),
    "au": ("او آ", "و اؤ ا", "اؤ", "اؤ و"),
    "ay": ("ای آی", "ی ای ائ", "ای", "ے ائے"),
    "ee": ("ای", "ی", "ئی", "ی"),
    "ei": ("ای آئ", "ی ائ ئی", "ئی", "ئی ی"),
    "ey": ("ای", "ی", "ی", "ی ے"),
    "ie": ("ای", "ی یئ", "ئی", "ی"),
    "oo": ("او", "و", "و", "و"),
    "ou": ("او", "و اؤ", "و", "و"),
}
_GRAPHEME = re.compile("|".join(sorted([*_CONSONANTS, *_VOWELS], key=len, reverse=True)))
_DOUBLED_CONSONANT = re.compile(r"([^aeiouh])\1")


@cache
def _sound(previous: str, grapheme: str, following: str, is_last_syllable: bool) -> Sound:
    """Return the sound of a grapheme between two others. An empty neighbour is the end of the name."""
    if grapheme in _VOWELS:
        place = 0 if not previous else 3 if not following else 2 if previous in _VOWELS else 1
        syllable = "last" if is_last_syllable else "earlier"
        before = "a vowel" if following in _VOWELS else "a consonant"
        spellings = choices(_VOWELS[grapheme][place])
        if place == 3 and previous in _VOWELS and grapheme in "ei":
            spellings = ("ئی", "ئے")
        return Sound(f"{grapheme}, {PLACES[place]}, in the {syllable} syllable, before {before}", spellings)
    if grapheme in _SOFTENED and following.startswith(("e", "i", "y")):
        return Sound(f"soft {grapheme}", choices(_SOFTENED[grapheme]))
    if grapheme == "s" and not previous and following in _CONSONANTS:
        return Sound("initial s before a consonant", ("اس", "س"))
    return Sound(grapheme if previous else f"initial {grapheme}", choices(_CONSONANTS[grapheme]))


def sounds_of_letters(name: str) -> list[Sound]:
    """Return the sounds of a name in lower-case ASCII letters."""
    graphemes = _GRAPHEME.findall(_DOUBLED_CONSONANT.sub(r"\1", name))
    last_vowel = max((index for index, grapheme in enumerate(graphemes) if grapheme in _VOWELS), default=0)
    neighbours = zip(["", *graphemes], graphemes, [*graphemes[1:], ""])
    return [_sound(*three, index >= last_vowel) for index, three in enumerate(neighbours)]
