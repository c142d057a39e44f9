"""A line as a row of units, with a gap at each end and between each two."""

from typing import Any

from wordseg_lm.decoding.gaps.costs import FORBIDDEN
from wordseg_lm.decoding.gaps.gap import Gap
from wordseg_lm.script.atoms import STOP, SYMBOL
from wordseg_lm.script.ligatures import text_before

# Why a unit is protected. Each reason keeps all that the ones before it keep.
FREE = 0
WHOLE = 1  # it is not cut, respelt or mended
FOREIGN = 2  # it does not get Urdu code points either
LITERAL = 3  # no character of it changes


class Cell:
    """A unit, with the sides that it turns to its two gaps, and any separator inside its token."""

    __slots__ = ("beginning", "ending", "is_symbol", "separator", "strangeness", "text", "unit", "word")

    def __init__(self, separator: str, text: str, unit: str, beginning: int, ending: int) -> None:
        self.separator = separator
        self.text = text
        self.unit = unit
        self.beginning = beginning
        self.ending = ending
        # Whether it may lie inside a number or round a quotation.
        self.is_symbol = unit == SYMBOL or text == "," or text == ":"
        self.word: Any = None  # what the judge knows of it
        self.strangeness = 0.0  # see `protecting/languages.py`


class Row:
    """`gaps[i]` lies before unit `i`. The separators and the texts, in turn, add up to the line.

    A unit is its text's look-up key, or its class.
    """

    __slots__ = ("cells", "gaps", "opening", "protection", "texts", "units")

    def __init__(self, texts: list[str], units: list[str], gaps: list[Gap]) -> None:
        self.texts = texts
        self.units = units
        self.gaps = gaps
        self.opening: Any = None  # the word model's state at its start, if that is no sentence's
        self.cells: list[Cell] = []  # as the line was read, before any unit was cut
        self.protection: list[int] = []  # of each unit, or empty if none has any

    def add(self, gap: Gap, cell: Cell) -> None:
        self.gaps.append(gap)
        self.cells.append(cell)
        self.texts.append(cell.text)
        self.units.append(cell.unit)

    def gap(self, index: int) -> Gap:
        return self.gaps[index]

    def protected(self, index: int) -> int:
        return self.protection[index] if self.protection else FREE

    def head(self, size: int) -> "Row":
        """A copy of the first units, with the gap after them."""
        head = Row(self.texts[:size], self.units[:size], self.gaps[: size + 1])
        head.opening, head.protection = self.opening, self.protection[:size]
        return head

    def offsets(self) -> list[int]:
        """Where each unit starts in the line, and then the line's length."""
        found, position = [], 0
        for index, gap in enumerate(self.gaps):
            position += len(gap.separator)
            found.append(position)
            if index < len(self.texts):
                position += len(self.texts[index])
        return found

    def places(self) -> list[int]:
        """The place of each gap: how many letters the units before it have. Cutting a unit moves none."""
        found, place = [0], 0
        for unit in self.units:
            place += len(unit)
            found.append(place)
        return found

    def may_change(self, index: int, letters: int) -> bool:
        """Whether a break may be added or removed after so many letters of a unit."""
        if letters:
            return not self.protected(index) and text_before(self.texts[index], letters) != ""
        gap = self.gaps[index]
        return gap.labelled and gap.split + gap.join < FORBIDDEN

    def has_symbols(self) -> bool:
        for cell in self.cells:  # noqa: SIM110
            if cell.is_symbol:
                return True
        return False

    def lone_letters(self) -> list[tuple[int, int]]:
        """The first and last gap of each run of three or more units that are single letters."""
        found, first = [], 0
        for index, unit in enumerate(self.units):
            if len(unit) > 1:
                if index - first > 2:
                    found.append((first, index))
                first = index + 1
        return [*found, (first, len(self.units))] if len(self.units) - first > 2 else found

    def sentences(self) -> list[tuple[int, int]]:
        """The first and last gap of each sentence."""
        found, first, size = [], 0, len(self.units)
        for last in range(1, size + 1):
            unit = self.units[last - 1]
            if last == size or unit == STOP:
                found.append((first, last))
                first = last
        return found
