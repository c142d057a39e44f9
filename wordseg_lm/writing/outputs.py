"""Each output format: what it writes for a line, and round all of them."""

from collections.abc import Callable, Iterator
from itertools import chain, pairwise
from typing import NamedTuple

from wordseg_lm.decoding.context import CHUNK_LENGTH
from wordseg_lm.decoding.decoder import Decoder, Parts
from wordseg_lm.decoding.nbest import alternatives
from wordseg_lm.files.json_text import dump
from wordseg_lm.results import Alternative
from wordseg_lm.writing import page, tags
from wordseg_lm.writing.records import record_fields
from wordseg_lm.writing.rows import cell
from wordseg_lm.writing.spoken import spoken
from wordseg_lm.writing.tokens import Annotation


class InputLine(NamedTuple):
    text: str
    number: int
    parts: Parts
    nbest: int | None = None
    place: str = ""  # members for its JSON record, each with a comma after it


def _text(decoder: Decoder, line: InputLine) -> str:
    if not line.nbest:
        return decoder.text(line.parts)
    return "\n".join(
        f"{line.number}\t{score:.4f}\t{cell(text)}" for text, score in _alternatives(decoder, line)
    )


def _alternatives(decoder: Decoder, line: InputLine) -> list[Alternative]:
    return [
        Alternative(text, round(score, 4))
        for text, score in alternatives(decoder, line.text, line.parts, line.nbest or 1)
    ]


def _tokens(decoder: Decoder, line: InputLine) -> str:
    parts = map(Annotation, line.parts)
    found = (part.text(*span) for part in parts for span in pairwise([0, *part.token_ends()]))
    return " ".join(filter(None, found))


def _sentences(decoder: Decoder, line: InputLine) -> str:
    from wordseg_lm.writing.sentences import split_sentences

    return "\n".join(split_sentences(decoder.text(line.parts)))


def _spoken(decoder: Decoder, line: InputLine) -> str:
    return "\n".join(filter(None, map(spoken, _sentences(decoder, line).split("\n"))))


def _tags(decoder: Decoder, line: InputLine) -> str:
    return f"<line>{' '.join(group for part in line.parts for group in tags.tagged(part))}</line>"


def _jsonl(decoder: Decoder, line: InputLine) -> str | Iterator[str]:
    nbest = ""
    if line.nbest:
        line = line._replace(parts=list(line.parts))
        nbest = f', "nbest": {dump([found._asdict() for found in _alternatives(decoder, line)])}'
    pieces = chain(
        [f'{{"line": {line.number}, {line.place}'],
        record_fields(line.text, line.parts),
        [nbest + "}"],
    )
    return "".join(pieces) if len(line.text) <= CHUNK_LENGTH else pieces


def _html(decoder: Decoder, line: InputLine) -> str:
    annotations = map(Annotation, line.parts)
    return page.paragraph(line.text, line.number, annotations)


class Format(NamedTuple):
    line: Callable[[Decoder, InputLine], str | Iterator[str]]  # the whole, or its pieces
    suffix: str = ""  # added to a file's name in an output folder
    head: str = ""
    foot: str = ""
    keeps_lines: bool = True  # otherwise a line with nothing to write gives none


FORMATS = {
    "text": Format(_text),
    "tokens": Format(_tokens),
    "sentences": Format(_sentences, keeps_lines=False),
    "spoken": Format(_spoken, keeps_lines=False),
    "tags": Format(_tags, ".xml", tags.HEAD, tags.FOOT),
    "jsonl": Format(_jsonl, ".jsonl"),
    "html": Format(_html, ".html", page.HEAD, page.FOOT),
}
