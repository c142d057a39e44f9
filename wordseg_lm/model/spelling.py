"""How likely a string is as a word that the corpus does not have."""

import os
from functools import cached_property
from typing import Any

from wordseg_lm.model import folder
from wordseg_lm.model.ngrams import NgramModel


class Spelling:
    """A geometric mean of two n-gram models of rare words: over letters, and over SentencePiece pieces."""

    def __init__(self, path: str, letter_share: float) -> None:
        self._path, self._letter_share = path, letter_share
        self._letters = NgramModel(os.path.join(path, folder.LETTER_MODEL)).kenlm.score
        self._pieces = NgramModel(os.path.join(path, folder.PIECE_MODEL)).kenlm.score

    @cached_property
    def _cut(self) -> Any:
        import sentencepiece  # slow to import, and text with no rare word never needs it

        with open(os.path.join(self._path, folder.PIECES), "rb") as file:
            return sentencepiece.SentencePieceProcessor(model_proto=file.read()).encode_as_pieces

    def letter_cost(self, word: str) -> float:
        score: float = self._letters(" ".join(word))
        return -score

    def cost(self, word: str) -> float:
        """Minus the log10 probability."""
        pieces: float = self._pieces(" ".join(self._cut(word)))
        return self._letter_share * self.letter_cost(word) - (1 - self._letter_share) * pieces
