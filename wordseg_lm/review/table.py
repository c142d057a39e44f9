"""Writing a table of changes, as TSV or as a workbook, with the answers of the table that it replaces."""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing
from itertools import chain
from typing import IO, Any

from wordseg_lm.decisions import Rule, tidied
from wordseg_lm.errors import InputError
from wordseg_lm.files.source import Source
from wordseg_lm.review.answers import answer_of, is_own_rule
from wordseg_lm.review.cells import as_text, from_text
from wordseg_lm.review.sheets import BLANK, NoHeaderError, records

COLUMNS = ("old", "new", "count", "confidence", "seen", "example", "place", "accept")
Row = dict[str, Any]  # by column
_FIGURES = ("count", "confidence", "seen")
_WIDTHS = {"old": 24, "new": 24, "example": 64, "place": 36}  # in characters
_WITH_URDU = ("old", "new", "example")
_MOST_ROWS = 1_048_576  # in a sheet
_NOT_IN_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def write_tsv(
    columns: Sequence[str], rows: Iterable[Row], output: IO[bytes], has_byte_order_mark: bool
) -> None:
    """Write the table as TSV. Excel takes a file for UTF-8 only by its byte-order mark."""
    output.write(("\ufeff" * has_byte_order_mark).encode())
    line = io.StringIO()
    writer = csv.writer(line, "excel-tab", lineterminator="\n")
    for cells in chain([columns], ([row.get(name, "") for name in columns] for row in rows)):
        writer.writerow([as_text(cell) if isinstance(cell, str) else cell for cell in cells])
        output.write(line.getvalue().encode())
        line.seek(0)
        line.truncate()


def write_workbook(columns: Sequence[str], rows: Iterable[Row], output: IO[bytes]) -> None:
    """Write the table as one sheet, from right to left, with a drop-down under `accept`."""
    import openpyxl  # slow to import
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Alignment, Font
    from openpyxl.utils import get_column_letter
    from openpyxl.worksheet.datavalidation import DataValidation

    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet("changes")
    sheet.sheet_view.rightToLeft, sheet.freeze_panes = True, "A2"
    letters = {name: get_column_letter(number) for number, name in enumerate(columns, 1)}
    for name, letter in letters.items():
        sheet.column_dimensions[letter].width = _WIDTHS.get(name, 13)
    choices = DataValidation(type="list", formula1='"yes,no"', allow_blank=True)
    choices.add(f"{letters['accept']}2:{letters['accept']}{_MOST_ROWS}")
    sheet.data_validations.append(choices)
    from_the_right, bold, large = Alignment(readingOrder=2), Font(bold=True), Font(size=14)

    def cell(value: Any, font: Font | None) -> Any:
        if not isinstance(value, str) or not value:
            return None if value == "" else value
        # `from_text` will drop one apostrophe. No other escape is needed, since the cell's type is text.
        text = as_text(value) if value.startswith("'") else value
        written = WriteOnlyCell(sheet, _NOT_IN_XML.sub("\ufffd", text))
        written.data_type = "s"
        if font:
            written.font, written.alignment = font, from_the_right
        return written

    sheet.append([cell(name, bold) for name in columns])
    number = 1
    for number, row in enumerate(rows, 2):
        if number > _MOST_ROWS:
            raise InputError(f"a sheet holds {_MOST_ROWS:,} rows, and there are more changes; write a .tsv")
        sheet.append([cell(row.get(name, ""), large if name in _WITH_URDU else None) for name in columns])
    sheet.auto_filter.ref = f"A1:{letters[columns[-1]]}{number}"
    book.save(output)


def rules_as_bytes(rules: Iterable[Rule], as_workbook: bool = False) -> bytes:
    """Return a table from which `--decisions` reads the same rules."""
    columns, output = ("old", "new", "count", "confidence", "accept"), io.BytesIO()
    rows = (
        {"old": old, "new": new, "accept": "yes" if accept else "no"}
        | ({} if everywhere else {"count": 1, "confidence": 1})
        for old, new, accept, everywhere in rules
    )
    if as_workbook:
        write_workbook(columns, rows, output)
    else:
        write_tsv(columns, rows, output, has_byte_order_mark=True)
    return output.getvalue()


def _as_figure(cell: str) -> float | str:
    return int(cell) if cell.isdecimal() else float(cell) if re.fullmatch(r"\d*\.\d+", cell) else cell


def users_rows(path: str) -> list[Row] | None:
    """Return the rows of a table in which the user wrote something, or None if the file is no such table."""
    kept = list[Row]()
    try:
        with closing(Source.at(path)) as source:
            for _, cells in records(source, refuses_other_sheets=True):
                is_own = is_own_rule(cells)
                written = (cell for name, cell in cells.items() if is_own or name not in COLUMNS[:-1])
                if any(cell.strip(BLANK) for cell in written):
                    row: Row = {name: from_text(cell) for name, cell in cells.items()}
                    row |= {name: _as_figure(row[name]) for name in _FIGURES if name in row}
                    # An answer with a count stays one, in a table that has a column for the confidence.
                    kept.append(row if is_own else {"confidence": 1} | row)
    except NoHeaderError:
        return None
    except InputError as error:
        raise InputError(f"{error}; it may hold answers, so it is not replaced") from None
    return kept


def with_earlier_answers(rows: Iterator[Row], earlier: list[Row]) -> tuple[list[str], Iterator[Row]]:
    """Return the columns and rows of a new table, with all that the user wrote in an earlier one.

    The user's rows come last and in their own order, since a later rule overrules an earlier.
    """
    by_change = {(tidied(row["old"]), tidied(row["new"])): row for row in earlier}
    # A `yes` settles any change to its old words, so the model's own proposal is not asked again.
    settled = {tidied(row["old"]) for row in earlier if answer_of(row["accept"])}

    def merged() -> Iterator[Row]:
        for row in rows:
            users_row = by_change.get((tidied(row["old"]), tidied(row["new"]))) if by_change else None
            if users_row is None:
                if tidied(row["old"]) not in settled:
                    yield row
            elif users_row.get("count", "") != "" and users_row["confidence"] != "":
                users_row |= {name: row[name] for name in COLUMNS[2:-1]}
        yield from earlier

    return list(dict.fromkeys(chain(COLUMNS, *earlier))), merged()
