"""Reading a recogniser's n-best lists."""

import math
from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import NamedTuple

from wordseg_lm.errors import InputError


class Hypothesis(NamedTuple):
    id: str
    score: float  # the recogniser's own; higher is better
    text: str


def _hypotheses(lines: Iterable[str], name: str) -> Iterator[Hypothesis]:
    for number, line in enumerate(lines, 1):
        if not line.strip():
            continue
        fields = line.split("\t", 2)
        try:
            score = float(fields[1]) if len(fields) == 3 else 0.0
        except ValueError:
            score = math.nan
        if len(fields) == 1 or not math.isfinite(score):
            raise InputError(
                f"{name}, line {number}: expected ID, an optional score and the text; put tabs between them"
            )
        yield Hypothesis(fields[0], score, fields[-1])


def nbest_lists(lines: Iterable[str], name: str) -> Iterator[list[Hypothesis]]:
    """Each run of lines with the same id."""
    return (list(group) for _, group in groupby(_hypotheses(lines, name), lambda hypothesis: hypothesis.id))
