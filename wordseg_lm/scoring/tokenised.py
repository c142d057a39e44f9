"""The figures of lines that are already tokenised, with no Python object made for the score of each word."""

from array import array
from typing import Any

Figures = tuple[float, int, int, float]  # log10 probability, tokens, unknown words, and the log10 of those
_UNKNOWN, _MARKERS = b"<unk>", (b"<s>", b"</s>")
_SLOTS = 1 << 17


class TokenisedLines:
    """Lines are bytes, which split at the same white space as they do in KenLM's `query`."""

    def __init__(self, model: Any, edges: bool, hides_markers: bool) -> None:
        """With `hides_markers`, a literal <s> or </s> is an unknown word, and not the marker."""
        self._model, self._edges, self._hidden = model, edges, _MARKERS if hides_markers else ()
        self._score, self._context = model.score, model.order - 1
        self._known = array("q", [-1]) * _SLOTS  # no hash is -1

    def _is_unknown(self, word: bytes) -> bool:
        """As in KenLM, a known word is told by its hash alone. A `Memo` would fetch the word to compare."""
        key = hash(word)
        if self._known[key % _SLOTS] == key:
            return False
        # The bindings would end a word at NUL, which no word of a model has.
        if 0 in word or word in self._hidden or word not in self._model:
            return True
        self._known[key % _SLOTS] = key
        return False

    def safe(self, words: list[bytes]) -> bytes:
        return b" ".join([_UNKNOWN if self._is_unknown(word) else word for word in words])

    def figures(self, lines: list[bytes], weighs_unknown: bool) -> list[Figures]:
        """Of each line. The log10 probability of its unknown words is found only if that is wanted."""
        found, edges = [], self._edges
        for line in lines:
            words, unknown, of_unknown = line.split(), 0, 0.0
            for index in range(len(words)):
                if self._is_unknown(words[index]):
                    words[index], unknown = _UNKNOWN, unknown + 1
                    of_unknown += self._of_unknown(words, index) if weighs_unknown else 0.0
            total = self._score(b" ".join(words) if unknown else line, edges, edges)
            found.append((total, len(words) + edges, unknown, of_unknown))
        return found

    def _of_unknown(self, words: list[bytes], index: int) -> float:
        before = b" ".join(words[max(0, index - self._context) : index])
        starts = self._edges and index < self._context
        with_it: float = self._score(before + b" <unk>", starts, False)
        without: float = self._score(before, starts, False)
        return with_it - without
