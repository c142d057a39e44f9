"""The part of `make bench` that is about OCR: error rates, and the time that mending takes."""

import random

from tests.benchmarks.corpora import write_lines
from tests.benchmarks.running import BUILD, WORDSEG, cost, filtered, side_by_side
from wordseg_lm.evaluation.measures import measure, words_changed
from wordseg_lm.model.model import Model
from wordseg_lm.script.letters import ALPHABET

SETS = ("scans-tesseract", "ocr-nastaliq", "ocr-naskh", "scans-gemini")
OCR = [WORDSEG, "segment", "--input", "ocr", "--level", "morpheme"]
MEND = [*OCR, "--mend"]


def accuracy_rows(corpora, folder):
    pairs, lexicon = corpora.folder / "scans/pairs.tsv", Model().lexicon
    readings = [row.partition("\t")[0] for row in pairs.read_text("utf-8").splitlines()]
    cost([BUILD, "channel", pairs, "-o", folder / "pairs"])
    cost(
        [BUILD, "channel", "--unlabelled", write_lines(folder / "readings", readings), "-o", folder / "self"]
    )
    runs = {"as read": ["cat"], "spacing": OCR, "mended": [*MEND, "--jobs", 2]}
    own = {f"mended, {name}": [*runs["mended"], "--channel", folder / name] for name in ("self", "pairs")}
    for name in SETS:
        inputs, golds = zip(*corpora.examples(name))
        for run, command in (runs | own if name == SETS[0] else runs).items():
            outputs = filtered(command, inputs)
            rates = measure(lexicon, zip(outputs, golds), "morpheme")
            right, broken, _ = words_changed(zip(inputs, outputs, golds), "morpheme").values()
            yield name, run, rates["word error rate"], rates["character error rate"], 100 * broken / right


def speed_rows(corpora, folder):
    images = write_lines(folder / "images", map(str, sorted(corpora.folder.glob("scans/*.png"))))
    read = ["env", "OMP_THREAD_LIMIT=1", "tesseract", images, folder / "read", "-l", "urd", "--psm", 6]
    runs = {"Tesseract on the scans, one thread": (read,), "mending its text": (MEND, folder / "read.txt")}
    for size in (5_000, 50_000):
        letters = "".join(random.Random(0).choices(ALPHABET, k=size))
        runs[f"mending {size:,} random letters"] = MEND, write_lines(folder / f"random-{size}", [letters])
    for name, (seconds, megabytes) in side_by_side(runs, 2).items():
        yield name, seconds, round(megabytes)
