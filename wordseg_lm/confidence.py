"""The probability that what is written at a gap is right."""

import math

from wordseg_lm.labelling import labels
from wordseg_lm.labelling.classifier import sigmoid
from wordseg_lm.model.weights import Weights
from wordseg_lm.passage import Passage

DOUBTFUL = 0.9  # a change below this is worth a look
_SOLID = 0.8  # that parts which belong together, and which the writer did not space, are parts at all
DIGITS = 4
_LEAST = 1e-8  # the beam hides alternatives that are less likely than this


def log_odds(probability: float) -> float:
    probability = min(max(probability, _LEAST), 1 - _LEAST)
    return math.log(probability / (1 - probability))


def confidences(
    passage: Passage, probabilities: list[float], weights: Weights, kind: str, level: str
) -> list[float]:
    """For each gap: that it is a break or a join as found, and that a break with no space is inner."""
    slope, intercept = weights[f"{kind}.confidence_slope"], weights[f"{kind}.confidence_intercept"]
    ends, found = set(passage.ends), []
    for index, (gap, probability) in enumerate(zip(passage.row.gaps, probabilities)):
        is_break = index in ends
        if not gap.labelled or math.inf in (gap.split, gap.join):
            confidence = 1.0
        elif kind != "ligatures" and is_break == bool(gap.separator):  # as the input has it
            confidence = sigmoid(log_odds(probability if is_break else 1 - probability))
        else:
            confidence = sigmoid(slope * log_odds(probability if is_break else 1 - probability) + intercept)
        if index in passage.labels:
            label, inner = passage.labels[index]
            if label == labels.ACCEPTED:
                pass
            elif is_break and label not in labels.SPACED[level]:
                confidence *= inner
            elif is_break:
                confidence *= _SOLID if kind == "typed" and not gap.separator else 1.0
            elif label in labels.SPACED[level] or gap.unspaced:  # a seam, which the search did not weigh
                confidence = inner
        found.append(confidence)
    return found
