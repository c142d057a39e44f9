"""N-gram counts.

Each token has one window: itself and the tokens before it, padded on the left with BOS. Counting
windows gives `counts_N`, and dropping the first column again and again gives the lower orders. A
row whose second word is BOS is padding, and only carries its count down to them.
"""

import os
from collections.abc import Iterator

import numpy as np

from lm_build.ngrams.engines import Columns, DuckDB, Engine
from lm_build.ngrams.stream import BOS, EOS, Ids, TokenStream
from lm_build.workspace import Workspace, ahead

NOT_PADDING = f"w2 <> {BOS}"
_HELD_OUT, _RUN = 50_000, 500


def columns(n: int) -> str:
    return ", ".join(f"w{index}" for index in range(1, n + 1))


def suffix(n: int, order: int) -> str:
    """The last `n` of `order` columns, numbered from 1."""
    return ", ".join(f"w{order - n + index} AS w{index}" for index in range(1, n + 1))


def total(expression: str, condition: str = "TRUE") -> str:
    """A whole-number sum. It is exact, so neither the engine nor its threads can change a result."""
    return f"CAST(COALESCE(sum(CASE WHEN {condition} THEN {expression} ELSE 0 END), 0) AS BIGINT)"


def windows(stream: TokenStream, order: int) -> Iterator[Columns]:
    history: Ids = np.full(order - 1, EOS, np.int32)
    for chunk in stream.chunks():
        ids = np.concatenate([history, chunk])
        history = ids[len(chunk) :]
        window = {f"w{order}": chunk}
        padded = np.zeros(len(chunk), bool)
        for index in range(order - 1, 0, -1):
            column = ids[index - 1 : index - 1 + len(chunk)]
            padded |= column == EOS
            window[f"w{index}"] = np.where(padded, BOS, column).astype(np.int32)
        yield window


def last_window(stream: TokenStream, order: int) -> list[int]:
    """The last in lmplz's order: by the last word first, with words numbered as they first occur."""
    ranks, following = np.full(len(stream.words), -1), EOS + 1
    ranks[:following] = range(following)
    for ids in stream.chunks():
        new, firsts = np.unique(ids[ranks[ids] < 0], return_index=True)
        ranks[new[np.argsort(firsts)]] = range(following, following + len(new))
        following += len(new)
    newest, history, found = ranks.argmax(), np.full(order - 1, EOS, np.int32), set[tuple[int, ...]]()
    for chunk in stream.chunks():
        ids = np.concatenate([history, chunk])
        history = ids[len(chunk) :]
        rows = ids[np.flatnonzero(chunk == newest)[:, None] + np.arange(order)[::-1]]  # last word first
        rows[:, 1:][np.logical_or.accumulate(rows[:, 1:] == EOS, axis=1)] = BOS
        found.update(map(tuple, np.unique(rows, axis=0).tolist()))
    return list(max(found, key=lambda words: ranks[list(words)].tolist())[::-1])


def count(stream: TokenStream, order: int, engine: Engine, local: DuckDB, work: Workspace) -> None:
    """Define `counts_1` to `counts_N`, and `held_out`: a sample of the windows, in runs.

    `c` is the count. `a` is Kneser-Ney's adjusted count: the number of distinct words before.
    """
    everything, sample = work.path("windows"), work.path("held-out")
    os.mkdir(everything)
    os.mkdir(sample)
    period, done = _RUN * max(10, len(stream) // _HELD_OUT), 0
    work.progress.stage("Counting")
    for number, window in enumerate(ahead(windows(stream, order))):
        local.save(window, os.path.join(everything, f"{number}.parquet"))
        held = np.arange(done, done + len(window["w1"])) % period >= period - _RUN
        local.save({key: ids[held] for key, ids in window.items()}, os.path.join(sample, f"{number}.parquet"))
        done += len(held)
    engine.load("windows", everything)
    engine.load("held_out", sample)
    engine.define(
        f"counts_{order}",
        f"SELECT {columns(order)}, count(*) AS c, count(*) AS a FROM windows GROUP BY {columns(order)}",
    )
    for n in range(order - 1, 0, -1):
        engine.define(
            f"counts_{n}",
            f"SELECT {columns(n)}, {total('c')} AS c, "
            f"CASE WHEN w1 = {BOS} THEN {total('c')} ELSE count(*) END AS a "
            f"FROM (SELECT {suffix(n, n + 1)}, c FROM counts_{n + 1}) AS suffixes GROUP BY {columns(n)}",
        )
