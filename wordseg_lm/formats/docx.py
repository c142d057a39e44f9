"""Word documents: the text of the body, headers, footers, notes and comments. Every other byte is kept."""

import re
from collections.abc import Iterator
from functools import partial

from wordseg_lm.files.source import Source
from wordseg_lm.formats import office, xml
from wordseg_lm.formats.containers import container_part
from wordseg_lm.formats.flow import ASIDE, BLOCK, STYLE, THING, UNIT, Attributes, Flow
from wordseg_lm.formats.part import Part, Request

MAX_UNPACKED, MAX_XML = 1_000_000_000, 200_000_000  # bytes, in all and in one part; a long novel has 10 MB
_WITH_TEXT = ("header", "footer", "footnotes", "endnotes", "comments")
# Any other element is a style, since a word may go on across runs, bookmarks and tracked insertions.
_ROLES = {
    name: role
    for role, listed in {
        BLOCK: "p",
        UNIT: "hyperlink fldsimple fldchar sdt",
        THING: "tab ptab br cr sym nobreakhyphen footnotereference endnotereference omath pic",
        ASIDE: "del movefrom rt ppr rpr txbody",  # the last holds the text of a chart or a diagram
    }.items()
    for name in listed.split()
}
_TEXT = re.compile(r"<((?:\w+:)?t)((?:\s[^<>]*)?)(?<!/)>([^<]*)")
write = office.write


class _WordFlow(Flow):
    def role(self, name: str, attributes: Attributes) -> str:
        if name == "fallback" and self._for_corpus:  # a second copy of a text box, for older programs
            return ASIDE
        return _ROLES.get(name, STYLE)

    def text(self, start: int, end: int, is_raw: bool = False) -> None:
        """Field codes are in other elements. An added space goes inside the text element after it."""
        if self._names[-1] == "t":
            self._lead = None
            super().text(start, end, is_raw)

    def boundary(self, buffer: str, limit: int) -> int:
        """The file is one line, so a part ends with a paragraph."""
        found = max(buffer.rfind(":p>", 0, limit), buffer.rfind("/p>", 0, limit))
        return found + len(":p>") if found >= 0 else 0


def _built(package: office.Package, path: str, part: Part, repaired: list[str]) -> office.Piece:
    """Word drops a space at the edge of a text element, unless the element says to keep it."""
    old = _TEXT.finditer(part.source)

    def preserved(new: re.Match[str]) -> str:
        if new[0] == next(old)[0] or new[3] == new[3].strip(" "):
            return new[0]
        attributes = re.sub(r"""\s+xml:space\s*=\s*["']\w*["']""", "", new[2])
        return f'<{new[1]}{attributes} xml:space="preserve">{new[3]}'

    return package.archive, path, _TEXT.sub(preserved, part.rebuilt(repaired))


def read(source: Source, request: Request) -> Iterator[Part]:
    with office.opened(source, "Word document", MAX_UNPACKED) as package:
        others = (path for kind, path in package.relations(package.main).values() if kind in _WITH_TEXT)
        for path in dict.fromkeys([package.main, *others]):
            flow = _WordFlow(f"{source.name}:{path}", False, request.for_corpus)
            for part in xml.parts(f"{source.name}:{path}", package.blocks(path, MAX_XML), flow):
                build = partial(_built, package, path, part)
                yield container_part(package.original, part.texts, build)._replace(shown=part.shown)
