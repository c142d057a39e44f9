"""The probability that what is written at a gap is right."""

from math import log

from wordseg_lm.decoding.gaps.costs import FORBIDDEN
from wordseg_lm.decoding.kinds import LIGATURES, InputKind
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
    passage: Passage, probabilities: list[float], weights: Weights, kind: InputKind, level: str
) -> list[float]:
    """For each gap: that it is a break or a join as found, and that a break with no space is inner.

    `probabilities` are those of a break. They are rescaled wherever the text is changed.
    """
    if passage.judged is None:
        slope, intercept = (
            weights[f"{kind.name}.confidence_slope"],
            weights[f"{kind.name}.confidence_intercept"],
        )
    else:
        slope, intercept = 1.0, -passage.judged.boldness
    found, following, has_spaces = [], 0, kind.units != LIGATURES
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
            if is_break and label not in labels.SPACED[level] and label != labels.ACCEPTED:
                confidence *= inner
            elif not is_break and (label in labels.SPACED[level] or gap.unspaced):
                confidence = inner  # a seam, which the search did not weigh
        found.append(confidence)
    if passage.mendings:
        _weigh_mended_edges(passage, found)
    return found


def _weigh_mended_edges(passage: Passage, found: list[float]) -> None:
    """The break beside a mended word is forced, so it is only as sure as the surer word that it ends."""
    edges: dict[int, float] = {}
    for first, (last, mending) in passage.mendings.items():
        for index in (first, last):
            edges[index] = max(edges.get(index, 0.0), mending.confidence)
    for index, confidence in edges.items():
        if passage.row.gap(index).labelled:
            found[index] *= confidence
