"""Repair some texts, which is the work of `segment` that its processes share."""

from collections.abc import Iterator, Sequence
from itertools import chain
from typing import NamedTuple

from wordseg_lm.commands.counts import Counts
from wordseg_lm.decoding.context import Context, Hint, following
from wordseg_lm.decoding.decoder import Decoder, Parts
from wordseg_lm.decoding.segmentation import Segmentation
from wordseg_lm.errors import InputError
from wordseg_lm.script.edits import Edit, word_changes
from wordseg_lm.writing.outputs import FORMATS, InputLine
from wordseg_lm.writing.spool import Spool
from wordseg_lm.writing.tokens import Annotation

# What a job makes of each text, if not the lines of an output format.
NEW_TEXT, EDITS, WEIGHED_EDITS = "its new text", "that with its edits", "that with their confidences too"
_LONGEST_COUNTED = 50  # characters; in unspaced text, the words of one change may be a whole line


class Job(NamedTuple):
    name: str
    is_ocr: bool
    texts: Sequence[str]
    before: str | None  # the text before them, or None where each stands alone
    hints: Sequence[Sequence[Hint]]
    product: str  # one of those above, or a key of `FORMATS`
    first_line: int = 1
    places: Sequence[str] = ()  # for each text, the members of a JSON record that say where it is


class CountingDecoder(Decoder):
    """A decoder that adds each line's words and changes to `counts`. It is for one thread.

    Most lines have no change, and `repaired` and `edits` see that without asking for the changes.
    """

    counts: Counts

    def _uncounted_lines(
        self, text: str, before: str, hints: Sequence[Hint]
    ) -> Iterator[tuple[Context, Parts]]:
        self.counts.words += len(text.split())
        return super().lines(text, before, hints)

    def _count(self, line: str, part: Segmentation) -> None:
        changes = Annotation(part).unweighed_changes()
        for *_, kind in changes:
            self.counts.changes[kind] += 1
        for change in word_changes(line, [(start, end, new) for start, end, _, new, _ in changes]):
            if change.end - change.start <= _LONGEST_COUNTED:
                self.counts.changed_words[change.texts(line)] += 1

    def _counted(self, line: str, parts: Parts) -> Iterator[Segmentation]:
        for part in parts:
            yield part  # first, so that counting uses the labels that writing has worked out
            self._count(line, part)

    def lines(
        self, text: str, before: str = "", hints: Sequence[Hint] = ()
    ) -> Iterator[tuple[Context, Parts]]:
        for context, parts in self._uncounted_lines(text, before, hints):
            yield context, self._counted(context.line, parts)

    def repaired(self, text: str, before: str = "", hints: Sequence[Hint] = ()) -> str:
        pieces = []
        for context, parts in self._uncounted_lines(text, before, hints):
            for part in parts:
                pieces.append(new := part.text(self.level))
                if new != context.line:
                    self._count(context.line, part)
            pieces.append(context.ending)
        return "".join(pieces)

    def edits(self, text: str, before: str = "", hints: Sequence[Hint] = ()) -> list[Edit]:
        edits = []
        for context, parts in self._uncounted_lines(text, before, hints):
            for part in parts:
                if line_edits := part.edits(self.level):
                    offset = context.start - len(before)
                    edits += [(offset + start, offset + end, new) for start, end, new in line_edits]
                    self._count(context.line, part)
        return edits


def _with_context(job: Job) -> Iterator[tuple[str, str, Sequence[Hint]]]:
    """Yield each text of a job with the text before it, and its hints."""
    before = job.before or ""
    for index, text in enumerate(job.texts):
        yield text, before, job.hints[index] if job.hints else ()
        if job.before is not None:
            before = following(before, text)


def repaired(decoder: Decoder, job: Job) -> list[str]:
    """Return the repair of each text of a job."""
    if job.product == NEW_TEXT:
        return [decoder.repaired(*arguments) for arguments in _with_context(job)]
    is_weighed = job.product == WEIGHED_EDITS
    return [decoder.repair(*arguments, with_confidences=is_weighed) for arguments in _with_context(job)]


def formatted(decoder: Decoder, job: Job, nbest: int | None) -> Spool:
    """Return the lines of a job's texts in its output format."""
    output, output_format, number = Spool(), FORMATS[job.product], job.first_line
    for index, (text, before, hints) in enumerate(_with_context(job)):
        place = job.places[index] if job.places else ""
        for context, parts in decoder.lines(text, before, hints) if text else decoder.lines("\n"):
            try:
                written = output_format.line(decoder, InputLine(context.line, number, parts, nbest, place))
                if written or output_format.keeps_lines:
                    output.write([written + "\n"] if isinstance(written, str) else chain(written, "\n"))
            except InputError as error:
                raise InputError(f"{job.name}, line {number}: {error}") from None
            number += 1
    return output
