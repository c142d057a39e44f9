"""Text to a `Line`. Each distinct token is analysed once, and remembered."""

import re
from typing import Protocol

from wordseg_lm.decoding import sides
from wordseg_lm.decoding.gaps import Gap, GapTable
from wordseg_lm.decoding.line import CLASSES, COLON, SYMBOL, Line
from wordseg_lm.memo import Memo
from wordseg_lm.model.lexicon import Lexicon, Word
from wordseg_lm.script.atoms import WORD, atoms
from wordseg_lm.script.letters import ALPHABET, ZWNJ, fold
from wordseg_lm.script.ligatures import letters as letters_with_marks
from wordseg_lm.script.ligatures import unbroken_runs

_SEPARATORS = ZWNJ + "".join(filter(str.isspace, map(chr, range(0x3001))))
_TOKEN = re.compile(rf"([\s{ZWNJ}]*)(\S*[^\s{ZWNJ}])")
_STAND_INS = {name: letter for letter, name in CLASSES.items()}
_SIDES = 128  # a side is an ASCII character
_EDGE = ord(sides.EDGE)
# For each character of Unicode's Arabic block, its sides, or 0 if it is not one of Urdu's own letters.
_BLOCK = "".join(map(chr, range(0x600, 0x700)))
_BEGINNINGS = bytes([ord(sides.beginning(char)) if char in ALPHABET else 0 for char in _BLOCK])
_ENDINGS = bytes([ord(sides.ending(char)) if char in ALPHABET else 0 for char in _BLOCK])
_SINGLE_STEPS = [(1,) * size for size in range(32)]
_OVERHANGING = re.compile("(?<=.)[کگ]")


class Strangeness(Protocol):
    def of_token(self, word: Word, letters: str, text: str) -> float: ...


class Run:
    """Some letters with no break among them, or what counts as one letter. A token is a chain of runs."""

    __slots__ = (
        "beginning",
        "ending",
        "gaps",
        "letters",
        "next",
        "separator",
        "steps",
        "strangeness",
        "word",
    )

    separator: str  # any ZWNJ before it, inside its token
    letters: str
    gaps: tuple[Gap, ...]  # between its letters
    steps: tuple[int, ...]  # the characters of each letter
    beginning: int  # the code of its first side,
    ending: int  # and of its last
    word: Word | None
    strangeness: float | None
    next: "Run | None"


class Reader:
    """A reader of typed text also looks up each word, and has `strangeness` say how unlike Urdu it is."""

    def __init__(self, table: GapTable, lexicon: Lexicon, strangeness: Strangeness | None = None) -> None:
        self._table, self._lexicon, self._strangeness = table, lexicon, strangeness
        self._displaces = table.kind.is_recognised and not table.kind.is_judged
        self._usual_gaps: list[Gap | None] = [None] * (2 * _SIDES * _SIDES)  # with no separator, or one space
        self._tokens = Memo(self._runs, 50_000 if strangeness else 20_000, 32 if strangeness else 10)

    def read(self, text: str) -> Line:
        body = text.rstrip(_SEPARATORS)
        if body.isprintable() and "  " not in body and not body.startswith(" "):
            tokens, separators = body.split(" ") if body else [], None  # it has only single spaces
        else:
            found = _TOKEN.findall(body)
            tokens, separators = [token for _, token in found], [separator for separator, _ in found]
        letters, gaps, steps, ends = [], [], [0], []
        words: list = []  # type: ignore[type-arg]
        strangeness: list = []  # type: ignore[type-arg]
        side, size = _EDGE, 0
        for index in range(len(tokens)):
            separator = separators[index] if separators is not None else " " if index else ""
            run: Run | None = self._tokens[tokens[index]]
            while run is not None:
                separator = separator or run.separator
                gaps.append(self._gap(side, separator, run.beginning))
                gaps.extend(run.gaps)
                width = steps[size]
                steps[size] = width + len(separator)
                steps.extend(run.steps)
                letters.append(run.letters)
                size += len(run.letters)
                ends.append(size)
                if run.word is not None:
                    words.append(run.word)
                    strangeness.append(run.strangeness)
                side, separator, run = run.ending, "", run.next
        gaps.append(self._gap(side, text[len(body) :], _EDGE))
        steps[size] += len(text) - len(body)
        line = Line(text, "".join(letters), gaps, steps, ends, words, strangeness)
        if self._displaces:
            self._mark_displaced(line)
        return line

    def _gap(self, before: int, separator: str, after: int) -> Gap:
        if len(separator) > 1 or (separator and separator[0] != " "):
            return self._table.gap(chr(before), separator, chr(after))
        slot = (len(separator) * _SIDES + before) * _SIDES + after
        gap = self._usual_gaps[slot]
        if gap is None:
            gap = self._usual_gaps[slot] = self._table.gap(chr(before), separator, chr(after))
        return gap

    def _mark_displaced(self, line: Line) -> None:
        """In Nastaliq, ک and گ overhang the word before, whose last letter is then read after the space."""
        gaps, starts = line.gaps, line.starts()
        for found in _OVERHANGING.finditer(line.letters):
            second = found.start()
            first = second - 1
            while first and starts[first - 1] == starts[first]:
                first -= 1
            starts_token = gaps[first].separator.strip(ZWNJ) and not gaps[second].separator.strip(ZWNJ)
            if starts_token and gaps[first].after in sides.LETTERS:
                for index, side in ((first, sides.STRAY), (second, sides.DISPLACED)):
                    gaps[index] = self._table.gap(gaps[index].before, gaps[index].separator, side)

    def _runs(self, token: str) -> Run:
        runs, start, end = [], 0, _plain_end(token, 0)
        # Most tokens are Urdu's own letters, perhaps with single pauses, and need no regular expression.
        while start < end and (end == len(token) or token[end] in "۔،"):
            runs.append(self._plain_run(token[start:end]))
            if end < len(token):
                runs.append(self._atom(CLASSES["." if token[end] == "۔" else ","], token[end : end + 1]))
            start = end + 1
            end = _plain_end(token, start)
        if start < len(token):
            runs = []
            for kind, text in atoms(token):
                if kind != WORD:
                    runs.append(self._atom(kind, text))
                elif _plain_end(text, 0) == len(text):
                    runs.append(self._plain_run(text))
                else:
                    for separator, part in unbroken_runs(text):
                        runs.append(self._marked_run(separator, part))
        for index in range(1, len(runs)):
            run = runs[index - 1]
            run.next = runs[index]
        return runs[0]

    def _run(self, text: str, letters: str, gaps: list[Gap], steps: tuple[int, ...]) -> Run:
        run = Run.__new__(Run)
        run.separator, run.letters, run.gaps, run.steps = "", letters, tuple(gaps), steps
        run.word = run.strangeness = run.next = None
        if self._strangeness is not None:
            run.word = word = self._lexicon.typed(CLASSES.get(letters, letters))
            run.strangeness = 0.0 if word.is_class else self._strangeness.of_token(word, letters, text)
        return run

    def _atom(self, kind: str, text: str) -> Run:
        steps = _SINGLE_STEPS[1] if len(text) == 1 else (len(text),)
        run = self._run(text, COLON if text == COLON else _STAND_INS[kind], [], steps)
        run.beginning = run.ending = ord(sides.of_atom(kind, text))
        return run

    def _plain_run(self, text: str) -> Run:
        size, gaps = len(text), []
        for index in range(1, size):
            before, after = ord(text[index - 1]) & 0xFF, ord(text[index]) & 0xFF
            gaps.append(self._gap(_ENDINGS[before], "", _BEGINNINGS[after]))
        run = self._run(text, text, gaps, _SINGLE_STEPS[size] if size < len(_SINGLE_STEPS) else (1,) * size)
        run.beginning, run.ending = _BEGINNINGS[ord(text[0]) & 0xFF], _ENDINGS[ord(text[-1]) & 0xFF]
        return run

    def _marked_run(self, separator: str, text: str) -> Run:
        """Letters that have marks, or that fold to others."""
        letters, gaps, steps, side = "", [], list[int](), ""
        for _, letter in letters_with_marks(text):
            folded = fold(letter) or SYMBOL
            if side:
                gaps.append(self._table.gap(side, "", sides.beginning(folded)))
            gaps += [self._table.gap(sides.JOINING_FORM, "", sides.LETTER)] * (len(folded) - 1)
            steps += [0] * (len(folded) - 1) + [len(letter)]
            letters, side = letters + folded, sides.ending(letter)
        run = self._run(text, letters, gaps, tuple(steps))
        run.separator, run.beginning, run.ending = separator, ord(sides.beginning(letters)), ord(side)
        return run


def _plain_end(text: str, start: int) -> int:
    """Where a run of Urdu's own letters ends."""
    while start < len(text) and ord(text[start]) >> 8 == 6 and _ENDINGS[ord(text[start]) & 0xFF]:
        start += 1
    return start
