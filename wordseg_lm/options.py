"""The options of segmenting, checked."""

import os
from typing import Any

from wordseg_lm.decoding.decisions import Decisions
from wordseg_lm.decoding.kinds import INPUTS
from wordseg_lm.decoding.labelling.labels import LEVELS
from wordseg_lm.decoding.ranking.rankers import OWN_SCORE, RANKERS
from wordseg_lm.errors import ArgumentError, OptionError, require_choice, require_count

# Each search with the ranker and the beam that measure best with it.
SEARCHES = {"lattice": (OWN_SCORE, 10), "dictionary": ("vote", 30)}
_OF_FIRST_RELEASE = {"input", "level", "search", "rank", "beam", "normalize", "respell"}


class Options:
    """One is never changed. What a pickle from an earlier release lacks has the default here."""

    input: str = "typed"
    level: str = "word"
    search: str = "lattice"
    rank: str | None = None
    beam: int | None = None
    normalize: bool = False
    respell: bool = False
    min_confidence: float = 0.0
    mend: bool = False
    channel: str | None = None
    punctuation: bool = False
    canonical: bool = False
    decisions: Decisions | None = None

    def __init__(self, input: str | None = None, level: str = "word", **others: Any) -> None:
        for name in others.keys() - Options.__annotations__:
            import difflib

            close = difflib.get_close_matches(name, Options.__annotations__, 1)
            advice = (
                f"did you mean {close[0]}?" if close else f"choose from {', '.join(Options.__annotations__)}"
            )
            raise ArgumentError(f"there is no option {name!r}; {advice}")
        vars(self).update(others, level=level, **({} if input is None else {"input": input}))
        if self.channel is not None:
            if not isinstance(self.channel, str | os.PathLike):
                raise ArgumentError(f"channel is of type {type(self.channel).__name__}; give its file's path")
            self.channel = os.path.abspath(self.channel)
        self._check()

    def __setstate__(self, state: dict[str, Any]) -> None:
        """Release 0.1.0 stored all of its options, so the default input there was not one that was given."""
        vars(self).update(state)
        if state.keys() == _OF_FIRST_RELEASE and self.input == Options.input:
            del self.input

    def _check(self) -> None:
        require_choice("input", self.input, INPUTS)
        require_choice("level", self.level, LEVELS)
        require_choice("search", self.search, SEARCHES)
        require_choice("rank", self.ranker, RANKERS)
        if self.beam is not None:
            require_count("beam", self.beam)
        for name in ("normalize", "respell", "mend", "punctuation", "canonical"):
            if isinstance(getattr(self, name), str) or type(getattr(self, name)).__hash__ is None:
                raise OptionError(f"{name} is {getattr(self, name)!r}; give True or False")
        if not isinstance(self.min_confidence, int | float) or not 0 <= self.min_confidence <= 1:
            raise OptionError(f"min_confidence is {self.min_confidence!r}; give a number from 0 to 1")
        if self.level == "written" and not INPUTS[self.kind].has_spacing:
            raise OptionError(f"{self.kind} input has no spacing for level written to keep; use level word")
        if self.mend and not INPUTS[self.kind].is_recognised:
            raise OptionError(
                f"mend corrects a recogniser's output, and the input is {self.kind}; use input ocr"
            )
        if self.channel and not self.mend:
            raise OptionError("a channel is for mending; add mend")

    def changed(self, options: dict[str, Any]) -> "Options":
        return Options(**vars(self) | options) if options else self

    def _values(self) -> tuple[Any, ...]:
        return self.kind, *(getattr(self, name) for name in Options.__annotations__)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Options) and self._values() == other._values()

    def __hash__(self) -> int:
        return hash(self._values())

    @property
    def kind(self) -> str:
        """The kind of input. Unless it was given, mending implies OCR."""
        return "ocr" if self.mend and "input" not in vars(self) else self.input

    @property
    def ranker(self) -> str:
        return SEARCHES[self.search][0] if self.rank is None else self.rank

    @property
    def is_ranked(self) -> bool:
        """Whether one of the papers' methods chooses, and not the lattice or the judge alone."""
        return self.search != "lattice" or self.ranker != OWN_SCORE

    @property
    def is_vetted(self) -> bool:
        """Whether a change may be taken back, once it has been found."""
        return bool(self.min_confidence or self.decisions)

    @property
    def width(self) -> int:
        return self.beam or SEARCHES[self.search][1]

    @property
    def normalizes(self) -> bool:
        return bool(self.normalize or self.canonical)

    @property
    def respells(self) -> bool:
        return bool(self.respell or self.canonical)
