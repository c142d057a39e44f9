"""Finds the likeliest words of a short text, with little trust in its spaces, for other steps to use."""

from wordseg_lm.decoding.gaps import GapTable
from wordseg_lm.decoding.kinds import OCR
from wordseg_lm.decoding.reading import Reader
from wordseg_lm.decoding.search.lattice import Beam, Candidate, Searcher
from wordseg_lm.model.model import Model

_WIDTH = 10


class PlainSearch:
    """The lattice search with the costs of OCR input, and with no protection or labelling."""

    def __init__(self, model: Model) -> None:
        self._reader = Reader(GapTable(OCR, model.weights), model.lexicon)
        self._searcher = Searcher(model, OCR)
        self._beam = Beam.of(OCR.name, _WIDTH, model.weights)

    def best(self, text: str) -> Candidate:
        """Return the best segmentation of a text."""
        return self._searcher.best(self._reader.read(text), self._beam)
