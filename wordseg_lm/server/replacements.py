"""Turning the words that the user chose for some spans into edits of a text."""

from collections.abc import Sequence

from wordseg_lm.errors import InputError
from wordseg_lm.review.changes import correction
from wordseg_lm.script.edits import Edit, Repair, edited
from wordseg_lm.server.offsets import Utf16Offsets
from wordseg_lm.server.page_schemas import Replacement

_MISFIT = "the changes do not fit this file; reload the page"


def replaced(text: str, replacements: Sequence[Replacement]) -> str:
    """Return the text with the replacements made, as a `Repair` that a file can be rebuilt from."""
    in_code_points, edits, reached = Utf16Offsets(text).to_code_points, list[Edit](), 0
    for replacement in sorted(replacements, key=lambda replacement: replacement.start):
        start, end = in_code_points(replacement.start), in_code_points(replacement.end)
        if not reached <= start <= end <= len(text) or text[start:end] != replacement.old:
            raise InputError(_MISFIT)
        edits += _edits(text, start, end, replacement)
        reached = end
    return Repair.of(text, edits)


def _edits(text: str, start: int, end: int, replacement: Replacement) -> list[Edit]:
    """Prefer the model's own edits, which keep each letter in its run of formatting or its box on a scan."""
    typed_edits = correction(text, start, end, replacement.new)  # which refuses what could break the file
    if not replacement.edits:
        return typed_edits
    bounds = [start, *(bound for edit in replacement.edits for bound in edit[:2]), end]
    if bounds != sorted(bounds) or edited(text, replacement.edits, start, end) != replacement.new:
        raise InputError(_MISFIT)
    return replacement.edits
