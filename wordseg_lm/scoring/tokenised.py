"""The figures of lines that are already tokenised, with no Python object made for the score of each word."""

from typing import Any

from wordseg_lm.memo import Memo

Figures = tuple[float, int, int, float]  # log10 probability, tokens, unknown words, and the log10 of those
_UNKNOWN, _MARKERS = b"<unk>", (b"<s>", b"</s>")


class TokenisedLines:
    """Lines are bytes, which split at the same white space as they do in KenLM's `query`."""

    def __init__(self, model: Any, edges: bool, hides_markers: bool) -> None:
        """With `hides_markers`, a literal <s> or </s> is an unknown word, and not the marker."""
        self._model, self._edges, self._hidden = model, edges, _MARKERS if hides_markers else ()
        self._score, self._context = model.score, model.order - 1
        self._is_unknown = Memo(self._lacks, 300_000)

    def _lacks(self, word: bytes) -> bool:
        """The bindings would end a word at NUL, which no word of a model has."""
        return 0 in word or word in self._hidden or word not in self._model

    def safe(self, words: list[bytes]) -> bytes:
        return b" ".join([_UNKNOWN if self._is_unknown[word] else word for word in words])

    def figures(self, line: bytes, weighs_unknown: bool = True) -> Figures:
        """The log10 probability of the unknown words is found only if it is wanted."""
        words, edges, unknown, of_unknown = line.split(), self._edges, 0, 0.0
        for index, word in enumerate(words):
            if self._is_unknown[word]:
                words[index], unknown = _UNKNOWN, unknown + 1
                if weighs_unknown:
                    before = b" ".join(words[max(0, index - self._context) : index])
                    starts = edges and index < self._context
                    of_unknown += self._score(before + b" <unk>", starts, False)
                    of_unknown -= self._score(before, starts, False)
        total = self._score(b" ".join(words) if unknown else line, edges, edges)
        return total, len(words) + edges, unknown, of_unknown
