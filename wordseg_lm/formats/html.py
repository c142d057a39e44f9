"""HTML: its text nodes. The parser forgives every fault, and reads a corpus's XML too."""

import re
from collections import deque
from collections.abc import Iterator
from html.parser import HTMLParser

from wordseg_lm.files.encodings import declared_as_utf8
from wordseg_lm.files.source import Source
from wordseg_lm.formats.flow import Flow
from wordseg_lm.formats.part import PART, Part, Request

_HEAD = 65_536  # characters in which an encoding may be declared


class _Parser(HTMLParser):
    """It tells where each thing starts, so a text ends where the next thing does."""

    def __init__(self, flow: Flow) -> None:
        super().__init__()
        self._flow, self._text = flow, -1
        self._line_starts, self._first_line, self._size = deque([0]), 1, 0

    def here(self) -> int:
        line, column = self.getpos()
        while self._first_line < line:
            self._line_starts.popleft()
            self._first_line += 1
        return self._line_starts[0] + column

    def take(self, block: str) -> None:
        self._line_starts.extend(self._size + found.end() for found in re.finditer("\n", block))
        self._size += len(block)
        self._flow.feed(block)
        self.feed(block)
        self._end_text()

    def finish(self) -> None:
        """What is left is text that might have gone on, or markup that was never closed."""
        if not self.rawdata.startswith("<"):
            self._flow.text(self.here(), self._size)

    def _end_text(self) -> int:
        here = self.here()
        if self._text >= 0:
            self._flow.text(self._text, here)
            self._text = -1
        return here

    def handle_data(self, data: str) -> None:
        if self._text < 0:
            self._text = self.here()

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self._flow.begin(tag.rpartition(":")[2], dict(reversed(attrs)), self._end_text())

    def handle_endtag(self, tag: str) -> None:
        self._flow.end(tag.rpartition(":")[2], self._end_text())

    def handle_comment(self, data: str) -> None:
        self._end_text()

    handle_decl = handle_pi = unknown_decl = handle_comment  # type: ignore[assignment]

    def parse_marked_section(self, i: int, report: bool = True) -> int:
        return self.parse_bogus_comment(i)  # the base class asserts on a section that it does not know

    def parse_endtag(self, i: int) -> int:
        if self.rawdata.startswith("</>", i):  # which the base class passes over without a word
            self._end_text()
        return super().parse_endtag(i)


def read(source: Source, request: Request) -> Iterator[Part]:
    start, is_declared = declared_as_utf8(source.start(_HEAD))
    source.replace_start(start)
    source.saved.needs_mark |= source.saved.has_mark and not is_declared
    flow = Flow(source.name, True, request.for_corpus)
    parser, waiting, size = _Parser(flow), [], 0
    for block in source.blocks():
        waiting.append(block.replace("<![CDATA[", "").replace("]]>", "") if request.for_corpus else block)
        # The parser reads an unfinished tag again each time, so it waits for as much again as it holds.
        if (size := size + len(block)) >= max(PART, len(parser.rawdata)):
            parser.take("".join(waiting))
            waiting, size = [], 0
            yield flow.part(parser.here())
    parser.take("".join(waiting))
    parser.finish()
    yield flow.part(None)
