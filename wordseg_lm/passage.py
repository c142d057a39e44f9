"""A segmented line, or a part of a long one. Every level and format is written from this."""

from dataclasses import dataclass

from wordseg_lm.gaps.row import Row
from wordseg_lm.labelling import labels
from wordseg_lm.labelling.labels import Labels


@dataclass(slots=True)
class Passage:
    row: Row
    ends: list[int]  # the gap after each word
    words: list[str]
    labels: Labels
    score: float = 0.0
    offset: int = 0  # of the row in its line
    confidences: list[float] | None = None  # for each gap: that what is written there is right
    held: frozenset[int] = frozenset()  # the gaps that stay as the input has them, whatever was found

    def label(self, gap: int) -> str:
        """The label of a gap that is a break."""
        label = self.labels[gap][0] if gap in self.labels else labels.WORD
        return labels.SHOWN_AS.get(label, label)

    def breaks(self) -> list[int]:
        return sorted({*self.ends, *self.labels})

    def separators(self, level: str) -> list[str]:
        """What is written at each gap."""
        gaps, spaced = self.row.gaps, labels.SPACED[level]
        written = [""] * len(gaps)
        written[0] = gaps[0].separator
        for end in self.ends:
            written[end] = gaps[end].spaced
        for end, (label, _) in self.labels.items():
            gap = gaps[end]
            if label in spaced:
                written[end] = gap.spaced
            elif label in (labels.FUSED, labels.ENDING):
                written[end] = ""
            elif level == "written":
                written[end] = gap.separator
            else:
                written[end] = gap.solid if label == labels.SOLID else gap.unspaced
        for index in self.held:
            written[index] = gaps[index].separator
        return written

    def text(self, level: str) -> str:
        pieces = [""] * (2 * len(self.row.gaps) - 1)
        pieces[::2], pieces[1::2] = self.separators(level), self.row.texts
        return "".join(pieces)

    def head(self, count: int) -> "Passage":
        """The first words, with the gap after them."""
        end, row = self.ends[count - 1], self.row
        kept = {gap: label for gap, label in self.labels.items() if gap <= end}
        cut = Row(row.texts[:end], row.units[:end], row.gaps[: end + 1])
        probabilities = self.confidences and self.confidences[: end + 1]
        held = frozenset(gap for gap in self.held if gap <= end)
        return Passage(
            cut, self.ends[:count], self.words[:count], kept, self.score, self.offset, probabilities, held
        )
