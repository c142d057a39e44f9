"""SubRip and WebVTT: the text of each cue, which runs from its times to the next blank line."""

import re
from collections.abc import Iterator

from wordseg_lm.files.source import Source
from wordseg_lm.files.sources import split_lines
from wordseg_lm.formats.part import Part, Request, small_blocks
from wordseg_lm.formats.runs import ENTITY, Run, part_of

_TIMES = re.compile(r"\s*[\d:.,]+\s*-->\s*[\d:.,]+")
_MARKUP = re.compile(
    r"(?P<closing></[^<>]{0,99}>)|(?P<opening><[A-Za-z0-9][^<>]{0,999}>|\{\\[^{}]{0,999}\})"
    rf"|(?P<entity>{ENTITY})"
)


def _run(line: str, base: int) -> Run:
    run, lead, start = Run(), None, 0
    for found in _MARKUP.finditer(line):
        if start < found.start():
            run.add(base + start, base + found.start(), line[start : found.start()], True, lead)
            lead = None
        if found.lastgroup == "entity":
            run.add_escaped(base + found.start(), found[0], lead)
        lead = (base + found.start() if lead is None else lead) if found.lastgroup == "opening" else None
        start = found.end()
    run.add(base + start, base + len(line), line[start:], True, lead)
    return run


def read(source: Source, _request: Request) -> Iterator[Part]:
    is_in_cue = False
    for block in small_blocks(source):
        runs, position = [], 0
        for line, ending in split_lines(block):
            if (is_times := _TIMES.match(line) is not None) or not line.strip():
                is_in_cue = is_times
            elif is_in_cue and not line.strip().isdigit():  # the next cue's number, if no blank line came
                runs.append(_run(line, position))
            position += len(line) + len(ending)
        yield part_of(block, runs)
