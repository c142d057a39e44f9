"""The pipeline for one line: units and gaps, search, ranking, labels."""

import heapq
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import islice
from operator import itemgetter

from wordseg_lm.errors import InputError
from wordseg_lm.gaps import foreign, punctuation
from wordseg_lm.gaps.row import Cut, Row, RowReader
from wordseg_lm.gaps.typed import Doubts
from wordseg_lm.labelling.labeller import Labeller
from wordseg_lm.model.model import Model
from wordseg_lm.options import Options
from wordseg_lm.passage import Passage
from wordseg_lm.ranking.rankers import OWN_SCORE, rank, score_all, scores_of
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
        self._model, self._labeller, self._options = model, Labeller(model, options.input), options
        self._kind, self._ranker = options.input, options.ranker
        self._doubts = Doubts(model, self._labeller.seams)
        cuts: dict[str, Cut] = {"typed": self._doubts.cut, "ligatures": separated_ligatures}
        self._reader = RowReader(self._kind, cuts.get(self._kind, letters))
        narrow = lattice.NARROW if self._kind == "ligatures" else lattice.OVER_LETTERS
        self._narrow, self._wide = (beam._replace(width=options.width) for beam in (narrow, lattice.WIDE))
        self._by_lattice_alone = options.search == "lattice" and self._ranker == OWN_SCORE

    def passages(self, line: str, confidence: bool = False) -> Iterator[Passage]:
        """The line in parts, which add up to it. They have every label."""
        start, size = 0, PASSAGE
        while True:
            text = line[start : start + size]
            passage = self._decode(text, confidence)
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

    def text(self, line: str) -> str:
        """The same as the text of `passages`, with no time spent on labels that the level does not show."""
        level = self._options.level
        if len(line) <= PASSAGE:
            return self._decode(line, False, level).text(level)
        return "".join([passage.text(level) for passage in self.passages(line)])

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
        elif self._kind == "typed":
            foreign.protect(row, text)
        return row

    def _decode(self, text: str, confidence: bool, level: str | None = None) -> Passage:
        row = self._read(text)
        typed = self._kind == "typed"
        parts = stretches.around(row, self._doubts.gaps(row)) if typed else stretches.sentences(row)
        passage = self._passage(row, text, [(stretch, self._best(row, stretch)) for stretch in parts], level)
        if confidence:
            passage.break_probabilities = probabilities = [1.0] * len(row.gaps)
            for first, last in parts:
                found = lattice.search(self._model, row, first, last, self._wide)
                probabilities[first : last + 1] = paths.break_probabilities(found)
        return passage

    def _best(self, row: Row, stretch: stretches.Stretch) -> Candidate:
        if self._by_lattice_alone:
            return paths.best_path(lattice.search(self._model, row, *stretch, self._narrow), stretch[0])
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
            found = paths.paths(lattice.search(self._model, row, *stretch, beam), stretch[0])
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
