"""Chooses the judge that a model's trees were fitted for, since a folder of format 3 keeps its own."""

from math import log

from wordseg_lm.decoding.judging.features import IN_FORMAT_3
from wordseg_lm.decoding.judging.judge import UNCOUNTED, Judge, compatible
from wordseg_lm.decoding.judging.screen import Proposal
from wordseg_lm.decoding.judging.slips import Slips
from wordseg_lm.decoding.line import Line
from wordseg_lm.model.model import Model

_SURE_LOG_ODDS = 3.0  # of a slip that counts towards the rate
_PRIOR_RATE = 1 / 300  # slips in a word


class Format3Judge(Judge):
    """A judge whose trees do not see the text's rate of slips, which is added to their log-odds instead."""

    min_gain = 0.3

    def _sure_slips(self, line: Line, edits: list[Proposal]) -> Slips:
        sure = compatible(self.scored_edits(line, line.words, edits, UNCOUNTED), _SURE_LOG_ODDS)
        return Slips(len(sure), 0, 0, len(line.words))

    def _shift(self, slips: Slips) -> tuple[float, float]:
        weights = self._weights
        prior_words = weights["judge.pseudo_count"]
        rate = 1000 * (sum(slips[:3]) + prior_words * _PRIOR_RATE) / (slips.words + prior_words)
        shift = weights["judge.rate_weight"] * log(rate) - weights["judge.threshold"]
        shift = min(shift, weights["judge.max_shift"])
        return shift, shift - log(rate / weights["judge.confidence_rate"])


def judge_class(model: Model) -> type[Judge]:
    """Return the class that runs a model's trees. Those of format 3 use only the first features."""
    return Judge if model.trees.feature_count > IN_FORMAT_3 else Format3Judge
