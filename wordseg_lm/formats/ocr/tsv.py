"""Tesseract's TSV: a row for each page, block, paragraph, line and word. Words are level 5."""

import math
from itertools import groupby

from wordseg_lm.errors import InputError
from wordseg_lm.files.sources import split_lines
from wordseg_lm.formats.ocr.kinds import Repair
from wordseg_lm.formats.ocr.words import Box, NewWord, Word, line_text, numeral, resegment

_LINE, _NUMBER, _BOX, _CONFIDENCE, _TEXT = slice(0, 5), 5, slice(6, 10), 10, 11

Row = list[str]


def _word(row: Row, where: str) -> Word[Row]:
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
    return Word(row, text, Box(left, top, left + width, top + height), confidence)


def _row(word: NewWord[Row]) -> Row:
    assert word.box is not None
    left, top, right, bottom = word.box
    least_sure = next(old.node for old in word.sources if old.confidence == word.confidence)
    geometry = map(numeral, (left, top, right - left, bottom - top))
    first = word.sources[0].node
    return [*first[: _BOX.start], *geometry, least_sure[_CONFIDENCE], word.text, *first[_TEXT + 1 :]]


class Reader:
    def __init__(self, text: str, name: str) -> None:
        (self._header, self._ending), *rows = split_lines(text)
        words = [
            _word(line.split("\t"), f"{name}, line {number}")
            for number, (line, _) in enumerate(rows, 2)
            if line.strip() and line != self._header
        ]
        self._lines = [list(group) for _, group in groupby(words, lambda word: word.node[_LINE])]

    def lines(self) -> list[str]:
        return [text for text in map(line_text, self._lines) if text.strip()]

    def repaired(self, repair: Repair) -> str:
        lines = [self._header]
        for words in self._lines:
            changes = resegment(words, repair)
            rows = [
                row for old in words for row in (map(_row, changes[old]) if old in changes else [old.node])
            ]
            for number, row in enumerate(rows, 1):
                lines.append(
                    "\t".join([*row[_LINE], str(number) if changes else row[_NUMBER], *row[_NUMBER + 1 :]])
                )
        return "".join(line + (self._ending or "\n") for line in lines)
