"""Accepting or refusing each proposed edit, by a fitted model and the text's own rate of slips."""

from bisect import bisect_right
from collections.abc import Callable
from math import log
from operator import attrgetter

from wordseg_lm.decoding.gaps.row import Row
from wordseg_lm.decoding.judging.features import Features
from wordseg_lm.decoding.judging.proposals import Edit, Proposer
from wordseg_lm.decoding.judging.words import Word, Words
from wordseg_lm.decoding.labelling.classifier import Classifier
from wordseg_lm.model.model import Model

LEAST_GAIN = 0.3  # in log10. The judge would refuse an edit that gains less, so it is not asked.
_LEAST_FOR_ALTERNATIVES = -4.0
_SURE = 3.0  # the log-odds of a slip that counts towards the rate
_IMAGINED_RATE = 1 / 300
_PASSES = 3  # an edit can make way for another
_REACH = 3  # words before a change at which an edit that it affects can start
_log_odds = attrgetter("log_odds")


class Verdict:
    """The words of a row after the edits that were accepted."""

    __slots__ = ("accepted", "boldness", "refused", "shift", "slips", "words")

    def __init__(self, words: list[Word]) -> None:
        self.words = words
        self.accepted: list[Edit] = []
        self.refused: list[Edit] = []
        self.slips = 0  # the sure ones, whatever the rate
        self.shift = 0.0  # what the rate of slips adds to the log-odds of each edit
        self.boldness = 0.0  # how much of that only favours repairs, and so is left out of a confidence


class Judge:
    def __init__(self, model: Model, words: Words, classifier: Classifier) -> None:
        self.words, self.classifier, self._trees = words, classifier, model.trees
        self._proposer, self.features = Proposer(model, words), Features(model, words, classifier)
        weights = model.weights
        self._imagined, self._threshold = weights["judge.imagined_words"], weights["judge.threshold"]
        self._rate_weight, self._most_shift = weights["judge.rate_weight"], weights["judge.most_shift"]
        self._fitted_rate = weights["judge.confidence_rate"]

    def tokens(self, row: Row) -> list[Word]:
        found = []
        for cell in row.cells:
            if cell.word is None:
                cell.word = self.words.of(cell.unit)
            found.append(cell.word)
        return found

    def proposed(self, row: Row, line: list[Word], start: int, end: int, least: float) -> list[Edit]:
        """The edits that start at some of the row's words, and that touch no protected gap."""
        edits = self._proposer.edits(line, start, end, least)
        if not edits:
            return edits
        found, bounds, index, place = [], row.places(), 0, 0
        for edit in edits:
            while index < edit.first:
                word = line[index]
                index, place = index + 1, place + len(word.key)
            edit.removed, edit.added = _breaks(line[edit.first : edit.last], place), _breaks(edit.new, place)
            for flipped in edit.removed + edit.added:
                unit = bisect_right(bounds, flipped) - 1
                if not row.may_change(unit, flipped - bounds[unit]):
                    break
            else:
                found.append(edit)
        return found

    def _weighed(self, row: Row, line: list[Word], start: int, end: int, least: float) -> list[Edit]:
        edits = self.proposed(row, line, start, end, least)
        for edit in edits:
            edit.log_odds = self._trees.log_odds(self.features.of(line, edit, edits))
        edits.sort(key=_log_odds, reverse=True)
        return edits

    def decide(self, row: Row, history: Callable[[], tuple[int, int]] | None) -> Verdict:
        """`history` gives the sure slips and the words before the row. Without it, slips are only counted."""
        verdict = Verdict(self.tokens(row))
        edits = self._weighed(row, verdict.words, 0, len(verdict.words), LEAST_GAIN)
        if not edits:
            return verdict
        verdict.slips, best = len(_compatible(edits, _SURE)), edits[0]
        if history is None:
            return verdict
        slips, size = history() if best.log_odds > -self._most_shift else (0, 0)
        # A little text says little, so the count starts from some imagined words with a few slips.
        rate = (
            1000
            * (slips + verdict.slips + self._imagined * _IMAGINED_RATE)
            / (size + len(verdict.words) + self._imagined)
        )
        verdict.shift = min(self._rate_weight * log(rate) - self._threshold, self._most_shift)
        verdict.boldness = verdict.shift - log(rate / self._fitted_rate)
        for turn in range(_PASSES):
            chosen = _compatible(edits, -verdict.shift)
            for edit in edits:
                if edit.log_odds <= -verdict.shift:
                    verdict.refused.append(edit)
            if not chosen:
                break
            start, end = _apply(verdict, chosen)
            edits = self._weighed(row, verdict.words, start, end, LEAST_GAIN) if turn + 1 < _PASSES else []
            edits = _undoing_none(edits, verdict.accepted)
        return verdict

    def reconsider(self, row: Row, verdict: Verdict) -> None:
        """Add less likely edits to those that were refused, for a list of alternatives."""
        edits = self._weighed(row, verdict.words, 0, len(verdict.words), _LEAST_FOR_ALTERNATIVES)
        verdict.refused = _undoing_none(edits, verdict.accepted)
        for edit in verdict.refused:
            edit.log_odds = min(edit.log_odds + min(0.0, edit.gain - LEAST_GAIN), -verdict.shift)


def _breaks(words: list[Word], place: int) -> list[int]:
    found = []
    for word in words[:-1]:
        place += len(word.key)
        found.append(place)
    return found


def _compatible(edits: list[Edit], least: float) -> list[Edit]:
    """Of edits in falling order, those above some log-odds that share no word with a better one."""
    chosen: list[Edit] = []
    for edit in edits:
        if edit.log_odds <= least:
            break
        for other in chosen:
            if other.first < edit.last and edit.first < other.last:
                break
        else:
            chosen.append(edit)
    return chosen


def _apply(verdict: Verdict, edits: list[Edit]) -> tuple[int, int]:
    """Make the edits. Return the range of words that must be looked at again."""
    edits.sort(key=attrgetter("first"), reverse=True)
    edit = edits[0]
    untouched = len(verdict.words) - edit.last
    for edit in edits:
        verdict.words[edit.first : edit.last] = edit.new
    verdict.accepted += edits
    return max(0, edit.first - _REACH), min(len(verdict.words), len(verdict.words) - untouched + 1)


def _undoing_none(edits: list[Edit], accepted: list[Edit]) -> list[Edit]:
    settled, found = set(), []
    for edit in accepted:
        settled.update(edit.added + edit.removed)
    for edit in edits:
        if settled.isdisjoint(edit.added + edit.removed):
            found.append(edit)
    return found
