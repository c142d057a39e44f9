"""Learns, with no labelled text, where an affix that is also a free word is bound.

A solid spelling is surely bound, and an affix beside a function word is surely free. Expectation maximisation
shares out the other spaced pairs, by whose neighbours theirs resemble.
`wordseg_lm.decoding.labelling.affix_context` has the model.
"""

import itertools
import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from functools import cache
from typing import Any, NamedTuple

from lm_build.ngrams.stream import TokenStream
from lm_build.training.seams import affixed
from wordseg_lm.decoding.labelling import labels
from wordseg_lm.decoding.labelling.affix_context import neighbour, stem_pmi, unseen_prior
from wordseg_lm.decoding.labelling.affixes import PREFIXES, SUFFIXES, affix_label
from wordseg_lm.decoding.labelling.classifier import Classifier, sigmoid
from wordseg_lm.model.ngrams import NgramModel
from wordseg_lm.model.weights import DEFAULTS
from wordseg_lm.script.atoms import START, STOP

_MAX_SENTENCES = 400_000
_EM_ROUNDS = 4
_SELDOM_FREE = 0.06  # surely free occurrences of an affix, for each spaced one
_SETTLED = 6.0  # the prior log-odds of a pair that no context should part
_AMBIGUOUS = 0.01  # an affix is modelled if this share of its occurrences are surely free
_MIN_FREE_COUNT = 3
_SHRINKAGE = 0.7  # pseudo-counts on a neighbour's log ratio
_PRIOR_WEIGHT = 1.0  # and on a pair's share of bound uses
_MAX_SOLID_COUNT = 6.0  # however common a solid spelling is, some spaced ones may be two words
_NEGLIGIBLE = 0.55  # nats; a smaller log ratio is not stored

Counts = defaultdict[str, defaultdict[str, float]]


class Occurrence(NamedTuple):
    """An affix in a sentence. `outer` is the word beside the affix, and `inner` that beside its stem."""

    affix: str
    stem: str
    outer: str
    inner: str

    @classmethod
    def of(cls, label: str, before: str, first: str, second: str, after: str) -> "Occurrence":
        if label == labels.SUFFIX:
            return cls(f"-{second}", first, after, before)
        return cls(f"{first}-", second, before, after)


def _class(affix: str) -> str:
    """Return an affix's class. Adjectives, abstract nouns and oblique plurals each occur in like contexts."""
    return (
        "prefix" if affix[-1] == "-" else "ی" if affix[-1] == "ی" else "وں" if affix[-1] == "ں" else "suffix"
    )


def _counts(rows: Iterable[tuple[str, str, float]]) -> Counts:
    """Return the total weight of each word under each key."""
    totals: Counts = defaultdict(lambda: defaultdict(float))
    for key, word, weight in rows:
        totals[key][word] += weight
    return totals


def _log_ratios(
    counts: Mapping[str, float], unigram: Mapping[str, float], prior: Mapping[str, float]
) -> dict[str, float]:
    """Return log P(word | counts) / P(word) for each word, shrunk towards `prior` if counts are small."""
    total = sum(counts.values())
    return {
        word: math.log(
            (counts.get(word, 0.0) + _SHRINKAGE * math.exp(prior.get(word, 0.0)))
            / (total * probability + _SHRINKAGE)
        )
        for word, probability in unigram.items()
    }


def _rounded(table: Mapping[str, float]) -> dict[str, float]:
    return {word: round(value, 1) for word, value in sorted(table.items()) if abs(value) > _NEGLIGIBLE}


class _Evidence:
    """The occurrences of affixes in a corpus: solid, spaced beside a possible stem, or surely free."""

    def __init__(self, corpus: TokenStream, words: NgramModel, classifier: Classifier) -> None:
        counts = corpus.counts()
        stems = {word for word, count in counts.items() if count >= 5}
        seams = {
            word: end
            for word in counts
            for end, _ in affixed(word, stems)
            if classifier.logit(word[:end], word[end:]) > 0
        }
        self.key = cache(lambda word: neighbour(words, word))
        self.solid: list[Occurrence] = []
        self.spaced: Counter[Occurrence] = Counter()
        self.free: list[Occurrence] = []
        self.priors: dict[tuple[str, str], float] = {}
        tokens: Counter[str] = Counter()
        for sentence in itertools.islice(corpus.sentences(), _MAX_SENTENCES):
            padded = [START, START, *sentence, STOP, STOP]
            tokens.update(padded[1:-1])
            for at, word in enumerate(sentence, 2):
                if word in seams:
                    pair = word[: seams[word]], word[seams[word] :]
                    self.solid.append(
                        Occurrence.of(affix_label(*pair) or "", padded[at - 1], *pair, padded[at + 1])
                    )
                if word in SUFFIXES:
                    self._add(labels.SUFFIX, padded[at - 2 : at + 2], classifier)
                if word in PREFIXES:
                    self._add(labels.PREFIX, padded[at - 1 : at + 3], classifier)
        keys, size = _counts(("", self.key(word), n) for word, n in tokens.items())[""], tokens.total()
        self.unigram = {word: count / size for word, count in keys.items()}

    def _add(self, label: str, window: list[str], classifier: Classifier) -> None:
        """Record an affix that is spaced. `window` has it and its possible stem, between their neighbours."""
        occurrence, pair = Occurrence.of(label, *window), (window[1], window[2])
        if occurrence.stem.startswith("<") or not affix_label(*pair):
            self.free.append(occurrence)
        elif affix_label(*pair) == label:
            self.spaced[occurrence] += 1
            self.priors[occurrence[:2]] = unseen_prior(classifier.logit(*pair))


def train_affixes(corpus: TokenStream, words: NgramModel, classifier: Classifier) -> dict[str, Any]:
    """Return the tables of `AffixContext`, as a model folder stores them."""
    evidence = _Evidence(corpus, words, classifier)
    key, unigram = evidence.key, evidence.unigram
    surely_free, uses = Counter(occurrence.affix for occurrence in evidence.free), Counter[str]()
    for occurrence, count in evidence.spaced.items():
        uses[occurrence.affix] += count
    ambiguous = sorted(
        a for a, n in surely_free.items() if n >= max(_MIN_FREE_COUNT, _AMBIGUOUS * (n + uses[a]))
    )
    doubtful = {
        occurrence: count for occurrence, count in evidence.spaced.items() if occurrence.affix in ambiguous
    }
    surely_bound = [(occurrence, 1.0) for occurrence in evidence.solid]
    surely_bound += [
        (p, n * 1.0) for p, n in evidence.spaced.items() if p not in doubtful and evidence.priors[p[:2]] > 0
    ]
    # A common word must not speak for its whole class.
    sizes = _counts((occurrence.affix, occurrence.stem, count) for occurrence, count in surely_bound)
    surely_bound = [
        (occurrence, count * min(1.0, 20 / sizes[occurrence.affix][occurrence.stem]))
        for occurrence, count in surely_bound
    ]
    classes = {_class(affix) for affix in ambiguous}
    class_outer, inner = (
        {name: _log_ratios(counts[name], unigram, {}) for name in sorted(classes)}
        for counts in (
            _counts((_class(occurrence.affix), key(occurrence.outer), n) for occurrence, n in surely_bound),
            _counts((_class(occurrence.affix), key(occurrence.inner), n) for occurrence, n in surely_bound),
        )
    )
    inner_terms = {
        occurrence: DEFAULTS["affix.inner"]
        * (
            inner[_class(occurrence.affix)][key(occurrence.inner)]
            - stem_pmi(words, occurrence.stem, occurrence.inner, occurrence.affix[0] == "-")
        )
        for occurrence in doubtful
    }
    solid = Counter(occurrence[:2] for occurrence in evidence.solid)
    priors, outer = dict(evidence.priors), dict[str, dict[str, float]]()
    bound_share = {occurrence: 0.0 for occurrence in doubtful if priors[occurrence[:2]] < -2}
    for _ in range(_EM_ROUNDS):
        # M step: estimate the neighbours of each affix when it is bound and when it is free.
        as_bound = [
            *surely_bound,
            *((occurrence, doubtful[occurrence] * share) for occurrence, share in bound_share.items()),
        ]
        as_free = [
            (occurrence, doubtful[occurrence] * (1 - share)) for occurrence, share in bound_share.items()
        ]
        bound, free = (
            _counts((occurrence.affix, key(occurrence.outer), count) for occurrence, count in occurrences)
            for occurrences in (as_bound, [*as_free, *zip(evidence.free, itertools.repeat(1.0))])
        )
        for affix in ambiguous:
            if_free = _log_ratios(free[affix], unigram, {})
            if_bound = _log_ratios(bound[affix], unigram, class_outer[_class(affix)])
            outer[affix] = {word: if_bound[word] - if_free[word] for word in unigram}
        # E step: find the probability that each doubtful occurrence is bound, and update the priors.
        bound_share = {
            occurrence: sigmoid(
                priors[occurrence[:2]]
                + outer[occurrence.affix][key(occurrence.outer)]
                + inner_terms[occurrence]
            )
            for occurrence in doubtful
        }
        bound_counts = _counts((p.affix, p.stem, n * bound_share[p]) for p, n in doubtful.items())
        free_counts = _counts((p.affix, p.stem, n * (1 - bound_share[p])) for p, n in doubtful.items())
        for pair in {*evidence.priors, *solid}:
            affix, stem = pair
            initial_share = sigmoid(evidence.priors.get(pair, 0.0))
            priors[pair] = math.log(
                (
                    bound_counts[affix][stem]
                    + min(_MAX_SOLID_COUNT, solid[pair])
                    + _PRIOR_WEIGHT * initial_share
                    + 1e-4
                )
                / (free_counts[affix][stem] + _PRIOR_WEIGHT * (1 - initial_share) + 1e-4)
            )
    stems: Counts = defaultdict(lambda: defaultdict(float))
    for (affix, stem), prior in sorted(priors.items()):
        if max(prior, evidence.priors.get((affix, stem), 0.0)) > -2.5:
            # An affix that is seldom free is not so in a pair that recurs, whatever the neighbours.
            is_settled = (
                surely_free[affix] < _SELDOM_FREE * uses[affix]
                and bound_counts[affix][stem] + free_counts[affix][stem] > 2
            )
            is_settled &= evidence.priors.get((affix, stem), 0.0) > 0
            stems[affix][stem] = _SETTLED if is_settled else round(max(-5.0, min(3.5, prior)), 1)
    differences = {
        a: {w: log_ratio - class_outer[_class(a)][w] for w, log_ratio in outer[a].items()} for a in ambiguous
    }
    return {
        "outer": {name: _rounded(table) for name, table in class_outer.items()},
        "affixes": {
            affix: {"class": _class(affix), "stems": stems[affix], "outer": _rounded(differences[affix])}
            for affix in ambiguous
        },
        "inner": {name: _rounded(table) for name, table in inner.items()},
    }
