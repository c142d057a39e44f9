"""What would change in a file, as the hunks of a unified diff with no context lines."""

import re
from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

_LINE = re.compile(r"[^\n]*\n|[^\n]+")  # to `patch`, only LF ends a line
_NO_LINE_END = "\n\\ No newline at end of file\n"


def _changed_runs(old: list[str], new: list[str]) -> Iterator[tuple[int, int, int, int]]:
    """Yield the start and end of each run of lines that differ, among the old lines and among the new."""
    if len(old) == len(new):
        for differs, group in groupby(range(len(old)), lambda index: old[index] != new[index]):
            if differs and (run := list(group)):
                yield run[0], run[-1] + 1, run[0], run[-1] + 1
        return
    from rapidfuzz.distance import Indel  # only a document gains and loses lines

    for is_same, steps in groupby(Indel.opcodes(old, new), lambda step: step.tag == "equal"):
        if not is_same and (edits := list(steps)):
            yield edits[0].src_start, edits[-1].src_end, edits[0].dest_start, edits[-1].dest_end


def _line_range(first: int, count: int) -> str:
    """Write a range as a hunk's header has it. An empty one is named by the line before it."""
    return f"{first}" if count == 1 else f"{first - (count == 0)},{count}"


class Hunk(NamedTuple):
    """Some lines that take the place of others. Each start is an index among the lines that were compared."""

    old_start: int
    old: list[str]
    new_start: int
    new: list[str]

    def written(self, first_line: int, byte_order_mark: str = "") -> str:
        """Write the hunk, given the number in its file of the first line that was compared."""
        sides = ("-", first_line + self.old_start, self.old), ("+", first_line + self.new_start, self.new)
        ranges = " ".join(sign + _line_range(first, len(lines)) for sign, first, lines in sides)
        body = (
            sign + byte_order_mark * (number == 1) + line + _NO_LINE_END * (not line.endswith("\n"))
            for sign, first, lines in sides
            for number, line in enumerate(lines, first)
        )
        return f"@@ {ranges} @@\n{''.join(body)}"


def hunks(before: str, after: str) -> list[Hunk]:
    """Compare two texts line by line."""
    if before == after:
        return []
    old, new = _LINE.findall(before), _LINE.findall(after)
    return [
        Hunk(start, old[start:end], new_start, new[new_start:new_end])
        for start, end, new_start, new_end in _changed_runs(old, new)
    ]
