"""Classifies what stands on each side of a gap. A class is one character, so that it makes a quick key.

A joiner is a letter that connects to the next one. After a non-joiner a space hardly shows, which is why
writers leave it out.
"""

import unicodedata

from wordseg_lm.memo import Memo
from wordseg_lm.script import atoms, letters

# Before a gap. NASAL is ں and BARI_YE is ے. The last two are Unicode's presentation forms.
JOINER, NON_JOINER, NASAL, BARI_YE, FINAL_FORM, JOINING_FORM = "jnNyfm"
# After a gap. STRAY and DISPLACED follow a space that a recogniser may have put one letter early.
LETTER, NEVER_FIRST, HAMZA, STRAY, DISPLACED = "lxhsd"
# On either side.
NUMBER, LATIN, OPENING, CLOSING, PAUSE, SYMBOL, EDGE = "0a(),*|"
URDU_PAUSE, HONORIFIC, DIACRITIC = "!~^"  # the last has no letter to sit on

LETTERS = frozenset("jnNyfmlxhsd")
PAUSES = frozenset(",!")
ALPHANUMERIC = frozenset("0a")

_CLASSES = {atoms.NUMBER: NUMBER, atoms.LATIN: LATIN, atoms.COMMA: PAUSE, atoms.STOP: PAUSE}
_HONORIFICS = "\ufdfa\ufdfb\ufdfe\ufdff" + "".join(map(chr, range(0xFD40, 0xFD50)))
_BRACKETS = {"Ps": OPENING, "Pe": CLOSING}


def of_atom(kind: str, text: str) -> str:
    """Return the class of a token that is no Urdu word. `kind` is its class token."""
    if text[0] in ".…":
        return PAUSE
    if text[0] in "،۔؟؛":
        return URDU_PAUSE
    if text[0] in _HONORIFICS:
        return HONORIFIC
    if text[0] in letters.FINAL_DIACRITICS:
        return DIACRITIC
    return _CLASSES.get(kind) or (
        CLOSING if text[0] in "%٪" else _BRACKETS.get(unicodedata.category(text[0]), SYMBOL)
    )


def _ending(letter: str) -> str:
    if letters.is_joiner(letter):
        if letters.is_final_form(letter):
            return FINAL_FORM
        return JOINING_FORM if letters.is_joining_form(letter) else JOINER
    return {"ں": NASAL, letters.BARI_YE: BARI_YE}.get(letters.fold(letter)[-1:], NON_JOINER)


_endings = Memo(_ending)


def ending(text: str) -> str:
    """Return the class on the near side of the gap that follows some letters."""
    return _endings[letters.last_letter(text)]


def beginning(key: str) -> str:
    """Return the class on the far side of the gap that comes before some folded letters."""
    if key.startswith("ء"):
        return HAMZA
    return NEVER_FIRST if key[:1] in letters.NEVER_FIRST else LETTER
