"""Read the text nodes of HTML. The parser forgives every fault, so it reads a corpus's XML too."""

from collections.abc import Iterator

from wordseg_lm.files.source import Source
from wordseg_lm.formats.declarations import declared_as_utf8
from wordseg_lm.formats.flow import Flow
from wordseg_lm.formats.markup import HtmlParser
from wordseg_lm.formats.part import BLOCK_LENGTH, Part, Request, gathered

_UNCLOSED = "a tag or a comment before them is never closed; close it, or use --as text"
_HEAD = 65_536  # characters in which an encoding may be declared


def read(source: Source, request: Request) -> Iterator[Part]:
    start, is_declared = declared_as_utf8(source.start(_HEAD))
    source.replace_start(start)
    source.saved.needs_byte_order_mark |= source.saved.has_byte_order_mark and not is_declared
    flow = Flow(source.name, True, request.for_corpus)
    parser = HtmlParser(flow)
    for text, is_last in gathered(source.blocks(), lambda: max(BLOCK_LENGTH, len(parser.rawdata))):
        text = text.replace("<![CDATA[", "").replace("]]>", "") if request.for_corpus else text
        flow.feed(text)
        parser.take(text)
        if is_last:
            parser.finish()
            if (rest := parser.rawdata).startswith("<"):
                flow.pass_over(parser.here(), parser.here() + len(rest), _UNCLOSED)
        yield flow.part(None if is_last else parser.here())
