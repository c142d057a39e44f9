"""Writes ARPA files that KenLM, kaldilm and pyctcdecode all read alike.

They are UTF-8 with LF, and have tabs between fields and a finite back-off on every order but the top.
"""

from collections.abc import Sequence
from typing import IO, Any

import numpy as np
from numpy.typing import NDArray

_FLOOR = -99.0  # the customary log10 of zero
_LINES_PER_BATCH = 1 << 12
_PIECE_BYTES = 24  # the width of the table; a longer word is copied by itself
_HEADS = int(-_FLOOR) * 1000 + 1  # a number's head is all but its last three digits, which are its tail


class ArpaWriter:
    """Writes n-grams that are given in batches, lowest order first.

    Formatting each line in Python would take most of a build. Instead, NumPy puts the lines together from a
    table of pieces of text, which holds every word, and the head and the tail of every number.
    """

    def __init__(self, output: IO[bytes], words: Sequence[bytes], sizes: Sequence[int]) -> None:
        self._output, self._order, self._section, self._words = output, len(sizes), 0, words
        heads = [b"%b%d.%03d" % (sign, *divmod(n, 1000)) for sign in (b"", b"-") for n in range(_HEADS)]
        tails = [b"%03d%b" % (n, end) for end in (b"\t", b"\n") for n in range(1000)]
        pieces = [*words, *heads, *tails]
        self._first_head, self._first_tail = len(words), len(words) + len(heads)
        self._table = np.array(pieces, f"S{_PIECE_BYTES}").view(f"V{_PIECE_BYTES}")
        self._lengths = np.fromiter(map(len, pieces), np.int64, len(pieces))
        self._lengths[: len(words)] += 1  # the white space after it
        counts = "".join(f"ngram {n}={size}\n" for n, size in enumerate(sizes, 1))
        output.write(f"\\data\\\n{counts}".encode())

    def write(
        self, words: Sequence[NDArray[Any]], probabilities: NDArray[Any], backoffs: NDArray[Any] | None = None
    ) -> None:
        """Write a batch. `words` has an array of word ids for each position, and the rest are log10."""
        self._open_sections(len(words))
        for start in range(0, len(probabilities), _LINES_PER_BATCH):
            rows = slice(start, start + _LINES_PER_BATCH)
            pieces = [
                *self._number_pieces(np.minimum(probabilities[rows], 0), False),
                *(ids[rows] for ids in words),
            ]
            pieces += [] if backoffs is None else self._number_pieces(backoffs[rows], True)
            self._output.write(self._lines(np.stack(pieces, axis=1), len(words)))

    def finish(self) -> None:
        self._open_sections(self._order)
        self._output.write(b"\n\\end\\\n")

    def _open_sections(self, last: int) -> None:
        while self._section < last:
            self._section += 1
            self._output.write(f"\n\\{self._section}-grams:\n".encode())

    def _number_pieces(self, values: NDArray[Any], ends_line: bool) -> list[NDArray[Any]]:
        """Return the table indexes of each value's head and tail, at six decimals."""
        millionths = np.rint(np.clip(values.astype(np.float64), _FLOOR, -_FLOOR) * 1e6).astype(np.int32)
        high = (size := np.abs(millionths)) // 1000
        return [
            self._first_head + _HEADS * (millionths < 0) + high,
            self._first_tail + 1000 * ends_line + size - 1000 * high,
        ]

    def _lines(self, rows: NDArray[Any], n: int) -> bytes:
        """Join rows of table indexes into lines of n-grams.

        Each piece is copied with its padding, which the next piece then overwrites.
        """
        pieces = rows.ravel()
        lengths = self._lengths.take(pieces)
        starts = (ends := lengths.cumsum()) - lengths
        text = np.empty(ends[-1] + _PIECE_BYTES, np.uint8)
        np.ndarray(ends[-1], self._table.dtype, text, strides=(1,))[starts] = self._table.take(pieces)
        for at in np.flatnonzero(lengths > _PIECE_BYTES + 1).tolist():
            text.data[starts[at] : ends[at] - 1] = self._words[pieces[at]]
        after_words = ends.reshape(rows.shape)[:, 2 : 2 + n] - 1
        text[after_words[:, :-1]] = ord(" ")
        text[after_words[:, -1]] = ord("\n" if rows.shape[1] == 2 + n else "\t")
        return text[: ends[-1]].tobytes()
