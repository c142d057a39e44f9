"""Read SubRip and WebVTT. The text of a cue runs from its times to the next empty line."""

import re
from collections.abc import Iterator
from itertools import pairwise

from wordseg_lm.files.source import Source
from wordseg_lm.files.sources import split_lines
from wordseg_lm.formats.audit import urdu_letters
from wordseg_lm.formats.part import Part, Passed, Request, small_blocks
from wordseg_lm.formats.runs import ENTITY, Run, part_of

_TIMES = re.compile(r"\s*[\d:.,]+\s*-->\s*[\d:.,]+")
_NOTES = ("WEBVTT", "NOTE", "STYLE", "REGION")
_OUTSIDE = "no times come before them; join them to their cue, or use --as text"
_MARKUP = re.compile(
    r"(?P<closing></[^<>]{0,99}>)|(?P<opening><[A-Za-z0-9][^<>]{0,999}>|\{\\[^{}]{0,999}\})"
    rf"|(?P<entity>{ENTITY})"
)
_SHOWN_LINE = re.compile(r"(?i)<br\s*/?>|((?:(?!<br\s*/?>).)+)")  # a player breaks the line at <br>


def _run(line: str, base: int) -> Run:
    """Return the text of a line that starts at offset `base`, without its tags."""
    run, lead, start = Run(), None, 0
    for markup in _MARKUP.finditer(line):
        if start < markup.start():
            run.add(base + start, base + markup.start(), line[start : markup.start()], True, lead)
            lead = None
        if markup.lastgroup == "entity":
            run.add_escaped(base + markup.start(), markup[0], lead)
        lead = (base + markup.start() if lead is None else lead) if markup.lastgroup == "opening" else None
        start = markup.end()
    run.add(base + start, base + len(line), line[start:], True, lead)
    return run


def read(source: Source, _request: Request) -> Iterator[Part]:
    is_in_cue = is_in_note = False
    held = ""  # a line outside any cue, which is an id if times follow it
    for block in small_blocks(source):
        runs, kept, passed, position = [], [], [], 0
        lines = split_lines(block)
        for (line, ending), (next_line, _) in pairwise([*lines, ("", "")]):
            is_times = _TIMES.match(line) is not None
            passed += [Passed(held, _OUTSIDE)] if held and not is_times else []
            held = ""
            is_cue_number = line.strip().isdigit() and _TIMES.match(next_line)
            if is_in_cue and line and not is_times and not is_cue_number:
                runs += [
                    _run(shown[0], position + shown.start())
                    for shown in _SHOWN_LINE.finditer(line)
                    if shown[1]
                ]
                kept += [markup[0] for markup in _MARKUP.finditer(line)]
            else:
                is_in_note = bool(line) and not is_times and (is_in_note or line.startswith(_NOTES))
                is_in_cue = is_times or (is_in_cue and bool(line))
                held = "" if is_in_note or is_times else line
                kept.append(line)
            position += len(line) + len(ending)
        yield part_of(block, runs)._replace(kept=urdu_letters("".join(kept)), passed=passed)
    if held:
        yield Part("", [], "".join, passed=[Passed(held, _OUTSIDE, "the last line")])
