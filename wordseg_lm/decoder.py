"""The pipeline for one line: units and gaps, search, ranking, labels."""

import heapq
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import islice
from operator import itemgetter

from wordseg_lm.confidence import DIGITS, confidences
from wordseg_lm.errors import InputError
from wordseg_lm.gaps import foreign, literals, punctuation, spelt_out
from wordseg_lm.gaps.costs import FORBIDDEN, Costs
from wordseg_lm.gaps.row import Cut, Row, RowReader
from wordseg_lm.gaps.typed import Doubts
from wordseg_lm.labelling.labeller import Labeller
from wordseg_lm.model.direction import reversal
from wordseg_lm.model.model import Model
from wordseg_lm.options import Options
from wordseg_lm.passage import Passage
from wordseg_lm.ranking.rankers import OWN_SCORE, rank, score_all, scores_of
from wordseg_lm.script.function_words import FUNCTION_WORDS
from wordseg_lm.script.ligatures import letters, separated_ligatures
from wordseg_lm.search import dictionary, lattice, paths, stretches
from wordseg_lm.search.candidate import Candidate

PASSAGE = 3000  # characters; a longer line is decoded in parts, so that memory stays flat
MAX_NBEST_LINE = 50_000
_OVERLAP = 8  # the last words of a part lack their context, and are decoded again with the next
_SPARE = 3  # several segmentations can be written alike, so more are found than are asked for

Choice = Sequence[tuple[stretches.Stretch, Candidate]]


class Decoder:
    def __init__(self, model: Model, options: Options) -> None:
        self._model, self._labeller, self._options = (
            model,
            Labeller(model, options.input, options.level == "written"),
            options,
        )
        self._kind, self._ranker = options.input, options.ranker
        self._costs = Costs.of(self._kind, model.weights)
        self._doubts = Doubts(model, self._costs, self._labeller.seams)
        cuts: dict[str, Cut] = {"typed": self._doubts.cut, "ligatures": separated_ligatures}
        self._reader = RowReader(self._costs, cuts.get(self._kind, letters))
        narrow = {"ligatures": lattice.NARROW, "typed": lattice.TYPED}.get(self._kind, lattice.OVER_LETTERS)
        self._narrow, self._wide = (beam._replace(width=options.width) for beam in (narrow, lattice.WIDE))
        self._by_lattice_alone = options.search == "lattice" and self._ranker == OWN_SCORE

    def passages(self, line: str, confidence: bool = False, before: str = "") -> Iterator[Passage]:
        """The line in parts, which add up to it. They have every label."""
        start, size = 0, PASSAGE
        while True:
            text = line[start : start + size]
            passage = self._decode(
                text, confidence, before if not start else line[max(0, start - PASSAGE) : start]
            )
            passage.offset = start
            if start + size >= len(line):
                yield passage
                return
            cuts = range(len(passage.ends) - _OVERLAP, 0, -1)
            if not cuts:
                size *= 2
                continue
            passage = passage.head(
                next((n for n in cuts if passage.ends[n - 1] not in passage.labels), cuts[0])
            )
            yield passage
            start, size = start + passage.row.offsets()[-1], PASSAGE

    def text(self, line: str, before: str = "") -> str:
        """The same as the text of `passages`, with no time spent on labels that the level does not show."""
        level = self._options.level
        if len(line) <= PASSAGE:
            return self._decode(line, False, before, level).text(level)
        return "".join([passage.text(level) for passage in self.passages(line, False, before)])

    def alternatives(self, line: str, count: int) -> list[Passage]:
        """The best segmentations of a line that are written differently."""
        if len(line) > MAX_NBEST_LINE:
            raise InputError(
                f"n-best lists take lines of up to {MAX_NBEST_LINE:,} characters; split the line"
            )
        row, wanted = self._read(line), count * _SPARE
        choices: list[tuple[float, Choice]] = [(0.0, ())]
        for stretch in stretches.sentences(row):
            candidates = self._ranked(row, stretch, wanted)[:wanted]
            # The ith choice with the jth candidate has i × j - 1 better pairs before it.
            extended = (
                (score + candidate.score, (*choice, (stretch, candidate)))
                for place, (score, choice) in enumerate(choices, 1)
                for candidate in candidates[: wanted // place]
            )
            choices = heapq.nlargest(wanted, extended, itemgetter(0))
        found: dict[str, Passage] = {}
        for _, choice in choices:
            passage = self._passage(row, line, choice)
            found.setdefault(passage.text(self._options.level), passage)
        return list(found.values())[:count]

    def by_each_ranker(self, line: str, names: Sequence[str]) -> list[Passage]:
        """What each ranker would choose from one search."""
        row = self._read(line)
        choices: list[list[tuple[stretches.Stretch, Candidate]]] = [[] for _ in names]
        for stretch in stretches.sentences(row):
            candidates = self._candidates(row, stretch, 1)
            sentences = [scores_of(self._model, candidate) for candidate in candidates]
            for name, choice in zip(names, choices):
                scores = score_all(self._model, name, sentences)
                choice.append((stretch, candidates[scores.index(max(scores))]))
        return [self._passage(row, line, choice) for choice in choices]

    def _read(self, text: str) -> Row:
        row = self._reader.read(text)
        if self._kind == "ligatures":
            punctuation.close_up(row)
            return row
        literals.protect(row, text)
        if self._kind == "typed":
            foreign.protect(row, text)
            spelt_out.protect(row, text, self._model.lexicon)
        return row

    def _decode(self, text: str, confidence: bool, before: str, level: str | None = None) -> Passage:
        row, options = self._read(text), self._options
        typed = self._kind == "typed"
        parts = stretches.around(row, doubts := self._doubts.gaps(row)) if typed else stretches.sentences(row)
        for first, last in parts if typed else ():
            for at in range(first + 1, last):
                if at not in doubts and row.gaps[at].join < FORBIDDEN:
                    row.gaps[at] = replace(row.gaps[at], join=FORBIDDEN)
        choice = []
        for stretch in parts:
            best = self._best(row, stretch)
            if self._costs.recurring < FORBIDDEN and self._favour_names(row, stretch, best, text, before):
                best = self._best(row, stretch)
            choice.append((stretch, best))
        passage = self._passage(row, text, choice, None if options.min_confidence else level)
        if (
            self._costs.recurring < FORBIDDEN
            and passage.text(options.level) != text
            and reversal(self._model, text)
        ):
            passage.held = frozenset(range(len(row.gaps)))
        if confidence or options.min_confidence:
            probabilities = [1.0] * len(row.gaps)
            for first, last in parts:
                found = lattice.search(self._model, self._costs, row, first, last, self._wide)
                probabilities[first : last + 1] = paths.break_probabilities(found)
            passage.confidences = confidences(
                passage, probabilities, self._model.weights, self._kind, options.level
            )
            passage.held |= {
                i for i, p in enumerate(passage.confidences) if round(p, DIGITS) < options.min_confidence
            }
        return passage

    def _favour_names(
        self, row: Row, stretch: stretches.Stretch, best: Candidate, text: str, before: str
    ) -> bool:
        """Make it dearer to cut a token into an unusual pair, as it may be a name. Return whether one was."""
        gaps, found = row.gaps, False
        for index, end in enumerate(best.ends[:-1]):
            if gaps[end].separator or not gaps[end].labelled:
                continue
            if self._is_usual(*best.words[index : index + 2]):
                continue
            first, last = best.ends[index - 1] if index else stretch[0], best.ends[index + 1]
            name = "".join(row.texts[first:last])
            cost = self._costs.unusual + self._costs.recurring * (text.count(name) + before.count(name) > 1)
            for at in range(first + 1, last):
                gaps[at] = replace(gaps[at], split=gaps[at].split + cost)
            found |= cost > 0
        return found

    def _is_usual(self, first: str, second: str) -> bool:
        """Any word may take a case marker or follow one, unless it is short enough to be part of a name."""
        for marker, other in ((first, second), (second, first)):
            if (
                marker in FUNCTION_WORDS
                and other not in FUNCTION_WORDS
                and (len(other) > 6 or self._model.lexicon.frequency(other) > -4)
            ):
                return True
        return self._model.words.association(first, second) > self._model.weights["word.usual_pair"]

    def _best(self, row: Row, stretch: stretches.Stretch) -> Candidate:
        if self._by_lattice_alone:
            return paths.best_path(
                lattice.search(self._model, self._costs, row, *stretch, self._narrow), stretch[0]
            )
        return self._ranked(row, stretch, 1)[0]

    @cached_property
    def _dictionary(self) -> dictionary.Dictionary:
        return dictionary.Dictionary(self._model.lexicon, self._model.bound)

    def _ranked(self, row: Row, stretch: stretches.Stretch, count: int) -> list[Candidate]:
        return rank(self._model, self._ranker, self._candidates(row, stretch, count))

    def _candidates(self, row: Row, stretch: stretches.Stretch, count: int) -> list[Candidate]:
        width = self._options.width
        if self._options.search == "dictionary":
            return dictionary.search(self._dictionary, row, *stretch, width)
        for beam in (self._wide, lattice.WIDEST):
            found = paths.paths(lattice.search(self._model, self._costs, row, *stretch, beam), stretch[0])
            if len(candidates := list(islice(found, max(count, width)))) >= count:
                break
        return candidates

    def _passage(self, row: Row, text: str, choice: Choice, level: str | None = None) -> Passage:
        """Between the stretches that were searched, each unit is a word."""
        ends: list[int] = []
        words: list[str] = []
        position, score = 0, 0.0
        for (first, last), candidate in choice:
            ends += range(position + 1, first + 1)
            words += row.units[position:first]
            ends += candidate.ends
            words += candidate.words
            position, score = last, score + candidate.score
        ends += range(position + 1, len(row.gaps))
        words += row.units[position:]
        labels = self._labeller.label(row, text, ends, words, level)
        return Passage(row, ends, words, labels, score)
