"""The word and character error rates of a recogniser's transcripts."""

import warnings
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Set
from dataclasses import dataclass, field
from operator import itemgetter
from sys import intern
from typing import Any, Literal, NamedTuple

from rapidfuzz.distance import Levenshtein

from wordseg_lm.errors import ArgumentError, InputError, OptionError, require_choice
from wordseg_lm.evaluation.code_points import watching_code_points
from wordseg_lm.evaluation.signatures import signature_of
from wordseg_lm.evaluation.spacing import errors_spacing_aside
from wordseg_lm.evaluation.words import edit_distance, split_as_jiwer
from wordseg_lm.normalizers import urdu1

Pair = tuple[str, str]  # a reference and its hypothesis
NORMALIZERS: dict[str, Callable[[str, str], Pair]] = {"urdu-1": urdu1.normalize_pair}
_DECIMALS = 4


class UtteranceErrors(NamedTuple):
    """The counts of one utterance. `words` and `characters` are its reference's."""

    words: int
    substitutions: int
    deletions: int
    insertions: int
    errors_spacing_aside: int
    characters: int
    character_errors: int


def _errors_and_words(utterances: Iterable[UtteranceErrors]) -> Iterator[tuple[int, int]]:
    return ((one.substitutions + one.deletions + one.insertions, one.words) for one in utterances)


@dataclass(frozen=True)
class ErrorRates:
    """A recogniser's error rates, in per cent, and the counts behind them.

    Attributes:
        wer: The word error rate.
        wer_spacing_aside: The same, but a missing, stray or displaced space is no error.
        cer: The character error rate. Spaces are characters.
        words: The number of words in the references.
        hits: How many of those are right.
        interval: The 95% bootstrap interval of `wer`.
        signature: The version and the settings, to be quoted with the rates.
        confusions: How often each (reference word, hypothesis word) is a substitution.
        by_utterance: The counts of each utterance, in order.
    """

    wer: float
    wer_spacing_aside: float
    cer: float
    utterances: int
    words: int
    hits: int
    substitutions: int
    deletions: int
    insertions: int
    interval: tuple[float, float]
    signature: str
    confusions: Counter[Pair] = field(repr=False)
    by_utterance: list[UtteranceErrors] = field(repr=False)

    def p_value(self, baseline: "ErrorRates") -> float:
        """Test whether this WER differs from another system's on the same utterances, by paired bootstrap."""
        if self.utterances != baseline.utterances:
            raise OptionError(
                f"one system has {self.utterances} utterances and the other {baseline.utterances}; "
                "a paired test needs the same references for both"
            )
        from wordseg_lm.evaluation import bootstrap  # NumPy is slow to import

        systems = _errors_and_words(baseline.by_utterance), _errors_and_words(self.by_utterance)
        return round(bootstrap.paired_p_value(*systems), _DECIMALS)


def _count_errors(reference: str, hypothesis: str, confusions: Counter[Pair]) -> UtteranceErrors:
    """Align one utterance, and add its substitutions to `confusions`."""
    reference, hypothesis = reference.strip(), hypothesis.strip()
    reference_words = split_as_jiwer(reference)
    if reference == hypothesis:
        return UtteranceErrors(len(reference_words), 0, 0, 0, 0, len(reference), 0)
    hypothesis_words = split_as_jiwer(hypothesis)
    edits: list[Any] = Levenshtein.editops(reference_words, hypothesis_words).as_list()  # mistyped as opcodes
    deletions = insertions = 0
    for tag, in_reference, in_hypothesis in edits:
        if tag == "replace":
            confusions[intern(reference_words[in_reference]), intern(hypothesis_words[in_hypothesis])] += 1
        elif tag == "delete":
            deletions += 1
        else:
            insertions += 1
    return UtteranceErrors(
        len(reference_words),
        len(edits) - deletions - insertions,
        deletions,
        insertions,
        min(len(edits), errors_spacing_aside(reference, hypothesis)),
        len(reference),
        edit_distance(hypothesis, reference),
    )


def score_pairs(pairs: Iterable[Pair], name: str, settings: Mapping[str, object]) -> ErrorRates:
    """Score texts as they are. `name` is that of the references, and `settings` go in the signature."""
    from wordseg_lm.evaluation import bootstrap  # NumPy is slow to import

    confusions: Counter[Pair] = Counter()
    distinct: dict[UtteranceErrors, UtteranceErrors] = {}  # equal counts share one object, to save memory
    counted = (_count_errors(reference, hypothesis, confusions) for reference, hypothesis in pairs)
    utterances = [distinct.setdefault(counts, counts) for counts in counted]
    columns = range(len(UtteranceErrors._fields))
    total = UtteranceErrors(*(sum(map(itemgetter(column), utterances)) for column in columns))
    if not total.words:
        raise InputError(f"{name}: has no words; give the right transcript of each utterance")
    errors = total.substitutions + total.deletions + total.insertions
    low, high = bootstrap.confidence_interval(_errors_and_words(utterances))
    return ErrorRates(
        wer=round(100 * errors / total.words, _DECIMALS),
        wer_spacing_aside=round(100 * total.errors_spacing_aside / total.words, _DECIMALS),
        cer=round(100 * total.character_errors / total.characters, _DECIMALS),
        utterances=len(utterances),
        words=total.words,
        hits=total.words - total.substitutions - total.deletions,
        substitutions=total.substitutions,
        deletions=total.deletions,
        insertions=total.insertions,
        interval=(round(low, _DECIMALS), round(high, _DECIMALS)),
        signature=signature_of({**settings, "resamples": bootstrap.RESAMPLES, "seed": bootstrap.SEED}),
        confusions=confusions,
        by_utterance=utterances,
    )


def _listed_texts(texts: str | Iterable[str], name: str) -> list[str]:
    if isinstance(texts, str):
        return [texts]
    # A dictionary or a data frame would give its keys, and a set has no order.
    if (
        isinstance(texts, bytes | Mapping | Set)
        or hasattr(texts, "columns")
        or not isinstance(texts, Iterable)
    ):
        raise ArgumentError(f"{name} is of type {type(texts).__name__}; give a list of strings, in order")
    listed = list(texts)
    for index, text in enumerate(listed):
        if not isinstance(text, str):
            raise ArgumentError(f"{name}[{index}] is {text!r:.40}; give a string, or '' if nothing was said")
    return list(map(str, listed))  # the compiled code takes no subclass, such as NumPy's


def error_rates(
    references: str | Iterable[str],
    hypotheses: str | Iterable[str],
    *,
    normalizer: Literal["urdu-1"] | None = None,
) -> ErrorRates:
    """Compare a recogniser's transcripts with their references, as `wordseg-lm evaluate --hypotheses` does.

    Args:
        references: The right text of each utterance, or of one.
        hypotheses: What was recognised, in the same order.
        normalizer: "urdu-1" disregards differences that cannot be heard. With None, the counts are jiwer's.
    """
    sides = _listed_texts(references, "references"), _listed_texts(hypotheses, "hypotheses")
    if len(sides[0]) != len(sides[1]):
        raise OptionError(
            f"there are {len(sides[0])} references and {len(sides[1])} hypotheses; give one for each"
        )
    if normalizer is not None:
        require_choice("normalizer", normalizer, NORMALIZERS)
        return score_pairs(map(NORMALIZERS[normalizer], *sides), "references", {"normalizer": normalizer})
    mismatches: list[str] = []
    pairs = watching_code_points(zip(*sides), mismatches.append)
    rates = score_pairs(pairs, "references", {"normalizer": "none"})
    for mismatch in mismatches:
        warnings.warn(f"{mismatch}; pass normalizer='urdu-1'", stacklevel=2)
    return rates
