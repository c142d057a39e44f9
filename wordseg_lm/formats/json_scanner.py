"""Find where the strings of some fields lie in JSON.

Python's `json` cannot say where a value lies, and would not keep the spelling of the other values.
"""

import json
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from wordseg_lm.errors import InputError
from wordseg_lm.formats.part import MAX_DEPTH, Cell

# A byte-order mark is passed over, since files that each start with one may have been joined.
_TOKEN = re.compile(
    r'"[^"\\\r\n]*(?:\\[^\r\n][^"\\\r\n]*)*"'
    r"|-?(?:\d+(?:\.\d+)?(?:[eE][-+]?\d+)?|Infinity)|true|false|null|NaN|\r\n|[^ \t\ufeff]"
)
_DECODER = json.JSONDecoder(strict=False)
_VALUE, _FIRST_VALUE, _KEY, _FIRST_KEY, _COLON, _COMMA = range(6)  # what may come next
_MOST_NAMED = 12


class JsonString(NamedTuple):
    start: int  # in the source, at its opening quote
    end: int
    text: str
    cell: Cell  # its line and its dotted path


class Value(NamedTuple):
    """The first token of a value, or the closing brace of an object, and where that starts."""

    token: str
    start: int


class JsonFault(Exception):
    """A fault in the JSON that is being scanned. One with no remedy of its own is a fault of syntax."""

    def __init__(self, problem: str, remedy: str | None = None) -> None:
        self.problem, self.remedy = problem, remedy


def _not_json(token: str) -> JsonFault:
    if token == '"':
        return JsonFault("not JSON, since a string is never closed")
    return JsonFault(f"not JSON at {token[:20]!r}")


def _decoded(token: str) -> str:
    try:
        return _DECODER.decode(token) if "\\" in token else token[1:-1]
    except ValueError:
        raise _not_json(token) from None


def path_and_parents(path: str) -> list[str]:
    """Return ["a", "a.b", "a.b.c"] for "a.b.c"."""
    keys = path.split(".")
    return [".".join(keys[:count]) for count in range(1, len(keys) + 1)]


class JsonScanner:
    """Scans a document a block at a time, or JSON Lines a record at a time. No `fields` means every string.

    Of the last record, `values` has what lies at the root, whose path is "", and at each `watched` path.
    """

    def __init__(self, fields: Sequence[str], watched: Sequence[str] = (), by_line: bool = False) -> None:
        self._fields, self._by_line = set(fields), by_line
        self._watched = {"", *watched} if watched else set()
        self.values: dict[str, Value] = {}
        self.line, self._expected = 1, _VALUE
        self._open: list[tuple[str, str]] = []  # each closing bracket to come, with its container's path
        self._path = ""
        self._fields_seen: set[str] = set()
        self._text_paths: dict[str, None] = {}  # for a message

    def strings(self, block: str) -> Iterator[JsonString]:
        """Yield the wanted strings of the next block, which has whole lines."""
        for match in _TOKEN.finditer(block):
            token = match[0]
            is_string = token[0] == '"' and len(token) > 1
            if token[0] in "\r\n":
                self.line += 1
            elif self._expected in (_KEY, _FIRST_KEY) and is_string:
                parent = self._open[-1][1]
                self._path, self._expected = f"{parent}.{_decoded(token)}".removeprefix("."), _COLON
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
                self._close(token, match.start())
            elif self._expected in (_VALUE, _FIRST_VALUE) or not (self._open or self._by_line):
                if self._take_value(token, is_string, match.start()):
                    yield JsonString(*match.span(), _decoded(token), Cell(self.line, self._path))
            else:
                raise _not_json(token)

    def record(self, line: str, number: int) -> list[JsonString]:
        """Return the wanted strings of one line of JSON Lines."""
        self.line, self._expected, self._open, self.values = number, _VALUE, [], {}
        strings = list(self.strings(line))
        self.require_end()
        return strings

    def _close(self, bracket: str, start: int) -> None:
        self._path = self._open.pop()[1]
        if self._expected == _FIRST_VALUE:
            self._see_fields_below()
        if self._path in self._watched:  # a list closes after its items, and so has the last word
            self.values[self._path] = Value(bracket, start)
        self._expected = _COMMA

    def _see_fields_below(self) -> None:
        """Count a null, a NaN or an empty list on a field's path as that field."""
        self._fields_seen.update(field for field in self._fields if f"{field}.".startswith(f"{self._path}."))

    def _take_value(self, token: str, is_string: bool, start: int) -> bool:
        """Take the first token of a value, and return whether it is a wanted string."""
        if not self._open:
            self._path = ""
        if self._path in self._watched:
            self.values[self._path] = Value(token, start)
        is_wanted, self._expected = self._path in self._fields, _COMMA
        if is_string:
            if len(self._text_paths) < _MOST_NAMED:
                self._text_paths[self._path] = None
            if is_wanted:
                self._fields_seen.add(self._path)
            return is_wanted or not self._fields
        if token in "[{":
            if len(self._open) == MAX_DEPTH:
                raise JsonFault(f"the JSON is nested over {MAX_DEPTH} deep", "flatten it")
            self._open.append(("]" if token == "[" else "}", self._path))
            self._expected = _FIRST_VALUE if token == "[" else _FIRST_KEY
        elif len(token) == 1 and not token.isdigit():
            raise _not_json(token)
        if token in ("null", "NaN"):
            self._see_fields_below()
        elif is_wanted and token != "[":
            raise JsonFault(f"the field {self._path!r} is not a string", "give --field one that holds text")
        return False

    def require_end(self) -> None:
        """Raise a fault if a list or an object is still open."""
        if self._open:
            raise JsonFault("not JSON, since it ends inside an object or a list")

    @property
    def has_seen_every_field(self) -> bool:
        return self._fields <= self._fields_seen

    def require_fields(self, name: str) -> None:
        """Refuse a field that no record has had. One record may lack it."""
        if missing := sorted(self._fields - self._fields_seen):
            choices = ", ".join(repr(path[:40]) for path in self._text_paths) or "(none)"
            raise InputError(f"{name}: has no field {missing[0]!r}; give --field one of: {choices}")
