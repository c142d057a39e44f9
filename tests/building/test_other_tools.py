"""Our files in the real kaldilm and pyctcdecode."""

import os
import subprocess
import sys

import pytest

from tests.building.reference import entries
from tests.conftest import CORPUS, build, missing

# The recogniser slightly prefers ٹ to ک at the start of the second word. Only the model can correct it.
DECODE = """
import sys
import numpy
from pyctcdecode import build_ctcdecoder

arpa, unigrams = sys.argv[1], open(sys.argv[2], encoding="utf-8").read().split()
labels = ["", " ", *sorted(set("".join(unigrams)))]
frames = numpy.full((8, len(labels)), 1e-5)
for frame, letter in zip(frames, "نئی کتاب"):
    frame[labels.index(letter)] = 1
frames[4, labels.index("ٹ")] = 1.2
logs = numpy.log(frames / frames.sum(axis=1, keepdims=True))
print(build_ctcdecoder(labels).decode(logs), build_ctcdecoder(labels, arpa, unigrams).decode(logs), sep="|")
"""


@pytest.fixture(scope="module")
def exported(small_model, tmp_path_factory):
    folder = tmp_path_factory.mktemp("exported")
    build("lexicon", small_model, "-o", folder)
    build("export", small_model, "-o", folder / "exported.arpa")
    build("arpa", "-o", folder / "estimated.arpa", stdin=build("clean", CORPUS).out.replace("\u200c", " "))
    return folder


def lines(path):
    return path.read_text("utf-8").splitlines()


def test_lexicons(exported, small_model):
    assert {"دریا د ر ی ا", "<unk> SPN", "<num> SPN"} <= set(lines(exported / "kaldi/lexicon.txt"))
    assert lines(exported / "kaldi/words.txt")[0] == "<eps> 0"
    assert "دریا\tد ر ی ا |" in lines(exported / "flashlight/lexicon.txt")
    spelt = {unit for line in lines(exported / "flashlight/lexicon.txt") for unit in line.split()[1:]}
    assert spelt == set(lines(exported / "flashlight/tokens.txt"))
    assert "دریا" in lines(exported / "pyctcdecode/unigrams.txt")
    assert build("lexicon", small_model, "--format", "tesseract").out.split() == lines(
        exported / "tesseract/user-words.txt"
    )


@pytest.mark.parametrize("name", ["estimated.arpa", "exported.arpa"])
def test_kaldilm_makes_an_arc_of_every_ngram(exported, name):
    options = ["--disambig-symbol=#0", f"--read-symbol-table={exported}/kaldi/words.txt", "--max-order=3"]
    done = subprocess.run(
        [sys.executable, "-m", "kaldilm", *options, exported / name], capture_output=True, check=True
    )
    symbols = dict(map(str.split, lines(exported / "kaldi/words.txt")))
    arcs = [
        row
        for row in map(str.split, done.stdout.decode().splitlines())
        if len(row) > 3 and row[2] != symbols["#0"]
    ]
    ngrams = [
        ngram for ngram in entries((exported / name).read_text("utf-8")) if ngram[-1] not in ("<s>", "</s>")
    ]
    assert sorted(arc[2] for arc in arcs) == sorted(symbols[ngram[-1]] for ngram in ngrams)


@pytest.mark.parametrize("name", ["estimated.arpa", "exported.arpa"])
def test_pyctcdecode_is_corrected_by_the_model(exported, name):
    python = os.environ.get("PYCTCDECODE_PYTHON") or missing("needs PYCTCDECODE_PYTHON; `make test` sets it")
    command = [python, "-X", "utf8", "-c", DECODE, exported / name, exported / "pyctcdecode/unigrams.txt"]
    assert (
        subprocess.run(command, capture_output=True, check=True).stdout.decode().strip()
        == "نئی ٹتاب|نئی کتاب"
    )
