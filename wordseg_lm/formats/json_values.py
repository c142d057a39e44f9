"""Read JSON and JSON Lines: the strings at some dotted paths, or every string that is a value."""

import json
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from typing import NamedTuple

from wordseg_lm.errors import InputError, MalformedError
from wordseg_lm.files.json_text import dump
from wordseg_lm.files.lines import count_line_ends
from wordseg_lm.files.skipping import has_bad_bytes, undecodable
from wordseg_lm.files.source import Source
from wordseg_lm.files.sources import split_lines
from wordseg_lm.formats.json_members import Slot, slot_for, with_members
from wordseg_lm.formats.json_scanner import JsonFault, JsonScanner, JsonString, path_and_parents
from wordseg_lm.formats.part import (
    BLOCK_LENGTH,
    LONG_BLOCK,
    Block,
    Cell,
    Part,
    Request,
    Verdict,
    kept_and_rejected,
    small_blocks,
)
from wordseg_lm.script.edits import Edit, edited, edits_of

_CHARACTER = re.compile(r"(?i)\\ud[89ab]..\\ud[c-f]..|\\u....|\\?.")  # in a string's source
_BLANK = re.compile(r"[ \t\ufeff]*")


def _source_edits(source: str, string: JsonString, new: str) -> Iterator[Edit]:
    """Yield the edits that write a repair into the source. Each character that stays keeps its spelling.

    One that is added is escaped if the string is all ASCII.
    """
    start, end, old, _ = string
    if len(old) == end - start - 2:  # it has no escapes
        yield start + 1, end - 1, new
        return
    offsets = [match.start() for match in _CHARACTER.finditer(source, start + 1, end)]
    spell = json.dumps if source[start:end].isascii() else dump
    for first, last, text in edits_of(old, new):
        yield offsets[first], offsets[last], spell(text)[1:-1]


def _rebuilt(source: str, strings: Sequence[JsonString], repaired: Sequence[str]) -> str:
    changed = [(string, new) for string, new in zip(strings, repaired) if string.text != new]
    return edited(source, (edit for string, new in changed for edit in _source_edits(source, string, new)))


def _error(place: str, fault: JsonFault, syntax_remedy: str, request: Request | None = None) -> InputError:
    remedy = fault.remedy or f"{syntax_remedy}, or use --as text"
    if request and request.on_bad == "stop":
        remedy += ", or give --skip-bad to go on past such records"
    return (InputError if fault.remedy else MalformedError)(f"{place}: {fault.problem}; {remedy}")


def read(source: Source, request: Request) -> Iterator[Part]:
    """Read one JSON document, or several in a row."""
    scanner, has_value = JsonScanner(request.fields), False
    try:
        for text in small_blocks(source):
            strings, has_value = list(scanner.strings(text)), has_value or bool(text.strip())
            texts, cells = [string.text for string in strings], [string.cell for string in strings]
            yield Part(text, texts, partial(_rebuilt, text, strings), cells=cells)
        scanner.require_end()
    except JsonFault as fault:
        raise _error(f"{source.name}, line {scanner.line}", fault, "repair it") from None
    if has_value:
        scanner.require_fields(source.name)


class _Line(NamedTuple):
    """A line of JSON Lines. One that is blank or bad has no `strings`, not even an empty list."""

    text: str
    ending: str
    strings: list[JsonString] | None = None
    slots: Sequence[Slot] = ()  # for each added name
    listed: Sequence[str] = ()  # the fields whose path goes through a list
    is_bad: bool = False


class _LineReader(NamedTuple):
    """Parses blocks of JSON Lines, each by itself, and so in any process."""

    name: str
    request: Request
    # If it is given, a line that is no JSON is read as plain text, unless it matches this pattern.
    fragile: str | None = None

    def _lines(self, block: str, first_line: int) -> tuple[list[_Line], list[str], str | None]:
        """Return the lines, the fault of each that is bad, and a warning if any was read as plain text."""
        request, lines, bad_records, warning = self.request, [], [], None
        watched = (*request.added, *request.fields) if request.added else ()
        scanner = JsonScanner(request.fields, [at for path in watched for at in path_and_parents(path)], True)
        may_have_bad_bytes = request.skips_bad and has_bad_bytes(block)
        for number, (text, ending) in enumerate(split_lines(block), first_line):
            if may_have_bad_bytes and has_bad_bytes(text):
                bad_records.append(undecodable(f"{self.name}, line {number}"))
                lines.append(_Line(text, ending, is_bad=True))
                continue
            try:
                lines.append(self._line(scanner, text, ending, number))
            except JsonFault as fault:
                place = f"{self.name}, line {number}"
                if request.skips_bad:
                    bad_records.append(f"{place}: {fault.problem}")
                    lines.append(_Line(text, ending, is_bad=True))
                elif self.fragile and not fault.remedy and not re.search(self.fragile, text):
                    warning = warning or f"{place}: {fault.problem}, so such lines were read as lines of text"
                    whole = JsonString(-1, len(text) + 1, text, Cell(number, ""))  # as if it had quotes
                    lines.append(_Line(text, ending, [whole]))
                else:
                    raise _error(place, fault, "put one record on each line", request) from None
        return lines, bad_records, warning

    def _line(self, scanner: JsonScanner, text: str, ending: str, number: int) -> _Line:
        if _BLANK.fullmatch(text):
            return _Line(text, ending)
        strings = scanner.record(text, number)
        if not self.request.added:
            return _Line(text, ending, strings)
        slots = [slot_for(path, scanner.values) for path in self.request.added]
        lists = [f"{path}." for path, value in scanner.values.items() if value.token == "]"]
        listed = [field for field in self.request.fields if f"{field}.".startswith(tuple(lists))]
        return _Line(text, ending, strings, slots, listed)

    def part(self, block: str, first_line: int) -> Part:
        """Parse a block for a repair, with a text for each string."""
        lines, bad_records, warning = self._lines(block, first_line)
        strings = [string for line in lines for string in line.strings or ()]
        texts, cells = [string.text for string in strings], [string.cell for string in strings]
        rebuilt = partial(self._repaired, lines)
        return Part(block, texts, rebuilt, cells=cells, bad_records=bad_records, warning=warning)

    def _repaired(self, lines: list[_Line], repaired: list[str]) -> str:
        pieces, start = [], 0
        for line in lines:
            text, strings = line.text, line.strings or ()
            new_texts, start = repaired[start : start + len(strings)], start + len(strings)
            if line.slots:
                values = [_new_value(line, field, new_texts) for field in self.request.fields]
                text = with_members(text, line.slots, values)
            elif new_texts != [string.text for string in strings]:
                text = _rebuilt(text, strings, new_texts)
            pieces.append(text + line.ending)
        return "".join(pieces)

    def records_part(self, block: str, first_line: int) -> Part:
        """Parse a block for a filter, with a text for each record."""
        lines, bad_records, _ = self._lines(block, first_line)
        records = (line.strings for line in lines if line.strings is not None)
        texts = ["\n".join([string.text for string in strings]) for strings in records]
        return Part(block, texts, partial(self._filtered, lines), bad_records=bad_records)

    def _filtered(self, lines: list[_Line], verdicts: list[Verdict]) -> tuple[str, str]:
        remaining, records = iter(verdicts), []
        for line in lines:
            if line.strings is None:
                is_kept, text = not line.is_bad or self.request.on_bad == "copy", line.text
            else:
                is_kept, figures = next(remaining)
                text = with_members(line.text, line.slots, figures) if line.slots else line.text
            records.append((is_kept, text + line.ending))
        return kept_and_rejected(records)


def _new_value(line: _Line, field: str, repaired: list[str]) -> str | list[str] | None:
    """Return what `segment --add` writes for a field: its text, a list of its texts, or None for no text."""
    texts = [new for string, new in zip(line.strings or (), repaired) if string.cell.column == field]
    return texts if field in line.listed else texts[-1] if texts else None


def _blocks(
    source: Source, fields: Sequence[str], parse: Callable[[str, int], Part], longest: int
) -> Iterator[Block]:
    """Yield blocks of whole lines. They are scanned here only until each field has been seen once."""
    scanner, first_line, has_record = JsonScanner(fields, by_line=True), 1, False
    for text in small_blocks(source, longest):
        for line, _ in () if scanner.has_seen_every_field else split_lines(text):
            with suppress(JsonFault):  # parsing the block will report it
                scanner.record(line, 0)
                has_record = has_record or bool(line.strip())
            if scanner.has_seen_every_field:
                break
        yield Block(partial(parse, text, first_line))
        first_line += count_line_ends(text)
    if has_record:
        scanner.require_fields(source.name)


def line_blocks(
    source: Source, request: Request, longest: int = BLOCK_LENGTH, fragile: str | None = None
) -> Iterator[Block]:
    """Yield JSON Lines as blocks. With `fragile`, a line that is no JSON and does not match it is text."""
    return _blocks(source, request.fields, _LineReader(source.name, request, fragile).part, longest)


def read_lines(source: Source, request: Request) -> Iterator[Part]:
    """Read JSON Lines. If the source counts what it skips, bad records are counted there."""
    for block in line_blocks(source, request._replace(on_bad="copy") if source.skipped else request):
        if source.skipped:
            source.skipped.add_lines(len(block.part().bad_records), source.name)
        yield block.part()


def line_records(source: Source, request: Request) -> Iterator[Block]:
    return _blocks(source, request.fields, _LineReader(source.name, request).records_part, LONG_BLOCK)
