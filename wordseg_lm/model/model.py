"""A model folder, opened."""

import os
from collections.abc import Iterable
from functools import cached_property
from typing import Any

from wordseg_lm.model import folder
from wordseg_lm.model.edges import Edges
from wordseg_lm.model.entries import dictionary_entries
from wordseg_lm.model.lexicon import Lexicon
from wordseg_lm.model.ngrams import NgramModel
from wordseg_lm.model.spelling import Spelling
from wordseg_lm.model.trie import Trie
from wordseg_lm.model.user_words import Pair, WordList
from wordseg_lm.model.weights import DEFAULTS, Weights


class Model:
    """`entries` are a user's own words, names and compounds. `weights` override the folder's.

    Each part is read when it is first needed. It is pickled as its path and entries.
    """

    def __init__(
        self, path: str | None = None, entries: Iterable[str] = (), weights: Weights | None = None
    ) -> None:
        self.manifest = folder.read_manifest(folder.BUNDLED if path is None else path)
        self.path = folder.BUNDLED if path is None else os.path.abspath(path)
        stored = folder.read_json(self.path, folder.WEIGHTS) if self.manifest["format"] > 1 else {}
        self.weights: Weights = {**DEFAULTS, **stored, **(weights or {})}
        self._entries = tuple(entries)
        self.own = WordList.of(self._entries)
        self.words = NgramModel(os.path.join(self.path, folder.WORD_MODEL))
        self.spelling = Spelling(self.path, self.weights["word.letter_share"])

    @cached_property
    def lexicon(self) -> Lexicon:
        return Lexicon(self._trie(), self.words, self.spelling, self.weights, self.own.words)

    @cached_property
    def labels(self) -> dict[str, Any]:
        return dict(folder.read_json(self.path, folder.LABELLER))

    @cached_property
    def bound(self) -> set[Pair]:
        """The pairs that a ZWNJ joins."""
        return {(a, b) for a, b in map(str.split, self.labels["bound"])} | self.own.bound

    def __reduce__(self) -> tuple[type["Model"], tuple[str | None, tuple[str, ...]]]:
        return Model, (None if self.path == folder.BUNDLED else self.path, self._entries)

    def _trie(self) -> Trie:
        if folder.TRIE in self.manifest["files"]:
            return Trie(folder.mapped(self.path, folder.TRIE))
        common, rare = (folder.read_list(self.path, name) for name in (folder.WORDS, folder.RARE_WORDS))
        (trie := Trie()).add(dictionary_entries(common, rare, self.words).items())
        return trie

    def _part(self, name: str) -> tuple[str, str]:
        return folder.part(self.path, self.manifest, name), name

    @property
    def channel_path(self) -> str:
        return os.path.join(*self._part(folder.CHANNEL))

    @cached_property
    def edges(self) -> Edges:
        return Edges(folder.mapped(*self._part(folder.EDGES)))

    @cached_property
    def affixes(self) -> dict[str, Any]:
        return dict(folder.read_json(*self._part(folder.AFFIXES)))

    @cached_property
    def ligatures(self) -> NgramModel:
        return NgramModel(os.path.join(self.path, folder.LIGATURE_MODEL))

    @cached_property
    def respellings(self) -> dict[str, str]:
        """Common fused spellings, each with the two words that it stands for."""
        return dict(folder.read_json(self.path, folder.RESPELLINGS))

    @property
    def signature(self) -> str:
        return f"{self.manifest['files'][folder.WORD_MODEL]['crc32']:08x}"
