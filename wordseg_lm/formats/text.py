"""Plain text: all of it is repaired."""

from collections.abc import Iterator
from functools import partial

from wordseg_lm.files.source import Source
from wordseg_lm.formats.part import DROPPED, Part, Request, small_blocks


def read(source: Source, _request: Request) -> Iterator[Part]:
    return (
        Part(block, [block], "".join, in_source=lambda _, offset: offset) for block in small_blocks(source)
    )


def _kept(lines: list[tuple[str, str]], name: str | None, scores: list[str]) -> str:
    """Plain lines have no names, so a score is added after a tab."""
    kept = ((line, ending, score) for (line, ending), score in zip(lines, scores) if score != DROPPED)
    return "".join([f"{line}\t{score}{ending}" if name else line + ending for line, ending, score in kept])


def records(source: Source, _request: Request, name: str | None) -> Iterator[Part]:
    for block in small_blocks(source):
        lines = source.lines_of(block)
        yield Part(block, [line for line, _ in lines], partial(_kept, lines, name))
