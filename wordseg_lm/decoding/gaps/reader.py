"""Cutting a line into a row. Each distinct token is analysed once and remembered."""

import re
from bisect import bisect_right
from collections.abc import Iterable

from wordseg_lm.decoding.gaps import sides
from wordseg_lm.decoding.gaps.costs import Costs
from wordseg_lm.decoding.gaps.gap import Gap, make_gap
from wordseg_lm.decoding.gaps.row import FREE, Cell, Row
from wordseg_lm.decoding.kinds import LETTERS, LIGATURES, WORDS
from wordseg_lm.memo import Memo
from wordseg_lm.script.atoms import SYMBOL, WORD, atoms
from wordseg_lm.script.letters import ALPHABET, ZWNJ, fold
from wordseg_lm.script.ligatures import letters, separated_ligatures, text_before, unbroken_runs

SEPARATORS = ZWNJ + "".join(filter(str.isspace, map(chr, range(0x3001))))
_TOKEN = re.compile(rf"([\s{ZWNJ}]*)(\S*[^\s{ZWNJ}])")
_SIDES = 128  # a side is an ASCII character
_FIRST_LETTER, _LETTERS = 0x621, 0xB3
_STRAY, _DISPLACED, _EDGE, _JOINER = map(ord, (sides.STRAY, sides.DISPLACED, sides.EDGE, sides.JOINER))
_CUTTERS = {WORDS: unbroken_runs, LIGATURES: separated_ligatures, LETTERS: letters}


def _letter_cell(separator: str, text: str) -> Cell:
    unit = fold(text) or SYMBOL
    return Cell(separator, text, unit, ord(sides.beginning(unit)), ord(sides.ending(text)))


class RowReader:
    """Each run of letters is cut into the units of the input's kind."""

    def __init__(self, costs: Costs) -> None:
        kind = costs.kind
        self._costs, self._cut = costs, _CUTTERS[kind.units]
        self._by_ligature, self._by_letter = kind.units == LIGATURES, kind.units == LETTERS
        self._displaces = self._by_letter and kind.is_recognised
        self._alphabet: list[Cell | None] = [None] * _LETTERS
        for letter in ALPHABET:
            self._alphabet[ord(letter) - _FIRST_LETTER] = _letter_cell("", letter)
        self._usual_gaps: list[Gap | None] = [None] * (2 * _SIDES * _SIDES)  # with no separator, or one space
        self._other_gaps = Memo(self._new_gap, 4000)
        self._tokens = Memo(
            self._one_or_more, 40_000 if self._by_letter else 60_000, 10 if self._by_letter else 32
        )

    def read(self, line: str) -> Row:
        row, side, body = Row([], [], []), _EDGE, line.rstrip(SEPARATORS)
        if body.isprintable() and "  " not in body:  # its only separators are single spaces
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

    def cut(self, row: Row, places: Iterable[int]) -> None:
        """Give a row a gap at each of some places, where its text allows one."""
        bounds, cuts = row.places(), []
        for place in sorted(set(places), reverse=True):
            index = bisect_right(bounds, place) - 1
            size = place - bounds[index]
            if size and row.may_change(index, size):
                cuts.append((index, size, len(text_before(row.texts[index], size))))
        for index, size, end in cuts:  # from the last, so that no cut moves another
            text, unit = row.texts[index], row.units[index]
            before, after = ord(sides.ending(text[:end])), ord(sides.beginning(unit[size:]))
            row.texts[index : index + 1] = text[:end], text[end:]
            row.units[index : index + 1] = unit[:size], unit[size:]
            row.gaps.insert(index + 1, self._gap(before, "", after))
            if row.protection:
                row.protection.insert(index, FREE)

    def _add(self, row: Row, side: int, separator: str, token: str) -> int:
        """Add a token after a unit that turns `side` to it. Return the side of the token's last unit."""
        found = self._tokens[token]
        if isinstance(found, Cell):
            cell = found
            row.add(self._gap(side, separator, cell.beginning), cell)
            return cell.ending
        cells = found
        is_displaced = self._displaces and separator != "" and _may_be_displaced(cells)
        for index, cell in enumerate(cells):
            beginning = cell.beginning
            if is_displaced and index < 2:
                beginning = _DISPLACED if index else _STRAY
            row.add(self._gap(side, cell.separator if index else separator, beginning), cell)
            side = cell.ending
        return side

    def _gap(self, before: int, separator: str, after: int) -> Gap:
        if len(separator) > 1 or (separator and separator[0] != " "):
            return self._other_gaps[chr(before) + separator + chr(after)]
        slot = (len(separator) * _SIDES + before) * _SIDES + after
        gap = self._usual_gaps[slot]
        if gap is None:
            gap = make_gap(self._costs, chr(before), separator, chr(after))
            self._usual_gaps[slot] = gap
        return gap

    def _new_gap(self, between_sides: str) -> Gap:
        return make_gap(self._costs, between_sides[:1], between_sides[1:-1], between_sides[-1:])

    def _plain_end(self, text: str, start: int) -> int:
        """Where a run of Urdu's own letters ends."""
        for index in range(start, len(text)):
            code = ord(text[index]) - _FIRST_LETTER
            if code < 0 or code >= _LETTERS or self._alphabet[code] is None:
                return index
        return len(text)

    def _one_or_more(self, token: str) -> Cell | list[Cell]:
        """Most tokens are one unit, and a list round it would be one more fetch from memory."""
        cells = self._cells(token)
        return cells[0] if len(cells) == 1 else cells

    def _cells(self, token: str) -> list[Cell]:
        cells: list[Cell] = []
        start, end = 0, self._plain_end(token, 0)
        # Most tokens are Urdu's own letters, perhaps with single pauses, and need no regular expression.
        while start < end and (end == len(token) or token[end] in "۔،"):
            cells += self._plain_cells(token[start:end])
            if end < len(token):
                mark = self._tokens[token[end : end + 1]]
                assert isinstance(mark, Cell)
                cells.append(mark)
            if end + 1 >= len(token):
                return cells
            start, end = end + 1, self._plain_end(token, end + 1)
        cells = []
        for kind, text in atoms(token):
            if kind != WORD:
                side = ord(sides.of_atom(kind, text))
                cells.append(Cell("", text, kind, side, side))
            elif self._plain_end(text, 0) == len(text):
                cells += self._plain_cells(text)
            else:
                for separator, unit in self._cut(text):
                    is_plain = not separator and self._plain_end(unit, 0) == len(unit)
                    cells.append(self._plain_cell(unit) if is_plain else _letter_cell(separator, unit))
        return cells

    def _plain_cells(self, word: str) -> list[Cell]:
        cells, start = [], 0
        if self._by_letter:
            for index in range(len(word)):
                cells.append(self._letter(word[index]))
            return cells
        for end in range(1, len(word) if self._by_ligature else 0):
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
        return (
            first if len(text) == 1 else Cell("", text, text, first.beginning, self._letter(text[-1]).ending)
        )


def _may_be_displaced(cells: list[Cell]) -> bool:
    """In Nastaliq, ک and گ overhang the word before, whose last letter is then read after the space."""
    first, second = cells[0], cells[1]
    return second.unit in "کگ" and chr(first.beginning) in sides.LETTERS
