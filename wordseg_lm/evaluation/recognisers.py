"""The error rates of a recogniser's transcripts, as usual and with spacing aside."""

import re
from collections import Counter
from collections.abc import Iterable
from operator import add
from typing import Any, NamedTuple

from rapidfuzz.distance import Levenshtein

from wordseg_lm.errors import InputError
from wordseg_lm.evaluation.transcripts import Compared
from wordseg_lm.evaluation.words import edit_distance
from wordseg_lm.script.letters import ZWNJ

_ANCHOR = 6  # so many right words in a row are taken to be aligned, which keeps a long transcript quick


def _words(text: str) -> list[str]:
    """As jiwer splits by default."""
    return list(filter(None, re.sub(r"\s\s+", " ", text).strip().split(" ")))


def _same_letters(wanted: list[str], found: list[str], row: int, column: int) -> tuple[int, int] | None:
    """The ends of the shortest runs of words, from these two, that differ only in their spacing."""
    left, right, row, column = wanted[row], found[column], row + 1, column + 1
    while left != right:
        if right.startswith(left) and row < len(wanted):
            left, right, row = wanted[row], right[len(left) :], row + 1
        elif left.startswith(right) and column < len(found):
            left, right, column = left[len(right) :], found[column], column + 1
        else:
            return None
    return row, column


def _distance(wanted: list[str], found: list[str]) -> int:
    """Levenshtein's, with one more step that is free: some words for others that have the same letters."""
    free: dict[tuple[int, int], int] = {}
    above: list[int] = []
    for row in range(len(wanted) + 1):
        costs: list[int] = []
        for column in range(len(found) + 1):
            cost = 1 + min(above[column], above[column - 1], costs[-1]) if row and column else row + column
            costs.append(cost := min(cost, free.pop((row, column), cost)))
            if (
                row < len(wanted)
                and column < len(found)
                and (end := _same_letters(wanted, found, row, column))
            ):
                free[end] = min(cost, free.get(end, cost))
        above = costs
    return above[-1]


def errors_but_for_spacing(wanted: list[str], found: list[str]) -> int:
    wanted, found = (" ".join(words).replace(ZWNJ, "").split() for words in (wanted, found))
    if "".join(wanted) == "".join(found):
        return 0
    total = row = column = 0
    for step in Levenshtein.opcodes(wanted, found):
        if step.tag == "equal" and (size := step.src_end - step.src_start) >= _ANCHOR:
            middle, other = step.src_start + size // 2, step.dest_start + size // 2
            total, row, column = total + _distance(wanted[row:middle], found[column:other]), middle, other
    return total + _distance(wanted[row:], found[column:])


class Errors(NamedTuple):
    """Of one utterance, or of many."""

    words: int = 0
    substitutions: int = 0
    deletions: int = 0
    insertions: int = 0
    but_for_spacing: int = 0
    characters: int = 0
    in_characters: int = 0

    @classmethod
    def of(cls, reference: str, hypothesis: str) -> "Errors":
        wanted, found = _words(reference), _words(hypothesis)
        steps = Counter(step.tag for step in Levenshtein.editops(wanted, found))
        aside = steps.total() and min(steps.total(), errors_but_for_spacing(wanted, found))
        in_characters = edit_distance(hypothesis.strip(), reference.strip())
        edits = steps["replace"], steps["delete"], steps["insert"]
        return cls(len(wanted), *edits, aside, len(reference.strip()), in_characters)

    def counts(self) -> dict[str, int]:
        return dict(zip(self._fields[:4], self))


def error_rates(
    pairs: Iterable[Compared], name: str, listed: list[dict[str, Any]] | None = None
) -> dict[str, Any]:
    """In percent of the references' words or characters. Each utterance is added to `listed`."""
    total, count = Errors(), 0
    for key, reference, hypothesis in pairs:
        errors = Errors.of(reference, hypothesis)
        total, count = Errors(*map(add, total, errors)), count + 1
        if listed is not None:
            listed.append({"id": key, **errors.counts(), "reference": reference, "hypothesis": hypothesis})
    if not total.words:
        raise InputError(f"{name}: has no words; give the right transcripts, one on each line")
    return {
        "WER": round(100 * (total.substitutions + total.deletions + total.insertions) / total.words, 4),
        "WER, spacing aside": round(100 * total.but_for_spacing / total.words, 4),
        "utterances": count,
        **total.counts(),
        "CER": round(100 * total.in_characters / total.characters, 4),
    }
