"""A line as it was read. There is one index: letter `i` is the ith letter, and gap `i` lies before it."""

from math import inf
from typing import Any, NamedTuple

from wordseg_lm.decoding.context import Context
from wordseg_lm.model.lexicon import Word
from wordseg_lm.script import atoms

FORBIDDEN = inf  # as a cost
Separators = dict[int, str]  # by gap, what is written there, where that is not what the input has
Spellings = dict[int, str]  # the same for each letter
Oddity = tuple[float, float]  # how unlike Urdu a word is, and how much of that is for its letters
Fields = tuple[str, int, int, str, float]  # those of a `Token`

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
STAND_INS = {name: letter for letter, name in CLASSES.items()}

# Why a letter is protected. Each reason keeps all that the ones before it keep.
FREE = 0
WHOLE = 1  # its word is not cut, respelt or mended
FOREIGN = 2  # it does not get Urdu code points either
LITERAL = 3  # no character of it changes

_BREAK, _OTHER = 1, 2  # what `respaced` writes at a gap, where that is no join


class Mending(NamedTuple):
    """The word `new` takes the place of the misread `old`, which lies from `start` to `end` in the input."""

    start: int
    end: int
    old: str
    new: str
    confidence: float


class Gap:
    """A row of a `GapTable`, which lines share. It starts as a certain break, written as it was typed."""

    def __init__(self, before: str, separator: str, after: str) -> None:
        self.before, self.after = before, after  # see `sides.py`
        self.separator = separator  # what the input has
        self.split, self.join = 0.0, FORBIDDEN  # the cost of a break, and of a join
        self.unknown_edge = 0.0  # and of an unknown word's start or end
        self.spaced = separator  # how a break is written as a space,
        self.unspaced = separator  # how one is written inside a word,
        self.solid = ""  # and inside a compound that counts as one word. A join is written as nothing.
        self.in_word = False  # whether it can lie inside a word or compound
        self.may_change = False  # whether the spelling lets it be either a break or a join
        self._frozen: Gap | None = None

    @property
    def may_break(self) -> bool:
        return self.split < FORBIDDEN

    @property
    def may_join(self) -> bool:
        return self.join < FORBIDDEN

    def costing(self, split: float, join: float) -> "Gap":
        gap = Gap(self.before, self.separator, self.after)
        gap.split, gap.join, gap.unknown_edge = split, join, self.unknown_edge
        gap.spaced, gap.unspaced, gap.solid = self.spaced, self.unspaced, self.solid
        gap.in_word, gap.may_change = self.in_word, self.in_word and split + join < FORBIDDEN
        return gap

    def written(self, text: str) -> "Gap":
        """A certain break, written so at every level."""
        gap = Gap(self.before, self.separator, self.after)
        gap.spaced = gap.unspaced = text
        return gap

    def frozen(self) -> "Gap":
        """The gap as the input has it."""
        if self._frozen is None:
            is_break = self.separator or not self.may_join
            self._frozen = self.written(self.separator) if is_break else self.costing(FORBIDDEN, 0.0)
        return self._frozen


class Line:
    """A line, or a part of a long one. It does not change once it has been protected.

    Each letter has a span of `text`, with its marks. Between two spans lies the separator of their gap. Where
    one character folds to several letters, the last of them has the span, and they must join.
    """

    def __init__(self, text: str, context: Context, base: int) -> None:
        """`reading.py` fills it."""
        self.text, self.context = text, context
        self.base = base  # where it starts in the whole line
        self.letters = ""  # folded, with no spaces
        self.gaps: list[Gap] = []  # one more than the letters
        self.widths: list[tuple[int, int]] = []  # each letter that is not one character, and how many it is
        self.ends: list[int] = []  # the gap after each of the writer's own words and marks
        self.words: list[Word] = []  # in typed text, those words
        self.oddities: list[Oddity | None] = []  # for each, or None if it is a plainly spelt word
        self.odd_text = ""  # the tokens that have more than Urdu's own letters and common punctuation
        self.protection = b""  # of each letter, or empty if none has any
        self.opening: Any = None  # the word model's state at its start, if that is no sentence's
        # By the first letter of each mended word, the gap after it and the mending. `text` has them made.
        self.mendings: dict[int, tuple[int, Mending]] = {}
        self._starts: list[int] | None = None
        self._offsets: list[int] | None = None

    def starts(self) -> list[int]:
        """Where each letter starts in `text`, and then where that ends. Most typed lines never need them."""
        if self._starts is None:
            starts: list[int] = []
            at = 0
            for letter, width in [*self.widths, (len(self.letters), 1)]:
                for index in range(len(starts), letter + 1):
                    gap = self.gaps[index]
                    at += len(gap.separator)
                    starts.append(at)
                    at += 1
                at += width - 1
            self._starts = starts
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
        start, end, gap = starts[first], starts[last], self.gaps[last]
        return self.text[start : end - len(gap.separator)]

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

    def word_separators(self, ends: list[int]) -> Separators:
        """With a space at each of some gaps, and a join at every other gap before the last of them."""
        found, own = {}, 0
        for end in ends:
            while ends is not self.ends and own < len(self.ends) and (typed := self.ends[own]) <= end:
                gap = self.gaps[typed]
                if typed != end and gap.separator:
                    found[self.ends[own]] = ""
                own += 1
            gap = self.gaps[end]
            if gap.spaced != gap.separator:
                found[end] = gap.spaced
        return found

    def respaced(self, ends: list[int], others: Separators) -> str:
        """The whole text with `word_separators(ends) | others`, without taking the time to list those."""
        if ends is self.ends and not others and not self.word_separators(ends):
            return self.text
        marks = bytearray(len(self.gaps))
        for index in ends:
            marks[index] = _BREAK
        for index in others:
            marks[index] = _OTHER
        text, pieces, done, at, first = self.text, [], 0, 0, 0
        for letter, width in [*self.widths, (len(self.letters), 1)]:
            for index in range(first, letter + 1):
                gap, mark = self.gaps[index], marks[index]
                if (mark or gap.separator) and index:
                    new = others[index] if mark == _OTHER else gap.spaced if mark else ""
                    if new is not gap.separator:
                        pieces.append(text[done:at])
                        if new:
                            pieces.append(new)
                        done = at + len(gap.separator)
                at += len(gap.separator) + 1
            at, first = at + width - 1, letter + 1
        pieces.append(text[done:])
        return "".join(pieces)

    def written(self, separators: Separators, spellings: Spellings, first: int, last: int) -> str:
        """The text between two gaps."""
        text, starts, pieces = self.text, self.starts(), []
        done = starts[first]
        for index in range(first, last):
            if index > first and index in separators:
                start, gap = starts[index], self.gaps[index]
                pieces.append(text[done : start - len(gap.separator)])
                pieces.append(separators[index])
                done = start
            if spellings and index in spellings:
                pieces.append(text[done : starts[index]])
                pieces.append(spellings[index])
                start, gap = starts[index + 1], self.gaps[index + 1]
                done = start - len(gap.separator)
        start, gap = starts[last], self.gaps[last]
        pieces.append(text[done : start - len(gap.separator)])
        return "".join(pieces)

    def token_ends(self, separators: Separators, stop: int) -> list[int]:
        """The gaps up to `stop` that are written as a space, or that lie beside what is no word."""
        found = []
        for end in sorted({*self.ends, *separators}) if separators else self.ends:
            if end < stop:
                gap = self.gaps[end]
                separator = separators.get(end, gap.separator)
                if separator == " " or " " in separator or not gap.in_word:
                    found.append(end)
        return [*found, stop] if stop else []

    def plain_tokens(self, ends: list[int], base: int, kinds: dict[str, str]) -> list[Fields]:
        """What the input has before each of some gaps. `kinds` has the kind of token of each stand-in."""
        offsets, found, first = self.offsets(), [], 0
        for last in ends:
            gap, start, end = self.gaps[last], offsets[first], offsets[last]
            kind = kinds[self.letters[first]] if ord(self.letters[first]) < 128 else "word"
            end = max(start, end - len(gap.separator))
            found.append((self.text_of(first, last), base + start, base + end, kind, 1.0))
            first = last
        return found


def ends_of(words: list[Word]) -> list[int]:
    """The gap after each of a line's words."""
    ends, end = [], 0
    for word in words:
        end += word.length
        ends.append(end)
    return ends
