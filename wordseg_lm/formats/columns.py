"""Finding a table's columns by name."""

from collections.abc import Sequence

from wordseg_lm.errors import InputError

HEADER_WITHIN = 50  # rows; a title and empty rows may stand above the header


def named_columns(row: Sequence[str], fields: Sequence[str]) -> set[int] | None:
    """The places of the fields in a row, or None if it is not the header. Case matters only where it must."""
    names, found = [cell.strip() for cell in row], set()
    for field in map(str.strip, fields):
        exact = [index for index, name in enumerate(names) if name == field]
        places = exact or [index for index, name in enumerate(names) if name.casefold() == field.casefold()]
        if not places:
            return None
        found.update(places)
    return found


def no_such_column(name: str, fields: Sequence[str], rows: Sequence[Sequence[str]]) -> InputError:
    """`rows` are the first of the table. The fullest is most likely its header."""
    header = max(rows, key=lambda row: sum(map(bool, row)), default=[])
    choices = ", ".join(repr(cell.strip()[:30]) for cell in header[:12] if cell.strip()) or "(none)"
    missing = next((field for field in fields if named_columns(header, [field]) is None), None)
    problem = f"has no column {missing!r}" if missing else "needs its columns to be named"
    return InputError(f"{name}: {problem}; give --field one of: {choices}")
