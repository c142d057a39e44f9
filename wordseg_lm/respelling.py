"""Restoring two words that were fused by changing a letter, as in کیلیے and ہونگے.

ے and ں cannot join a next letter, so a writer who runs two words together types ی or ن for them.
"""

from collections.abc import Iterable, Iterator

from wordseg_lm.gaps import sides
from wordseg_lm.model.model import Model
from wordseg_lm.passage import Passage
from wordseg_lm.script.letters import fold
from wordseg_lm.script.ligatures import letters

_FINAL_TWINS = {"ی": "ے", "ن": "ں"}
_COST = 2.0  # log10; how much better the two words must fit than the text as it is
_SECOND_WORD = -4.0  # log10 frequency; what is run on is an auxiliary, a postposition or as common a word


def readings(word: str) -> Iterator[tuple[str, str]]:
    """Each pair of words that may have been fused into this one."""
    for index in range(1, len(word) - 2):
        if word[index] in _FINAL_TWINS:
            yield word[:index] + _FINAL_TWINS[word[index]], word[index + 1 :]


def _first_word(model: Model, before: list[str], words: list[str], after: list[str]) -> str | None:
    """The first of the two words that `words`, written as one, stand for."""
    fused, lexicon = "".join(words), model.lexicon
    if lexicon.has(fused) or fused in model.own.words:  # the build has weighed all of this word's contexts
        return model.respellings[fused].split()[0] if fused in model.respellings else None

    def score(middle: Iterable[str]) -> float:
        return model.words.phrase(" ".join([*before, *middle, *after]))

    pairs = [
        p for p in readings(fused) if all(map(lexicon.has, p)) and lexicon.frequency(p[1]) > _SECOND_WORD
    ]
    best = max(pairs, key=score, default=None)
    as_written = score(words) - sum(lexicon.readings[word][1] for word in words)
    # Where the search has already broken a ligature, a fusion has been paid for.
    return best[0] if best and score(best) - _COST * (len(words) == 1) > as_written else None


def _edits(model: Model, passage: Passage) -> Iterator[tuple[int, str]]:
    row, words, starts, offsets = passage.row, passage.words, [0, *passage.ends], passage.row.offsets()
    first = 0
    for last, end in enumerate(passage.ends, 1):
        gap = row.gaps[end]
        if gap.labelled and gap.before == sides.JOINER and not gap.separator and last < len(words):
            continue
        is_urdu = end - starts[first] > 1 or row.gaps[starts[first]].after in sides.LETTERS
        context = words[max(0, first - 2) : first], words[first:last], words[last : last + 2]
        word = _first_word(model, *context) if is_urdu else None
        length = 0
        for index in range(starts[first], end if word else 0):
            position = passage.offset + offsets[index]
            for _, text in letters(row.texts[index]):
                length += len(fold(text))
                if word and length == len(word) and _FINAL_TWINS.get(fold(text[0])) == word[-1]:
                    yield position, word[-1]
                position += len(text)
        first = last


def respelled(model: Model, line: str, passages: Iterable[Passage]) -> str:
    """The line with those letters changed back. Its length, and so every offset, stays the same."""
    pieces, start = [], 0
    for position, letter in (edit for passage in passages for edit in _edits(model, passage)):
        pieces += [line[start:position], letter]
        start = position + 1
    return "".join([*pieces, line[start:]])
