"""Writes text as a speech recogniser gives it: words and numbers, with no punctuation, links or addresses."""

import re

from wordseg_lm.memo import Memo
from wordseg_lm.script.atoms import LATIN, NUMBER, WORD, atoms
from wordseg_lm.script.letters import DIRECTION_CONTROLS, ZWNJ

_SPOKEN_CLASSES = (WORD, NUMBER, LATIN)
_UNSPOKEN = str.maketrans("#@_", "   ", DIRECTION_CONTROLS)
_ADDRESS = re.compile(
    r"""
    # A link,
      (?:(?:https?|ftp|file)://|www\.|mailto:)[^\s۔،؟]*
    # an email address,
    | (?<![a-z0-9.+%_-])[a-z0-9.+%_-]{1,64}@[a-z0-9-]{1,63}(?:\.[a-z0-9-]{1,63})+
    # or the name of a site, which has a path or a common ending.
    | (?<![a-z0-9.-])(?:[a-z0-9-]{1,63}\.){1,8}
      (?:[a-z]{2,24}/[^\s۔،؟]*|(?:com|org|net|edu|gov|info|io|tv|pk|in|uk)(?![a-z0-9]))
    """,
    re.VERBOSE | re.IGNORECASE,
)


def _spoken_token(token: str) -> str:
    token = token.translate(_UNSPOKEN)
    return " ".join(text.replace(ZWNJ, " ") for kind, text in atoms(token) if kind in _SPOKEN_CLASSES)


_spoken_tokens = Memo(_spoken_token)


def without_addresses(text: str) -> str:
    """Replace each link, email address and name of a web site with a space."""
    return _ADDRESS.sub(" ", text) if "." in text or ":" in text else text


def without_punctuation(text: str) -> str:
    """Return a text's words and numbers. A ZWNJ becomes a space, since no recogniser has a unit for it."""
    return " ".join(" ".join([_spoken_tokens[token] for token in text.split()]).split())


def spoken(text: str, spells_numbers: bool = False) -> str:
    """Return what a reader would say of a text, with its numbers in digits or in words."""
    text = without_addresses(text)
    if spells_numbers:
        from wordseg_lm.normalizers.urdu1.numbers import spell_numbers  # few runs need its tables

        text = spell_numbers(text)
    return without_punctuation(text)
