"""A line with its mended words in place, which the later steps take as they are."""

from bisect import bisect_left

from wordseg_lm.decoding.line import FORBIDDEN, Line, Mending
from wordseg_lm.decoding.reading import Reader
from wordseg_lm.decoding.segmentation import Segmentation
from wordseg_lm.model.lexicon import Lexicon
from wordseg_lm.script.edits import edited

_INSIDE = 50.0  # the cost of a break inside a mended word: too dear for the search, and still open to a seam


def read_mended(reader: Reader, read: Line, mendings: list[Mending]) -> Line:
    text = edited(read.text, ((found.start, found.end, found.new) for found in mendings))
    line, shift = reader.read(text, read.context, read.base), 0
    for mending in mendings:
        start = mending.start + shift
        first, last = (bisect_left(line.starts(), offset) for offset in (start, start + len(mending.new)))
        line.mendings[first] = last, mending
        shift += len(mending.new) - len(mending.old)
    return line


def keep_whole(line: Line) -> None:
    """Make each mended word one word."""
    for first, (last, _) in line.mendings.items():
        for index in range(first, last + 1):
            if (gap := line.gaps[index]).in_word:
                line.gaps[index] = (
                    gap.costing(_INSIDE, 0.0) if first < index < last else gap.costing(0.0, FORBIDDEN)
                )


def with_only(sure: list[Mending], found: Segmentation, read: Line, lexicon: Lexicon) -> Segmentation:
    """The same answer with only some of its mendings. The other words are put back exactly as they were read.

    The rest was decided with every mended word in its place, so fewer mendings only take changes away.
    """
    old, line = found.line, read_mended(found.route.reader, read, sure)
    undone = [(first, last) for first, (last, mending) in old.mendings.items() if mending not in sure]
    inside, edges = {gap for first, last in undone for gap in range(first + 1, last)}, set().union(*undone)
    old_offsets, offsets = old.offsets(), line.offsets()
    moved = {  # several gaps may lie at one offset
        gap: min(bisect_left(offsets, offset) + gap - bisect_left(old_offsets, offset), len(line.letters))
        for gap, offset in enumerate(old_offsets)
        if gap not in inside
    }
    line.gaps = [gap.frozen() for gap in line.gaps]
    confidences, protection = {}, bytearray(len(line.gaps))
    for gap, new in moved.items():
        line.gaps[new], confidences[new] = old.gaps[gap], found.confidences().get(gap, 1)
        protection[new] = old.protected(min(gap, len(old.letters) - 1))
    line.protection = bytes(protection)
    certain = (gap for gap in line.ends if not line.gaps[gap].in_word)
    ends = sorted({*certain, *(moved[gap] for gap in (*found.ends, *edges) if gap and gap in moved)})
    labels = {moved[gap]: label for gap, label in found.labels().items() if gap in moved and gap not in edges}
    words = [lexicon.word(line.key(*span)) for span in zip([0, *ends], ends)]
    return Segmentation(found.route, line, words, ends, None, labels, confidences)
