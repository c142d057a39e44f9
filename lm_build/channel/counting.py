"""Counts a recogniser's substring confusions, from its output and the truth (Brill and Moore, 2000)."""

from collections import Counter
from collections.abc import Iterable, Sequence

from lm_build.channel.aligning import OTHER, aligned
from wordseg_lm.model.channel import Confusion

_MIN_COUNT, _MIN_PROBABILITY = 2, 0.001
_MAX_WEIGHT = 20  # of the new counts against the prior's, so that a few lines cannot outweigh it


def _counts(pairs: Iterable[tuple[str, str]], longest: int) -> tuple[Counter[tuple[str, str]], Counter[str]]:
    """Count each aligned pair of a true substring and its reading, and each true substring.

    The empty string is counted once at each position, as the context of an insertion.
    """
    seen: Counter[tuple[str, str]] = Counter()
    totals: Counter[str] = Counter()
    for columns in aligned(pairs):
        for start, (first, _) in enumerate(columns):
            true = read = ""
            totals[""] += 1
            for more_true, more_read in columns[start : start + 2 * longest]:
                true, read = true + more_true, read + more_read
                if max(len(true), len(read)) > longest or OTHER in (more_true, more_read):
                    break
                totals[true] += bool(first and more_true)
                if (true and read) or len(true + read) == 1:
                    seen[true, read] += 1
    return seen, totals


def confusions(
    pairs: Iterable[tuple[str, str]], longest: int, prior: Sequence[Confusion] = ()
) -> list[Confusion]:
    """Return the recurring confusions of up to `longest` characters, from pairs of reading and truth.

    A confusion of single characters is kept even if it was seen once, so that nothing is wholly ruled out. A
    `prior` channel fills in what the pairs are too few to show, and the pairs are weighted to count about as
    much as it does.
    """
    seen, totals = _counts(pairs, longest)
    if not any(truth.strip() and reading.strip() for truth, reading in seen):
        return []
    prior_counts, prior_totals = {row[:2]: row.seen for row in prior}, {row.truth: row.total for row in prior}
    weight, kept = min(_MAX_WEIGHT, max(1, round(prior_totals.get("", 0) / totals[""]))), []
    for truth, reading in seen.keys() | prior_counts.keys():
        new_count, prior_count = seen[truth, reading], prior_counts.get((truth, reading), 0)
        count, total = new_count * weight + prior_count, totals[truth] * weight + prior_totals.get(truth, 0)
        if (
            prior_count
            or max(len(truth), len(reading)) == 1
            or (new_count >= _MIN_COUNT and count >= _MIN_PROBABILITY * total)
        ):
            kept.append(Confusion(truth, reading, count, max(count, total)))
    return kept
