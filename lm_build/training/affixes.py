"""Learning where an affix that is a free word too is bound, with no labelled text.

A solid spelling is bound for sure, and an affix beside a function word is free for sure. Expectation
maximisation shares out the other spaced pairs, by whose neighbours theirs resemble.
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
from wordseg_lm.decoding.labelling.affix_context import neighbour, stem_fit, unseen_prior
from wordseg_lm.decoding.labelling.affixes import PREFIXES, SUFFIXES, affix_label
from wordseg_lm.decoding.labelling.classifier import Classifier, sigmoid
from wordseg_lm.model.ngrams import NgramModel
from wordseg_lm.model.weights import DEFAULTS
from wordseg_lm.script.atoms import START, STOP

_MOST_SENTENCES = 400_000
_ROUNDS = 4
_SELDOM_FREE, _SETTLED = 0.06, 6.0
_AMBIGUOUS = 0.01  # the share of an affix's occurrences that are surely free
_LEAST_FREE = 3
_SHRINKAGE = 0.7  # pseudo-counts on a neighbour's fit
_PRIOR_WEIGHT = 1.0  # and on a pair's share of bound uses
_MOST_SOLID = 6.0  # however common a solid spelling is, some spaced ones may be two words
_NEGLIGIBLE = 0.55

Counts = defaultdict[str, defaultdict[str, float]]


class Place(NamedTuple):
    """An affix in a sentence, with the words beside it and beside its stem."""

    affix: str
    stem: str
    outer: str
    inner: str

    @classmethod
    def of(cls, label: str, before: str, first: str, second: str, after: str) -> "Place":
        if label == labels.SUFFIX:
            return cls(f"-{second}", first, after, before)
        return cls(f"{first}-", second, before, after)


def _class(affix: str) -> str:
    """Words made with these occur in like places: adjectives, abstract nouns, and oblique plurals."""
    return (
        "prefix" if affix[-1] == "-" else "ی" if affix[-1] == "ی" else "وں" if affix[-1] == "ں" else "suffix"
    )


def _counts(rows: Iterable[tuple[str, str, float]]) -> Counts:
    found: Counts = defaultdict(lambda: defaultdict(float))
    for key, word, weight in rows:
        found[key][word] += weight
    return found


def _fits(
    seen: Mapping[str, float], shares: Mapping[str, float], usual: Mapping[str, float]
) -> dict[str, float]:
    """log P(neighbour | this) / P(neighbour), drawn towards what is `usual` where the counts are small."""
    total = sum(seen.values())
    return {
        word: math.log(
            (seen.get(word, 0.0) + _SHRINKAGE * math.exp(usual.get(word, 0.0))) / (total * share + _SHRINKAGE)
        )
        for word, share in shares.items()
    }


def _rounded(table: Mapping[str, float]) -> dict[str, float]:
    return {word: round(value, 1) for word, value in sorted(table.items()) if abs(value) > _NEGLIGIBLE}


class _Evidence:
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
        self.solid: list[Place] = []
        self.spaced: Counter[Place] = Counter()
        self.free: list[Place] = []
        self.priors: dict[tuple[str, str], float] = {}
        tokens: Counter[str] = Counter()
        for sentence in itertools.islice(corpus.sentences(), _MOST_SENTENCES):
            padded = [START, START, *sentence, STOP, STOP]
            tokens.update(padded[1:-1])
            for at, word in enumerate(sentence, 2):
                if word in seams:
                    pair = word[: seams[word]], word[seams[word] :]
                    self.solid.append(
                        Place.of(affix_label(*pair) or "", padded[at - 1], *pair, padded[at + 1])
                    )
                if word in SUFFIXES:
                    self._add(labels.SUFFIX, padded[at - 2 : at + 2], classifier)
                if word in PREFIXES:
                    self._add(labels.PREFIX, padded[at - 1 : at + 3], classifier)
        keys, size = _counts(("", self.key(word), n) for word, n in tokens.items())[""], tokens.total()
        self.shares = {word: count / size for word, count in keys.items()}

    def _add(self, label: str, window: list[str], classifier: Classifier) -> None:
        place, pair = Place.of(label, *window), (window[1], window[2])
        if place.stem.startswith("<") or not affix_label(*pair):
            self.free.append(place)
        elif affix_label(*pair) == label:
            self.spaced[place] += 1
            self.priors[place[:2]] = unseen_prior(classifier.logit(*pair))


def train_affixes(corpus: TokenStream, words: NgramModel, classifier: Classifier) -> dict[str, Any]:
    seen = _Evidence(corpus, words, classifier)
    key, shares = seen.key, seen.shares
    surely_free, uses = Counter(place.affix for place in seen.free), Counter[str]()
    for place, count in seen.spaced.items():
        uses[place.affix] += count
    ambiguous = sorted(a for a, n in surely_free.items() if n >= max(_LEAST_FREE, _AMBIGUOUS * (n + uses[a])))
    doubtful = {place: count for place, count in seen.spaced.items() if place.affix in ambiguous}
    sure = [(place, 1.0) for place in seen.solid]
    sure += [(p, n * 1.0) for p, n in seen.spaced.items() if p not in doubtful and seen.priors[p[:2]] > 0]
    # A common word must not speak for its whole class.
    sizes = _counts((place.affix, place.stem, count) for place, count in sure)
    sure = [(place, count * min(1.0, 20 / sizes[place.affix][place.stem])) for place, count in sure]
    classes = {_class(affix) for affix in ambiguous}
    usual_outer, inner = (
        {name: _fits(counts[name], shares, {}) for name in sorted(classes)}
        for counts in (
            _counts((_class(place.affix), key(place.outer), n) for place, n in sure),
            _counts((_class(place.affix), key(place.inner), n) for place, n in sure),
        )
    )
    inner_terms = {
        place: DEFAULTS["affix.inner"]
        * (
            inner[_class(place.affix)][key(place.inner)]
            - stem_fit(words, place.stem, place.inner, place.affix[0] == "-")
        )
        for place in doubtful
    }
    solid = Counter(place[:2] for place in seen.solid)
    priors, outer = dict(seen.priors), dict[str, dict[str, float]]()
    bound_share = {place: 0.0 for place in doubtful if priors[place[:2]] < -2}
    for _ in range(_ROUNDS):
        as_bound = [*sure, *((place, doubtful[place] * share) for place, share in bound_share.items())]
        as_free = [(place, doubtful[place] * (1 - share)) for place, share in bound_share.items()]
        bound, free = (
            _counts((place.affix, key(place.outer), count) for place, count in places)
            for places in (as_bound, [*as_free, *zip(seen.free, itertools.repeat(1.0))])
        )
        for affix in ambiguous:
            if_free = _fits(free[affix], shares, {})
            if_bound = _fits(bound[affix], shares, usual_outer[_class(affix)])
            outer[affix] = {word: if_bound[word] - if_free[word] for word in shares}
        bound_share = {
            place: sigmoid(priors[place[:2]] + outer[place.affix][key(place.outer)] + inner_terms[place])
            for place in doubtful
        }
        yes = _counts((p.affix, p.stem, n * bound_share[p]) for p, n in doubtful.items())
        no = _counts((p.affix, p.stem, n * (1 - bound_share[p])) for p, n in doubtful.items())
        for pair in {*seen.priors, *solid}:
            affix, stem = pair
            start = sigmoid(seen.priors.get(pair, 0.0))
            priors[pair] = math.log(
                (yes[affix][stem] + min(_MOST_SOLID, solid[pair]) + _PRIOR_WEIGHT * start + 1e-4)
                / (no[affix][stem] + _PRIOR_WEIGHT * (1 - start) + 1e-4)
            )
    stems: Counts = defaultdict(lambda: defaultdict(float))
    for (affix, stem), prior in sorted(priors.items()):
        if max(prior, seen.priors.get((affix, stem), 0.0)) > -2.5:
            # An affix that is seldom free is not so in a pair that recurs, whatever the neighbours.
            is_settled = (
                surely_free[affix] < _SELDOM_FREE * uses[affix] and yes[affix][stem] + no[affix][stem] > 2
            )
            is_settled &= seen.priors.get((affix, stem), 0.0) > 0
            stems[affix][stem] = _SETTLED if is_settled else round(max(-5.0, min(3.5, prior)), 1)
    own = {a: {w: fit - usual_outer[_class(a)][w] for w, fit in outer[a].items()} for a in ambiguous}
    return {
        "outer": {name: _rounded(table) for name, table in usual_outer.items()},
        "affixes": {
            affix: {"class": _class(affix), "stems": stems[affix], "outer": _rounded(own[affix])}
            for affix in ambiguous
        },
        "inner": {name: _rounded(table) for name, table in inner.items()},
    }
