"""How far a recogniser's output can be trusted, judged from a line and from those just before it."""

import re
from collections.abc import Callable

from wordseg_lm.decoding.context import Context
from wordseg_lm.memo import Memo
from wordseg_lm.model.model import Model
from wordseg_lm.script.letters import LETTERS, MARKS, word_key

_TOKEN = re.compile(f"[{LETTERS}][{LETTERS}{MARKS}]*")
_LOOK_BACK = 500  # characters
_LONGEST = 3000
_IMAGINED, _ENOUGH = 5, 60  # words
# The log10 frequency below which a word of each length is more likely a scrap of a misread one.
_UNLIKELY, _UNLIKELY_IF_LONG = {1: -3.4, 2: -4.2, 3: -5.0, 4: -6.0}, -8.0


class Gauge:
    """A share of faults. A little text says little, so the count starts from some imagined text."""

    def __init__(self, count: Callable[[str], tuple[int, int]], prior: float) -> None:
        """`count` gives the faults of a line, and its words."""
        self._counts, self._prior = Memo(count, 100, _LONGEST), prior

    def measure(self, line: str, before: Context) -> float:
        faults, size = self._counts[line[:_LONGEST]]
        if size < _ENOUGH:
            for earlier in reversed(before.last(_LOOK_BACK).splitlines()):
                more_faults, more = self._counts[earlier]
                faults, size = faults + more_faults, size + more
                if size >= _ENOUGH:
                    break
        return (faults + self._prior * _IMAGINED) / (size + _IMAGINED)


def spacing_gauge(model: Model) -> Gauge:
    """The share of tokens that are no words as they stand."""

    def is_scrap(token: str) -> bool:
        if len(token) == 1:
            return token not in "وآء"
        return model.lexicon.loose_entry(token) <= 0 and not model.lexicon.lists(word_key(token))

    def count(line: str) -> tuple[int, int]:
        tokens = _TOKEN.findall(line)
        return sum(map(scraps.__getitem__, tokens)), len(tokens)

    scraps = Memo(is_scrap)
    return Gauge(count, 0.2)


def letter_gauge(model: Model, words_of: Callable[[str], list[str]]) -> Gauge:
    """The share of words that are unknown or unlikely even when the spacing has been repaired."""

    def is_unlikely(word: str) -> bool:
        return model.lexicon.frequency(word) < _UNLIKELY.get(len(word), _UNLIKELY_IF_LONG)

    def count(line: str) -> tuple[int, int]:
        words = [word for word in words_of(line) if word[0] != "<"]
        return sum(map(is_unlikely, words)), len(words)

    return Gauge(count, 0.1)
