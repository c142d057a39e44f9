"""How likely a string is as a word that the corpus does not have."""

from typing import Any

from wordseg_lm.model import folder
from wordseg_lm.model.folder import Files


class Spelling:
    """A geometric mean of two n-gram models of rare words: over letters, and over SentencePiece pieces."""

    def __init__(self, files: Files, letter_share: float) -> None:
        self._proto, self._letter_share = files.data(folder.PIECES)[:], letter_share
        self.score_letters = files.ngrams[folder.LETTER_MODEL].kenlm.score
        self._pieces = files.ngrams[folder.PIECE_MODEL].kenlm.score
        self._cut: Any = None
        self._names: list[str] = []

    def _open_pieces(self) -> None:
        import sentencepiece  # slow to import, and text with no rare word never needs it

        processor = sentencepiece.SentencePieceProcessor(model_proto=self._proto)
        self._names = processor.id_to_piece(list(range(processor.get_piece_size())))
        self._cut = processor.encode  # it gives numbers twice as fast as it gives pieces

    def cost(self, word: str, letter_cost: float | None = None) -> float:
        """Minus the log10 probability. The cost by letters may be given, if it is known."""
        if self._cut is None:
            self._open_pieces()
        pieces: float = self._pieces(" ".join([self._names[number] for number in self._cut(word)]))
        by_letters = -self.score_letters(" ".join(word)) if letter_cost is None else letter_cost
        return self._letter_share * by_letters - (1 - self._letter_share) * pieces
