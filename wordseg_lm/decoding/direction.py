"""Recognising text that was extracted in visual order, with its letters or its words reversed."""

import re

from wordseg_lm.model.model import Model
from wordseg_lm.script.atoms import STOP
from wordseg_lm.script.function_words import AUXILIARIES
from wordseg_lm.script.letters import LETTERS, MARKS, word_key

_WORD = re.compile(f"[{LETTERS}][{LETTERS}{MARKS}]*|۔")
_SAMPLE = 300  # characters
_CLEAR, _CLEAR_BY_WORD = 3.0, 0.3  # log10; verse puts its words in odd orders too
_CLEAR_BY_LETTERS = 1.5  # for each word


def ends_as_urdu_does(words: list[str]) -> bool:
    """A sentence ends in a verb and never starts with an auxiliary, so this one is the right way round."""
    return len(words) > 1 and (words[-2] if words[-1] == STOP else words[-1]) in AUXILIARIES


def reversal(model: Model, line: str) -> str | None:
    """`letters` or `words` for a line that reads far better backwards, and None for any other."""
    words = [STOP if word == "۔" else word_key(word) for word in _WORD.findall(line[:_SAMPLE])]
    has = model.lexicon.has
    strange = [word for word in words if not has(word)]
    if 3 * len(strange) >= len(words):
        backwards = sum(has(word[::-1]) for word in strange)
        if backwards < 2 or 3 * backwards < 2 * len(strange):
            return None
        # The scraps of a bad scan are often words backwards, but then its other words are not.
        frequency = model.lexicon.frequency
        gain = sum(frequency(word[::-1]) - frequency(word) for word in words if word != STOP)
        return "letters" if gain > _CLEAR_BY_LETTERS * len(words) else None
    words = [word for word in words if word != STOP]
    gain = model.words.sentence(words[::-1]) - model.words.sentence(words)
    return "words" if gain > max(_CLEAR, _CLEAR_BY_WORD * len(words)) else None
