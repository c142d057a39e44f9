"""The input before a line, which is all that a line's result depends on besides the line.

Nothing after it is used, so a file, a pipe and any number of processes all give the same output.
"""

from collections.abc import Sequence
from typing import NamedTuple

from wordseg_lm.files.sources import split_lines

REMEMBERED = 4000  # characters


class Hint(NamedTuple):
    """What a recogniser says of one word of a line."""

    start: int
    end: int
    confidence: float | None  # from 0 to 1
    letters: str  # those of its other readings


class Context:
    """The text before a position, and any hints on the line that starts there."""

    __slots__ = ("_whole", "end", "hints")

    def __init__(self, whole: str, end: int, hints: Sequence[Hint] = ()) -> None:
        self._whole, self.end, self.hints = whole, end, hints

    def last(self, size: int) -> str:
        return self._whole[max(0, self.end - size) : self.end]


NOTHING = Context("", 0)


def lines_in_context(
    text: str, before: str = "", hints: Sequence[Hint] = ()
) -> list[tuple[str, str, Context]]:
    """Each line, its ending, and what came before it."""
    whole, position, found = before + text, len(before), []
    for line, ending in split_lines(text):
        found.append((line, ending, Context(whole, position, hints)))
        position += len(line) + len(ending)
    return found


def following(before: str, text: str) -> str:
    """What the text after this one remembers."""
    ending = "" if text.endswith(("\n", "\r")) else "\n"
    return (before + text[-REMEMBERED:] + ending)[-REMEMBERED:]
