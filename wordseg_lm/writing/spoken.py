"""Text as a speech recogniser gives it: words and numbers, with no punctuation."""

from wordseg_lm.memo import Memo
from wordseg_lm.script.atoms import LATIN, NUMBER, WORD, atoms
from wordseg_lm.script.letters import ZWNJ

_SAID = (WORD, NUMBER, LATIN)


def _said(token: str) -> str:
    return " ".join(text.replace(ZWNJ, " ") for kind, text in atoms(token) if kind in _SAID)


_known = Memo(_said)


def spoken(text: str) -> str:
    """A ZWNJ becomes a space, since no recogniser has a unit for it."""
    return " ".join(" ".join([_known[token] for token in text.split()]).split())
