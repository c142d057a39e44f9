"""Writing repairs into the runs of a Word document: plainly, or as revisions (ECMA-376, part 1, 17.13.5).

A revision is what a human editor would type: a space that is inserted or deleted. Where a letter changes, the
word is replaced, since a letter that is struck out inside a ligature cannot be read.
"""

import html
import re
import time
from bisect import bisect
from collections.abc import Iterator
from itertools import groupby, zip_longest
from typing import NamedTuple

from wordseg_lm.formats.runs import OBJECT, Changed, Run
from wordseg_lm.script.edits import Edit, WordChange, changes_letters, edited, trimmed, word_changes
from wordseg_lm.script.letters import ZWNJ, ends_in_joiner
from wordseg_lm.script.phrases import KEPT_SPACE

AUTHOR = "wordseg-lm"
_ID = re.compile(r"""(?<=:id=["'])\d+""")
_BETWEEN_WORDS = re.compile(rf"[^\w{OBJECT}{KEPT_SPACE}]")
_IN_AN_INSERTION = (
    "words were replaced inside someone's tracked insertion, and they stay if only that is rejected; "
    "reject their revisions too"
)


class Holder(NamedTuple):
    """The markup round some text."""

    start: int  # of its run
    parent: int  # the start of the element that the run is in
    run: str = ""  # the run's start tag and properties
    text: int = 0  # where the start tag of its text element is
    insertion: str = ""  # the start tag of someone's tracked insertion that the run is in

    @property
    def prefix(self) -> str:
        """The namespace prefix of its elements, with the colon."""
        return re.split(r"[\s>]", self.run[1:], maxsplit=1)[0].removesuffix("r")

    def opening(self, name: str = "t") -> str:
        """Return a start tag for text. Word drops a space at either end, unless the tag says to keep it."""
        return f'<{self.prefix}{name} xml:space="preserve">'

    def closing(self, name: str = "t") -> str:
        return f"</{self.prefix}{name}></{self.prefix}r>"


class _Paragraph:
    """A run of text, which in Word's terms is several runs, with the source that it lies in."""

    def __init__(self, source: str, base: int, run: Run) -> None:
        self._source, self._base, self.run, self._starts = source, base, run, list(run.holders)
        self._ends: dict[int, int] = {}

    def source(self, start: int, end: int) -> str:
        return self._source[start - self._base : end - self._base]

    def text_start(self, position: int) -> int:
        """Return where the text begins that is at a position of the source, or that is the last before it."""
        return self._starts[max(0, bisect(self._starts, position) - 1)]

    def text_end(self, text_start: int) -> int:
        if text_start not in self._ends:
            self._ends[text_start] = self._base + self._source.index("<", text_start - self._base)
        return self._ends[text_start]

    def holder(self, position: int) -> Holder:
        holder: Holder = self.run.holders[self.text_start(position)]
        return holder

    def is_in_text(self, position: int) -> bool:
        start = self.text_start(position)
        return start <= position <= self.text_end(start)

    def pieces(self, start: int, end: int) -> list[tuple[int | None, int, int]]:
        """Return the source spans of some of the text, each after its run's parent, or None if fixed."""
        return [
            (self.holder(first).parent if span.is_literal else None, first, last)
            for span, first, last in self.run.pieces(start, end)
        ]


class WordWriter:
    """With `ids`, which no revision or bookmark of the document has, each change is written as a revision."""

    def __init__(self, ids: Iterator[int] | None, warnings: list[str]) -> None:
        self._ids, self._date = ids, time.strftime("%Y-%m-%dT%H:%M:00Z", time.gmtime())
        self._warnings, self._has_warned = warnings, False

    def rebuilt(self, source: str, base: int, changed: Changed) -> str:
        """Return some source, which starts at offset `base`, with its runs repaired."""
        edits = list[Edit]()
        for run, old, new in changed:
            paragraph = _Paragraph(source, base, run)
            if self._ids is None:
                edits += self._in_elements(paragraph, list(run.edits(old, new)))
            else:
                edits += self._in_elements(paragraph, list(self._revisions(paragraph, old, new)))
        return edited(source, ((start - base, end - base, text) for start, end, text in edits))

    def _in_elements(self, paragraph: _Paragraph, edits: list[Edit]) -> Iterator[Edit]:
        """Turn edits to the text into edits to its elements. With revisions, each brings its own markup."""
        by_text = dict[int, list[Edit]]()
        for start, end, text in edits:
            if paragraph.is_in_text(start):
                by_text.setdefault(paragraph.text_start(start), []).append((start, end, text))
            else:  # between two links, say
                yield start, end, text if self._ids else _plain_run(paragraph.holder(start), text)
        for start, own_edits in by_text.items():
            holder, end = paragraph.holder(start), paragraph.text_end(start)
            if self._ids is not None:
                yield self._split_run(paragraph, holder, start, sorted(own_edits, key=lambda edit: edit[:2]))
                continue
            shifted = ((first - start, last - start, text) for first, last, text in own_edits)
            text = edited(paragraph.source(start, end), shifted)
            yield (
                (start, end, text) if text == text.strip(" ") else (holder.text, end, holder.opening() + text)
            )

    def _split_run(self, paragraph: _Paragraph, holder: Holder, start: int, revisions: list[Edit]) -> Edit:
        """Close a run before each revision in its text, and open it again afterwards, leaving none empty."""
        end, closing = paragraph.text_end(start), holder.closing()
        starts_run = holder.start + len(holder.run) == holder.text
        ends_run = paragraph.source(end, end + len(closing)) == closing
        opening, pieces = (holder.run if starts_run else "") + holder.opening(), list[str]()
        for first, last, revision in revisions:
            if start < first or not (starts_run or pieces):
                pieces += [opening, paragraph.source(start, first), closing]
            pieces.append(revision)
            start, opening = last, self._copy(holder.run) + holder.opening()
        if start < end or not ends_run:
            pieces += [opening, paragraph.source(start, end)]
        else:
            end += len(closing)
        return holder.start if starts_run else holder.text, end, "".join(pieces)

    def _revisions(self, paragraph: _Paragraph, old: str, new: str) -> Iterator[Edit]:
        """Yield each span of the source that is revised, with the markup that takes its place."""
        changes = list(word_changes(old, (trimmed(old, edit) for edit in paragraph.run.writable(old, new))))
        free_from = 0  # no revision has any text from here on
        for change, following in zip_longest(changes, changes[1:]):
            edits = [placed for edit in change.edits for placed in paragraph.run.in_source(edit)]
            if any(changes_letters(old, edit) for edit in change.edits):
                free = range(free_from, following.start if following else len(old))
                change = _with_neighbour(paragraph, old, change, free)
                for parent, pieces in groupby(paragraph.pieces(change.start, change.end), lambda p: p[0]):
                    if parent is not None:
                        yield from self._replacement(paragraph, [piece[1:] for piece in pieces], edits)
            for edit in edits:  # those that no replacement has used up
                if edit[0] < edit[1] or edit[2]:
                    yield from self._revised(paragraph, [edit])
            free_from = change.end

    def _replacement(
        self, paragraph: _Paragraph, spans: list[tuple[int, int]], edits: list[Edit]
    ) -> Iterator[Edit]:
        """Replace words that lie in sibling runs, if any of the edits is theirs, and remove those edits."""
        pieces, count = list[Edit](), len(edits)
        for start, end in spans:
            own = [(a - start, b - start, text) for a, b, text in edits if start <= a <= b <= end]
            edits[:] = [edit for edit in edits if not start <= edit[0] <= edit[1] <= end]
            pieces.append((start, end, edited(paragraph.source(start, end), own)))
        if len(edits) < count:
            if paragraph.holder(spans[0][0]).insertion and not self._has_warned:
                self._warnings.append(_IN_AN_INSERTION)
                self._has_warned = True
            yield from self._revised(paragraph, pieces)

    def _revised(self, paragraph: _Paragraph, pieces: list[Edit]) -> Iterator[Edit]:
        """Delete each of some adjacent spans where it lies, and insert all their new text after the last."""
        new_runs = list[str]()
        for index, (start, end, new) in enumerate(pieces, 1):
            holder, old = paragraph.holder(start), paragraph.source(start, end)
            if not paragraph.is_in_text(start):
                yield start, end, self._revision("ins", holder, _plain_run(holder, new))
                continue
            markup = old and self._revision("del", holder, self._run(holder, old, "delText"))
            new_runs += [self._run(holder, new)] if new else []
            if index == len(pieces) and new_runs:
                first_new = html.unescape("".join(piece[2] for piece in pieces))[0]
                would_join = ends_in_joiner(html.unescape(old)) and first_new.isalpha()
                insertion = self._spacer(holder) if would_join else ""
                insertion += self._revision("ins", holder, "".join(new_runs))
                if holder.insertion:  # an insertion may not lie inside another
                    insertion = (
                        f"</{holder.insertion[1:].split()[0]}>{insertion}{self._copy(holder.insertion)}"
                    )
                markup += insertion
            yield start, end, markup

    def _spacer(self, holder: Holder) -> str:
        """Return a ZWNJ that is both inserted and deleted, to part words that have nothing beside them.

        It goes whether the revisions are accepted or rejected. LibreOffice keeps it if both have one author.
        """
        deletion = self._revision("del", holder, self._run(holder, ZWNJ, "delText"))
        return self._revision("ins", holder, deletion, f"{AUTHOR} (spacer)")

    def _run(self, holder: Holder, text: str, name: str = "t") -> str:
        return self._copy(holder.run) + holder.opening(name) + text + holder.closing(name)

    def _next_id(self) -> str:
        assert self._ids is not None
        return str(next(self._ids))

    def _copy(self, markup: str) -> str:
        """Copy some markup, with a new id for any revision in it."""
        return _ID.sub(lambda _: self._next_id(), markup)

    def _revision(self, kind: str, holder: Holder, runs: str, author: str = AUTHOR) -> str:
        w = holder.prefix
        attributes = f'{w}id="{self._next_id()}" {w}author="{author}" {w}date="{self._date}"'
        return f"<{w}{kind} {attributes}>{runs}</{w}{kind}>"


def _plain_run(holder: Holder, text: str) -> str:
    return text and f"<{holder.prefix}r>{holder.opening()}{text}{holder.closing()}"


def _with_neighbour(paragraph: _Paragraph, text: str, change: WordChange, free: range) -> WordChange:
    """Widen a change by the space or punctuation after it, or else before it, if it is `free`.

    That is deleted and inserted with the words, so that the old ones do not join the new when both are shown.
    """
    start, end, _ = change
    for inside, beside in ((end - 1, end), (start, start - 1)) if start < end else ():
        if beside in free and _BETWEEN_WORDS.match(text, beside):
            [own], [other] = paragraph.pieces(inside, inside + 1), paragraph.pieces(beside, beside + 1)
            if own[0] == other[0]:
                return change._replace(start=min(start, beside), end=max(end, beside + 1))
    return change
