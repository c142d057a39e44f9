"""The probability that what is written at a gap is right."""

from math import log

from wordseg_lm.decoding.gaps.costs import FORBIDDEN
from wordseg_lm.decoding.labelling import labels
from wordseg_lm.decoding.labelling.classifier import sigmoid
from wordseg_lm.decoding.passage import Passage
from wordseg_lm.model.weights import Weights

DOUBTFUL = 0.9  # a change below this is worth a look
_LEAST = 1e-8  # the beam hides alternatives that are less likely than this


def rounded(probability: float) -> float:
    """To four places."""
    return int(probability * 10_000 + 0.5) / 10_000


def confidences(
    passage: Passage, probabilities: list[float], weights: Weights, kind: str, level: str
) -> list[float]:
    """For each gap: that it is a break or a join as found, and that a break with no space is inner."""
    slope, intercept = weights[f"{kind}.confidence_slope"], weights[f"{kind}.confidence_intercept"]
    found, following, has_spaces = [], 0, kind != "ligatures"
    for index, gap in enumerate(passage.row.gaps):
        is_break = following < len(passage.ends) and passage.ends[following] == index
        following += is_break
        confidence = 1.0
        if gap.labelled and gap.split + gap.join < FORBIDDEN:
            probability = probabilities[index]
            confidence = min(max(probability if is_break else 1 - probability, _LEAST), 1 - _LEAST)
            if not has_spaces or is_break != bool(gap.separator):  # a change
                confidence = sigmoid(slope * log(confidence / (1 - confidence)) + intercept)
        if index in passage.labels:
            label, inner = passage.labels[index]
            if label == labels.ACCEPTED:
                pass
            elif is_break and label not in labels.SPACED[level]:
                confidence *= inner
            elif is_break:
                confidence *= (
                    weights["label.unspaced_parts"] if kind == "typed" and not gap.separator else 1.0
                )
            elif label in labels.SPACED[level] or gap.unspaced:  # a seam, which the search did not weigh
                confidence = inner
        found.append(confidence)
    return found
