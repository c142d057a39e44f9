"""A run of text that lies in pieces among markup, and putting its repair back between the markup."""

import html
import re
from bisect import bisect
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from wordseg_lm.formats.part import Part
from wordseg_lm.script.edits import Edit, edited, edits_of, trimmed, with_only
from wordseg_lm.script.letters import LETTER_EXTRAS, LETTERS
from wordseg_lm.script.phrases import KEPT_SPACE

OBJECT = "\ufffc"  # stands in a run for code, an image or the like: no word goes across it
_LETTER = re.compile(f"[{LETTERS}\u064b-\u065f\u0670]")  # some writers of XML escape every one
_GAP = re.compile(f"(?<=[{LETTERS}{LETTER_EXTRAS}]) (?=[{LETTERS}{LETTER_EXTRAS}])")
ENTITY = r"&(?:\#[0-9]{1,9}|\#[xX][0-9A-Fa-f]{1,8}|[A-Za-z][\w.-]{0,40});"
_ENTITY = re.compile(rf"{ENTITY}|&(?:#[0-9]{{1,9}}|nbsp|amp|quot|lt|gt)")  # HTML forgives a missing semicolon


class Span(NamedTuple):
    """A piece of a run's text, and where the source has it."""

    start: int
    end: int
    text: str
    is_literal: bool  # false for what is never changed, such as an entity that is no letter
    lead: int  # where a space before it goes: outside the markup between it and the span before


class Run:
    """Some text that a reader sees as one, such as a paragraph, and where its pieces lie in the source."""

    def __init__(self) -> None:
        self.spans: list[Span] = []
        self.start = self.end = 0
        self.is_shown = True  # false for what may be a second copy of an earlier run
        self.holders: dict[int, Any] = {}  # what its format knows of the markup round a span, by its start
        self._starts = [0]  # of each span in the text, and then its length
        self._seals: list[int] = []
        self._inside_words: set[int] = set()

    def add(self, start: int, end: int, text: str, is_literal: bool = True, lead: int | None = None) -> None:
        if text:
            lead = start if lead is None or not self.spans else lead
            self.start = self.start if self.spans else start
            self.end = end
            self._starts.append(self._starts[-1] + len(text))
            self.spans.append(Span(start, end, text, is_literal, lead))

    def add_escaped(self, start: int, source: str, lead: int | None = None, is_literal: bool = True) -> None:
        """Add text that may have entities in it."""
        position = 0
        for entity in _ENTITY.finditer(source):
            self.add(
                start + position, start + entity.start(), source[position : entity.start()], is_literal, lead
            )
            text = html.unescape(entity[0])
            text = OBJECT if text in (entity[0], "") else text
            is_letter = is_literal and _LETTER.fullmatch(text) is not None
            self.add(
                start + entity.start(),
                start + entity.end(),
                text,
                is_letter,
                None if entity.start() else lead,
            )
            position, lead = entity.end(), None
        self.add(start + position, start + len(source), source[position:], is_literal, lead)

    def seal(self) -> None:
        """Keep any space between two words at this point."""
        self._seals.append(self._starts[-1])

    def continue_word(self) -> None:
        """Read no space at this point and add none, since the source says that a word goes on."""
        while self.spans and (span := self.spans[-1]).text != (kept := span.text.rstrip(" \t\r\n")):
            self._starts[-1:] = [self._starts[-2] + len(kept)] if kept else []
            self.spans[-1:] = [span._replace(end=span.start + len(kept), text=kept)] if kept else []
        self.attach()

    def attach(self) -> None:
        """Let no space be added at this point."""
        self._inside_words.add(self._starts[-1])

    @property
    def text(self) -> str:
        text = "".join([span.text for span in self.spans])
        spaces = {at for seal in self._seals for at in (seal - 1, seal) if at > 0 and _GAP.match(text, at)}
        return edited(text, ((at, at + 1, KEPT_SPACE) for at in spaces))

    def pieces(self, start: int, end: int) -> Iterator[tuple[Span, int, int]]:
        """Yield each span that has some of the text between two offsets, and where the source has that."""
        starts = self._starts
        for index in range(bisect(starts, start) - 1, min(bisect(starts, end - 1), len(self.spans))):
            yield self.spans[index], self._position(index, start), self._position(index, end)

    def _position(self, index: int, offset: int) -> int:
        """Return where the source has an offset of the text, or else the nearer edge of one span."""
        span = self.spans[index]
        return (
            span.end
            if offset >= self._starts[index + 1]
            else span.start + max(0, offset - self._starts[index])
        )

    def in_source(self, edit: Edit) -> list[Edit]:
        """Return an edit to the text in the source's own offsets, or nothing if the source cannot take it."""
        (start, end, text), spans, starts = edit, self.spans, self._starts
        if start == end and start in self._inside_words and text == " ":
            return []
        first = min(bisect(starts, start), len(spans)) - 1
        if start == end == starts[first]:
            return [(spans[first].lead, spans[first].lead, text)]
        touched, edits = range(first, max(first + 1, bisect(starts, end - 1))), []
        for index in touched if all(spans[index].is_literal for index in touched) else ():
            edits.append((self._position(index, start), self._position(index, end), text))
            text = ""
        return edits

    def _placed(self, old: str, edit: Edit) -> list[Edit]:
        """Return `in_source` of what an edit really changes, unless that takes a space which must stay."""
        start, end, _ = edit = trimmed(old, edit)
        return [] if KEPT_SPACE in old[start:end] else self.in_source(edit)

    def writable(self, old: str, new: str) -> list[Edit]:
        """Return the edits of a repair that the source can take."""
        return [edit for edit in edits_of(old, new) if self._placed(old, edit)]

    def edits(self, old: str, new: str) -> Iterator[Edit]:
        """Yield the edits of a repair in the source's own offsets. What they leave stays in its markup."""
        return (placed for edit in edits_of(old, new) for placed in self._placed(old, edit))


Changed = list[tuple[Run, str, str]]  # each run that changes, with its old and its new text


def rebuilt(source: str, base: int, changed: Changed) -> str:
    edits = (edit for run, old, new in changed for edit in run.edits(old, new))
    return edited(source, ((start - base, end - base, text) for start, end, text in edits))


def part_of(
    source: str,
    runs: list[Run],
    base: int = 0,
    wraps: bool = False,
    write: Callable[[str, int, Changed], str] = rebuilt,
) -> Part:
    """Make a part of some source, which starts at offset `base`, and of the runs in it.

    Where text `wraps`, a reader sees its line ends as spaces. A second copy of a run gets that run's repair.
    """
    own_runs, texts, copies, indexes = list[Run](), list[str](), list[tuple[Run, int]](), dict[str, int]()
    for run in runs:
        if not run.is_shown and run.text in indexes:
            copies.append((run, indexes[run.text]))
        elif (text := run.text).strip().strip(OBJECT):
            indexes[text] = len(texts)
            own_runs.append(run)
            texts.append(text)
    shown = [
        text.replace(OBJECT, " ").replace(KEPT_SPACE, " ")
        for run, text in zip(own_runs, texts)
        if run.is_shown
    ]
    shown = [" ".join(re.split(r"[ \t\r\n]+", line.strip())) for line in shown] if wraps else shown

    def repaired(repairs: list[str]) -> str:
        every = [*zip(own_runs, texts, repairs), *((run, texts[at], repairs[at]) for run, at in copies)]
        return write(source, base, [(run, old, new) for run, old, new in every if old != new])

    def writable(repairs: list[str]) -> list[str]:
        return [
            with_only(old, new, run.writable(old, new)) for run, old, new in zip(own_runs, texts, repairs)
        ]

    def in_source(index: int, offset: int) -> int:
        run = own_runs[index]
        return next((start for _, start, _ in run.pieces(offset, offset + 1)), run.end) - base

    return Part(source, texts, repaired, shown, in_source=in_source, writable=writable)
