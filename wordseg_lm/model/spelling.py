"""How likely a string is as a word that the corpus does not have."""

import os
from typing import Any

from wordseg_lm.memo import quick_table
from wordseg_lm.model import folder
from wordseg_lm.model.ngrams import NgramModel

_REMEMBERED, _LONGEST_KEPT = 4000, 64


class Spelling:
    """A geometric mean of two n-gram models of rare words: over letters, and over SentencePiece pieces."""

    def __init__(self, path: str, letter_share: float) -> None:
        self._path, self._letter_share = path, letter_share
        self._letters = NgramModel(os.path.join(path, folder.LETTER_MODEL)).kenlm.score
        self._pieces = NgramModel(os.path.join(path, folder.PIECE_MODEL)).kenlm.score
        self._cut: Any = None
        self._letter_costs: dict[str, float] = quick_table()

    def _pieces_of(self, word: str) -> list[str]:
        if self._cut is None:
            import sentencepiece  # slow to import, and text with no rare word never needs it

            proto = folder.read_bytes(self._path, folder.PIECES)
            self._cut = sentencepiece.SentencePieceProcessor(model_proto=proto).encode_as_pieces
        pieces: list[str] = self._cut(word)
        return pieces

    def letter_cost(self, word: str) -> float:
        cost = self._letter_costs.get(word)
        if cost is None:
            if len(self._letter_costs) >= _REMEMBERED or len(word) > _LONGEST_KEPT:
                self._letter_costs = quick_table()
            cost = self._letter_costs[word] = -self._letters(" ".join(word))
        return cost

    def cost(self, word: str) -> float:
        """Minus the log10 probability."""
        pieces: float = self._pieces(" ".join(self._pieces_of(word)))
        return self._letter_share * self.letter_cost(word) - (1 - self._letter_share) * pieces
