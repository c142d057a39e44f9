"""Read the text nodes of XML."""

from collections.abc import Iterable, Iterator

from wordseg_lm.files.source import Source
from wordseg_lm.formats import html
from wordseg_lm.formats.declarations import declared_as_utf8
from wordseg_lm.formats.flow import Flow
from wordseg_lm.formats.markup import XmlParser
from wordseg_lm.formats.part import Part, Request, gathered


def parts(name: str, blocks: Iterable[str], flow: Flow) -> Iterator[Part]:
    """Parse blocks of XML into a flow, and yield its parts as they are completed."""
    parser, is_empty = XmlParser(flow, name), True
    for text, is_last in gathered(blocks, lambda: parser.unparsed() // 2):
        is_empty = is_empty and not text
        flow.feed(text)
        parser.take(text, is_last and not is_empty)
        yield flow.part(None if is_last else parser.parsed())


def read(source: Source, request: Request) -> Iterator[Part]:
    if request.for_corpus:
        return html.read(source, request)
    source.replace_start(declared_as_utf8(source.start())[0])
    return parts(source.name, source.blocks(), Flow(source.name, False))
