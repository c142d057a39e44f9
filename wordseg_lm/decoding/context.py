"""Carries the input before a line, which is all that a line's result depends on besides the line.

Nothing after it is used, so a file, a pipe and any number of processes all give the same output.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from wordseg_lm.files.sources import split_lines

CONTEXT_LENGTH = 4000  # how many characters before a line can affect it
CHUNK_LENGTH = 3000  # characters; a longer line is decoded in chunks, so that memory stays flat


class Hint(NamedTuple):
    """What an OCR engine reports of one word of a line."""

    start: int
    end: int
    confidence: float | None  # from 0 to 1
    letters: str  # the letters of its alternative readings


class Protected(NamedTuple):
    """A span of a line that must not change. `line.py` lists the reasons."""

    start: int
    end: int
    reason: int


class Context:
    """A whole line, its line ending, and the text round it. What is being decoded starts at `text[start]`."""

    def __init__(
        self, line: str, ending: str = "", text: str = "", start: int = 0, hints: Sequence[Hint] = ()
    ) -> None:
        self.line, self.ending, self.text, self.start, self.hints = line, ending, text, start, hints
        self.spans: Sequence[Protected] = ()

    def before(self, size: int) -> str:
        """Return the `size` characters before the line, or as many as there are."""
        return self.text[self.start - size if size < self.start else 0 : self.start]


def lines_in_context(text: str, before: str = "", hints: Sequence[Hint] = ()) -> Iterator[Context]:
    """Yield the context of each line of a text, which comes after `before`."""
    whole, start = before + text, len(before)
    for line, ending in split_lines(text):
        yield Context(line, ending, whole, start, hints)
        start += len(line) + len(ending)


def following(before: str, text: str) -> str:
    """Return the `before` of the text that follows `text`."""
    ending = "" if text.endswith(("\n", "\r")) else "\n"
    return (before + text[-CONTEXT_LENGTH:] + ending)[-CONTEXT_LENGTH:]
