"""Large builds in small: many batches, odd figures, and a limit on address space."""

import errno
import io
import os
import random
import subprocess
import sys

import duckdb
import numpy as np
import pytest

from lm_build.formats.fields import Fields
from lm_build.ngrams import engines
from lm_build.ngrams.estimation import Recipe, write_arpa
from lm_build.ngrams.stream import TokenStream
from lm_build.workspace import workspace
from tests.building.reference import sentences
from tests.conftest import BIN, CORPUS, build
from wordseg_lm.errors import WordsegError


@pytest.mark.parametrize(
    "recipe", [Recipe(4, prune=(0, 1)), Recipe(4, "kneser-ney", prune=(1, 1, 2), discount_fallback=True)]
)
def test_where_a_batch_ends_changes_nothing(monkeypatch, recipe):
    outputs = io.BytesIO(), io.BytesIO()
    for output, size in zip(outputs, (100_000, 37)):
        monkeypatch.setattr(engines, "_BATCH", size)
        with workspace() as work:
            write_arpa(TokenStream.of(sentences(300, 200), work), recipe, output, work)
    assert outputs[0].getvalue() == outputs[1].getvalue()


def test_figures_are_read_as_python_reads_them():
    chance = random.Random(0)
    texts = [
        f"{-chance.random() * chance.choice((1e-4, 1, 9, 99)):.{chance.randint(0, 18)}f}" for _ in range(3000)
    ]
    texts += ["0", "-0.0", "1.5", "-1.5e-7", "-1.", "-.5", "-inf", "-1.2345678901234E2"]
    junk = ["-1.2x", "-a.5", "-1.:", "-1./", "-:.1", "-1.12345678é"]
    fields = Fields("\n".join(texts + junk).encode())
    wanted = np.array([*map(float, texts), *[np.nan] * len(junk)], np.float32)
    assert fields.numbers(fields.firsts).tobytes() == wanted.tobytes()


def test_words_of_every_length_are_written_whole():
    words = ["x" * size for size in range(1, 60)]
    arpa = build("arpa", "--order", 2, stdin=" ".join(words)).out
    assert all(f"\t{first} {second}\n" in arpa for first, second in zip(words, words[1:]))


@pytest.mark.skipif(sys.platform != "linux", reason="other systems do not enforce the limit")
@pytest.mark.parametrize("kilobytes", [150_000, 250_000, 300_000, 500_000, 800_000])
def test_under_a_limit_on_address_space_a_build_works_or_says_why(kilobytes):
    command = ["bash", "-c", f'ulimit -v {kilobytes}; exec "$0" arpa "$1"', BIN / "lm-build", CORPUS]
    done = subprocess.run(command, capture_output=True, encoding="utf-8")
    if done.returncode:
        assert "out of memory" in done.stderr and done.stderr.count("\n") == 1
    else:
        assert done.stdout.endswith("\\end\\\n")


@pytest.mark.skipif(sys.platform != "linux", reason="the limit and its message are those of Linux")
def test_when_counting_finds_no_room_the_message_is_plain(tmp_path):
    """The token stream fits under the limit, and the table of trigrams that DuckDB writes does not."""
    (tmp_path / "corpus.txt").write_text("a b c d e f g h i\n" * 20_000)
    command = ["bash", "-c", 'ulimit -f 1000; exec "$0" arpa corpus.txt --temp .', BIN / "lm-build"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, encoding="utf-8")
    assert done.stderr == f"lm-build: {tmp_path}: File too large; free some space or change --temp\n"
    assert [path.name for path in tmp_path.iterdir()] == ["corpus.txt"]


@pytest.mark.parametrize(
    ("message", "reason"),
    [
        ('IO Error: Could not write file "a": {}', os.strerror(errno.ENOSPC)),
        (
            'IO Error: Async write failed: {{"exception_message":"a: {}","errno":"28"}}',
            os.strerror(errno.ENOSPC),
        ),
        ('IO Error: {{"unheard of": 1}}', "a temporary file cannot be written or read back"),
    ],
)
def test_no_scrap_of_duckdbs_message_is_shown(message, reason):
    with pytest.raises(WordsegError) as caught, workspace() as work, engines.local_engine(work):
        raise duckdb.IOException(message.format(reason))
    assert str(caught.value).endswith(f": {reason}; free some space or change --temp")
    assert "{" not in str(caught.value)
