"""The Python API."""

import os
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cache
from typing import Any

from wordseg_lm.context import lines_in_context
from wordseg_lm.engine import Engine
from wordseg_lm.errors import OptionError
from wordseg_lm.model.user_words import read_entries
from wordseg_lm.options import Options
from wordseg_lm.results import Alternative, Change, Token
from wordseg_lm.writing.tokens import Review

Path = str | os.PathLike[str]


class Segmenter:
    """A model with default options. It can be pickled, and shared between threads.

    The options are `input`, `level`, `search`, `rank`, `beam`, `normalize` and `respell`, as on the
    command line. Every method takes them too, for that call alone.
    """

    def __init__(
        self, model: Path | None = None, *, words: Path | Iterable[str] = (), **options: Any
    ) -> None:
        self._options = Options(**options)
        entries = read_entries([os.fspath(words)]) if isinstance(words, str | os.PathLike) else words
        self._engine = Engine(None if model is None else os.fspath(model), entries)

    @classmethod
    def load(
        cls, model: Path | None = None, *, words: Path | Iterable[str] = (), **options: Any
    ) -> "Segmenter":
        """Open a model folder, or the bundled one. `words` is a file of your own words, or a list of them."""
        return cls(model, words=words, **options)

    def segment(self, text: str, **options: Any) -> str:
        """The text with its spacing repaired."""
        return self._engine.repaired(text, self._chosen(options))

    def tokenize(self, text: str, **options: Any) -> list[Token]:
        """The tokens of the repaired text, with offsets into `text`."""
        return [token for _, review in self._reviews(text, options) for token in review.tokens()]

    def changes(self, text: str, **options: Any) -> list[Change]:
        """Each edit that `segment` makes, with offsets into `text`. Normalising is not listed."""
        return [change for line, review in self._reviews(text, options) for change in review.changes(line)]

    def nbest(self, line: str, n: int, **options: Any) -> list[Alternative]:
        """Up to `n` segmentations of one line, best first, with the ranker's scores."""
        if n < 1:
            raise OptionError(f"n is {n}; ask for 1 or more")
        chosen = self._chosen(options)
        passages = self._engine.alternatives(line, chosen, n)
        return [Alternative(chosen.spelt(p.text(chosen.level)), p.score) for p in passages]

    def _chosen(self, options: dict[str, Any]) -> Options:
        return replace(self._options, **options) if options else self._options

    def _reviews(self, text: str, options: dict[str, Any]) -> Iterator[tuple[str, Review]]:
        chosen, base = self._chosen(options), 0
        for line, ending, before in lines_in_context(text):
            for passage in self._engine.passages(line, chosen, True, before):
                yield line, Review(passage, chosen, base)
            base += len(line) + len(ending)


_bundled = cache(Segmenter)


def segment(text: str, **options: Any) -> str:
    """`Segmenter.segment` with the bundled model, which is opened on the first call."""
    return _bundled().segment(text, **options)
