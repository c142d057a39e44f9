"""Names and loanwords for the judge to learn to spare. Most are made up, since no list has enough."""

import random
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence

from wordseg_lm.model import folder
from wordseg_lm.model.lexicon import Lexicon
from wordseg_lm.model.model import Model
from wordseg_lm.script.letters import OPEN_ENDED, is_urdu

_CONTEXT = 2  # letters
_SHORTEST, _LONGEST = 3, 11
_COMMON = -3.6  # the log10 frequency of a word that a name may seem to begin or end with
_USUAL, _SELDOM = -4.3, -5.3  # that of a word which is too usual for a name, and of one that is rare enough
_MADE_UP = 40_000
_BY_CHANCE, _TOGETHER = 0.35, 8
_FORMS = (54, 29, 12, 5)  # how often `full_name` gives each

_ABJAD = "ابجدہ"  # the order in which items are lettered
_OF_GRAMMAR = frozenset("ےںھ")  # letters that a foreign name seldom has


def _sampled(names: list[str], chance: random.Random) -> Iterable[str]:
    """From the letter trigrams of some names."""
    following = defaultdict(list)
    for name in names:
        padded = " " * _CONTEXT + name + " "
        for at in range(len(name) + 1):
            following[padded[at : at + _CONTEXT]].append(padded[at + _CONTEXT])
    for _ in range(_MADE_UP if names else 0):
        word = " " * _CONTEXT
        while (letter := chance.choice(following[word[-_CONTEXT:]])) != " ":
            word += letter
        yield word.strip()


def _invites_a_cut(lexicon: Lexicon, name: str) -> bool:
    parts = (
        part for at in range(1, len(name)) if name[at - 1] in OPEN_ENDED for part in (name[:at], name[at:])
    )
    return any(len(part) > 1 and lexicon.has(part) and lexicon.frequency(part) > _COMMON for part in parts)


def _by_chance(sentences: Iterable[list[str]], count: int, chance: random.Random) -> list[str]:
    """Names that are two short words by chance. Two that often go together are far likelier to be a slip."""
    short = [[word if _could_be_in_a_name(word) else "" for word in words] for words in sentences]
    pairs = Counter(first + second for words in short for first, second in zip(words, words[1:]))
    words = [word for words in short for word in words if word]
    names = ("".join(chance.choices(words, k=2)) for _ in range(count if words else 0))
    return [name for name in names if pairs[name] < _TOGETHER]


def _could_be_in_a_name(word: str) -> bool:
    return 1 < len(word) <= 4 and is_urdu(word) and _OF_GRAMMAR.isdisjoint(word)


def unknown_names(
    lexicon: Lexicon, given: Iterable[str], sentences: Iterable[list[str]], chance: random.Random
) -> list[str]:
    """The given names that a model lacks, and many like them. One that invites a cut is listed twice."""
    real = sorted(
        name for name in given if is_urdu(name) and len(name) >= _SHORTEST and not lexicon.has(name)
    )
    made_up = dict.fromkeys(name for name in _sampled(real, chance) if _SHORTEST < len(name) <= _LONGEST)
    names = [name for name in [*real * 4, *made_up] if not lexicon.lists(name)]
    names += [name for name in names if _invites_a_cut(lexicon, name)]
    by_chance = _by_chance(sentences, int(_BY_CHANCE * len(names)), chance)
    return names + [name for name in by_chance if not lexicon.has(name)]


def known_names(model: Model) -> list[str]:
    """People and rare words that a model has. Put in a new place, they get no help from their neighbours.

    A word that could be two usual ones, as کراس (cross) could, is listed most often.
    """
    frequency = model.lexicon.frequency
    words = [
        word
        for word in model.files.lines(folder.WORDS)
        if frequency(word) < _SELDOM and _OF_GRAMMAR.isdisjoint(word) and _invites_a_cut(model.lexicon, word)
    ]
    two_words = [
        word
        for word in words
        for at in range(2, len(word) - 1)
        if word[at - 1] in OPEN_ENDED and min(frequency(word[:at]), frequency(word[at:])) > _USUAL
    ]
    people = [name for name in model.labels["people"] if len(name) >= _SHORTEST and frequency(name) < _USUAL]
    return words + two_words * 5 + people * 2


def full_name(names: Sequence[str], word: str, chance: random.Random) -> list[str]:
    """One word or two, in place of a rare word. A surname may be a syllable.

    A figure or a list is named by lone letters, which may spell a word by chance.
    """
    first, second = chance.choices(names, k=2)
    letters = list(chance.choice([first, word, word, _ABJAD])[: chance.randint(3, 5)])
    forms = [first], [first, second], [first, second[: chance.randint(2, 3)]], letters
    return chance.choices(forms, _FORMS)[0]
