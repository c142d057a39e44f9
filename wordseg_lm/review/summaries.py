"""What the table of changes, `--check` and `--diff` each need of one part of a file.

A summary is made where the part was repaired, and is small enough to send to another process.
"""

import zlib
from itertools import islice
from typing import Any, NamedTuple

from wordseg_lm.formats.kinds import Kind
from wordseg_lm.formats.part import Part
from wordseg_lm.formats.runs import OBJECT
from wordseg_lm.review.changes import TextChange, part_changes, writable_repairs
from wordseg_lm.review.places import Extent, Locator, Place
from wordseg_lm.writing.differences import Hunk, hunks

MOST_NAMED = 20  # changes of one file, by --check
_EXAMPLE_WORDS = 4  # on each side of a change
_EXAMPLE_REACH = 100  # characters in which those are looked for


class TallySummary(NamedTuple):
    extent: Extent
    # For each distinct change: old, new, count, least confidence, whether it is decided, example and place.
    rows: list[tuple[str, str, int, float, bool, str, Place]]
    packed_text: bytes  # in which to count each new form, once all of them are known


class CheckSummary(NamedTuple):
    extent: Extent
    total: int
    first_changes: list[tuple[Place, str, str]]


class DiffSummary(NamedTuple):
    lines: int
    hunks: list[Hunk]
    has_byte_order_mark: bool  # at the start of its file


def _example(text: str, change: TextChange) -> str:
    """Return a change's old words with a few more from the same line."""
    before = (text[max(0, change.start - _EXAMPLE_REACH) : change.start] + "|").splitlines()[-1][:-1]
    after = ("|" + text[change.end : change.end + _EXAMPLE_REACH]).splitlines()[0][1:]
    words_before, words_after = (
        before.split(" ")[-_EXAMPLE_WORDS - 1 :],
        after.split(" ")[: _EXAMPLE_WORDS + 1],
    )
    example = " ".join(words_before) + change.old + " ".join(words_after)
    return " ".join(example.replace(OBJECT, " ").split())


def _encodable(text: str) -> str:
    """Replace any lone surrogate, which a JSON string may hold."""
    return text.encode(errors="replace").decode()


def _tally(kind: Kind, part: Part, repairs: list[str]) -> TallySummary:
    locator, occurrences = Locator(kind, part), dict[tuple[str, str], list[tuple[int, TextChange]]]()
    for index, change in part_changes(part, repairs):
        occurrences.setdefault((change.old, change.new), []).append((index, change))
    rows = []
    for (old, new), alike in occurrences.items():
        index, first = alike[0]
        confidence = min(change.confidence for _, change in alike)
        is_decided = all(change.is_decided for _, change in alike)
        example, place = _encodable(_example(part.texts[index], first)), locator.place(index, first.start)
        rows.append((_encodable(old), _encodable(new), len(alike), confidence, is_decided, example, place))
    text = "\n".join(part.texts).encode(errors="replace")
    return TallySummary(Extent.of(part), rows, zlib.compress(text, 1) if text else b"")


def _check(kind: Kind, part: Part, repairs: list[str]) -> CheckSummary:
    locator, changes = Locator(kind, part), part_changes(part, repairs)
    named = [
        (locator.place(index, change.start), change.old, change.new)
        for index, change in islice(changes, MOST_NAMED)
    ]
    return CheckSummary(Extent.of(part), len(named) + sum(1 for _ in changes), named)


def _diff(kind: Kind, part: Part, repairs: list[str], has_byte_order_mark: bool) -> DiffSummary:
    if repairs == part.texts:
        repaired = part.source
    elif kind.is_binary:  # its source is its texts, one to a line
        repaired = "".join(text + "\n" for text in writable_repairs(part, repairs))
    else:
        repaired = part.rebuilt(repairs)
    return DiffSummary(part.source.count("\n"), hunks(part.source, repaired), has_byte_order_mark)


def summarise(
    view: str, kind: Kind, part: Part, repairs: list[str], has_byte_order_mark: bool = False
) -> Any:
    """Summarise a part and the results of `Decoder.repair` for the view "changes", "check" or "diff"."""
    if view == "diff":
        return _diff(kind, part, repairs, has_byte_order_mark)
    return {"changes": _tally, "check": _check}[view](kind, part, repairs)
