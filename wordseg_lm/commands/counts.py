"""Count what a run does. Each worker counts its own share, and the first process adds them up."""

from collections import Counter, defaultdict

_MOST_DISTINCT_CHANGES = 100_000
_PERCENTILES = (1, 10, 25, 50, 75, 90, 99)


class Counts:
    """The counts of a block, a file or a whole run."""

    def __init__(self) -> None:
        self.files = self.words = self.bad_records = 0
        self.changes: Counter[str] = Counter()  # by kind
        self.changed_words: Counter[tuple[str, str]] = Counter()  # by their old and new forms
        self.kept = 0
        self.kept_mostly_unknown = 0
        self.rejected: Counter[str] = Counter()  # by reason
        self._histograms: defaultdict[str, Counter[float]] = defaultdict(Counter)
        # For a note: `Kind.is_table` of the files of which a view wrote only the text.
        self.viewed_kinds: set[bool] = set()

    def add(self, other: "Counts") -> None:
        self.files += other.files
        self.words += other.words
        self.bad_records += other.bad_records
        self.changes.update(other.changes)
        self.changed_words.update(other.changed_words)
        if len(self.changed_words) > _MOST_DISTINCT_CHANGES:  # the rare ones go, so that memory stays flat
            self.changed_words = Counter(dict(self.commonest(_MOST_DISTINCT_CHANGES // 2)))
        self.kept += other.kept
        self.kept_mostly_unknown += other.kept_mostly_unknown
        self.rejected.update(other.rejected)
        for figure, histogram in other._histograms.items():
            self._histograms[figure].update(histogram)
        self.viewed_kinds |= other.viewed_kinds

    def commonest(self, most: int) -> list[tuple[tuple[str, str], int]]:
        """List the commonest changes, in an order that does not depend on how the work was shared out."""
        return sorted(self.changed_words.items(), key=lambda item: (-item[1], item[0]))[:most]

    def add_figure(self, figure: str, value: float) -> None:
        """Count a record's perplexity or fluency, to three digits or two decimals."""
        self._histograms[figure][round(float(f"{value:.3g}"), 2) + 0.0] += 1

    def quantiles(self, figure: str) -> dict[int, float]:
        """Return some percentiles of a figure, or none if no record had it."""
        histogram, at_or_below = self._histograms[figure], 0
        quantiles, remaining, total = {}, list(_PERCENTILES), histogram.total()
        for value, count in sorted(histogram.items()):
            at_or_below += count
            while remaining and 100 * at_or_below >= remaining[0] * total:
                quantiles[remaining.pop(0)] = value
        return quantiles
