"""The Urdu spellings of English phonemes, in the ARPAbet of the CMU Pronouncing Dictionary.

The tables are model-written.
"""

import re
from collections.abc import Sequence
from functools import cache

from lm_build.training.transliteration.model import PLACES, Sound, choices

_CONSONANTS = {
    "B": "ب",
    "CH": "چ",
    "D": "ڈ د",
    "DH": "د تھ",
    "F": "ف",
    "G": "گ",
    "HH": "ہ",
    "JH": "ج",
    "K": "ک",
    "L": "ل",
    "M": "م",
    "N": "ن",
    "NG": "نگ",
    "P": "پ",
    "R": "ر",
    "S": "س",
    "SH": "ش",
    "T": "ٹ ت",
    "TH": "تھ",
    "V": "و",
    "W": "و",
    "Y": "ی",
    "Z": "ز س",
    "ZH": "ژ ز ج",
}
_VOWELS = {
    "AA": ("آ او ا", "ا و -", "ا و", "ا ہ"),
    "AE": ("ای ا آ", "ی ا -", "ا ئی -", "ا"),
    "AH": ("ا ای او", "- ا ی و", "- ا ئ و", "ا ہ و ی"),
    "AO": ("او آ", "و ا", "و ا", "ا و"),
    "AW": ("آؤ او", "اؤ او و", "اؤ", "اؤ و"),
    "AY": ("آئی آئ ای", "ائ ائی ی ای", "ائ ائی", "ائی ائے ی"),
    "EH": ("ای ا", "ی - یئ", "ئ ئی -", "ے"),
    "ER": ("ار ایر اور", "ر ور یر ار", "ر ئر ور", "ر ور ئر"),
    "EY": ("ای آ", "ی ا ائی", "ئی -", "ے"),
    "IH": ("ا ای", "- ی", "ئ - ئی", "ی"),
    "IY": ("ای ا", "ی - یئ", "ئی ی", "ی ے ئی"),
    "OW": ("او", "و -", "و ئو", "و"),
    "OY": ("آئ اوئ", "وائ وئ وئی وائی", "وئ", "وائے وئے وئی"),
    "UH": ("ا او", "- و", "و", "و"),
    "UW": ("او", "و - یو", "و", "و یو"),
}
_VOWEL_LETTERS = re.compile(r"[aeiou]+|(?<=[^aeiou])y(?![aeou])")
_SILENT_E = re.compile(r"(?<=[^aeiou])e(?=[sd]?$|(?:ly|ment|ful|less|ness|man)s?$)")


def _vowel_letters(word: str, count: int) -> Sequence[str]:
    """Return the English letter behind each of a word's `count` vowels, or "?" where they do not pair up."""
    for spelling in (word, _SILENT_E.sub("", word)):
        groups = _VOWEL_LETTERS.findall(spelling)
        for letters in ([group[0] for group in groups], "".join(groups)):
            if len(letters) == count:
                return letters
    return "?" * count


@cache
def _vowel(phoneme: str, place: int, letter: str, following: str) -> Sound:
    stress = "unstressed" if phoneme[-1] == "0" else "stressed"
    context = f"{stress} {phoneme[:-1]}, {PLACES[place]}, spelt {letter}, before {following}"
    return Sound(context, choices(_VOWELS[phoneme[:-1]][place]))


@cache
def _consonant(phoneme: str, is_initial: bool, following: str) -> Sound:
    spellings = choices(_CONSONANTS[phoneme])
    if phoneme == "S" and is_initial and following in _CONSONANTS:  # school is spelt iskool as well
        spellings = ("اس", "س")
    elif phoneme == "NG" and following in ("K", "G"):
        spellings = ("ن",)
    return Sound(phoneme if following else f"final {phoneme}", spellings)


def sounds_of_phonemes(word: str, phonemes: Sequence[str]) -> list[Sound]:
    """Return the sounds of an English word. A vowel's context has its stress, its letter and its place."""
    is_vowel = [phoneme[-1].isdigit() for phoneme in phonemes]
    letters = iter(_vowel_letters(word, sum(is_vowel)))
    sounds = []
    for index, (phoneme, following) in enumerate(zip(phonemes, [*phonemes[1:], ""])):
        if not is_vowel[index]:
            sounds.append(_consonant(phoneme, index == 0, following))
            continue
        place = 0 if index == 0 else 3 if not following else 2 if is_vowel[index - 1] else 1
        if following[-1:].isdigit():
            following = "a vowel"
        elif following != "R":
            following = "the last consonant" if index + 2 == len(phonemes) else "a consonant"
        sounds.append(_vowel(phoneme, place, next(letters), following))
    return sounds
