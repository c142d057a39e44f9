"""Our files in the real kaldilm and pyctcdecode."""

import os
import re
import shutil
import subprocess
import sys

import pytest

from tests.building.reference import entries
from tests.conftest import BIN, CORPUS, ROOT, build, missing, wordseg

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


# Each letter of a sentence is a frame, in which another letter is now and then a little likelier.
TRANSCRIBE = """
import sys
import numpy
from pyctcdecode import build_ctcdecoder

unigrams = open("lexicon/pyctcdecode/unigrams.txt", encoding="utf-8").read().split()
labels, chance = ["", " ", *sorted(set("".join(unigrams)))], numpy.random.RandomState(0)
decoder = build_ctcdecoder(labels, *(["5gram.bin", unigrams] if sys.argv[1] == "model" else []))
for line in open("train.txt", encoding="utf-8"):
    frames = numpy.full((2 * len(line.strip()), len(labels)), 1e-5)
    frames[1::2, 0] = 1
    for frame, letter in zip(frames[::2], line.strip()):
        frame[chance.randint(2, len(labels))] = 1.5 if chance.rand() < 0.15 else 1e-5
        frame[labels.index(letter)] = 1
    print(decoder.decode(numpy.log(frames / frames.sum(axis=1, keepdims=True))))
"""


def test_the_manuals_speech_task_gives_a_decoder_that_corrects_errors(tmp_path):
    python = os.environ.get("PYCTCDECODE_PYTHON") or missing("needs PYCTCDECODE_PYTHON; `make test` sets it")
    task = (ROOT / "docs/speech.md").read_text("utf-8")
    commands = re.findall(r"(?m)^\$ (.*)", task.split("```")[1])
    shutil.copy(CORPUS, tmp_path)
    environment = os.environ | {"PATH": f"{BIN}{os.pathsep}{os.environ['PATH']}"}
    subprocess.run(" && ".join(commands), shell=True, cwd=tmp_path, env=environment, check=True)
    assert not set("۔،؟\u200c").intersection((tmp_path / "train.txt").read_text("utf-8"))

    def error_rate(kind):
        heard = subprocess.check_output([python, "-X", "utf8", "-c", TRANSCRIBE, kind], cwd=tmp_path)
        return float(
            wordseg("evaluate", tmp_path / "train.txt", "--hypotheses", "-", stdin=heard).out.split()[1]
        )

    assert error_rate("model") < 3 and error_rate("none") > 30
