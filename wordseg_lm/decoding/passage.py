"""A segmented line, or a part of a long one. Every level and format is written from this."""

from typing import NamedTuple

from wordseg_lm.decoding.gaps.row import Row
from wordseg_lm.decoding.labelling import labels
from wordseg_lm.decoding.labelling.labels import Labels
from wordseg_lm.decoding.search.candidate import Candidate


class Mending(NamedTuple):
    """`new` takes the place of `old`, which is `line[start:end]`."""

    start: int
    end: int
    old: str
    new: str
    confidence: float


class Passage:
    __slots__ = ("confidences", "ends", "held", "labels", "mendings", "offset", "row", "score", "words")

    def __init__(self, row: Row) -> None:
        self.row = row
        self.ends: list[int] = []  # the gap after each word
        self.words: list[str] = []
        self.labels: Labels = {}
        self.score = 0.0
        self.offset = 0  # of the row in its line
        self.confidences: list[float] | None = None  # for each gap: that what is written there is right
        # By the first unit of each mended word: the gap after it, and what it was.
        self.mendings: dict[int, tuple[int, Mending]] = {}
        self.held: list[int] = []  # the gaps that stay as the input has them, whatever was found

    def add_units(self, last: int) -> None:
        """Between the stretches that were searched, each unit is a word."""
        for index in range(self.ends[-1] if self.ends else 0, last):
            self.ends.append(index + 1)
            self.words.append(self.row.units[index])

    def add(self, first: int, candidate: Candidate) -> None:
        """The words of the stretch that starts at a gap."""
        self.add_units(first)
        self.ends += candidate.ends
        self.words += candidate.words
        self.score += candidate.score

    def label(self, gap: int) -> str:
        """The label of a gap that is a break."""
        found = self.labels.get(gap)
        return labels.WORD if found is None else labels.SHOWN_AS.get(found[0], found[0])

    def breaks(self) -> list[int]:
        return sorted({*self.ends, *self.labels})

    def separators(self, level: str) -> list[str]:
        """What is written at each gap."""
        row = self.row
        written = [""] * len(row.gaps)
        written[0] = row.gap(0).separator
        for end in self.ends:
            gap = row.gaps[end]
            written[end] = gap.spaced
        for end, (label, _) in self.labels.items():
            gap = row.gaps[end]
            if label in labels.SPACED[level]:
                written[end] = gap.spaced
            elif label in (labels.FUSED, labels.ENDING):
                written[end] = ""
            elif level == "written":
                written[end] = gap.separator
            else:
                written[end] = gap.solid if label == labels.SOLID else gap.unspaced
        for end in self.held:
            written[end] = row.gap(end).separator
        return written

    def is_changed(self, separators: list[str]) -> bool:
        for index, gap in enumerate(self.row.gaps):  # noqa: SIM110
            if gap.separator != separators[index]:
                return True
        return False

    def joined(self, separators: list[str]) -> str:
        pieces = []
        for index, text in enumerate(self.row.texts):
            if separators[index]:
                pieces.append(separators[index])
            pieces.append(text)
        pieces.append(separators[-1])
        return "".join(pieces)

    def text(self, level: str) -> str:
        return self.joined(self.separators(level))

    def head(self, count: int) -> "Passage":
        """The first words, with the gap after them."""
        end, row = self.ends[count - 1], self.row
        head = Passage(Row(row.texts[:end], row.units[:end], row.gaps[: end + 1]))
        head.ends = self.ends[:count]
        head.words = self.words[:count]
        head.score = self.score
        head.offset = self.offset
        head.labels = {gap: label for gap, label in self.labels.items() if gap <= end}
        head.confidences = self.confidences and self.confidences[: end + 1]
        head.held = [gap for gap in self.held if gap <= end]
        head.mendings = {first: found for first, found in self.mendings.items() if found[0] <= end}
        return head

    def offsets(self) -> list[int]:
        """Where each unit starts in the input, and then where the passage ends."""
        offsets = self.row.offsets()
        if self.mendings:
            shift, last, limit = 0, 0, 0
            for index in range(len(offsets)):
                if index == last and last:
                    shift = limit + len(self.row.gap(index).separator) - offsets[index]
                if index in self.mendings:
                    last, mending = self.mendings[index]
                    limit = offsets[index] + shift + len(mending.old)
                offsets[index] = (
                    min(offsets[index] + shift, limit - 1) if index < last else offsets[index] + shift
                )
        return offsets
