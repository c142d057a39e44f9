"""The Python API for segmenting: the `Segmenter` class, and functions that use the bundled model."""

import itertools
import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache, partial
from typing import Any, TypeVar

from wordseg_lm.choices import Input, Level, Ranker, Search
from wordseg_lm.decoding.decoder import Decoder
from wordseg_lm.decoding.nbest import alternatives
from wordseg_lm.errors import require_count, require_text, require_texts
from wordseg_lm.files.sources import split_lines
from wordseg_lm.keywords import INHERITED, explains_options, given_options, takes_options
from wordseg_lm.memo import Memo
from wordseg_lm.model import folder
from wordseg_lm.model.model import Model
from wordseg_lm.model.user_words import Path, given_entries
from wordseg_lm.options import OPTION_NAMES, Options
from wordseg_lm.pool import ordered_map
from wordseg_lm.releasing import track_owner
from wordseg_lm.results import Alternative, Change, Token
from wordseg_lm.script import letters
from wordseg_lm.script import ligatures as script_ligatures
from wordseg_lm.writing.tokens import annotations, changes_of

Paths = Path | Sequence[Path]
Text = TypeVar("Text")  # a string, or what stands for a missing one
_BATCH_SIZE = 200  # texts that are sent to a process together


def _is_missing(value: object) -> bool:
    """Return whether a value is None, NaN or pandas's NA."""
    return (
        value is None or (isinstance(value, float) and math.isnan(value)) or type(value).__name__ == "NAType"
    )


def _overridden(defaults: Options, keywords: Mapping[str, Any]) -> Options:
    """Return `defaults` with a call's keyword options applied, and any tables of decisions read."""
    current = vars(defaults)  # most calls change nothing, and then need no new `Options`
    changes = {name: value for name, value in keywords.items() if value is not current.get(name, INHERITED)}
    if changes.get("decisions") is not None:
        from wordseg_lm.review.answers import given_decisions

        changes["decisions"] = given_decisions(changes["decisions"])
    return defaults.changed(changes)


def _repair_all(decoder: Decoder, texts: list[Any]) -> list[Any]:
    for text in texts:
        if not _is_missing(text):
            require_text(text)
    return [text if _is_missing(text) else decoder.repaired(str(text)) for text in texts]


class Segmenter:
    """Repairs the spaces between Urdu words, with one model and a set of default options.

    >>> Segmenter(level="written").segment("وہ گھرسے آیا")
    'وہ گھر سے آیا'

    Each method takes the same options as the constructor, and overrides them for that call alone. An option
    that is left as `INHERITED` keeps the constructor's value.

    A segmenter can be shared between threads. It can be pickled, and the pickle holds the model's path.
    """

    @takes_options
    def __init__(
        self,
        model: Path | None = None,
        *,
        words: Path | Iterable[Path] = (),
        input: Input | None = None,
        level: Level = "word",
        min_confidence: float = 0,
        decisions: Paths | None = None,
        normalize: bool = False,
        respell: bool = False,
        punctuation: bool = False,
        canonical: bool = False,
        mend: bool = False,
        channel: Path | None = None,
        search: Search = "lattice",
        rank: Ranker | None = None,
        beam: int | None = None,
    ) -> None:
        """Open a model.

        Args:
            model: The path of a folder made by `lm-build model`. None opens the bundled model.
            words: Your own words, names and compounds, as the path of a file or as a list. In a list, a
                `Path` or the name of a file that exists is read, and any other string is one entry.
        """
        self._options = _overridden(Options(), given_options(locals()))
        self._use(Model(None if model is None else folder.path_of(model), given_entries(words)))

    @classmethod
    @explains_options
    def load(
        cls,
        model: Path | None = None,
        *,
        words: Path | Iterable[Path] = (),
        input: Input | None = INHERITED,
        level: Level = INHERITED,
        min_confidence: float = INHERITED,
        decisions: Paths | None = INHERITED,
        normalize: bool = INHERITED,
        respell: bool = INHERITED,
        punctuation: bool = INHERITED,
        canonical: bool = INHERITED,
        mend: bool = INHERITED,
        channel: Path | None = INHERITED,
        search: Search = INHERITED,
        rank: Ranker | None = INHERITED,
        beam: int | None = INHERITED,
        **subclass_keywords: Any,
    ) -> "Segmenter":
        """Open a model folder or the bundled model, exactly as `Segmenter(...)` does, with its defaults.

        Any other keyword goes to the constructor too, since that of a subclass may take more.
        """
        return cls(model, words=words, **given_options(locals()), **subclass_keywords)

    def _use(self, model: Model) -> None:
        self._model, self._decoders = model, Memo(partial(Decoder, model), size=8)
        track_owner(self)

    def __repr__(self) -> str:
        """Show the model's path and the options that are not the defaults. Your own words are left out."""
        arguments = [] if self._model.path == folder.BUNDLED else [repr(self._model.path)]
        for name in OPTION_NAMES:
            if (value := getattr(self._options, name)) != getattr(Options, name):
                arguments.append("decisions=..." if name == "decisions" else f"{name}={value!r}")
        return f"{type(self).__name__}({', '.join(arguments)})"

    def __getstate__(self) -> dict[str, Any]:
        return {"_options": self._options, "_engine": self._model}  # the keys of release 0.1.0

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._options = state["_options"]
        self._use(state["_engine"])

    @takes_options
    def segment(
        self,
        text: str,
        *,
        input: Input | None = INHERITED,
        level: Level = INHERITED,
        min_confidence: float = INHERITED,
        decisions: Paths | None = INHERITED,
        normalize: bool = INHERITED,
        respell: bool = INHERITED,
        punctuation: bool = INHERITED,
        canonical: bool = INHERITED,
        mend: bool = INHERITED,
        channel: Path | None = INHERITED,
        search: Search = INHERITED,
        rank: Ranker | None = INHERITED,
        beam: int | None = INHERITED,
    ) -> str:
        """Return the text with its spacing repaired. It keeps its lines and their endings."""
        require_text(text)
        return self._decoder(given_options(locals())).repaired(str(text))

    @takes_options
    def segment_many(
        self,
        texts: Iterable[Text],
        jobs: int = 1,
        *,
        input: Input | None = INHERITED,
        level: Level = INHERITED,
        min_confidence: float = INHERITED,
        decisions: Paths | None = INHERITED,
        normalize: bool = INHERITED,
        respell: bool = INHERITED,
        punctuation: bool = INHERITED,
        canonical: bool = INHERITED,
        mend: bool = INHERITED,
        channel: Path | None = INHERITED,
        search: Search = INHERITED,
        rank: Ranker | None = INHERITED,
        beam: int | None = INHERITED,
    ) -> Iterator[Text]:
        """Repair each text by itself, lazily and in order, using `jobs` processes.

        Missing values (None, NaN and pandas's NA) pass through.
        """
        require_texts(texts, "segment")
        require_count("jobs", jobs)
        repair, remaining = partial(_repair_all, self._decoder(given_options(locals()))), iter(texts)
        if jobs == 1:
            return (repair([text])[0] for text in remaining)
        batches = iter(lambda: list(itertools.islice(remaining, _BATCH_SIZE)), [])
        return (text for batch in ordered_map(repair, batches, jobs, read_ahead=False) for text in batch)

    @takes_options
    def sentences(
        self,
        text: str,
        *,
        input: Input | None = INHERITED,
        level: Level = INHERITED,
        min_confidence: float = INHERITED,
        decisions: Paths | None = INHERITED,
        normalize: bool = INHERITED,
        respell: bool = INHERITED,
        punctuation: bool = INHERITED,
        canonical: bool = INHERITED,
        mend: bool = INHERITED,
        channel: Path | None = INHERITED,
        search: Search = INHERITED,
        rank: Ranker | None = INHERITED,
        beam: int | None = INHERITED,
    ) -> list[str]:
        """Repair the text and split it into sentences. The end of a line also ends a sentence."""
        from wordseg_lm.writing.sentences import split_sentences

        lines = split_lines(self.segment(text, **given_options(locals())))
        return [sentence for line, _ in lines for sentence in split_sentences(line)]

    @takes_options
    def tokenize(
        self,
        text: str,
        *,
        input: Input | None = INHERITED,
        level: Level = INHERITED,
        min_confidence: float = INHERITED,
        decisions: Paths | None = INHERITED,
        normalize: bool = INHERITED,
        respell: bool = INHERITED,
        punctuation: bool = INHERITED,
        canonical: bool = INHERITED,
        mend: bool = INHERITED,
        channel: Path | None = INHERITED,
        search: Search = INHERITED,
        rank: Ranker | None = INHERITED,
        beam: int | None = INHERITED,
    ) -> list[Token]:
        """Return the tokens of the repaired text, each with its offsets into `text`."""
        require_text(text)
        return [
            token
            for line in annotations(self._decoder(given_options(locals())), str(text))
            for token in line.tokens()
        ]

    @takes_options
    def changes(
        self,
        text: str,
        *,
        input: Input | None = INHERITED,
        level: Level = INHERITED,
        min_confidence: float = INHERITED,
        decisions: Paths | None = INHERITED,
        normalize: bool = INHERITED,
        respell: bool = INHERITED,
        punctuation: bool = INHERITED,
        canonical: bool = INHERITED,
        mend: bool = INHERITED,
        channel: Path | None = INHERITED,
        search: Search = INHERITED,
        rank: Ranker | None = INHERITED,
        beam: int | None = INHERITED,
    ) -> list[Change]:
        """Return each change that `segment` makes, with its offsets into `text`.

        Letters that `normalize` replaces are not listed.
        """
        require_text(text)
        return changes_of(self._decoder(given_options(locals())), str(text))

    @takes_options
    def nbest(
        self,
        line: str,
        n: int,
        *,
        input: Input | None = INHERITED,
        level: Level = INHERITED,
        min_confidence: float = INHERITED,
        decisions: Paths | None = INHERITED,
        normalize: bool = INHERITED,
        respell: bool = INHERITED,
        punctuation: bool = INHERITED,
        canonical: bool = INHERITED,
        mend: bool = INHERITED,
        channel: Path | None = INHERITED,
        search: Search = INHERITED,
        rank: Ranker | None = INHERITED,
        beam: int | None = INHERITED,
    ) -> list[Alternative]:
        """Return up to `n` segmentations of one line, with their scores. The first is that of `segment`."""
        require_text(line)
        require_count("n", n)
        decoder = self._decoder(given_options(locals()))
        return alternatives(decoder, line, decoder.segmentations(str(line)), n)

    def _decoder(self, options: Mapping[str, Any]) -> Decoder:
        return self._decoders[_overridden(self._options, options) if options else self._options]


_bundled = cache(Segmenter)


@takes_options
def segment(
    text: str,
    *,
    input: Input | None = None,
    level: Level = "word",
    min_confidence: float = 0,
    decisions: Paths | None = None,
    normalize: bool = False,
    respell: bool = False,
    punctuation: bool = False,
    canonical: bool = False,
    mend: bool = False,
    channel: Path | None = None,
    search: Search = "lattice",
    rank: Ranker | None = None,
    beam: int | None = None,
) -> str:
    """Return the text with its spacing repaired by the bundled model, which the first call opens."""
    return _bundled().segment(text, **given_options(locals()))


@takes_options
def tokenize(
    text: str,
    *,
    input: Input | None = None,
    level: Level = "word",
    min_confidence: float = 0,
    decisions: Paths | None = None,
    normalize: bool = False,
    respell: bool = False,
    punctuation: bool = False,
    canonical: bool = False,
    mend: bool = False,
    channel: Path | None = None,
    search: Search = "lattice",
    rank: Ranker | None = None,
    beam: int | None = None,
) -> list[Token]:
    """Repair the text with the bundled model, and return its tokens with their offsets into `text`."""
    return _bundled().tokenize(text, **given_options(locals()))


@takes_options
def sentences(
    text: str,
    *,
    input: Input | None = None,
    level: Level = "word",
    min_confidence: float = 0,
    decisions: Paths | None = None,
    normalize: bool = False,
    respell: bool = False,
    punctuation: bool = False,
    canonical: bool = False,
    mend: bool = False,
    channel: Path | None = None,
    search: Search = "lattice",
    rank: Ranker | None = None,
    beam: int | None = None,
) -> list[str]:
    """Repair the text with the bundled model, and split it into sentences."""
    return _bundled().sentences(text, **given_options(locals()))


def normalize(text: str) -> str:
    """Return the text in Urdu's own code points and NFC, as the option `normalize` does. Its spaces stay."""
    require_text(text)
    if letters.is_normal(text):
        return text
    decoder, pieces = _bundled()._decoder({"level": "written", "normalize": True}), []
    for line, ending in split_lines(text):
        for part in decoder.segmentations(line):
            # A ZWNJ that the judge finds inside a word is no break, and is dropped.
            joined = (gap for gap, new in part.separators("written").items() if not new)
            pieces.append(
                part.written({gap: "" for gap in joined if part.line.gaps[gap].separator == letters.ZWNJ})
            )
        pieces.append(ending)
    return "".join(pieces)


def ligatures(text: str) -> list[str]:
    """Split the text into ligatures, the runs of joined letters. Numbers and Latin words stay whole."""
    require_text(text)
    return script_ligatures.ligatures(text)
