"""Builds the supplementary lexicon, and the spelling model of foreign words."""

import heapq
import random
from collections import defaultdict
from collections.abc import Collection, Mapping
from math import log10

from lm_build.ngrams.estimation import Recipe
from lm_build.ngrams.stream import TokenStream
from lm_build.training.dawg import Entry, dawg
from lm_build.training.inflections import inflected_forms
from lm_build.training.ngram_files import write_model
from lm_build.training.transliteration.sources import foreign_words
from lm_build.training.vocabulary import likely_words, run_together
from lm_build.workspace import Workspace
from wordseg_lm.model import folder
from wordseg_lm.model.model import Model
from wordseg_lm.model.supplement import INFLECTED, LISTED, TRANSLITERATED
from wordseg_lm.script.function_words import FUNCTION_WORDS
from wordseg_lm.script.letters import ALPHABET, NEVER_FIRST, with_inner_ye

_MAX_FOREIGN_WORDS = 700_000
_LENGTH_BONUS = 1.3  # for each letter, since a long word's probability is shared among more spellings
_SHORTEST_FOREIGN_WORD = 4  # nearly any shorter string spells some foreign word
_FOREIGN_SHARE = 0.01  # of running text, the share that is foreign words which the corpus lacks
_LISTED_PROBABILITY = 2e-8
_MAX_UNSEEN_PROBABILITY = 1e-7  # about one word in the corpus, which would have had a likelier one
_ATTESTED_PHRASE = 0.5  # the pointwise mutual information, in log10, of two words that go together
_SPELLING_SAMPLE = 200_000  # words
_SPELLING = Recipe(order=5, smoothing="kneser-ney", prune=(0, 0, 0, 1, 1), discount_fallback=True)
_SPELLING_BITS = 8


def _is_phrase(word: str, model: Model) -> bool:
    """Return whether a listed word is a word and a function word that go together, with no space."""
    pairs = ((word[:end], word[end:]) for end in range(2, len(word) - 1))
    return any(
        not FUNCTION_WORDS.isdisjoint(pair)
        and all(map(model.lexicon.in_word_model, pair))
        and model.words.association(*pair) > _ATTESTED_PHRASE
        and model.words.phrase(" ".join(pair)) > model.lexicon.log_probability(word)
        for pair in pairs
    )


def unfused_words(listed: Collection[str], common: Collection[str], model: Model) -> set[str]:
    """Return the words of an unverified list, without those that are two words run together."""
    words = likely_words(listed, model.words)
    words -= run_together(words.difference(common), common, (), model.words)
    return {word for word in words if not _is_phrase(word, model)}


def _foreign_spelling_model(foreign: Mapping[str, float], work: Workspace) -> bytes:
    """Return a letter model of foreign words, as a KenLM binary."""
    sample = set(random.Random(0).choices(list(foreign), list(foreign.values()), k=_SPELLING_SAMPLE))
    stream = TokenStream.of(map(list, [*sorted(sample), ALPHABET]), work)
    write_model(stream, _SPELLING, _SPELLING_BITS, path := work.path("foreign.bin"), work, is_small=True)
    with open(path, "rb") as file:
        return file.read()


def supplement_files(model: Model, listed: Collection[str], work: Workspace) -> dict[str, bytes]:
    """Return the files of a model folder's supplement, by name. `listed` are words from unverified lists.

    The dictionary's own words are included, since a source that has a rare one vouches for it.
    """
    common, rare = (set(model.files.lines(name)) for name in (folder.WORDS, folder.RARE_WORDS))
    work.progress.stage("Transliterating")
    foreign = foreign_words(common | rare)
    long_enough = (word for word in foreign if len(word) >= _SHORTEST_FOREIGN_WORD)
    likeliest = heapq.nlargest(
        _MAX_FOREIGN_WORDS, long_enough, lambda word: foreign[word] * _LENGTH_BONUS ** len(word)
    )

    work.progress.stage("Inflecting")
    unfused = unfused_words(listed, common, model)
    vocabulary = dict.fromkeys(sorted(unfused), _LISTED_PROBABILITY) | dict.fromkeys(
        sorted(rare), _MAX_UNSEEN_PROBABILITY
    )
    vocabulary |= {word: 10 ** model.words.phrase(word) for word in sorted(common)}
    by_source = {
        TRANSLITERATED: {word: _FOREIGN_SHARE * foreign[word] for word in likeliest},
        INFLECTED: {word: min(p, _MAX_UNSEEN_PROBABILITY) for word, p in inflected_forms(vocabulary).items()},
        LISTED: dict.fromkeys(unfused, _LISTED_PROBABILITY),
    }
    sources, probabilities = defaultdict[str, int](int), defaultdict[str, float](float)
    for source, words in by_source.items():
        # A foreign word may well end as a case marker does, as "snooker" does.
        for word in words if source == TRANSLITERATED else likely_words(words, model.words):
            sources[word] |= source
            probabilities[word] += words[word]
    entries = {
        word: Entry(sources[word], log10(probabilities[word]))
        for word in sources
        if word == with_inner_ye(word) and word[0] not in NEVER_FIRST
    }
    work.progress.stage("Laying the supplement out")
    return {
        folder.SUPPLEMENT: dawg(entries),
        folder.FOREIGN_LETTER_MODEL: _foreign_spelling_model(foreign, work),
    }
