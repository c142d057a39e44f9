"""Lining a reading up with its truth, character by character."""

import math
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import accumulate

from rapidfuzz.distance import Levenshtein

from wordseg_lm.model.channel import COMMA
from wordseg_lm.script.letters import ALPHABET, ARABIC_HEH, ZWNJ, fold

OTHER = "#"  # stands for whatever is never mended: digits, Latin text and punctuation
_NOT_READ = re.compile(f"[^{ALPHABET}{ARABIC_HEH} ]+")
_NOT_TRUE = re.compile(f"[^{ALPHABET}{COMMA} ]+")
_ANCHOR = 3  # so many characters in a row that agree are taken to be read right
_LOST = 12  # a stretch that is so much longer on one side was missed or invented, and teaches nothing
_LONGEST = 80  # characters between two anchors
_ROUNDS = 2
_UNSEEN = 0.1  # the count of a confusion that was never seen

Column = tuple[str, str]  # a character or none of the truth, over one or none of the reading
Stretch = tuple[str, str]


def _plain(text: str) -> str:
    return " ".join(fold(text.replace(ZWNJ, " ")).split())


def stretches(reading: str, truth: str) -> list[Stretch]:
    """The truth and the reading, cut where they agree."""
    reading = _NOT_READ.sub(OTHER, _plain(reading))
    truth = _NOT_TRUE.sub(OTHER, _plain(truth).replace(ARABIC_HEH, "ہ").replace(f" {COMMA}", COMMA))
    cuts = [
        (step.src_start + at, step.dest_start + at)
        for step in Levenshtein.opcodes(truth, reading, score_hint=32)
        if step.tag == "equal" and step.src_end - step.src_start >= _ANCHOR
        for at in (1, step.src_end - step.src_start - 1)
    ]
    edges = [(0, 0), *cuts, (len(truth), len(reading))]
    found = [(truth[a:c], reading[b:d]) for (a, b), (c, d) in zip(edges, edges[1:])]
    return [
        (OTHER, OTHER)
        if abs(len(true) - len(read)) >= _LOST or (true != read and len(true) > _LONGEST)
        else (true, read)
        for true, read in found
    ]


class Aligner:
    """Plain edit distance would as soon pair a letter with a space as with the letter that it looks like.

    So each column costs its log probability among the `columns` of an earlier alignment.
    """

    def __init__(self, columns: Iterable[Column] = ()) -> None:
        counts = Counter(columns)
        self._unseen = math.log((counts.total() + 1) / _UNSEEN)
        self._costs = {column: math.log((counts.total() + 1) / count) for column, count in counts.items()}

    def columns(self, true: str, read: str) -> Iterator[Column]:
        if true == read:
            yield from zip(true, read)
        elif self._costs:
            yield from reversed(self._cheapest(true, read))
        else:
            for step in Levenshtein.opcodes(true, read):
                a, b = true[step.src_start : step.src_end], read[step.dest_start : step.dest_end]
                yield from ((a[at : at + 1], b[at : at + 1]) for at in range(max(len(a), len(b))))

    def _cheapest(self, true: str, read: str) -> list[Column]:
        """From the last column to the first."""
        cost, unseen = self._costs.get, self._unseen
        added = [cost(("", b), unseen) for b in read]
        table = [list(accumulate(added, initial=0.0))]
        for a in true:
            above, lost = table[-1], cost((a, ""), unseen)
            table.append(row := [above[0] + lost])
            for j, b in enumerate(read):
                row.append(min(above[j] + cost((a, b), unseen), above[j + 1] + lost, row[j] + added[j]))
        found, i, j = [], len(true), len(read)
        while i or j:
            if i and j and table[i][j] == table[i - 1][j - 1] + cost((true[i - 1], read[j - 1]), unseen):
                column = true[i - 1], read[j - 1]
            elif j and table[i][j] == table[i][j - 1] + added[j - 1]:
                column = "", read[j - 1]
            else:
                column = true[i - 1], ""
            found.append(column)
            i, j = i - len(column[0]), j - len(column[1])
        return found


def aligned(pairs: Iterable[tuple[str, str]]) -> Iterator[list[Column]]:
    """The columns of each reading and its truth, by Viterbi training."""
    cut, aligner = [stretches(*pair) for pair in pairs], Aligner()
    for _ in range(_ROUNDS):
        aligner = Aligner(column for row in cut for stretch in row for column in aligner.columns(*stretch))
    return ([column for stretch in row for column in aligner.columns(*stretch)] for row in cut)
