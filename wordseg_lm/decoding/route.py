"""The steps that depend on the kind of input: reading a row, finding its words, and labelling them."""

from collections.abc import Callable
from math import log
from operator import attrgetter

from wordseg_lm.decoding.gaps.costs import Costs
from wordseg_lm.decoding.gaps.reader import RowReader
from wordseg_lm.decoding.gaps.row import Row
from wordseg_lm.decoding.judging.judge import Judge, Verdict
from wordseg_lm.decoding.kinds import InputKind
from wordseg_lm.decoding.labelling.classifier import sigmoid
from wordseg_lm.decoding.labelling.labeller import Labeller
from wordseg_lm.decoding.passage import Judged, Passage, Reversal
from wordseg_lm.decoding.ranking.alternatives import Ranking
from wordseg_lm.decoding.ranking.rankers import OWN_SCORE
from wordseg_lm.decoding.search.lattice import Beam, Searcher
from wordseg_lm.decoding.search.paths import break_probabilities
from wordseg_lm.model.model import Model
from wordseg_lm.options import Options

# How much of a passage is worked out. Each has all that the ones before it have, and the same text.
TEXT, LABELS, CONFIDENCE, ALTERNATIVES = 0, 1, 2, 3


class Route:
    def __init__(self, model: Model, kind: InputKind, options: Options) -> None:
        costs = Costs.of(kind, model.weights)
        self.kind, self.is_judged = kind, kind.is_judged
        self.reader, self._searcher = RowReader(costs), Searcher(model, costs)
        self.labeller = Labeller(model, kind, options.level == "written")
        self.ranking = Ranking(model, self._searcher, options)
        self._beam = None if kind.is_judged else Beam.of(kind.name, options.width, model.weights)
        self._is_ranked = options.search != "lattice" or options.ranker != OWN_SCORE
        self._shows_seams = options.level != "written"

    def searched(self, row: Row) -> Passage:
        passage = Passage(row)
        if self._is_ranked or self._beam is None:
            return self.ranking.best(passage, 1)[0]
        for first, last in row.sentences():
            passage.add(self._searcher.best(row, first, last, self._beam))
        return passage

    def judged(self, row: Row, judge: Judge, history: Callable[[], tuple[int, int]], detail: int) -> Passage:
        """The row gets a gap wherever an edit or a seam needs one."""
        verdict = judge.decide(row, history)
        if detail == ALTERNATIVES and not self._is_ranked:
            judge.reconsider(row, verdict)
        passage, places, place = Passage(row), [], 0
        passage.slips = verdict.slips, len(row.units)
        for word in verdict.words:
            if word.seam and (self._shows_seams or detail > TEXT):
                places.append(place + word.seam)
            place += len(word.key)
            passage.words.append(word.text)
        needs_odds = detail >= CONFIDENCE or self._is_ranked
        for edit in verdict.accepted + verdict.refused if needs_odds else verdict.accepted:
            places += edit.added
        if places:
            self.reader.cut(row, places)
        passage.find_ends()
        if needs_odds:
            passage.judged = _judged(passage, verdict)
        return self.ranking.best(passage, 1)[0] if self._is_ranked else passage

    def break_probabilities(self, passage: Passage) -> list[float]:
        """For each gap of a passage."""
        found = [0.0] * len(passage.row.gaps)
        if passage.judged is None:
            for first, last in passage.row.sentences():
                lattice = self._searcher.search(passage.row, first, last, self.ranking.wide_beam)
                found[first : last + 1] = break_probabilities(lattice)
            return found
        for end in passage.ends:
            found[end] = 1.0
        if passage.judged.reversals:
            ends = set(passage.judged.ends)
            for cost, gaps in passage.judged.reversals:
                for gap in gaps:
                    found[gap] = sigmoid(cost * log(10) if gap in ends else -cost * log(10))
        return found


def _judged(passage: Passage, verdict: Verdict) -> Judged:
    """Of the reversals at one gap, the last is the one that tells its probability."""
    reversals = []
    if verdict.accepted or verdict.refused:
        gaps = {place: index for index, place in enumerate(passage.row.places())}
        for edit in sorted(verdict.refused, key=attrgetter("log_odds")) + verdict.accepted:
            cost = abs(edit.log_odds + verdict.shift) / log(10)
            reversals.append(Reversal(cost, frozenset([gaps[place] for place in edit.added + edit.removed])))
    return Judged(passage.ends, reversals, verdict.boldness)
