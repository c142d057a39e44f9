"""How likely a string is as a word that the corpus does not have."""

from typing import Any

from wordseg_lm.model import folder
from wordseg_lm.model.folder import Files


class Spelling:
    """A geometric mean of two n-gram models of rare words: over letters, and over SentencePiece pieces."""

    def __init__(self, files: Files, letter_share: float) -> None:
        self._proto, self._letter_share = files.data(folder.PIECES)[:], letter_share
        self._letters = files.ngrams[folder.LETTER_MODEL].kenlm.score
        self._pieces = files.ngrams[folder.PIECE_MODEL].kenlm.score
        self._cut: Any = None
        self._names: list[str] = []

    def _pieces_of(self, word: str) -> list[str]:
        if self._cut is None:
            import sentencepiece  # slow to import, and text with no rare word never needs it

            processor = sentencepiece.SentencePieceProcessor(model_proto=self._proto)
            self._names = processor.id_to_piece(list(range(processor.get_piece_size())))
            self._cut = processor.encode  # it gives numbers twice as fast as it gives pieces
        return [self._names[number] for number in self._cut(word)]

    def letter_cost(self, word: str) -> float:
        score: float = self._letters(word.replace("", " ").encode())  # join would make a string of each
        return -score

    def cost(self, word: str) -> float:
        """Minus the log10 probability."""
        pieces: float = self._pieces(" ".join(self._pieces_of(word)))
        return self._letter_share * self.letter_cost(word) - (1 - self._letter_share) * pieces
