"""Read the prose, headings and link text of Markdown. A CommonMark parser says exactly where each lies."""

import html
import re
from collections.abc import Iterator
from functools import partial, reduce
from operator import or_
from typing import Any
from urllib.parse import unquote

import pyromark

from wordseg_lm.files.source import Source
from wordseg_lm.formats.flow import BLOCK, INLINE_OBJECT, LEFT_OUT, UNIT, Flow
from wordseg_lm.formats.markup import Attributes, HtmlParser
from wordseg_lm.formats.part import BLOCK_LENGTH, Part, Request, whole_text
from wordseg_lm.formats.tree import tag_attributes
from wordseg_lm.script.letters import ZWNJ

MAX_SIZE = 20_000_000  # characters; a link may be defined anywhere, so the file is held in memory
_EXTENSIONS = "TABLES FOOTNOTES STRIKETHROUGH TASKLISTS HEADING_ATTRIBUTES MATH GFM WIKILINKS"
_FRONT_MATTER = "YAML_STYLE_METADATA_BLOCKS PLUSES_DELIMITED_METADATA_BLOCKS"
_PARSER = pyromark.Markdown(
    options=reduce(
        or_, (pyromark.Options[f"ENABLE_{name}"] for name in f"{_EXTENSIONS} {_FRONT_MATTER}".split())
    )
)
# Markdown's meaning depends on the spaces beside its inline markers, so each of those elements is a unit.
_ROLES = dict.fromkeys(("Emphasis", "Strong", "Strikethrough", "Link", "Image"), UNIT)
_ROLES |= dict.fromkeys(("CodeBlock", "MetadataBlock"), LEFT_OUT)
_HAS_OWN_TEXT = ("Inline", "Reference", {"WikiLink": {"has_pothole": True}})  # the others' text is the target
_FRAGMENT = re.compile(r"""(?:[(<"']|\]:[ \t]*|\[\[|\.md)#([^\s()<>"'|\]]+)""")
_LONE_CR = re.compile("\r(?!\n)")  # it ends a line in CommonMark, but not always to the parser
_TAG = re.compile(r"<(/?)([A-Za-z][\w-]*)")


def _name_and_details(event: Any) -> tuple[str, Any]:
    """Unpack an event or a tag, which the parser gives as a name or as a dict of a name and its details."""
    return (event, None) if isinstance(event, str) else next(iter(event.items()))


def _slug(text: str) -> str:
    """Return the letters of a heading, which every way of making an anchor keeps.

    Digits are dropped, since the anchor of a repeated heading ends in a number.
    """
    return "".join(filter(str.isalpha, text.casefold()))


class _MarkdownFlow(Flow):
    """A flow in which Markdown's own elements come with their role, and inline HTML is read as in a page."""

    def role(self, name: str, attributes: Attributes) -> str:
        return attributes.get("") or super().role(name, attributes)

    def reads_as(self, start: int, end: int, text: str) -> None:
        """Add text that is not in the file as it reads, such as an entity or the start of a quoted line."""
        if self._open[-1].is_read:
            self._run.add(start, end, text, False, self._lead)
            self._lead = None


class _MarkdownEvents:
    """Passes the parser's events on to a flow."""

    def __init__(self, name: str, text: str) -> None:
        self.flow, self._data = _MarkdownFlow(name, True), text.encode()
        self._byte = self._position = 0
        self._linked = {_slug(unquote(html.unescape(fragment))) for fragment in _FRAGMENT.findall(text)}

    def place(self, byte: int) -> int:
        """Convert an offset in bytes to one in characters.

        Each is near the one before, so only the difference is decoded.
        """
        first, last = sorted((byte, self._byte))
        self._position += len(self._data[first:last].decode()) * (1 if byte > self._byte else -1)
        self._byte = byte
        return self._position

    def _role(self, name: str, details: Any, span: slice) -> str:
        if name in ("Link", "Image") and details["link_type"] not in _HAS_OWN_TEXT:
            return INLINE_OBJECT
        if name == "Heading" and self._linked and not details["id"]:  # a repair would change its anchor
            inside = map(_name_and_details, _PARSER.events(self._data[span].decode()))
            if _slug("".join(text for kind, text in inside if kind in ("Text", "Code"))) in self._linked:
                return LEFT_OUT
        return _ROLES.get(name, BLOCK)

    def take(self, event: Any, span: slice) -> None:
        (kind, content), flow = _name_and_details(event), self.flow
        if kind == "End":
            flow.end(_name_and_details(content)[0], self.place(span.stop), is_certain=True)
            return
        start = self.place(span.start)
        if kind == "Start":
            name, details = _name_and_details(content)
            flow.begin(name, {"": self._role(name, details, span)}, start)
            if name == "HtmlBlock":
                parser = HtmlParser(flow, start)
                parser.take(self._data[span].decode())
                parser.finish()
        elif kind == "Text" and self._data[span].decode() == content:
            if (
                self._data[span.start - 1 : span.start] == b"\\"
                and content[:1] in "!\"#$%&'()*+,-./:;<=>?@[\\]^_`{|}~"
            ):
                flow.other(start - 1)  # nothing may come between an escape and its backslash
                start += 1
            flow.text(start, self.place(span.stop), is_raw=True)
        elif kind in ("Text", "SoftBreak", "HardBreak"):
            flow.reads_as(start, self.place(span.stop), content or "\n")
        elif kind == "InlineHtml" and (tag := _TAG.match(content)):
            if not tag[1]:
                flow.begin(tag[2].lower(), tag_attributes(content), start)
            if tag[1] or content.endswith("/>"):
                flow.end(tag[2].lower(), start)
        elif kind not in ("Html", "TaskListMarker"):
            flow.other(start)


def _structure(text: str) -> list[Any]:
    """Return all that the parser finds in a text, apart from the text itself."""
    events = []
    for kind, content in map(_name_and_details, _PARSER.events(_LONE_CR.sub("\n", text))):
        if kind != "Text" or content.strip(" " + ZWNJ):
            events.append(kind if kind in ("Text", "Html") else (kind, content))
    return events


def _writable(part: Part, repairs: list[str]) -> list[str]:
    """Drop the repair of each paragraph whose markup a space would change, as by pairing other stars."""
    repairs = part.writable(repairs) if part.writable else repairs
    repaired: str = part.rebuilt(repairs)
    if repaired == part.source or _structure(repaired) == (structure := _structure(part.source)):
        return repairs
    kept = list(part.texts)
    for index, text in enumerate(repairs):
        if (
            text != kept[index]
            and _structure(part.rebuilt([*kept[:index], text, *kept[index + 1 :]])) == structure
        ):
            kept[index] = text
    return kept


def _guarded(part: Part) -> Part:
    """Return a part that takes only the repairs which keep its markup."""
    writable = partial(_writable, part)
    return part._replace(rebuilt=lambda repairs: part.rebuilt(writable(repairs)), writable=writable)


def read(source: Source, _request: Request) -> Iterator[Part]:
    text = whole_text(source, MAX_SIZE)
    parsed = _LONE_CR.sub("\n", text)
    events, depth, fed, cut = _MarkdownEvents(source.name, parsed), 0, 0, 0
    for event, span in _PARSER.events_with_range(parsed):
        if not depth:  # the flow is given one outermost block at a time
            start, end = events.place(span["start"]), events.place(span["end"])
            if start - cut > BLOCK_LENGTH:
                part, cut = events.flow.part(fed), start
                yield _guarded(part)
            events.flow.feed(text[fed:end])
            fed = max(fed, end)
        depth += {"Start": 1, "End": -1}.get(_name_and_details(event)[0], 0)
        events.take(event, slice(span["start"], span["end"]))
    events.flow.feed(text[fed:])
    yield _guarded(events.flow.part(None))
