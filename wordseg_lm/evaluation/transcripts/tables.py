"""Reads a table of transcripts by column: CSV, TSV, an Excel workbook or Parquet."""

import io
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice
from typing import Any

from wordseg_lm.errors import InputError, warn
from wordseg_lm.evaluation.transcripts.members import HYPOTHESIS_NAMES, ID_NAMES, REFERENCE_NAMES, plain_name
from wordseg_lm.evaluation.transcripts.records import TABLE, Records, flattened
from wordseg_lm.files.source import Source
from wordseg_lm.formats.columns import HEADER_WITHIN
from wordseg_lm.formats.kinds import Kind
from wordseg_lm.formats.part import Cell, Request


def is_header(cells: Iterable[str], given_names: Sequence[str]) -> bool:
    """Tell whether a row names a column of transcripts or of ids, by a usual or a given name."""
    names = {*REFERENCE_NAMES, *HYPOTHESIS_NAMES, *ID_NAMES, *map(plain_name, given_names)}
    return not names.isdisjoint(map(plain_name, cells))


def _cells(kind: Kind, source: Source, columns: Sequence[str] = ()) -> Iterator[tuple[Cell, str]]:
    """Yield the place and text of each cell that is not empty, in some columns or in all."""
    for part in kind.read(source, Request(columns)):
        yield from zip(part.shown_cells or (), part.shown or ())


def _warn_of_shuffled_index(name: str, names: list[str], rows: Iterable[list[str]]) -> None:
    """Warn if the rows begin with numbers that have no name and are out of order, as pandas writes them."""
    index = [int(row[0]) for row in rows if len(row) > len(names) and row[0].isdecimal()]
    if index != sorted(index) and set(ID_NAMES).isdisjoint(map(plain_name, names)):
        warn(
            f"{name}: its first column has no name, so it does not pair the records; if it should, name it id"
        )


def _header(kind: Kind, source: Source, given_names: Sequence[str], may_guess: bool) -> tuple[int, list[str]]:
    """Return the header's row and its names, or no names if the table has no header."""
    rows: dict[int, list[str]] = {}
    guessed = 0  # the row that the reader takes for a header
    for cell, text in _cells(kind, source):
        if cell.row > HEADER_WITHIN:
            break
        rows.setdefault(cell.row, []).append(text.strip())
        guessed = guessed or (cell.row if isinstance(cell.column, str) else 0)
    for number, cells in rows.items():
        if is_header(cells, given_names):
            names = list(filter(None, cells))
            _warn_of_shuffled_index(source.name, names, (rows[row] for row in rows if row > number))
            return number, names
    if guessed and may_guess and "".join(rows[guessed]).isascii():
        return guessed, list(filter(None, rows[guessed]))
    return 0, []


def read_delimited(
    kind: Kind, open_source: Callable[[], Source], given_names: Sequence[str], may_guess: bool
) -> Records | None:
    """Read CSV or TSV, or return None if it has no header. With `may_guess`, any names may be a header."""
    header_row, names = _header(kind, open_source(), given_names, may_guess)
    if not names:
        return None
    source, empty_row = open_source(), dict.fromkeys(names, "")
    rows: dict[int, dict[str, str]] = {}
    for cell, text in _cells(kind, source, names):
        row, column = rows.get(cell.row) or rows.setdefault(cell.row, empty_row.copy()), str(cell.column)
        if row.get(column):
            raise InputError(
                f"{source.name}, row {cell.row}: has two cells under {column!r}; "
                "put a text that has the separator in quotes, and give each column a name of its own"
            )
        row[column] = text
    rows = {number: row for number, row in rows.items() if any(map(str.strip, row.values()))}
    if len(names) == 1:  # as in plain lines, an empty row is an utterance in which nothing was said
        rows = {
            number: rows.get(number, empty_row) for number in range(header_row + 1, max(rows, default=0) + 1)
        }
    return Records.of(source.name, TABLE, rows.items())


# The readers in formats/ give only the strings of a workbook or a Parquet file. An id is often a number,
# and so is a transcript such as 25, so these two take every value from the library.


def read_workbook(name: str, data: bytes, given_names: Sequence[str]) -> Records:
    """Read the first sheet that has a header."""
    import openpyxl  # slow to import

    try:
        workbook = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
        sheets = []
        for sheet in workbook.worksheets:
            sheet.reset_dimensions()  # some programs write wrong ones
            rows = sheet.iter_rows(values_only=True)
            sheets.append([["" if value is None else str(value) for value in row] for row in rows])
    except Exception as error:  # openpyxl passes on those of zipfile, of its XML parser and of its own checks
        raise InputError(f"{name}: cannot be read as a workbook ({error!s:.100}); save it again") from None
    for cells in sheets:
        for number, header in enumerate(islice(cells, HEADER_WITHIN), 1):
            if is_header(header, given_names):
                padding, is_one_column = [""] * len(header), sum(map(bool, header)) == 1
                last = max(index for index, row in enumerate(cells, 1) if any(row))
                records = (
                    (row_number, {column: text for column, text in zip(header, row + padding) if column})
                    for row_number, row in enumerate(cells[number:last], number + 1)
                    if any(row) or is_one_column  # there, an empty row is an utterance with no words
                )
                return Records.of(name, TABLE, records)
    raise InputError(f"{name}: has no column of transcripts under a usual name; name it with --field")


def read_parquet(name: str, data: bytes) -> Records:
    """Read every column but those of bytes, which hold the audio."""
    try:
        import pyarrow.parquet
    except ImportError:
        raise InputError(
            f"{name}: Parquet needs pyarrow; install wordseg-lm with its `tables` extra"
        ) from None
    try:
        file = pyarrow.parquet.ParquetFile(pyarrow.BufferReader(data))
        paths = [
            column.path
            for column in file.schema
            if column.physical_type != "BYTE_ARRAY" or column.logical_type.type != "NONE"
        ]
        rows: list[dict[str, Any]] = file.read(paths).to_pylist()
    except (pyarrow.ArrowException, OSError, ValueError) as error:
        raise InputError(f"{name}: cannot be read as Parquet ({error!s:.100}); get a whole copy") from None
    return Records.of(name, TABLE, enumerate(map(flattened, rows), 1))
