"""JSON and JSON Lines: the strings at some dotted paths, or every string that is a value."""

import json
import re
from collections.abc import Iterator, Sequence
from functools import partial

from wordseg_lm.errors import InputError, MalformedError
from wordseg_lm.files.json_text import dump
from wordseg_lm.files.skipping import Skipped
from wordseg_lm.files.source import Source
from wordseg_lm.files.sources import split_lines
from wordseg_lm.formats.part import DROPPED, MAX_DEPTH, Cell, Part, Request, small_blocks
from wordseg_lm.script.edits import Edit, edited, edits_of

# A byte-order mark is passed over, since files that each start with one may have been joined.
_TOKEN = re.compile(
    r'"[^"\\\r\n]*(?:\\[^\r\n][^"\\\r\n]*)*"'
    r"|-?(?:\d+(?:\.\d+)?(?:[eE][-+]?\d+)?|Infinity)|true|false|null|NaN|\r\n|[^ \t\ufeff]"
)
_CHARACTER = re.compile(r"(?i)\\ud[89ab]..\\ud[c-f]..|\\u....|\\?.")  # in a string's source
_DECODER = json.JSONDecoder(strict=False)
_VALUE, _FIRST_VALUE, _KEY, _FIRST_KEY, _COLON, _COMMA = range(6)  # what may come next
_MOST_NAMED = 12
_String = tuple[int, int, str, Cell]  # its span in the source, its text and its place


class _JsonScanner:
    """Python's `json` cannot say where a value lies, and would not keep the spelling of the others."""

    def __init__(self, name: str, fields: Sequence[str], by_line: bool) -> None:
        self._name, self._fields, self._by_line = name, set(fields), by_line
        self._line, self._expected = 1, _VALUE
        self._open: list[tuple[str, str]] = []  # each closing bracket to come, with its container's path
        self._path = ""
        self._met: set[str] = set()
        self._named: dict[str, None] = {}  # paths that hold text, for a message
        self._has_value = False

    def _error(self, problem: str) -> InputError:
        return InputError(f"{self._name}, line {self._line}: {problem}")

    def _not_json(self, token: str) -> InputError:
        remedy = "put one record on each line" if self._by_line else "repair it"
        return MalformedError(
            f"{self._name}, line {self._line}: not JSON at {token[:20]!r}; {remedy}, or use --as text"
        )

    def _string(self, token: str) -> str:
        try:
            return _DECODER.decode(token) if "\\" in token else token[1:-1]
        except ValueError:
            raise self._not_json(token) from None

    def strings(self, block: str) -> Iterator[_String]:
        for found in _TOKEN.finditer(block):
            token = found[0]
            is_string = token[0] == '"' and len(token) > 1
            if token[0] in "\r\n":
                if self._by_line:
                    self.end_record()
                self._line += 1
            elif self._expected in (_KEY, _FIRST_KEY) and is_string:
                parent = self._open[-1][1]
                self._path, self._expected = f"{parent}.{self._string(token)}".removeprefix("."), _COLON
            elif self._expected == _COLON and token == ":":
                self._expected = _VALUE
            elif self._expected == _COMMA and token == "," and self._open:
                closing, self._path = self._open[-1]
                self._expected = _KEY if closing == "}" else _VALUE
            elif (
                self._open
                and token == self._open[-1][0]
                and self._expected in (_COMMA, _FIRST_KEY, _FIRST_VALUE)
            ):
                self._path = self._open.pop()[1]
                if self._expected == _FIRST_VALUE:
                    self._meet_all_below()
                self._expected = _COMMA
            elif self._expected in (_VALUE, _FIRST_VALUE) or not (self._open or self._by_line):
                if self._value(token, is_string):
                    yield *found.span(), self._string(token), Cell(self._line, self._path)
            else:
                raise self._not_json(token)

    def of_good_lines(self, block: str, skipped: Skipped) -> Iterator[_String]:
        base = 0
        for line, ending in split_lines(block):
            try:
                yield from [
                    (base + start, base + end, text, at) for start, end, text, at in self.strings(line + "\n")
                ]
            except InputError:
                skipped.add_lines(1, self._name)
                self._open, self._expected = [], _VALUE
            base += len(line) + len(ending)

    def _meet_all_below(self) -> None:
        """A null, a NaN or an empty list on a field's path is no fault."""
        self._met.update(field for field in self._fields if f"{field}.".startswith(f"{self._path}."))

    def _value(self, token: str, is_string: bool) -> bool:
        """Take the start of a value, and return whether it is text to repair."""
        if not self._open:
            self._path, self._has_value = "", True
        is_wanted, self._expected = self._path in self._fields, _COMMA
        if is_string:
            if len(self._named) < _MOST_NAMED:
                self._named[self._path] = None
            self._met.update([self._path] * is_wanted)
            return is_wanted or not self._fields
        if token in "[{":
            if len(self._open) == MAX_DEPTH:
                raise self._error(f"the JSON is nested over {MAX_DEPTH} deep; flatten it")
            self._open.append(("]" if token == "[" else "}", self._path))
            self._expected = _FIRST_VALUE if token == "[" else _FIRST_KEY
        elif len(token) == 1 and not token.isdigit():
            raise self._not_json(token)
        if token in ("null", "NaN"):
            self._meet_all_below()
        elif is_wanted and token != "[":
            raise self._error(f"the field {self._path!r} is not a string; give --field one that holds text")
        return False

    def end_record(self) -> None:
        if self._open:
            raise self._not_json("its end")
        self._expected = _VALUE

    def finish(self) -> None:
        """A record may lack a field, but a field that none has is a mistake."""
        self.end_record()
        if self._has_value and (missing := sorted(self._fields - self._met)):
            names = ", ".join(repr(path[:40]) for path in self._named) or "(none)"
            raise InputError(f"{self._name}: has no field {missing[0]!r}; give --field one of: {names}")


def _edits(source: str, start: int, end: int, old: str, new: str) -> Iterator[Edit]:
    """Each character that stays keeps its spelling.

    One that is added is escaped if the string is all ASCII.
    """
    places = [found.start() for found in _CHARACTER.finditer(source, start + 1, end)]
    spell = json.dumps if source[start:end].isascii() else dump
    for first, last, text in edits_of(old, new):
        yield places[first], places[last], spell(text)[1:-1]


def _rebuilt(source: str, strings: list[_String], repaired: list[str]) -> str:
    edits: list[Edit] = []
    for (start, end, old, _), new in zip(strings, repaired):
        if old != new:
            is_plain = len(old) == end - start - 2
            edits += [(start + 1, end - 1, new)] if is_plain else _edits(source, start, end, old, new)
    return edited(source, edits)


def read(source: Source, request: Request, by_line: bool = False) -> Iterator[Part]:
    scanner = _JsonScanner(source.name, request.fields, by_line)
    for block in small_blocks(source):
        strings = list(
            scanner.of_good_lines(block, source.skipped)
            if by_line and source.skipped
            else scanner.strings(block)
        )
        if by_line and not block.endswith(("\r", "\n")):
            scanner.end_record()
        texts, cells = [found[2] for found in strings], [found[3] for found in strings]
        yield Part(block, texts, partial(_rebuilt, block, strings), cells=cells)
    scanner.finish()


read_lines = partial(read, by_line=True)


def _kept(lines: list[tuple[str, str]], name: str | None, scores: list[str]) -> str:
    rest, pieces = iter(scores), []
    for line, ending in lines:
        if line.strip() and (score := next(rest)) == DROPPED:
            continue
        if line.strip() and name:
            body = line.rstrip()[:-1].rstrip()
            member = f"{'' if body.endswith('{') else ', '}{dump(name)}: {score or 'null'}"
            line = body + member + line[len(body) :]
        pieces.append(line + ending)
    return "".join(pieces)


def records_lines(source: Source, request: Request, name: str | None) -> Iterator[Part]:
    scanner, number = _JsonScanner(source.name, request.fields, True), 0
    for block in small_blocks(source):
        lines, texts = split_lines(block), []
        for line, ending in lines:
            strings, number = [found[2] for found in scanner.strings(line + (ending or "\n"))], number + 1
            if name and line.strip() and not line.lstrip("\ufeff \t").startswith("{"):
                raise InputError(
                    f"{source.name}, line {number}: is no object, so nothing can be added to it; drop --add"
                )
            if name and dump(name) in line and name in _DECODER.decode(line.lstrip("\ufeff")):
                raise InputError(
                    f"{source.name}, line {number}: has {name!r} already; give --add another name"
                )
            texts += ["\n".join(strings)] if line.strip() else []
        yield Part(block, texts, partial(_kept, lines, name))
    scanner.finish()
