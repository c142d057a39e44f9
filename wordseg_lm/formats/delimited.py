"""Read CSV and TSV: some columns, or every cell. Python's `csv` cannot say where a cell lies."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import partial
from typing import NamedTuple

from wordseg_lm.errors import InputError, MalformedError
from wordseg_lm.files.lines import count_line_ends
from wordseg_lm.files.skipping import has_bad_bytes, undecodable
from wordseg_lm.files.source import Source
from wordseg_lm.formats.audit import urdu_letters
from wordseg_lm.formats.columns import GUESSED, HEADER_WITHIN, likely_header, named_columns, no_such_column
from wordseg_lm.formats.part import (
    MAX_RECORD,
    Cell,
    Part,
    Passed,
    Request,
    Verdict,
    gathered,
    kept_and_rejected,
    small_blocks,
)
from wordseg_lm.script.edits import edited, edits_of, with_only

_SEPARATORS = ",;\t|"
_DECLARED = re.compile(r'(?i)"?sep=(.)"?[\r\n]')  # Excel's own first line
_QUOTED = re.compile(r'"[^"]*"')
_SAMPLE, _LONGEST_QUOTED = 20_000, 100_000  # characters
_FORMULA = re.compile(r'\s*([-=+@"])')  # what a spreadsheet takes for a formula, or a reader for a quote
_TOO_WIDE = "their row has more cells than the header; put its text in quotes, or drop --field"
_UNCLOSED = "a quote in this row is never closed"
_LINE = re.compile(r"([^\r\n]*)(?:\r\n|\r|\n|\Z)")
_TITLE, _HEADER, _DATA, _BAD = "title", "header", "data", "bad"  # the role of a row


class Field(NamedTuple):
    start: int  # inside its quotes, if it has them
    end: int
    text: str
    is_quoted: bool


def _separator(start: str, usual: str) -> str:
    """Choose the separator that gives the most rows the same number of cells."""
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
    has_open_quote: bool = False


class _RowScanner:
    """Cuts text into rows and cells.

    Many TSV files have no quoting, so there a row is read with quotes only if that makes better sense.
    """

    def __init__(self, separator: str, skips_bad: bool = False) -> None:
        between, self._skips_bad = re.escape(separator), skips_bad
        self._quoted = re.compile(r' *"([^"]*(?:""[^"]*)*)(")?')
        self._in_one_cell = re.compile(r' *"([^"\t]*(?:""[^"\t]*)*)(")(?= *(?:[\t\r\n]|\Z))')
        # Spark escapes a quote with a backslash.
        self._escaped = re.compile(rf'(?s) *"((?:[^"\\]|\\.)*)"(?= *(?:[{between}\r\n]|\Z))')
        self._plain = re.compile(rf"([^{between}\r\n]*)(?:({between})|\r\n|\r|\n|\Z)")
        self.separator, self._width = separator, 0

    def _row(self, text: str, start: int, quoted_cell: re.Pattern[str]) -> tuple[Row | None, bool]:
        """Return the row, or None if a quote is open; and whether nothing follows each closing quote."""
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
            lines = text[row.start : row.end].split("\n") if row else []
            are_rows = len(lines) > 1 and all(line.count("\t") + 1 == self._width > 1 for line in lines)
            if (
                row
                and is_tidy
                and not are_rows
                and (len(row.cells) == self._width or len(raw.cells) != self._width)
            ):
                raw = row
        self._width = max(self._width, len(raw.cells)) if self._width < 2 else self._width
        return raw

    def _csv_row(self, text: str, start: int) -> Row | None:
        row, is_tidy = self._row(text, start, self._quoted)
        line = _LINE.match(text, start)
        if self._skips_bad and row and line and not is_tidy and row.end > line.end():
            # What seemed to close the quote opens a cell of a later row.
            cell = Field(*line.span(1), line[1], False)
            return Row(*line.span(1), line.end(), [cell], has_open_quote=True)
        return row

    def rows(self, text: str, is_last: bool, position: int = 0) -> list[Row]:
        """Return the whole rows of some text, from `position` on."""
        rows = []
        while position < len(text):
            row = (
                self._tab_row(text, position, is_last)
                if self.separator == "\t"
                else self._csv_row(text, position)
            )
            if row is None:
                break
            rows.append(row)
            position = row.following
        return rows


def _batches(source: Source, request: Request, scanner: _RowScanner) -> Iterator[tuple[str, list[Row]]]:
    """Yield the text of some whole rows, and those rows."""
    text, line = "", 1
    blocks = gathered(small_blocks(source), lambda: len(text))
    for block, is_last in blocks:
        rows, most_unfinished = scanner.rows(text := text + block, is_last), 0 if is_last else MAX_RECORD
        done = rows[-1].following if rows else 0
        while request.skips_bad and len(text) - done > most_unfinished:  # the bad row is taken to be one line
            bad_line = _LINE.match(text, done)
            assert bad_line is not None
            cell = Field(*bad_line.span(1), bad_line[1], False)
            rows.append(Row(*bad_line.span(1), bad_line.end(), [cell], has_open_quote=True))
            rows += scanner.rows(text, is_last, bad_line.end())
            done = rows[-1].following
        yield text[:done], rows
        line, text = line + count_line_ends(text[:done]), text[done:]
        if len(text) > most_unfinished:
            raise MalformedError(f"{source.name}, line {line}: {_UNCLOSED}; close it, or use --as text")


class _Record(NamedTuple):
    row: Row
    role: str
    chosen: Sequence[tuple[Field, Cell]] = ()  # the cells to read, with their places
    passed: Sequence[Passed] = ()
    fault: str = ""  # of a bad row


class _Stretch(NamedTuple):
    """Some whole rows of a table."""

    text: str
    records: list[_Record]
    separator: str
    names: list[str]  # of the columns, once the header has been read

    def faults(self) -> list[str]:
        return [record.fault for record in self.records if record.role == _BAD]


def _fault(text: str, row: Row, place: str) -> str:
    """Describe a row that cannot be read, or return nothing."""
    if row.has_open_quote:
        return f"{place}: {_UNCLOSED}"
    return undecodable(place) if has_bad_bytes(text[row.start : row.end]) else ""


def _record(row: Row, role: str, number: int, names: list[str], columns: set[int] | None) -> _Record:
    """Choose the cells of a row that are in `columns`, or all of them."""
    chosen, passed = [], []
    for index, cell in enumerate(row.cells):
        column = min(index, len(names) - 1) if columns else index  # a row's last text may hold a separator
        if cell.text and (not columns or column in columns):
            chosen.append((cell, Cell(number, names[column] if column < len(names) else column + 1)))
        elif columns and len(row.cells) > len(names) and index > min(columns):
            passed.append(Passed(cell.text, _TOO_WIDE, f"row {number}"))
    return _Record(row, role, chosen, passed)


def _stretches(source: Source, request: Request, usual: str) -> Iterator[_Stretch]:
    """Read a table whose separator is most likely `usual`, and find its header."""
    fields, start = request.fields, source.start(1 if request.fields else _SAMPLE)
    separator, first_rows, number = _separator(start, usual), list[list[str]](), 0
    source.saved.needs_byte_order_mark = source.saved.has_byte_order_mark or source.saved.encoding not in (
        None,
        "utf-8",
    )
    sample = [] if fields else _RowScanner(separator).rows(start[:_SAMPLE], True)[:HEADER_WITHIN]
    header, columns = likely_header([[cell.text for cell in row.cells] for row in sample]), None
    names = list[str]()
    for text, rows in _batches(source, request, _RowScanner(separator, request.skips_bad)):
        records = []
        for row in rows:
            role = _DATA if header is None or number > header else _HEADER if number == header else _TITLE
            number += 1
            if fields and columns is None:
                first_rows.append(names := [cell.text.strip() for cell in row.cells])
                columns = named_columns(names, fields)
                if columns is None and len(first_rows) >= HEADER_WITHIN:
                    raise no_such_column(source.name, fields, first_rows)
                if columns is not None:
                    _refuse_taken_names(source.name, names, request.added)
                records.append(_Record(row, _TITLE if columns is None else _HEADER))
            elif request.skips_bad and (fault := _fault(text, row, f"{source.name}, row {number}")):
                records.append(_Record(row, _BAD, fault=fault))
            else:
                names = [cell.text.strip() for cell in row.cells] if role == _HEADER else names
                records.append(_record(row, role, number, names, columns))
        if text or not fields or columns is not None:
            yield _Stretch(text, records, separator, names)
    if fields and columns is None and first_rows:
        raise no_such_column(source.name, fields, first_rows)


def _refuse_taken_names(file_name: str, names: list[str], added: Sequence[str]) -> None:
    for name in added:
        if named_columns(names, [name]):
            raise InputError(f"{file_name}: has a column {name!r} already; give --add another name")


def _spelt(cell: Field, repaired: str) -> str:
    """Return what a cell's source becomes, inside any quotes. It never becomes a formula."""
    # The repair may have dropped an invisible character that stood before the sign.
    if (sign := _FORMULA.match(repaired)) and not _FORMULA.match(cell.text):
        repaired = cell.text.partition(sign[1])[0] + repaired[sign.start(1) :]
    return repaired.replace('"', '""') if cell.is_quoted else repaired


def _writable(cells: Sequence[Field], repairs: list[str]) -> list[str]:
    """Drop the edits that would bring the sign of a formula to the start of a cell, as `_spelt` does."""
    writable = []
    for cell, repair in zip(cells, repairs):
        if (sign := _FORMULA.match(repair)) and not _FORMULA.match(cell.text):
            edits = [edit for edit in edits_of(cell.text, repair) if edit[0] >= cell.text.find(sign[1])]
            repair = with_only(cell.text, repair, edits)
        writable.append(repair)
    return writable


def _rebuilt(source: str, cells: Sequence[Field], repaired: list[str]) -> str:
    changed = ((cell, text) for cell, text in zip(cells, repaired) if text != cell.text)
    return edited(source, ((cell.start, cell.end, _spelt(cell, text)) for cell, text in changed))


def _quoted(text: str, separator: str) -> str:
    return '"' + text.replace('"', '""') + '"' if set(text) & {separator, *'"\r\n'} else text


def _is_data(record: _Record) -> bool:
    return record.role == _DATA and record.row.start < record.row.end  # a blank line is no record


def _with_cells(stretch: _Stretch, record: _Record, added: Sequence[str], cells: Sequence[str]) -> str:
    """Return a row with more cells at its end, or the header with their names."""
    text, _, separator, names = stretch
    row = record.row
    if record.role == _HEADER:
        cells = [_quoted(name, separator) for name in added]
    # A short row is filled out, so that each cell is under its name.
    padding = [""] * (len(names) - len(row.cells)) if cells else []
    return separator.join([text[row.start : row.end], *padding, *cells]) + text[row.end : row.following]


def _added_cell(stretch: _Stretch, repairs: list[tuple[Field, str]]) -> str:
    """Spell the repair of a field as its own cell is spelt. In too wide a row, it has several cells."""
    if len(repairs) != 1:
        return _quoted(stretch.separator.join([text for _, text in repairs]), stretch.separator)
    [(cell, text)] = repairs
    quote = '"' * (stretch.text[cell.start - 1 : cell.start] == '"')
    return quote + _spelt(cell, text) + quote


def _with_repairs_added(stretch: _Stretch, request: Request, repaired: list[str]) -> str:
    columns = [min(named_columns(stretch.names, [field]) or [0]) for field in request.fields]
    remaining, rows = iter(repaired), []
    for record in stretch.records:
        repairs = [(place.column, cell, next(remaining)) for cell, place in record.chosen]
        cells = [
            _added_cell(
                stretch, [(cell, text) for name, cell, text in repairs if name == stretch.names[column]]
            )
            for column in (columns if _is_data(record) else ())
        ]
        rows.append(_with_cells(stretch, record, request.added, cells))
    return "".join(rows)


def _letters_kept(records: list[_Record], has_fields: bool) -> int:
    """Count the Urdu letters of the bad rows, and of the columns that were not chosen."""
    rows = [record for record in records if has_fields or record.role == _BAD]
    chosen = {cell.start for record in rows for cell, _ in record.chosen}
    others = "".join([cell.text for record in rows for cell in record.row.cells if cell.start not in chosen])
    return urdu_letters(others) - sum(urdu_letters(cell.text) for record in rows for cell in record.passed)


def read(source: Source, request: Request, usual: str = ",") -> Iterator[Part]:
    for stretch in _stretches(source, request, usual):
        records = stretch.records
        shown = [pair for record in records for pair in record.chosen]
        chosen = [pair for record in records if record.role != _HEADER for pair in record.chosen]
        passed = [cell for record in records for cell in record.passed]
        passed += [
            Passed(cell.text, GUESSED, f"row {place.row}")
            for record in records
            if record.role == _HEADER
            for cell, place in record.chosen
        ]
        cells = [cell for cell, _ in chosen]
        yield Part(
            stretch.text,
            [cell.text for cell in cells],
            partial(_with_repairs_added, stretch, request)
            if request.added
            else partial(_rebuilt, stretch.text, cells),
            [cell.text for cell, _ in shown],
            kept=_letters_kept(records, bool(request.fields)),
            passed=passed,
            cells=[place for _, place in chosen],
            shown_cells=[place for _, place in shown],
            writable=partial(_writable, cells),
            bad_records=stretch.faults(),
        )


def _filtered(stretch: _Stretch, request: Request, verdicts: list[Verdict]) -> tuple[str, str]:
    """Sort the rows by their verdicts. The header goes both ways."""
    remaining, rows = iter(verdicts), []
    for record in stretch.records:
        without_verdict = Verdict(record.role != _BAD or request.on_bad == "copy")
        is_kept, figures = next(remaining) if _is_data(record) else without_verdict
        cells = ["" if figure is None else str(figure) for figure in figures]
        rows.append((is_kept, text := _with_cells(stretch, record, request.added, cells)))
        if record.role == _HEADER:
            rows.append((False, text))
    return kept_and_rejected(rows)


def records(source: Source, request: Request, usual: str = ",") -> Iterator[Part]:
    for stretch in _stretches(source, request, usual):
        rows = filter(_is_data, stretch.records)
        texts = ["\n".join([cell.text for cell, _ in record.chosen]) for record in rows]
        yield Part(stretch.text, texts, partial(_filtered, stretch, request), bad_records=stretch.faults())


read_tabs = partial(read, usual="\t")
