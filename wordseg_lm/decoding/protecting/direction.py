"""Detects text that was extracted in visual order, with its letters or its words reversed.

Text that is copied from a PDF in Nastaliq has its ligatures in order, and the letters of each one reversed.
"""

import re
from collections.abc import Callable

from wordseg_lm.model.model import Model
from wordseg_lm.script.atoms import STOP
from wordseg_lm.script.letters import WORD_PATTERN, is_joiner, word_key

_WORD = re.compile(f"{WORD_PATTERN}|۔")
_SAMPLE, _LONGEST = 300, 30  # characters of a line, and of a word
# The least gain in log10, in all and for each word; verse has odd word orders too.
_MIN_ORDER_GAIN, _MIN_ORDER_GAIN_PER_WORD = 3.0, 0.3
_MIN_GAIN_PER_WORD = 1.5  # the least gain for each word, from reversing its letters or ligatures


def _by_ligature(word: str) -> list[str]:
    """Return the spellings that a word may have had before each of its ligatures was reversed.

    A reversed ligature starts with the letter that ended it, so the word may divide in several ways.
    """
    spellings, start = [""], 0
    for end in range(1, min(len(word), _LONGEST) + 1):
        if end == len(word) or not is_joiner(word[end]):  # a letter that joins nothing starts a ligature
            run = word[start:end]
            ways = (
                [run[::-1]]
                if end < len(word)
                else [run[:at][::-1] + run[at:][::-1] for at in range(len(run))]
            )
            spellings, start = [before + way for before in spellings for way in ways], end
    return spellings


_REVERSALS: dict[str, Callable[[str], list[str]]] = {
    "letters": lambda word: [word[::-1]],
    "ligatures": _by_ligature,
}


def _gain(model: Model, words: list[str], unknown: list[str], undo: Callable[[str], list[str]]) -> float:
    """Return the gain in log10 probability from undoing a reversal, or 0 if few unknown words become known.

    The fragments of a bad scan are often words backwards, but then its other words are not.
    """
    is_known, log_probability = model.lexicon.in_word_model, model.lexicon.log_probability
    backwards = sum(any(map(is_known, undo(word))) for word in unknown)
    if backwards < 2 or 3 * backwards < 2 * len(unknown):
        return 0.0
    return sum(
        max(map(log_probability, undo(word))) - log_probability(word) for word in words if word != STOP
    )


def reversal(model: Model, line: str, of_words: bool = True) -> str | None:
    """Return "letters", "ligatures" or "words" if a line is far likelier with those reversed, or None."""
    words = [STOP if word == "۔" else word_key(word) for word in _WORD.findall(line[:_SAMPLE])]
    is_known = model.lexicon.in_word_model
    unknown = [word for word in words if not is_known(word)]
    if 3 * len(unknown) >= len(words):
        gains = {name: _gain(model, words, unknown, undo) for name, undo in _REVERSALS.items()}
        best = max(gains, key=gains.__getitem__)
        return best if gains[best] > _MIN_GAIN_PER_WORD * len(words) else None
    if not of_words:
        return None
    words = [word for word in words if word != STOP]
    gain = model.words.sentence(words[::-1]) - model.words.sentence(words)
    return "words" if gain > max(_MIN_ORDER_GAIN, _MIN_ORDER_GAIN_PER_WORD * len(words)) else None


def swapped_words(model: Model, text: str) -> list[tuple[int, int]]:
    """Return the spans of the words in which لا has become ال, as in some PDFs, if the text has no لا."""
    if "لا" in text:
        return []
    is_known = model.lexicon.in_word_model
    words = (word for word in _WORD.finditer(text) if "ال" in word[0][1:])
    return [
        word.span()
        for word in words
        if not is_known(word[0]) and is_known(word[0][0] + word[0][1:].replace("ال", "لا"))
    ]
