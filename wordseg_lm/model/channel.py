"""Reads and writes the channel model of OCR errors (Brill and Moore, 2000).

It counts how often a recogniser reads each short string, the truth, as another, the reading.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from wordseg_lm.errors import ModelError
from wordseg_lm.files.sources import read_lines
from wordseg_lm.script.letters import ALPHABET, ARABIC_HEH

FORMAT = 1
LONGEST = 6  # characters on either side of a confusion
COMMA = "،"
_NAME = "wordseg-lm channel"
_TRUTH, _READING = f"[{ALPHABET}_{COMMA}]{{0,{LONGEST}}}", f"[{ALPHABET}{ARABIC_HEH}_]{{0,{LONGEST}}}"
_ROW = rf"(?!\t\t){_TRUTH}\t{_READING}\t[1-9][0-9]{{0,14}}\t[1-9][0-9]{{0,14}}"
_NOT_ROW = re.compile(rf"(?m)^(?!{_ROW}$).*\S")


class Confusion(NamedTuple):
    """One row of a channel model. P(reading | truth) is about `seen / total`."""

    truth: str
    reading: str
    seen: int  # how often the truth was read so
    total: int  # how often the truth occurred


def channel_lines(confusions: list[Confusion]) -> Iterator[str]:
    """Yield the lines of a channel file. An underscore stands for a space."""
    yield f"{_NAME} {FORMAT}\n"
    for truth, reading, seen, total in sorted(confusions):
        yield f"{truth}\t{reading}\t{seen}\t{total}\n".replace(" ", "_")


def read_channel(path: str) -> list[Confusion]:
    return parse_channel("\n".join(read_lines(path)), path)


def parse_channel(content: str, path: str) -> list[Confusion]:
    """Return the confusions in the text of a channel file. `path` is for error messages.

    The text is checked and split as a whole, which is several times quicker than by line.
    """
    first_line, _, rows = content.partition("\n")
    name, _, version = first_line.strip().rpartition(" ")
    if name != _NAME or not re.fullmatch("[0-9]{1,9}", version):
        raise ModelError(f"{path}: is not a channel; make one with `lm-build channel`")
    if int(version) > FORMAT:
        raise ModelError(
            f"{path}: has channel format {version}, and this release reads up to {FORMAT}; upgrade"
        )
    if bad_row := _NOT_ROW.search(rows):
        number = rows.count("\n", 0, bad_row.start()) + 2
        raise ModelError(f"{path}, line {number}: expected a truth, a reading and two counts; learn it again")
    cells = "\t".join(filter(str.strip, rows.split("\n"))).replace("_", " ").split("\t")
    if len(cells) < 4:
        raise ModelError(f"{path}: has no confusions; learn it again")
    seen = list(map(int, cells[2::4]))
    return list(
        map(Confusion._make, zip(cells[::4], cells[1::4], seen, map(max, seen, map(int, cells[3::4]))))
    )
