"""The output formats of `segment`: what each writes for a line, and before and after all the lines."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import chain, pairwise
from typing import NamedTuple

from wordseg_lm.decoding.context import CHUNK_LENGTH
from wordseg_lm.decoding.decoder import Decoder, Parts
from wordseg_lm.decoding.nbest import alternatives
from wordseg_lm.errors import OptionError
from wordseg_lm.files.json_text import dump
from wordseg_lm.results import Alternative
from wordseg_lm.script.letters import DIRECTION_CONTROLS
from wordseg_lm.writing import page, tags
from wordseg_lm.writing.records import record_fields
from wordseg_lm.writing.rows import cell
from wordseg_lm.writing.spoken import spoken
from wordseg_lm.writing.tokens import Annotation


class InputLine(NamedTuple):
    """A line to be written, with its segmentation."""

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
    tokens = (part.text(*span) for part in parts for span in pairwise([0, *part.token_ends()]))
    return " ".join(filter(None, (token.strip(DIRECTION_CONTROLS) for token in tokens)))


def _sentences(decoder: Decoder, line: InputLine) -> str:
    from wordseg_lm.writing.sentences import split_sentences

    return "\n".join(split_sentences(decoder.text(line.parts)))


def _spoken(decoder: Decoder, line: InputLine, spells_numbers: bool = False) -> str:
    sentences = (spoken(sentence, spells_numbers) for sentence in _sentences(decoder, line).split("\n"))
    return "\n".join(filter(None, sentences))


def _tags(decoder: Decoder, line: InputLine) -> str:
    return f"<line>{' '.join(group for part in line.parts for group in tags.tagged(part))}</line>"


def _jsonl(decoder: Decoder, line: InputLine) -> str | Iterator[str]:
    nbest = ""
    if line.nbest:
        line = line._replace(parts=list(line.parts))
        nbest = f', "nbest": {dump([one._asdict() for one in _alternatives(decoder, line)])}'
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
    """How one output format is written."""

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
FORMAT_NAMES = tuple(FORMATS)  # the choices of --format
_SPOKEN_IN_WORDS = "spoken, with numbers in words"
FORMATS[_SPOKEN_IN_WORDS] = FORMATS["spoken"]._replace(line=partial(_spoken, spells_numbers=True))


def format_key(name: str | None, spells_numbers: bool) -> str | None:
    """Return the key in `FORMATS` for the values of --format and --spell-numbers."""
    if spells_numbers and name != "spoken":
        raise OptionError("--spell-numbers writes text for a speech recogniser; add --format spoken")
    return _SPOKEN_IN_WORDS if spells_numbers else name
