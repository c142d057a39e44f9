"""What would change in a file, as the hunks of a unified diff with no context lines."""

import re
from collections.abc import Iterator
from itertools import groupby

_LINE = re.compile(r"[^\n]*\n|[^\n]+")  # to `patch`, only LF ends a line


def _changed_runs(old: list[str], new: list[str]) -> Iterator[tuple[int, int, int, int]]:
    if len(old) == len(new):
        for differs, group in groupby(range(len(old)), lambda index: old[index] != new[index]):
            if differs and (run := list(group)):
                yield run[0], run[-1] + 1, run[0], run[-1] + 1
        return
    from rapidfuzz.distance import Indel  # only a document gains and loses lines

    for is_same, steps in groupby(Indel.opcodes(old, new), lambda step: step.tag == "equal"):
        if not is_same and (edits := list(steps)):
            yield edits[0].src_start, edits[-1].src_end, edits[0].dest_start, edits[-1].dest_end


def _place(line: int, start: int, end: int) -> str:
    return f"{line + start}" if end == start + 1 else f"{line + start - (start == end)},{end - start}"


def hunks(before: str, after: str, line: int) -> str:
    """`line` is the number of the first line of both."""
    if before == after:
        return ""
    old, new, found = _LINE.findall(before), _LINE.findall(after), []
    for start, end, new_start, new_end in _changed_runs(old, new):
        found.append(f"@@ -{_place(line, start, end)} +{_place(line, new_start, new_end)} @@\n")
        for sign, texts in (("-", old[start:end]), ("+", new[new_start:new_end])):
            found += (
                sign + t + ("" if t.endswith("\n") else "\n\\ No newline at end of file\n") for t in texts
            )
    return "".join(found)
