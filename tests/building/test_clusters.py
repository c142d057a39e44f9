import itertools
import random

import pytest

from lm_build.cleaning.neighbours import Neighbours
from lm_build.ngrams.stream import TokenStream
from lm_build.training.clusters import train_clusters
from lm_build.workspace import workspace
from wordseg_lm.model.clusters import Clusters, endings_of
from wordseg_lm.model.model import Model

STEMS = ["".join(letters) for letters in itertools.product("بپتٹجچسش", "لمنکگ", "بتسفر")]
NOUNS, VERBS = [f"{stem}وں" for stem in STEMS], [f"{stem}تا" for stem in STEMS]
RARE_STEMS = ["".join(letters) for letters in itertools.product("حخصضطظ", "عغق", "دڈذزژ")]


def sentences():
    """A noun comes before نے or a verb, and a verb before ہے. Some words occur only once."""
    chance = random.Random(0)
    for _ in range(6000):
        yield ["ان", chance.choice(NOUNS), "نے", chance.choice(VERBS), "ہے"]
        yield ["ان", chance.choice(NOUNS), chance.choice(VERBS), "ہے"]
    for stem in RARE_STEMS:
        yield ["ان", f"{stem}وں", "نے", f"{stem}تا", "ہے"]


@pytest.fixture(scope="module")
def neighbours():
    with workspace(None) as work:
        return Neighbours(TokenStream.of(sentences(), work))


@pytest.fixture(scope="module")
def pmi(neighbours):
    clusters = Clusters(train_clusters(neighbours))
    return lambda first, second: clusters.pmi(clusters.of(first), clusters.of(second))


def test_words_suit_each_other_though_the_corpus_never_had_them_together(neighbours, pmi):
    unseen = [(noun, verb) for noun, verb in zip(NOUNS, VERBS) if not neighbours.bigram_count(noun, verb)]
    assert len(unseen) > 100
    assert sum(pmi(noun, verb) > pmi(verb, noun) for noun, verb in unseen) > 0.95 * len(unseen)


def test_an_unknown_word_takes_the_cluster_of_its_ending(pmi):
    assert pmi("یہیہوں", "نے") > 0 > pmi("یہیہوں", "ہے")
    assert pmi("یہیہتا", "ہے") > 0 > pmi("یہیہتا", "نے")


def test_the_same_corpus_gives_the_same_file(neighbours):
    assert train_clusters(neighbours) == train_clusters(neighbours)


@pytest.mark.parametrize(
    ("word", "endings"),
    [("کتابوں", ["-بوں", "-وں", "-ں", "-"]), ("گھر", ["-ر", "-"]), ("و", ["-"]), ("", ["-"])],
)
def test_an_ending_leaves_two_letters_of_its_word(word, endings):
    assert endings_of(word) == endings


def test_with_no_file_no_pair_is_likelier_than_another():
    clusters = Clusters()
    assert clusters.pmi(clusters.of("گھر"), clusters.of("سے")) == 0


def test_the_bundled_clusters_know_that_an_oblique_plural_needs_a_case_marker():
    lexicon = Model().lexicon
    plural, marker, verb = map(lexicon.word, ("خرگوشوں", "نے", "گیا"))
    assert lexicon.cluster_pmi(plural, marker) > 0 > lexicon.cluster_pmi(plural, verb)
