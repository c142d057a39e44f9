"""Where each letter of a repaired text came from."""

import re
from collections.abc import Iterator

from wordseg_lm.script.edits import Edit
from wordseg_lm.script.letters import ZWNJ

_LETTER = re.compile(f"[^ {ZWNJ}]")
_LINE = re.compile(r"[^\r\n]+")


def letter_pairs(old: str, new: str) -> Iterator[tuple[int, int]]:
    """The places of each character that was kept or replaced by one other, spaces and ZWNJ aside."""
    before, after = ([found.start() for found in _LETTER.finditer(text)] for text in (old, new))
    letters = [text.replace(" ", "").replace(ZWNJ, "") for text in (old, new)]
    if letters[0] == letters[1]:
        yield from zip(before, after)
        return
    from rapidfuzz.distance import Levenshtein  # most repairs change no letter

    for step in Levenshtein.opcodes(*letters, score_hint=32):
        yield from zip(before[step.src_start : step.src_end], after[step.dest_start : step.dest_end])


def _line_edits(old: str, new: str, base: int) -> Iterator[Edit]:
    start = new_start = 0
    for end, new_end in [*letter_pairs(old, new), (len(old), len(new))]:
        if old[start:end] != new[new_start:new_end]:
            yield base + start, base + end, new[new_start:new_end]
        if old[end : end + 1] != new[new_end : new_end + 1]:
            yield base + end, base + end + 1, new[new_end]
        start, new_start = end + 1, new_end + 1


def edits_between(old: str, new: str) -> Iterator[Edit]:
    """Small edits, in order, that make one text of the other. The two have the same lines."""
    for found, line in zip(_LINE.finditer(old), _LINE.findall(new)):
        if found[0] != line:
            yield from _line_edits(found[0], line, found.start())


def moved_span(old: str, new: str, start: int, end: int) -> tuple[int, int] | None:
    """Where some characters are now, or None if none is left."""
    places = [place for origin, place in letter_pairs(old, new) if start <= origin < end]
    return (places[0], places[-1] + 1) if places else None
