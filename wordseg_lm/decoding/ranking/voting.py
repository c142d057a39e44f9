"""Ranks candidates by the papers' votes, in which each technique votes for its best candidate."""

from collections.abc import Sequence

from wordseg_lm.decoding.ranking.techniques import TECHNIQUES, Scores

VOTES = {
    "vote": [name for name in TECHNIQUES if name not in ("l3", "l3w2")],  # the thesis's two worst
    "vote12": list(TECHNIQUES),
}
_TIE_BREAKER = TECHNIQUES["norm-l3w3"]  # the thesis's best single technique


def count_votes(candidates: Sequence[Scores], voters: Sequence[str]) -> list[float]:
    """Return the votes for each candidate, plus a fraction below one half that settles ties."""
    votes = [0.5 / (1 - min(0.0, scores.by(_TIE_BREAKER))) for scores in candidates]
    for name in voters:
        values = [scores.by(TECHNIQUES[name]) for scores in candidates]
        votes[values.index(max(values))] += 1
    return votes
