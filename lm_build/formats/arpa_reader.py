"""Reading and checking an ARPA file, a block of lines at a time."""

import itertools
import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from wordseg_lm.errors import InputError
from wordseg_lm.reading.sources import Advance, display_name, read_blocks

MAX_ORDER = 6  # what the kenlm package is compiled for
_MISSING_UNKNOWN = -100.0  # KenLM's value for a model without <unk>
_DIRECTIVE = re.compile(rb"(?m)^[ \t]*(\\[^\n]*)\n?")


@dataclass
class Section:
    """The n-grams of one order: a row of word numbers, and log10 values, for each."""

    words: NDArray[np.int32]
    probabilities: NDArray[np.float32]
    backoffs: NDArray[np.float32]

    @classmethod
    def joined(cls, parts: list["Section"], n: int) -> "Section":
        return cls(
            np.concatenate([np.empty((0, n), np.int32), *(part.words for part in parts)]),
            np.concatenate([np.empty(0, np.float32), *(part.probabilities for part in parts)]),
            np.concatenate([np.empty(0, np.float32), *(part.backoffs for part in parts)]),
        )


@dataclass
class Ngrams:
    """A back-off model. Word 0 is `<unk>`."""

    words: list[bytes]
    sections: list[Section]


class _Reader:
    def __init__(self, name: str) -> None:
        self.name, self.line = name, 1
        self.sizes: list[int] = []
        self.numbers = {b"<unk>": 0, b"<UNK>": 0}
        self.parts: list[list[Section]] = []
        self.started = self.ended = False

    def error(self, problem: str, offset: int = 0) -> InputError:
        return InputError(f"{self.name}, line {self.line + offset}: {problem}; correct or rebuild the file")

    def directive(self, text: bytes) -> None:
        if not self.started:
            self.started = text == b"\\data\\"
            return
        n = len(self.parts)
        if not 2 <= len(self.sizes) <= MAX_ORDER:
            raise self.error(f"the model has order {len(self.sizes)}, and KenLM takes 2 to {MAX_ORDER}")
        if n and (found := sum(len(part.words) for part in self.parts[-1])) != self.sizes[n - 1]:
            raise self.error(f"the header promises {self.sizes[n - 1]} {n}-grams, but there are {found}")
        self.ended = n == len(self.sizes)
        expected = "\\end\\" if self.ended else f"\\{n + 1}-grams:"
        if text.decode() != expected:
            raise self.error(f"expected {expected}")
        if not self.ended:
            self.parts.append([])

    def body(self, block: bytes) -> None:
        if self.parts:
            self.parts[-1].append(self.entries(block, len(self.parts)))
        elif self.started:
            for offset, line in enumerate(block.split(b"\n")):
                if found := re.fullmatch(rb"\s*ngram\s+%d\s*=\s*(\d+)\s*" % (len(self.sizes) + 1), line):
                    self.sizes.append(int(found[1]))
                elif line.strip():
                    raise self.error(f"expected ngram {len(self.sizes) + 1}=COUNT", offset)

    def entries(self, block: bytes, n: int) -> Section:
        widths = np.fromiter(map(len, map(bytes.split, block.split(b"\n"))), np.int64)
        offsets = np.flatnonzero(widths)
        widths = widths[offsets]
        fields = np.array(block.split(), dtype=object)
        starts = np.cumsum(widths) - widths

        def check(wrong: NDArray[Any], problem: str) -> None:
            if wrong.any():
                raise self.error(problem, int(offsets[wrong.argmax()]))

        check((widths <= n) | (widths > n + 2), f"expected a probability, {n} word(s) and perhaps a back-off")
        probabilities = _numbers(fields[starts])
        backoffs = np.zeros_like(probabilities)
        backoffs[widths > n + 1] = _numbers(fields[starts[widths > n + 1] + n + 1])
        check(~(probabilities <= 0), "the log10 probability is not a number at or below 0")
        check(~np.isfinite(backoffs), "the back-off is not a finite number")
        check((backoffs != 0) & (n == len(self.sizes)), "the top order cannot have a back-off")
        texts = fields[(starts[:, None] + np.arange(1, n + 1)).ravel()].tolist()
        if n == 1:
            check(np.array([b"\0" in text for text in texts], bool), "a word holds a NUL byte")
            for text in texts:
                self.numbers.setdefault(text, len(self.numbers) - 1)
        words = np.fromiter(map(self.numbers.get, texts, itertools.repeat(-1)), np.int32).reshape(-1, n)
        check(words.min(axis=1) < 0, "a word is not among the 1-grams")
        return Section(words, probabilities, backoffs)

    def finish(self) -> Ngrams:
        if not self.started:
            raise InputError(f"{self.name}: has no \\data\\ line, so it is not ARPA; see `lm-build arpa`")
        if not self.ended:
            raise self.error("the file stops before \\end\\")
        for marker in (b"<s>", b"</s>"):
            if marker not in self.numbers:
                raise InputError(f"{self.name}: {marker.decode()} is not among the 1-grams; add it")
        if not any((part.words == 0).any() for part in self.parts[0]):
            missing = np.array([_MISSING_UNKNOWN], np.float32)
            self.parts[0].append(Section(np.zeros((1, 1), np.int32), missing, np.zeros(1, np.float32)))
        words = [word for word in self.numbers if word != b"<UNK>"]
        return Ngrams(words, [Section.joined(self.parts.pop(0), n + 1) for n in range(len(self.sizes))])


def _numbers(texts: NDArray[np.object_]) -> NDArray[np.float32]:
    """NaN stands for a field that is not a number."""
    try:
        return np.fromiter(map(float, texts.tolist()), np.float32, len(texts))
    except ValueError:
        if len(texts) == 1:
            return np.array([np.nan], np.float32)
        return np.concatenate([_numbers(half) for half in np.array_split(texts, 2)])


def _pieces(path: str, encoding: str | None, advance: Advance | None) -> Iterator[tuple[bool, bytes]]:
    """Runs of lines, and between them the lines that start with a backslash."""
    for text in read_blocks(path, encoding, advance):
        block = text.encode().replace(b"\r\n", b"\n").replace(b"\r", b"\n")
        for index, piece in enumerate(_DIRECTIVE.split(block) if b"\\" in block else [block]):
            yield index % 2 == 1, piece


def read_arpa(path: str, encoding: str | None = None, advance: Advance | None = None) -> Ngrams:
    reader = _Reader(display_name(path))
    for is_directive, piece in _pieces(path, encoding, advance):
        if reader.ended:
            if piece.strip():
                raise reader.error("there is text after \\end\\")
        elif is_directive:
            reader.directive(piece.strip())
        else:
            reader.body(piece)
        reader.line += is_directive + piece.count(b"\n")
    return reader.finish()
