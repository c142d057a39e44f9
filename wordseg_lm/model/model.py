"""Opens a model folder, and parses each of its parts when it is first needed."""

import mmap
import os
import zlib
from collections.abc import Iterable
from functools import cached_property
from sys import intern
from typing import Any

from wordseg_lm.errors import ModelError
from wordseg_lm.model import folder
from wordseg_lm.model.channel import Confusion, parse_channel
from wordseg_lm.model.clusters import Clusters
from wordseg_lm.model.entries import dictionary_entries
from wordseg_lm.model.lexicon import Lexicon
from wordseg_lm.model.spelling import Spelling
from wordseg_lm.model.supplement import Supplement
from wordseg_lm.model.trees import Trees
from wordseg_lm.model.trie import Trie
from wordseg_lm.model.user_words import Pair, WordList
from wordseg_lm.model.weights import DEFAULTS, Weights, with_present_names


class Model:
    """An open model folder. `entries` are a user's words, names and compounds. `weights` override its own.

    Its files are all opened at once, so that a rebuild cannot mix two models. It is pickled as its path and
    entries.
    """

    def __init__(
        self, path: str | None = None, entries: Iterable[str] = (), weights: Weights | None = None
    ) -> None:
        self.files = folder.Files(folder.BUNDLED if path is None else path)
        self.path = folder.BUNDLED if path is None else os.path.abspath(path)
        self.manifest = self.files.manifest
        stored = self.files.json(folder.WEIGHTS) if folder.WEIGHTS in self.files else {}
        given = with_present_names(stored) | with_present_names(weights or {})
        self.weights: Weights = {name: given.get(name, value) for name, value in DEFAULTS.items()}
        self._entries = tuple(entries)
        self.own = WordList.of(self._entries)
        self.words, self.ligatures = (
            self.files.ngrams[name] for name in (folder.WORD_MODEL, folder.LIGATURE_MODEL)
        )
        self.spelling = Spelling(self.files, self.weights)
        self.edges = self.files.data(folder.EDGES)
        self.supplement = Supplement(self._optional(folder.SUPPLEMENT))
        self.clusters = Clusters(self._optional(folder.CLUSTERS))

    def _optional(self, name: str) -> bytes | mmap.mmap:
        return self.files.data(name) if name in self.files else b""

    @cached_property
    def trees(self) -> Trees:
        """The judge's gradient-boosted trees."""
        try:
            return Trees(self.files.data(folder.JUDGE))
        except (ValueError, TypeError):
            raise self.damaged_trees() from None

    def damaged_trees(self) -> ModelError:
        """Return the error to raise for trees that cannot be used."""
        return ModelError(f"{self.path}: the judge's trees are damaged; build or copy the folder again")

    @cached_property
    def lexicon(self) -> Lexicon:
        return Lexicon(
            self._trie(),
            self.supplement,
            self.clusters,
            self.words,
            self.spelling,
            self.weights,
            self.own.words,
        )

    @cached_property
    def labels(self) -> dict[str, Any]:
        """The labeller's data: its classifier's weights, and its lists of pairs, seams and names."""
        return dict(self.files.json(folder.LABELLER))

    @cached_property
    def bound(self) -> set[Pair]:
        """The pairs of a stem and an affix that are written with a ZWNJ between them."""
        pairs = map(str.split, self.labels["bound"])
        return {(intern(first), intern(second)) for first, second in pairs} | self.own.bound

    def __reduce__(self) -> tuple[type["Model"], tuple[str | None, tuple[str, ...]]]:
        return Model, (None if self.path == folder.BUNDLED else self.path, self._entries)

    def _trie(self) -> Trie:
        """Return the dictionary's trie. A folder of format 1 has none, so it is built from the word lists."""
        if folder.TRIE in self.files:
            return Trie(self.files.data(folder.TRIE))
        common, rare = (self.files.lines(name) for name in (folder.WORDS, folder.RARE_WORDS))
        (trie := Trie()).add(dictionary_entries(common, rare, self.words).items())
        return trie

    def channel(self) -> list[Confusion]:
        """Return the folder's channel model of OCR errors."""
        text = zlib.decompress(self.files.data(folder.CHANNEL), wbits=31).decode()  # it is gzip
        return parse_channel(text, os.path.join(self.path, folder.CHANNEL))

    @cached_property
    def affixes(self) -> dict[str, Any]:
        """The tables from which `AffixContext` tells an affix from a free word."""
        return dict(self.files.json(folder.AFFIXES))

    @cached_property
    def variants(self) -> dict[str, str]:
        """A map from each accepted spelling of a word to its commonest spelling."""
        return dict(self.files.json(folder.VARIANTS))

    @cached_property
    def respellings(self) -> dict[str, str]:
        """A map from each common fused spelling to the two words that it stands for."""
        return dict(self.files.json(folder.RESPELLINGS))

    @property
    def signature(self) -> str:
        """The checksum of the word model, which names the model in reports."""
        return f"{self.manifest['files'][folder.WORD_MODEL]['crc32']:08x}"
