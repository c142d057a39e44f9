"""Everything that the labeller reads from a model folder."""

from collections.abc import Collection, Iterable
from typing import Any

from lm_build.cleaning.neighbours import Neighbours
from lm_build.corpus.gold import Gold
from lm_build.training import classifier
from wordseg_lm.labelling.affixes import affix_label
from wordseg_lm.labelling.classifier import Classifier
from wordseg_lm.model import folder
from wordseg_lm.model.ngrams import NgramModel
from wordseg_lm.model.user_words import Pair
from wordseg_lm.script.letters import is_urdu

_SURE = 2.0  # log-odds


def bundled_labels() -> dict[str, Any]:
    stored: dict[str, Any] = folder.read_json(folder.BUNDLED, folder.LABELLER)
    return stored


def learn_labels(gold: Gold, words: NgramModel, listed: Collection[Pair]) -> dict[str, Any]:
    """Without gold text the bundled model's classifier is used, with the listed compounds added."""
    if not gold.sentences:
        stored = bundled_labels()
        added = dict.fromkeys(map(" ".join, sorted(listed)), stored["weights"].get("listed", 0.0))
        return {**stored, "pairs": added | stored["pairs"]}
    weights, pairs = classifier.train(gold, words, listed)
    izafat = sorted(word for word, count in gold.izafat.items() if 2 * count > _as_first_part(gold, word))
    return {"weights": weights, "pairs": pairs, "izafat": izafat, "people": [], "seams": {}}


def _as_first_part(gold: Gold, word: str) -> int:
    return sum(count for (first, _), count in gold.inner.items() if first == word)


def bound_pairs(corpus: Neighbours, words: NgramModel, stored: dict[str, Any]) -> set[Pair]:
    """The corpus's roots and affixes that the classifier is sure of: the papers' ZWNJ list."""
    logits = Classifier(words, stored["weights"], stored["pairs"]).logits
    pairs = ((a, b) for a, b, _ in corpus.pairs(least=2) if affix_label(a, b) and is_urdu(a + b))
    return {pair for pair in pairs if logits[pair] > _SURE}


def attested_people(corpus: Neighbours, names: Iterable[str]) -> list[str]:
    """The listed names that the corpus mostly has beside another one. Such lists hold ordinary words too."""
    beside = dict.fromkeys(filter(corpus.counts.get, names), 0)
    for first, second, count in corpus.pairs():
        if first in beside and second in beside:
            beside[first] += count
            beside[second] += count
    return sorted(name for name, count in beside.items() if 2 * count >= corpus.counts[name])
