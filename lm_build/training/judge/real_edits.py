"""Labelled edits of real text, which a file names by their place and not by their words.

Each row has four fields, with tabs between: a digest of the line's text, the gaps at which the edit adds a
break, those at which it removes one, and the label. Gap `i` lies before the line's letter `i`. Any further
field is for the person who labels, and is not read.
"""

import hashlib
import re
from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from wordseg_lm.errors import InputError
from wordseg_lm.files.sources import display_name, read_lines

# The edit repairs a slip; the text was right; both forms are in use; neither is right, or it cannot be told.
RIGHT, WRONG, EITHER, NEITHER = "right", "wrong", "either", "neither"
UNLABELLED = "?"
_GAPS = r"(?:[0-9]{1,9}(?:,[0-9]{1,9})*)?"
_ROW = re.compile(
    rf"([0-9a-f]{{12}})\t({_GAPS})\t({_GAPS})\t({RIGHT}|{WRONG}|{EITHER}|{NEITHER}|\?)(?:\t.*)?"
)


class Gaps(NamedTuple):
    """The gaps that an edit changes."""

    added: tuple[int, ...]
    removed: tuple[int, ...]


LineLabels = dict[Gaps, str]


def digest(line: str) -> str:
    """Return the name of a line in a file of labels."""
    return hashlib.blake2b(line.encode(errors="replace"), digest_size=6).hexdigest()


def label_row(line: str, gaps: Gaps, label: str) -> str:
    """Return the row that labels an edit of a line."""
    return "\t".join([digest(line), *(",".join(map(str, side)) for side in gaps), label])


def read_labels(paths: Iterable[str]) -> dict[str, LineLabels]:
    """Return the labels of each line, by its digest. A row that starts with # is a comment."""
    labels: defaultdict[str, LineLabels] = defaultdict(dict)
    for path in paths:
        for number, line in enumerate(read_lines(path), 1):
            row = "\t".join(cell.strip(' "') for cell in line.split("\t")).strip()
            if not row or row.startswith("#"):
                continue
            if not (fields := _ROW.fullmatch(row.lower())):
                raise InputError(
                    f"{display_name(path)}, line {number}: expected a line's digest, two lists of gaps and "
                    f"one of {RIGHT}, {WRONG}, {EITHER} and {NEITHER}, with tabs between; "
                    "correct or delete the row"
                )
            added, removed = (tuple(map(int, filter(None, fields[side].split(",")))) for side in (2, 3))
            if fields[4] != UNLABELLED:
                labels[fields[1]][Gaps(added, removed)] = fields[4]
    return dict(labels)
