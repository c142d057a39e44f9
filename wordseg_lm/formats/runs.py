"""A run of text that lies in pieces among markup, and putting its repair back between the markup."""

import html
import re
from bisect import bisect
from collections.abc import Callable, Iterator
from itertools import accumulate
from typing import Any, NamedTuple

from wordseg_lm.formats.part import Part
from wordseg_lm.script.edits import Edit, edited, edits_of
from wordseg_lm.script.letters import LETTERS, MARKS

OBJECT = "\ufffc"  # stands in a run for code, an image or the like: no word goes across it
_KEPT_SPACE = "\u205f"  # stands for a space that must stay, since the decoder changes no space but U+0020
_GAP = re.compile(f"(?<=[{LETTERS}{MARKS}]) (?=[{LETTERS}{MARKS}])")
ENTITY = r"&(?:\#[0-9]{1,9}|\#[xX][0-9A-Fa-f]{1,8}|[A-Za-z][\w.-]{0,40});"
_ENTITY = re.compile(rf"{ENTITY}|&(?:#[0-9]{{1,9}}|nbsp|amp|quot|lt|gt)")  # HTML forgives a missing semicolon


class Span(NamedTuple):
    start: int
    text: str
    is_literal: bool  # false for what only reads as the text, such as an entity, and is never changed
    lead: int  # where a space before it goes: outside the markup between it and the span before


class Run:
    def __init__(self) -> None:
        self.spans: list[Span] = []
        self.start = self.end = 0
        self.is_shown = True  # false for a second copy of some text
        self.holders: dict[int, Any] = {}  # what its format knows of the markup round a span, by its start
        self._size = 0
        self._seals: list[int] = []
        self._inside_words: set[int] = set()

    def add(self, start: int, end: int, text: str, is_literal: bool = True, lead: int | None = None) -> None:
        if text:
            lead = start if lead is None or not self.spans else lead
            self.start = self.start if self.spans else start
            self.end = end
            self._size += len(text)
            self.spans.append(Span(start, text, is_literal, lead))

    def add_escaped(self, start: int, source: str, lead: int | None = None, is_literal: bool = True) -> None:
        """Text with entities in it."""
        position = 0
        for found in _ENTITY.finditer(source):
            self.add(
                start + position, start + found.start(), source[position : found.start()], is_literal, lead
            )
            text = html.unescape(found[0])
            text = OBJECT if text in (found[0], "") else text
            self.add(start + found.start(), start + found.end(), text, False, None if found.start() else lead)
            position, lead = found.end(), None
        self.add(start + position, start + len(source), source[position:], is_literal, lead)

    def seal(self) -> None:
        """A space between two words at this point stays."""
        self._seals.append(self._size)

    def continue_word(self) -> None:
        """The source says that a word goes on at this point, so no space is read here and none is added."""
        while self.spans and (span := self.spans[-1]).text != (kept := span.text.rstrip(" \t\r\n")):
            self._size -= len(span.text) - len(kept)
            self.spans[-1:] = [span._replace(text=kept)] if kept else []
        self.attach()

    def attach(self) -> None:
        """No space is added at this point."""
        self._inside_words.add(self._size)

    @property
    def text(self) -> str:
        text = "".join([span.text for span in self.spans])
        spaces = {at for seal in self._seals for at in (seal - 1, seal) if at > 0 and _GAP.match(text, at)}
        return edited(text, ((at, at + 1, _KEPT_SPACE) for at in spaces))

    def _starts(self) -> list[int]:
        return list(accumulate((len(span.text) for span in self.spans), initial=0))

    def pieces(self, start: int, end: int) -> Iterator[tuple[Span, int, int]]:
        """Each span that has some of the text between two offsets, and where that lies in the source."""
        starts = self._starts()
        for index in range(bisect(starts, start) - 1, min(bisect(starts, end - 1), len(self.spans))):
            shift = self.spans[index].start - starts[index]
            yield self.spans[index], max(start, starts[index]) + shift, min(end, starts[index + 1]) + shift

    def edits(self, old: str, new: str) -> Iterator[Edit]:
        """In the source's own offsets."""
        spans, starts = self.spans, self._starts()
        for start, end, text in edits_of(old, new):
            if start == end and start in self._inside_words:
                text = text.replace(" ", "")
            first = min(bisect(starts, start), len(spans)) - 1
            if start == end == starts[first]:
                yield spans[first].lead, spans[first].lead, text
                continue
            touched = range(first, max(first + 1, bisect(starts, end - 1)))
            if all(spans[index].is_literal for index in touched):
                for index in touched:
                    shift = spans[index].start - starts[index]
                    yield max(start, starts[index]) + shift, min(end, starts[index + 1]) + shift, text
                    text = ""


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
    """`source` starts at offset `base`. Where text `wraps`, a reader sees its line ends as spaces."""
    runs = [run for run in runs if run.text.strip().strip(OBJECT)]
    texts = [run.text for run in runs]
    shown = [
        text.replace(OBJECT, " ").replace(_KEPT_SPACE, " ") for run, text in zip(runs, texts) if run.is_shown
    ]
    shown = [" ".join(re.split(r"[ \t\r\n]+", line.strip())) for line in shown] if wraps else shown

    def repaired(new: list[str]) -> str:
        return write(source, base, [found for found in zip(runs, texts, new) if found[1] != found[2]])

    def in_source(index: int, offset: int) -> int:
        return next((start for _, start, _ in runs[index].pieces(offset, offset + 1)), runs[index].end) - base

    return Part(source, texts, repaired, shown, in_source=in_source)
