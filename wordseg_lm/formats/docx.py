"""Word documents: the text of the body, headers, footers, notes and comments. Every other byte is kept."""

import re
from bisect import bisect
from collections.abc import Iterator
from functools import partial
from itertools import count

from wordseg_lm.files.source import Source
from wordseg_lm.formats import office, xml
from wordseg_lm.formats.containers import container_part
from wordseg_lm.formats.flow import BLOCK, INLINE_OBJECT, SKIPPED, STYLE, UNIT, Flow
from wordseg_lm.formats.markup import Attributes
from wordseg_lm.formats.part import Part, Passed, Request
from wordseg_lm.formats.revisions import Holder, WordWriter
from wordseg_lm.formats.runs import Changed

MAX_UNPACKED, MAX_XML = 1_000_000_000, 200_000_000  # bytes, in all and in one part; a long novel has 10 MB
_WITH_TEXT = ("header", "footer", "footnotes", "endnotes", "comments")
# Any other element is a style, since a word may go on across runs, bookmarks and tracked insertions.
_ROLES = {
    name: role
    for role, listed in {
        BLOCK: "p",
        UNIT: "hyperlink fldsimple fldchar sdt",
        INLINE_OBJECT: "tab ptab br cr sym nobreakhyphen footnotereference endnotereference omath pgnum",
        SKIPPED: "del movefrom rt ppr rpr sdtpr",
    }.items()
    for name in listed.split()
}
# Each stands in its sentence, and may hold a text box.
_OBJECTS = ("object", "drawing", "pict", "contentpart")
# A form control with one of these has a value that Word checks, or fills in again.
_FIXED_CONTROL = ("databinding", "dropdownlist", "combobox", "date", "showingplchdr", "lock")
_TAG = re.compile(r"""<(?:[^"'>]|"[^"]*"|'[^']*')*>""")
_TRACKING = re.compile(r"""<(\w+:)?trackRevisions(?![^<>]*["'](0|false|off)["'])""")
_UNTRACKED = "Track Changes is on, but these repairs are not tracked; add --track-changes"
_IN_COMMENTS = "a comment cannot hold a revision; to repair comments too, drop --track-changes"
write = office.write


def _value(attributes: Attributes, name: str = "val") -> str:
    return next((value or "" for key, value in attributes.items() if key.rpartition(":")[2] == name), "")


class _WordFlow(Flow):
    def __init__(self, name: str, writer: WordWriter) -> None:
        super().__init__(name, False)
        self._writer, self._holders = writer, list[Holder]()  # one for each open run; a text box nests them
        self._starts = list[int]()  # of each open element
        self._paragraph_ends = list[int]()  # of those that lie in no other paragraph, and in no part as yet
        self._between: int | None = None  # where a run may go, before a link or a field that has just begun
        self._follows_unit = False  # one has ended since the last text

    def role(self, name: str, attributes: Attributes) -> str:
        return _ROLES.get(name, STYLE)

    def begin(self, name: str, attributes: Attributes, start: int) -> None:
        name, parents = name.lower(), self._names[-2:]
        if parents[-1:] == ["r"] and name != "rpr" and not self._holders[-1].run:
            self._holders[-1] = self._holders[-1]._replace(run=self.source(self._holders[-1].start, start))
        if name == "r":
            parent = self._starts[-1]
            insertion = self._tag(parent) if parents[-1] in ("ins", "moveto") else ""
            self._holders.append(Holder(start, parent, insertion=insertion))
        elif name == "t" and self._holders:
            self._holders[-1] = self._holders[-1]._replace(text=start)
        elif name in _OBJECTS and self._open[-1].is_read:
            self.other(start)
        elif parents == ["r", "rpr"]:
            self._format_run(name, _value(attributes))
        elif (
            parents == ["sdt", "sdtpr"]
            and name in _FIXED_CONTROL
            and _value(attributes) not in ("sdtLocked", "unlocked")
        ):
            self._open[-2] = self._open[-2]._replace(is_editable=False)
        elif name == "fldchar" and _value(attributes, "fldCharType") == "end":
            self._follows_unit, self._between = True, None
        elif _ROLES.get(name) == UNIT and self._between is None:
            self._between = self._holders[-1].start if name == "fldchar" and self._holders else start
        self._starts.append(start)
        super().begin(name, attributes, start)

    def _tag(self, start: int) -> str:
        tag = _TAG.match(self._buffer, start - self._base)
        return tag[0] if tag else ""

    def _format_run(self, name: str, value: str) -> None:
        if name == "vanish" and value not in ("0", "false", "off"):  # hidden text
            self._open[-2] = self._open[-2]._replace(role=SKIPPED, is_text=False)
        elif name == "vertalign" and value != "baseline":
            self._run.attach()

    def end(self, name: str, start: int, is_certain: bool = False) -> None:
        if name == "r":
            self._holders.pop()
        elif name in ("hyperlink", "fldSimple", "sdt", "p"):
            self._follows_unit, self._between = True, None
        self._starts.pop()
        super().end(name, start)
        if name == "p" and "p" not in self._names and "alternatecontent" not in self._names:
            self._paragraph_ends.append(start)

    def text(self, start: int, end: int, is_raw: bool = False) -> None:
        """Take some text, unless it is a field's code. A new space goes outside a link, field or control."""
        if self._names[-1] != "t" or not self._holders or not self._open[-1].is_read:
            return
        run, self._lead = self._run, None
        if self._between is not None and run.spans:
            self._lead = run.end if run.spans[-1].is_literal and not self._follows_unit else self._between
        elif not self._open[-1].is_editable:
            run.attach()
        run.holders[start], run.is_shown = self._holders[-1], "fallback" not in self._names
        self._between, self._follows_unit = None, False
        super().text(start, end, is_raw)

    def boundary(self, buffer: str, limit: int) -> int:
        """Return the end of a paragraph, since the file is one line. Both copies of a text box lie in one."""
        ends = self._paragraph_ends
        del ends[: bisect(ends, self._base)]
        count = bisect(ends, self._base + limit)
        return ends[count - 1] - self._base if count else 0

    def write(self, source: str, base: int, changed: Changed) -> str:
        return self._writer.rebuilt(source, base, changed)


def _built(package: office.Package, path: str, part: Part, repaired: list[str]) -> office.Piece:
    return package, path, part.rebuilt(repaired)


def _unused_ids(package: office.Package, paths: list[str]) -> Iterator[int]:
    blocks = (block for path in paths for block in package.blocks(path, MAX_XML))
    numbers = (int(number) for block in blocks for number in re.findall(r"""w:id=["'](\d{1,8})["']""", block))
    return count(max(numbers, default=0) + 1000)  # an id may lie across two blocks


def read(source: Source, request: Request) -> Iterator[Part]:
    with office.opened(source, "Word document", MAX_UNPACKED) as package:
        related = package.relations(package.main).values()
        paths = list(dict.fromkeys([package.main, *(path for kind, path in related if kind in _WITH_TEXT)]))
        settings = (path for kind, path in related if kind == "settings")
        if not request.tracks_changes and any(
            _TRACKING.search("".join(package.blocks(path, MAX_XML))) for path in settings
        ):
            package.if_changed.append(_UNTRACKED)
        writer = WordWriter(
            _unused_ids(package, paths) if request.tracks_changes else None, package.if_changed
        )
        passed = package.other_text()
        for path in paths:
            name = f"{source.name}:{path}"
            for part in xml.parts(name, package.blocks(path, MAX_XML), _WordFlow(name, writer)):
                if request.tracks_changes and ("comments", path) in related:
                    passed += [Passed(text, _IN_COMMENTS, "a comment") for text in part.texts]
                    part = part._replace(texts=[], writable=None)
                build = partial(_built, package, path, part)
                yield container_part(
                    package.original,
                    part.texts,
                    build,
                    shown=part.shown,
                    passed=passed,
                    writable=part.writable,
                )
                passed = []
