"""`error_rates`: its counts against jiwer's, and its statistics against plain resampling."""

import random
from functools import cache

import jiwer
import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from wordseg_lm import WordsegError, error_rates
from wordseg_lm.evaluation import spacing
from wordseg_lm.evaluation.canonical import CanonicalPairs

WORDS = st.lists(st.text("ab", min_size=1, max_size=3), max_size=7)


@pytest.mark.filterwarnings("ignore:the two sides differ")
@given(st.lists(st.tuples(st.text("ab \t\xa0\u200c"), st.text("ab \t\xa0\u200c")), max_size=4))
def test_the_counts_are_jiwer_s(pairs):
    references, hypotheses = map(list, zip(("a b", "a"), *pairs))
    ours, theirs = error_rates(references, hypotheses), jiwer.process_words(references, hypotheses)
    for count in ("hits", "substitutions", "deletions", "insertions"):
        assert getattr(ours, count) == getattr(theirs, count)
    assert ours.cer == pytest.approx(100 * jiwer.cer(references, hypotheses), abs=1e-3)


@given(WORDS, WORDS)
def test_spacing_aside_is_the_least_that_any_respacing_gives(reference, hypothesis):
    @cache
    def least(row, column):
        if not row or not column:
            return row + column
        steps = [1 + min(least(row - 1, column), least(row, column - 1), least(row - 1, column - 1))]
        for start in range(row):
            letters = "".join(reference[start:row])
            steps += [least(start, at) for at in range(column) if "".join(hypothesis[at:column]) == letters]
        return min(steps)

    expected = least(len(reference), len(hypothesis))
    assert spacing.errors_spacing_aside(" ".join(reference), " ".join(hypothesis)) == expected


def test_spacing_aside_of_a_chapter_on_one_line():
    words = [f"w{number}" for number in range(4000)]
    heard = [
        "x" if at % 10 == 0 else f"w {word[1:]}" if at % 10 == 5 else word for at, word in enumerate(words)
    ]
    rates = error_rates(" ".join(words), " ".join(heard[:1000] + heard[1500:]))
    assert rates.wer_spacing_aside == 100 * (500 + 350) / 4000


def system(share_wrong, seed, utterances=300):
    chance = random.Random(seed)
    references = [["a"] * (3 + number % 9) for number in range(utterances)]
    hypotheses = [[word if chance.random() > share_wrong else "b" for word in words] for words in references]
    return list(map(" ".join, references)), list(map(" ".join, hypotheses))


def test_the_interval_is_that_of_resampling_utterances():
    rates = error_rates(*system(0.2, 0))
    counts = np.array([(one.substitutions, one.words) for one in rates.by_utterance])
    sums = counts[np.random.default_rng(0).integers(0, 300, (4000, 300))].sum(1)
    assert rates.interval == pytest.approx(np.percentile(100 * sums[:, 0] / sums[:, 1], [2.5, 97.5]), abs=0.2)


def test_the_interval_is_seeded_and_does_not_depend_on_the_order():
    references, hypotheses = system(0.2, 0)
    assert (
        error_rates(references, hypotheses).interval
        == error_rates(references[::-1], hypotheses[::-1]).interval
    )


def test_the_paired_test_tells_a_better_system_and_is_seldom_fooled_by_chance():
    baseline = error_rates(*system(0.2, 0))
    assert error_rates(*system(0.1, 1)).p_value(baseline) < 0.01
    assert baseline.p_value(baseline) == 1
    alike = [error_rates(*system(0.2, seed, 60)) for seed in range(120)]
    assert sum(one.p_value(other) < 0.05 for one, other in zip(alike[::2], alike[1::2])) <= 7


def test_a_few_utterances_prove_nothing():
    references = ["a b", "c d", "e f"]
    assert error_rates(references, ["x y"] * 3).p_value(error_rates(references, references)) == 0.25


def test_the_normaliser_is_applied_and_is_in_the_signature():
    plain, normalized = (
        error_rates("آپ کے لیے 2 گھر۔", "آپ کیلئے دو گھر", normalizer=n) for n in (None, "urdu-1")
    )
    assert (plain.wer, normalized.wer) == (80, 0)
    assert "normalizer:none" in plain.signature and "normalizer:urdu-1" in normalized.signature


def test_other_code_points_get_a_warning():
    with pytest.warns(UserWarning, match="U.0643 ARABIC LETTER KAF"):
        error_rates("کام", "كام")


def test_any_sequence_of_strings_will_do():
    assert error_rates(np.array(["a b", "c"]), pd.Series(["a x", "c"], [7, 3])).confusions == {("b", "x"): 1}


@pytest.mark.parametrize(
    ("references", "hypotheses", "problem"),
    [
        (["a", "b"], ["a"], "2 references and 1 hypotheses"),
        (["a", "b"], ["a", None], r"hypotheses\[1\] is None"),
        ({"u1": "a"}, {"u1": "b"}, "of type dict"),
        (pd.DataFrame({"text": ["a"]}), ["a"], "of type DataFrame"),
        ([" "], ["a"], "has no words"),
        ([], [], "has no words"),
    ],
)
def test_a_call_that_would_give_a_wrong_number_is_refused(references, hypotheses, problem):
    with pytest.raises(WordsegError, match=problem):
        error_rates(references, hypotheses)


def test_canonical_cuts_words_that_run_together_but_not_a_wrong_one():
    canonical = CanonicalPairs()
    assert canonical("وہ گھر پر آیا", "وہ گھرسے آیا")[1] == "وہ گھر سے آیا"
    assert canonical("وہ جلدی آیا", "وہ گھرسے آیا")[1] == "وہ گھرسے آیا"
    assert len({canonical("وہ گھرسے آیا", hypothesis)[0] for hypothesis in ("", "وہ گھر سے آیا")}) == 1
