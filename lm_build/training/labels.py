"""Learns what the labeller reads from a model folder: its classifier, bound pairs and people's names."""

from collections import Counter
from collections.abc import Collection, Iterable
from typing import Any

from lm_build.cleaning.neighbours import Neighbours
from lm_build.corpus.gold import Gold
from lm_build.training import classifier
from wordseg_lm.decoding.labelling.affixes import affix_label
from wordseg_lm.decoding.labelling.classifier import Classifier
from wordseg_lm.model.model import Model
from wordseg_lm.model.ngrams import NgramModel
from wordseg_lm.model.user_words import Pair
from wordseg_lm.script.letters import is_urdu

_SURE_LOG_ODDS = 2.0  # log-odds
_AS_NAME = 0.25  # the share of a name's occurrences that are beside another name
_MIN_UNLISTED_COUNT = 2  # occurrences of a name that no list has
_UNCOMMON = 2e-5  # a listed name with a smaller share of the corpus needs only one such occurrence


def learn_labels(gold: Gold, words: NgramModel, listed: Collection[Pair]) -> dict[str, Any]:
    """Return the labeller's data. With no gold text it is the bundled model's, plus the listed compounds."""
    if not gold.sentences:
        stored = Model().labels
        added = dict.fromkeys(map(" ".join, sorted(listed)), stored["weights"].get("listed", 0.0))
        return {**stored, "pairs": added | stored["pairs"]}
    weights, pairs = classifier.train(gold, words, listed)
    izafat = sorted(word for word, count in gold.izafat.items() if 2 * count > _as_first_part(gold, word))
    return {"weights": weights, "pairs": pairs, "izafat": izafat, "people": []}


def _as_first_part(gold: Gold, word: str) -> int:
    """Return how often a word is the first part of a compound in the gold text."""
    return sum(count for (first, _), count in gold.inner.items() if first == word)


def bound_pairs(corpus: Neighbours, words: NgramModel, stored: dict[str, Any]) -> set[Pair]:
    """Return the pairs of a stem and an affix that the classifier is sure of: the papers' ZWNJ list."""
    logit = Classifier(words, stored["weights"], stored["pairs"]).logit
    pairs = ((a, b) for a, b, _ in corpus.pairs(least=2) if affix_label(a, b) and is_urdu(a + b))
    return {pair for pair in pairs if logit(*pair) > _SURE_LOG_ODDS}


def attested_people(corpus: Neighbours, names: Iterable[str]) -> list[str]:
    """Return the words that the corpus often has in a name. A list has other words too, and lacks names."""
    listed = set(names)

    def mostly_names(counts: Counter[str]) -> set[str]:
        return {
            word
            for word, count in counts.items()
            if count >= _AS_NAME * corpus.counts[word] and is_urdu(word)
        }

    beside: Counter[str] = Counter()
    for first, second, count in corpus.pairs(firsts=listed):
        if second in listed:
            beside.update({first: count, second: count})
    confirmed = mostly_names(beside)
    uncommon = {name for name in beside if corpus.counts[name] < _UNCOMMON * corpus.size}
    following: Counter[str] = Counter()
    for _, second, count in corpus.pairs(firsts=confirmed):
        following[second] += count
    return sorted(
        confirmed
        | uncommon
        | {word for word in mostly_names(following) if corpus.counts[word] >= _MIN_UNLISTED_COUNT}
    )
