"""A spaCy tokenizer, which the entry point `wordseg_lm.Tokenizer.v1` makes."""

import json
import os
import re
import shutil
from collections.abc import Callable, Iterator
from functools import cached_property, partial
from pathlib import Path
from typing import Any

from spacy.tokens import Doc

from wordseg_lm.model import folder
from wordseg_lm.model.user_words import given_entries
from wordseg_lm.options import Options
from wordseg_lm.results import Token
from wordseg_lm.segmenter import Segmenter

_SETTINGS, _MODEL = "settings.json", "model"
_BLANK = re.compile(r"\s+|\S+")


def _pieces(text: str, tokens: list[Token]) -> Iterator[tuple[str, str | None]]:
    """Yield the whole text in order: each token with its repaired form, and what lies between with None."""
    position = 0
    for token in tokens:
        if token.start < token.end:
            yield from ((piece, None) for piece in _BLANK.findall(text, position, token.start))
            yield text[token.start : token.end], token.text
            position = token.end
    yield from ((piece, None) for piece in _BLANK.findall(text, position))


class Tokenizer:
    """Tokenises for spaCy. `doc.text` is the input, and a token's `norm_` is its repaired form.

    So a token keeps any space that was typed inside it. The model and the words are opened on first use,
    since a saved pipeline brings its own copies of them.
    """

    def __init__(self, nlp: Any, model: str | None, words: str | list[str], options: dict[str, Any]) -> None:
        Options().changed(options)  # refuses a bad one
        self.vocab, self._model, self._words, self._options = nlp.vocab, model, words, options

    @cached_property
    def _segmenter(self) -> Segmenter:
        return Segmenter(self._model, words=self._words, **self._options)

    def __call__(self, text: str) -> Doc:
        words: list[str] = []
        spaces: list[bool] = []
        norms: dict[int, str] = {}
        for piece, repaired in _pieces(text, self._segmenter.tokenize(text)):
            follows_word = bool(words) and not spaces[-1] and not words[-1].isspace()
            if repaired is None and follows_word and not piece.isspace():  # a ZWNJ that stood for a space
                words[-1] += piece
                continue
            if repaired is None and follows_word and piece[0] == " ":
                spaces[-1], piece = True, piece[1:]
            if repaired is not None and repaired != piece:
                norms[len(words)] = repaired
            if piece:
                words.append(piece)
                spaces.append(False)
        doc = Doc(self.vocab, words=words, spaces=spaces)
        for index, norm in norms.items():
            doc[index].norm_ = norm
        return doc

    def pipe(self, texts: Iterator[str], batch_size: int = 0) -> Iterator[Doc]:
        return map(self, texts)

    def to_bytes(self, **_: Any) -> bytes:
        """Serialise the settings. They hold your own words, but only the path of a model folder."""
        model = self._model and os.path.abspath(folder.path_of(self._model))
        settings = {"model": None if model == folder.BUNDLED else model, "words": given_entries(self._words)}
        return json.dumps({**settings, "options": self._options}).encode()

    def from_bytes(self, data: bytes, **_: Any) -> "Tokenizer":
        settings = json.loads(data)
        self._model, self._words, self._options = settings["model"], settings["words"], settings["options"]
        vars(self).pop("_segmenter", None)
        return self

    def to_disk(self, path: str | Path, **_: Any) -> None:
        """Save the settings and a copy of any model folder of your own, so that the pipeline can move."""
        data, copy = self.to_bytes(), Path(path, _MODEL)
        Path(path).mkdir(parents=True, exist_ok=True)
        if (model := json.loads(data)["model"]) and not (copy.exists() and copy.samefile(model)):
            shutil.rmtree(copy, ignore_errors=True)  # not written over, since its files may be mapped
            copy.mkdir()
            for name in (folder.MANIFEST, *folder.read_manifest(model)["files"]):
                shutil.copyfile(Path(model, name), copy / name)
        Path(path, _SETTINGS).write_bytes(data)

    def from_disk(self, path: str | Path, **_: Any) -> "Tokenizer":
        self.from_bytes(Path(path, _SETTINGS).read_bytes())
        self._model = self._model and os.path.abspath(Path(path, _MODEL))
        return self


def create_tokenizer(
    model: str | None = None,
    words: str | list[str] | None = None,
    input: str = "typed",
    level: str = "word",
    min_confidence: float = 0.0,
    normalize: bool = False,
    canonical: bool = False,
) -> Callable[[Any], Tokenizer]:
    """Return the factory that spaCy calls with its pipeline. The arguments are those of `Segmenter`."""
    options = {"input": input, "level": level, "min_confidence": min_confidence, "normalize": normalize}
    options["canonical"] = canonical
    return partial(Tokenizer, model=model, words=words or [], options=options)
