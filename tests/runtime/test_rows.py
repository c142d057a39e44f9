"""The quick ways of writing a score give the same text as the plain ones."""

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from wordseg_lm.scoring.perplexity import Total
from wordseg_lm.scoring.rows import Singles, score_row


def test_a_score_has_the_fewest_digits_that_single_precision_needs():
    sizes = [*10 ** np.random.default_rng(0).uniform(-5, 7, 20_000), *2.0 ** np.arange(-9, 24, 0.5)]
    singles = Singles()
    for value in -np.float32([*sizes, 1.0625, 10.05, 99999.99, 4096.03125]):
        assert singles.written(float(value)) == np.format_float_positional(value, trim="-")


@pytest.mark.parametrize(
    "value, text", [(0.0, "0"), (-1e-7, "-1e-7"), (float("-inf"), "-inf"), (float("nan"), "NaN")]
)
def test_an_unusual_score_is_in_kenlms_notation(value, text):
    assert Singles().written(value) == text


@given(st.floats(-5000, 0), st.integers(0, 30), st.integers(0, 30), st.floats(0, 1))
@example(-0.00004, 1, 0, 0.0)
@example(-12.0, 3, 3, 1.0)
def test_a_row_has_the_rounded_figures(log10, tokens, unknown, share):
    unknown = min(unknown, tokens)
    figures = log10, tokens, unknown, log10 * share if unknown else 0.0
    score = Total().add_figures([figures]).score()
    perplexities = ["-" if p is None else round(p, 4) for p in (score.perplexity, score.perplexity_known)]
    expected = [round(log10, 6), tokens, unknown, *perplexities, "text\n"]
    assert score_row(figures, "text") == "\t".join(map(str, expected))
