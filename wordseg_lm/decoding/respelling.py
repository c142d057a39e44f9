"""Restoring two words that were fused by changing a letter, as in کیلیے and ہونگے."""

from collections.abc import Iterable, Iterator

from wordseg_lm.decoding.gaps import sides
from wordseg_lm.decoding.passage import Passage
from wordseg_lm.model.entries import FUNCTION_WORD
from wordseg_lm.model.model import Model
from wordseg_lm.script.letters import FINAL_TWINS, fold
from wordseg_lm.script.ligatures import letters

# All are log10.
_BENEFIT = 0.5  # the spelling model has learnt fused endings from the corpus, and is too kind to them
_ASSOCIATED = 0.3
_SECOND_WORD = -4.0  # what is run on is an auxiliary, a postposition or as common a word


def readings(word: str) -> Iterator[tuple[str, str]]:
    """Each pair of words that may have been fused into this one."""
    for index in range(1, len(word) - 2):
        if word[index] in FINAL_TWINS:
            yield word[:index] + FINAL_TWINS[word[index]], word[index + 1 :]


def _first_word(model: Model, before: list[str], words: list[str], after: list[str]) -> str | None:
    """The first of the two words that `words`, written as one, stand for."""
    fused, lexicon = "".join(words), model.lexicon
    if fused in model.own.words:
        return None
    if lexicon.has(fused):  # the build has weighed all of this word's contexts
        return model.respellings[fused].split()[0] if fused in model.respellings else None

    def score(middle: Iterable[str]) -> float:
        return model.words.phrase(" ".join([*before, *middle, *after]))

    best = max((pair for pair in readings(fused) if _is_plausible(model, *pair)), key=score, default=None)
    as_written = score(words) - sum(lexicon.look_up(word).cost for word in words)
    return best[0] if best and score(best) + _BENEFIT > as_written else None


def _is_plausible(model: Model, first: str, second: str) -> bool:
    """Many names begin like a short or common word, so after one the pair must be a usual one."""
    if not model.lexicon.has(first) or not model.lexicon.has(second):
        return False
    is_telling = model.words.phrase(first) < FUNCTION_WORD and len(first) > 2
    return model.words.phrase(second) > _SECOND_WORD and (
        is_telling or model.words.association(first, second) > _ASSOCIATED
    )


def _spans(passage: Passage) -> Iterator[tuple[int, int]]:
    """Each Urdu word, and each two that the search cut after a ی or ن inside a ligature."""
    for index, (word, end) in enumerate(zip(passage.words, passage.ends)):
        gap = passage.row.gaps[end]
        if gap.before in sides.LETTERS:
            yield index, index + 1
        if gap.labelled and not gap.separator and word[-1] in FINAL_TWINS and index + 1 < len(passage.words):
            yield index, index + 2


def _edits(model: Model, passage: Passage) -> dict[int, str]:
    row, words, starts, offsets = passage.row, passage.words, [0, *passage.ends], passage.row.offsets()
    found = {}
    for first, last in _spans(passage):
        if row.protected(starts[first]):
            continue
        word = _first_word(model, words[max(0, first - 2) : first], words[first:last], words[last : last + 2])
        length = 0
        for index in range(starts[first], starts[last] if word else 0):
            position = passage.offset + offsets[index]
            for _, text in letters(row.texts[index]):
                length += len(fold(text))
                if word and length == len(word) and FINAL_TWINS.get(fold(text[0])) == word[-1]:
                    found[position] = word[-1]
                position += len(text)
    return found


def respelled(model: Model, line: str, passages: Iterable[Passage]) -> str:
    """The line with those letters changed back. Its length, and so every offset, stays the same."""
    pieces, start = [], 0
    for position, letter in (edit for passage in passages for edit in sorted(_edits(model, passage).items())):
        pieces += [line[start:position], letter]
        start = position + 1
    return "".join([*pieces, line[start:]])
