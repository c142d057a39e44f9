"""Text to a `Line`. Most tokens are words in Urdu's own letters. Any other is analysed, and remembered."""

import re
from collections.abc import Callable

from wordseg_lm.decoding import sides
from wordseg_lm.decoding.context import Context
from wordseg_lm.decoding.gaps import GapTable
from wordseg_lm.decoding.line import CLASSES, COLON, STAND_INS, SYMBOL, Gap, Line, Oddity
from wordseg_lm.memo import Memo
from wordseg_lm.model.entries import NOWHERE, ROOT
from wordseg_lm.model.lexicon import Lexicon, Word
from wordseg_lm.script.atoms import WORD, atoms
from wordseg_lm.script.letters import ALPHABET, ZWNJ, fold
from wordseg_lm.script.ligatures import letter_at, unbroken_runs

_SEPARATORS = ZWNJ + "".join(filter(str.isspace, map(chr, range(0x3001))))
_SIDES = 128  # a side is an ASCII character
_EDGE, _SPACE, _ZWNJ = ord(sides.EDGE), ord(" "), ord(ZWNJ)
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


class Stretch:
    """Some letters with no break among them, or what counts as one letter. A token is a chain of these."""

    separator: str  # any ZWNJ before it, inside its token
    letters: str
    gaps: tuple[Gap, ...]  # between its letters
    widths: tuple[tuple[int, int], ...]  # as in a line
    beginning: int  # the code of its first side,
    ending: int  # and of its last
    word: Word | None
    oddity: Oddity | None
    next: "Stretch | None"


class Reader:
    """In typed text each word is also looked up. `oddity` is given an odd one, its letters and its text."""

    def __init__(
        self, table: GapTable, lexicon: Lexicon, oddity: Callable[[Word, str, str], Oddity] | None = None
    ) -> None:
        self._table, self._lexicon, self._oddity = table, lexicon, oddity
        self._is_typed = table.kind.is_judged
        self._displaces = table.kind.is_recognised and not table.kind.is_judged
        self._usual_gaps: list[Gap | None] = [None] * (2 * _SIDES * _SIDES)  # with no separator, or one space
        self._tokens = Memo(self._stretches, 14_000)

    def read(self, text: str, context: Context | None = None, base: int = 0) -> Line:
        line, size = Line(text, context or Context(text), base), len(text.rstrip(_SEPARATORS))
        pieces, odd = [], []  # of the letters, and of the odd text
        side, done = _EDGE, 0
        while done < size:
            side, end = self._add_plain_words(line, side, done)
            if end > done:
                pieces.append(text[done:end].replace(" ", ""))
            if end == size:
                break
            start = end
            while text[start].isspace() or ord(text[start]) == _ZWNJ:
                start += 1
            separator, done = text[end:start], _punctuation_end(text, start)
            if done == start:
                done = _token_end(text, start)
                odd.append(text[start:done])
            stretch: Stretch | None = self._tokens[text[start:done]]
            while stretch is not None:
                self._add_stretch(line, side, separator or stretch.separator, stretch)
                pieces.append(stretch.letters)
                side, separator, stretch = stretch.ending, "", stretch.next
        line.letters, line.odd_text = "".join(pieces), " ".join(odd)
        line.gaps.append(self._gap(side, text[size:], _EDGE))
        if self._displaces:
            self._mark_displaced(line)
        return line

    def _add_plain_words(self, line: Line, side: int, end: int) -> tuple[int, int]:
        """Read on while the words are in Urdu's own letters and one space apart, and if typed, are listed.

        `side` and `end` are those of what has been read. Return them as they then are.
        """
        text, gaps, trie = line.text, line.gaps, self._lexicon.trie
        first, ending, spaces, node = len(gaps), side, 0, ROOT  # of the word in hand
        at = end - 1
        for char in text[end:] + " ":
            at, code = at + 1, ord(char)
            if _is_own_letter(code):
                gap = self._usual_gaps[(spaces * _SIDES + ending) * _SIDES + _BEGINNINGS[code & 0xFF]]
                gaps.append(self._gap(ending, " " * spaces, _BEGINNINGS[code & 0xFF]) if gap is None else gap)
                ending, spaces = _ENDINGS[code & 0xFF], 0
                if self._is_typed and node != NOWHERE:
                    node = trie.child(node, code)
                continue
            if len(gaps) > first and (code == _SPACE or _punctuation_end(text, at) > at):
                if self._is_typed:
                    if trie.entry_at(node) <= 0:
                        break
                    start = at - (len(gaps) - first)
                    line.words.append(self._lexicon.met(node) or self._lexicon.meet(node, text[start:at]))
                    line.oddities.append(None)
                line.ends.append(len(gaps))
                first, side, end, node = len(gaps), ending, at, ROOT
            if code != _SPACE or spaces:
                break
            spaces = 1
        if len(gaps) > first:
            del gaps[first:]
        return side, end

    def _add_stretch(self, line: Line, side: int, separator: str, stretch: Stretch) -> None:
        for letter, width in stretch.widths:
            line.widths.append((len(line.gaps) + letter, width))
        line.gaps.append(self._gap(side, separator, stretch.beginning))
        for gap in stretch.gaps:
            line.gaps.append(gap)
        line.ends.append(len(line.gaps))
        if stretch.word is not None:
            line.words.append(stretch.word)
            line.oddities.append(stretch.oddity)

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
        if not token.strip(ALPHABET):
            return self._run("", token)
        stretches = []
        for kind, text in atoms(token):
            if kind != WORD:
                stretches.append(self._atom(kind, text))
            else:
                stretches += [self._run(separator, run) for separator, run in unbroken_runs(text)]
        for index in range(1, len(stretches)):
            stretch = stretches[index - 1]
            stretch.next = stretches[index]
        return stretches[0]

    def _stretch(self, text: str, letters: str, gaps: list[Gap], widths: list[tuple[int, int]]) -> Stretch:
        stretch = Stretch.__new__(Stretch)
        stretch.separator, stretch.letters, stretch.gaps = "", letters, tuple(gaps)
        stretch.widths = tuple(widths)
        stretch.word = stretch.oddity = stretch.next = None
        if self._is_typed and self._oddity is not None:
            stretch.word = word = self._lexicon.typed(CLASSES.get(letters, letters))
            stretch.oddity = None if word.is_class else self._oddity(word, letters, text)
        return stretch

    def _atom(self, kind: str, text: str) -> Stretch:
        letter = COLON if text == COLON else STAND_INS[kind]
        stretch = self._stretch(text, letter, [], [(0, len(text))] if len(text) > 1 else [])
        stretch.beginning = stretch.ending = ord(sides.of_atom(kind, text))
        return stretch

    def _run(self, separator: str, text: str) -> Stretch:
        """Letters, of which some may have marks or fold to others."""
        pieces, gaps, widths, side, start = [], [], [], _EDGE, 0
        while start < len(text):
            end = start
            while end < len(text) and _is_own_letter(ord(text[end])):
                end += 1
            end -= start < end < len(text)  # the last may have a mark, or make one letter with the next
            for index in range(start, end):
                code = ord(text[index]) & 0xFF
                gaps.append(self._gap(side, "", _BEGINNINGS[code]))
                side = _ENDINGS[code]
            pieces.append(text[start:end])
            if end == len(text):
                break
            letter = letter_at(text, end)
            folded, beginning, ending = _LETTERS[letter]
            gaps.append(self._gap(side, "", beginning))
            for _ in range(1, len(folded)):
                widths.append((len(gaps) - 1, 0))
                gaps.append(self._table.gap(sides.JOINING_FORM, "", sides.LETTER))
            if len(letter) > 1:
                widths.append((len(gaps) - 1, len(letter)))
            pieces.append(folded)
            side, start = ending, end + len(letter)
        folded = "".join(pieces)
        stretch = self._stretch(text, text if folded == text else folded, gaps[1:], widths)
        stretch.separator, stretch.beginning, stretch.ending = separator, ord(gaps[0].after), side
        return stretch


def _is_own_letter(code: int) -> bool:
    return code >> 8 == 6 and _ENDINGS[code & 0xFF] > 0


def _punctuation_end(text: str, start: int) -> int:
    """Where a run of common marks ends. One that may be part of a link or a number counts as none."""
    end = start
    while end < len(text) and text[end] in "۔،؛؟!()‘’“”\"',:":
        end += 1
    return end if end == len(text) or text[end] == " " or _is_own_letter(ord(text[end])) else start


def _token_end(text: str, start: int) -> int:
    end = start
    while end < len(text) and not text[end].isspace():
        end += 1
    while ord(text[end - 1]) == _ZWNJ:
        end -= 1
    return end
