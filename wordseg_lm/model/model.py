"""A model folder, opened."""

import os
import zlib
from collections.abc import Iterable
from functools import cached_property
from typing import Any

from wordseg_lm.errors import ModelError
from wordseg_lm.model import folder
from wordseg_lm.model.channel import Confusion, parse_channel
from wordseg_lm.model.entries import dictionary_entries
from wordseg_lm.model.lexicon import Lexicon
from wordseg_lm.model.spelling import Spelling
from wordseg_lm.model.supplement import Supplement
from wordseg_lm.model.trees import Trees
from wordseg_lm.model.trie import Trie
from wordseg_lm.model.user_words import Pair, WordList
from wordseg_lm.model.weights import DEFAULTS, Weights


class Model:
    """`entries` are a user's own words, names and compounds. `weights` override the folder's.

    Its files are all opened at once, and each is parsed when it is first needed. It is pickled as its path
    and entries.
    """

    def __init__(
        self, path: str | None = None, entries: Iterable[str] = (), weights: Weights | None = None
    ) -> None:
        self.files = folder.Files(folder.BUNDLED if path is None else path)
        self.path = folder.BUNDLED if path is None else os.path.abspath(path)
        self.manifest = self.files.manifest
        stored = (self.files.json(folder.WEIGHTS) if folder.WEIGHTS in self.files else {}) | dict(
            weights or {}
        )
        self.weights: Weights = {name: stored.get(name, value) for name, value in DEFAULTS.items()}
        self._entries = tuple(entries)
        self.own = WordList.of(self._entries)
        self.words, self.ligatures = (
            self.files.ngrams[name] for name in (folder.WORD_MODEL, folder.LIGATURE_MODEL)
        )
        self.spelling = Spelling(self.files, self.weights)
        self.edges = self.files.data(folder.EDGES)
        self.supplement = Supplement(
            self.files.data(folder.SUPPLEMENT) if folder.SUPPLEMENT in self.files else b""
        )

    @cached_property
    def trees(self) -> Trees:
        try:
            return Trees(self.files.data(folder.JUDGE))
        except (ValueError, TypeError):
            raise self.damaged_trees() from None

    def damaged_trees(self) -> ModelError:
        return ModelError(f"{self.path}: the judge's trees are damaged; build or copy the folder again")

    @cached_property
    def lexicon(self) -> Lexicon:
        return Lexicon(self._trie(), self.supplement, self.words, self.spelling, self.weights, self.own.words)

    @cached_property
    def labels(self) -> dict[str, Any]:
        return dict(self.files.json(folder.LABELLER))

    @cached_property
    def bound(self) -> set[Pair]:
        """The pairs that a ZWNJ joins."""
        return {(a, b) for a, b in map(str.split, self.labels["bound"])} | self.own.bound

    def __reduce__(self) -> tuple[type["Model"], tuple[str | None, tuple[str, ...]]]:
        return Model, (None if self.path == folder.BUNDLED else self.path, self._entries)

    def _trie(self) -> Trie:
        if folder.TRIE in self.files:
            return Trie(self.files.data(folder.TRIE))
        common, rare = (self.files.lines(name) for name in (folder.WORDS, folder.RARE_WORDS))
        (trie := Trie()).add(dictionary_entries(common, rare, self.words).items())
        return trie

    def channel(self) -> list[Confusion]:
        text = zlib.decompress(self.files.data(folder.CHANNEL), wbits=31).decode()  # it is gzip
        return parse_channel(text, os.path.join(self.path, folder.CHANNEL))

    @cached_property
    def affixes(self) -> dict[str, Any]:
        return dict(self.files.json(folder.AFFIXES))

    @cached_property
    def variants(self) -> dict[str, str]:
        """Each accepted spelling of a word that has a commoner one, with the commonest."""
        return dict(self.files.json(folder.VARIANTS))

    @cached_property
    def respellings(self) -> dict[str, str]:
        """Common fused spellings, each with the two words that it stands for."""
        return dict(self.files.json(folder.RESPELLINGS))

    @property
    def signature(self) -> str:
        return f"{self.manifest['files'][folder.WORD_MODEL]['crc32']:08x}"
