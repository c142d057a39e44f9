"""Many candidates for each sentence, from either search, and the choices among them."""

import heapq
from collections.abc import Sequence
from functools import cached_property
from itertools import islice
from operator import itemgetter

from wordseg_lm.decoding.gaps.row import Row
from wordseg_lm.decoding.ranking.rankers import rank, score_all, scores_of
from wordseg_lm.decoding.search import dictionary
from wordseg_lm.decoding.search.candidate import Candidate
from wordseg_lm.decoding.search.lattice import Beam, Searcher
from wordseg_lm.decoding.search.paths import paths
from wordseg_lm.decoding.search.stretches import Stretch, sentences
from wordseg_lm.model.model import Model
from wordseg_lm.options import Options

Choice = Sequence[tuple[int, Candidate]]  # for each sentence, its first gap and its words
_WIDEST = Beam(30, 20.0, 20.0, 20.0)  # where the wide beam leaves too few


class Chooser:
    def __init__(self, model: Model, searcher: Searcher, beam: Beam, options: Options) -> None:
        self._model, self._searcher, self._beam, self._options = model, searcher, beam, options

    @cached_property
    def _dictionary(self) -> dictionary.Dictionary:
        return dictionary.Dictionary(self._model.lexicon, self._model.bound)

    def _candidates(self, row: Row, stretch: Stretch, count: int) -> list[Candidate]:
        width = self._options.width
        if self._options.search == "dictionary":
            return dictionary.search(self._dictionary, row, *stretch, width)
        for beam in (self._beam, _WIDEST):
            found = paths(self._searcher.search(row, *stretch, beam), stretch[0])
            if len(candidates := list(islice(found, max(count, width)))) >= count:
                break
        return candidates

    def ranked(self, row: Row, stretch: Stretch, count: int) -> list[Candidate]:
        return rank(self._model, self._options.ranker, self._candidates(row, stretch, count))

    def best_choices(self, row: Row, count: int) -> list[Choice]:
        choices: list[tuple[float, Choice]] = [(0.0, ())]
        for stretch in sentences(row):
            candidates = self.ranked(row, stretch, count)[:count]
            # The ith choice with the jth candidate has i × j - 1 better pairs before it.
            extended = (
                (score + candidate.score, (*choice, (stretch[0], candidate)))
                for place, (score, choice) in enumerate(choices, 1)
                for candidate in candidates[: count // place]
            )
            choices = heapq.nlargest(count, extended, itemgetter(0))
        return [choice for _, choice in choices]

    def by_each_ranker(self, row: Row, names: Sequence[str]) -> Sequence[Choice]:
        choices: list[list[tuple[int, Candidate]]] = [[] for _ in names]
        for stretch in sentences(row):
            candidates = self._candidates(row, stretch, 1)
            scored = [scores_of(self._model, candidate) for candidate in candidates]
            for name, choice in zip(names, choices):
                scores = score_all(self._model, name, scored)
                choice.append((stretch[0], candidates[scores.index(max(scores))]))
        return choices
