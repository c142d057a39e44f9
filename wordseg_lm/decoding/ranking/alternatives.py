"""Many candidates for each sentence, from either search or from the judge, and their ranking."""

import heapq
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import islice
from operator import itemgetter
from typing import TypeVar

from wordseg_lm.decoding.gaps.costs import FORBIDDEN
from wordseg_lm.decoding.gaps.row import Row
from wordseg_lm.decoding.passage import Passage, Reversal
from wordseg_lm.decoding.ranking.rankers import rank, score_all, scores_of
from wordseg_lm.decoding.search import dictionary
from wordseg_lm.decoding.search.candidate import Candidate
from wordseg_lm.decoding.search.lattice import Beam, Searcher
from wordseg_lm.decoding.search.paths import paths
from wordseg_lm.model.model import Model
from wordseg_lm.options import Options

Item = TypeVar("Item")
_WIDEST = Beam(30, 20.0, 20.0, 20.0)  # where the wide beam leaves too few


def best_combinations(
    lists: Iterable[Sequence[tuple[float, Item]]], count: int
) -> list[tuple[float, tuple[Item, ...]]]:
    """The best ways to take one item from each list, which has them best first with their scores."""
    found: list[tuple[float, tuple[Item, ...]]] = [(0.0, ())]
    for items in lists:
        # The ith combination with the jth item has i × j - 1 better pairs before it.
        extended = (
            (total + score, (*chosen, item))
            for place, (total, chosen) in enumerate(found, 1)
            for score, item in items[: count // place]
        )
        found = heapq.nlargest(count, extended, itemgetter(0))
    return found


def _cheapest_sets(reversals: list[Reversal]) -> Iterator[tuple[float, frozenset[int]]]:
    """Every set of reversals that share no gap, cheapest first, as its cost and its gaps."""
    reversals = sorted(reversals, key=itemgetter(0))
    yield 0.0, frozenset()
    heap = [(reversals[0].cost, 0, 0.0, frozenset[int]())] if reversals else []
    while heap:
        cost, last, cost_before, gaps = heapq.heappop(heap)
        fits = gaps.isdisjoint(reversals[last].gaps)
        if fits:
            yield cost, gaps | reversals[last].gaps
        for following in reversals[last + 1 : last + 2]:  # in place of the last one, or as well
            heapq.heappush(heap, (cost_before + following.cost, last + 1, cost_before, gaps))
            if fits:
                heapq.heappush(heap, (cost + following.cost, last + 1, cost, gaps | reversals[last].gaps))


class Ranking:
    def __init__(self, model: Model, searcher: Searcher, options: Options) -> None:
        self._model, self._searcher, self._options = model, searcher, options
        self.wide_beam = Beam.of("wide", options.width, model.weights)

    @cached_property
    def _dictionary(self) -> dictionary.Dictionary:
        return dictionary.Dictionary(self._model.lexicon, self._model.bound)

    def _candidates(self, passage: Passage, first: int, last: int, count: int) -> list[Candidate]:
        row, width = passage.row, self._options.width
        if passage.judged is not None:
            ends = {end for end in passage.judged.ends if first < end <= last} | {last}
            reversals = [r for r in passage.judged.reversals if first < min(r.gaps) and max(r.gaps) < last]
            if self._options.search != "dictionary":
                return self._from_judge(
                    row, first, ends, islice(_cheapest_sets(reversals), max(count, width))
                )
            row = _open_only_at(row, {gap for reversal in reversals for gap in reversal.gaps}, ends)
        if self._options.search == "dictionary":
            return dictionary.search(self._dictionary, row, first, last, width)
        for beam in (self.wide_beam, _WIDEST):
            found = paths(self._searcher.search(row, first, last, beam), first)
            if len(candidates := list(islice(found, max(count, width)))) >= count:
                break
        return candidates

    def _from_judge(
        self, row: Row, first: int, ends: set[int], changes: Iterable[tuple[float, frozenset[int]]]
    ) -> list[Candidate]:
        """The judge's own choice has the word model's score, and another has that less its cost."""
        found: list[Candidate] = []
        for cost, gaps in changes:
            chosen = sorted(ends ^ gaps)
            entries = [
                self._model.lexicon.look_up("".join(row.units[a:b])) for a, b in zip([first, *chosen], chosen)
            ]
            words = [entry.word for entry in entries]
            best = (
                found[0].score
                if found
                else self._model.words.phrase(" ".join(words)) - sum(e.cost for e in entries)
            )
            found.append(Candidate(best - cost, chosen, words))
        return found

    def ranked(self, passage: Passage, first: int, last: int, count: int) -> list[Candidate]:
        """The candidates for one sentence of a passage's row, best first."""
        return rank(self._model, self._options.ranker, self._candidates(passage, first, last, count))

    def best(self, passage: Passage, count: int) -> list[Passage]:
        """The best segmentations of a passage's row, without labels."""
        lists = (
            [(candidate.score, candidate) for candidate in self.ranked(passage, *sentence, count)]
            for sentence in passage.row.sentences()
        )
        return [passage.with_words(chosen) for _, chosen in best_combinations(lists, count)]

    def by_each_ranker(self, passage: Passage, names: Sequence[str]) -> list[Passage]:
        """What each ranker would choose from the same candidates."""
        choices: list[list[Candidate]] = [[] for _ in names]
        for sentence in passage.row.sentences():
            candidates = self._candidates(passage, *sentence, 1)
            scored = [scores_of(self._model, candidate) for candidate in candidates]
            for name, chosen in zip(names, choices):
                scores = score_all(self._model, name, scored)
                chosen.append(candidates[scores.index(max(scores))])
        return [passage.with_words(chosen) for chosen in choices]


def _open_only_at(row: Row, doubtful: set[int], ends: set[int]) -> Row:
    """A copy of a row in which every other gap is certain."""
    gaps = [
        gap
        if index in doubtful
        else gap.costing(0.0, FORBIDDEN)
        if index in ends
        else gap.costing(FORBIDDEN, 0.0)
        for index, gap in enumerate(row.gaps)
    ]
    return Row(row.texts, row.units, gaps)
