"""`make bench-speech`: which text makes the best model for a decoder, and the speed of `evaluate`."""

import itertools
import json
import os
import random
import resource
import subprocess
import sys
import tempfile
import unicodedata
from pathlib import Path

from tests.benchmarks.corpora import Corpora, write_lines
from tests.benchmarks.running import BUILD, WORDSEG, print_table
from wordseg_lm import error_rates
from wordseg_lm.normalizers.urdu1.numbers import spell_numbers
from wordseg_lm.script.letters import ALPHABET

TRAINING_LINES, TEST_LINES, UTTERANCES = 100_000, 1000, 100_000
LABELS = ["", " ", *ALPHABET]  # of the simulated acoustic model
SPELT = ["--level", "written", "--normalize", "--format", "spoken", "--spell-numbers"]
# The options of `segment`. Diacritics are removed from what each gives.
RECIPES = {
    "punctuation stripped": None,
    "`--canonical`": ["--canonical", "--format", "spoken"],
    "spacing repaired, numbers spelt": SPELT,
    "spacing as typed, numbers spelt": [*SPELT, "--min-confidence", "1"],
}
# Simulated acoustics, with a frame for each letter and a blank after it. A letter is near those that sound
# the same, a space is near a blank, and every unit has Gaussian noise.
DECODE = """
import json, sys
import numpy
from pyctcdecode import build_ctcdecoder

ALIKE = ["اعآ", "تطۃ", "سصث", "زذضظ", "ہحھ", "کق", "یےئ", "نں", "وؤ"]
labels = list(json.load(open("vocab.json", encoding="utf-8")))
unigrams = open("lexicon/pyctcdecode/unigrams.txt", encoding="utf-8").read().split()
decoder = build_ctcdecoder(labels, "model.bin", unigrams, alpha=0.5, beta=1.5)
chance = numpy.random.RandomState(0)
for line in open("references.txt", encoding="utf-8").read().splitlines():
    logits = numpy.zeros((2 * len(line), len(labels)))
    logits[1::2, 0] = 20
    for frame, letter in zip(logits[::2], line):
        near = [""] if letter == " " else next((group for group in ALIKE if letter in group), "")
        frame[[labels.index(unit) for unit in near if unit in labels]] = 6.5
        frame[labels.index(letter)] = 9
    logits += chance.normal(0, 1.8, logits.shape)
    print(decoder.decode(logits - numpy.log(numpy.exp(logits).sum(axis=1, keepdims=True)), beam_width=20))
"""
JIWER = """
import sys, jiwer
texts = [open(path, encoding="utf-8").read().splitlines() for path in sys.argv[2:]]
print(jiwer.process_words(*texts).wer, jiwer.cer(*texts) if sys.argv[1] == "both" else "")
"""


def without_diacritics(line):
    return "".join(c for c in line if unicodedata.category(c) not in ("Mn", "Cf"))


def without_punctuation(line):
    return " ".join("".join(c if c.isalnum() else " " for c in without_diacritics(line)).split())


def recognised(folder, options):
    """Build a decoder's model by one recipe, and return its transcripts."""

    def run(*command, **how):
        return subprocess.run(command, cwd=folder, check=True, capture_output=True, **how).stdout

    if options is None:
        lines = map(without_punctuation, (folder / "corpus.txt").read_text("utf-8").splitlines())
    else:
        lines = map(without_diacritics, run(WORDSEG, "segment", "corpus.txt", *options).decode().splitlines())
    text = "".join(f"{line}\n" for line in lines).encode()
    (folder / "model.arpa").write_bytes(run(BUILD, "lmplz", "-o", "3", input=text))
    run(BUILD, "build_binary", "model.arpa", "model.bin")
    run(BUILD, "lexicon", "model.bin", "--format", "pyctcdecode", "--alphabet", "vocab.json", "-o", "lexicon")
    return run(os.environ["PYCTCDECODE_PYTHON"], "-X", "utf8", "-c", DECODE).decode().splitlines()


def as_references(lines):
    """Return some lines as they were typed, but with numbers in words and only the alphabet's letters."""
    said = (without_punctuation(spell_numbers(line)) for line in lines)
    usable = (line for line in said if 4 <= len(line.split()) <= 25 and set(line) <= set(LABELS))
    return list(itertools.islice(usable, TEST_LINES))


def recipe_rows(folder, corpus, test_sets):
    """Yield each recipe's WER on each test set, plain and normalised, with p against the first recipe."""
    write_lines(folder / "corpus.txt", corpus)
    (folder / "vocab.json").write_text(json.dumps({label: index for index, label in enumerate(LABELS)}))
    test_sets = list(map(as_references, test_sets))
    write_lines(folder / "references.txt", itertools.chain(*test_sets))
    baseline = None
    for name, options in RECIPES.items():
        transcripts, rates = iter(recognised(folder, options)), []
        for references in test_sets:
            hypotheses = list(itertools.islice(transcripts, len(references)))
            rates += [error_rates(references, hypotheses, normalizer=choice) for choice in (None, "urdu-1")]
        baseline = baseline or rates
        yield name, *(f"{ours.wer:.2f} (p {ours.p_value(first):.3f})" for ours, first in zip(rates, baseline))


def misrecognised(line, vocabulary, chance):
    """Return a line with about one word in five replaced, dropped, doubled, cut or joined to the next."""
    words = []
    for word in line.split():
        slips = [f"{chance.choice(vocabulary)} "] * 4 + [
            "",
            f"{word} {word} ",
            f"{word[:2]} {word[2:]} ",
            word,
        ]
        words.append(chance.choice(slips) if chance.random() < 0.2 else f"{word} ")
    return " ".join("".join(words).split())


def cpu_seconds(*command):
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run(command, check=True, capture_output=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def speed_rows(folder, lines):
    chance = random.Random(0)
    references = [" ".join(line.split()[:20]) for line in lines[:UTTERANCES]]
    vocabulary = " ".join(references[:10_000]).split()
    chapter = vocabulary[:20_000]
    texts = {
        "ref": references,
        "hyp": [misrecognised(line, vocabulary, chance) for line in references],
        "chapter": [" ".join(chapter)],
        "garbled": [" ".join(word[::-1] + "ا" if chance.random() < 0.85 else word for word in chapter)],
    }
    ref, hyp, right, garbled = (write_lines(folder / name, lines) for name, lines in texts.items())
    evaluate = WORDSEG, "evaluate", ref, "--hypotheses", hyp
    yield "jiwer, WER", cpu_seconds(sys.executable, "-c", JIWER, "words", ref, hyp)
    yield "jiwer, WER and CER", cpu_seconds(sys.executable, "-c", JIWER, "both", ref, hyp)
    yield "`evaluate`, with its interval", cpu_seconds(*evaluate)
    yield "`evaluate --normalizer urdu-1`", cpu_seconds(*evaluate, "--normalizer", "urdu-1")
    yield "a garbled line of 20,000 words", cpu_seconds(WORDSEG, "evaluate", right, "--hypotheses", garbled)


if __name__ == "__main__":
    corpora = Corpora(sys.argv[1])
    sample = list(itertools.islice(corpora.large(), 0, None, 8))  # its first lines are its shortest
    read_aloud = (corpora.folder / "train/unseen/commonvoice.txt").read_text("utf-8").splitlines()
    for lines in (sample, read_aloud):
        random.Random(0).shuffle(lines)
    with tempfile.TemporaryDirectory() as temporary:
        print_table(["command", "CPU seconds"], speed_rows(Path(temporary), sample))
        print_table(
            ["text", "held-out web text", "by `urdu-1`", "Common Voice", "by `urdu-1`"],
            recipe_rows(Path(temporary), sample[:TRAINING_LINES], [sample[TRAINING_LINES:], read_aloud]),
        )
