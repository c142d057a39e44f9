"""Gathers the parts of the decoder that depend on the kind of input."""

from wordseg_lm.decoding.gaps import GapTable
from wordseg_lm.decoding.kinds import InputKind
from wordseg_lm.decoding.labelling.labeller import Labeller
from wordseg_lm.decoding.line import Line
from wordseg_lm.decoding.protecting.languages import Languages
from wordseg_lm.decoding.protecting.spans import Protector
from wordseg_lm.decoding.ranking.alternatives import Ranking
from wordseg_lm.decoding.reading import Reader
from wordseg_lm.decoding.search.lattice import Beam, Candidate, Searcher, break_probabilities
from wordseg_lm.model.model import Model
from wordseg_lm.options import Options


class Route:
    """The reader, protector, search and labeller that a line of one kind of input goes through."""

    def __init__(self, model: Model, kind: InputKind, options: Options, languages: Languages) -> None:
        self.kind, self.level = kind, "word" if options.canonical else options.level
        # Whether the label of a break inside a compound can show in a token or a confidence.
        self.shows_groups = self.level in ("compound", "written") or options.is_vetted
        self.weights, self._searcher = model.weights, Searcher(model, kind)
        self.reader = Reader(
            GapTable(kind, model.weights, options.canonical), model.lexicon, languages.foreignness
        )
        self.protector = Protector(model, kind, self.reader, languages)
        self.labeller = Labeller(model, kind, options.level == "written")
        self.ranking = Ranking(model, self._searcher, options)
        self._beam = (
            None if kind.is_judged or options.is_ranked else Beam.of(kind.name, options.width, model.weights)
        )

    def searched(self, line: Line) -> Candidate:
        """Return the best segmentation of a line, by the search and any reranking."""
        if self._beam is None:
            return self.ranking.best(line, None, len(line.letters), 1)[0]
        return self._searcher.best(line, self._beam)

    def searched_breaks(self, line: Line) -> dict[int, float]:
        """Return the posterior probability of a break at each gap."""
        probabilities: dict[int, float] = {}
        for first, last in line.sentences(len(line.letters)):
            lattice = self._searcher.lattice(line, first, last, self.ranking.wide_beam)
            probabilities.update(enumerate(break_probabilities(lattice), first))
        return probabilities
