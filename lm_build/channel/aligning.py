"""Aligns a recogniser's output (the reading) with the true text, character by character."""

import math
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import accumulate

from rapidfuzz.distance import Levenshtein

from wordseg_lm.model.channel import COMMA
from wordseg_lm.script.letters import ALPHABET, ARABIC_HEH, ZWNJ, fold

OTHER = "#"  # stands for whatever is never mended: digits, Latin text and punctuation
_OTHER_IN_READING = re.compile(f"[^{ALPHABET}{ARABIC_HEH} ]+")
_OTHER_IN_TRUTH = re.compile(f"[^{ALPHABET}{COMMA} ]+")
_MIN_ANCHOR = 3  # a run of this many matching characters is taken to be read correctly
_LENGTH_MISMATCH = 12  # a stretch this much longer on one side was skipped or invented, and is ignored
_MAX_STRETCH = 80  # characters between two anchors
_TRAINING_ITERATIONS = 2
_UNSEEN_COUNT = 0.1  # the pseudo-count of a confusion that was never seen

Column = tuple[str, str]  # an aligned character of the truth and of the reading; either may be empty
Stretch = tuple[str, str]  # a span of the truth, and the span of the reading that it became


def _folded(text: str) -> str:
    return " ".join(fold(text.replace(ZWNJ, " ")).split())


def stretches(reading: str, truth: str) -> list[Stretch]:
    """Cut the truth and the reading at the runs where they match, into pairs that are quick to align."""
    reading = _OTHER_IN_READING.sub(OTHER, _folded(reading))
    truth = _OTHER_IN_TRUTH.sub(OTHER, _folded(truth).replace(ARABIC_HEH, "ہ").replace(f" {COMMA}", COMMA))
    cuts = [
        (step.src_start + at, step.dest_start + at)
        for step in Levenshtein.opcodes(truth, reading, score_hint=32)
        if step.tag == "equal" and step.src_end - step.src_start >= _MIN_ANCHOR
        for at in (1, step.src_end - step.src_start - 1)
    ]
    edges = [(0, 0), *cuts, (len(truth), len(reading))]
    pieces = [(truth[a:c], reading[b:d]) for (a, b), (c, d) in zip(edges, edges[1:])]
    return [
        (OTHER, OTHER)
        if abs(len(true) - len(read)) >= _LENGTH_MISMATCH or (true != read and len(true) > _MAX_STRETCH)
        else (true, read)
        for true, read in pieces
    ]


class Aligner:
    """A weighted edit distance, whose costs are negative log probabilities in an earlier alignment.

    Plain edit distance would as soon pair a letter with a space as with the letter that it looks like. It is
    used only when there are no earlier `columns`.
    """

    def __init__(self, columns: Iterable[Column] = ()) -> None:
        counts = Counter(columns)
        self._unseen_cost = math.log((counts.total() + 1) / _UNSEEN_COUNT)
        self._costs = {column: math.log((counts.total() + 1) / count) for column, count in counts.items()}

    def columns(self, true: str, read: str) -> Iterator[Column]:
        """Yield the cheapest alignment of a stretch."""
        if true == read:
            yield from zip(true, read)
        elif self._costs:
            yield from reversed(self._cheapest(true, read))
        else:
            for step in Levenshtein.opcodes(true, read):
                a, b = true[step.src_start : step.src_end], read[step.dest_start : step.dest_end]
                yield from ((a[at : at + 1], b[at : at + 1]) for at in range(max(len(a), len(b))))

    def _cheapest(self, true: str, read: str) -> list[Column]:
        """Find the cheapest alignment by dynamic programming, and return it last column first."""
        cost, unseen_cost = self._costs.get, self._unseen_cost
        insertion_costs = [cost(("", b), unseen_cost) for b in read]
        table = [list(accumulate(insertion_costs, initial=0.0))]
        for a in true:
            above, deletion_cost = table[-1], cost((a, ""), unseen_cost)
            table.append(row := [above[0] + deletion_cost])
            for j, b in enumerate(read):
                row.append(
                    min(
                        above[j] + cost((a, b), unseen_cost),
                        above[j + 1] + deletion_cost,
                        row[j] + insertion_costs[j],
                    )
                )
        path, i, j = [], len(true), len(read)
        while i or j:
            if i and j and table[i][j] == table[i - 1][j - 1] + cost((true[i - 1], read[j - 1]), unseen_cost):
                column = true[i - 1], read[j - 1]
            elif j and table[i][j] == table[i][j - 1] + insertion_costs[j - 1]:
                column = "", read[j - 1]
            else:
                column = true[i - 1], ""
            path.append(column)
            i, j = i - len(column[0]), j - len(column[1])
        return path


def aligned(pairs: Iterable[tuple[str, str]]) -> Iterator[list[Column]]:
    """Align each pair of a reading and its truth, with costs that are fitted by Viterbi training."""
    lines, aligner = [stretches(*pair) for pair in pairs], Aligner()
    for _ in range(_TRAINING_ITERATIONS):
        aligner = Aligner(
            column for line in lines for stretch in line for column in aligner.columns(*stretch)
        )
    return ([column for stretch in line for column in aligner.columns(*stretch)] for line in lines)
