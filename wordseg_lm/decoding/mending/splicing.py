"""Putting mended words into a line, so that the rest of the pipeline takes them as they are."""

from bisect import bisect_left

from wordseg_lm.decoding.confidence import rounded
from wordseg_lm.decoding.gaps.costs import FORBIDDEN
from wordseg_lm.decoding.gaps.reader import RowReader
from wordseg_lm.decoding.gaps.row import FREE, Row
from wordseg_lm.decoding.passage import Mending, Passage
from wordseg_lm.decoding.protecting.spans import Span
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


def moved(spans: list[Span], base: int, mendings: list[Mending]) -> list[Span]:
    """Where protected spans lie once the text that starts at `base` is spliced. No mending is inside one."""
    found = []
    for start, end, reason in spans:
        shift = sum(
            len(mending.new) - len(mending.old) for mending in mendings if base + mending.end <= start
        )
        found.append(Span(start + shift, end + shift, reason))
    return found


def undo_unsure(passage: Passage, least: float, reader: RowReader) -> None:
    """Put back each mended word that is not sure enough, exactly as it was read.

    The rest was decided with the mended word in its place, so a higher `least` only takes changes away.
    """
    row, confidences = passage.row, passage.confidences or []
    for first, (last, mending) in sorted(passage.mendings.items(), reverse=True):
        if rounded(mending.confidence) >= least:
            continue
        old = reader.read(mending.old)
        shift, inner = len(old.units) - (last - first), [gap.frozen() for gap in old.gaps[1:-1]]
        row.texts[first:last], row.units[first:last], row.gaps[first + 1 : last] = old.texts, old.units, inner
        row.protection[first:last] = [FREE] * len(old.units) if row.protection else []
        confidences[first + 1 : last] = [1.0] * len(inner)
        ends = {first, last + shift} | {first + at for at, gap in enumerate(inner, 1) if not gap.labelled}
        ends |= {end + shift * (end >= last) for end in passage.ends if not first < end < last}
        passage.ends = sorted(ends - {0})
        passage.labels = {
            gap + shift * (gap >= last): label
            for gap, label in passage.labels.items()
            if not first <= gap <= last
        }
        passage.mendings = {
            start + shift * (start >= last): (end + shift * (start >= last), other)
            for start, (end, other) in passage.mendings.items()
            if start != first
        }
        passage.words = ["".join(row.units[a:b]) for a, b in zip([0, *passage.ends], passage.ends)]
