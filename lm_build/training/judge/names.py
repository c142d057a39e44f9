"""Puts names, loanwords and rare inflections into a text, so that the judge learns to spare them.

Most names are generated, since no list has enough.
"""

import random
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator

from lm_build.training.dawg import entries_of
from wordseg_lm.model import folder
from wordseg_lm.model.lexicon import Lexicon
from wordseg_lm.model.model import Model
from wordseg_lm.model.supplement import INFLECTED, TRANSLITERATED
from wordseg_lm.script.letters import OPEN_ENDED, is_urdu

_CONTEXT = 2  # letters, in the model that makes names up
_SHORTEST, _LONGEST = 3, 11  # letters in a name
# In log10 probability: a word that a name may seem to begin or end with, a word that is too usual to give way
# to a name, and a word that is rare enough to stand for one.
_COMMON, _USUAL, _SELDOM = -3.6, -4.3, -5.3
_SAMPLED_NAMES = 40_000
_TWO_SHORT_WORDS = 0.35  # so many names, for each other one, are two short Urdu words by chance
_TWO_LOANWORDS = 0.15  # and so many are two loanwords written solid, as "shareholder" is
_OFTEN_TOGETHER = 8  # occurrences
_NAME_FORMS = (54, 29, 12, 5)  # how often `_full_name` gives each
_RENAMED_SHARES = (0.05, 0.15, 0.4)  # of a text's rare words; each text has one of these
_NAMED_AGAIN = 0.3
_REINFLECTED = 0.03  # the share of rare words that give way to another word with the same ending
_ENDING = 2  # letters
_NATIVE_LETTERS = frozenset("ےںھ")  # a foreign name seldom has these
_ENGLISH_LETTERS = frozenset("ٹڈ")


def _sampled_names(names: list[str], rng: random.Random) -> Iterator[str]:
    """Yield new names, sampled from the letter trigrams of some real ones."""
    following = defaultdict(list)
    for name in names:
        padded = " " * _CONTEXT + name + " "
        for at in range(len(name) + 1):
            following[padded[at : at + _CONTEXT]].append(padded[at + _CONTEXT])
    for _ in range(_SAMPLED_NAMES if names else 0):
        word = " " * _CONTEXT
        while (letter := rng.choice(following[word[-_CONTEXT:]])) != " ":
            word += letter
        yield word.strip()


def _invites_a_cut(lexicon: Lexicon, name: str) -> bool:
    """Return whether a word begins or ends with a common one, where a missing space would not show."""
    parts = (
        part for at in range(1, len(name)) if name[at - 1] in OPEN_ENDED for part in (name[:at], name[at:])
    )
    return any(
        len(part) > 1 and lexicon.in_word_model(part) and lexicon.log_probability(part) > _COMMON
        for part in parts
    )


def _could_be_in_a_name(word: str) -> bool:
    return 1 < len(word) <= 4 and is_urdu(word) and _NATIVE_LETTERS.isdisjoint(word)


def _two_short_words(sentences: Iterable[list[str]], count: int, rng: random.Random) -> list[str]:
    """Return names that are two short words by chance. Two that often go together are likelier a slip."""
    short = [[word if _could_be_in_a_name(word) else "" for word in words] for words in sentences]
    pairs = Counter(first + second for words in short for first, second in zip(words, words[1:]))
    words = [word for words in short for word in words if word]
    names = ("".join(rng.choices(words, k=2)) for _ in range(count if words else 0))
    return [name for name in names if pairs[name] < _OFTEN_TOGETHER]


def _unknown_names(
    lexicon: Lexicon, given: Iterable[str], sentences: Iterable[list[str]], rng: random.Random
) -> list[str]:
    """Return the given names that a model lacks, and many like them. One that invites a cut comes twice."""
    real = sorted(
        name for name in given if is_urdu(name) and len(name) >= _SHORTEST and not lexicon.in_word_model(name)
    )
    sampled = dict.fromkeys(name for name in _sampled_names(real, rng) if _SHORTEST < len(name) <= _LONGEST)
    names = [name for name in [*real * 4, *sampled] if not lexicon.in_dictionary(name)]
    names += [name for name in names if _invites_a_cut(lexicon, name)]
    by_chance = _two_short_words(sentences, int(_TWO_SHORT_WORDS * len(names)), rng)
    return names + [name for name in by_chance if not lexicon.in_word_model(name)]


def _known_names(model: Model) -> list[str]:
    """Return people and rare words that a model has. In a new place, they get no help from their neighbours.

    A word that could be two usual ones, as کراس (cross) could, comes most often.
    """
    log_probability = model.lexicon.log_probability
    words = [
        word
        for word in model.files.lines(folder.WORDS)
        if log_probability(word) < _SELDOM
        and _NATIVE_LETTERS.isdisjoint(word)
        and _invites_a_cut(model.lexicon, word)
    ]
    two_words = [
        word
        for word in words
        for at in range(2, len(word) - 1)
        if word[at - 1] in OPEN_ENDED and min(log_probability(word[:at]), log_probability(word[at:])) > _USUAL
    ]
    people = [
        name for name in model.labels["people"] if len(name) >= _SHORTEST and log_probability(name) < _USUAL
    ]
    return words + two_words * 5 + people * 2


def _foreign_names(lexicon: Lexicon, foreign: dict[str, float], count: int, rng: random.Random) -> list[str]:
    """Return transliterated words that the word model lacks, and compounds of loanwords that it has."""
    unknown = [word for word in foreign if not lexicon.in_word_model(word)]
    names = rng.choices(unknown, [foreign[word] for word in unknown], k=count) if unknown else []
    loanwords = [word for word in foreign if lexicon.in_word_model(word)]
    for first in rng.choices(loanwords, k=int(_TWO_LOANWORDS * count) * 4) if loanwords else ():
        compound = first + rng.choice(loanwords)
        if first[-1] in OPEN_ENDED and not _ENGLISH_LETTERS.isdisjoint(compound):
            names.append(compound)
    return names


class Substitutes:
    """The words that take the place of a text's rare words. `given` are names that the model lacks."""

    def __init__(
        self, model: Model, given: Iterable[str], sentences: Iterable[list[str]], rng: random.Random
    ) -> None:
        self._lexicon, self._rng = model.lexicon, rng
        foreign: dict[str, float] = {}
        self._inflections: defaultdict[str, list[str]] = defaultdict(list)  # by their last letters
        for word, (sources, log_probability) in entries_of(model.supplement):
            if sources & TRANSLITERATED:
                foreign[word] = 10**log_probability
            if sources & INFLECTED and _invites_a_cut(self._lexicon, word) and self._is_rare(word):
                self._inflections[word[-_ENDING:]].append(word)
        self._names = _unknown_names(self._lexicon, given, sentences, rng)
        self._names += _foreign_names(self._lexicon, foreign, len(self._names), rng) + _known_names(model)

    def _is_rare(self, word: str) -> bool:
        return self._lexicon.typed_word(word).log_probability <= _USUAL

    def _full_name(self, word: str) -> list[str]:
        """Return one word or two, to take the place of a rare word. A surname may be a syllable.

        A figure or a formula is named by lone letters, which may spell a word by chance.
        """
        rng = self._rng
        first, second = rng.choices(self._names, k=2)
        letters = list(rng.choice([first, word, word])[: rng.randint(3, 5)])
        forms = [first], [first, second], [first, second[: rng.randint(2, 3)]], letters
        return rng.choices(forms, _NAME_FORMS)[0]

    def put_into(self, text: list[list[str]]) -> list[list[str]]:
        """Return a text with some of its rare words replaced. It has a few names, and comes back to them."""
        rng, names_used = self._rng, list[list[str]]()
        renamed_share = rng.choice(_RENAMED_SHARES) if self._names else 0

        def replaced(word: str) -> list[str]:
            draw = rng.random()
            if word[0] == "<" or draw >= renamed_share + _REINFLECTED or not self._is_rare(word):
                return [word]
            if draw >= renamed_share:  # with the same ending, it is likely to fit the grammar
                return [rng.choice(self._inflections.get(word[-_ENDING:], [word]))]
            if names_used and rng.random() < _NAMED_AGAIN:
                return rng.choice(names_used[-8:])[-1:]
            name = self._full_name(word)
            if len(name) > 2 and not self._is_rare("".join(name)):
                return [word]  # lone letters that spell a common word are that word
            names_used.append(name)
            return name

        return [[new for word in words for new in replaced(word)] for words in text]
