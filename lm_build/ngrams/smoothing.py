"""Interpolated smoothing, of which One-Count and Kneser-Ney are two cases.

    P(w|h) = own(hw) / denominator(h) + reserved(h) / denominator(h) * P(w|h')

A method gives `own`, and `reserved` and `denominator` as aggregates over the n-grams of a context.
The count of a pruned n-gram goes to `reserved`, as in lmplz, so each context still sums to 1, and
`reserved / denominator` is exactly its ARPA back-off weight.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Protocol

from lm_build.ngrams.counting import NOT_PADDING, columns
from lm_build.ngrams.engines import Engine
from lm_build.ngrams.stream import BOS, EOS, UNK


@dataclass(frozen=True)
class Formula:
    """SQL over the rows of `counts_n`, which also have the flag `kept`."""

    own: str
    reserved: str
    denominator: str


class Method(Protocol):
    def unigram(self, engine: Engine) -> str:
        """SQL for the probability of a row of `unigrams`."""

    def formula(self, engine: Engine, n: int) -> Formula: ...

    def settings(self) -> dict[str, Any]:
        """What is needed to reproduce the model."""


def _kept(n: int, threshold: int, vocabulary: int) -> str:
    words = " AND ".join(f"w{index} < {vocabulary}" for index in range(1, n + 1))
    rule = f"(c > {threshold} AND {words})"
    return f"({rule} OR w1 <= {EOS})" if n == 1 else rule


def smooth(engine: Engine, method: Method, thresholds: Sequence[int], vocabulary: int) -> None:
    """Define `probabilities_n` for each order, and `backoffs_n` for each order but the top.

    An n-gram is kept if its count is above its order's threshold and its words are numbered below
    `vocabulary`. Thresholds never fall with the order, so its prefix and suffix are kept too.
    """
    with_unknown = f"SELECT w1, c, a FROM counts_1 UNION ALL SELECT {UNK}, 0, 0"
    merged = f"SELECT w1, max(c) AS c, max(a) AS a FROM ({with_unknown}) AS words GROUP BY w1"
    engine.define("unigrams", f"SELECT *, {_kept(1, thresholds[0], vocabulary)} AS kept FROM ({merged}) AS u")
    engine.define(
        "probabilities_1",
        f"SELECT w1, {method.unigram(engine)} AS p FROM unigrams WHERE kept UNION ALL SELECT {BOS}, 0e0",
    )
    for n, threshold in enumerate(thresholds[1:], 2):
        formula, context = method.formula(engine, n), columns(n - 1)
        grams = f"(SELECT *, {_kept(n, threshold, vocabulary)} AS kept FROM counts_{n} WHERE {NOT_PADDING})"
        engine.define(
            f"backoffs_{n - 1}",
            f"SELECT {context}, {formula.denominator} AS denominator, "
            f"({formula.reserved}) / ({formula.denominator}) AS backoff FROM {grams} AS g GROUP BY {context}",
        )
        # Two joins in two steps: planners order a three-way join badly.
        engine.define(
            "shares",
            f"SELECT {columns(n)}, ({formula.own}) / denominator AS own, backoff "
            f"FROM {grams} AS g JOIN backoffs_{n - 1} USING ({context}) WHERE kept",
        )
        engine.drop(f"counts_{n}")
        same_suffix = " AND ".join(f"s.w{index + 1} = shorter.w{index}" for index in range(1, n))
        engine.define(
            f"probabilities_{n}",
            f"SELECT {columns(n).replace('w', 's.w')}, own + backoff * shorter.p AS p "
            f"FROM shares AS s JOIN probabilities_{n - 1} AS shorter ON {same_suffix}",
        )
        engine.drop("shares")


def entries(n: int, order: int) -> str:
    """The query for one section of the ARPA file."""
    if n == order:
        return f"SELECT {columns(n)}, p FROM probabilities_{n}"
    return (
        f"SELECT {columns(n)}, p, COALESCE(backoff, 1e0) AS backoff "
        f"FROM probabilities_{n} LEFT JOIN backoffs_{n} USING ({columns(n)})"
    )
