"""Which strings are words, which begin a word, and what a word outside the word model costs."""

import itertools
from bisect import bisect
from collections.abc import Callable, Iterable, Iterator

from wordseg_lm.memo import Memo, is_short
from wordseg_lm.model import folder
from wordseg_lm.model.ngrams import NgramModel
from wordseg_lm.model.spelling import Spelling
from wordseg_lm.model.weights import Weights
from wordseg_lm.script.atoms import CLASSES, STOP, UNKNOWN
from wordseg_lm.script.letters import ARABIC_HEH, BARI_YE, YE, is_joiner

# What an entry is: the start of a word, a word that is only listed, or a word of the word model.
# A short, unlikely word has the negative of its kind. Nearly every string starts with a few of those,
# so the search tries them only where it tries unknown words.
PREFIX, RARE, COMMON = 0, 1, 2
_UNLIKELY = {1: -3.4, 2: -5.0, 3: -5.9}  # for each length, the log10 frequency below which a word is so
_SHORT_RARE = 4
FUNCTION_WORD = -2.9  # the log10 frequency above which a word is taken for one
_CASE_MARKER = -2.2  # and above which a word of two letters is a case marker or the like

UNKNOWN_SHARE = 2.0  # what <unk> itself is made to cost, whatever the model that is used
_USUAL_LENGTH = 8

_ENDINGS = ("وں", "یں", "ات", "ان", "ین", "ی", "یاں", "یوں", "ز", "س")  # with Persian and English plurals
_VERB_ENDINGS = ("نا", "نے", "نی", "تا", "تے", "تی")
_CAUSATIVE_FORMS = (*_VERB_ENDINGS, "یا", "ئے", "ئی", "ئیں")
_SHORTEST_STEM = 4
_MOST_HEHS = 3


def prefixes(word: str) -> Iterator[str]:
    """Every start of a word. ے is typed for ی inside words, so a start may end in either."""
    for end in range(1, len(word)):
        yield word[:end]
        if word[end - 1] == YE:
            yield word[: end - 1] + BARI_YE


def is_run_on(word: str, words: NgramModel) -> bool:
    """True for what looks like a name with a case marker, such as نے, after its last ligature."""
    name, last = word[:-2], word[-2:]
    return (
        len(name) > 3
        and not is_joiner(name[-1])
        and last in words.kenlm
        and words.phrase(last) > _CASE_MARKER
    )


class Lexicon:
    def __init__(
        self, path: str, words: NgramModel, spelling: Spelling, weights: Weights, own: Iterable[str] = ()
    ) -> None:
        self._words, self._spelling = words, spelling
        self._costs = {name[5:]: value for name, value in weights.items() if name.startswith("word.")}
        # A dict whose keys are not all strings keeps their hashes, and so misses much faster.
        self.entries: dict[str | None, int] = {None: PREFIX}
        self._enter(folder.read_list(path, folder.PREFIXES), PREFIX)
        # Both lists have their short words first.
        rare, common = (folder.read_list(path, name) for name in (folder.RARE_WORDS, folder.WORDS))
        self._enter(rare, RARE)
        self._enter(rare[: bisect(rare, _SHORT_RARE, key=len)], -RARE)
        self._enter([*common, *CLASSES, STOP], COMMON)
        short = common[: bisect(common, max(_UNLIKELY), key=len)]
        self._enter([word for word in short if words.phrase(word) < _UNLIKELY[len(word)]], -COMMON)
        self._unknown = words.phrase(UNKNOWN) + UNKNOWN_SHARE
        self._own = {
            word
            for word in own
            if not self.has(word) or words.phrase(word) < -UNKNOWN_SHARE - self._costs["own"]
        }
        self._enter(
            [start for word in self._own for start in prefixes(word) if start not in self.entries], PREFIX
        )
        self._enter(self._own, RARE)
        self.readings = Memo(self._reading, keep=is_short)
        self.loose_entries = Memo(self._loose_entry, keep=is_short)

    def _enter(self, keys: Iterable[str], kind: int) -> None:
        self.entries.update(zip(keys, itertools.repeat(kind)))

    def look_up_for(self, text: str) -> Callable[[str], int | None]:
        """The quickest way to get the entries of parts of a text."""
        return self.loose_entries.__getitem__ if ARABIC_HEH in text else self.entries.get

    def has(self, word: str) -> bool:
        """True for a word of the word model."""
        return self.entries.get(word) in (COMMON, -COMMON)

    def may_cost_under(self, key: str, limit: float) -> bool:
        """A quick look at a string that is not in the lexicon, from its letters alone."""
        if ARABIC_HEH in key:
            return True
        estimate = self._costs["unknown"] + self._costs["spelling"] * self._spelling.letter_cost(key)
        return estimate + self._unknown < limit or self._is_inflected(key)

    def _is_inflected(self, key: str) -> bool:
        if key.endswith(_VERB_ENDINGS):  # a causative, whose stem ends in ا and is a word too
            stem = key[:-2]
            if (
                len(stem) > 2
                and stem[-1] == "ا"
                and any(self.entries.get(stem + end) for end in _CAUSATIVE_FORMS)
            ):
                return True
        if not key.endswith(_ENDINGS):
            return False
        stems = [key[: -len(ending)] for ending in _ENDINGS if key.endswith(ending)]
        return any(len(stem) >= _SHORTEST_STEM and self.has(stem) for stem in stems)

    def frequency(self, key: str) -> float:
        """The log10 probability of any string, out of context."""
        word, cost = self.readings[key]
        return self._words.phrase(word) - cost

    def _variants(self, key: str) -> list[str]:
        """ه stands for ہ or ھ."""
        first, *rest = key.split(ARABIC_HEH, _MOST_HEHS)
        choices = itertools.product(*(("ہ" + part, "ھ" + part) for part in rest))
        return ["".join((first, *choice)).replace(ARABIC_HEH, "ہ") for choice in choices]

    def _loose_entry(self, key: str) -> int | None:
        """As `entries.get`, for text that has ه. The search then asks `readings` which word it is."""
        if ARABIC_HEH not in key:
            return self.entries.get(key)
        found = [self.entries[word] for word in self._variants(key) if word in self.entries]
        return (RARE if max(found) > 0 else min(found)) if found else None

    def _reading(self, key: str) -> tuple[str, float]:
        """The word that a string stands for, and its cost beyond the word model's score."""
        if ARABIC_HEH in key:
            best = max(self._variants(key), key=self.frequency)
            return self.readings[best]
        costs = self._costs
        if key in self._own:
            return key, self._words.phrase(key) + UNKNOWN_SHARE + costs["own"]
        entry = self.entries.get(key, PREFIX)
        if abs(entry) == COMMON:
            return key, costs["lone_letter"] if entry < 0 and len(key) == 1 else 0.0
        cost = costs["unknown"] + costs["spelling"] * self._spelling.cost(key)
        cost += costs["length"] * max(0, len(key) - _USUAL_LENGTH)
        cost += costs["run_on"] * is_run_on(key, self._words)
        if entry:
            cost = min(cost, costs["rare"])
        elif self._is_inflected(key):
            cost = min(cost, costs["inflected"])
        if key in self._words.kenlm:  # a piece of a broken word, which the word model charges for already
            return key, max(0.0, cost + UNKNOWN_SHARE + self._words.phrase(key))
        return key, cost + self._unknown
