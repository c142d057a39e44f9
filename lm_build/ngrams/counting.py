"""Counts the n-grams of every order, as SQL tables.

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
_HELD_OUT_TOKENS, _HELD_OUT_RUN = 50_000, 500


def columns(n: int) -> str:
    """Return the SQL for the word columns w1 to wn."""
    return ", ".join(f"w{index}" for index in range(1, n + 1))


def suffix(n: int, order: int) -> str:
    """Return SQL that selects the last `n` of `order` word columns, renumbered from w1."""
    return ", ".join(f"w{order - n + index} AS w{index}" for index in range(1, n + 1))


def total(expression: str, condition: str = "TRUE") -> str:
    """Return SQL for an integer sum. It is exact, so neither the engine nor its threads can change it."""
    return f"CAST(COALESCE(sum(CASE WHEN {condition} THEN {expression} ELSE 0 END), 0) AS BIGINT)"


def windows(stream: TokenStream, order: int) -> Iterator[Columns]:
    """Yield each token with the `order - 1` tokens before it, in batches of columns."""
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
    """Return the window that lmplz sorts last, whose count its discounts treat differently.

    lmplz sorts by the last word first, and numbers words as they first occur.
    """
    ranks, following = np.full(len(stream.words), -1), EOS + 1
    ranks[:following] = range(following)
    for ids in stream.chunks():
        new, firsts = np.unique(ids[ranks[ids] < 0], return_index=True)
        ranks[new[np.argsort(firsts)]] = range(following, following + len(new))
        following += len(new)
    newest, history, candidates = ranks.argmax(), np.full(order - 1, EOS, np.int32), set[tuple[int, ...]]()
    for chunk in stream.chunks():
        ids = np.concatenate([history, chunk])
        history = ids[len(chunk) :]
        rows = ids[np.flatnonzero(chunk == newest)[:, None] + np.arange(order)[::-1]]  # last word first
        rows[:, 1:][np.logical_or.accumulate(rows[:, 1:] == EOS, axis=1)] = BOS
        candidates.update(map(tuple, np.unique(rows, axis=0).tolist()))
    return list(max(candidates, key=lambda words: ranks[list(words)].tolist())[::-1])


def count(stream: TokenStream, order: int, engine: Engine, local: DuckDB, work: Workspace) -> None:
    """Define the tables `counts_1` to `counts_N`, and `held_out`, which samples runs of windows.

    Column `c` is the count. Column `a` is Kneser-Ney's adjusted count: the number of distinct words before.
    """
    windows_folder, sample_folder = work.path("windows"), work.path("held-out")
    os.mkdir(windows_folder)
    os.mkdir(sample_folder)
    period, done = _HELD_OUT_RUN * max(10, len(stream) // _HELD_OUT_TOKENS), 0
    work.progress.stage("Counting")
    for number, window in enumerate(ahead(windows(stream, order))):
        local.save(window, os.path.join(windows_folder, f"{number}.parquet"))
        held = np.arange(done, done + len(window["w1"])) % period >= period - _HELD_OUT_RUN
        local.save(
            {key: ids[held] for key, ids in window.items()}, os.path.join(sample_folder, f"{number}.parquet")
        )
        done += len(held)
    engine.load("windows", windows_folder)
    engine.load("held_out", sample_folder)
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
