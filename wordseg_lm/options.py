"""The options of segmenting, as one checked and immutable value."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import KW_ONLY, dataclass, fields, replace
from typing import Any

from wordseg_lm.choices import INPUTS, INPUTS_WITH_SPACING, LEVELS, OWN_SCORE, RANKERS, SEARCHES
from wordseg_lm.decisions import Decisions
from wordseg_lm.errors import ArgumentError, OptionError, require_choice, require_count

# The ranker and the beam that measure best with each search.
_DEFAULT_RANKERS = {"lattice": OWN_SCORE, "dictionary": "vote"}
_DEFAULT_BEAMS = {"lattice": 10, "dictionary": 30}
_FIELDS_OF_FIRST_RELEASE = {"input", "level", "search", "rank", "beam", "normalize", "respell"}


@dataclass(frozen=True)
class Options:
    """How to segment. `help(Segmenter)` explains each field.

    Where a field is None its value depends on the others, and `kind`, `ranker` and `width` give that value.
    """

    input: str | None = None
    level: str = "word"
    _: KW_ONLY
    min_confidence: float = 0
    decisions: Decisions | None = None
    normalize: bool = False
    respell: bool = False
    punctuation: bool = False
    canonical: bool = False
    mend: bool = False
    channel: str | None = None
    search: str = "lattice"
    rank: str | None = None
    beam: int | None = None

    def __post_init__(self) -> None:
        self._check_values()
        self._check_combination()
        if self.channel is not None:  # so that a pickle or a worker finds it from any folder
            object.__setattr__(self, "channel", os.path.abspath(self.channel))

    def _check_values(self) -> None:
        for name in ("normalize", "respell", "punctuation", "canonical", "mend"):
            value = getattr(self, name)
            if isinstance(value, str) or type(value).__hash__ is None:
                raise OptionError(f"{name} is {value!r}; give True or False")
        require_choice("input", self.kind, INPUTS)
        require_choice("level", self.level, LEVELS)
        require_choice("search", self.search, SEARCHES)
        require_choice("rank", self.ranker, RANKERS)
        if self.beam is not None:
            require_count("beam", self.beam)
        if not isinstance(self.min_confidence, int | float) or not 0 <= self.min_confidence <= 1:
            raise OptionError(f"min_confidence is {self.min_confidence!r}; give a number from 0 to 1")
        if not isinstance(self.channel, str | os.PathLike | None):
            raise ArgumentError(f"channel is of type {type(self.channel).__name__}; give its file's path")

    def _check_combination(self) -> None:
        if self.level == "written" and self.kind not in INPUTS_WITH_SPACING:
            raise OptionError(f"{self.kind} input has no spacing for level written to keep; use level word")
        if self.mend and self.kind != "ocr":
            raise OptionError(
                f"mend corrects a recogniser's output, and the input is {self.kind}; use input ocr"
            )
        if self.channel is not None and not self.mend:
            raise OptionError("a channel is for mending; add mend")

    def __setstate__(self, state: dict[str, Any]) -> None:
        """Load a pickle of any release. A field that it lacks keeps the class's default."""
        if state.keys() == _FIELDS_OF_FIRST_RELEASE and state["input"] == "typed":
            state = state | {"input": None}  # 0.1.0 stored the default input as if it had been given
        vars(self).update(state)

    def changed(self, changes: Mapping[str, Any]) -> "Options":
        """Return a copy with some fields replaced. A misspelt name is refused with a suggestion."""
        require_option_names(changes)
        return replace(self, **changes) if changes else self

    @property
    def kind(self) -> str:
        """The kind of input. Unless it was given, it is OCR when mending and typed text otherwise."""
        if self.input is None:
            return "ocr" if self.mend else "typed"
        return self.input

    @property
    def ranker(self) -> str:
        """The name of the method that chooses among the search's candidates."""
        return _DEFAULT_RANKERS[self.search] if self.rank is None else self.rank

    @property
    def width(self) -> int:
        """The width of the search's beam."""
        return self.beam or _DEFAULT_BEAMS[self.search]

    @property
    def is_ranked(self) -> bool:
        """Whether one of the papers' methods chooses, and not the lattice or the judge alone."""
        return self.search != "lattice" or self.ranker != OWN_SCORE

    @property
    def is_vetted(self) -> bool:
        """Whether a change that the model proposes may still be rejected."""
        return bool(self.min_confidence or self.decisions)

    @property
    def normalizes(self) -> bool:
        return bool(self.normalize or self.canonical)

    @property
    def respells(self) -> bool:
        return bool(self.respell or self.canonical)


OPTION_NAMES = tuple(field.name for field in fields(Options))


def require_option_names(names: Iterable[str]) -> None:
    """Refuse a name that no option has, and suggest the nearest."""
    for name in names:
        if name not in OPTION_NAMES:
            import difflib  # slow to import

            nearest = difflib.get_close_matches(name, OPTION_NAMES, 1)
            advice = f"did you mean {nearest[0]}?" if nearest else f"choose from {', '.join(OPTION_NAMES)}"
            raise ArgumentError(f"there is no option {name!r}; {advice}")
