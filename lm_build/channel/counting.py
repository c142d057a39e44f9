"""Counting what a recogniser confuses, from its readings and their truth (Brill and Moore, 2000)."""

from collections import Counter
from collections.abc import Iterable, Sequence

from lm_build.channel.aligning import OTHER, aligned
from wordseg_lm.model.channel import Confusion

_LEAST_SEEN, _LEAST_SHARE = 2, 0.001
_MOST_TIMES = 20  # that a pair is counted, so that a few lines cannot outweigh a prior


def _counts(pairs: Iterable[tuple[str, str]], longest: int) -> tuple[Counter[tuple[str, str]], Counter[str]]:
    """Of each truth with its reading, and of each truth. The empty one is at every place."""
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
    """Those that recur. One between single characters need not, so that nothing is wholly ruled out.

    A `prior` channel fills in what the pairs are too few to show. They are weighted to count about as much.
    """
    seen, totals = _counts(pairs, longest)
    if not any(truth.strip() and reading.strip() for truth, reading in seen):
        return []
    known, known_totals = {row[:2]: row.seen for row in prior}, {row.truth: row.total for row in prior}
    times, found = min(_MOST_TIMES, max(1, round(known_totals.get("", 0) / totals[""]))), []
    for truth, reading in seen.keys() | known.keys():
        own, earlier = seen[truth, reading], known.get((truth, reading), 0)
        count, total = own * times + earlier, totals[truth] * times + known_totals.get(truth, 0)
        if (
            earlier
            or max(len(truth), len(reading)) == 1
            or (own >= _LEAST_SEEN and count >= _LEAST_SHARE * total)
        ):
            found.append(Confusion(truth, reading, count, max(count, total)))
    return found
