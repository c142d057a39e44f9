"""Collect the runs of text in a document from the events of its parser, as the file streams by.

A run is what a reader sees as one stretch of text, such as a paragraph, whatever inline tags lie in it.
"""

from typing import NamedTuple

from wordseg_lm.errors import InputError
from wordseg_lm.formats.html_elements import VOID, names, open_at_end, open_at_start
from wordseg_lm.formats.markup import Attributes
from wordseg_lm.formats.part import MAX_DEPTH, MAX_RECORD, Part, Passed
from wordseg_lm.formats.runs import OBJECT, Changed, Run, part_of, rebuilt

# What an element is to the text round it.
BLOCK = "block"  # a sentence ends at each of its edges
STYLE = "style"  # a word may go on across its edges
UNIT = "unit"  # a sentence goes on across its edges, but a space there is meant, as between two links
INLINE_OBJECT = "inline object"  # it stands in a sentence, and its content is not text
SKIPPED = "skipped"  # its content is not text, and the text round it goes on as if it were not there
LEFT_OUT = "left out"  # a block whose content is not text

# In HTML, and in TEI, JATS, DocBook, XLIFF and their like.
_ROLES = {
    name: role
    for role, listed in {
        STYLE: "add anchor app b bdi bdo big bold c choice corr damage em emph emphasis ex expan font hi i "
        "italic lem mark nobr orig reg s sic small span strike strong subst supplied u unclear wbr",
        UNIT: "a abbr annotation cite del dfn foreign g ins mrk name orgname pc persname placename q ref rs "
        "sub sup term time w",
        INLINE_OBJECT: "code kbd samp tt var math",
        LEFT_OUT: "pre script style textarea xmp listing programlisting guid idno username",
    }.items()
    for name in listed.split()
}
# TEI records what the source has in these. Beside an editor's reading, they are not part of the text.
_AS_IN_SOURCE = names("sic orig")
_REJECTED = {"choice": _AS_IN_SOURCE | {"abbr", "am"}, "subst": names("del"), "app": names("rdg rdggrp")}
# In a MediaWiki export, links refer to a page by its title and namespace.
_NAMES_IN_A_WIKI = names("title namespace sitename filename")
_MILESTONES = names("lb pb cb milestone")
_NOT_PROSE = names("head meta metadata teiheader nav footer template")
# These lie inside a sentence in a paragraph, and elsewhere are fields of a record.
_PHRASES = names("title date num measure seg mentioned socalled gloss quote said bibl phr cl idno rolename")
_PARAGRAPHS = _PHRASES - {"bibl"} | names("p l ab s q head note para hi")
_OF_WORD = ("ER", "AR-SA")  # Word's own code for Urdu, and what it gives to any text that runs from the right
_OTHER_LANGUAGE = "they are marked as English or the like; correct the attribute lang, or use --as text"
_SAME_SCRIPT = names("ar fa prs ps pus pa pan pnb sd snd skr ks kas bal brh hno hnd ku ckb ug ara fas per")
_MAY_BE_URDU = ("", "ur", "urd", "und", "mul")


class _Open(NamedTuple):
    """An open element, with what it hands down to those inside it."""

    role: str = BLOCK
    is_text: bool = True
    is_translated: bool = True
    is_urdu: bool = True
    is_editable: bool = True
    has_wrong_language: bool = False  # its language is one that is not written in this script

    @property
    def is_read(self) -> bool:
        return self.is_text and self.is_translated and self.is_urdu


class Flow:
    """A listener to a parser, which hands out what it has heard as parts.

    Offsets count from the file's start.
    """

    def __init__(self, name: str, is_html: bool, for_corpus: bool = False) -> None:
        self._name, self._is_html, self._for_corpus = name, is_html, for_corpus
        self._buffer, self._base, self._line = "", 0, 1
        self._runs: list[Run] = []
        self._run = Run()
        self._lead: int | None = None  # the first of the inline start tags since the last text
        self._names: list[str] = []
        self._open = [_Open()]  # the document, and then one for each name
        self._passed: list[tuple[int, Passed]] = []
        self._declared = ""  # the language of the whole page
        self._is_inside_word = False  # after a line break that TEI says lies inside a word

    def feed(self, block: str) -> None:
        """Add the next block of the source, before the parser is given it."""
        self._buffer += block

    def source(self, start: int, end: int) -> str:
        return self._buffer[start - self._base : end - self._base]

    def error(self, position: int, problem: str) -> InputError:
        line = self._line + self._buffer.count("\n", 0, position - self._base)
        return InputError(f"{self._name}, line {line}: {problem}")

    def role(self, name: str, attributes: Attributes) -> str:
        """Return what an element is to the text round it."""
        if self._names and name in _REJECTED.get(self._names[-1], ()):
            return SKIPPED
        if name in _NAMES_IN_A_WIKI and self._names[:1] == ["mediawiki"] and not self._for_corpus:
            return LEFT_OUT
        if name in _MILESTONES and attributes.get("break") == "no":
            return STYLE
        is_phrase = name in _PHRASES and not self._is_html and not _PARAGRAPHS.isdisjoint(self._names[-1:])
        role = UNIT if is_phrase else _ROLES.get(name, BLOCK)
        if not self._for_corpus:  # an option with no value is sent to the server as it is written
            return LEFT_OUT if self._is_html and name == "option" and "value" not in attributes else role
        is_quoted = role in (STYLE, UNIT) and _language(attributes) in ("ar", "fa")
        is_left_out = (
            is_quoted or role == INLINE_OBJECT or (name in _NOT_PROSE and not (name == "meta" and attributes))
        )
        return LEFT_OUT if is_left_out else role

    def _entered(self, name: str, attributes: Attributes) -> _Open:
        """Return the state inside an element that starts here."""
        outer, role = self._open[-1], self.role(name, attributes)
        translate = (attributes.get("translate", "?") or "yes").lower()
        language = _language(attributes)
        is_urdu = outer.is_urdu
        # Urdu pages often declare another language for the whole page.
        # So an element's language is believed only if it differs from the page's.
        if name in ("html", "body") or (not self._names and not self._is_html):
            self._declared = language or self._declared
        elif language is not None and not self._for_corpus:
            is_urdu = language in _MAY_BE_URDU or language == self._declared
        return _Open(
            role,
            outer.is_text and role not in (INLINE_OBJECT, SKIPPED, LEFT_OUT),
            {"no": False, "yes": True}.get(translate, outer.is_translated),
            is_urdu,
            outer.is_editable and name not in _AS_IN_SOURCE,
            not is_urdu and (outer.has_wrong_language if language is None else language not in _SAME_SCRIPT),
        )

    def begin(self, name: str, attributes: Attributes, start: int) -> None:
        """Handle a start tag."""
        name = name if self._is_html else name.lower()
        if self._is_html:
            self._close(open_at_start(self._names, name), start)
        if len(self._names) >= MAX_DEPTH:
            if not self._is_html:
                raise self.error(start, f"elements are nested over {MAX_DEPTH} deep; flatten the document")
            # HTML's elements are seldom closed. Forget the outermost: the rest hold what it handed down.
            del self._names[0], self._open[1]
        element = self._entered(name, attributes)
        self._cross(element, start)
        if element.role in (STYLE, UNIT) and self._lead is None:
            self._lead = start
        if name in ("sup", "sub"):  # a note's number, or an exponent
            self._run.attach()
        if name in _MILESTONES and element.role == STYLE:
            self._run.continue_word()
            self._is_inside_word = True
        # A corpus in XML is read as HTML too, and its `meta`, unlike HTML's, has content to leave out.
        if not (self._is_html and name in VOID) or element.role == LEFT_OUT:
            self._names.append(name)
            self._open.append(element)

    def end(self, name: str, start: int, is_certain: bool = False) -> None:
        """Handle an end tag. One that `is_certain` closes its element, whatever is open inside it."""
        if not self._is_html:
            depth = len(self._names) - 1
        elif is_certain and name in self._names:
            depth = len(self._names) - 1 - self._names[::-1].index(name)
        else:
            depth = open_at_end(self._names, name)
        if self._is_html and depth == len(self._names) and name not in _ROLES and self._open[-1].is_text:
            self._end_run()  # a browser makes an empty paragraph of a stray </p>
        self._close(depth, start)

    def _close(self, depth: int, start: int) -> None:
        """Close open elements until only `depth` are left."""
        while len(self._names) > depth:
            self._names.pop()
            element = self._open.pop()
            self._cross(element, start)
            if element.role != SKIPPED:
                self._lead = None

    def _cross(self, element: _Open, start: int) -> None:
        """Pass either edge of an element that lies in the innermost open one."""
        outer = self._open[-1]
        if not outer.is_text or element.role == SKIPPED:
            return
        if element.role in (BLOCK, LEFT_OUT):
            self._end_run()
        elif element.is_read != outer.is_read:
            self.other(start)
        elif element.role == UNIT or element.is_editable != outer.is_editable:
            self._run.seal()

    def text(self, start: int, end: int, is_raw: bool = False) -> None:
        """Handle a text node. Raw text has no entities."""
        text, element = self.source(start, end), self._open[-1]
        if self._is_inside_word:
            text = text.lstrip(" \t\r\n")
            start, self._is_inside_word = end - len(text), not text
        if text and element.is_read:
            if is_raw:
                self._run.add(start, end, text, element.is_editable, self._lead)
            else:
                self._run.add_escaped(start, text, self._lead, element.is_editable)
            self._lead = None
        elif element.is_text and element.is_translated and element.has_wrong_language:
            self.pass_over(start, end, _OTHER_LANGUAGE)

    def pass_over(self, start: int, end: int, why: str) -> None:
        """Record text that is not read, with the reason that the user will be given."""
        self._passed.append((start, Passed(self.source(start, end), why)))

    def write(self, source: str, base: int, changed: Changed) -> str:
        """Return the source with its changed runs. A subclass may write them in its own way."""
        return rebuilt(source, base, changed)

    def other(self, start: int) -> None:
        """Add a placeholder for something in a sentence that is not text."""
        self._run.add(start, start, OBJECT, False)

    def _end_run(self) -> None:
        if self._run.spans:
            self._runs.append(self._run)
        self._run, self._lead = Run(), None

    def boundary(self, buffer: str, limit: int) -> int:
        """Return the last offset up to `limit` at which a part may end."""
        return buffer.rfind("\n", 0, limit) + 1

    def part(self, parsed: int | None) -> Part:
        """Take the whole lines that nothing after offset `parsed` can change, or with None all the rest."""
        size, count = len(self._buffer), len(self._runs)
        if parsed is None:
            self._end_run()
            count = len(self._runs)
        else:
            limit = min(
                self._run.start if self._run.spans else parsed, parsed if self._lead is None else self._lead
            )
            size = self.boundary(self._buffer, max(0, limit - self._base))
            while count and self._runs[count - 1].end > self._base + size:
                count -= 1
                size = min(size, self.boundary(self._buffer, self._runs[count].start - self._base))
            if len(self._buffer) - size > MAX_RECORD:
                raise self.error(limit, f"a tag or paragraph has over {MAX_RECORD:,} characters; close it")
        part = part_of(self._buffer[:size], self._runs[:count], self._base, True, self.write)
        passed = [unread for start, unread in self._passed if start < self._base + size]
        self._passed = self._passed[len(passed) :]
        part = part._replace(passed=passed)
        self._buffer, self._base, self._runs = self._buffer[size:], self._base + size, self._runs[count:]
        self._line += part.source.count("\n")
        return part


def _language(attributes: Attributes) -> str | None:
    """Return the first part of an element's language tag. XML's own attribute outranks HTML's."""
    tag = attributes.get("xml:lang", attributes.get("lang"))
    if tag in _OF_WORD:
        return "ur"
    return tag and tag.strip().lower().replace("_", "-").partition("-")[0]
