"""Plain text: all of it is repaired."""

from collections.abc import Iterator

from wordseg_lm.files.source import Source
from wordseg_lm.formats.part import Part, Request, small_blocks


def read(source: Source, _request: Request) -> Iterator[Part]:
    return (Part(block, [block], "".join) for block in small_blocks(source))
