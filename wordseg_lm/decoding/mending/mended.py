"""Puts the mended words into a line, so that the later steps take them as they are."""

from bisect import bisect_left

from wordseg_lm.decoding.line import FORBIDDEN, Line, Mending
from wordseg_lm.decoding.reading import Reader
from wordseg_lm.decoding.segmentation import Segmentation
from wordseg_lm.model.lexicon import Lexicon
from wordseg_lm.script.edits import edited

# The cost of a break inside a mended word; the search never pays it, but a seam may still be labelled.
_INNER_BREAK_COST = 50.0


def read_mended(reader: Reader, original: Line, mendings: list[Mending]) -> Line:
    """Return a new line that has the mendings made, and records where they are."""
    text = edited(original.text, ((mending.start, mending.end, mending.new) for mending in mendings))
    line, shift = reader.read(text, original.context, original.base), 0
    for mending in mendings:
        start = mending.start + shift
        first, last = (bisect_left(line.starts(), offset) for offset in (start, start + len(mending.new)))
        line.mendings[first] = last, mending
        shift += len(mending.new) - len(mending.old)
    return line


def keep_whole(line: Line) -> None:
    """Force a break at each end of a mended word, and a join inside it."""
    for first, (last, _) in line.mendings.items():
        for index in range(first, last + 1):
            if (gap := line.gaps[index]).in_word:
                line.gaps[index] = (
                    gap.costing(_INNER_BREAK_COST, 0.0)
                    if first < index < last
                    else gap.costing(0.0, FORBIDDEN)
                )


def with_only(
    kept: list[Mending], segmentation: Segmentation, original: Line, lexicon: Lexicon
) -> Segmentation:
    """Return a segmentation with only the mendings `kept`. The other words are put back as they were read.

    `original` is the line before mending. The rest was decided with every mended word in its place, so fewer
    mendings only take changes away.
    """
    old, line = segmentation.line, read_mended(segmentation.route.reader, original, kept)
    undone = [(first, last) for first, (last, mending) in old.mendings.items() if mending not in kept]
    inside, boundaries = (
        {gap for first, last in undone for gap in range(first + 1, last)},
        set().union(*undone),
    )
    old_offsets, offsets = old.offsets(), line.offsets()
    new_gaps = {  # several gaps may lie at one offset
        gap: min(bisect_left(offsets, offset) + gap - bisect_left(old_offsets, offset), len(line.letters))
        for gap, offset in enumerate(old_offsets)
        if gap not in inside
    }
    line.gaps = [gap.frozen() for gap in line.gaps]
    confidences, protection = {}, bytearray(len(line.gaps))
    for gap, new in new_gaps.items():
        line.gaps[new], confidences[new] = old.gaps[gap], segmentation.confidences().get(gap, 1)
        protection[new] = old.protected(min(gap, len(old.letters) - 1))
    line.protection = bytes(protection)
    forced = (gap for gap in line.ends if not line.gaps[gap].in_word)
    ends = sorted(
        {*forced, *(new_gaps[gap] for gap in (*segmentation.ends, *boundaries) if gap and gap in new_gaps)}
    )
    labels = {
        new_gaps[gap]: label
        for gap, label in segmentation.labels().items()
        if gap in new_gaps and gap not in boundaries
    }
    words = [lexicon.word(line.key(*span)) for span in zip([0, *ends], ends)]
    return Segmentation(segmentation.route, line, words, ends, None, labels, confidences)
