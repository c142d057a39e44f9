"""Reads text into a `Line`.

Most tokens are words in Urdu's own letters, and take a fast path. Any other token is split into pieces, which
are cached.
"""

import re
from collections.abc import Callable

from wordseg_lm.decoding import sides
from wordseg_lm.decoding.context import Context
from wordseg_lm.decoding.gaps import GapTable
from wordseg_lm.decoding.line import CLASSES, COLON, STAND_INS, SYMBOL, Foreignness, Gap, Line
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
    """Return what a letter with its diacritics folds to, and the codes of its two sides."""
    folded = fold(letter) or SYMBOL
    return folded, ord(sides.beginning(folded)), ord(sides.ending(letter))


_LETTERS = Memo(_read_letter, 2000)


class TokenPiece:
    """A run of letters with no break in it, or what counts as one letter. A token is a chain of pieces."""

    separator: str  # any ZWNJ before it, inside its token
    letters: str
    gaps: tuple[Gap, ...]  # between its letters
    widths: tuple[tuple[int, int], ...]  # as `Line.widths`
    beginning: int  # the code of its first side,
    ending: int  # and of its last
    word: Word | None
    foreignness: Foreignness | None
    next: "TokenPiece | None"


class Reader:
    """Reads the lines of one kind of input. In typed text it also looks each word up.

    `foreignness` scores a token that is off the fast path, given its word, its folded letters and its text.
    """

    def __init__(
        self,
        table: GapTable,
        lexicon: Lexicon,
        foreignness: Callable[[Word, str, str], Foreignness] | None = None,
    ) -> None:
        self._table, self._lexicon, self._foreignness = table, lexicon, foreignness
        self._is_typed = table.kind.is_judged
        self._may_displace_spaces = table.kind.is_recognised and not table.kind.is_judged
        self._usual_gaps: list[Gap | None] = [None] * (2 * _SIDES * _SIDES)  # with no separator, or one space
        self._tokens = Memo(self._split_token, 14_000)

    def read(self, text: str, context: Context | None = None, base: int = 0) -> Line:
        """Return a text as a line. `base` is where the text starts in the whole line, if it is a chunk."""
        line, size = Line(text, context or Context(text), base), len(text.rstrip(_SEPARATORS))
        letters, unusual = [], []  # the parts of `line.letters` and of `line.unusual_text`
        side, done = _EDGE, 0
        while done < size:
            side, end = self._add_plain_words(line, side, done)
            if end > done:
                letters.append(text[done:end].replace(" ", ""))
            if end == size:
                break
            start = end
            while text[start].isspace() or ord(text[start]) == _ZWNJ:
                start += 1
            separator, done = text[end:start], _punctuation_end(text, start)
            if done == start:
                done = _token_end(text, start)
                unusual.append(text[start:done])
            piece: TokenPiece | None = self._tokens[text[start:done]]
            while piece is not None:
                self._add_piece(line, side, separator or piece.separator, piece)
                letters.append(piece.letters)
                side, separator, piece = piece.ending, "", piece.next
        line.letters, line.unusual_text = "".join(letters), " ".join(unusual)
        line.gaps.append(self._gap(side, text[size:], _EDGE))
        if self._may_displace_spaces:
            self._flag_displaced_spaces(line)
        return line

    def _add_plain_words(self, line: Line, side: int, end: int) -> tuple[int, int]:
        """Read on while words are in Urdu's own letters, one space apart and, if typed, in the dictionary.

        `side` is the class of the last letter that was read, and `end` the offset after it. Return their new
        values.
        """
        text, gaps, trie = line.text, line.gaps, self._lexicon.trie
        first, ending, spaces, node = len(gaps), side, 0, ROOT  # of the current word
        at = end - 1
        for char in text[end:] + " ":
            at, code = at + 1, ord(char)
            if _is_urdu_letter(code):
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
                    line.words.append(
                        self._lexicon.cached_word(node) or self._lexicon.cache_word(node, text[start:at])
                    )
                    line.foreignness_by_word.append(None)
                line.ends.append(len(gaps))
                first, side, end, node = len(gaps), ending, at, ROOT
            if code != _SPACE or spaces:
                break
            spaces = 1
        if len(gaps) > first:
            del gaps[first:]
        return side, end

    def _add_piece(self, line: Line, side: int, separator: str, piece: TokenPiece) -> None:
        """Append a piece to a line, after a gap that has `side` before it and `separator` in it."""
        for letter, width in piece.widths:
            line.widths.append((len(line.gaps) + letter, width))
        line.gaps.append(self._gap(side, separator, piece.beginning))
        for gap in piece.gaps:
            line.gaps.append(gap)
        line.ends.append(len(line.gaps))
        if piece.word is not None:
            line.words.append(piece.word)
            line.foreignness_by_word.append(piece.foreignness)

    def _gap(self, before: int, separator: str, after: int) -> Gap:
        """Return a gap of the table, through an array for the two commonest separators."""
        if len(separator) > 1 or (separator and separator[0] != " "):
            return self._table.gap(chr(before), separator, chr(after))
        slot = (len(separator) * _SIDES + before) * _SIDES + after
        gap = self._usual_gaps[slot]
        if gap is None:
            gap = self._usual_gaps[slot] = self._table.gap(chr(before), separator, chr(after))
        return gap

    def _flag_displaced_spaces(self, line: Line) -> None:
        """Flag the gaps where OCR may have put a space one letter early.

        In Nastaliq, ک and گ overhang the word before, whose last letter is then read after the space.
        """
        gaps, starts = line.gaps, line.starts()
        for match in _OVERHANGING.finditer(line.letters):
            second = match.start()
            first = second - 1
            while first and starts[first - 1] == starts[first]:
                first -= 1
            starts_token = gaps[first].separator.strip(ZWNJ) and not gaps[second].separator.strip(ZWNJ)
            if starts_token and gaps[first].after in sides.LETTERS:
                for index, side in ((first, sides.STRAY), (second, sides.DISPLACED)):
                    gaps[index] = self._table.gap(gaps[index].before, gaps[index].separator, side)

    def _split_token(self, token: str) -> TokenPiece:
        """Return the first of the chain of pieces that a token is made of."""
        if not token.strip(ALPHABET):
            return self._letter_run("", token)
        pieces = []
        for kind, text in atoms(token):
            if kind != WORD:
                pieces.append(self._atom(kind, text))
            else:
                pieces += [self._letter_run(separator, run) for separator, run in unbroken_runs(text)]
        for index in range(1, len(pieces)):
            piece = pieces[index - 1]
            piece.next = pieces[index]
        return pieces[0]

    def _make_piece(
        self, text: str, letters: str, gaps: list[Gap], widths: list[tuple[int, int]]
    ) -> TokenPiece:
        """Return a new piece, with its word if the input is typed. The caller sets its two sides."""
        piece = TokenPiece.__new__(TokenPiece)
        piece.separator, piece.letters, piece.gaps = "", letters, tuple(gaps)
        piece.widths = tuple(widths)
        piece.word = piece.foreignness = piece.next = None
        if self._is_typed and self._foreignness is not None:
            piece.word = word = self._lexicon.typed_word(CLASSES.get(letters, letters))
            piece.foreignness = None if word.is_class else self._foreignness(word, letters, text)
        return piece

    def _atom(self, kind: str, text: str) -> TokenPiece:
        """Return the piece for a number, a Latin word, a symbol or punctuation."""
        letter = COLON if text == COLON else STAND_INS[kind]
        piece = self._make_piece(text, letter, [], [(0, len(text))] if len(text) > 1 else [])
        piece.beginning = piece.ending = ord(sides.of_atom(kind, text))
        return piece

    def _letter_run(self, separator: str, text: str) -> TokenPiece:
        """Return the piece for a run of letters, of which some may have diacritics or fold to others."""
        parts, gaps, widths, side, start = [], [], [], _EDGE, 0
        while start < len(text):
            end = start
            while end < len(text) and _is_urdu_letter(ord(text[end])):
                end += 1
            end -= start < end < len(text)  # the last may have a diacritic, or make one letter with the next
            for index in range(start, end):
                code = ord(text[index]) & 0xFF
                gaps.append(self._gap(side, "", _BEGINNINGS[code]))
                side = _ENDINGS[code]
            parts.append(text[start:end])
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
            parts.append(folded)
            side, start = ending, end + len(letter)
        folded = "".join(parts)
        piece = self._make_piece(text, text if folded == text else folded, gaps[1:], widths)
        piece.separator, piece.beginning, piece.ending = separator, ord(gaps[0].after), side
        return piece


def _is_urdu_letter(code: int) -> bool:
    """Return whether a code point is a letter of the Urdu alphabet."""
    return code >> 8 == 6 and _ENDINGS[code & 0xFF] > 0


def _punctuation_end(text: str, start: int) -> int:
    """Return where a run of common punctuation ends, or `start` if it may be part of a link or a number."""
    end = start
    while end < len(text) and text[end] in "۔،؛؟!()‘’“”\"',:":
        end += 1
    return end if end == len(text) or text[end] == " " or _is_urdu_letter(ord(text[end])) else start


def _token_end(text: str, start: int) -> int:
    """Return where the token at `start` ends, leaving out any ZWNJ at its end."""
    end = start
    while end < len(text) and not text[end].isspace():
        end += 1
    while ord(text[end - 1]) == _ZWNJ:
        end -= 1
    return end
