"""Scoring lines with a model folder, or with any ARPA file or KenLM binary."""

import os
from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property

from wordseg_lm.errors import ModelError, OptionError
from wordseg_lm.model import folder
from wordseg_lm.model.model import Model
from wordseg_lm.model.ngrams import NgramModel
from wordseg_lm.ranking.rankers import score_all
from wordseg_lm.ranking.techniques import Scores
from wordseg_lm.reading.sources import read_lines
from wordseg_lm.scoring.perplexity import WordScore, as_given, normalised, word_scores
from wordseg_lm.script.letters import ZWNJ


def _any_model(path: str) -> NgramModel:
    """An ARPA file that KenLM does not take as it was saved goes through a plain copy."""
    with open(path, "rb") as file:
        head = file.read(16)
    if head.startswith(b"mmap lm "):
        return NgramModel(path)
    if head.lstrip(b"\n").startswith(b"\\data\\\n"):
        with suppress(ModelError):
            return NgramModel(path)
    import tempfile  # slow to import

    with tempfile.NamedTemporaryFile("w", encoding="utf-8", suffix=".arpa") as copy:
        copy.writelines(line.strip(" \t") + "\n" for line in read_lines(path))
        copy.flush()
        return NgramModel(copy.name, name=path)


class Scorer:
    """Text for a model folder is normalised as its corpus was, unless it is `tokenised` already."""

    def __init__(self, path: str | None, tokenised: bool = False, edges: bool = True) -> None:
        self._path, self._edges = path, edges
        self._is_file = path is not None and os.path.isfile(path)
        self._tokenised = tokenised or self._is_file
        if path and self._is_file:
            self._words = _any_model(path)
        else:
            folder.read_manifest(where := folder.BUNDLED if path is None else path)
            self._words = NgramModel(os.path.join(where, folder.WORD_MODEL))

    @cached_property
    def _model(self) -> Model:
        if self._is_file:
            raise OptionError(
                f"--technique needs a ligature model too, and {self._path} is one file; give a folder"
            )
        return Model(self._path)

    def words(self, line: str) -> list[WordScore]:
        sentences = (
            as_given(line)
            if self._tokenised
            else [" ".join(s).replace(ZWNJ, " ").split() for s in normalised(line)]
        )
        return [score for sentence in sentences for score in word_scores(self._words, sentence, self._edges)]

    def by_technique(self, name: str, lines: Sequence[str]) -> list[float]:
        """A vote compares the lines. A technique scores each as one sentence."""
        sentences = [Scores(self._model, [word for s in normalised(line) for word in s]) for line in lines]
        return score_all(self._model, name, sentences)
