"""The spelling models, which score an out-of-vocabulary word by its letters and by its subwords."""

from math import log10
from typing import Any

from wordseg_lm.model import folder
from wordseg_lm.model.folder import Files
from wordseg_lm.model.weights import Weights


class Spelling:
    """Mixes a model of Urdu's rare words with a letter model of transliterated foreign words.

    The first is a geometric mean of two n-gram models: over letters, and over SentencePiece pieces.
    A folder from before format 5 has no model of foreign words.
    """

    def __init__(self, files: Files, weights: Weights) -> None:
        self._proto = files.data(folder.PIECES)[:]
        self._letter_share, self._foreign_share = weights["word.letter_share"], weights["word.foreign_share"]
        self.score_letters = files.ngrams[folder.LETTER_MODEL].kenlm.score
        self._score_pieces = files.ngrams[folder.PIECE_MODEL].kenlm.score
        foreign = files.ngrams.get(folder.FOREIGN_LETTER_MODEL)
        self._score_foreign = foreign and foreign.kenlm.score
        self._encode: Any = None
        self._piece_names: list[str] = []

    def _open_pieces(self) -> None:
        import sentencepiece  # slow to import, and text with no rare word never needs it

        processor = sentencepiece.SentencePieceProcessor(model_proto=self._proto)
        self._piece_names = processor.id_to_piece(list(range(processor.get_piece_size())))
        self._encode = processor.encode  # it gives numbers twice as fast as it gives pieces

    def foreign_cost(self, word: str) -> float:
        """Return minus the log10 probability of a word as a foreign one, or 0 with no such model."""
        return -self._score_foreign(word.replace("", " ").encode()) if self._score_foreign else 0.0

    def cost(self, word: str, letter_cost: float | None = None) -> float:
        """Return minus the log10 probability of a word. Give the letter model's cost if it is known."""
        if self._encode is None:
            self._open_pieces()
        pieces: float = self._score_pieces(
            " ".join([self._piece_names[number] for number in self._encode(word)])
        )
        by_letters = -self.score_letters(" ".join(word)) if letter_cost is None else letter_cost
        native = self._letter_share * by_letters - (1 - self._letter_share) * pieces
        if not self._score_foreign:
            return native
        foreign, share = self.foreign_cost(word), self._foreign_share
        smaller = min(native, foreign)  # factored out, so that a long word's probability cannot underflow
        return smaller - log10(
            (1 - share) * 10.0 ** (smaller - native) + share * 10.0 ** (smaller - foreign) + 1e-300
        )
