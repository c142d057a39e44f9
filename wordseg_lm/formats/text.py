"""Read plain text. All of it is repaired, and to a filter each line is a record."""

from collections.abc import Iterator
from functools import partial

from wordseg_lm.files.lines import count_line_ends
from wordseg_lm.files.skipping import has_bad_bytes, undecodable
from wordseg_lm.files.source import Source
from wordseg_lm.files.sources import split_lines
from wordseg_lm.formats.part import (
    BLOCK_LENGTH,
    LONG_BLOCK,
    Block,
    Part,
    Request,
    Verdict,
    kept_and_rejected,
    small_blocks,
)

_Line = tuple[str, str]  # its text and its ending


def _same_offset(_index: int, offset: int) -> int:
    return offset


def _bad_lines(name: str, lines: list[_Line], first_line: int) -> dict[int, str]:
    """Describe each line that has bad bytes, by its index."""
    return {
        index: undecodable(f"{name}, line {first_line + index}")
        for index, (line, _) in enumerate(lines)
        if has_bad_bytes(line)
    }


def _unmasked(lines: list[_Line], bad_lines: dict[int, str], repaired: list[str]) -> str:
    new_lines = enumerate(split_lines(repaired[0]))
    return "".join(["".join(lines[index] if index in bad_lines else line) for index, line in new_lines])


def _part(name: str, request: Request, text: str, first_line: int) -> Part:
    """Parse a block. A line with bad bytes is hidden from the repair behind as many U+FFFD."""
    if not (request.skips_bad and has_bad_bytes(text)):
        return Part(text, [text], "".join, in_source=_same_offset)
    lines = split_lines(text)
    bad_lines = _bad_lines(name, lines, first_line)
    masked = "".join(
        ("\ufffd" * len(line) if index in bad_lines else line) + ending
        for index, (line, ending) in enumerate(lines)
    )
    rebuilt = partial(_unmasked, lines, bad_lines)
    return Part(text, [masked], rebuilt, in_source=_same_offset, bad_records=list(bad_lines.values()))


def blocks(source: Source, request: Request, longest: int = BLOCK_LENGTH) -> Iterator[Block]:
    """Yield the file as blocks, each of which holds one text."""
    line = 1
    for text in small_blocks(source, longest):
        yield Block(partial(_part, source.name, request, text, line))
        line += count_line_ends(text) if request.skips_bad else 0  # only a bad line is ever named


def read(source: Source, request: Request) -> Iterator[Part]:
    return (block.part() for block in blocks(source, request))


def _filtered(
    request: Request, lines: list[_Line], bad_lines: dict[int, str], verdicts: list[Verdict]
) -> tuple[str, str]:
    """Sort the lines by their verdicts. A line has no names, so each figure is added after a tab."""
    remaining, records = iter(verdicts), []
    for index, (line, ending) in enumerate(lines):
        is_kept, figures = Verdict(request.on_bad == "copy") if index in bad_lines else next(remaining)
        added = "".join(["\t" if figure is None else f"\t{figure}" for figure in figures])
        records.append((is_kept, line + added + ending))
    return kept_and_rejected(records)


def _records_part(name: str, request: Request, text: str | list[_Line], first_line: int) -> Part:
    lines = split_lines(text) if isinstance(text, str) else text
    bad_lines = _bad_lines(name, lines, first_line) if request.skips_bad else {}
    texts = [line for index, (line, _) in enumerate(lines) if index not in bad_lines]
    rebuilt = partial(_filtered, request, lines, bad_lines)
    return Part("", texts, rebuilt, bad_records=list(bad_lines.values()))


def records(source: Source, request: Request) -> Iterator[Block]:
    line = 1
    for text in small_blocks(source, LONG_BLOCK):
        # Whether a lone CR ends a line depends on the text before it, which only the source has seen.
        has_lone_return = "\r" in text and text.count("\r") > text.count("\r\n")
        lines = source.lines_of(text) if has_lone_return or line == 1 else None
        yield Block(partial(_records_part, source.name, request, lines or text, line))
        line += len(lines) if lines else text.count("\n")
