"""CSV and TSV: some columns, or every cell. Python's `csv` cannot say where a cell lies."""

import itertools
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import partial
from typing import NamedTuple

from wordseg_lm.errors import InputError, MalformedError
from wordseg_lm.files.encodings import count_line_ends
from wordseg_lm.files.source import Source
from wordseg_lm.formats.columns import HEADER_WITHIN, named_columns, no_such_column
from wordseg_lm.formats.part import DROPPED, MAX_RECORD, Part, Request, small_blocks
from wordseg_lm.script.edits import edited
from wordseg_lm.script.function_words import CASE_MARKERS, FUNCTION_WORDS

_SEPARATORS = ",;\t|"
_DECLARED = re.compile(r'(?i)"?sep=(.)"?[\r\n]')  # Excel's own first line
_QUOTED = re.compile(r'"[^"]*"')
_SAMPLE, _LONGEST_QUOTED = 20_000, 100_000  # characters
_OF_SENTENCES = FUNCTION_WORDS - CASE_MARKERS - {"و", "اور", "یا", "از", "بہ", "تا"}
_LONGEST_NAME = 4  # words in the name of a column, as a rule
_TITLE, _HEADER, _DATA = "title", "header", "data"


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


class Row(NamedTuple):
    start: int
    end: int  # before its line end
    following: int
    cells: list[Cell]


class _RowScanner:
    """Many TSV files have no quoting, so there a row is read with quotes only if that makes better sense."""

    def __init__(self, separator: str) -> None:
        mark = re.escape(separator)
        self._quoted = re.compile(r' *"([^"]*(?:""[^"]*)*)(")?')
        self._in_one_cell = re.compile(r' *"([^"\t]*(?:""[^"\t]*)*)(")(?= *(?:[\t\r\n]|\Z))')
        self._plain = re.compile(rf"([^{mark}\r\n]*)(?:({mark})|\r\n|\r|\n|\Z)")
        self.separator, self._width = separator, 0

    def _row(self, text: str, start: int, quoted_cell: re.Pattern[str]) -> tuple[Row | None, bool]:
        """The row, or None if a quote is still open; and whether nothing follows each closing quote."""
        cells, position, is_tidy = [], start, True
        while True:
            quoted = quoted_cell.match(text, position)
            if quoted and not quoted[2]:
                return None, False
            rest = self._plain.match(text, quoted.end() if quoted else position)
            assert rest is not None
            is_tidy &= not (quoted and rest[1].strip())
            cells.append(
                Cell(*quoted.span(1), quoted[1].replace('""', '"'), True)
                if quoted
                else Cell(*rest.span(1), rest[1], False)
            )
            position = rest.end()
            if not rest[2]:
                return Row(start, rest.end(1), position, cells), is_tidy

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
    text, line, waited = "", 1, 0
    for block in itertools.chain(small_blocks(source), [""]):
        text += block
        if block and len(text) < 2 * waited:  # an open quote is read again only when the text has doubled
            continue
        rows = scanner.rows(text, not block)
        done = rows[-1].following if rows else 0
        yield text[:done], rows
        line, text = line + count_line_ends(text[:done]), text[done:]
        if (waited := len(text)) > (MAX_RECORD if block else 0):
            raise MalformedError(
                f"{source.name}, line {line}: a quote in this row is never closed; close it, or use --as text"
            )


def _is_number(text: str) -> bool:
    return re.fullmatch(r"[\s\d.,:/%+-]*\d[\s\d.,:/%+-]*", text) is not None


def _is_sentence(text: str) -> bool:
    """The name of a column is a short phrase, with no pronoun, auxiliary or full stop."""
    words = text.split()
    return len(words) > _LONGEST_NAME or text.endswith("۔") or not _OF_SENTENCES.isdisjoint(words)


def _likely_header(rows: Sequence[list[str]]) -> int | None:
    """Which of a table's first rows names its columns, if one seems to. A title above it is not as wide."""
    width = max((sum(map(bool, row)) for row in rows), default=0)
    index = next((at for at, row in enumerate(rows) if 2 * sum(map(bool, row)) > width), None)
    if index is None or not (body := rows[index + 1 :]) or any(map(_is_number, rows[index])):
        return None
    names = [name for name in rows[index] if name]
    columns = [
        (name, [row[at] for row in body if at < len(row) and row[at]]) for at, name in enumerate(rows[index])
    ]
    if any(name and cells and all(map(_is_number, cells)) for name, cells in columns):
        return index
    if any(map(_is_sentence, names)):
        return None
    has_digit = any(map(str.isdigit, "".join(names)))  # as the id of a first record has
    if len(names) > 1 and not has_digit:
        return index
    # One name is a header only if it is in English, or is far shorter than the cells under it.
    is_unlike = (
        all(
            not cell.isascii() if name.isascii() else len(cell.split()) >= 2 * len(name.split())
            for cell in cells
        )
        for name, cells in columns
        if name and cells
    )
    return index if any(is_unlike) else None


def _role(number: int, header: int | None) -> str:
    if header is None or number > header:
        return _DATA
    return _HEADER if number == header else _TITLE


def _table(
    source: Source, fields: Sequence[str], usual: str
) -> Iterator[tuple[str, str, list[tuple[Row, str, list[Cell]]]]]:
    """The text of some rows, the separator, and each row with what it is and its chosen cells."""
    start = source.start(1 if fields else _SAMPLE)
    separator, above, number = _separator(start, usual), list[list[str]](), 0
    source.saved.needs_mark = source.saved.has_mark or source.saved.encoding not in (None, "utf-8")
    sample = [] if fields else _RowScanner(separator).rows(start[:_SAMPLE], True)[:HEADER_WITHIN]
    header, columns = _likely_header([[cell.text for cell in row.cells] for row in sample]), None
    for text, rows in _batches(source, _RowScanner(separator)):
        found: list[tuple[Row, str, list[Cell]]] = []
        for row in rows:
            if fields and columns is None:
                above.append([cell.text for cell in row.cells])
                columns = named_columns(above[-1], fields)
                if columns is None and len(above) >= HEADER_WITHIN:
                    raise no_such_column(source.name, fields, above)
                found.append((row, _TITLE if columns is None else _HEADER, []))
            else:
                cells = [
                    cell for at, cell in enumerate(row.cells) if cell.text and (not columns or at in columns)
                ]
                found.append((row, _role(number, header), cells))
            number += 1
        if text or not fields or columns is not None:
            yield text, separator, found
    if fields and columns is None and above:
        raise no_such_column(source.name, fields, above)


def _rebuilt(source: str, cells: Sequence[Cell], repaired: list[str]) -> str:
    changed = ((cell, text) for cell, text in zip(cells, repaired) if text != cell.text)
    return edited(
        source, ((c.start, c.end, text.replace('"', '""') if c.is_quoted else text) for c, text in changed)
    )


def read(source: Source, request: Request, usual: str = ",") -> Iterator[Part]:
    for text, _, rows in _table(source, request.fields, usual):
        cells = [cell for _, what, chosen in rows if what != _HEADER for cell in chosen]
        shown = [cell.text for _, _, chosen in rows for cell in chosen]
        yield Part(text, [cell.text for cell in cells], partial(_rebuilt, text, cells), shown)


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
        for row, what, cells in found:
            if what == _HEADER and name and named_columns([cell.text for cell in row.cells], [name]):
                raise InputError(f"{source.name}: has a column {name!r} already; give --add another name")
            width = len(row.cells) if what == _HEADER else width
            rows.append((row, what if row.start < row.end else _TITLE))  # a blank line is no record
            texts += ["\n".join([cell.text for cell in cells])] if rows[-1][1] == _DATA else []
        yield Part(text, texts, partial(_kept, text, rows, width, separator, name))


read_tabs, records_tabs = partial(read, usual="\t"), partial(records, usual="\t")
