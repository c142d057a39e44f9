"""Converting offsets between code points, as Python counts, and UTF-16 units, as JavaScript and Java do."""

import re
from bisect import bisect_left

_TWO_UNITS = re.compile("[\U00010000-\U0010ffff]")


class Utf16Offsets:
    """The offsets of one text. They differ only after a character that takes two units, such as an emoji."""

    def __init__(self, text: str) -> None:
        self._code_points = [match.start() for match in _TWO_UNITS.finditer(text)]
        self._units = [offset + earlier for earlier, offset in enumerate(self._code_points)]

    def from_code_points(self, offset: int) -> int:
        return offset + bisect_left(self._code_points, offset)

    def to_code_points(self, offset: int) -> int:
        return offset - bisect_left(self._units, offset)
