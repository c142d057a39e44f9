"""The runs of text in HTML or XML, from the events of either parser, as the file streams by."""

import re
from collections.abc import Mapping

from wordseg_lm.errors import InputError
from wordseg_lm.formats.part import MAX_DEPTH, MAX_RECORD, Part
from wordseg_lm.formats.runs import OBJECT, Run, part_of


def _names(text: str) -> frozenset[str]:
    return frozenset(text.split())


# A word or a sentence goes on across these, in HTML and in TEI, JATS, DocBook, XLIFF and their like.
_INLINE = _names(
    "a abbr annotation b bdi bdo big bold cite del dfn em emph emphasis font foreign g hi i ins italic "
    "mark mrk name nobr orgname persname placename q ref rs s small span strike strong sub sup term time "
    "u w wbr"
)
_INLINE_CODE = _names("code kbd samp tt var math")
_NOT_TEXT = _INLINE_CODE | _names("pre script style textarea xmp listing programlisting")
_NOT_PROSE = _names("head meta metadata teiheader nav footer template")
_VOID = _names("area base br col embed hr img input link meta param source track wbr")
_DECLARATION = re.compile(
    r"""(?i)(\A\s*<\?xml[^>]{0,99}?encoding\s*=\s*["']|<meta[^<>]{0,999}?charset\s*=\s*["']?)([\w.:-]+)"""
)


def declared_as_utf8(start: str) -> tuple[str, bool]:
    """The start of a document with its encoding declared as what is written, and whether it declares one."""
    end = found.start() if (found := re.search(r"(?i)<body[\s>]", start)) else len(start)
    head, count = _DECLARATION.subn(
        lambda found: found[0] if found[2].lower() in ("utf-8", "utf8") else f"{found[1]}UTF-8", start[:end]
    )
    return head + start[end:], count > 0


class Flow:
    """Offsets count from the start of the file."""

    def __init__(self, name: str, is_html: bool, for_corpus: bool = False) -> None:
        self._name, self._is_html, self._for_corpus = name, is_html, for_corpus
        self._buffer, self._base, self._line = "", 0, 1
        self._runs: list[Run] = []
        self._run = Run()
        self._lead: int | None = None  # the first of the inline start tags since the last text
        self._skipped, self._depth = "", 0  # the element whose content is not text, and how deep in it we are
        self._open = 0

    def feed(self, block: str) -> None:
        self._buffer += block

    def source(self, start: int, end: int) -> str:
        return self._buffer[start - self._base : end - self._base]

    def error(self, position: int, problem: str) -> InputError:
        line = self._line + self._buffer.count("\n", 0, position - self._base)
        return InputError(f"{self._name}, line {line}: {problem}")

    def _is_left_out(self, name: str, attributes: Mapping[str, str | None]) -> bool:
        if name in _NOT_TEXT or attributes.get("translate") == "no":
            return not (self._is_html and name in _VOID)
        if not self._for_corpus:  # an option with no value is sent to the server as it is written
            return self._is_html and name == "option" and "value" not in attributes
        # Pages often declare English as a whole, so only a quotation's language is believed.
        language = (attributes.get("lang") or attributes.get("xml:lang") or "")[:2].lower()
        is_quoted = name in _INLINE and language in ("ar", "fa")
        return is_quoted or (name in _NOT_PROSE and not (name == "meta" and attributes))

    def begin(self, name: str, attributes: Mapping[str, str | None], start: int) -> None:
        self._open += not self._is_html  # HTML leaves out end tags, and nothing here depends on its depth
        if self._open > MAX_DEPTH:
            raise self.error(start, f"elements are nested over {MAX_DEPTH} deep; flatten the document")
        if (self._skipped, name) in (("head", "body"), ("option", "option")):  # their end tags are optional
            self._skipped = ""
        if self._skipped:
            self._depth += name == self._skipped
        elif self._is_left_out(name, attributes):
            self._skipped, self._depth = name, 1
            self.other(start) if name in _INLINE_CODE and not self._for_corpus else self._end_run()
        elif name in _INLINE:
            self._lead = start if self._lead is None else self._lead
        else:
            self._end_run()

    def end(self, name: str) -> None:
        self._open -= not self._is_html
        if self._skipped:
            self._depth -= name == self._skipped or (self._skipped, name) == ("option", "select")
            self._skipped = self._skipped if self._depth else ""
        elif name in _INLINE:
            self._lead = None
        else:
            self._end_run()

    def text(self, start: int, end: int, is_raw: bool = False) -> None:
        """Raw text, as in a CDATA section, has no entities."""
        if not self._skipped and start < end:
            if is_raw:
                self._run.add(start, end, self.source(start, end), True, self._lead)
            else:
                self._run.add_escaped(start, self.source(start, end), self._lead)
            self._lead = None

    def other(self, start: int) -> None:
        """Something in a sentence that is not text."""
        self._run.add(start, start, OBJECT, False)

    def _end_run(self) -> None:
        if self._run.spans:
            self._runs.append(self._run)
            self._run = Run()
        self._lead = None

    def part(self, parsed: int | None) -> Part:
        """The whole lines that nothing after offset `parsed` can change. With None, all that is left."""
        size = len(self._buffer)
        if parsed is None:
            self._end_run()
        else:
            limit = min(
                self._run.start if self._run.spans else parsed, parsed if self._lead is None else self._lead
            )
            size = self._buffer.rfind("\n", 0, max(0, limit - self._base)) + 1
            for run in reversed(self._runs):
                if run.start < self._base + size < run.end:
                    size = self._buffer.rfind("\n", 0, run.start - self._base) + 1
            if len(self._buffer) - size > MAX_RECORD:
                raise self.error(limit, f"a tag or paragraph has over {MAX_RECORD:,} characters; close it")
        count = (
            len(self._runs) if parsed is None else sum(run.start < self._base + size for run in self._runs)
        )
        part = part_of(self._buffer[:size], self._runs[:count], self._base, wraps=True)
        self._buffer, self._base, self._runs = self._buffer[size:], self._base + size, self._runs[count:]
        self._line += part.source.count("\n")
        return part
