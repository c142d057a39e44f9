"""Interpolated smoothing, of which One-Count and Kneser-Ney are two cases.

    P(w|h) = own(hw) / denominator(h) + reserved(h) / denominator(h) * P(w|h')

The count of a pruned n-gram goes to `reserved`, as in lmplz, so each context still sums to 1, and
`reserved / denominator` is exactly its ARPA back-off weight.

The engine finds each P(w|h') and sorts the n-grams. Those of one context are then neighbours, so the rest is
one pass over arrays.
"""

import os
import shutil
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from typing import IO, Any, NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from lm_build.ngrams.counting import NOT_PADDING, columns, total
from lm_build.ngrams.engines import Columns, DuckDB, Engine
from lm_build.ngrams.stream import BOS, EOS
from lm_build.workspace import Workspace, ahead

Numbers = NDArray[Any]
Flags = NDArray[np.bool_]
Sums = Callable[[Numbers], Numbers]  # sums a value of each n-gram over each context


class Terms(NamedTuple):
    """The terms of the formula above, for a batch of n-grams."""

    own: Numbers  # for each n-gram: its discounted count
    reserved: Numbers  # for each context: the mass that goes to the order below
    denominator: Numbers  # for each context


Formula = Callable[[Numbers, Flags, Sums], Terms]  # takes the counts, and which n-grams are kept


class Method(Protocol):
    """A smoothing method."""

    count: str  # the column of `counts_n` that it smooths

    def unigrams(self, engine: Engine, counts: Numbers, kept: Flags) -> Numbers:
        """Return the probability of each word, by its id."""

    def formula(self, engine: Engine, n: int) -> Formula:
        """Fit the constants of order `n`, and return the function that computes its terms."""

    def settings(self) -> dict[str, Any]:
        """Return the settings that reproduce the model."""


class Lines(NamedTuple):
    """A batch of lines of the ARPA file, in order, with plain probabilities and not logarithms."""

    words: NDArray[np.int32]  # a row for each position
    probabilities: Numbers
    backoffs: Numbers | None


def _by_context(batches: Iterable[Columns], n: int) -> Iterator[tuple[Columns, Numbers]]:
    """Regroup batches so that no context is split between two. Yield each with its contexts' starts."""
    rest: Columns = {}
    for batch in batches:
        batch = {name: np.concatenate([rest[name], batch[name]]) for name in rest} or batch
        differs = np.zeros(len(batch["w1"]) - 1, bool)
        for name in columns(n - 1).split(", "):
            differs |= batch[name][1:] != batch[name][:-1]
        starts = np.flatnonzero(np.append(True, differs))
        rest = {name: column[starts[-1] :] for name, column in batch.items()}
        if len(starts) > 1:
            yield {name: column[: starts[-1]] for name, column in batch.items()}, starts[:-1]
    if rest:
        yield rest, np.zeros(1, np.int64)


class _Section:
    """The n-grams of one order, kept on disk until the next order has given their back-off weights."""

    def __init__(self, local: DuckDB, work: Workspace, is_top: bool) -> None:
        self._local, self._is_top, self._batches = local, is_top, 0
        self._folder, self.table = work.path("section"), work.path("probabilities")
        self.backoffs = os.path.join(self._folder, "backoffs")  # one for each context, kept or not
        for folder in (self._folder, self.table):
            os.mkdir(folder)

    def add(self, words: NDArray[np.int32], probabilities: Numbers, kept: Flags, is_context: Flags) -> None:
        if not kept.all():
            words, probabilities = words[:, kept], probabilities[kept]
        with open(os.path.join(self._folder, str(self._batches)), "wb") as file:
            for array in (words, probabilities, kept, is_context):
                np.save(file, array)
        if not self._is_top:
            table = {f"w{index}": column for index, column in enumerate(map(np.ascontiguousarray, words), 1)}
            self._local.save(
                table | {"p": probabilities}, os.path.join(self.table, f"{self._batches}.parquet")
            )
        self._batches += 1

    def __bool__(self) -> bool:
        return self._batches > 0

    def lines(self) -> Iterator[Lines]:
        """Yield the n-grams with their back-off weights, and delete their files."""
        with open(self.backoffs, "ab+") as of_contexts:
            of_contexts.seek(0)
            for number in range(self._batches):
                with open(path := os.path.join(self._folder, str(number)), "rb") as file:
                    words, probabilities, kept, is_context = (np.load(file) for _ in range(4))
                os.remove(path)
                backoffs = np.ones(len(kept))
                if not self._is_top:
                    backoffs[is_context] = np.frombuffer(of_contexts.read(8 * int(is_context.sum())))
                yield Lines(words, probabilities, None if self._is_top else backoffs[kept])
        for folder in (self._folder, self.table):
            shutil.rmtree(folder, ignore_errors=True)


class Smoother:
    """Computes the probabilities and back-off weights of a model from its tables of counts.

    An n-gram is kept if its count is above its order's threshold and its word ids are below `vocabulary`.
    Thresholds never fall with the order, so its prefix and suffix are kept too. `sizes` has the number of
    n-grams that each order keeps.
    """

    def __init__(
        self, engine: Engine, method: Method, thresholds: Sequence[int], words: int, vocabulary: int
    ) -> None:
        self._engine, self._thresholds, self._count = engine, thresholds, method.count
        self._words, self._vocabulary = words, vocabulary
        raw_counts, counts = np.zeros((2, words), np.int64)
        for batch in engine.batches(f"SELECT w1, c, {method.count} AS k FROM counts_1", ["w1"], words):
            raw_counts[batch["w1"]], counts[batch["w1"]] = batch["c"], batch["k"]
        word_ids = np.arange(words, dtype=np.int32)
        kept = (raw_counts > thresholds[0]) & (word_ids < vocabulary) | (word_ids <= EOS)
        probabilities = method.unigrams(engine, counts, kept & (word_ids != BOS))
        probabilities[BOS] = 0
        self._unigrams = (
            word_ids[None],
            probabilities,
            kept,
            (raw_counts > 0) & (word_ids != EOS) | (word_ids == BOS),
        )
        self._formulas = {n: method.formula(engine, n) for n in range(2, len(thresholds) + 1)}
        queries = (
            f"SELECT {total('1', self._kept(n))} FROM counts_{n} WHERE {NOT_PADDING}" for n in self._formulas
        )
        self.sizes = [int(kept.sum()), *(engine.rows(query)[0][0] for query in queries)]

    def _kept(self, n: int) -> str:
        """Return the SQL condition that an n-gram is not pruned."""
        words = (f"w{index} < {self._vocabulary}" for index in range(1, n + 1))
        return " AND ".join([f"c > {self._thresholds[n - 1]}", *words])

    def _sorted(self, n: int) -> Iterator[Columns]:
        """Yield sorted n-grams, with their count `k` and their suffix's probability `p` (-1 if pruned)."""
        grams = f"SELECT *, {self._kept(n)} AS kept FROM counts_{n} WHERE {NOT_PADDING}"
        same_suffix = " AND ".join(f"g.w{index + 1} = shorter.w{index}" for index in range(1, n))
        query = (
            f"SELECT {columns(n).replace('w', 'g.w')}, {self._count} AS k, "
            f"CASE WHEN kept THEN p ELSE -1e0 END AS p FROM ({grams}) AS g LEFT JOIN shorter ON {same_suffix}"
        )
        return self._engine.batches(query, columns(n).split(", "), self._words)

    def _smooth(self, n: int, section: _Section, backoffs: IO[bytes]) -> None:
        """Add order `n` to `section`, and write the back-off weights of the order below.

        Every n-gram that does not end a sentence is a context, so the weights come in the order of those
        n-grams.
        """
        for batch, starts in ahead(_by_context(self._sorted(n), n)):
            counts, kept = batch["k"], batch["p"] >= 0
            sums = partial(np.add.reduceat, indices=starts, dtype=np.int64)
            own, reserved, denominator = self._formulas[n](counts, kept, sums)
            backoffs.write((weights := reserved / denominator).data)
            sizes = np.diff(starts, append=len(counts))
            probabilities = own / denominator.repeat(sizes) + weights.repeat(sizes) * batch["p"]
            words = np.array([batch[name] for name in columns(n).split(", ")], np.int32)
            section.add(words, probabilities, kept, words[-1] != EOS)

    def lines(self, local: DuckDB, work: Workspace) -> Iterator[Iterator[Lines]]:
        """Yield the lines of each order. Each order must be consumed before the next is asked for."""
        shorter = _Section(local, work, not self._formulas)
        shorter.add(*self._unigrams)
        for n in self._formulas:
            section = _Section(local, work, n == len(self._thresholds))
            if shorter:  # no sentence may be long enough for it
                self._engine.load("shorter", shorter.table)
                with open(shorter.backoffs, "wb") as backoffs:
                    self._smooth(n, section, backoffs)
            self._engine.drop(f"counts_{n}")
            yield shorter.lines()
            shorter = section
        yield shorter.lines()
