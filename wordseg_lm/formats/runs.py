"""A run of text that lies in pieces among markup, and putting its repair back between the markup."""

import html
import re
from bisect import bisect
from collections.abc import Iterator
from functools import partial
from itertools import accumulate
from typing import NamedTuple

from wordseg_lm.formats.alignment import edits_between
from wordseg_lm.formats.part import Part
from wordseg_lm.script.edits import Edit, edited

OBJECT = "\ufffc"  # stands in a run for code, an image or the like: no word goes across it
ENTITY = r"&(?:\#[0-9]{1,9}|\#[xX][0-9A-Fa-f]{1,8}|[A-Za-z][\w.-]{0,40});"
_ENTITY = re.compile(rf"{ENTITY}|&(?:#[0-9]{{1,9}}|nbsp|amp|quot|lt|gt)")  # HTML forgives a missing semicolon


class Span(NamedTuple):
    start: int
    text: str
    is_literal: bool  # false for what only reads as the text, such as an entity, and is never changed
    lead: int  # where a space before it goes: outside the markup between it and the span before


class Run:
    """With `keeps_edges`, no space beside markup is taken out, since Markdown's meaning depends on those."""

    def __init__(self, keeps_edges: bool = False) -> None:
        self.spans: list[Span] = []
        self.start = self.end = 0
        self._keeps_edges = keeps_edges

    def add(self, start: int, end: int, text: str, is_literal: bool = True, lead: int | None = None) -> None:
        if text:
            self.start, self.end = self.start if self.spans else start, end
            self.spans.append(Span(start, text, is_literal, start if lead is None else lead))

    def add_escaped(self, start: int, source: str, lead: int | None = None) -> None:
        """Text with entities in it."""
        position = 0
        for found in _ENTITY.finditer(source):
            self.add(start + position, start + found.start(), source[position : found.start()], True, lead)
            text = html.unescape(found[0])
            lead = lead if found.start() == 0 else None
            self.add(
                start + found.start(),
                start + found.end(),
                OBJECT if text in (found[0], "") else text,
                False,
                lead,
            )
            position, lead = found.end(), None
        self.add(start + position, start + len(source), source[position:], True, lead)

    @property
    def text(self) -> str:
        return "".join([span.text for span in self.spans])

    def edits(self, old: str, new: str) -> Iterator[Edit]:
        """In the source's own offsets."""
        spans, starts = self.spans, list(accumulate((len(span.text) for span in self.spans), initial=0))
        for start, end, text in edits_between(old, new):
            first = min(bisect(starts, start), len(spans)) - 1
            if start == end == starts[first]:
                yield spans[first].lead, spans[first].lead, text
                continue
            touched = range(first, max(first + 1, bisect(starts, end - 1)))
            is_at_edge = start == starts[first] or end == starts[touched[-1] + 1]
            if self._keeps_edges and is_at_edge and " " in old[start:end]:
                continue
            if all(spans[index].is_literal for index in touched):
                for index in touched:
                    shift = spans[index].start - starts[index]
                    yield max(start, starts[index]) + shift, min(end, starts[index + 1]) + shift, text
                    text = ""


def _rebuilt(source: str, base: int, runs: list[Run], texts: list[str], repaired: list[str]) -> str:
    changed = (run.edits(old, new) for run, old, new in zip(runs, texts, repaired) if old != new)
    return edited(
        source, ((start - base, end - base, text) for edits in changed for start, end, text in edits)
    )


def part_of(source: str, runs: list[Run], base: int = 0, wraps: bool = False) -> Part:
    """`source` starts at offset `base`. Where text `wraps`, a reader sees its line ends as spaces."""
    runs = [run for run in runs if run.text.strip().strip(OBJECT)]
    texts = [run.text for run in runs]
    shown = [line.replace(OBJECT, " ") for line in texts]
    shown = [" ".join(re.split(r"[ \t\r\n]+", line.strip())) for line in shown] if wraps else shown
    return Part(source, texts, partial(_rebuilt, source, base, runs, texts), shown)


def marked_up(text: str, markup: re.Pattern[str], base: int, keeps_edges: bool = False) -> Run:
    """Text at offset `base` whose markup a pattern finds.

    Its groups are `opening`, `closing`, `object`, `entity`, and `emphasis`, which opens and closes by turns.
    """
    run, lead, start = Run(keeps_edges), None, 0
    emphases: set[str] = set()
    for found in markup.finditer(text):
        first, last = base + found.start(), base + found.end()
        if start < found.start():
            run.add(base + start, first, text[start : found.start()], True, lead)
            lead = None
        if found.lastgroup == "object":
            run.add(first, last, OBJECT, False)
        elif found.lastgroup == "entity":
            run.add_escaped(first, found[0], lead)
        opens = found.lastgroup == "opening"
        if found.lastgroup == "emphasis" and text[found.start() - 1 : found.end() + 1].strip() != found[0]:
            emphases ^= {found[0]}
            opens = found[0] in emphases
        lead = (first if lead is None else lead) if opens else None
        start = found.end()
    run.add(base + start, base + len(text), text[start:], True, lead)
    return run
