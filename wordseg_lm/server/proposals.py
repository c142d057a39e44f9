"""The changes that the page shows: what the model proposes, and what the user's rules make of that."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from wordseg_lm.review.changes import TextChange
from wordseg_lm.script.edits import Edit, edited


class Proposal(NamedTuple):
    start: int
    end: int
    old: str
    new: str
    confidence: float
    edits: Sequence[Edit]
    ruled: str | None = None  # what a rule has written here, if one applies
    ruled_edits: Sequence[Edit] = ()


def proposals(text: str, unruled: Sequence[TextChange], ruled: Sequence[TextChange]) -> Iterator[Proposal]:
    """Merge a text's changes without the page's rules and with them, so that a refused one still shows."""
    sided = [(change, is_ruled) for is_ruled, changes in enumerate((unruled, ruled)) for change in changes]
    overlapping: tuple[list[TextChange], list[TextChange]] = ([], [])
    end = 0
    for change, is_ruled in sorted(sided, key=lambda pair: pair[0].start):
        if change.start >= end and any(overlapping):
            yield _merged(text, *overlapping)
            overlapping = ([], [])
        overlapping[is_ruled].append(change)
        end = max(end, change.end)
    if any(overlapping):
        yield _merged(text, *overlapping)


def _merged(text: str, unruled: list[TextChange], ruled: list[TextChange]) -> Proposal:
    start, end = (
        min(change.start for change in unruled + ruled),
        max(change.end for change in unruled + ruled),
    )
    edits, ruled_edits = (
        [edit for change in side for edit in change.edits] for side in (unruled or ruled, ruled)
    )
    proposed, outcome = edited(text, edits, start, end), edited(text, ruled_edits, start, end)
    is_decided = not unruled or outcome != proposed or any(change.is_decided for change in ruled)
    confidence = min(change.confidence for change in unruled or ruled)
    proposal = Proposal(start, end, text[start:end], proposed, confidence, edits)
    return proposal._replace(ruled=outcome, ruled_edits=ruled_edits) if is_decided else proposal
