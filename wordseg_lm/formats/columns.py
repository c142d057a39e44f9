"""Find a table's header, and its columns by name."""

import re
from collections.abc import Sequence

from wordseg_lm.errors import InputError
from wordseg_lm.script.function_words import CASE_MARKERS, FUNCTION_WORDS

HEADER_WITHIN = 50  # rows; a title and empty rows may stand above the header
_SENTENCE_WORDS = FUNCTION_WORDS - CASE_MARKERS - {"و", "اور", "یا", "از", "بہ", "تا"}
_LONGEST_NAME = 4  # words in the name of a column, as a rule
GUESSED = "their row was taken for a header; name the columns with --field if it is one, or else add a header"


def named_columns(row: Sequence[str], fields: Sequence[str]) -> set[int] | None:
    """Return the indices of the fields in a row, or None if it is not the header.

    Letter case matters only where two names differ by nothing else.
    """
    names, indices = [cell.strip() for cell in row], set()
    for field in map(str.strip, fields):
        exact = [index for index, name in enumerate(names) if name == field]
        matching = exact or [index for index, name in enumerate(names) if name.casefold() == field.casefold()]
        if not matching:
            return None
        indices.update(matching)
    return indices


def no_such_column(name: str, fields: Sequence[str], rows: Sequence[Sequence[str]]) -> InputError:
    """Describe a field that a table lacks. The fullest of its first `rows` is taken as its header."""
    header = max(rows, key=lambda row: sum(map(bool, row)), default=[])
    choices = ", ".join(repr(cell.strip()[:30]) for cell in header[:12] if cell.strip()) or "(none)"
    missing = next((field for field in fields if named_columns(header, [field]) is None), None)
    problem = f"has no column {missing!r}" if missing else "needs its columns to be named"
    return InputError(f"{name}: {problem}; give --field one of: {choices}")


def _is_number(text: str) -> bool:
    return re.fullmatch(r"[\s\d.,:/%+-]*\d[\s\d.,:/%+-]*", text) is not None


def _is_sentence(text: str) -> bool:
    """Tell a sentence from a column's name, which is short and has no pronoun, auxiliary or full stop."""
    words = text.split()
    return len(words) > _LONGEST_NAME or text.endswith("۔") or not _SENTENCE_WORDS.isdisjoint(words)


def likely_header(rows: Sequence[list[str]]) -> int | None:
    """Guess which of a table's first rows is its header, if any is. A title above it is not as wide."""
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
    if any(name in cells for name, cells in columns):
        return None
    # Otherwise a name is in English over Urdu, or is far shorter than the cells under it.
    is_unlike = (
        all(
            not cell.isascii() if name.isascii() else len(cell.split()) >= 2 * len(name.split())
            for cell in cells
        )
        for name, cells in columns
        if name and cells
    )
    return index if any(is_unlike) else None
