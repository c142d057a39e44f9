"""Computes the confidence at each gap: the probability that what is written there is right."""

from math import log

from wordseg_lm.decoding.judging.verdict import Verdict
from wordseg_lm.decoding.labelling import labels
from wordseg_lm.decoding.labelling.classifier import sigmoid
from wordseg_lm.decoding.labelling.labels import Labels
from wordseg_lm.decoding.line import Line

Confidences = dict[int, float]  # by gap; it is 1 at any gap that is left out
DOUBTFUL = 0.9  # a change with a lower confidence is worth reviewing
_MIN_PROBABILITY = 1e-8  # the beam hides alternatives that are less likely than this


def rounded(probability: float) -> float:
    """Round a probability to four decimal places."""
    return int(probability * 10_000 + 0.5) / 10_000


def judged_breaks(verdict: Verdict) -> dict[int, float]:
    """Return the probability of a break at each gap that the judge scored an edit for."""
    return {
        gap: sigmoid(cost * log(10) if gap in verdict.ends else -cost * log(10))
        for cost, gaps in verdict.reversals()
        for gap in gaps
    }


def of_breaks(
    line: Line, ends: set[int], breaks: dict[int, float], scaling: tuple[float, float], in_ligatures: bool
) -> Confidences:
    """Return the confidence in each break or join. `breaks` has the probability of a break at each gap.

    Where the text is changed, the log-odds are calibrated by `scaling`, a slope and an intercept (Platt
    scaling).
    """
    confidences, (slope, intercept) = {}, scaling
    for index, probability in breaks.items():
        gap, is_break = line.gaps[index], index in ends
        if gap.may_break and gap.may_join:
            confidence = min(
                max(probability if is_break else 1 - probability, _MIN_PROBABILITY), 1 - _MIN_PROBABILITY
            )
            if in_ligatures or is_break != bool(gap.separator):
                confidence = sigmoid(slope * log(confidence / (1 - confidence)) + intercept)
            confidences[index] = confidence
    return confidences


def weigh_labels(confidences: Confidences, line: Line, ends: set[int], labelled: Labels, level: str) -> None:
    """Lower the confidence of each break that is written with no space, by the probability of its label."""
    for index, (label, inner_probability) in labelled.items():
        if index in ends:
            if label not in labels.SPACED[level] and label != labels.ACCEPTED:
                confidences[index] = confidences.get(index, 1) * inner_probability
        elif label in labels.SPACED[level] or line.gaps[index].unspaced:
            confidences[index] = inner_probability  # a seam, which the search did not weigh


def weigh_mended_edges(confidences: Confidences, line: Line) -> None:
    """Lower the confidence of each break beside a mended word, to that of the surer word at the break."""
    at_boundaries: dict[int, float] = {}
    for first, (last, mending) in line.mendings.items():
        for index in (first, last):
            at_boundaries[index] = max(at_boundaries.get(index, 0.0), mending.confidence)
    for index, confidence in at_boundaries.items():
        if line.gaps[index].in_word:
            confidences[index] = confidences.get(index, 1) * confidence
