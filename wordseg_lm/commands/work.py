"""The work that is shared out between processes: some texts in, and their repairs or output lines out."""

from collections.abc import Sequence
from itertools import chain
from typing import Any, NamedTuple

from wordseg_lm.decoding.context import Hint, following
from wordseg_lm.decoding.decoder import Decoder
from wordseg_lm.errors import InputError
from wordseg_lm.memo import Memo
from wordseg_lm.model.model import Model
from wordseg_lm.options import Options
from wordseg_lm.script.edits import Repair
from wordseg_lm.writing.outputs import FORMATS, InputLine
from wordseg_lm.writing.spool import Spool
from wordseg_lm.writing.tokens import changes_of

# What a job makes of each text, if not the lines of an output format.
TEXT, REPAIR, CHANGES = "its new text", "its new text, with the edits", "changes"


class Job(NamedTuple):
    name: str
    is_ocr: bool
    texts: Sequence[str]
    before: str | None  # the text before them, or None where each stands alone
    hints: Sequence[Sequence[Hint]]
    product: str  # one of those above, or the name of a format
    first_line: int = 1
    places: Sequence[str] = ()  # for each text, the members of a JSON record that say where it is


class Worker:
    """`options` are for most files, and then for OCR documents."""

    def __init__(self, model: Model, options: tuple[Options, Options], nbest: int | None) -> None:
        self._model, self._options, self._nbest = model, options, nbest
        self.decoders = Memo[bool, Decoder](lambda is_ocr: Decoder(model, options[is_ocr]))

    def __reduce__(self) -> tuple[type["Worker"], tuple[Model, tuple[Options, Options], int | None]]:
        return Worker, (self._model, self._options, self._nbest)

    def __call__(self, job: Job) -> list[Any]:
        """The product of each text, or for a format one `Spool` of all the output."""
        found: list[Any] = []
        before, number, decoder, output = job.before or "", job.first_line, self.decoders[job.is_ocr], Spool()
        for index, text in enumerate(job.texts):
            hints = job.hints[index] if job.hints else ()
            if job.product == TEXT:
                found.append(decoder.repaired(text, before, hints))
            elif job.product == REPAIR:
                found.append(Repair.of(text, decoder.edits(text, before, hints)))
            elif job.product == CHANGES:
                found.append(changes_of(decoder, text, before, hints))
            else:
                place = job.places[index] if job.places else ""
                for context, parts in decoder.lines(text, before, hints) if text else decoder.lines("\n"):
                    self._write(
                        output, decoder, job, InputLine(context.line, number, parts, self._nbest, place)
                    )
                    number += 1
            before = "" if job.before is None else following(before, text)
        return found or [output]

    def _write(self, output: Spool, decoder: Decoder, job: Job, line: InputLine) -> None:
        try:
            written = FORMATS[job.product].line(decoder, line)
            if written or FORMATS[job.product].keeps_lines:
                output.write([written + "\n"] if isinstance(written, str) else chain(written, "\n"))
        except InputError as error:
            raise InputError(f"{job.name}, line {line.number}: {error}") from None
