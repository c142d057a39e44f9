"""Tokenise text as a word model sees it. The corpus, the gold text and text to be scored all use this."""

import re

from wordseg_lm.memo import Memo
from wordseg_lm.script.atoms import STOP, WORD, atoms
from wordseg_lm.script.letters import ZWNJ, fold, word_key

# ے and ں end a word. Where what follows them cannot be one, ے was typed for ی.
_AFTER_FINAL_LETTER = re.compile("(?<=[ےں])(?=[^ںے].)")
_REPEATED_CLASS = re.compile(r"(<\w+> )\1+")


def _word(text: str) -> str:
    """Fold a word, and put a space after each letter that can only end one."""
    parts = (" ".join(map(word_key, _AFTER_FINAL_LETTER.split(fold(part)))) for part in text.split(ZWNJ))
    return ZWNJ.join(filter(None, parts))


def classed(token: str) -> list[tuple[str, str]]:
    """Return the class and the text of each atom of a token. A word is folded, and may become several."""
    return [(kind, _word(text) if kind == WORD else text) for kind, text in atoms(token) if fold(text)]


def _tokens(token: str) -> str:
    return "".join(
        f"{text} " if kind == WORD else "\n" if kind == STOP else f"{kind} " for kind, text in classed(token)
    )


def missing_spaces(text: str) -> int:
    """Count the places where the tokeniser parts a word from the next."""
    return sum(
        len(_AFTER_FINAL_LETTER.findall(fold(atom)))
        for token in text.split()
        for kind, atom in atoms(token)
        if kind == WORD
    )


class Tokeniser:
    """A tokeniser that caches the result for `remembered` distinct tokens."""

    def __init__(self, remembered: int = 16_000) -> None:
        self._tokens = Memo(_tokens, remembered)

    def __call__(self, text: str) -> str:
        """Return words and classes with a space after each, and LF after each sentence.

        A ZWNJ stays in its word.
        """
        return _REPEATED_CLASS.sub(r"\1", "".join(map(self._tokens.__getitem__, text.split())))
