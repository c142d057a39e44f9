"""Reads a recogniser's n-best lists."""

import math
from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import NamedTuple

from wordseg_lm.errors import InputError, warn


class Hypothesis(NamedTuple):
    id: str
    score: float | None  # the recogniser's own; higher is better
    text: str
    line: int


def _number(text: str) -> float | None:
    try:
        return float(text) if math.isfinite(float(text)) else None
    except ValueError:
        return None


def _parse_tabs(row: str, line: int) -> Hypothesis | None:
    fields = row.split("\t", 2)
    score = _number(fields[1]) if len(fields) == 3 else None
    if len(fields) == 3 and "\t" in fields[2] and _number(fields[2].partition("\t")[0]) is not None:
        return None  # only the user knows how to weigh two scores
    return Hypothesis(fields[0], score, fields[-1], line) if len(fields) == 2 or score is not None else None


def is_ranked(row: str) -> bool:
    """Tell whether a row has an id, a score and a text, as `score --rerank` writes them."""
    return (hypothesis := _parse_tabs(row, 0)) is not None and hypothesis.score is not None


def _parse_moses(row: str, line: int) -> Hypothesis | None:
    """Parse a row of Moses, in which word alignments may follow the score."""
    fields = [field.strip() for field in row.split("|||")]
    score = _number(fields[3]) if len(fields) > 3 else None
    return None if score is None else Hypothesis(fields[0], score, fields[1], line)


FORMATS = {
    "tabs": (
        _parse_tabs,
        "ID, at most one score and the text, with tabs between; add up several scores, or see --nbest-format",
    ),
    "moses": (_parse_moses, "ID ||| text ||| features ||| score; correct the row"),
}


def _hypotheses(rows: Iterable[str], name: str, form: str) -> Iterator[Hypothesis]:
    (parse, expected), previous = FORMATS[form], None
    for line, row in enumerate(rows, 1):
        if not row.strip():
            continue
        if (hypothesis := parse(row, line)) is None:
            raise InputError(f"{name}, line {line}: expected {expected}")
        if previous and (hypothesis.score is None) != (previous.score is None):
            problem = f"{name}, line {line}: this row or the one before it lacks a score"
            # A score with an empty text after it, or a text with a tab in it, would be misread.
            if hypothesis.id == previous.id or _number(hypothesis.text) is not None:
                raise InputError(
                    f"{problem}; give every row the same columns, with a tab before an empty text"
                )
            warn(problem)
        yield (previous := hypothesis)


def nbest_lists(rows: Iterable[str], name: str, form: str = "tabs") -> Iterator[list[Hypothesis]]:
    """Yield the hypotheses of each run of rows that have the same id."""
    seen: set[int] | None = set()
    for key, group in groupby(_hypotheses(rows, name, form), lambda hypothesis: hypothesis.id):
        nbest = list(group)
        if seen is not None and hash(key) in seen:
            warn(
                f"{name}, line {nbest[0].line}: id {key!r} comes back, and is ranked as a new list; "
                "sort the rows by id"
            )
            seen = None
        elif seen is not None:
            seen.add(hash(key))
        yield nbest
