"""Defines a line as letters and gaps. They share one index: gap `i` lies before letter `i`."""

from math import inf
from typing import Any, NamedTuple

from wordseg_lm.decoding.context import Context
from wordseg_lm.model.lexicon import Word
from wordseg_lm.script import atoms

FORBIDDEN = inf  # as a cost
Separators = dict[int, str]  # by gap, what is written there, where that is not what the input has
Spellings = dict[int, str]  # the same for each letter
Foreignness = tuple[float, float]  # how unlike Urdu a word is, and how much of that its letters give
Fields = tuple[str, int, int, str, float]  # those of a `Token`

# A token that is no Urdu word counts as one letter, for which one of these stands in.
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

_BREAK, _OTHER = 1, 2  # what `respaced` writes at a gap that is not a join


class Mending(NamedTuple):
    """An OCR correction: `new` replaces the misread `old`, which lies from `start` to `end` in the input."""

    start: int
    end: int
    old: str
    new: str
    confidence: float


class Gap:
    """What may happen between two letters. Lines share their gaps, so one in use is replaced, never changed.

    A new gap is a forced break, written as it was typed. `GapTable` then sets its fields.
    """

    def __init__(self, before: str, separator: str, after: str) -> None:
        self.before, self.after = before, after  # see `sides.py`
        self.separator = separator  # what the input has
        self.split, self.join = 0.0, FORBIDDEN  # the cost of a break, and of a join
        self.unknown_edge = 0.0  # the cost of an out-of-vocabulary word that starts or ends here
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
        """Return a copy with other costs for a break and a join."""
        gap = Gap(self.before, self.separator, self.after)
        gap.split, gap.join, gap.unknown_edge = split, join, self.unknown_edge
        gap.spaced, gap.unspaced, gap.solid = self.spaced, self.unspaced, self.solid
        gap.in_word, gap.may_change = self.in_word, self.in_word and split + join < FORBIDDEN
        return gap

    def written(self, text: str) -> "Gap":
        """Return a copy that is a forced break, and is written as `text` at every level."""
        gap = Gap(self.before, self.separator, self.after)
        gap.spaced = gap.unspaced = text
        return gap

    def frozen(self) -> "Gap":
        """Return a copy that is forced to stay as the input has it."""
        if self._frozen is None:
            is_break = self.separator or not self.may_join
            self._frozen = self.written(self.separator) if is_break else self.costing(FORBIDDEN, 0.0)
        return self._frozen


class Line:
    """A line, or a chunk of a long one, as folded letters and the gaps between them.

    `Reader` fills it. Before the search or the judge sees it, the decoder may replace some of its gaps (to
    settle punctuation, freeze a protected span or keep a mended word whole), and sets `protection`,
    `mendings` and `start_state`. Its text, letters and words never change: mending reads a new line, and the
    search and the judge return their answers beside it.

    Each letter has a span of `text`, with its diacritics. Between two spans lies the separator of their gap.
    Where one character folds to several letters, the last of them has the span, and they must join.
    """

    def __init__(self, text: str, context: Context, base: int) -> None:
        self.text, self.context = text, context
        self.base = base  # where it starts in the whole line
        self.letters = ""  # folded, with no spaces
        self.gaps: list[Gap] = []  # one more than the letters
        self.widths: list[tuple[int, int]] = []  # each letter that is not one character, and how many it is
        self.ends: list[int] = []  # the gap after each token, as the writer spaced them
        self.words: list[Word] = []  # in typed text, the word of each token
        self.foreignness_by_word: list[
            Foreignness | None
        ] = []  # for each word; None if it is in the dictionary as typed
        self.unusual_text = ""  # the tokens that have more than Urdu's own letters and common punctuation
        self.protection = b""  # of each letter, or empty if none has any
        self.start_state: Any = None  # KenLM's state at its start, or None at the start of a sentence
        # By the first letter of each mended word: the gap after it, and the mending. `text` has the new
        # words.
        self.mendings: dict[int, tuple[int, Mending]] = {}
        self._starts: list[int] | None = None
        self._offsets: list[int] | None = None

    def starts(self) -> list[int]:
        """Return the offset in `text` of each letter, and of the end. Most typed lines never need them."""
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
        """Return the same offsets as `starts`, but in the text as it was before any word was mended."""
        if not self.mendings:
            return self.starts()
        if self._offsets is None:
            starts, offsets, shift = self.starts(), list[int](), 0
            for first, (last, mending) in self.mendings.items():
                offsets += [start + shift for start in starts[len(offsets) : first]]
                offsets += [min(start + shift, mending.end - 1) for start in starts[first:last]]
                shift += len(mending.old) - len(mending.new)
            self._offsets = offsets + [start + shift for start in starts[len(offsets) :]]
        return self._offsets

    def text_of(self, first: int, last: int) -> str:
        """Return what the input has between two gaps."""
        starts = self.starts()
        start, end, gap = starts[first], starts[last], self.gaps[last]
        return self.text[start : end - len(gap.separator)]

    def key(self, first: int, last: int) -> str:
        """Return the letters between two gaps, or the class token that they stand in for."""
        letters = self.letters[first:last]
        return CLASSES.get(letters, letters)

    def protected(self, letter: int) -> int:
        """Return the reason why a letter is protected, or FREE."""
        return self.protection[letter] if self.protection else FREE

    def sentences(self, stop: int) -> list[tuple[int, int]]:
        """Return the first and last gap of each sentence, as far as the gap `stop`."""
        spans, first = [], 0
        while first < stop:
            last = self.letters.find(STOP, first, stop) + 1 or stop
            spans.append((first, last))
            first = last
        return spans

    def word_separators(self, ends: list[int]) -> Separators:
        """Return the separators that put a space at each of `ends`, and a join at every other earlier gap."""
        separators, typed_index = {}, 0
        for end in ends:
            while (
                ends is not self.ends
                and typed_index < len(self.ends)
                and (typed_end := self.ends[typed_index]) <= end
            ):
                gap = self.gaps[typed_end]
                if typed_end != end and gap.separator:
                    separators[self.ends[typed_index]] = ""
                typed_index += 1
            gap = self.gaps[end]
            if gap.spaced != gap.separator:
                separators[end] = gap.spaced
        return separators

    def respaced(self, ends: list[int], others: Separators) -> str:
        """Return the whole text written with `word_separators(ends) | others`, without building that dict."""
        if ends is self.ends and not others and not self.word_separators(ends):
            return self.text
        actions = bytearray(len(self.gaps))
        for index in ends:
            actions[index] = _BREAK
        for index in others:
            actions[index] = _OTHER
        text, pieces, done, at, first = self.text, [], 0, 0, 0
        for letter, width in [*self.widths, (len(self.letters), 1)]:
            for index in range(first, letter + 1):
                gap, action = self.gaps[index], actions[index]
                if (action or gap.separator) and index:
                    new = others[index] if action == _OTHER else gap.spaced if action else ""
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
        """Return the text between two gaps, with some separators and letters replaced."""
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
        """Return the gaps up to `stop` that are written as a space, or that lie beside a class token."""
        ends = []
        for end in sorted({*self.ends, *separators}) if separators else self.ends:
            if end < stop:
                gap = self.gaps[end]
                separator = separators.get(end, gap.separator)
                if separator == " " or " " in separator or not gap.in_word:
                    ends.append(end)
        return [*ends, stop] if stop else []

    def plain_tokens(self, ends: list[int], base: int, kinds: dict[str, str]) -> list[Fields]:
        """Return the token before each of `ends`, as typed. `kinds` has each stand-in's kind of token."""
        offsets, tokens, first = self.offsets(), [], 0
        for last in ends:
            gap, start, end = self.gaps[last], offsets[first], offsets[last]
            kind = kinds[self.letters[first]] if ord(self.letters[first]) < 128 else "word"
            end = max(start, end - len(gap.separator))
            tokens.append((self.text_of(first, last), base + start, base + end, kind, 1.0))
            first = last
        return tokens


def ends_of(words: list[Word]) -> list[int]:
    """Return the gap after each of a line's words."""
    ends, end = [], 0
    for word in words:
        end += word.length
        ends.append(end)
    return ends
