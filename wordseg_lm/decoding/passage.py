"""A segmented line, or a part of a long one. Every level and format is written from this."""

from collections.abc import Iterable
from itertools import accumulate
from typing import NamedTuple

from wordseg_lm.decoding.gaps.reader import RowReader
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


class Reversal(NamedTuple):
    """Undoing an edit that the judge accepted, or making one that it refused."""

    cost: float  # the log10 odds against it
    gaps: frozenset[int]  # those that change from a break to a join, or the other way


class Judged(NamedTuple):
    ends: list[int]  # as the judge has them
    reversals: list[Reversal]
    boldness: float  # as in `Verdict`


class Passage:
    __slots__ = (
        *("row", "texts", "ends", "words", "labels", "score", "offset"),
        *("confidences", "mendings", "held", "judged", "slips"),
    )

    def __init__(self, row: Row) -> None:
        self.row = row
        self.texts = row.texts  # how each unit is written
        self.ends: list[int] = []  # the gap after each word
        self.words: list[str] = []
        self.labels: Labels = {}
        self.score = 0.0
        self.offset = 0  # of the row in its line
        self.confidences: list[float] | None = None  # for each gap: that what is written there is right
        # By the first unit of each mended word: the gap after it, and what it was.
        self.mendings: dict[int, tuple[int, Mending]] = {}
        self.held: list[int] = []  # the gaps that stay as the input has them, whatever was found
        self.judged: Judged | None = None
        self.slips: tuple[int, int] | None = None  # the judge's count of sure slips, and of words

    def add(self, candidate: Candidate) -> None:
        """The words of the next sentence."""
        self.ends += candidate.ends
        self.words += candidate.words
        self.score += candidate.score

    def with_words(self, sentences: Iterable[Candidate]) -> "Passage":
        """Another segmentation of the same row."""
        other = Passage(self.row.head(len(self.row.units)))
        other.judged, other.slips = self.judged, self.slips
        for candidate in sentences:
            other.add(candidate)
        return other

    def find_ends(self) -> None:
        """From the words, each of which has as many letters as its units."""
        self.ends, index = [], 0
        for word in self.words:
            letters = len(word)
            while letters > 0:
                unit = self.row.units[index]
                letters, index = letters - len(unit), index + 1
            self.ends.append(index)

    def respace(self, words: list[str], reader: RowReader) -> None:
        """Take other words for the same letters. The labels are dropped."""
        self.labels = {}
        if words == self.words:
            return
        old_places = self.row.places()
        reader.cut(self.row, accumulate(map(len, words)))
        self.words = words
        self.find_ends()
        if self.judged is not None:
            gaps, reversals = {place: index for index, place in enumerate(self.row.places())}, []
            changed = set(self.ends).symmetric_difference([gaps[old_places[end]] for end in self.judged.ends])
            for cost, old in self.judged.reversals:
                if changed.isdisjoint(new := frozenset([gaps[old_places[gap]] for gap in old])):
                    reversals.append(Reversal(cost, new))
            self.judged = Judged(self.ends, reversals, self.judged.boldness)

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

    def joined(self, separators: list[str]) -> str:
        pieces = []
        for index, text in enumerate(self.texts):
            if separators[index]:
                pieces.append(separators[index])
            pieces.append(text)
        pieces.append(separators[-1])
        return "".join(pieces)

    def text(self, level: str) -> str:
        return self.joined(self.separators(level))

    def head(self, count: int) -> "Passage":
        """The first words, with the gap after them."""
        end = self.ends[count - 1]
        head = Passage(self.row.head(end))
        head.judged = self.judged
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
