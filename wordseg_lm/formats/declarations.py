"""Rewrite the encoding that an XML or HTML document declares, since its copy is written in UTF-8."""

import re
from collections.abc import Iterator

from wordseg_lm.script.edits import edited

_XML_DECLARATION = re.compile(r"""\s*<\?xml[^>]{0,99}?encoding\s*=\s*["']([\w.:-]+)""")
# Comments, scripts and the body are matched too, so that a <meta> tag inside one of them is passed over.
_META_TAG = re.compile(
    r"""(?is)<!--.*?(?:-->|\Z)|<script\b.*?(?:</script|\Z)|<body[\s>].*|(<meta\s(?:[^<>"']|"[^"]*"|'[^']*'){0,999})"""
)
_ATTRIBUTE = re.compile(r"""([^\s=/]+)\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s"'/]+(?:/[^\s"']+)?))""")
_CHARSET = re.compile(r"(?i)charset\s*=\s*([\w.:-]+)")


def _name_spans(start: str) -> Iterator[tuple[int, int]]:
    """Yield the span of each encoding's name in the start of a document."""
    if declaration := _XML_DECLARATION.match(start):
        yield declaration.span(1)
    for tag in _META_TAG.finditer(start):
        attributes = _ATTRIBUTE.finditer(start, *tag.span(1)) if tag[1] else ()
        spans = {attribute[1].lower(): attribute.span(attribute.lastindex or 0) for attribute in attributes}
        if "charset" in spans:
            yield spans["charset"]
        elif start[slice(*spans.get("http-equiv", (0, 0)))].lower() == "content-type":
            yield from (
                charset.span(1) for charset in _CHARSET.finditer(start, *spans.get("content", (0, 0)))
            )


def declared_as_utf8(start: str) -> tuple[str, bool]:
    """Return the start of a document with each declaration changed to UTF-8, and whether it has any."""
    spans = list(_name_spans(start))
    outdated = (span for span in spans if start[slice(*span)].strip().lower() not in ("utf-8", "utf8"))
    return edited(start, ((*span, "UTF-8") for span in outdated)), bool(spans)
