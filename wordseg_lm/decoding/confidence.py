"""The probability that what is written at a gap is right."""

from math import log

from wordseg_lm.decoding.judging.verdict import Verdict
from wordseg_lm.decoding.labelling import labels
from wordseg_lm.decoding.labelling.classifier import sigmoid
from wordseg_lm.decoding.labelling.labels import Labels
from wordseg_lm.decoding.line import Line

Confidences = dict[int, float]  # by gap; at any other it is 1
DOUBTFUL = 0.9  # a change below this is worth a look
_LEAST = 1e-8  # the beam hides alternatives that are less likely than this


def rounded(probability: float) -> float:
    """To four places."""
    return int(probability * 10_000 + 0.5) / 10_000


def judged_breaks(verdict: Verdict) -> dict[int, float]:
    """The probability of a break at each gap that the judge weighed."""
    return {
        gap: sigmoid(cost * log(10) if gap in verdict.ends else -cost * log(10))
        for cost, gaps in verdict.reversals()
        for gap in gaps
    }


def of_breaks(
    line: Line, ends: set[int], breaks: dict[int, float], scaling: tuple[float, float], in_ligatures: bool
) -> Confidences:
    """That each gap is a break or a join as found. `breaks` has the probability of each break.

    Where the text is changed, the log-odds are scaled by a slope and an intercept.
    """
    found, (slope, intercept) = {}, scaling
    for index, probability in breaks.items():
        gap, is_break = line.gaps[index], index in ends
        if gap.may_break and gap.may_join:
            confidence = min(max(probability if is_break else 1 - probability, _LEAST), 1 - _LEAST)
            if in_ligatures or is_break != bool(gap.separator):
                confidence = sigmoid(slope * log(confidence / (1 - confidence)) + intercept)
            found[index] = confidence
    return found


def weigh_labels(found: Confidences, line: Line, ends: set[int], labelled: Labels, level: str) -> None:
    """A break that is written with no space must also be an inner one."""
    for index, (label, inner) in labelled.items():
        if index in ends:
            if label not in labels.SPACED[level] and label != labels.ACCEPTED:
                found[index] = found.get(index, 1) * inner
        elif label in labels.SPACED[level] or line.gaps[index].unspaced:
            found[index] = inner  # a seam, which the search did not weigh


def weigh_mended_edges(found: Confidences, line: Line) -> None:
    """The break beside a mended word is forced, so it is only as sure as the surer word that it ends."""
    edges: dict[int, float] = {}
    for first, (last, mending) in line.mendings.items():
        for index in (first, last):
            edges[index] = max(edges.get(index, 0.0), mending.confidence)
    for index, confidence in edges.items():
        if line.gaps[index].in_word:
            found[index] = found.get(index, 1) * confidence
