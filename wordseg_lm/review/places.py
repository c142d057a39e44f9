"""Saying where in a file a change lies.

A worker process sees one part of a file, so it gives a place relative to that part. The process that sees
every part in turn then names the place.
"""

from typing import NamedTuple

from wordseg_lm.files.lines import count_line_ends
from wordseg_lm.formats.kinds import Kind
from wordseg_lm.formats.part import Part


class Place(NamedTuple):
    """A numbered line, paragraph or row, and where in it."""

    unit: str
    number: int
    detail: str = ""
    is_relative: bool = True  # the number counts from the start of the part


class Extent(NamedTuple):
    """How far some parts reach."""

    lines: int = 0
    texts: int = 0

    @classmethod
    def of(cls, part: Part) -> "Extent":
        return cls(count_line_ends(part.source), len(part.texts))

    def plus(self, other: "Extent") -> "Extent":
        return Extent(self.lines + other.lines, self.texts + other.texts)

    def name(self, file_name: str, place: Place) -> str:
        """Name a place in the part that follows these."""
        unit, number, detail, is_relative = place
        if is_relative:
            number += self.lines if unit == "line" else self.texts
        return f"{file_name}, {unit} {number}{detail}"


class Locator:
    """Finds places in one part. It takes linear time in all, if they are asked for in order."""

    def __init__(self, kind: Kind, part: Part) -> None:
        self._kind, self._part = kind, part
        self._position, self._line, self._line_start = 0, 1, 0

    def place(self, index: int, offset: int) -> Place:
        """Return the place of an offset in one of the part's texts."""
        part = self._part
        if part.cells:
            row, column, sheet = part.cells[index]
            unit = f"sheet {sheet}, row" if sheet else "row"
            return Place(unit, row, f", column {column}" if column else "", is_relative=False)
        if part.in_source is None:
            return Place("line of text" if self._kind.is_ocr else "paragraph", index + 1)
        position = part.in_source(index, offset)
        if position < self._position:
            self._position, self._line, self._line_start = 0, 1, 0
        passed = part.source[self._position : position]
        if line_ends := count_line_ends(passed):
            self._line += line_ends
            self._line_start = self._position + max(passed.rfind("\n"), passed.rfind("\r")) + 1
        self._position = position
        return Place("line", self._line, f", column {position - self._line_start + 1}")
