"""Warns of text that a model would score as something other than its user means."""

from wordseg_lm.errors import warn
from wordseg_lm.files.ids import ids_as_words, seem_to_have_ids, split_id
from wordseg_lm.scoring.scorer import Scorer

_SAMPLE = 50  # lines


def warn_of_misreading(scorer: Scorer, name: str, lines: list[str], has_ids: bool) -> None:
    """Warn if the first `lines` of a file start with ids, or are not cut into the model's units."""
    sample = [line[:2000] for line in lines[:_SAMPLE]]
    if has_ids or seem_to_have_ids(sample):
        sample = [split_id(line)[1] for line in sample]
        if not has_ids:
            warn(ids_as_words(name))
    if warning := scorer.mismatch(" ".join(sample)):
        warn(warning)
