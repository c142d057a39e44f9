"""XML: its text nodes. Entities are not expanded, and nothing outside the file is read."""

from collections.abc import Iterable, Iterator
from xml.parsers import expat

from wordseg_lm.errors import MalformedError
from wordseg_lm.files.encodings import declared_as_utf8
from wordseg_lm.files.source import Source
from wordseg_lm.formats import html
from wordseg_lm.formats.flow import Flow
from wordseg_lm.formats.part import Part, Request


class Expat:
    """The standard parser, with its place in characters and not in bytes."""

    def __init__(self, name: str) -> None:
        self.parser, self._name = expat.ParserCreate("utf-8"), name
        self._data, self._data_start = b"", 0
        self._byte = self.position = 0

    def here(self) -> int:
        """Where the thing that is being reported starts."""
        byte = self.parser.CurrentByteIndex
        self.position += len(
            self._data[self._byte - self._data_start : byte - self._data_start].decode(errors="ignore")
        )
        self._byte = byte
        return self.position

    def unparsed(self) -> int:
        """About how many bytes have been fed since the last thing was reported."""
        return len(self._data) - (self._byte - self._data_start)

    def feed(self, text: str, is_last: bool) -> None:
        data = text.encode()
        self._data, self._data_start = self._data[self._byte - self._data_start :] + data, self._byte
        try:
            self.parser.Parse(data, is_last)
        except expat.ExpatError as error:
            raise MalformedError(
                f"{self._name}, line {error.lineno}: the XML is not well-formed "
                f"({expat.ErrorString(error.code)}); repair it, or get a whole copy"
            ) from None


class _Events:
    def __init__(self, reader: Expat, flow: Flow) -> None:
        self._reader, self._flow, self._text, self._is_raw = reader, flow, -1, False
        parser = reader.parser
        parser.StartElementHandler, parser.EndElementHandler = self._begin, self._end
        parser.CharacterDataHandler, parser.DefaultHandler = self._data, self._other
        parser.StartCdataSectionHandler = parser.EndCdataSectionHandler = self._cdata

    def parsed(self) -> int:
        return self._reader.position if self._text < 0 else self._text

    def _end_text(self) -> int:
        here = self._reader.here()
        if self._text >= 0:
            self._flow.text(self._text, here, self._is_raw)
            self._text = -1
        return here

    def _data(self, _text: str) -> None:
        if self._text < 0:
            self._text = self._reader.here()

    def _other(self, text: str) -> None:
        """A comment, a declaration, or an entity that the document defines."""
        self._data(text) if text.startswith("&") else self._end_text()

    def _cdata(self) -> None:
        self._end_text()
        self._is_raw = not self._is_raw

    def _begin(self, name: str, attributes: dict[str, str]) -> None:
        self._flow.begin(name.rpartition(":")[2].lower(), attributes, self._end_text())

    def _end(self, name: str) -> None:
        self._flow.end(name.rpartition(":")[2].lower(), self._end_text())


def parts(name: str, blocks: Iterable[str], flow: Flow) -> Iterator[Part]:
    reader = Expat(name)
    events, waiting, size, is_empty = _Events(reader, flow), [], 0, True
    for block in blocks:
        waiting.append(block)
        # The parser reads an unfinished tag again each time, so it waits for as much again as it holds.
        if (size := size + len(block)) >= reader.unparsed() // 2:
            flow.feed(text := "".join(waiting))
            reader.feed(text, False)
            waiting, size, is_empty = [], 0, False
            yield flow.part(events.parsed())
    flow.feed(text := "".join(waiting))
    reader.feed(text, not is_empty)
    yield flow.part(None)


def read(source: Source, request: Request) -> Iterator[Part]:
    if request.for_corpus:
        return html.read(source, request)
    source.replace_start(declared_as_utf8(source.start())[0])
    return parts(source.name, source.blocks(), Flow(source.name, False))
