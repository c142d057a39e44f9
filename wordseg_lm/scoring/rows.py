"""The inner loops of `score` and `query`: computes the figures of each line, and writes them as a row.

Printing a number costs nearly as much as scoring a short line, so it is done by hand here. On 300,000 short
lines, `round` and `str` made `score` 30% slower, and NumPy's shortest digits made `query` 75% slower.
"""

import math
import re
from array import array
from decimal import Decimal
from typing import Any

from wordseg_lm.scoring.perplexity import perplexity_of

Figures = tuple[float, int, int, float]  # log10 probability, tokens, unknown words, and the log10 of those
_UNKNOWN, _MARKERS = b"<unk>", (b"<s>", b"</s>")
_SLOTS = 1 << 17
_SURE_DIGITS, _MOST_DIGITS = 6, 9  # single precision keeps any six digits, and nine tell all its values apart
_USUAL_LEAST, _USUAL_LIMIT = 1.0, 1e5  # of the size of a line's score


class TokenisedLines:
    """Scores lines that are already tokenised. They are bytes, which split where they do in KenLM."""

    def __init__(self, model: Any, edges: bool, hides_markers: bool) -> None:
        """With `hides_markers`, a literal <s> or </s> is an unknown word, and not the marker."""
        self._model, self._edges, self._hidden = model, edges, _MARKERS if hides_markers else ()
        self._score, self._context = model.score, model.order - 1
        self._known = array("q", [-1]) * _SLOTS  # no hash is -1

    def _is_unknown(self, word: bytes) -> bool:
        """Tell whether a word is out of the vocabulary. As in KenLM, a hash alone identifies a known one."""
        key = hash(word)
        if self._known[key % _SLOTS] == key:
            return False
        # The bindings would end a word at NUL, which no word of a model has.
        if 0 in word or word in self._hidden or word not in self._model:
            return True
        self._known[key % _SLOTS] = key
        return False

    def with_unk(self, words: list[bytes]) -> bytes:
        """Join the words into a line for KenLM, with <unk> for each unknown one."""
        return b" ".join([_UNKNOWN if self._is_unknown(word) else word for word in words])

    def figures(self, lines: list[bytes], weighs_unknown: bool) -> list[Figures]:
        """Return each line's figures. Its unknown words' log10 probability is 0 unless `weighs_unknown`."""
        figures, edges = [], self._edges
        for line in lines:
            words, unknown, unknown_log10 = line.split(), 0, 0.0
            for index in range(len(words)):
                if self._is_unknown(words[index]):
                    words[index], unknown = _UNKNOWN, unknown + 1
                    unknown_log10 += self._score_of_unknown(words, index) if weighs_unknown else 0.0
            total = self._score(b" ".join(words) if unknown else line, edges, edges)
            figures.append((total, len(words) + edges, unknown, unknown_log10))
        return figures

    def _score_of_unknown(self, words: list[bytes], index: int) -> float:
        """Return the log10 probability of the <unk> at `index`, in its context."""
        before = b" ".join(words[max(0, index - self._context) : index])
        starts = self._edges and index < self._context
        with_it: float = self._score(before + b" <unk>", starts, False)
        without: float = self._score(before, starts, False)
        return with_it - without


def as_kenlm_writes(shortest: str) -> str:
    """Rewrite a number from Python's notation into KenLM's."""
    value = float(shortest)
    if not math.isfinite(value):
        return "NaN" if math.isnan(value) else str(value)
    if value and not 1e-6 <= abs(value) < 1e21:
        return re.sub(r"e\+?(-?)0*", r"e\1", shortest)
    return f"{Decimal(shortest).normalize():f}"


class Singles:
    """Writes scores as KenLM does: in single precision, with the fewest digits that tell two apart."""

    def __init__(self) -> None:
        self._single = array("f", [0.0])

    def _nearest_single(self, number: float) -> float:
        self._single[0] = number
        return self._single[0]

    def written(self, value: float) -> str:
        value = self._nearest_single(value)
        if not _USUAL_LEAST <= -value < _USUAL_LIMIT:
            for digits in range(_SURE_DIGITS, _MOST_DIGITS + 1):
                text = f"{value:.{digits}g}"
                if self._nearest_single(float(text)) == value:
                    break
            return as_kenlm_writes(text)
        # The same digits by arithmetic, which is exact in this range and several times as quick.
        scale, number = 1, _nearest(-value)
        while self._nearest_single(-number / scale) != value:
            scale *= 10
            number = _nearest(-value * scale)
        decimals = f"{scale + number % scale}"[1:]  # with any zeros at their start
        return f"-{number // scale}.{decimals}" if decimals else f"-{number}"

    def total_row(self, figures: Figures) -> bytes:
        """Return the row that `query` writes for a line."""
        unknown = figures[2]
        return f"Total: {self.written(figures[0])} OOV: {unknown}\n".encode()


def _nearest(value: float) -> int:
    """Round a positive number as `round` does, a half to the even side, but make no Python object."""
    below = int(value)
    return below + (value - below > 0.5 or (value - below == 0.5 and below % 2 == 1))


def _as_rounded(text: str) -> str:
    """Strip the trailing zeros of a formatted number, to give the text of `str(round(...))`."""
    end = len(text)
    while text[end - 1] == "0":
        end -= 1
    is_plain = text[end - 1] != "." and end < 15 and not text.startswith(("0.000", "-0.000"))
    return text[:end] if is_plain else repr(float(text))


def _perplexity(log10: float, tokens: int) -> str:
    perplexity = perplexity_of(log10, tokens)
    if perplexity is None:
        return "-"
    value = perplexity  # a C double when compiled, which is quicker to format
    return _as_rounded(f"{value:.4f}")


def score_row(figures: Figures, text: str) -> str:
    """Return the row that `score` writes for a line."""
    log10, tokens, unknown, unknown_log10 = figures
    perplexity = _perplexity(log10, tokens)
    perplexity_known = _perplexity(log10 - unknown_log10, tokens - unknown) if unknown else perplexity
    return f"{_as_rounded(f'{log10:.6f}')}\t{tokens}\t{unknown}\t{perplexity}\t{perplexity_known}\t{text}\n"
