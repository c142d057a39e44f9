"""Cutting a line into a row. Each distinct token is analysed once and remembered."""

import re

from wordseg_lm.decoding.gaps import foreign, literals, sides
from wordseg_lm.decoding.gaps.costs import Costs
from wordseg_lm.decoding.gaps.gap import Gap, make_gap
from wordseg_lm.decoding.gaps.row import Cell, Row
from wordseg_lm.decoding.gaps.signs import FOREIGN, LITERAL, LONE_LETTER, LONE_LETTERS, NOT_WORD, URDU
from wordseg_lm.decoding.gaps.typed import Doubts
from wordseg_lm.memo import quick_table
from wordseg_lm.script.atoms import COMMA, STOP, SYMBOL, WORD, atoms
from wordseg_lm.script.letters import ALPHABET, URDU_ONLY, ZWNJ, fold
from wordseg_lm.script.ligatures import letters, separated_ligatures

SEPARATORS = ZWNJ + "".join(filter(str.isspace, map(chr, range(0x3001))))
_TOKEN = re.compile(rf"([\s{ZWNJ}]*)(\S*[^\s{ZWNJ}])")
_REMEMBERED, _LONGEST_KEPT = 40_000, 32
_SIDES = 128  # a side is an ASCII character
_FIRST_LETTER, _LETTERS = 0x621, 0xB3
_STRAY, _DISPLACED, _EDGE, _JOINER = map(ord, (sides.STRAY, sides.DISPLACED, sides.EDGE, sides.JOINER))
_FOREIGN_WORDS = foreign.WORDS


def _letter_cell(separator: str, text: str) -> Cell:
    unit = fold(text) or SYMBOL
    signs = URDU if any(letter in text for letter in URDU_ONLY) else 0
    signs |= FOREIGN if foreign.is_suspect(text, unit) else 0
    return Cell(separator, text, unit, ord(sides.beginning(unit)), ord(sides.ending(text)), signs)


class RowReader:
    """Typed text is cut where `doubts` says, ligature input into ligatures, and the rest into letters."""

    def __init__(self, costs: Costs, doubts: Doubts | None = None) -> None:
        self._costs, self._doubts = costs, doubts
        self._by_ligature, self._is_ocr = costs.kind == "ligatures", costs.kind == "ocr"
        self._by_letter = doubts is None and not self._by_ligature
        self._alphabet: list[Cell | None] = [None] * _LETTERS
        for letter in ALPHABET:
            self._alphabet[ord(letter) - _FIRST_LETTER] = _letter_cell("", letter)
        self._usual_gaps: list[Gap | None] = [None] * (2 * _SIDES * _SIDES)  # with no separator, or one space
        self._other_gaps: dict[tuple[int, str, int], Gap] = {}
        self._tokens: dict[str, Cell | list[Cell]] = quick_table()

    def read(self, line: str) -> Row:
        row, side, body = Row([], [], []), _EDGE, line.rstrip(SEPARATORS)
        if _has_single_spaces(body):
            separator = ""
            for token in body.split(" "):
                if token:
                    side = self._add(row, side, separator, token)
                separator = " "
        else:
            for separator, token in _TOKEN.findall(body):
                side = self._add(row, side, separator, token)
        row.gaps.append(self._gap(side, line[len(body) :], _EDGE))
        return row

    def _add(self, row: Row, side: int, separator: str, token: str) -> int:
        """Add a token after a unit that turns `side` to it. Return the side of the token's last unit."""
        found = self._tokens.get(token)
        if found is None:
            found = self._remember(token)
        if isinstance(found, Cell):
            cell = found
            row.add(self._gap(side, separator, cell.beginning), cell)
            row.signs |= cell.signs | (
                0 if len(token) > 1 else LONE_LETTERS if row.signs & LONE_LETTER else LONE_LETTER
            )
            return cell.ending
        cells = found
        is_displaced = self._is_ocr and separator != "" and _may_be_displaced(cells[0], cells[1])
        for index, cell in enumerate(cells):
            beginning = cell.beginning
            if is_displaced and index < 2:
                beginning = _DISPLACED if index else _STRAY
            row.add(self._gap(side, cell.separator if index else separator, beginning), cell)
            row.signs |= cell.signs
            side = cell.ending
        return side

    def _gap(self, before: int, separator: str, after: int) -> Gap:
        if len(separator) > 1 or (separator and separator != " "):
            gap = self._other_gaps.get((before, separator, after))
            if gap is None:
                if len(self._other_gaps) > _REMEMBERED // 10 or len(separator) > _LONGEST_KEPT:
                    self._other_gaps.clear()
                gap = make_gap(self._costs, chr(before), separator, chr(after))
                self._other_gaps[before, separator, after] = gap
            return gap
        slot = (len(separator) * _SIDES + before) * _SIDES + after
        gap = self._usual_gaps[slot]
        if gap is None:
            gap = make_gap(self._costs, chr(before), separator, chr(after))
            self._usual_gaps[slot] = gap
        return gap

    def _remember(self, token: str) -> Cell | list[Cell]:
        cells = self._cells(token)
        found = cells[0] if len(cells) == 1 else cells
        if len(token) <= _LONGEST_KEPT and not (self._by_letter and len(token) > _LONGEST_KEPT // 3):
            if len(self._tokens) >= _REMEMBERED:
                self._tokens = quick_table()
            self._tokens[token] = found
        return found

    def _plain_end(self, text: str, start: int) -> int:
        """Where a run of Urdu's own letters ends."""
        for index in range(start, len(text)):
            code = ord(text[index]) - _FIRST_LETTER
            if code < 0 or code >= _LETTERS or self._alphabet[code] is None:
                return index
        return len(text)

    def _cells(self, token: str) -> list[Cell]:
        cells: list[Cell] = []
        start, end = 0, self._plain_end(token, 0)
        # Most tokens are Urdu's own letters, perhaps with single pauses, and need no regular expression.
        while start < end and (end == len(token) or token[end] in "۔،"):
            cells += self._plain_cells(token[start:end])
            if end < len(token):
                mark = self._tokens.get(token[end : end + 1]) or self._remember(token[end : end + 1])
                assert isinstance(mark, Cell)
                cells.append(mark)
            if end + 1 >= len(token):
                return cells
            start, end = end + 1, self._plain_end(token, end + 1)
        cells, signs = [], LITERAL if literals.is_suspect(token) else 0
        for kind, text in atoms(token):
            if kind != WORD:
                side = ord(sides.of_atom(kind, text))
                signs |= 0 if kind in (STOP, COMMA) else NOT_WORD
                cells.append(
                    Cell(
                        "", text, kind, side, side, signs | (FOREIGN if foreign.is_suspect(text, kind) else 0)
                    )
                )
            elif self._plain_end(text, 0) == len(text):
                cells += self._plain_cells(text)
            else:
                cells += self._marked_cells(text)
        return cells

    def _marked_cells(self, word: str) -> list[Cell]:
        if self._doubts is not None:
            cuts = self._doubts.cut(word)
        else:
            cuts = separated_ligatures(word) if self._by_ligature else letters(word)
        if len(cuts) == 1:
            return [_letter_cell("", word)]
        cells = []
        for separator, text in cuts:
            is_plain = not separator and self._plain_end(text, 0) == len(text)
            cells.append(self._plain_cell(text) if is_plain else _letter_cell(separator, text))
        return cells

    def _plain_cells(self, word: str) -> list[Cell]:
        cells, start = [], 0
        if self._by_letter:
            for index in range(len(word)):
                cells.append(self._letter(word[index]))
            return cells
        if self._doubts is not None:
            for end in self._doubts.cuts(word):
                cells.append(self._plain_cell(word[start:end]))
                start = end
        else:
            for end in range(1, len(word)):
                if self._letter(word[end - 1]).ending != _JOINER or word[end] == "ء":
                    cells.append(self._plain_cell(word[start:end]))
                    start = end
        cells.append(self._plain_cell(word[start:]))
        return cells

    def _letter(self, letter: str) -> Cell:
        cell = self._alphabet[ord(letter) - _FIRST_LETTER]
        assert cell is not None
        return cell

    def _plain_cell(self, text: str) -> Cell:
        first = self._letter(text[0])
        if len(text) == 1:
            return first
        signs = FOREIGN if text in _FOREIGN_WORDS else 0
        for index in range(len(text)):
            signs |= self._letter(text[index]).signs
        return Cell("", text, text, first.beginning, self._letter(text[-1]).ending, signs)


def _has_single_spaces(text: str) -> bool:
    """True if its only separators are single spaces."""
    return text.isprintable() and "  " not in text


def _may_be_displaced(first: Cell, second: Cell) -> bool:
    """In Nastaliq, ک and گ overhang the word before, whose last letter is then read after the space."""
    return second.unit in "کگ" and chr(first.beginning) in sides.LETTERS
