"""Read and repair Tesseract's TSV: a row for each page, block, paragraph, line and word (level 5)."""

import math
from collections.abc import Iterator
from functools import partial
from itertools import count, groupby

from wordseg_lm.errors import InputError
from wordseg_lm.files.source import Source
from wordseg_lm.files.sources import split_lines
from wordseg_lm.formats.ocr.words import MAX_DOCUMENT, Box, Changes, NewWord, OcrLine, OcrWord, numeral
from wordseg_lm.formats.part import Part, Request, whole_text

_LINE, _NUMBER, _BOX, _CONFIDENCE, _TEXT = slice(0, 5), 5, slice(6, 10), 10, 11

Row = list[str]


def _word(row: Row, where: str) -> OcrWord[Row]:
    try:
        numbers = [float(value) for value in (row[0], *row[_BOX.start : _TEXT])]
        level, left, top, width, height, confidence = numbers
        if not math.isfinite(sum(numbers)):
            raise ValueError
    except ValueError:
        raise InputError(
            f"{where}: a box or confidence is missing or not a number; correct that row"
        ) from None
    text = "".join(row[_TEXT : _TEXT + 1]) if level == 5 else ""
    return OcrWord(row, text, Box(left, top, left + width, top + height), confidence)


def _row(word: NewWord[Row]) -> Row:
    assert word.box is not None
    left, top, right, bottom = word.box
    least_sure = next(old.node for old in word.sources if old.confidence == word.confidence)
    geometry = map(numeral, (left, top, right - left, bottom - top))
    first = word.sources[0].node
    return [*first[: _BOX.start], *geometry, least_sure[_CONFIDENCE], word.text, *first[_TEXT + 1 :]]


def _rebuilt(
    source: str, rows: list[tuple[OcrWord[Row] | None, str]], lines: list[OcrLine[Row]], repaired: list[str]
) -> str:
    """Return the repaired table. `rows` has each line of the file with its ending, after its word if any."""
    changes: Changes[Row] = {}
    numbers: dict[OcrWord[Row], Iterator[int]] = {}  # the words of a line that changes are numbered again
    for line, text in zip(lines, repaired):
        if line_changes := line.changes(text):
            changes |= line_changes
            numbers |= dict.fromkeys(line.all, count(1))
    pieces, usual = [], "\r\n" if "\r\n" in source else "\n"
    for word, text in rows:
        if word is None or word not in numbers:
            pieces.append(text)
        elif new := list(map(_row, changes[word])) if word in changes else [word.node]:
            cells = ([*row[_LINE], str(next(numbers[word])), *row[_NUMBER + 1 :]] for row in new)
            pieces += [usual.join(map("\t".join, cells)), text[len(text.rstrip("\r\n")) :]]
    return "".join(pieces)


def read(source: Source, _request: Request) -> Iterator[Part]:
    text = whole_text(source, MAX_DOCUMENT)
    given = split_lines(text)
    rows = [
        (
            _word(line.split("\t"), f"{source.name}, line {number}")
            if line.strip() and line != given[0][0]
            else None,
            line + ending,
        )
        for number, (line, ending) in enumerate(given, 1)
    ]
    groups = groupby((word for word, _ in rows if word), lambda word: word.node[_LINE])
    lines = [line for _, group in groups if (line := OcrLine(list(group), best=100)).text]
    yield Part(
        text,
        [line.text for line in lines],
        partial(_rebuilt, text, rows, lines),
        None,
        [line.hints() for line in lines],
    )
