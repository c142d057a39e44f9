"""A line as a row of units, with a gap at each end and between each two."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import chain
from operator import getitem
from sys import intern

from wordseg_lm.gaps import sides
from wordseg_lm.gaps.costs import Costs
from wordseg_lm.gaps.gap import Gap, make_gap
from wordseg_lm.memo import Memo, is_short
from wordseg_lm.script.atoms import SYMBOL, WORD, atoms
from wordseg_lm.script.letters import ZWNJ, fold, is_urdu

SEPARATORS = ZWNJ + "".join(filter(str.isspace, map(chr, range(0x3001))))
_TOKEN = re.compile(rf"[\s{ZWNJ}]*\S*[^\s{ZWNJ}]")

# A unit's text, its look-up key, its key among the gaps of the unit before, and its own gaps by key.
Cell = tuple[str, str, str, Memo[str, Gap]]
# Cuts a run of letters into units, and gives each with the ZWNJ before it, if any.
Cut = Callable[[str], Sequence[tuple[str, str]]]


@dataclass(slots=True)
class Row:
    """`gaps[i]` lies before unit `i`. The separators and the texts, in turn, add up to the line."""

    texts: Sequence[str]
    units: Sequence[str]
    gaps: list[Gap]

    def offsets(self) -> list[int]:
        """Where each unit starts in the line, and then the line's length."""
        found, position = [], 0
        for gap, text in zip(self.gaps, (*self.texts, "")):
            found.append(position := position + len(gap.separator))
            position += len(text)
        return found


class RowReader:
    """Each token is analysed once and remembered, so that a line is put together without a Python loop."""

    def __init__(self, costs: Costs, cut: Cut) -> None:
        self._costs, self._kind, self._cut = costs, costs.kind, cut
        self._gaps: Memo[str, Memo[str, Gap]] = Memo(
            lambda before: Memo(partial(self._gap, before), 1000, is_short)
        )
        self._letters = Memo(self._letter_cell, keep=lambda cut: is_short(cut[0] + cut[1]))
        self._tokens = Memo(self._cells, 28_000, keep=is_short)

    def read(self, line: str) -> Row:
        body = line.rstrip(SEPARATORS)
        is_plain = body.isprintable() and "  " not in body  # so its only separators are single spaces
        tokens = body.replace(" ", "\n ").split("\n") if is_plain else _TOKEN.findall(body)
        cells = chain.from_iterable(map(self._tokens.__getitem__, tokens))
        edge = self._gaps[sides.EDGE]
        texts, units, keys, tables = zip(*cells, ("", "", line[len(body) :] + sides.EDGE, edge))
        return Row(texts[:-1], units[:-1], list(map(getitem, (edge, *tables), keys)))

    def _gap(self, before: str, key: str) -> Gap:
        return make_gap(self._costs, before, key[:-1], key[-1])

    def _letter_cell(self, cut: tuple[str, str]) -> Cell:
        separator, text = cut
        unit = fold(text) or SYMBOL
        return text, unit, intern(separator + sides.beginning(unit)), self._gaps[sides.ending(text)]

    def _cells(self, token: str) -> tuple[Cell, ...]:
        body = token.lstrip(SEPARATORS)
        separator = token[: len(token) - len(body)]
        if body[-1:] in "۔،" and is_urdu(body[:-1]):
            return self._tokens[token[:-1]] + self._tokens[body[-1]]
        cells: list[Cell] = []
        for kind, text in [(WORD, body)] if is_urdu(body) else atoms(body):
            if kind == WORD:
                cuts = self._cut(text)
                if len(cuts) == 1:
                    cells.append(self._letter_cell((separator, text)))
                else:
                    letters = map(self._letters.__getitem__, [(separator, cuts[0][1]), *cuts[1:]])
                    cells += _marked_as_displaced(letters) if self._kind == "ocr" and separator else letters
            else:
                side = sides.of_atom(kind, text)
                cells.append((text, kind, intern(separator + side), self._gaps[side]))
            separator = ""
        return tuple(cells)


def _marked_as_displaced(letters: Iterable[Cell]) -> list[Cell]:
    """In Nastaliq, ک and گ overhang the word before, whose last letter is then read after the space."""
    cells = list(letters)
    if len(cells) > 1 and cells[1][1] in "کگ":
        for index, side in enumerate((sides.STRAY, sides.DISPLACED)):
            text, unit, key, gaps = cells[index]
            cells[index] = text, unit, key[:-1] + side, gaps
    return cells
