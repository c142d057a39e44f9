"""Every span of a line that must stay. They are found once, and later steps see only the frozen gaps."""

import re
from bisect import bisect_left
from typing import NamedTuple

from wordseg_lm.decoding.gaps.reader import RowReader
from wordseg_lm.decoding.gaps.row import FOREIGN, FREE, LITERAL, WHOLE, Row
from wordseg_lm.decoding.kinds import LIGATURES, InputKind
from wordseg_lm.decoding.protecting.direction import reversal
from wordseg_lm.decoding.protecting.languages import Languages
from wordseg_lm.decoding.protecting.literals import literals
from wordseg_lm.model.model import Model
from wordseg_lm.script.letters import LETTERS, MARKS, word_key

_WORD = re.compile(f"[{LETTERS}][{LETTERS}{MARKS}]*")
_PART = re.compile(r"(?s).{1,3000}\S{0,100}")  # of a long line
_BROKEN_WORD = -4.0  # log10 frequency; lone letters that spell so common a word are that word


class Span(NamedTuple):
    start: int
    end: int
    reason: int


class Protector:
    def __init__(self, model: Model, languages: Languages) -> None:
        self._model, self._own, self._languages = model, model.own.words, languages

    def spans(self, line: str, kind: InputKind, reader: RowReader, row: Row | None) -> list[Span]:
        """In the order of their starts. `row` is the whole line, unless that is too long to read at once."""
        if kind.units == LIGATURES:  # a path or a word is in pieces there
            return []
        found = [Span(start, end, LITERAL) for start, end in literals(line)]
        if not kind.has_spacing:
            return found
        if self._own:
            found += (
                Span(*word.span(), WHOLE) for word in _WORD.finditer(line) if word_key(word[0]) in self._own
            )
        if not kind.is_judged:  # all of a noisy scan is strange, so only text in visual order can be told
            found += [Span(0, len(line), FOREIGN)] if reversal(self._model, line) else []
        elif row is not None:
            found += self._in_row(row, 0)
        else:
            for part in _PART.finditer(line):
                found += self._in_row(reader.read(part[0]), part.start())
        found.sort()
        return found

    def _in_row(self, row: Row, base: int) -> list[Span]:
        runs = [(first, last, FOREIGN) for first, last in self._languages.foreign(row)]
        for first, last in row.lone_letters():  # letters that are named one by one, as in a triangle ا ب ج
            if self._model.lexicon.frequency("".join(row.units[first:last])) < _BROKEN_WORD:
                runs.append((first, last, LITERAL))
        offsets = row.offsets() if runs else []
        return [Span(base + offsets[first], base + offsets[last], reason) for first, last, reason in runs]


def freeze(row: Row, spans: list[Span], base: int) -> None:
    """Freeze the gaps inside each span, and at a literal's edges. The row starts at `base` in the line."""
    offsets = row.offsets()
    row.protection = [FREE] * len(row.units)
    for start, end, reason in spans:
        first, last = (
            bisect_left(offsets, start - base),
            min(bisect_left(offsets, end - base), len(row.units)),
        )
        for index in range(first, last):
            row.protection[index] = max(row.protection[index], reason)
        for index in range(first, last + 1) if reason == LITERAL else range(first + 1, last):
            row.gaps[index] = row.gaps[index].frozen()
