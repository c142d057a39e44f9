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


def records(source: Source) -> Iterator[tuple[int, dict[str, str]]]:
    """Yield the number and the named cells of each row under a header. A sheet may have several headers."""
    has_header = False
    for rows in _sheets(source):
        columns: dict[str, int] = {}
        for number, row in rows:
            if "accept" in "".join(row).casefold() and _NEEDED.issubset(names := _names(row)):
                columns, has_header = {name: names.index(name) for name in names if name}, True
            elif columns:
                yield number, {name: row[at] if at < len(row) else "" for name, at in columns.items()}
    if not has_header:
        raise NoHeaderError(
            f"{source.name}: has no header with old, new and accept; make it with --format changes"
        )
