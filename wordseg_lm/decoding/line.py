"""A line as it was read. There is one index: letter `i` is the ith letter, and gap `i` lies before it."""

from itertools import accumulate
from typing import Any, NamedTuple

from wordseg_lm.decoding.gaps import Gap
from wordseg_lm.model.lexicon import Word
from wordseg_lm.script import atoms

# What is no Urdu word counts as one letter, for which one of these stands in.
NUMBER, LATIN, COMMA, COLON, SYMBOL, STOP = "0a,:*."
CLASSES = {
    NUMBER: atoms.NUMBER,
    LATIN: atoms.LATIN,
    COLON: atoms.COMMA,
    COMMA: atoms.COMMA,
    SYMBOL: atoms.SYMBOL,
    STOP: atoms.STOP,
}

# Why a letter is protected. Each reason keeps all that the ones before it keep.
FREE = 0
WHOLE = 1  # its word is not cut, respelt or mended
FOREIGN = 2  # it does not get Urdu code points either
LITERAL = 3  # no character of it changes


class Mending(NamedTuple):
    """The word `new` takes the place of the misread `old`, which lies from `start` to `end` in the input."""

    start: int
    end: int
    old: str
    new: str
    confidence: float


class Line:
    """A line, or a part of a long one. It does not change once it has been protected.

    Each letter has a span of `text`, with its marks. Between two spans lies the separator of their gap. Where
    one character folds to several letters, the last of them has the span, and they must join.
    """

    __slots__ = (
        *("text", "base", "letters", "gaps", "ends", "words", "strangeness"),
        *("protection", "opening", "mendings", "_steps", "_starts", "_offsets"),
    )

    def __init__(
        self,
        text: str,
        letters: str,
        gaps: list[Gap],
        steps: list[int],
        ends: list[int],
        words: list[Word],
        strangeness: list[float | None],
    ) -> None:
        self.text = text
        self.base = 0  # where it starts in the whole line
        self.letters = letters  # folded, with no spaces
        self.gaps = gaps  # one more than the letters
        self.ends = ends  # the gap after each of the writer's own words and marks
        self.words = words  # in typed text, those words,
        self.strangeness = strangeness  # and how unlike Urdu each is, or None for a plainly spelt word
        self.protection = b""  # of each letter, or empty if none has any
        self.opening: Any = None  # the word model's state at its start, if that is no sentence's
        # By the first letter of each mended word, the gap after it and the mending. `text` has them made.
        self.mendings: dict[int, tuple[int, Mending]] = {}
        self._steps = steps  # from the start of each letter's span to the next
        self._starts: list[int] | None = None
        self._offsets: list[int] | None = None

    def starts(self) -> list[int]:
        """Where each letter starts in `text`, and then where that ends. Most typed lines never need them."""
        if self._starts is None:
            self._starts = list(accumulate(self._steps))
        return self._starts

    def offsets(self) -> list[int]:
        """As `starts`, in the text as it was before any word was mended."""
        if not self.mendings:
            return self.starts()
        if self._offsets is None:
            starts, found, shift = self.starts(), list[int](), 0
            for first, (last, mending) in self.mendings.items():
                found += [start + shift for start in starts[len(found) : first]]
                found += [min(start + shift, mending.end - 1) for start in starts[first:last]]
                shift += len(mending.old) - len(mending.new)
            self._offsets = found + [start + shift for start in starts[len(found) :]]
        return self._offsets

    def text_of(self, first: int, last: int) -> str:
        """What the input has between two gaps."""
        starts = self.starts()
        return self.text[starts[first] : starts[last] - len(self.gaps[last].separator)]

    def key(self, first: int, last: int) -> str:
        """The letters between two gaps, or the class that they stand in for."""
        letters = self.letters[first:last]
        return CLASSES.get(letters, letters)

    def protected(self, letter: int) -> int:
        return self.protection[letter] if self.protection else FREE

    def sentences(self, stop: int) -> list[tuple[int, int]]:
        """The first and last gap of each sentence, as far as the gap `stop`."""
        found, first = [], 0
        while first < stop:
            last = self.letters.find(STOP, first, stop) + 1 or stop
            found.append((first, last))
            first = last
        return found
