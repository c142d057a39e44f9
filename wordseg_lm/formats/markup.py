"""Parse HTML and XML, and tell a listener where every tag and every text lies in the source."""

import re
from collections import deque
from collections.abc import Mapping
from html.parser import HTMLParser
from typing import Protocol
from xml.parsers import expat

from wordseg_lm.errors import MalformedError

Attributes = Mapping[str, str | None]


class Listener(Protocol):
    """What a parser reports to. A name has no namespace prefix. Raw text, as in CDATA, has no entities."""

    def begin(self, name: str, attributes: Attributes, start: int) -> None: ...
    def end(self, name: str, start: int) -> None: ...
    def text(self, start: int, end: int, is_raw: bool = False) -> None: ...


class HtmlParser(HTMLParser):
    """A forgiving parser. Its base class tells where things start, so a text ends where the next one does."""

    def __init__(self, listener: Listener, base: int = 0) -> None:
        super().__init__()
        self._listener, self._text = listener, -1
        self._line_starts, self._first_line, self._size = deque([base]), 1, base

    def here(self) -> int:
        """Return the offset of the thing that is being reported."""
        line, column = self.getpos()
        while self._first_line < line:
            self._line_starts.popleft()
            self._first_line += 1
        return self._line_starts[0] + column

    def take(self, block: str) -> None:
        """Parse the next block."""
        self._line_starts.extend(self._size + line_end.end() for line_end in re.finditer("\n", block))
        self._size += len(block)
        self.feed(block)
        self._end_text()

    def finish(self) -> None:
        """Report any text that is left. Markup that was never closed stays in `rawdata`."""
        if not self.rawdata.startswith("<"):
            self._listener.text(self.here(), self._size)

    def _end_text(self) -> int:
        here = self.here()
        if self._text >= 0:
            self._listener.text(self._text, here)
            self._text = -1
        return here

    def handle_data(self, data: str) -> None:
        if self._text < 0:
            self._text = self.here()

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self._listener.begin(tag.rpartition(":")[2], dict(reversed(attrs)), self._end_text())

    def handle_endtag(self, tag: str) -> None:
        self._listener.end(tag.rpartition(":")[2], self._end_text())

    def handle_comment(self, data: str) -> None:
        self._end_text()

    handle_decl = handle_pi = unknown_decl = handle_comment  # type: ignore[assignment]

    def parse_marked_section(self, i: int, report: bool = True) -> int:
        return self.parse_bogus_comment(i)  # the base class asserts on a section that it does not know

    def parse_endtag(self, i: int) -> int:
        if self.rawdata.startswith("</>", i):  # which the base class passes over without a word
            self._end_text()
        return super().parse_endtag(i)


class XmlParser:
    """A strict parser, which expands no entity and reads nothing outside the file."""

    def __init__(self, listener: Listener, name: str) -> None:
        self._listener, self._name, self._text, self._is_raw = listener, name, -1, False
        self._data, self._data_start = b"", 0
        self._byte = self._position = 0
        self._parser = parser = expat.ParserCreate("utf-8")
        parser.StartElementHandler, parser.EndElementHandler = self._begin, self._end
        parser.CharacterDataHandler, parser.DefaultHandler = self._characters, self._other
        parser.StartCdataSectionHandler = parser.EndCdataSectionHandler = self._cdata

    def _here(self) -> int:
        """Return the offset of the thing that is being reported, in characters and not in bytes."""
        byte = self._parser.CurrentByteIndex
        self._position += len(
            self._data[self._byte - self._data_start : byte - self._data_start].decode(errors="ignore")
        )
        self._byte = byte
        return self._position

    def unparsed(self) -> int:
        """Return about how many bytes have been fed since the last thing was reported."""
        return len(self._data) - (self._byte - self._data_start)

    def take(self, text: str, is_last: bool) -> None:
        """Parse the next block."""
        data = text.encode()
        self._data, self._data_start = self._data[self._byte - self._data_start :] + data, self._byte
        try:
            self._parser.Parse(data, is_last)
        except expat.ExpatError as error:
            raise MalformedError(
                f"{self._name}, line {error.lineno}: the XML is not well-formed "
                f"({expat.ErrorString(error.code)}); repair it, or get a whole copy"
            ) from None

    def parsed(self) -> int:
        """Return the offset up to which everything has been reported."""
        return self._position if self._text < 0 else self._text

    def _end_text(self) -> int:
        here = self._here()
        if self._text >= 0:
            self._listener.text(self._text, here, self._is_raw)
            self._text = -1
        return here

    def _characters(self, _text: str) -> None:
        if self._text < 0:
            self._text = self._here()

    def _other(self, text: str) -> None:
        """Handle a comment, a declaration, or an entity that the document defines."""
        self._characters(text) if text.startswith("&") else self._end_text()

    def _cdata(self) -> None:
        self._end_text()
        self._is_raw = not self._is_raw

    def _begin(self, name: str, attributes: dict[str, str]) -> None:
        self._listener.begin(name.rpartition(":")[2], attributes, self._end_text())

    def _end(self, name: str) -> None:
        self._listener.end(name.rpartition(":")[2], self._end_text())
