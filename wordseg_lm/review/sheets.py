"""Reading the rows of a table of changes, however a spreadsheet saved it."""

import csv
import io
import re
from collections.abc import Iterable, Iterator
from itertools import islice

from wordseg_lm.errors import InputError
from wordseg_lm.files.source import Source
from wordseg_lm.formats.columns import HEADER_WITHIN
from wordseg_lm.script.letters import INVISIBLE

BLANK = " \t\xa0" + INVISIBLE
_NEEDED = frozenset(("old", "new", "accept"))
_PLAIN_ANSWERS = frozenset(("yes", "no", "ہاں", "نہیں"))
_OPEN_DOCUMENT = b"application/vnd.oasis.opendocument."
_LINE = re.compile(r"[^\r\n]+")

_NumberedRows = Iterable[tuple[int, list[str]]]


class NoHeaderError(InputError):
    """A file is no table of changes."""


def _names(row: list[str]) -> list[str]:
    return [cell.strip(BLANK).casefold() for cell in row]


def _text_rows(name: str, text: str, separator: str) -> _NumberedRows:
    number = 0
    try:
        reader = csv.reader(io.StringIO(text, newline=""), delimiter=separator, strict=True)
        for number, row in enumerate(reader, 1):
            yield number, row
    except csv.Error as error:
        raise InputError(f"{name}, row {number + 1}: cannot be read ({error}); correct its quotes") from None


def _sheets(source: Source) -> Iterator[_NumberedRows]:
    """Yield each sheet of a workbook, or else the text, divided by the separator that its header has."""
    if source.head.startswith(b"PK\x03\x04"):
        if _OPEN_DOCUMENT in source.head[:200]:
            raise InputError(
                f"{source.name}: is an OpenDocument file, which cannot be read; "
                "in LibreOffice, save it as .xlsx or .csv"
            )
        from wordseg_lm.formats import xlsx

        yield from xlsx.sheets(source)
        return
    text = "".join(source.blocks())
    for line in islice(_LINE.finditer(text), HEADER_WITHIN):
        for separator in "\t,;|":
            if _NEEDED.issubset(_names(line[0].replace('"', "").split(separator))):
                yield _text_rows(source.name, text, separator)
                return
    # With no header, the rows can still show that the file holds answers.
    yield enumerate((re.split("[\t,;|]", line[0]) for line in _LINE.finditer(text)), 1)


def _named(row: list[str], columns: dict[str, int]) -> dict[str, str]:
    """Return a row's cells by name. One that has no heading is named by its column's number."""
    cells = {name: row[at] if at < len(row) else "" for name, at in columns.items()}
    headed = columns.values()
    return cells | {f"column {at + 1}": cell for at, cell in enumerate(row) if cell and at not in headed}


def records(source: Source, refuses_other_sheets: bool = False) -> Iterator[tuple[int, dict[str, str]]]:
    """Yield the number and the named cells of each row of a table. A sheet may have several headers.

    An answered row above the first header counts too, since sorting a sheet can move its header down.
    """
    has_header = has_other_sheet = has_stray_answer = False
    for rows in _sheets(source):
        columns: dict[str, int] = {}
        answered_above, has_cells = list[tuple[int, list[str]]](), False
        for number, row in rows:
            has_cells |= any(row)
            if "accept" in "".join(row).casefold() and _NEEDED.issubset(names := _names(row)):
                columns, has_header = {name: names.index(name) for name in names if name}, True
                for earlier, cells in ((at, _named(row, columns)) for at, row in answered_above):
                    if cells["accept"].strip(BLANK).casefold() in _PLAIN_ANSWERS:
                        yield earlier, cells
                answered_above.clear()
            elif columns:
                yield number, _named(row, columns)
            elif len(row) > 2 and not _PLAIN_ANSWERS.isdisjoint(_names(row)):
                answered_above.append((number, row))
        has_other_sheet |= has_cells and not columns
        has_stray_answer |= bool(answered_above)
    if not has_header and has_stray_answer:
        raise InputError(f"{source.name}: has answers, but no header with old, new and accept; put it back")
    if not has_header:
        raise NoHeaderError(
            f"{source.name}: has no header with old, new and accept; make it with --format changes"
        )
    if has_other_sheet and refuses_other_sheets:
        raise InputError(f"{source.name}: has a sheet that is no table of changes")
