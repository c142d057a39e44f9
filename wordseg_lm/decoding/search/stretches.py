"""The stretches of a row that are searched, each on its own."""

from wordseg_lm.decoding.gaps.costs import FORBIDDEN
from wordseg_lm.decoding.gaps.gap import Gap
from wordseg_lm.decoding.gaps.row import Row
from wordseg_lm.script.atoms import STOP

Stretch = tuple[int, int]
_CONTEXT = 2  # words on each side of a doubt, which is all that a trigram sees


def sentences(row: Row) -> list[Stretch]:
    found, first, size = [], 0, len(row.units)
    for last in range(1, size + 1):
        if last == size or row.units[last - 1] == STOP:
            found.append((first, last))
            first = last
    return found


def _is_inside_token(gap: Gap) -> bool:
    return gap.join < FORBIDDEN and not gap.has_space


def around(row: Row, doubts: list[int]) -> list[Stretch]:
    """Stretches that hold each of some gaps, in rising order, with its context in its sentence.

    Their other gaps are made certain.
    """
    units, size = row.units, len(row.units)
    found: list[Stretch] = []
    for doubt in doubts:
        first = last = doubt
        while first > 0 and first > doubt - 1 - _CONTEXT and units[first - 1] != STOP:
            first -= 1
        while last < size and last < doubt + 1 + _CONTEXT and (last == doubt or units[last - 1] != STOP):
            last += 1
        if found and first < found[-1][1]:
            first = found.pop()[0]
        while _is_inside_token(row.gaps[first]):
            first -= 1
        while _is_inside_token(row.gaps[last]):
            last += 1
        found.append((first, last))
    is_open = set(doubts)
    for first, last in found:
        for index in range(first + 1, last):
            gap = row.gaps[index]
            if gap.join < FORBIDDEN and index not in is_open:
                row.gaps[index] = gap.costing(gap.split, FORBIDDEN)
    return found
