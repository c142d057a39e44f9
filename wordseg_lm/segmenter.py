"""The Python API."""

import itertools
import math
from collections.abc import Iterable, Iterator
from functools import cache, partial
from typing import Any, TypeVar

from wordseg_lm.decoding.decoder import Decoder
from wordseg_lm.decoding.nbest import alternatives
from wordseg_lm.errors import require_count, require_text, require_texts
from wordseg_lm.files.sources import split_lines
from wordseg_lm.memo import Memo
from wordseg_lm.model import folder
from wordseg_lm.model.model import Model
from wordseg_lm.model.user_words import Path, given_entries
from wordseg_lm.options import Options
from wordseg_lm.pool import ordered_map
from wordseg_lm.results import Alternative, Change, Token
from wordseg_lm.script import letters
from wordseg_lm.script import ligatures as script_ligatures
from wordseg_lm.writing.tokens import annotations, changes_of

Text = TypeVar("Text")  # a string, or what stands for a missing one
_BATCH = 200  # texts that go to a process together


def _is_missing(value: object) -> bool:
    return (
        value is None or (isinstance(value, float) and math.isnan(value)) or type(value).__name__ == "NAType"
    )


def _read(options: dict[str, Any]) -> dict[str, Any]:
    """With the tables that `decisions` names read."""
    if options.get("decisions") is None:
        return options
    from wordseg_lm.review.answers import given_decisions

    return options | {"decisions": given_decisions(options["decisions"])}


def _repair_all(decoder: Decoder, texts: list[Any]) -> list[Any]:
    for text in texts:
        if not _is_missing(text):
            require_text(text)
    return [text if _is_missing(text) else decoder.repaired(str(text)) for text in texts]


class Segmenter:
    """A model with default options. It can be pickled, and shared between threads.

    The options are `input`, `level`, `min_confidence`, `normalize`, `respell`, `punctuation`, `canonical`,
    `mend`, `channel`, `decisions`, `search`, `rank` and `beam`, as on the command line. Every method takes
    them too, for that call alone.
    """

    def __init__(
        self, model: Path | None = None, *, words: Path | Iterable[Path] = (), **options: Any
    ) -> None:
        self._options = Options().changed(_read(options))
        self._open(Model(None if model is None else folder.path_of(model), given_entries(words)))

    @classmethod
    def load(
        cls, model: Path | None = None, *, words: Path | Iterable[Path] = (), **options: Any
    ) -> "Segmenter":
        """Open a model folder, or the bundled one.

        `words` is the path of a file of your own entries, or a list. In a list, a `Path` or the name of a
        file that exists is read, and any other string is one entry.
        """
        return cls(model, words=words, **options)

    def _open(self, model: Model) -> None:
        self._model, self._decoders = model, Memo(partial(Decoder, model), size=8)

    def __getstate__(self) -> dict[str, Any]:
        return {"_options": self._options, "_engine": self._model}  # the keys of release 0.1.0

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._options = state["_options"]
        self._open(state["_engine"])

    def segment(self, text: str, **options: Any) -> str:
        """The text with its spacing repaired."""
        require_text(text)
        return self._decoder(options).repaired(str(text))

    def segment_many(self, texts: Iterable[Text], jobs: int = 1, **options: Any) -> Iterator[Text]:
        """Each text repaired, lazily and in order, in so many processes. None and NaN pass through."""
        require_texts(texts, "segment")
        require_count("jobs", jobs)
        repair, rest = partial(_repair_all, self._decoder(options)), iter(texts)
        if jobs == 1:
            return (repair([text])[0] for text in rest)
        batches = iter(lambda: list(itertools.islice(rest, _BATCH)), [])
        return (text for batch in ordered_map(repair, batches, jobs, read_ahead=False) for text in batch)

    def sentences(self, text: str, **options: Any) -> list[str]:
        """The repaired sentences of a text. The end of a line ends one too."""
        from wordseg_lm.writing.sentences import split_sentences

        return [
            found for line, _ in split_lines(self.segment(text, **options)) for found in split_sentences(line)
        ]

    def tokenize(self, text: str, **options: Any) -> list[Token]:
        """The tokens of the repaired text, with offsets into `text`."""
        require_text(text)
        return [token for found in annotations(self._decoder(options), str(text)) for token in found.tokens()]

    def changes(self, text: str, **options: Any) -> list[Change]:
        """Each edit that `segment` makes, with offsets into `text`. Normalising is not listed."""
        require_text(text)
        return changes_of(self._decoder(options), str(text))

    def nbest(self, line: str, n: int, **options: Any) -> list[Alternative]:
        """Up to `n` segmentations of one line, with the ranker's scores. The first is that of `segment`."""
        require_text(line)
        require_count("n", n)
        decoder = self._decoder(options)
        return alternatives(decoder, line, decoder.segmentations(str(line)), n)

    def _decoder(self, options: dict[str, Any]) -> Decoder:
        return self._decoders[self._options.changed(_read(options))]


_bundled = cache(Segmenter)


def segment(text: str, **options: Any) -> str:
    """`Segmenter.segment` with the bundled model, which is opened on the first call."""
    return _bundled().segment(text, **options)


def tokenize(text: str, **options: Any) -> list[Token]:
    """`Segmenter.tokenize` with the bundled model."""
    return _bundled().tokenize(text, **options)


def sentences(text: str, **options: Any) -> list[str]:
    """`Segmenter.sentences` with the bundled model."""
    return _bundled().sentences(text, **options)


def normalize(text: str) -> str:
    """The text in Urdu code points and NFC, as the option `normalize` writes it. Its spaces stay."""
    require_text(text)
    if letters.is_normal(text):
        return text
    decoder, pieces = _bundled()._decoder({"level": "written", "normalize": True}), []
    for line, ending in split_lines(text):
        for part in decoder.segmentations(line):
            # A ZWNJ that the judge finds inside a word marks no break.
            joined = (gap for gap, new in part.separators("written").items() if not new)
            pieces.append(
                part.written({gap: "" for gap in joined if part.line.gaps[gap].separator == letters.ZWNJ})
            )
        pieces.append(ending)
    return "".join(pieces)


def ligatures(text: str) -> list[str]:
    """The ligatures of a text, as a recogniser would find them. Numbers and Latin words stay whole."""
    require_text(text)
    return script_ligatures.ligatures(text)
