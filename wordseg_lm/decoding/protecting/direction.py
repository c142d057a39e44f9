"""Recognising text that was extracted in visual order, with its letters or its words reversed.

Text that is copied from a PDF in Nastaliq has its ligatures in order, and the letters of each one reversed.
"""

import re
from collections.abc import Callable

from wordseg_lm.model.model import Model
from wordseg_lm.script.atoms import STOP
from wordseg_lm.script.letters import WORD_PATTERN, is_joiner, word_key

_WORD = re.compile(f"{WORD_PATTERN}|۔")
_SAMPLE, _LONGEST = 300, 30  # characters of a line, and of a word
_CLEAR, _CLEAR_BY_WORD = 3.0, 0.3  # log10; verse puts its words in odd orders too
_CLEAR_BY_LETTERS = 1.5  # for each word


def _by_ligature(word: str) -> list[str]:
    """A reversed ligature starts with the letter that ended it, so the word may divide in several ways."""
    found, start = [""], 0
    for end in range(1, min(len(word), _LONGEST) + 1):
        if end == len(word) or not is_joiner(word[end]):  # a letter that joins nothing starts a ligature
            run = word[start:end]
            ways = (
                [run[::-1]]
                if end < len(word)
                else [run[:at][::-1] + run[at:][::-1] for at in range(len(run))]
            )
            found, start = [before + way for before in found for way in ways], end
    return found


_TURNED: dict[str, Callable[[str], list[str]]] = {
    "letters": lambda word: [word[::-1]],
    "ligatures": _by_ligature,
}


def _gain(model: Model, words: list[str], strange: list[str], turned: Callable[[str], list[str]]) -> float:
    """The scraps of a bad scan are often words backwards, but then its other words are not."""
    has, frequency = model.lexicon.has, model.lexicon.frequency
    backwards = sum(any(map(has, turned(word))) for word in strange)
    if backwards < 2 or 3 * backwards < 2 * len(strange):
        return 0.0
    return sum(max(map(frequency, turned(word))) - frequency(word) for word in words if word != STOP)


def reversal(model: Model, line: str, of_words: bool = True) -> str | None:
    """`letters`, `ligatures` or `words`, if the line reads far better with those reversed."""
    words = [STOP if word == "۔" else word_key(word) for word in _WORD.findall(line[:_SAMPLE])]
    has = model.lexicon.has
    strange = [word for word in words if not has(word)]
    if 3 * len(strange) >= len(words):
        gains = {name: _gain(model, words, strange, turned) for name, turned in _TURNED.items()}
        best = max(gains, key=gains.__getitem__)
        return best if gains[best] > _CLEAR_BY_LETTERS * len(words) else None
    if not of_words:
        return None
    words = [word for word in words if word != STOP]
    gain = model.words.sentence(words[::-1]) - model.words.sentence(words)
    return "words" if gain > max(_CLEAR, _CLEAR_BY_WORD * len(words)) else None


def swapped_words(model: Model, text: str) -> list[tuple[int, int]]:
    """The words in which لا has become ال, as in some PDFs, in text that has no لا at all."""
    if "لا" in text:
        return []
    has = model.lexicon.has
    words = (word for word in _WORD.finditer(text) if "ال" in word[0][1:])
    return [
        word.span()
        for word in words
        if not has(word[0]) and has(word[0][0] + word[0][1:].replace("ال", "لا"))
    ]
