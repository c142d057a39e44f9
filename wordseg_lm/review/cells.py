"""A user's text in a cell of a TSV or CSV file, which a spreadsheet must take for text."""

import re

# A formula, or with no letter what may pass for a number or a date, or what starts with the escape itself.
_NOT_TEXT = re.compile(r"\s*[-=+@']|[\W\d_]+$|\d[\d.]*[eE]\d+$")


def as_text(text: str) -> str:
    """Put an apostrophe before a text that a spreadsheet would take for something else."""
    return "'" + text if _NOT_TEXT.match(text) else text


def from_text(cell: str) -> str:
    """Undo `as_text`."""
    return cell[1:] if cell.startswith("'") and _NOT_TEXT.match(cell, 1) else cell
