"""The paragraphs of XML and HTML, without markup or metadata."""

import re
from collections.abc import Iterable, Iterator
from html.parser import HTMLParser

_START = re.compile(r"\s*<(\?xml|!--|!doctype|(?!(s|unk)>)[a-z][\w:.-]*(\s[^<>]*)?/?>)", re.IGNORECASE)
_NOT_TEXT = frozenset(
    ("head", "meta", "metadata", "teiheader", "script", "style", "nav", "footer", "template")
)
_INLINE = frozenset(
    ("a", "abbr", "annotation", "b", "bdi", "bdo", "cite", "em", "font", "hi", "i", "mark", "name", "q", "w")
) | {"small", "span", "strong", "sub", "sup", "u", "wbr"}


def is_markup(start: str) -> bool:
    return _START.match(start) is not None


class _Text(HTMLParser):
    """HTML's parser reads XML too. It forgives scraped files' faults, and expands no declared entity."""

    def __init__(self) -> None:
        super().__init__()
        self.pieces: list[str] = []
        self._skipping, self._depth = "", 0

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag == "body" and self._skipping == "head":  # HTML may leave out </head>
            self._skipping = ""
        if self._skipping:
            self._depth += tag == self._skipping
            return
        named = dict(attrs)
        language = (named.get("lang") or named.get("xml:lang") or "ur")[:2].lower()
        # Pages often declare English as a whole, so only a quotation's language is believed.
        quoted = tag in _INLINE and language in ("ar", "fa")
        if quoted or (tag in _NOT_TEXT and not (tag == "meta" and attrs)):  # HTML's <meta …> has no end tag
            self._skipping, self._depth = tag, 1
        if quoted or tag not in _INLINE:
            self.pieces.append("\n")

    def handle_endtag(self, tag: str) -> None:
        if self._skipping:
            self._depth -= tag == self._skipping
            self._skipping = self._skipping if self._depth else ""
        elif tag not in _INLINE:
            self.pieces.append("\n")

    def handle_data(self, data: str) -> None:
        if not self._skipping:
            self.pieces.append(data.replace("\n", " ").replace("\r", " "))

    def parse_marked_section(self, i: int, report: bool = True) -> int:
        return self.parse_bogus_comment(i)  # the base class asserts on a section that it does not know


def paragraphs(blocks: Iterable[str]) -> Iterator[str]:
    parser = _Text()
    for block in blocks:
        parser.feed(block.replace("<![CDATA[", "").replace("]]>", ""))
        if "\n" in parser.pieces:
            *whole, rest = "".join(parser.pieces).split("\n")
            parser.pieces = [rest]
            yield from whole
    parser.close()
    yield from "".join(parser.pieces).split("\n")
