"""The rules of `urdu-1` for Unicode forms, code points, diacritics, case, tags and punctuation.

No rule may change with Python's version of Unicode. Categories therefore come from Unicode 3.2, which Python
keeps, and later characters are listed by range. Unicode itself guarantees that NFC and NFKC are stable.
"""

import re
import unicodedata
from functools import lru_cache

# Arabic presentation forms, Latin ligatures and full-width ASCII. NFKC of all text would turn 10² into 102.
_COMPATIBILITY_FORM = re.compile("[\ufb00-\ufb06\ufb50-\ufdfc\ufe70-\ufefc\uff01-\uff5e]")
_BLESSINGS = "\ufdfa\ufdfb"  # each is a phrase, and is typed with no space before it
_ALEF, _ALLAH = "\u0627", "\ufdf2"
_HAMZA_ABOVE = "\u0654"

# Vowel signs, honorific and Quranic signs, and tatweel. Madda and hamza may be part of a letter, and wait.
_DIACRITICS = (
    "\u0610-\u061a\u0640\u064b-\u0652\u0656-\u065f\u0670\u06d6-\u06dc\u06df-\u06e8\u06ea-\u06ed"
    "\u0898-\u089f\u08ca-\u08e1\u08e3-\u08ff\ufbb2-\ufbc2\ufe73"
)
# The soft hyphen, joiners, direction controls, variation selectors and the byte-order mark.
_INVISIBLE = "\xad\u034f\u061c\u200c-\u200f\u202a-\u202e\u2060-\u2069\ufe00-\ufe0f\ufeff"
_IGNORED = re.compile(f"[{_DIACRITICS}{_INVISIBLE}]")
_LOOSE_MADDA_OR_HAMZA = re.compile("[\u0653-\u0655\u0674]")
_LETTERS = {
    "\u064a": "ی",  # Arabic yeh
    "\u0649": "ی",  # alef maksura
    "\u0643": "ک",  # Arabic kaf
    "\u0629": "ۃ",  # teh marbuta
    "\u06d5": "ہ",  # ae
    "\u06c0": "ہ",  # heh with the hamza of izafat, in its two encodings
    "\u06c2": "ہ",
    "\u0623": "ا",  # alef with hamza above, with hamza below and with wasla
    "\u0625": "ا",
    "\u0671": "ا",
    "\u0676": "ؤ",  # high hamza waw
    "\u0678": "ئ",  # high hamza yeh
    "\u06d3": "ئے",  # yeh barree with hamza
}
_OTHER_CODE_POINT = re.compile(f"[{''.join(_LETTERS)}]")

_TAG = re.compile(
    r"\[(?:[ -Z^-~]{1,80}| ?[^\s\[\]]{1,30}(?: [^\s\[\]]{1,30}){0,2} ?)\]"  # ASCII, or up to three words
    r"|</?[A-Za-z|][^\s<>]{0,40}>|<[\u0621-\u06d3_]{1,30}>"
)

_PLAIN_WORD = re.compile("[\u0621-\u063a\u0641-\u064a\u0679-\u06d3]+")
_SPOKEN_SYMBOLS = "+=×÷°" + "".join(map(chr, range(0x20A0, 0x20D0)))  # with the block of currency signs
# Punctuation, symbols and emoji that Unicode 3.2 lacks.
_LATER_SEPARATOR = re.compile(
    "[\u0600-\u060f\u061d\u061e\u06de\u08e2\u2000-\u206f\u2190-\u2bff\u2e00-\u2e7f\ufd40-\ufd4f\ufdcf\ufdfd-\ufdff"
    "\ufe10-\ufe1f\U0001f000-\U0001faff\U000e0000-\U000e01ef]"
)
_LOOSE_APOSTROPHE = re.compile("(?<![a-z])'|'(?![a-z])")
_INITIAL_ASPIRATION = re.compile("(?<![^ ])ھ(?=[^ ])")  # ھ aspirates a consonant, so it starts no word


def _decompose(form: re.Match[str]) -> str:
    letters = unicodedata.normalize("NFKC", form[0])
    # NFKC puts a space before the isolated form of a diacritic.
    return f" {letters} " if form[0] in _BLESSINGS else letters.lstrip(" ")


def fold_characters(text: str) -> str:
    """Return the text in NFC, with Urdu's code points and no Arabic diacritics or invisible characters."""
    # Some fonts draw the ligature of Allah with no alef, so typists put one before it.
    text = _COMPATIBILITY_FORM.sub(_decompose, text.replace(_ALEF + _ALLAH, _ALLAH))
    text = unicodedata.normalize("NFC", _IGNORED.sub("", text))
    text = _OTHER_CODE_POINT.sub(lambda letter: _LETTERS[letter[0]], text)
    return _LOOSE_MADDA_OR_HAMZA.sub("", text.replace("ی" + _HAMZA_ABOVE, "ئ"))


def remove_tags(text: str) -> str:
    """Replace each annotation such as [noise] or <unk> with a space."""
    return _TAG.sub(" ", text) if "[" in text or "<" in text else text


def _word_character(character: str) -> str:
    """Return what a character contributes to words: itself, its lower case, a word of its own, or a space."""
    category = unicodedata.ucd_3_2_0.category(character)
    if character in "'’":
        return "'"
    if character in _SPOKEN_SYMBOLS or category == "Sc":
        return f" {character} "
    if category[0] in "PSZ" or category in ("Cc", "Cf", "Cs") or _LATER_SEPARATOR.match(character):
        return " "
    is_latin = character < "\u0220" or "\u1e00" <= character < "\u1efa"
    return character.lower() if is_latin else character


@lru_cache(maxsize=1 << 16)
def _words_of_token(token: str) -> tuple[str, ...]:
    if not _PLAIN_WORD.fullmatch(token):
        token = _LOOSE_APOSTROPHE.sub(" ", "".join(map(_word_character, token)))
    words = _INITIAL_ASPIRATION.sub("ہ", token).split()
    return tuple(word for word in words if word != "ء")  # alone, hamza is the sign of a year


def split_words(text: str) -> list[str]:
    """Return the words, with Latin letters in lower case. Punctuation parts words, as a space does."""
    return [word for token in text.split() for word in _words_of_token(token)]
