"""Text to a `Line`. Most tokens are words in Urdu's own letters. Any other is analysed, and remembered."""

import re
from typing import Any, Protocol

from wordseg_lm.decoding import sides
from wordseg_lm.decoding.gaps import GapTable
from wordseg_lm.decoding.line import CLASSES, COLON, SYMBOL, Gap, Line
from wordseg_lm.memo import Memo
from wordseg_lm.model.lexicon import Lexicon, Word
from wordseg_lm.script.atoms import WORD, atoms
from wordseg_lm.script.letters import ALPHABET, ZWNJ, fold
from wordseg_lm.script.ligatures import letters as letters_with_marks
from wordseg_lm.script.ligatures import unbroken_runs

_SEPARATORS = ZWNJ + "".join(filter(str.isspace, map(chr, range(0x3001))))
_STAND_INS = {name: letter for letter, name in CLASSES.items()}
_SIDES = 128  # a side is an ASCII character
_EDGE, _ZWNJ = ord(sides.EDGE), ord(ZWNJ)
# For each character of Unicode's Arabic block, its sides, or 0 if it is not one of Urdu's own letters.
_BLOCK = "".join(map(chr, range(0x600, 0x700)))
_BEGINNINGS = bytes([ord(sides.beginning(char)) if char in ALPHABET else 0 for char in _BLOCK])
_ENDINGS = bytes([ord(sides.ending(char)) if char in ALPHABET else 0 for char in _BLOCK])
_OVERHANGING = re.compile("(?<=.)[کگ]")


def _read_letter(letter: str) -> tuple[str, int, int]:
    """What a letter with its marks folds to, and the codes of its two sides."""
    folded = fold(letter) or SYMBOL
    return folded, ord(sides.beginning(folded)), ord(sides.ending(letter))


_LETTERS = Memo(_read_letter, 2000)


class LanguageTest(Protocol):
    def of_token(self, word: Word, letters: str, text: str) -> float: ...


class Stretch:
    """Some letters with no break among them, or what counts as one letter. A token is a chain of these."""

    __slots__ = (
        "beginning",
        "ending",
        "gaps",
        "letters",
        "next",
        "separator",
        "strangeness",
        "widths",
        "word",
    )

    separator: str  # any ZWNJ before it, inside its token
    letters: str
    gaps: tuple[Gap, ...]  # between its letters
    widths: tuple[int, ...]  # the characters of each letter, or nothing if each has one
    beginning: int  # the code of its first side,
    ending: int  # and of its last
    word: Word | None
    strangeness: float | None
    next: "Stretch | None"


class Reader:
    """In typed text each word is also looked up, and `languages` says how unlike Urdu an odd one is."""

    def __init__(self, table: GapTable, lexicon: Lexicon, languages: LanguageTest | None = None) -> None:
        self._table, self._lexicon, self._languages = table, lexicon, languages
        self._is_typed = table.kind.is_judged
        self._displaces = table.kind.is_recognised and not table.kind.is_judged
        self._usual_gaps: list[Gap | None] = [None] * (2 * _SIDES * _SIDES)  # with no separator, or one space
        self._tokens = Memo(self._stretches, 14_000)

    def read(self, text: str) -> Line:
        body, ends = text.rstrip(_SEPARATORS), []
        widths: dict[int, int] = {}
        gaps: list[Gap] = []
        words: list[Any] = []
        strangeness: list[float | None] = []
        pieces = []  # of the letters
        side, end, done = _EDGE, 0, 0  # the text before `done` is in the pieces
        while end < len(body):
            start = end
            while body[start].isspace() or ord(body[start]) == _ZWNJ:
                start += 1
            separator = " " if start == end + 1 and body[end] == " " else body[end:start]
            if start > end and separator != " ":
                pieces.append(body[done:end].replace(" ", ""))
                done = start
            end = _plain_end(body, start)
            is_plain = start < end and (end == len(body) or body[end] == " " or _is_lone_pause(body, end))
            word = self._lexicon.listed(body, start, end) if is_plain and self._is_typed else None
            if is_plain and (word is not None or not self._is_typed):  # as most tokens are
                side = self._add_plain(gaps, side, separator, body, start, end)
                ends.append(len(gaps))
                if word is not None:
                    words.append(word)
                    strangeness.append(None)
                continue
            if not is_plain:
                end = start + 1 if _is_lone_pause(body, start) else _token_end(body, start)
            pieces.append(body[done:start].replace(" ", ""))
            done = end
            stretch: Stretch | None = self._tokens[body[start:end]]
            while stretch is not None:
                separator = separator or stretch.separator
                if stretch.widths:
                    widths.update(enumerate(stretch.widths, len(gaps)))
                gaps.append(self._gap(side, separator, stretch.beginning))
                gaps.extend(stretch.gaps)
                pieces.append(stretch.letters)
                ends.append(len(gaps))
                if stretch.word is not None:
                    words.append(stretch.word)
                    strangeness.append(stretch.strangeness)
                side, separator, stretch = stretch.ending, "", stretch.next
        pieces.append(body[done:].replace(" ", ""))
        gaps.append(self._gap(side, text[len(body) :], _EDGE))
        line = Line(text, "".join(pieces), gaps, widths, ends, words, strangeness)
        if self._displaces:
            self._mark_displaced(line)
        return line

    def _add_plain(self, gaps: list[Gap], side: int, separator: str, text: str, start: int, end: int) -> int:
        """Add the gap before each of some of Urdu's own letters. Return the side after the last."""
        code = ord(text[start]) & 0xFF
        gaps.append(self._gap(side, separator, _BEGINNINGS[code]))
        for index in range(start + 1, end):
            side, code = _ENDINGS[code], ord(text[index]) & 0xFF
            gap = self._usual_gaps[side * _SIDES + _BEGINNINGS[code]]
            gaps.append(self._gap(side, "", _BEGINNINGS[code]) if gap is None else gap)
        return _ENDINGS[code]

    def _gap(self, before: int, separator: str, after: int) -> Gap:
        if len(separator) > 1 or (separator and separator[0] != " "):
            return self._table.gap(chr(before), separator, chr(after))
        slot = (len(separator) * _SIDES + before) * _SIDES + after
        gap = self._usual_gaps[slot]
        if gap is None:
            gap = self._usual_gaps[slot] = self._table.gap(chr(before), separator, chr(after))
        return gap

    def _mark_displaced(self, line: Line) -> None:
        """In Nastaliq, ک and گ overhang the word before, whose last letter is then read after the space."""
        gaps, starts = line.gaps, line.starts()
        for found in _OVERHANGING.finditer(line.letters):
            second = found.start()
            first = second - 1
            while first and starts[first - 1] == starts[first]:
                first -= 1
            starts_token = gaps[first].separator.strip(ZWNJ) and not gaps[second].separator.strip(ZWNJ)
            if starts_token and gaps[first].after in sides.LETTERS:
                for index, side in ((first, sides.STRAY), (second, sides.DISPLACED)):
                    gaps[index] = self._table.gap(gaps[index].before, gaps[index].separator, side)

    def _stretches(self, token: str) -> Stretch:
        stretches = []
        for kind, text in [(WORD, token)] if _plain_end(token, 0) == len(token) else atoms(token):
            if kind != WORD:
                stretches.append(self._atom(kind, text))
            elif _plain_end(text, 0) == len(text):
                stretches.append(self._plain_stretch(text))
            else:
                stretches += [
                    self._marked_stretch(separator, part) for separator, part in unbroken_runs(text)
                ]
        for index in range(1, len(stretches)):
            stretch = stretches[index - 1]
            stretch.next = stretches[index]
        return stretches[0]

    def _stretch(self, text: str, letters: str, gaps: list[Gap], widths: list[int]) -> Stretch:
        stretch = Stretch.__new__(Stretch)
        stretch.separator, stretch.letters, stretch.gaps = "", letters, tuple(gaps)
        stretch.widths = tuple(widths) if widths.count(1) < len(widths) else ()
        stretch.word = stretch.strangeness = stretch.next = None
        if self._is_typed and self._languages is not None:
            stretch.word = word = self._lexicon.typed(CLASSES.get(letters, letters))
            stretch.strangeness = 0.0 if word.is_class else self._languages.of_token(word, letters, text)
        return stretch

    def _atom(self, kind: str, text: str) -> Stretch:
        stretch = self._stretch(text, COLON if text == COLON else _STAND_INS[kind], [], [len(text)])
        stretch.beginning = stretch.ending = ord(sides.of_atom(kind, text))
        return stretch

    def _plain_stretch(self, text: str) -> Stretch:
        gaps: list[Gap] = []
        ending = self._add_plain(gaps, _EDGE, "", text, 0, len(text))
        stretch = self._stretch(text, text, gaps[1:], [])
        stretch.beginning, stretch.ending = _BEGINNINGS[ord(text[0]) & 0xFF], ending
        return stretch

    def _marked_stretch(self, separator: str, text: str) -> Stretch:
        """Letters that have marks, or that fold to others."""
        pieces, gaps, widths, side = [], [], [], _EDGE
        for _, letter in letters_with_marks(text):
            folded, beginning, ending = _LETTERS[letter]
            gaps.append(self._gap(side, "", beginning))
            for _ in range(1, len(folded)):
                gaps.append(self._table.gap(sides.JOINING_FORM, "", sides.LETTER))
                widths.append(0)
            pieces.append(folded)
            widths.append(len(letter))
            side = ending
        stretch = self._stretch(text, "".join(pieces), gaps[1:], widths)
        stretch.separator, stretch.beginning, stretch.ending = separator, ord(gaps[0].after), side
        return stretch


def _plain_end(text: str, start: int) -> int:
    """Where a run of Urdu's own letters ends."""
    while start < len(text) and ord(text[start]) >> 8 == 6 and _ENDINGS[ord(text[start]) & 0xFF]:
        start += 1
    return start


def _is_lone_pause(text: str, at: int) -> bool:
    """True for a stop or comma that no other mark follows."""
    return text[at] in "۔،" and (
        at + 1 == len(text) or text[at + 1] == " " or _plain_end(text, at + 1) > at + 1
    )


def _token_end(text: str, start: int) -> int:
    end = start
    while end < len(text) and not text[end].isspace():
        end += 1
    while ord(text[end - 1]) == _ZWNJ:
        end -= 1
    return end
