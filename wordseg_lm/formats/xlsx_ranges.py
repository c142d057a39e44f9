"""Parse ranges of cells, and find those that a workbook's drop-down lists depend on."""

import html
import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import NamedTuple

_LAST_ROW, _LAST_COLUMN = 1 << 20, (1 << 14) - 1
_CORNER = r"\$?([A-Z]{1,3})?\$?(\d+)?"
_RANGE = re.compile(rf"{_CORNER}(?::{_CORNER})?")
# A reference in a formula, with or without its sheet: 'My sheet'!$A$1:$A$9, A:A, 3:3 or B2.
_REFERENCE = re.compile(
    r"(?:('(?:[^']|'')+'|[\w.]+)!|(?<![\w$]))"
    r"(\$?[A-Z]{1,3}(?:\$?\d+(?::[$A-Z\d]+)?|:\$?[A-Z]{1,3})|\$?\d+:\$?\d+)(?![\w(])"
)
_NAME = re.compile(r"(?<![\w.$])[\w.]+(?![\w.!(]|[\w ]*'!)")  # and not that of a sheet or a function
# Excel writes a list that refers to another sheet as an extension, whose `sqref` is an element.
_VALIDATION = re.compile(r"(?s)<(?:\w+:)?dataValidation\s([^<>]*)(?<!/)>(.*?)</(?:\w+:)?dataValidation>")
_IS_LIST = re.compile(r"""\btype\s*=\s*["']list["']""")
_VALIDATED_CELLS = re.compile(r"""\bsqref(?:\s*=\s*["']|>)([^"'<]*)""")
_FORMULA = re.compile(r"<(?:\w+:)?formula1>\s*(?:<(?:\w+:)?f>)?([^<]*)")


class CellRange(NamedTuple):
    rows: range  # from 1
    columns: range  # from 0

    def has(self, row: int, column: int) -> bool:
        return row in self.rows and column in self.columns


def column_index(letters: str) -> int:
    """Return 0 for A, and 26 for AA."""
    number = 0
    for letter in letters[:3]:
        number = 26 * number + ord(letter) - ord("A") + 1
    return number - 1


def cell_range(reference: str) -> CellRange:
    """Parse a reference such as B2, $B$2:$C$9 or B:B. One that is malformed has no cells."""
    corners = _RANGE.fullmatch(reference)
    if not corners or not reference:
        return CellRange(range(0), range(0))
    left, top, right, bottom = corners.groups()
    right, bottom = right or left, bottom or top
    return CellRange(
        range(int(top or 1), int(bottom or _LAST_ROW) + 1),
        range(column_index(left or "A"), (column_index(right) if right else _LAST_COLUMN) + 1),
    )


class DropDowns:
    """The cells that have a value of a drop-down list, and those from which a list takes its values."""

    def __init__(self, defined_names: Mapping[str, str]) -> None:
        """Start with no lists. `defined_names` has the formula for which each name of the workbook stands."""
        self._defined_names = {name.lower(): formula for name, formula in defined_names.items()}
        # By sheet in lower case, each range with the values that it allows, or None if those are in cells.
        self._ranges: defaultdict[str, list[tuple[CellRange, list[str] | None]]] = defaultdict(list)
        self._tables: dict[str, tuple[str, CellRange]] = {}

    def add_table(self, name: str, sheet: str, reference: str) -> None:
        """Note an Excel table, which a list may name as its source."""
        self._tables[name.lower()] = sheet, cell_range(reference)

    def add_sheet(self, sheet: str, markup: str) -> None:
        """Note the lists in the markup that follows a sheet's rows."""
        for attributes, content in _VALIDATION.findall(markup):
            cells, escaped = _VALIDATED_CELLS.search(attributes + content), _FORMULA.search(content)
            if not (cells and escaped and _IS_LIST.search(attributes)):
                continue
            formula, values = html.unescape(escaped[1]), None
            if formula.startswith('"'):
                values = [value.strip() for value in formula[1:-1].replace('""', '"').split(",")]
            else:
                for source_sheet, source in self._sources(formula, sheet):
                    self._ranges[source_sheet.lower()].append((source, None))
            self._ranges[sheet.lower()] += [(cell_range(reference), values) for reference in cells[1].split()]

    def _sources(self, formula: str, sheet: str) -> Iterator[tuple[str, CellRange]]:
        """Yield each range that a formula may take values from, with its sheet."""
        formula = _NAME.sub(lambda name: self._defined_names.get(name[0].lower(), name[0]), formula)
        names = _NAME.findall(formula.lower())
        yield from (self._tables[name] for name in names if name in self._tables)
        for reference in _REFERENCE.finditer(formula):
            cells = cell_range(reference[2])
            if reference[0] != formula:  # a function such as OFFSET may reach any row of the column
                cells = cells._replace(rows=range(1, _LAST_ROW + 1))
            yield (reference[1] or "").strip("'").replace("''", "'") or sheet, cells

    def depend_on(self, sheet: str, row: int, column: int, text: str) -> bool:
        """Tell whether a change to a cell's text would make it, or another cell, disagree with a list."""
        return any(
            cells.has(row, column) and (values is None or text.strip() in values)
            for cells, values in self._ranges[sheet.lower()]
        )
