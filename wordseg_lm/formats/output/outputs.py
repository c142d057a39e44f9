"""Each output format: what it writes for a line, and round all of them."""

from collections.abc import Callable
from typing import NamedTuple

from wordseg_lm.decoding.context import NOTHING, Context
from wordseg_lm.decoding.decoder import Decoder
from wordseg_lm.decoding.route import CONFIDENCE
from wordseg_lm.files.json_text import dump
from wordseg_lm.formats.output import page, tags
from wordseg_lm.formats.output.records import record_fields
from wordseg_lm.formats.output.rows import cell
from wordseg_lm.results import Alternative
from wordseg_lm.writing.tokens import Annotation, span_text, token_spans


class Line(NamedTuple):
    text: str
    number: int
    before: Context = NOTHING
    nbest: int | None = None


def _text(decoder: Decoder, line: Line) -> str:
    if not line.nbest:
        return decoder.text(line.text, line.before)
    return "\n".join(
        f"{line.number}\t{score:.4f}\t{cell(text)}" for text, score in _alternatives(decoder, line)
    )


def _alternatives(decoder: Decoder, line: Line) -> list[Alternative]:
    return [
        Alternative(text, round(score, 4))
        for text, score in decoder.alternatives(line.text, line.nbest or 1, line.before)
    ]


def _tokens(decoder: Decoder, line: Line) -> str:
    found = []
    for passage in decoder.passages(line.text, line.before):
        separators = passage.separators(decoder.level)
        found += [span_text(passage, separators, *span) for span in token_spans(passage, separators)]
    return " ".join(filter(None, found))


def _sentences(decoder: Decoder, line: Line) -> str:
    from wordseg_lm.writing.sentences import split_sentences

    return "\n".join(split_sentences(decoder.text(line.text, line.before)))


def _tags(decoder: Decoder, line: Line) -> str:
    passages = decoder.passages(line.text, line.before)
    return f"<line>{' '.join(group for p in passages for group in tags.tagged(p))}</line>"


def _jsonl(decoder: Decoder, line: Line) -> str:
    fields = record_fields(decoder, line.text, line.before)
    if line.nbest:
        fields += f', "nbest": {dump([found._asdict() for found in _alternatives(decoder, line)])}'
    return f'{{"line": {line.number}, {fields}}}'


def _html(decoder: Decoder, line: Line) -> str:
    annotations = (Annotation(p, decoder) for p in decoder.passages(line.text, line.before, CONFIDENCE))
    return page.paragraph(line.text, line.number, annotations, decoder.options)


class Format(NamedTuple):
    line: Callable[[Decoder, Line], str]
    suffix: str = ""  # added to a file's name in an output folder
    head: str = ""
    foot: str = ""


FORMATS = {
    "text": Format(_text),
    "tokens": Format(_tokens),
    "sentences": Format(_sentences),
    "tags": Format(_tags, ".xml", tags.HEAD, tags.FOOT),
    "jsonl": Format(_jsonl, ".jsonl"),
    "html": Format(_html, ".html", page.HEAD, page.FOOT),
}
