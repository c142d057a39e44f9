"""Writing ARPA files that KenLM, kaldilm and pyctcdecode all read alike.

UTF-8, LF, tabs between fields, and a finite back-off on every order but the top.
"""

from collections.abc import Iterable, Sequence
from typing import IO, Any

import numpy as np
from numpy.typing import NDArray

_FLOOR = -99.0  # the customary log10 of zero
_ROWS = 1 << 13
_WORD_BYTES = 20
_LONG = b"\xff"  # stands for a word that is too long for the table, or that has this byte


def _table(texts: Iterable[str]) -> NDArray[np.bytes_]:
    return np.array([text.encode() for text in texts])


class ArpaWriter:
    """Takes the n-grams in batches, lowest order first.

    Formatting each line would take most of a build. Instead, lines are gathered from tables of
    NUL-padded pieces, numbers too, and the padding is then deleted.
    """

    def __init__(self, output: IO[bytes], words: Sequence[bytes], sizes: Sequence[int]) -> None:
        self._output, self._order, self._section = output, len(sizes), 0
        self._words = words
        self._short = np.array([w if len(w) <= _WORD_BYTES and _LONG not in w else _LONG for w in words])
        self._is_long = self._short == _LONG
        thousandths = [f"{n // 1000}.{n % 1000:03}" for n in range(int(-_FLOOR) * 1000 + 1)]
        self._heads = _table(sign + text for sign in ("", "-") for text in thousandths).reshape(2, -1)
        self._tails = _table(f"{n:03}" for n in range(1000))
        counts = "".join(f"ngram {n}={size}\n" for n, size in enumerate(sizes, 1))
        output.write(f"\\data\\\n{counts}".encode())

    def write(
        self, words: Sequence[NDArray[Any]], probabilities: NDArray[Any], backoffs: NDArray[Any] | None = None
    ) -> None:
        """`words` has an array of word numbers for each position. The others hold log10 values."""
        self._open_sections(len(words))
        for start in range(0, len(probabilities), _ROWS):
            rows = slice(start, start + _ROWS)
            ids = np.stack([column[rows] for column in words], axis=1)
            pieces = self._number(np.minimum(probabilities[rows], 0))
            for position, column in enumerate(ids.T):
                pieces += [np.array(b" " if position else b"\t"), self._short.take(column)]
            if backoffs is not None:
                pieces += [np.array(b"\t"), *self._number(backoffs[rows])]
            self._output.write(self._lines([*pieces, np.array(b"\n")], ids))

    def finish(self) -> None:
        self._open_sections(self._order)
        self._output.write(b"\n\\end\\\n")

    def _open_sections(self, last: int) -> None:
        while self._section < last:
            self._section += 1
            self._output.write(f"\n\\{self._section}-grams:\n".encode())

    def _number(self, values: NDArray[Any]) -> list[NDArray[np.bytes_]]:
        millionths = np.rint(np.clip(values.astype(np.float64), _FLOOR, -_FLOOR) * 1e6).astype(np.int64)
        high, low = np.divmod(np.abs(millionths), 1000)
        return [self._heads[(millionths < 0).astype(np.intp), high], self._tails.take(low)]

    def _lines(self, pieces: list[NDArray[np.bytes_]], ids: NDArray[Any]) -> bytes:
        lines = np.empty(len(ids), [(str(index), piece.dtype) for index, piece in enumerate(pieces)])
        for index, piece in enumerate(pieces):
            lines[str(index)] = piece
        parts = lines.tobytes().translate(None, b"\0").split(_LONG)
        long_words = [self._words[word] for word in ids[self._is_long[ids]].tolist()]
        return b"".join([text for pair in zip(parts, [*long_words, b""]) for text in pair])
