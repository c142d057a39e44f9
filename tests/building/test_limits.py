"""Large builds in small: many batches, odd figures, and a limit on address space."""

import io
import random
import subprocess
import sys

import numpy as np
import pytest

from lm_build.formats.fields import Fields
from lm_build.ngrams import engines
from lm_build.ngrams.estimation import Recipe, write_arpa
from lm_build.ngrams.stream import TokenStream
from lm_build.workspace import workspace
from tests.building.reference import sentences
from tests.conftest import BIN, CORPUS, build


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
