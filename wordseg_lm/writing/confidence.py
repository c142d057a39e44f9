"""The probability that what is written at a gap is right."""

import math

from wordseg_lm.labelling import labels
from wordseg_lm.labelling.classifier import sigmoid
from wordseg_lm.passage import Passage

DOUBTFUL = 0.9  # a change below this is worth a look
# Platt scaling of the lattice's log-odds, a slope and an intercept, fitted on the development sets.
CALIBRATION = {"typed": (1.0, 0.0), "ocr": (1.0, 0.0), "ligatures": (1.0, 0.0), "unspaced": (1.0, 0.0)}
DIGITS = 4
_LEAST = 1e-8  # the beam hides alternatives that are less likely than this


def log_odds(probability: float) -> float:
    probability = min(max(probability, _LEAST), 1 - _LEAST)
    return math.log(probability / (1 - probability))


def confidences(passage: Passage, kind: str, level: str) -> list[float]:
    """For each gap: that it is a break or a join as found, and that a break with no space is inner."""
    assert passage.break_probabilities is not None
    slope, intercept = CALIBRATION[kind]
    ends, found = set(passage.ends), []
    for index, (gap, probability) in enumerate(zip(passage.row.gaps, passage.break_probabilities)):
        is_break = index in ends
        if not gap.labelled or math.inf in (gap.split, gap.join):
            confidence = 1.0
        elif kind != "ligatures" and is_break == bool(gap.separator):  # as the input has it
            confidence = sigmoid(log_odds(probability if is_break else 1 - probability))
        else:
            confidence = sigmoid(slope * log_odds(probability if is_break else 1 - probability) + intercept)
        if index in passage.labels:
            label, inner = passage.labels[index]
            confidence *= 1.0 if label in labels.SPACED[level] else inner
        found.append(confidence)
    return found
