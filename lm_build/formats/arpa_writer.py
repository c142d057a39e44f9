"""Writing ARPA files that KenLM, kaldilm and pyctcdecode all read alike.

UTF-8, LF, tabs between fields, and a finite back-off on every order but the top.
"""

from collections.abc import Sequence
from typing import IO, Any

import numpy as np
from numpy.typing import NDArray

_FLOOR = -99.0  # the customary log10 of zero
_ROWS = 1 << 12
_WIDTH = 24  # the bytes of a piece in the table
_HEADS = int(-_FLOOR) * 1000 + 1  # a number's head is all but its last three digits


class ArpaWriter:
    """Takes the n-grams in batches, lowest order first.

    Formatting each line would take most of a build. Instead, a line is some numbers of pieces in a table,
    which holds the words and the halves of every figure.
    """

    def __init__(self, output: IO[bytes], words: Sequence[bytes], sizes: Sequence[int]) -> None:
        self._output, self._order, self._section, self._words = output, len(sizes), 0, words
        heads = [b"%b%d.%03d" % (sign, *divmod(n, 1000)) for sign in (b"", b"-") for n in range(_HEADS)]
        tails = [b"%03d%b" % (n, end) for end in (b"\t", b"\n") for n in range(1000)]
        pieces = [*words, *heads, *tails]
        self._heads, self._tails = len(words), len(words) + len(heads)
        self._table = np.array(pieces, f"S{_WIDTH}").view(f"V{_WIDTH}")
        self._lengths = np.fromiter(map(len, pieces), np.int64, len(pieces))
        self._lengths[: len(words)] += 1  # the white space after it
        counts = "".join(f"ngram {n}={size}\n" for n, size in enumerate(sizes, 1))
        output.write(f"\\data\\\n{counts}".encode())

    def write(
        self, words: Sequence[NDArray[Any]], probabilities: NDArray[Any], backoffs: NDArray[Any] | None = None
    ) -> None:
        """`words` has an array of word numbers for each position. The others hold log10 values."""
        self._open_sections(len(words))
        for start in range(0, len(probabilities), _ROWS):
            rows = slice(start, start + _ROWS)
            pieces = [*self._number(np.minimum(probabilities[rows], 0), False), *(ids[rows] for ids in words)]
            pieces += [] if backoffs is None else self._number(backoffs[rows], True)
            self._output.write(self._lines(np.stack(pieces, axis=1), len(words)))

    def finish(self) -> None:
        self._open_sections(self._order)
        self._output.write(b"\n\\end\\\n")

    def _open_sections(self, last: int) -> None:
        while self._section < last:
            self._section += 1
            self._output.write(f"\n\\{self._section}-grams:\n".encode())

    def _number(self, values: NDArray[Any], ends_line: bool) -> list[NDArray[Any]]:
        millionths = np.rint(np.clip(values.astype(np.float64), _FLOOR, -_FLOOR) * 1e6).astype(np.int32)
        high = (size := np.abs(millionths)) // 1000
        return [
            self._heads + _HEADS * (millionths < 0) + high,
            self._tails + 1000 * ends_line + size - 1000 * high,
        ]

    def _lines(self, rows: NDArray[Any], n: int) -> bytes:
        """Each piece is copied with its padding, which the next one then covers."""
        pieces = rows.ravel()
        lengths = self._lengths.take(pieces)
        starts = (ends := lengths.cumsum()) - lengths
        text = np.empty(ends[-1] + _WIDTH, np.uint8)
        np.ndarray(ends[-1], self._table.dtype, text, strides=(1,))[starts] = self._table.take(pieces)
        for at in np.flatnonzero(lengths > _WIDTH + 1).tolist():
            text.data[starts[at] : ends[at] - 1] = self._words[pieces[at]]
        after_words = ends.reshape(rows.shape)[:, 2 : 2 + n] - 1
        text[after_words[:, :-1]] = ord(" ")
        text[after_words[:, -1]] = ord("\n" if rows.shape[1] == 2 + n else "\t")
        return text[: ends[-1]].tobytes()
