"""CSV and TSV: some columns, or every cell. Python's `csv` cannot say where a cell lies."""

import itertools
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import partial
from typing import NamedTuple

from wordseg_lm.errors import InputError
from wordseg_lm.files.encodings import count_line_ends
from wordseg_lm.files.source import Source
from wordseg_lm.formats.columns import HEADER_WITHIN, named_columns, no_such_column
from wordseg_lm.formats.part import MAX_RECORD, Part, Request, small_blocks
from wordseg_lm.script.edits import edited

_SEPARATORS = ",;\t|"
_DECLARED = re.compile(r'(?i)"?sep=(.)"?[\r\n]')  # Excel's own first line
_QUOTED = re.compile(r'"[^"]*"')
_SAMPLE = 20_000  # characters


class Cell(NamedTuple):
    start: int  # inside its quotes, if it has them
    end: int
    text: str
    is_quoted: bool


def _separator(start: str, usual: str) -> str:
    """The one that gives the most rows the same number of cells."""
    if declared := _DECLARED.match(start):
        return declared[1]
    lines = _QUOTED.sub("", start[:_SAMPLE]).splitlines()[: 2 * HEADER_WITHIN]

    def evenness(separator: str) -> tuple[int, bool]:
        rows = max(Counter(filter(None, (line.count(separator) for line in lines))).values(), default=0)
        return rows if 2 * rows >= sum(map(bool, lines)) or separator == usual else 0, separator == usual

    return max(_SEPARATORS, key=evenness)


class _Scanner:
    """Raw TSV has no quoting, so there a quote opens a cell only if one closes it before the next tab."""

    def __init__(self, separator: str) -> None:
        mark, inner = re.escape(separator), r'[^"\t]*' if separator == "\t" else '[^"]*'
        self._quoted = re.compile(rf' *"({inner}(?:""{inner})*)(")?')
        self._plain = re.compile(rf"([^{mark}\r\n]*)(?:({mark})|\r\n|\r|\n|\Z)")
        self._is_raw = separator == "\t"

    def rows(self, text: str, is_last: bool) -> tuple[list[list[Cell]], int]:
        """The whole rows, and where they end."""
        rows, row, position, done = [], list[Cell](), 0, 0
        while position < len(text) or row:
            quoted = self._quoted.match(text, position)
            if quoted and not quoted[2] and quoted.end() == len(text) and not (is_last and self._is_raw):
                break
            rest = self._plain.match(text, quoted.end() if quoted and quoted[2] else position)
            assert rest is not None
            if quoted and quoted[2] and not (self._is_raw and rest[1].strip()):
                row.append(Cell(*quoted.span(1), quoted[1].replace('""', '"'), True))
            else:
                rest = self._plain.match(text, position) or rest
                row.append(Cell(*rest.span(1), rest[1], False))
            position = rest.end()
            if not rest[2]:
                rows.append(row)
                row, done = [], position
        return rows, done


def _batches(source: Source, scanner: _Scanner) -> Iterator[tuple[str, list[list[Cell]]]]:
    text, line, waited = "", 1, 0
    for block in itertools.chain(small_blocks(source), [""]):
        text += block
        if block and len(text) < 2 * waited:  # an open quote is read again only when the text has doubled
            continue
        rows, done = scanner.rows(text, not block)
        yield text[:done], rows
        line, text = line + count_line_ends(text[:done]), text[done:]
        if (waited := len(text)) > (MAX_RECORD if block else 0):
            raise InputError(
                f"{source.name}, line {line}: a quote in this row is never closed; close it, or use --as text"
            )


def _rebuilt(source: str, cells: Sequence[Cell], repaired: list[str]) -> str:
    changed = ((cell, text) for cell, text in zip(cells, repaired) if text != cell.text)
    return edited(
        source, ((c.start, c.end, text.replace('"', '""') if c.is_quoted else text) for c, text in changed)
    )


def read(source: Source, request: Request, usual: str = ",") -> Iterator[Part]:
    scanner, above = _Scanner(_separator(source.start(), usual)), list[list[str]]()
    source.saved.needs_mark = source.saved.has_mark or source.saved.encoding not in (None, "utf-8")
    columns: set[int] | None = None
    for text, rows in _batches(source, scanner):
        cells = []
        for row in rows:
            if columns is not None or not request.fields:
                cells += [
                    cell for index, cell in enumerate(row) if cell.text and (not columns or index in columns)
                ]
                continue
            above.append([cell.text for cell in row])
            columns = named_columns(above[-1], request.fields)
            if columns is None and len(above) >= HEADER_WITHIN:
                raise no_such_column(source.name, request.fields, above)
        if request.fields and columns is None and not text:
            continue
        yield Part(text, [cell.text for cell in cells], partial(_rebuilt, text, cells))
    if request.fields and columns is None and above:
        raise no_such_column(source.name, request.fields, above)


read_tabs = partial(read, usual="\t")
