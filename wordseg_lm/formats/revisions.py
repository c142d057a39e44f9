"""Writing repairs into the runs of a Word document: plainly, or as revisions (ECMA-376, part 1, 17.13.5)."""

import re
import time
from bisect import bisect
from collections.abc import Iterator
from typing import NamedTuple

from wordseg_lm.formats.runs import Changed, Run
from wordseg_lm.script.edits import Edit, edited, edits_of, word_changes

AUTHOR = "wordseg-lm"
_ID = re.compile(r"""(?<=:id=["'])\d+""")


class Holder(NamedTuple):
    """The markup round some text."""

    start: int  # of its run
    run: str = ""  # the run's start tag and properties
    text: int = 0  # where the start tag of its text element is
    insertion: str = ""  # the start tag of someone's tracked insertion that the run is in

    @property
    def prefix(self) -> str:
        return re.split(r"[\s>]", self.run[1:])[0].removesuffix("r")

    def element(self, text: str, name: str = "t") -> str:
        return f'<{self.prefix}{name} xml:space="preserve">{text}</{self.prefix}{name}></{self.prefix}r>'


class WordWriter:
    """With `ids`, which no revision or bookmark of the document has, each change is written as a revision."""

    def __init__(self, ids: Iterator[int] | None) -> None:
        self._ids, self._date = ids, time.strftime("%Y-%m-%dT%H:%M:00Z", time.gmtime())

    def rebuilt(self, source: str, base: int, changed: Changed) -> str:
        edits = (edit for run, old, new in changed for edit in self._edits(source, base, run, old, new))
        return edited(source, ((start - base, end - base, text) for start, end, text in edits))

    def _edits(self, source: str, base: int, run: Run, old: str, new: str) -> Iterator[Edit]:
        starts, by_text = list(run.holders), dict[int, list[Edit]]()
        for edit in run.edits(old, new):
            start = starts[max(0, bisect(starts, edit[0]) - 1)]
            if start <= edit[0] <= base + source.index("<", start - base):
                by_text.setdefault(start, []).append(edit)
            elif edit[2]:  # between two links, say
                holder = run.holders[start]
                yield (
                    *edit[:2],
                    self._revision("ins", holder, f"<{holder.prefix}r>" + holder.element(edit[2])),
                )
        words: dict[int, list[tuple[int, int]]] = {}
        for change in word_changes(old, edits_of(old, new)) if self._ids else ():
            pieces = [
                (first, last) for span, first, last in run.pieces(change.start, change.end) if span.is_literal
            ]
            if any(
                first <= at <= last
                for first, last in pieces
                for edits in by_text.values()
                for at, _, _ in edits
            ):
                for first, last in pieces:
                    words.setdefault(starts[bisect(starts, first) - 1], []).append((first, last))
        for start in {*by_text, *words}:
            holder, end = run.holders[start], base + source.index("<", start - base)
            edits = [(first - start, last - start, text) for first, last, text in by_text.get(start, ())]
            spans = [(first - start, last - start) for first, last in words.get(start, ())]
            text = source[start - base : end - base]
            text = self._tracked(holder, text, edits, spans) if self._ids else edited(text, edits)
            # Word drops a space at the edge of a text element, unless the element says to keep it.
            tag = f'<{holder.prefix}t xml:space="preserve">'
            yield (
                (holder.text, end, tag + text) if self._ids or text != text.strip(" ") else (start, end, text)
            )

    def _tracked(self, holder: Holder, text: str, edits: list[Edit], spans: list[tuple[int, int]]) -> str:
        """The content of a text element, which is closed before each revision and opened again after it."""
        spans += [
            edit[:2]
            for edit in edits
            if not any(first <= edit[0] <= edit[1] <= last for first, last in spans)
        ]
        prefix, found = holder.prefix, []
        for first, last in sorted(set(spans)):
            inside = [edit for edit in edits if first <= edit[0] <= edit[1] <= last]
            edits = [edit for edit in edits if edit not in inside]
            old, new = text[first:last], edited(text, inside, first, last)
            deleted = old and self._revision(
                "del", holder, self._copy(holder.run) + holder.element(old, "delText")
            )
            added = new and self._revision("ins", holder, self._copy(holder.run) + holder.element(new))
            if added and holder.insertion:  # ours must not lie inside another author's
                added = f"</{holder.insertion[1:].split()[0]}>{added}{self._copy(holder.insertion)}"
            reopened = f'{self._copy(holder.run)}<{prefix}t xml:space="preserve">'
            found.append((first, last, f"</{prefix}t></{prefix}r>{deleted}{added}{reopened}"))
        return edited(text, found)

    def _copy(self, markup: str) -> str:
        """A revision's id may not be used twice."""
        return _ID.sub(lambda found: str(next(self._ids)) if self._ids else found[0], markup)

    def _revision(self, kind: str, holder: Holder, run: str) -> str:
        if self._ids is None:
            return run
        w = holder.prefix
        attributes = f'{w}id="{next(self._ids)}" {w}author="{AUTHOR}" {w}date="{self._date}"'
        return f"<{w}{kind} {attributes}>{run}</{w}{kind}>"
