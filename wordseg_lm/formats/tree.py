"""A tree of elements that know their place in the source, so that all but the edits is kept as it is."""

import html
import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from html.parser import HTMLParser
from typing import NoReturn

from wordseg_lm.errors import InputError
from wordseg_lm.files.encodings import declared_as_utf8
from wordseg_lm.formats.html_elements import VOID, open_at_start
from wordseg_lm.formats.part import MAX_DEPTH
from wordseg_lm.formats.xml import Expat
from wordseg_lm.script.edits import Edit, edited

_TAG = re.compile(r"""<(?:[^>"']|"[^"]*"|'[^']*')*>""")
_ATTRIBUTE = re.compile(r"""(\s+)([^\s=/>]+)\s*=\s*("[^"]*"|'[^']*'|[^\s>]+)""")


def tag_attributes(tag: str) -> dict[str, str]:
    """Those of an HTML start tag that have a value."""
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
        return [child for child in self.children if child.name == name]


class Tree:
    def __init__(self, source: str, name: str) -> None:
        self.source, self.name = source, name
        self.root = Element("", {}, 0, 0)
        self._open = [self.root]

    def error(self, position: int, problem: str) -> InputError:
        return InputError(f"{self.name}, line {self.source.count(chr(10), 0, position) + 1}: {problem}")

    def number(self, element: Element, text: str) -> float:
        if not re.fullmatch(r"\s*[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?\s*", text) or abs(float(text)) > 1e15:
            raise self.error(
                element.start, f"{text[:20]!r} is not a number; correct it, or run the OCR again"
            )
        return float(text)

    def start_tag(self, element: Element, changes: Mapping[str, str | None]) -> str:
        """The element's start tag with new values for some attributes. None removes one."""

        def changed(found: re.Match[str]) -> str:
            if found[2] not in changes:
                return found[0]
            value, quote = changes[found[2]], "'" if found[3][0] == "'" else '"'
            return "" if value is None else f"{found[1]}{found[2]}={quote}{html.escape(value)}{quote}"

        tag = _ATTRIBUTE.sub(changed, self.source[element.start : element.opened])
        added = (
            f' {name}="{html.escape(value)}"'
            for name, value in changes.items()
            if value and name not in element.attributes
        )
        end = len(tag[:-1].removesuffix("/").rstrip())
        return tag[:end] + "".join(added) + tag[end:]

    def whole(self, element: Element) -> str:
        return self.source[element.start : element.end]

    def space_before(self, element: Element) -> str:
        before = self.source[max(0, element.start - 200) : element.start]
        return before[len(before.rstrip(" \t\r\n")) :]

    def removal(self, element: Element) -> Edit:
        return element.start - len(self.space_before(element)), element.end, ""

    def edited(self, edits: Iterable[Edit], part: Element | None = None) -> str:
        """One element, or the whole document."""
        return edited(self.source, edits, *((part.start, part.end) if part else ()))

    def begin(self, name: str, attributes: dict[str, str], start: int, opened: int) -> None:
        if len(self._open) > MAX_DEPTH:
            raise self.error(
                start, f"elements are nested over {MAX_DEPTH} deep; give the OCR engine's own output"
            )
        self._open.append(Element(name.rpartition(":")[2], attributes, start, opened, self._open[-1]))
        self._open[-2].children.append(self._open[-1])

    def finish(self, closing: int, end: int) -> None:
        element = self._open.pop()
        element.closing, element.end = closing, end

    def add_text(self, text: str) -> None:
        self._open[-1].text += text

    @property
    def open_elements(self) -> list[Element]:
        return self._open[1:]

    def tag_end(self, start: int) -> int:
        found = _TAG.match(self.source, start)
        return found.end() if found else len(self.source)


def _refuse_entities(tree: Tree, position: int) -> NoReturn:
    raise tree.error(position, "entities of the document's own are not expanded, for safety; write them out")


def _declared(source: str) -> str:
    return declared_as_utf8(source[:4096])[0] + source[4096:]


def parse_xml(source: str, name: str) -> Tree:
    tree, reader = Tree(source := _declared(source), name), Expat(name)
    parser, here = reader.parser, reader.here

    def end(_name: str) -> None:
        opened = tree.open_elements[-1].opened
        is_empty = source[opened - 2] == "/"
        tree.finish(*((opened, opened) if is_empty else (here(), tree.tag_end(here()))))

    parser.StartElementHandler = lambda tag, attributes: tree.begin(
        tag, attributes, here(), tree.tag_end(here())
    )
    parser.EndElementHandler, parser.CharacterDataHandler = end, tree.add_text
    parser.EntityDeclHandler = lambda *_: _refuse_entities(tree, here())
    parser.SkippedEntityHandler = lambda *_: _refuse_entities(tree, here())
    reader.feed(source, True)
    return tree


class _Html(HTMLParser):
    def __init__(self, tree: Tree) -> None:
        super().__init__()
        self._tree = tree
        self._lines = [0, *(found.end() for found in re.finditer("\n", tree.source))]

    def _here(self) -> int:
        line, column = self.getpos()
        return self._lines[line - 1] + column

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        names = [element.name for element in self._tree.open_elements]
        for _ in names[open_at_start(names, tag) :]:
            self._tree.finish(self._here(), self._here())
        end = self._here() + len(self.get_starttag_text() or "")
        self._tree.begin(tag, {name: value or "" for name, value in attrs}, self._here(), end)
        if tag in VOID or self._tree.source[end - 2] == "/":
            self._tree.finish(end, end)

    handle_startendtag = handle_starttag

    def handle_endtag(self, tag: str) -> None:
        names = [element.name for element in reversed(self._tree.open_elements)]
        if (name := tag.rpartition(":")[2]) in names:
            for _ in range(names.index(name)):  # HTML lets some end tags be left out
                self._tree.finish(self._here(), self._here())
            self._tree.finish(self._here(), self._tree.tag_end(self._here()))

    def handle_data(self, data: str) -> None:
        self._tree.add_text(data)


def parse_html(source: str, name: str) -> Tree:
    tree = Tree(source := _declared(source), name)
    if "<!ENTITY" in source:
        _refuse_entities(tree, source.index("<!ENTITY"))
    parser = _Html(tree)
    try:
        parser.feed(source)
        if not parser.rawdata.startswith("<"):  # closing takes quadratic time on markup that never ends
            parser.close()
    except AssertionError:  # how the parser reports a malformed declaration
        raise InputError(f"{name}, line {parser.getpos()[0]}: the HTML is malformed; repair it") from None
    if any(element.name in ("div", "span") for element in tree.open_elements):
        raise tree.error(len(source), "the file stops in the middle of a page; get a whole copy")
    for _ in tree.open_elements:
        tree.finish(len(source), len(source))
    return tree
