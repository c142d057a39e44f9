"""The input before a line, which is all that a line's result depends on besides the line.

Nothing after it is used, so a file, a pipe and any number of processes all give the same output.
"""

from collections.abc import Iterator

from wordseg_lm.reading.sources import split_lines

REMEMBERED = 4000  # characters


def lines_in_context(text: str, before: str = "") -> Iterator[tuple[str, str, str]]:
    """Each line, its ending, and the text before it."""
    whole, position = before + text, len(before)
    for line, ending in split_lines(text):
        yield line, ending, whole[max(0, position - REMEMBERED) : position]
        position += len(line) + len(ending)
