"""Everything that the labeller reads from a model folder."""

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

_SURE = 2.0  # log-odds
_AS_NAME = 0.25  # the share of its occurrences
_LEAST_UNLISTED = 2
_UNCOMMON = 2e-5  # the share of the corpus below which once will do


def learn_labels(gold: Gold, words: NgramModel, listed: Collection[Pair]) -> dict[str, Any]:
    """Without gold text the bundled model's classifier is used, with the listed compounds added."""
    if not gold.sentences:
        stored = Model().labels
        added = dict.fromkeys(map(" ".join, sorted(listed)), stored["weights"].get("listed", 0.0))
        return {**stored, "pairs": added | stored["pairs"]}
    weights, pairs = classifier.train(gold, words, listed)
    izafat = sorted(word for word, count in gold.izafat.items() if 2 * count > _as_first_part(gold, word))
    return {"weights": weights, "pairs": pairs, "izafat": izafat, "people": []}


def _as_first_part(gold: Gold, word: str) -> int:
    return sum(count for (first, _), count in gold.inner.items() if first == word)


def bound_pairs(corpus: Neighbours, words: NgramModel, stored: dict[str, Any]) -> set[Pair]:
    """The corpus's roots and affixes that the classifier is sure of: the papers' ZWNJ list."""
    logit = Classifier(words, stored["weights"], stored["pairs"]).logit
    pairs = ((a, b) for a, b, _ in corpus.pairs(least=2) if affix_label(a, b) and is_urdu(a + b))
    return {pair for pair in pairs if logit(*pair) > _SURE}


def attested_people(corpus: Neighbours, names: Iterable[str]) -> list[str]:
    """The words that the corpus often has in a name. A list has ordinary words too, and lacks many names."""
    listed = set(names)

    def often(counts: Counter[str]) -> set[str]:
        return {
            word
            for word, count in counts.items()
            if count >= _AS_NAME * corpus.counts[word] and is_urdu(word)
        }

    beside: Counter[str] = Counter()
    for first, second, count in corpus.pairs(firsts=listed):
        if second in listed:
            beside.update({first: count, second: count})
    confirmed = often(beside)
    uncommon = {name for name in beside if corpus.counts[name] < _UNCOMMON * corpus.size}
    following: Counter[str] = Counter()
    for _, second, count in corpus.pairs(firsts=confirmed):
        following[second] += count
    return sorted(
        confirmed | uncommon | {word for word in often(following) if corpus.counts[word] >= _LEAST_UNLISTED}
    )
