"""CSV and TSV: some columns, or every cell. Python's `csv` cannot say where a cell lies."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import partial
from typing import NamedTuple

from wordseg_lm.errors import InputError, MalformedError
from wordseg_lm.files.encodings import count_line_ends
from wordseg_lm.files.source import Source
from wordseg_lm.formats.audit import urdu_letters
from wordseg_lm.formats.columns import GUESSED, HEADER_WITHIN, likely_header, named_columns, no_such_column
from wordseg_lm.formats.part import DROPPED, MAX_RECORD, Cell, Part, Passed, Request, gathered, small_blocks
from wordseg_lm.script.edits import edited

_SEPARATORS = ",;\t|"
_DECLARED = re.compile(r'(?i)"?sep=(.)"?[\r\n]')  # Excel's own first line
_QUOTED = re.compile(r'"[^"]*"')
_SAMPLE, _LONGEST_QUOTED = 20_000, 100_000  # characters
_FORMULA = re.compile(r'\s*([-=+@"])')  # what a spreadsheet takes for a formula, or a reader for a quote
_TOO_WIDE = "their row has more cells than the header; put its text in quotes, or drop --field"
_TITLE, _HEADER, _DATA = "title", "header", "data"


class Field(NamedTuple):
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


class Row(NamedTuple):
    start: int
    end: int  # before its line end
    following: int
    cells: list[Field]


class _RowScanner:
    """Many TSV files have no quoting, so there a row is read with quotes only if that makes better sense."""

    def __init__(self, separator: str) -> None:
        mark = re.escape(separator)
        self._quoted = re.compile(r' *"([^"]*(?:""[^"]*)*)(")?')
        self._in_one_cell = re.compile(r' *"([^"\t]*(?:""[^"\t]*)*)(")(?= *(?:[\t\r\n]|\Z))')
        # Spark escapes a quote with a backslash.
        self._escaped = re.compile(rf'(?s) *"((?:[^"\\]|\\.)*)"(?= *(?:[{mark}\r\n]|\Z))')
        self._plain = re.compile(rf"([^{mark}\r\n]*)(?:({mark})|\r\n|\r|\n|\Z)")
        self.separator, self._width = separator, 0

    def _row(self, text: str, start: int, quoted_cell: re.Pattern[str]) -> tuple[Row | None, bool]:
        """The row, or None if a quote is still open; and whether nothing follows each closing quote."""
        cells, position, is_tidy = [], start, True
        while True:
            quoted = quoted_cell.match(text, position)
            if quoted and '\\"' in quoted[0] and not self._ends_cell(text, quoted):
                escaped = self._escaped.match(text, position)
            else:
                escaped = None
            if quoted and not quoted[2] and not escaped:
                return None, False
            quoted = escaped or quoted
            rest = self._plain.match(text, quoted.end() if quoted else position)
            assert rest is not None
            is_tidy &= not (quoted and rest[1].strip())
            if quoted and not escaped:
                cells.append(Field(*quoted.span(1), quoted[1].replace('""', '"'), True))
            else:  # a backslash stays in the text, and so needs no writing back
                cells.append(Field(*(escaped or rest).span(1), (escaped or rest)[1], False))
            position = rest.end()
            if not rest[2]:
                return Row(start, rest.end(1), position, cells), is_tidy

    def _ends_cell(self, text: str, quoted: re.Match[str]) -> bool:
        rest = self._plain.match(text, quoted.end())
        return bool(quoted[2] and rest and not rest[1].strip())

    def _tab_row(self, text: str, start: int, is_last: bool) -> Row | None:
        raw, _ = self._row(text, start, self._in_one_cell)
        assert raw is not None
        if any(not cell.is_quoted and cell.text.lstrip(" ").startswith('"') for cell in raw.cells):
            row, is_tidy = self._row(text, start, self._quoted)
            if row is None and not is_last and len(text) - start < _LONGEST_QUOTED:
                return None
            if row and is_tidy and (len(row.cells) == self._width or len(raw.cells) != self._width):
                raw = row
        self._width = max(self._width, len(raw.cells)) if self._width < 2 else self._width
        return raw

    def rows(self, text: str, is_last: bool) -> list[Row]:
        """The whole rows at the start of some text."""
        rows, position = [], 0
        while position < len(text):
            row = (
                self._tab_row(text, position, is_last)
                if self.separator == "\t"
                else self._row(text, position, self._quoted)[0]
            )
            if row is None:
                break
            rows.append(row)
            position = row.following
        return rows


def _batches(source: Source, scanner: _RowScanner) -> Iterator[tuple[str, list[Row]]]:
    text, line = "", 1
    blocks = gathered(small_blocks(source), lambda: len(text))
    for block, is_last in blocks:
        rows = scanner.rows(text := text + block, is_last)
        done = rows[-1].following if rows else 0
        yield text[:done], rows
        line, text = line + count_line_ends(text[:done]), text[done:]
        if len(text) > (0 if is_last else MAX_RECORD):
            raise MalformedError(
                f"{source.name}, line {line}: a quote in this row is never closed; close it, or use --as text"
            )


class _Record(NamedTuple):
    row: Row
    role: str
    chosen: list[tuple[Field, Cell]]
    passed: list[Passed]


def _table(source: Source, fields: Sequence[str], usual: str) -> Iterator[tuple[str, str, list[_Record]]]:
    """The text of some rows, the separator, and the rows."""
    start = source.start(1 if fields else _SAMPLE)
    separator, above, number = _separator(start, usual), list[list[str]](), 0
    source.saved.needs_mark = source.saved.has_mark or source.saved.encoding not in (None, "utf-8")
    sample = [] if fields else _RowScanner(separator).rows(start[:_SAMPLE], True)[:HEADER_WITHIN]
    header, columns = likely_header([[cell.text for cell in row.cells] for row in sample]), None
    names = list[str]()
    for text, rows in _batches(source, _RowScanner(separator)):
        found = []
        for row in rows:
            role = _DATA if header is None or number > header else _HEADER if number == header else _TITLE
            number, chosen, passed = number + 1, [], []
            if fields and columns is None:
                above.append(names := [cell.text.strip() for cell in row.cells])
                columns = named_columns(names, fields)
                if columns is None and len(above) >= HEADER_WITHIN:
                    raise no_such_column(source.name, fields, above)
                found.append(_Record(row, _TITLE if columns is None else _HEADER, [], []))
                continue
            names = [cell.text.strip() for cell in row.cells] if role == _HEADER else names
            for at, cell in enumerate(row.cells):
                column = min(at, len(names) - 1) if columns else at  # a row's last text may hold a separator
                if cell.text and (not columns or column in columns):
                    chosen.append((cell, Cell(number, names[column] if column < len(names) else column + 1)))
                elif columns and len(row.cells) > len(names) and at > min(columns):
                    passed.append(Passed(cell.text, _TOO_WIDE, f"row {number}"))
            found.append(_Record(row, role, chosen, passed))
        if text or not fields or columns is not None:
            yield text, separator, found
    if fields and columns is None and above:
        raise no_such_column(source.name, fields, above)


def _rebuilt(source: str, cells: Sequence[Field], repaired: list[str]) -> str:
    edits = []
    for cell, text in zip(cells, repaired):
        if text != cell.text:
            # The repair may have dropped a mark that stood before the sign.
            if (sign := _FORMULA.match(text)) and not _FORMULA.match(cell.text):
                text = cell.text.partition(sign[1])[0] + text[sign.start(1) :]
            edits.append((cell.start, cell.end, text.replace('"', '""') if cell.is_quoted else text))
    return edited(source, edits)


def read(source: Source, request: Request, usual: str = ",") -> Iterator[Part]:
    for text, _, rows in _table(source, request.fields, usual):
        shown = [found for row in rows for found in row.chosen]
        chosen = [found for row in rows if row.role != _HEADER for found in row.chosen]
        passed = [found for row in rows for found in row.passed]
        passed += [
            Passed(cell.text, GUESSED, f"row {at.row}")
            for row in rows
            if row.role == _HEADER
            for cell, at in row.chosen
        ]
        cells = [cell for cell, _ in chosen]
        yield Part(
            text,
            [cell.text for cell in cells],
            partial(_rebuilt, text, cells),
            [cell.text for cell, _ in shown],
            kept=_excluded(rows) if request.fields else 0,
            passed=passed,
            cells=[place for _, place in chosen],
            shown_cells=[place for _, place in shown],
        )


def _excluded(rows: list[_Record]) -> int:
    """The letters of the columns that were not chosen."""
    chosen = {cell.start for row in rows for cell, _ in row.chosen}
    others = "".join([cell.text for row in rows for cell in row.row.cells if cell.start not in chosen])
    return urdu_letters(others) - sum(urdu_letters(found.text) for row in rows for found in row.passed)


def _kept(
    text: str, rows: list[tuple[Row, str]], width: int, separator: str, name: str | None, scores: list[str]
) -> str:
    rest, pieces = iter(scores), []
    for row, what in rows:
        added = next(rest) if what == _DATA else None
        if added == DROPPED:
            continue
        if name and what == _HEADER:
            added = f'"{name.replace(chr(34), 2 * chr(34))}"' if set(name) & {separator, *'"\r\n'} else name
        # A short row is filled out, so that the score is under its name.
        cell = "" if added is None or not name else separator * max(1, 1 + width - len(row.cells)) + added
        pieces.append(text[row.start : row.end] + cell + text[row.end : row.following])
    return "".join(pieces)


def records(source: Source, request: Request, name: str | None, usual: str = ",") -> Iterator[Part]:
    width = 0
    for text, separator, found in _table(source, request.fields, usual):
        rows, texts = [], []
        for row, what, chosen, _ in found:
            if what == _HEADER and name and named_columns([cell.text for cell in row.cells], [name]):
                raise InputError(f"{source.name}: has a column {name!r} already; give --add another name")
            width = len(row.cells) if what == _HEADER else width
            rows.append((row, what if row.start < row.end else _TITLE))  # a blank line is no record
            texts += ["\n".join([cell.text for cell, _ in chosen])] if rows[-1][1] == _DATA else []
        yield Part(text, texts, partial(_kept, text, rows, width, separator, name))


read_tabs, records_tabs = partial(read, usual="\t"), partial(records, usual="\t")
