"""Leaving alone letters that are named one by one, as in a triangle ا ب ج."""

import re
from itertools import groupby

from wordseg_lm.decoding.gaps.row import Row
from wordseg_lm.model.lexicon import Lexicon

_LONE_LETTERS = re.compile(r"(?<!\w)[\u0621-\u06d3] [\u0621-\u06d3] [\u0621-\u06d3](?!\w)")
_BROKEN_WORD = -4.0  # log10 frequency; letters that spell so common a word are that word


def protect(row: Row, line: str, lexicon: Lexicon) -> None:
    if not _LONE_LETTERS.search(line):
        return
    gaps, units = row.gaps, row.units

    def is_lone(index: int) -> bool:
        return len(units[index]) == 1 and all(g.separator or not g.labelled for g in gaps[index : index + 2])

    for lone, group in groupby(range(len(units)), is_lone):
        run = list(group)
        if lone and len(run) > 2 and lexicon.frequency("".join(units[run[0] : run[-1] + 1])) < _BROKEN_WORD:
            for index in range(run[0], run[-1] + 2):
                gaps[index] = gaps[index].frozen()
