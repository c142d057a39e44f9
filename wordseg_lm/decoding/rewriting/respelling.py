"""Restoring two words that were fused by changing a letter, as in کیلیے and ہونگے."""

from collections.abc import Iterable, Iterator

from wordseg_lm.decoding.segmentation import Segmentation
from wordseg_lm.memo import Memo
from wordseg_lm.model.entries import FUNCTION_WORD
from wordseg_lm.model.model import Model
from wordseg_lm.script.edits import edited
from wordseg_lm.script.letters import FINAL_TWINS, fold

# All are log10.
_BENEFIT = 0.5  # the spelling model has learnt fused endings from the corpus, and is too kind to them
_ASSOCIATED = 0.3
_SECOND_WORD = -4.0  # what is run on is an auxiliary, a postposition or as common a word


def readings(word: str) -> Iterator[tuple[str, str]]:
    """Each pair of words that may have been fused into this one."""
    for index in range(1, len(word) - 2):
        if word[index] in FINAL_TWINS:
            yield word[:index] + FINAL_TWINS[word[index]], word[index + 1 :]


class Respeller:
    def __init__(self, model: Model) -> None:
        self._model, self._readings = model, Memo(self._plausible_readings, 30_000)

    def _plausible_readings(self, fused: str) -> tuple[tuple[str, ...], ...]:
        model = self._model
        if fused in model.own.words:
            return ()
        if model.lexicon.has(fused):  # the build has weighed all of this word's contexts
            return (tuple(model.respellings[fused].split()),) if fused in model.respellings else ()
        return tuple(pair for pair in readings(fused) if self._is_plausible(*pair))

    def _is_plausible(self, first: str, second: str) -> bool:
        """Many names begin like a short or common word, so after one the pair must be a usual one."""
        lexicon, ngrams = self._model.lexicon, self._model.words
        if not lexicon.has(first) or not lexicon.has(second):
            return False
        is_telling = ngrams.phrase(first) < FUNCTION_WORD and len(first) > 2
        return ngrams.phrase(second) > _SECOND_WORD and (
            is_telling or ngrams.association(first, second) > _ASSOCIATED
        )

    def _first_word(self, words: list[str], first: int, last: int) -> str:
        """The first of the two words that some words, written as one, stand for, or "" if they do not."""
        lexicon, fused = self._model.lexicon, "".join(words[first:last])
        before, after = words[max(0, first - 2) : first], words[last : last + 2]

        def score(middle: Iterable[str]) -> float:
            return self._model.words.phrase(" ".join([*before, *middle, *after]))

        best = max(self._readings[fused], key=score)
        cost = sum(lexicon.search_cost(lexicon.word(word)) for word in words[first:last])
        return (
            best[0] if lexicon.has(fused) or score(best) + _BENEFIT > score(words[first:last]) - cost else ""
        )

    def _letters(self, found: Segmentation) -> Iterator[tuple[int, str]]:
        """The offset of each letter that changes, and what it becomes."""
        line, ends, plausible = found.line, found.kept_ends(), self._readings
        words = [word.text for word in found.words[: len(ends)]]
        spans = [(index, index + 1) for index, word in enumerate(words) if plausible[word]]
        for index, end in enumerate(ends[:-1]):  # two words that were cut after a ی or ن inside a ligature
            gap = line.gaps[end]
            if not gap.separator and gap.in_word and plausible[words[index] + words[index + 1]]:
                spans += [(index, index + 2)] * (words[index][-1] in FINAL_TWINS)
        for first, last in sorted(spans):
            start = ends[first - 1] if first else 0
            if not line.protected(start) and (word := self._first_word(words, first, last)):
                letter = start + len(word) - 1
                if FINAL_TWINS.get(fold(line.text_of(letter, letter + 1)[:1])) == word[-1]:
                    yield line.base + line.offsets()[letter], word[-1]

    def respelt(self, text: str, parts: Iterable[Segmentation]) -> str:
        """The line with those letters changed back. Its length, and so every offset, stays the same."""
        letters = {offset: letter for part in parts for offset, letter in self._letters(part)}
        return (
            edited(text, ((offset, offset + 1, new) for offset, new in letters.items())) if letters else text
        )


def without_halves(respelt: str, typed: str, parts: Iterable[Segmentation]) -> str:
    """A respelt line, with each letter put back that no space now follows."""
    halves = []
    for part in parts if respelt != typed else ():
        separators = part.separators(part.route.level)
        for letter in part.respelt(typed):
            if " " not in separators.get(letter + 1, part.line.gaps[letter + 1].separator):
                offset = part.span_of(letter)[1]
                halves.append((offset, offset + 1, typed[offset]))
    return edited(respelt, halves)
