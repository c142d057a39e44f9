"""The options of segmenting, checked."""

from dataclasses import dataclass

from wordseg_lm.errors import OptionError, require_choice
from wordseg_lm.gaps.costs import INPUTS
from wordseg_lm.labelling.labels import LEVELS
from wordseg_lm.ranking.rankers import OWN_SCORE, RANKERS
from wordseg_lm.script import letters

# Each search with the ranker and the beam that measure best with it.
SEARCHES = {"lattice": (OWN_SCORE, 10), "dictionary": ("vote", 30)}


@dataclass(frozen=True)
class Options:
    input: str = "typed"
    level: str = "word"
    search: str = "lattice"
    rank: str | None = None
    beam: int | None = None
    normalize: bool = False
    respell: bool = False
    min_confidence: float = 0.0

    def __post_init__(self) -> None:
        require_choice("input", self.input, INPUTS)
        require_choice("level", self.level, LEVELS)
        require_choice("search", self.search, SEARCHES)
        require_choice("rank", self.ranker, RANKERS)
        if self.beam is not None and (not isinstance(self.beam, int) or self.beam < 1):
            raise OptionError(f"beam is {self.beam!r}; give a whole number of 1 or more")
        if not isinstance(self.min_confidence, int | float) or not 0 <= self.min_confidence <= 1:
            raise OptionError(f"min_confidence is {self.min_confidence!r}; give a number from 0 to 1")
        if self.level == "written" and self.input not in ("typed", "ocr"):
            raise OptionError(f"{self.input} input has no spacing for level written to keep; use level word")

    @property
    def ranker(self) -> str:
        return SEARCHES[self.search][0] if self.rank is None else self.rank

    @property
    def width(self) -> int:
        return self.beam or SEARCHES[self.search][1]

    def spelt(self, text: str) -> str:
        """Output text, in Urdu code points if those were asked for."""
        return letters.normalize(text) if self.normalize else text
