"""`evaluate --canonical`: puts a reference and its hypothesis into the model's canonical spelling."""

from collections.abc import Container

from wordseg_lm.evaluation.words import agreeing
from wordseg_lm.script.letters import word_key
from wordseg_lm.segmenter import Segmenter
from wordseg_lm.writing.spoken import without_punctuation

_SURE = 0.9  # the confidence that a cut in a reference needs


def _rejoined(words: list[str], whole_words: Container[str], kept_apart: Container[int] = ()) -> list[str]:
    """Join two or three neighbours that make one of `whole_words`, unless an index is `kept_apart`."""
    joined, start = [], 0
    while start < len(words):
        end = start + 1
        for candidate_end in range(start + 2, min(start + 3, len(words)) + 1):
            is_free = not any(index in kept_apart for index in range(start, candidate_end))
            if is_free and "".join(words[start:candidate_end]) in whole_words:
                end = candidate_end
        joined.append("".join(words[start:end]))
        start = end
    return joined


def _typed_words(text: str) -> set[str]:
    return set(map(word_key, without_punctuation(text).split()))


class CanonicalPairs:
    """The model may take a misspelt word for two words run together, and so make one error into two.

    Such a cut is undone. In a hypothesis it is a cut of which no part is right. In a reference it is a cut
    that the model is not sure of, so that the references' word count does not depend on the hypotheses.
    """

    def __init__(self) -> None:
        self._segmenter = Segmenter(canonical=True)

    def _words(self, text: str, min_confidence: float = 0.0) -> list[str]:
        return without_punctuation(self._segmenter.segment(text, min_confidence=min_confidence)).split()

    def __call__(self, reference: str, hypothesis: str) -> tuple[str, str]:
        reference_words, hypothesis_words = self._words(reference), self._words(hypothesis)
        cut_words = set(_rejoined(reference_words, _typed_words(reference))) - set(reference_words)
        if cut_words:
            unsurely_cut = cut_words.intersection(self._words(reference, _SURE))
            reference_words = _rejoined(reference_words, unsurely_cut)
            hypothesis_words = _rejoined(hypothesis_words, unsurely_cut)
        right = agreeing(hypothesis_words, reference_words)
        hypothesis_words = _rejoined(hypothesis_words, _typed_words(hypothesis), kept_apart=right)
        return " ".join(reference_words), " ".join(hypothesis_words)
