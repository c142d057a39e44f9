"""Read the formats of large corpora, whose records are lines or rows: text, JSON Lines, CSV and Parquet.

Where it can, a reader yields `Block`s, so that the workers and not the first process parse them. Each
reader is imported when it is needed, to keep the start of a command quick.
"""

import re
from collections.abc import Iterator

from wordseg_lm.files.skipping import BadBytesKept
from wordseg_lm.files.source import Source
from wordseg_lm.files.sources import Advance, display_name, read_bytes, split_lines
from wordseg_lm.formats import text
from wordseg_lm.formats.kinds import KINDS, TEXT, Kind, kind_named_by, kind_of, parts_of
from wordseg_lm.formats.part import Block, Part, Request

_OBJECT_LINE = re.compile(r'\{\s*".*\}\s*')
_SAMPLE = 20  # lines


def open_source(path: str, encoding: str | None, request: Request, advance: Advance | None = None) -> Source:
    """Open a file. If bad records are to be skipped, bytes that cannot be decoded stay in its text."""
    bad_bytes = BadBytesKept() if request.skips_bad else None
    return Source(display_name(path), read_bytes(path, advance), encoding, bad_bytes)


def _goes_on_as_json_lines(source: Source) -> bool:
    """Tell whether most of the lines after the first are JSON objects, though the first may be bad."""
    lines = [line for line, _ in split_lines(source.start())[1:_SAMPLE] if line.strip()]
    return 2 * sum(_OBJECT_LINE.fullmatch(line) is not None for line in lines) > len(lines)


def checked_kind(source: Source, request: Request, given: str | None) -> Kind:
    """Tell the kind of a file from `open_source`. Only one that has records may have bad bytes."""
    kind = kind_of(source, request, given)
    is_certain = kind.is_binary or kind_named_by(source.name) not in (None, KINDS["json"], KINDS["jsonl"])
    if request.skips_bad and kind.is_table and not (given or is_certain) and _goes_on_as_json_lines(source):
        kind = KINDS["jsonl"]
    if isinstance(source.skipped, BadBytesKept) and not kind.has_records:
        source.skipped.refuse()
    return kind


def pieces_to_repair(
    source: Source, request: Request, kind: Kind, is_kind_given: bool, is_shown: bool, longest: int
) -> Iterator[Part | Block]:
    """Yield a file of any kind as `parts_of` does, but in blocks of up to `longest` characters if it can."""
    if kind == TEXT:
        return text.blocks(source, request, longest)
    if kind == KINDS["jsonl"]:
        from wordseg_lm.formats import json_values

        is_sure = is_kind_given or request.fields
        return json_values.line_blocks(source, request, longest, None if is_sure else kind.fragile)
    if kind == KINDS["parquet"]:
        from wordseg_lm.formats import parquet

        return parquet.blocks(source, request)
    return parts_of(source, request, kind, is_kind_given, is_shown)


def pieces_to_filter(source: Source, request: Request, kind: Kind) -> Iterator[Part | Block]:
    """Yield a file that has records, with one text for each."""
    if kind == TEXT:
        return text.records(source, request)
    if kind == KINDS["jsonl"]:
        from wordseg_lm.formats import json_values

        return json_values.line_records(source, request)
    if kind == KINDS["parquet"]:
        from wordseg_lm.formats import parquet

        return parquet.records(source, request)
    from wordseg_lm.formats import delimited

    return delimited.records(source, request, "\t" if kind == KINDS["tsv"] else ",")
