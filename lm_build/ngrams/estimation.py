"""Estimates an n-gram model from a token stream: counts, smooths and writes an ARPA file."""

from collections.abc import Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from typing import IO, Any

import numpy as np

from lm_build.formats.arpa_writer import ArpaWriter
from lm_build.ngrams import counting
from lm_build.ngrams.engines import Engine, local_engine
from lm_build.ngrams.kneser_ney import KneserNey
from lm_build.ngrams.one_count import OneCount
from lm_build.ngrams.smoothing import Method, Smoother
from lm_build.ngrams.spark import spark_engine
from lm_build.ngrams.stream import BOS, MARKERS, RAW, TokenStream
from lm_build.workspace import Workspace, ahead
from wordseg_lm.errors import InputError, OptionError

ENGINES = ("duckdb", "spark")


def _padded(values: Sequence[Any], length: int, default: Any) -> list[Any]:
    """Pad a value for each order to `length`. As in lmplz, the last value stands for the orders above."""
    return [*values, *[values[-1] if values else default] * length][:length]


@dataclass(frozen=True)
class Recipe:
    """The settings of an n-gram model, checked against each other."""

    order: int = 3
    smoothing: str = "one-count"
    betas: Sequence[float] = ()
    gammas: Sequence[float] = ()
    prune: Sequence[int] = ()  # for each order, the highest count that is dropped
    discount_fallback: bool = False
    engine: str = "duckdb"
    master: str | None = None  # the URL of a Spark master
    fallback_discounts: Sequence[float] = ()
    start_log10: float = -99.0  # of <s>, which is never predicted; lmplz writes 0
    interpolates_unigrams: bool = True
    least_vocabulary: int = 0  # estimate as if there were at least this many words
    may_lack_an_order: bool = False  # lmplz writes an order that has no n-grams

    def __post_init__(self) -> None:
        if len(self.prune) > self.order or list(self.prune) != sorted(self.prune):
            raise OptionError("--prune takes at most one count per order, and none below the one before it")
        if max(len(self.betas), len(self.gammas)) >= self.order:
            raise OptionError("--beta and --gamma take at most one value for each order from 2")
        if self.smoothing != "one-count" and (self.betas or self.gammas):
            raise OptionError("--beta and --gamma belong to One-Count; drop them, or drop --smoothing")
        if self.master and self.engine != "spark":
            raise OptionError("--master belongs to Spark; add --engine spark")

    def method(self, stream: TokenStream) -> Method:
        """Return the smoothing method that these settings choose."""
        if self.smoothing == "kneser-ney":
            return KneserNey(
                _padded(self.fallback_discounts or (0.5, 1.0, 1.5), 3, None)
                if self.discount_fallback
                else None,
                counting.last_window(stream, self.order),
                self.interpolates_unigrams,
                self.least_vocabulary,
            )
        return OneCount(*(_padded(given, self.order - 1, None) for given in (self.betas, self.gammas)))


def write_arpa(
    stream: TokenStream, recipe: Recipe, output: IO[bytes], work: Workspace, vocabulary: int | None = None
) -> dict[str, Any]:
    """Estimate and write a model, and return its settings. Words with ids from `vocabulary` up are pruned."""
    if len(stream.words) == len(MARKERS):
        raise InputError("the corpus has no words; give text with one sentence on each line")
    order, method = recipe.order, recipe.method(stream)
    thresholds = _padded(recipe.prune, order, 0)
    with ExitStack() as stack:
        local = stack.enter_context(local_engine(work))
        engine: Engine = local
        if recipe.engine == "spark":
            engine = stack.enter_context(spark_engine(recipe.master, local, work))
        counting.count(stream, order, engine, local, work)
        smoother = Smoother(engine, method, thresholds, len(stream.words), vocabulary or len(stream.words))
        sizes = smoother.sizes
        if 0 in sizes and not recipe.may_lack_an_order:
            raise InputError(
                f"the corpus is too small for order {order}: it leaves no {sizes.index(0) + 1}-grams; "
                "lower the order, prune less, or give more text"
            )
        work.progress.stage("Smoothing and writing", sum(sizes))
        writer = ArpaWriter(output, [word.encode(errors=RAW) for word in stream.words], sizes)
        for section in smoother.lines(local, work):
            for words, probabilities, backoffs in ahead(section):
                with np.errstate(divide="ignore"):  # <s> has probability 0
                    logs = [np.log10(probabilities), *([] if backoffs is None else [np.log10(backoffs)])]
                if len(words) == 1:
                    logs[0][words[0] == BOS] = recipe.start_log10
                writer.write(list(words), *logs)
                work.progress.advance(len(probabilities))
        writer.finish()
    return {"order": order, **method.settings(), "prune": thresholds, "ngrams": sizes}
