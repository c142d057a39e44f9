"""Accepting or refusing each proposed edit, by a fitted model and the text's own rate of slips."""

from collections.abc import Iterator
from itertools import accumulate
from math import log
from operator import itemgetter
from typing import NamedTuple

from wordseg_lm.decoding.judging.features import EditFeatures
from wordseg_lm.decoding.judging.screen import Edit, Screen
from wordseg_lm.decoding.line import Line
from wordseg_lm.model.lexicon import Word
from wordseg_lm.model.model import Model
from wordseg_lm.script.letters import ARABIC_HEH

_LEAST_GAIN = 0.3  # in log10. The judge would refuse an edit that gains less, so it is not asked.
_LEAST_FOR_ALTERNATIVES = -4.0
_SURE = 3.0  # the log-odds of a slip that counts towards the rate
_IMAGINED_RATE = 1 / 300
_PASSES = 3  # an edit can make way for another
_REACH = 3  # words before a change at which an edit that it affects can start

Weighed = list[tuple[float, Edit]]  # edits, each after its log-odds
_log_odds = itemgetter(0)


class Reversal(NamedTuple):
    """Undoing an edit that the judge accepted, or making one that it refused."""

    cost: float  # the log10 odds against it
    gaps: frozenset[int]  # those that change from a break to a join, or the other way


class Verdict(NamedTuple):
    words: list[Word]  # after the edits that were accepted
    ends: list[int]  # the gap after each, unless the canonical form has since moved some
    accepted: Weighed
    refused: Weighed
    shift: float = 0.0  # what the rate of slips adds to the log-odds of each edit
    boldness: float = 0.0  # how much of that only favours repairs, and so is left out of a confidence

    def reversals(self) -> list[Reversal]:
        """Of those at one gap, the last is the one that tells its probability."""
        edits = sorted(self.refused, key=_log_odds) + self.accepted
        moved = set(self.ends).symmetric_difference(_ends(self.words)) if edits else set()
        return [
            Reversal(abs(log_odds + self.shift) / log(10), gaps)
            for log_odds, edit in edits
            if moved.isdisjoint(gaps := frozenset(edit.added + edit.removed))
        ]


class Judge:
    def __init__(self, model: Model, screen: Screen, features: EditFeatures) -> None:
        self._screen, self._features = screen, features
        weights = model.weights
        self._imagined, self._threshold = weights["judge.imagined_words"], weights["judge.threshold"]
        self._rate_weight, self._most_shift = weights["judge.rate_weight"], weights["judge.most_shift"]
        self._fitted_rate = weights["judge.confidence_rate"]

    def described(self, line: Line) -> Iterator[tuple[Edit, list[float]]]:
        """Each edit of a line that the judge would be asked about, with its features. Training uses this."""
        edits = self._screen.edits(line.gaps, line.words, 0, len(line.words), _LEAST_GAIN)
        letters = _letters(line, line.words)
        return ((edit, self._features.of(line.words, letters, edit, edits)) for edit in edits)

    def weighed(self, line: Line) -> Weighed:
        """The edits of a line as it was typed, likeliest first."""
        return self._weighed(line, line.words, 0, len(line.words), _LEAST_GAIN)

    def _weighed(self, line: Line, words: list[Word], start: int, end: int, least: float) -> Weighed:
        edits = self._screen.edits(line.gaps, words, start, end, least)
        if not edits:
            return []
        letters, features = _letters(line, words), self._features
        weighed = [(features.log_odds(features.of(words, letters, edit, edits)), edit) for edit in edits]
        return sorted(weighed, key=_log_odds, reverse=True)

    def may_accept(self, edits: Weighed) -> bool:
        """False if all would be refused, whatever came before their line."""
        return edits[0][0] > -self._most_shift

    def decide(self, line: Line, edits: Weighed, slips: int, size: int) -> Verdict:
        """`slips` counts the sure ones in the `size` words before the line."""
        # A little text says little, so the count starts from some imagined words with a few slips.
        slips_and_imagined = slips + sure_slips(edits) + self._imagined * _IMAGINED_RATE
        rate = 1000 * slips_and_imagined / (size + len(line.words) + self._imagined)
        shift = min(self._rate_weight * log(rate) - self._threshold, self._most_shift)
        words, accepted, refused = list(line.words), Weighed(), Weighed()
        for turn in range(1, _PASSES + 1):
            refused += [weighed for weighed in edits if weighed[0] <= -shift]
            chosen = sorted(_compatible(edits, -shift), key=lambda weighed: -weighed[1].first)
            if not chosen:
                break
            untouched = len(words) - chosen[0][1].last
            for _, edit in chosen:
                words[edit.first : edit.last] = edit.new
            accepted += chosen
            if turn < _PASSES:
                start, end = max(0, edit.first - _REACH), min(len(words), len(words) - untouched + 1)
                edits = _undoing_none(self._weighed(line, words, start, end, _LEAST_GAIN), accepted)
        ends = _ends(words) if accepted else line.ends
        return Verdict(words, ends, accepted, refused, shift, shift - log(rate / self._fitted_rate))

    def reconsidered(self, line: Line, verdict: Verdict) -> Verdict:
        """With less likely edits among those that were refused, for a list of alternatives."""
        edits = self._weighed(line, verdict.words, 0, len(verdict.words), _LEAST_FOR_ALTERNATIVES)
        refused = [
            (min(log_odds + min(0.0, edit.gain - _LEAST_GAIN), -verdict.shift), edit)
            for log_odds, edit in _undoing_none(edits, verdict.accepted)
        ]
        return verdict._replace(refused=refused)


def sure_slips(edits: Weighed) -> int:
    return len(_compatible(edits, _SURE))


def _ends(words: list[Word]) -> list[int]:
    return list(accumulate([word.length for word in words]))


def _letters(line: Line, words: list[Word]) -> str:
    """The line's letters, with each ه read as its word reads it."""
    if ARABIC_HEH not in line.letters:
        return line.letters
    return "".join([" " if word.is_class else word.key for word in words])


def _compatible(edits: Weighed, least: float) -> Weighed:
    """Of edits in falling order, those above some log-odds that share no word with a better one."""
    chosen = Weighed()
    for log_odds, edit in edits:
        if log_odds <= least:
            break
        if not any(other.first < edit.last and edit.first < other.last for _, other in chosen):
            chosen.append((log_odds, edit))
    return chosen


def _undoing_none(edits: Weighed, accepted: Weighed) -> Weighed:
    settled = {gap for _, edit in accepted for gap in edit.added + edit.removed} if edits else set()
    return [(log_odds, edit) for log_odds, edit in edits if settled.isdisjoint(edit.added + edit.removed)]
