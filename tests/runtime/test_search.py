import itertools
import math

import pytest

from tests.conftest import zwnj
from wordseg_lm import ligatures as ligatures_of
from wordseg_lm.choices import RANKERS
from wordseg_lm.decoding.gaps import GapTable
from wordseg_lm.decoding.kinds import INPUTS
from wordseg_lm.decoding.ranking.rankers import score_all
from wordseg_lm.decoding.ranking.techniques import TECHNIQUES, Scores
from wordseg_lm.decoding.ranking.voting import VOTES
from wordseg_lm.decoding.reading import Reader
from wordseg_lm.decoding.search import dictionary, lattice, paths
from wordseg_lm.model.model import Model

MODEL, KIND = Model(weights={"ligatures.edges": 0.0}), INPUTS["ligatures"]
EVERYTHING = lattice.Beam(1000, 99, 99, 99)


def line_of(ligatures):
    return Reader(GapTable(KIND, MODEL.weights), MODEL.lexicon).read(ligatures)


def exhaustive(line):
    """The score of every segmentation that the gaps allow, from whole-sentence queries."""
    size, scores = len(line.letters), {}
    for breaks in itertools.product((False, True), repeat=size - 1):
        cost = sum(gap.split if is_break else gap.join for gap, is_break in zip(line.gaps[1:], breaks))
        ends = (*itertools.compress(range(1, size), breaks), size)
        words = [line.letters[a:b] for a, b in zip((0, *ends), ends)]
        cost += sum(MODEL.lexicon.search_cost(MODEL.lexicon.word(word)) for word in words)
        pairs = itertools.pairwise(map(MODEL.lexicon.word, words))
        pmi = sum(MODEL.lexicon.cluster_pmi(*pair) for pair in pairs)
        cost -= MODEL.weights["ligatures.clusters"] * pmi
        if cost < math.inf:
            scores[ends] = MODEL.words.kenlm.score(" ".join(words), eos=False) - cost
    return scores


def test_the_lattice_agrees_with_trying_everything():
    line = line_of("و ہ جو ا ن کا گھر تھا")
    expected, found = (
        exhaustive(line),
        lattice.Searcher(MODEL, KIND).lattice(line, 0, len(line.letters), EVERYTHING),
    )
    ranked = list(paths.paths(found, 0))
    assert [tuple(path.ends) for path in ranked[:3]] == sorted(expected, key=expected.get, reverse=True)[:3]
    assert all(path.score == pytest.approx(expected[tuple(path.ends)], abs=1e-3) for path in ranked)
    assert lattice.Searcher(MODEL, KIND).best(line, EVERYTHING).ends == ranked[0].ends
    total = sum(10**score for score in expected.values())
    for gap, probability in enumerate(lattice.break_probabilities(found)[1:], 1):
        assert probability == pytest.approx(
            sum(10**s for ends, s in expected.items() if gap in ends) / total, abs=1e-3
        )


def tree(ligatures, width, pairs=()):
    line = line_of(ligatures)
    found = dictionary.search(
        dictionary.Dictionary(MODEL.lexicon, pairs), line, line.gaps, 0, len(line.letters), width
    )
    return [candidate._replace(words=[word.text for word in candidate.words]) for candidate in found]


def test_the_tree_scores_the_sum_of_squares():
    best = tree("د ر یا کے کنا ر ے", 10)[0]
    assert (best.words, best.score) == (["دریا", "کے", "کنارے"], 3**2 + 1 + 3**2)


def test_the_prefix_rule_keeps_an_unfinished_word_in_the_beam():
    assert tree("د ر و ا ز ہ", 1)[0].words == ["دروازہ"]


def test_a_joiner_has_a_space_child_and_a_zwnj_child():
    found = tree("صحت مند", 10, [("صحت", "مند")])
    assert [(c.score, c.bound) for c in found] == [(4, {3}), (2, set())]


def test_a_non_joiner_has_a_space_child_and_a_join_child():
    assert [c.words for c in tree("د ل", 10)] == [["دل"], ["د", "ل"]]


def test_techniques_follow_their_formulas():
    def bigrams(model, tokens):
        padded = ["<s>", *tokens, "</s>"]
        return sum(model.phrase(f"{a} {b}") - model.phrase(a) for a, b in itertools.pairwise(padded))

    words, ligatures = ["وہ", "صحت", "مند", "ہے"], ["و", "ہ", "<sp>", "صحت", "مند", "<sp>", "ہے"]
    by_order = {
        "l": [0, 0, bigrams(MODEL.ligatures, ligatures), MODEL.ligatures.kenlm.score(" ".join(ligatures))],
        "w": [0, 0, bigrams(MODEL.words, words), MODEL.words.kenlm.score(" ".join(words))],
    }
    scores = Scores(MODEL, zwnj("وہ صحت_مند ہے").split())
    assert len(TECHNIQUES) == 12
    for name, technique in TECHNIQUES.items():
        orders = {unit: int(name.removeprefix("norm-").partition(unit)[2][:1] or 0) for unit in "lw"}
        sizes = {"l": 8, "w": 5} if name.startswith("norm") else {"l": 1, "w": 1}
        expected = sum(by_order[unit][orders[unit]] / sizes[unit] for unit in "lw")
        assert scores.by(technique) == pytest.approx(expected, abs=1e-3), name


@pytest.mark.parametrize(("name", "voters"), [("vote", 10), ("vote12", 12)])
def test_each_technique_has_one_vote(name, voters):
    candidates = [Scores(MODEL, text.split()) for text in ("د ریا کے کنا رے", "دریا کے کنارے")]
    assert len(VOTES[name]) == voters
    assert list(map(int, score_all(MODEL, name, candidates))) == [0, voters]


def test_maximum_matching_takes_the_fewest_words():
    candidates = [Scores(MODEL, text.split()) for text in ("جو ان کا", "جوان کا", "جوانکاغظ")]
    fewer, fewest, unmatched = score_all(MODEL, "max-match", candidates)
    assert fewest > fewer > unmatched


@pytest.mark.parametrize("search", ["lattice", "dictionary"])
@pytest.mark.parametrize("rank", RANKERS)
def test_every_ranker_works_with_every_search(segmenter, search, rank):
    assert (
        segmenter.segment("حکو مت کا کا م ہے ۔", input="ligatures", search=search, rank=rank)
        == "حکومت کا کام ہے۔"
    )


LOANWORDS = "سپیکٹروسکوپک کرسٹلوگرافک کرومیٹوگرافک سٹیریوسکوپک انسٹرومینٹیشنل پیلیونٹولوجسٹس آرکیوپٹیرکس"


@pytest.mark.parametrize(("kind", "separator"), [("ligatures", " "), ("unspaced", "")])
def test_pruning_spares_a_long_loanword_that_the_dictionary_lacks(segmenter, kind, separator):
    """Wherever the wide beam of an n-best list keeps such a word whole, the usual beam does too."""
    spared = 0
    for word in LOANWORDS.split():
        sentence = f"اس کتاب میں {word} کا ذکر بھی ہے"
        text = separator.join(ligatures_of(sentence))
        is_unknown = not MODEL.lexicon.in_dictionary(word) and not MODEL.supplement.find(word)
        if is_unknown and segmenter.nbest(text, 2, input=kind)[0].text == sentence:
            assert segmenter.segment(text, input=kind) == sentence
            spared += 1
    assert spared >= 2
