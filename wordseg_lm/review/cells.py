"""A user's text in a cell of a spreadsheet, where it must stay text."""

import re

# A formula, or with no letter what may pass for a number or a date, or what starts with the escape itself.
_NOT_TEXT = re.compile(r"\s*[-=+@']|[\W\d_]+$|\d[\d.]*[eE]\d+$")


def as_text(text: str) -> str:
    return "'" + text if _NOT_TEXT.match(text) else text


def from_text(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and _NOT_TEXT.match(cell, 1) else cell
