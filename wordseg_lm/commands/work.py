"""The work that is shared out between processes: some texts in, and their repairs or output lines out."""

from collections.abc import Sequence
from itertools import chain
from typing import Any, NamedTuple

from wordseg_lm.decoding.context import Hint, following, lines_in_context
from wordseg_lm.decoding.decoder import Decoder
from wordseg_lm.errors import InputError
from wordseg_lm.formats.output.outputs import FORMATS, InputLine
from wordseg_lm.formats.output.spool import Spool
from wordseg_lm.memo import Memo
from wordseg_lm.model.model import Model
from wordseg_lm.options import Options


class Job(NamedTuple):
    name: str
    options: Options
    texts: Sequence[str]
    before: str | None  # the text before them, or None where each stands alone
    hints: Sequence[Sequence[Hint]] = ()
    format: str | None = None  # None repairs the texts, and a format writes their lines
    first_line: int = 1


class Worker:
    def __init__(self, model: Model, nbest: int | None) -> None:
        self._model, self._nbest = model, nbest
        self.decoders = Memo(self._decoder)

    def _decoder(self, options: Options) -> Decoder:
        return Decoder(self._model, options)

    def __reduce__(self) -> tuple[type["Worker"], tuple[Model, int | None]]:
        return Worker, (self._model, self._nbest)

    def __call__(self, job: Job) -> list[Any]:
        """The repair of each text, or with a format one `Spool` of all the output."""
        found, before, number, decoder = [], job.before or "", job.first_line, self.decoders[job.options]
        output = Spool()
        for index, text in enumerate(job.texts):
            hints = job.hints[index] if job.hints else ()
            if job.format is None:
                found.append(decoder.repaired(text, before, hints))
            else:
                for line, _, seen in lines_in_context(text, before, hints) or lines_in_context("\n"):
                    self._write(output, decoder, job, InputLine(line, number, seen, self._nbest))
                    number += 1
            before = "" if job.before is None else following(before, text)
        return found if job.format is None else [output]

    def _write(self, output: Spool, decoder: Decoder, job: Job, line: InputLine) -> None:
        try:
            written = FORMATS[job.format or "text"].line(decoder, line)
            if written or job.format != "sentences":
                output.write([written + "\n"] if isinstance(written, str) else chain(written, "\n"))
        except InputError as error:
            raise InputError(f"{job.name}, line {line.number}: {error}") from None
