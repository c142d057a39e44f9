"""Gathers the n best candidates of each sentence, from either search or from the judge, and ranks them."""

import heapq
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import islice
from operator import itemgetter
from typing import TypeVar

from wordseg_lm.decoding.judging.verdict import Reversal, Verdict
from wordseg_lm.decoding.line import FORBIDDEN, Gap, Line
from wordseg_lm.decoding.ranking.rankers import rank, score_all, scores_of
from wordseg_lm.decoding.search import dictionary
from wordseg_lm.decoding.search.lattice import Beam, Candidate, Searcher
from wordseg_lm.decoding.search.paths import paths
from wordseg_lm.model.model import Model
from wordseg_lm.options import Options

Item = TypeVar("Item")
_WIDEST = Beam(30, 20.0, 20.0, 20.0)  # for where the wide beam leaves too few candidates


def best_combinations(
    lists: Iterable[Sequence[tuple[float, Item]]], count: int
) -> list[tuple[float, tuple[Item, ...]]]:
    """Return the `count` best ways to take one item from each list of scored items, which is best first."""
    combinations: list[tuple[float, tuple[Item, ...]]] = [(0.0, ())]
    for items in lists:
        # The ith combination with the jth item has i × j - 1 better pairs before it.
        extended = (
            (total + score, (*chosen, item))
            for place, (total, chosen) in enumerate(combinations, 1)
            for score, item in items[: count // place]
        )
        combinations = heapq.nlargest(count, extended, itemgetter(0))
    return combinations


def _cheapest_sets(reversals: list[Reversal]) -> Iterator[tuple[float, frozenset[int]]]:
    """Yield every set of reversals that share no gap, cheapest first, as its cost and its gaps."""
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
    """Finds and ranks the candidates of a line, with the search and the ranker that the options name."""

    def __init__(self, model: Model, searcher: Searcher, options: Options) -> None:
        self._model, self._searcher, self._options = model, searcher, options
        self.wide_beam = Beam.of("wide", options.width, model.weights)

    @cached_property
    def _dictionary(self) -> dictionary.Dictionary:
        return dictionary.Dictionary(self._model.lexicon, self._model.bound)

    def _candidates(
        self, line: Line, verdict: Verdict | None, stop: int, count: int
    ) -> Iterator[list[Candidate]]:
        """Yield the candidates of each sentence before the gap `stop`."""
        width, by_dictionary = self._options.width, self._options.search == "dictionary"
        reversals = verdict.reversals() if verdict else []
        gaps = (
            _forced_except(line.gaps, reversals, set(verdict.ends))
            if verdict and by_dictionary
            else line.gaps
        )
        for first, last in line.sentences(stop):
            if by_dictionary:
                yield dictionary.search(self._dictionary, line, gaps, first, last, width)
            elif verdict:
                ends = {end for end in verdict.ends if first < end <= last} | {last}
                inside = [
                    reversal
                    for reversal in reversals
                    if first < min(reversal.gaps) and max(reversal.gaps) < last
                ]
                yield self._from_judge(line, first, ends, islice(_cheapest_sets(inside), max(count, width)))
            else:
                yield self._from_lattice(line, first, last, count)

    def _from_lattice(self, line: Line, first: int, last: int, count: int) -> list[Candidate]:
        """Return the best paths of one sentence, widening the beam if there are fewer than `count`."""
        for beam in (self.wide_beam, _WIDEST):
            best_first = paths(self._searcher.lattice(line, first, last, beam), first)
            if len(candidates := list(islice(best_first, max(count, self._options.width)))) >= count:
                break
        return candidates

    def _from_judge(
        self, line: Line, first: int, ends: set[int], changes: Iterable[tuple[float, frozenset[int]]]
    ) -> list[Candidate]:
        """Return a candidate for each set of reversals, scored as the judge's own choice less their cost."""
        lexicon, candidates = self._model.lexicon, []
        for cost, gaps in changes:
            chosen = sorted(ends ^ gaps)
            words = [lexicon.word(line.key(*span)) for span in zip([first, *chosen], chosen)]
            candidates.append(Candidate(-cost, chosen, words))
        judged_words = candidates[0].words
        judged_score = self._model.words.phrase(" ".join([word.text for word in judged_words])) - sum(
            map(lexicon.search_cost, judged_words)
        )
        return [candidate._replace(score=judged_score + candidate.score) for candidate in candidates]

    def best(self, line: Line, verdict: Verdict | None, stop: int, count: int) -> list[Candidate]:
        """Return the `count` best segmentations of a line up to the gap `stop`. Typed text has a verdict."""
        lists = (
            [
                (candidate.score, candidate)
                for candidate in rank(self._model, self._options.ranker, candidates)
            ]
            for candidates in self._candidates(line, verdict, stop, count)
        )
        return [_concatenated(chosen) for _, chosen in best_combinations(lists, count)]

    def by_each_ranker(
        self, line: Line, verdict: Verdict | None, stop: int, names: Sequence[str]
    ) -> list[Candidate]:
        """Return what each of some rankers would choose from the same candidates."""
        choices: list[list[Candidate]] = [[] for _ in names]
        for candidates in self._candidates(line, verdict, stop, 1):
            scored = [scores_of(self._model, candidate) for candidate in candidates]
            for name, chosen in zip(names, choices):
                scores = score_all(self._model, name, scored)
                chosen.append(candidates[scores.index(max(scores))])
        return [_concatenated(chosen) for chosen in choices]


def _concatenated(sentences: Sequence[Candidate]) -> Candidate:
    """Return the candidates of consecutive sentences as one."""
    return Candidate(
        sum(sentence.score for sentence in sentences),
        [end for sentence in sentences for end in sentence.ends],
        [word for sentence in sentences for word in sentence.words],
    )


def _forced_except(gaps: list[Gap], reversals: list[Reversal], ends: set[int]) -> list[Gap]:
    """Return the gaps with each one forced to the judge's choice, unless a reversal changes it."""
    doubtful = {gap for reversal in reversals for gap in reversal.gaps}
    certain = {True: (0.0, FORBIDDEN), False: (FORBIDDEN, 0.0)}
    return [gap if at in doubtful else gap.costing(*certain[at in ends]) for at, gap in enumerate(gaps)]
