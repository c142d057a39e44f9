"""Putting mended words into a line, so that the rest of the pipeline takes them as they are."""

from bisect import bisect_left

from wordseg_lm.decoding.gaps.costs import FORBIDDEN
from wordseg_lm.decoding.gaps.row import Row
from wordseg_lm.decoding.passage import Mending
from wordseg_lm.script.edits import edited

_INSIDE = 50.0  # the cost of a break inside a mended word: too dear for the search, and still open to a seam


def spliced(line: str, mendings: list[Mending]) -> str:
    return edited(line, ((mending.start, mending.end, mending.new) for mending in mendings))


def fix_words(row: Row, mendings: list[Mending]) -> dict[int, tuple[int, Mending]]:
    """Make each mended word of the spliced line one word. The result is `Passage.mendings`."""
    offsets, shift, found = row.offsets(), 0, {}
    for mending in mendings:
        start = mending.start + shift
        first, last = bisect_left(offsets, start), bisect_left(offsets, start + len(mending.new))
        for index in range(first, last + 1):
            if (gap := row.gaps[index]).labelled:
                row.gaps[index] = (
                    gap.costing(_INSIDE, 0.0) if first < index < last else gap.costing(0.0, FORBIDDEN)
                )
        found[first] = last, mending
        shift += len(mending.new) - len(mending.old)
    return found
