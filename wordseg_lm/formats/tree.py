"""Parse a document into elements that know their offsets, so that all but the edits stays as it is."""

import html
import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import cast

from wordseg_lm.errors import InputError
from wordseg_lm.formats.declarations import declared_as_utf8
from wordseg_lm.formats.html_elements import VOID, open_at_start
from wordseg_lm.formats.markup import Attributes, HtmlParser, XmlParser
from wordseg_lm.formats.part import MAX_DEPTH
from wordseg_lm.script.edits import Edit, edited

_TAG = re.compile(r"""<(?:[^>"']|"[^"]*"|'[^']*')*>""")
_OWN_ENTITY = re.compile("&(?!#|(?:amp|lt|gt|quot|apos);)")
_NO_ENTITIES = "entities of the document's own are not expanded, for safety; write them out"
_ATTRIBUTE = re.compile(r"""(\s+)([^\s=/>]+)\s*=\s*("[^"]*"|'[^']*'|[^\s>]+)""")


def tag_attributes(tag: str) -> dict[str, str]:
    """Return the attributes of an HTML start tag that have a value."""
    return {name.lower(): value.strip("\"'") for _, name, value in reversed(_ATTRIBUTE.findall(tag))}


@dataclass(eq=False)
class Element:
    name: str  # without its namespace prefix
    attributes: dict[str, str]
    start: int
    opened: int  # where the start tag ends
    parent: "Element | None" = None
    closing: int = 0  # where the end tag starts
    end: int = 0
    children: list["Element"] = field(default_factory=list)
    text: str = ""  # its own, without its children's

    def descendants(self) -> Iterator["Element"]:
        for child in self.children:
            yield child
            yield from child.descendants()

    def named(self, name: str) -> list["Element"]:
        """Return the children that have a name."""
        return [child for child in self.children if child.name == name]


class Tree:
    """A document that is held in memory. It is built by listening to a parser."""

    def __init__(self, source: str, name: str, is_html: bool) -> None:
        self.source, self.name = declared_as_utf8(source[:4096])[0] + source[4096:], name
        self._is_html, self._is_empty = is_html, False
        if "<!ENTITY" in source:
            raise self.error(source.index("<!ENTITY"), _NO_ENTITIES)
        self.root = Element("", {}, 0, 0)
        self._open = [self.root]

    def error(self, position: int, problem: str) -> InputError:
        return InputError(f"{self.name}, line {self.source.count(chr(10), 0, position) + 1}: {problem}")

    def number(self, element: Element, text: str) -> float:
        """Parse a number that an element holds, or refuse the document with that element's line."""
        if not re.fullmatch(r"\s*[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?\s*", text) or abs(float(text)) > 1e15:
            raise self.error(
                element.start, f"{text[:20]!r} is not a number; correct it, or run the OCR again"
            )
        return float(text)

    def start_tag(self, element: Element, changes: Mapping[str, str | None]) -> str:
        """Return an element's start tag with new values for some attributes. None removes one."""

        def changed(attribute: re.Match[str]) -> str:
            if attribute[2] not in changes:
                return attribute[0]
            value, quote = changes[attribute[2]], "'" if attribute[3][0] == "'" else '"'
            return "" if value is None else f"{attribute[1]}{attribute[2]}={quote}{html.escape(value)}{quote}"

        tag = _ATTRIBUTE.sub(changed, self.source[element.start : element.opened])
        added = (
            f' {name}="{html.escape(value)}"'
            for name, value in changes.items()
            if value and name not in element.attributes
        )
        end = len(tag[:-1].removesuffix("/").rstrip())
        return tag[:end] + "".join(added) + tag[end:]

    def whole(self, element: Element) -> str:
        """Return an element's source, with its tags."""
        return self.source[element.start : element.end]

    def space_before(self, element: Element) -> str:
        """Return the white space that comes before an element."""
        before = self.source[max(0, element.start - 200) : element.start]
        return before[len(before.rstrip(" \t\r\n")) :]

    def removal(self, element: Element) -> Edit:
        """Return the edit that removes an element and the white space before it."""
        return element.start - len(self.space_before(element)), element.end, ""

    def edited(self, edits: Iterable[Edit], part: Element | None = None) -> str:
        """Return the source of one element, or of the whole document, with some edits made."""
        return edited(self.source, edits, *((part.start, part.end) if part else ()))

    def _tag_end(self, start: int) -> int:
        tag = _TAG.match(self.source, start)
        return tag.end() if tag else len(self.source)

    def begin(self, name: str, attributes: Attributes, start: int) -> None:
        if self._is_html:
            self._close(1 + open_at_start([element.name for element in self._open[1:]], name), start)
            attributes = {key: value or "" for key, value in attributes.items()}
        if len(self._open) > MAX_DEPTH:
            raise self.error(
                start, f"elements are nested over {MAX_DEPTH} deep; give the OCR engine's own output"
            )
        element = Element(name, cast(dict[str, str], attributes), start, self._tag_end(start), self._open[-1])
        self._open[-1].children.append(element)
        self._is_empty = self.source[element.opened - 2] == "/"
        if self._is_empty or (self._is_html and name in VOID):
            element.closing = element.end = element.opened
        else:
            self._open.append(element)

    def end(self, name: str, start: int) -> None:
        if self._is_empty:  # both parsers report an end for <a/>
            self._is_empty = False
            return
        depth = len(self._open) - 1
        while depth and self._open[depth].name != name:  # HTML lets some end tags be left out
            depth -= 1
        if depth:
            element = self._open[depth]
            self._close(depth, start)
            element.end = self._tag_end(start)

    def _close(self, depth: int, start: int) -> None:
        while len(self._open) > depth:
            element = self._open.pop()
            element.closing = element.end = start

    def text(self, start: int, end: int, is_raw: bool = False) -> None:
        text = self.source[start:end] if self._is_html else self.source[start:end].replace("\r\n", "\n")
        if "&" in text and not is_raw:
            if not self._is_html and (entity := _OWN_ENTITY.search(text)):
                raise self.error(start + entity.start(), _NO_ENTITIES)
            text = html.unescape(text)
        self._open[-1].text += text

    def finish(self) -> None:
        """Close the elements that HTML leaves open, and refuse a document that is cut short."""
        if any(element.name in ("div", "span") for element in self._open):
            raise self.error(len(self.source), "the file stops in the middle of a page; get a whole copy")
        self._close(1, len(self.source))


def parse_xml(source: str, name: str) -> Tree:
    tree = Tree(source, name, False)
    XmlParser(tree, name).take(tree.source, True)
    return tree


def parse_html(source: str, name: str) -> Tree:
    tree = Tree(source, name, True)
    parser = HtmlParser(tree)
    parser.take(tree.source)
    parser.finish()
    tree.finish()
    return tree
