"""Turning one piece of input into its output."""

from dataclasses import dataclass

from wordseg_lm.commands.jobs.pieces import Piece
from wordseg_lm.decoding.context import lines_in_context
from wordseg_lm.decoding.decoder import Decoder
from wordseg_lm.errors import InputError, WordsegError
from wordseg_lm.files.sources import split_lines
from wordseg_lm.formats.json_lines import dump, find_field
from wordseg_lm.formats.ocr.kinds import open_document
from wordseg_lm.formats.ocr.repair import LineRepair
from wordseg_lm.formats.output.differences import hunks
from wordseg_lm.formats.output.outputs import FORMATS, Line
from wordseg_lm.memo import Memo
from wordseg_lm.options import Options


@dataclass(frozen=True)
class Task:
    decoders: Memo[Options, Decoder]
    options: Options
    document_input: str  # the input kind for OCR documents
    format: str | None  # None writes what was read: text, or the same kind of document
    nbest: int | None
    field: str | None
    compares: bool = False  # give the differences in place of the output

    def __call__(self, piece: Piece) -> Piece:
        if piece.error:
            return piece
        try:
            output = self._output(piece)
            return piece._replace(text=hunks(piece.text, output, piece.line) if self.compares else output)
        except WordsegError as error:
            return piece._replace(text="", error=error)

    def _output(self, piece: Piece) -> str:
        options = self.options
        if self.field:
            numbered = enumerate(split_lines(piece.text), piece.line)
            return "".join(
                self._record(line, piece.name, number) + ending for number, (line, ending) in numbered
            )
        if piece.document:
            options = options.changed({"input": self.document_input})
            document = open_document(piece.document, piece.text, piece.name)
            if not self.format and not self.nbest:
                return document.repaired(LineRepair(self.decoders[options]))
            lines = lines_in_context("".join(line + "\n" for line in document.lines()))
        elif self.format in (None, "text") and not self.nbest:
            return self.decoders[options].repaired(piece.text, piece.before)
        else:
            lines = lines_in_context(piece.text, piece.before)
        write, decoder = FORMATS[self.format or "text"].line, self.decoders[options]
        keeps_endings = self.format in (None, "text") and not self.nbest
        written = []
        for number, (line, ending, before) in enumerate(lines, piece.line):
            try:
                written += [
                    write(decoder, Line(line, number, before, self.nbest)),
                    ending if keeps_endings else "\n",
                ]
            except InputError as error:
                raise InputError(f"{piece.name}, line {number}: {error}") from None
        return "".join(written)

    def _record(self, line: str, name: str, number: int) -> str:
        text, start, end = find_field(line, self.field or "", name, number)
        if not text or (repaired := self.decoders[self.options].repaired(text)) == text:
            return line
        return line[:start] + dump(repaired) + line[end:]
