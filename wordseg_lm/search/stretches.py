"""The stretches of a row that are searched, each on its own."""

from collections.abc import Iterable

from wordseg_lm.gaps.costs import FORBIDDEN
from wordseg_lm.gaps.row import Row
from wordseg_lm.script.atoms import STOP

Stretch = tuple[int, int]
_CONTEXT = 2  # words on each side of a doubt, which is all that a trigram sees


def sentences(row: Row) -> list[Stretch]:
    size = len(row.units)
    if STOP not in row.units[:-1]:
        return [(0, size)] if size else []
    ends = [index for index, unit in enumerate(row.units[:-1], 1) if unit == STOP]
    return list(zip([0, *ends], [*ends, size]))


def around(row: Row, doubts: Iterable[int]) -> list[Stretch]:
    """Stretches that hold each of some gaps, in rising order, with its context in its sentence."""
    units, gaps, size = row.units, row.gaps, len(row.units)
    found: list[Stretch] = []
    for doubt in doubts:
        first, last = max(0, doubt - 1 - _CONTEXT), min(size, doubt + 1 + _CONTEXT)
        if STOP in units[first:last]:
            first = max([first, *(index + 1 for index in range(first, doubt) if units[index] == STOP)])
            last = min([last, *(index + 1 for index in range(doubt, last) if units[index] == STOP)])
        if found and first < found[-1][1]:
            first = found.pop()[0]
        # A stretch holds whole tokens.
        while gaps[first].join < FORBIDDEN and " " not in gaps[first].separator:
            first -= 1
        while gaps[last].join < FORBIDDEN and " " not in gaps[last].separator:
            last += 1
        found.append((first, last))
    return found
