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
        self._context = model.order - 1
        self._is_unknown = Memo(self._lacks, 300_000)

    def _lacks(self, word: bytes) -> bool:
        """The bindings would end a word at NUL, which no word of a model has."""
        return 0 in word or word in self._hidden or word not in self._model

    def safe(self, words: list[bytes]) -> bytes:
        return b" ".join([_UNKNOWN if self._is_unknown[word] else word for word in words])

    def figures(self, line: bytes, weighs_unknown: bool = True) -> Figures:
        """The log10 probability of the unknown words is found only if it is wanted."""
        words, score, edges = line.split(), self._model.score, self._edges
        flags = [*map(self._is_unknown.__getitem__, words)]
        if not (unknown := flags.count(True)):
            return score(line, edges, edges), len(words) + edges, 0, 0.0
        total, index = 0.0, -1
        for _ in range(unknown):
            index = flags.index(True, index + 1)
            words[index] = _UNKNOWN
            if weighs_unknown:
                before, starts = (
                    b" ".join(words[max(0, index - self._context) : index]),
                    edges and index < self._context,
                )
                total += score(before + b" <unk>", starts, False) - score(before, starts, False)
        return score(b" ".join(words), edges, edges), len(words) + edges, unknown, total
