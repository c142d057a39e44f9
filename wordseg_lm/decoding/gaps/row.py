"""A line as a row of units, with a gap at each end and between each two."""

from typing import Any

from wordseg_lm.decoding.gaps.gap import Gap

UNSOUGHT = -2


class Cell:
    """A unit, with the sides that it turns to its two gaps, and any separator inside its token."""

    __slots__ = ("beginning", "ending", "node", "separator", "signs", "text", "unit")

    def __init__(self, separator: str, text: str, unit: str, beginning: int, ending: int, signs: int) -> None:
        self.separator = separator
        self.text = text
        self.unit = unit
        self.beginning = beginning
        self.ending = ending
        self.signs = signs
        self.node = UNSOUGHT  # its place in the dictionary


class Row:
    """`gaps[i]` lies before unit `i`. The separators and the texts, in turn, add up to the line.

    A unit is its text's look-up key, or its class. `signs` are those of `signs.py` that the line shows.
    """

    __slots__ = ("cells", "gaps", "opening", "signs", "texts", "units")

    def __init__(self, texts: list[str], units: list[str], gaps: list[Gap]) -> None:
        self.texts = texts
        self.units = units
        self.gaps = gaps
        self.signs = 0
        self.opening: Any = None  # the word model's state at its start, if that is no sentence's
        self.cells: list[Cell] = []

    def add(self, gap: Gap, cell: Cell) -> None:
        self.gaps.append(gap)
        self.cells.append(cell)
        self.texts.append(cell.text)
        self.units.append(cell.unit)

    def offsets(self) -> list[int]:
        """Where each unit starts in the line, and then the line's length."""
        found, position = [], 0
        for index, gap in enumerate(self.gaps):
            position += len(gap.separator)
            found.append(position)
            if index < len(self.texts):
                position += len(self.texts[index])
        return found

    def gap(self, index: int) -> Gap:
        return self.gaps[index]
