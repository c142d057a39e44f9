"""What repair does for a corpus: `python -m tests.benchmarks.corpus_effects FOLDER`."""

import math
import random
import re
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path

import kenlm
import sentencepiece

from lm_build.validation.slips import with_slips
from tests.benchmarks.corpora import Corpora, write_lines
from tests.benchmarks.running import BUILD, print_table
from wordseg_lm import Segmenter
from wordseg_lm.script.letters import WORD_PATTERN

WORDS, TEST_SHARE = 2_000_000, 0.05
DOCUMENTS, DOCUMENT_LINES = 200, 20
NEAR_DUPLICATE = 0.8  # the Jaccard similarity of word 5-grams, which MinHash estimates
ARABIC_KEYBOARD = str.maketrans("یکہ", "يكه")
TREATMENTS = {
    "as it is": None,
    "repaired": {"level": "written"},
    "repaired and normalised": {"level": "written", "normalize": True},
}


def treated(texts, options):
    return list(Segmenter(**options).segment_many(texts)) if options else texts


def words_of(lines):
    return [word for line in lines for word in re.findall(WORD_PATTERN, line)]


def subword_model_figures(training, test):
    """Train subwords and a 4-gram model of them. Return the test's subwords, and its cost in bits."""
    with tempfile.TemporaryDirectory() as folder:
        text, arpa = write_lines(Path(folder, "text"), training), Path(folder, "pieces.arpa")
        options = "--units pieces --pieces 8000 --order 4 --smoothing kneser-ney --quiet"
        subprocess.run([BUILD, "arpa", text, "--as", "text", *options.split(), "-o", arpa], check=True)
        pieces = sentencepiece.SentencePieceProcessor(model_file=f"{arpa}.model")
        settings = kenlm.Config()
        settings.show_progress, settings.arpa_complain = False, kenlm.ARPALoadComplain.NONE
        model = kenlm.Model(str(arpa), settings)
    encoded = pieces.encode(test, out_type=str)
    return sum(map(len, encoded)), -sum(model.score(" ".join(line)) for line in encoded) * math.log2(10)


def shingles(text):
    words = text.split()
    return {tuple(words[start : start + 5]) for start in range(len(words) - 4)}


def duplicates_found(documents, copies):
    """Return the percentages of copies that are equal to their document, and that are near duplicates."""
    pairs = [(shingles(document), shingles(copy)) for document, copy in zip(documents, copies)]
    equal = sum(document == copy for document, copy in zip(documents, copies))
    near = sum(len(first & second) >= NEAR_DUPLICATE * len(first | second) for first, second in pairs)
    return f"{100 * equal / len(pairs):.0f} / {100 * near / len(pairs):.0f}"


def figures(lines, test_size, documents, copies, options):
    test_letters = len("".join(words_of(lines[:test_size])))  # the same divisor for every treatment
    lines, documents = treated(lines, options), treated(documents, options)
    test, training = lines[:test_size], lines[test_size:]
    counts, test_words = Counter(words_of(training)), words_of(test)
    subwords, bits = subword_model_figures(training, test)
    return {
        "distinct words": f"{len(counts):,}",
        "words seen once": f"{sum(count == 1 for count in counts.values()):,}",
        "test words out of vocabulary, %": 100
        * sum(word not in counts for word in test_words)
        / len(test_words),
        "subwords in 100 letters": 100 * subwords / test_letters,
        "bits a letter": f"{bits / test_letters:.3f}",
        **{name: duplicates_found(documents, treated(texts, options)) for name, texts in copies.items()},
    }


def main(folder):
    chance, lines = random.Random(0), Corpora(folder).sample(WORDS, 10)
    chance.shuffle(lines)
    starts = range(0, DOCUMENTS * DOCUMENT_LINES, DOCUMENT_LINES)
    documents = ["\n".join(lines[start : start + DOCUMENT_LINES]) for start in starts]
    copies = {
        "copies with other slips, % equal / near": [with_slips(text, chance).text for text in documents],
        "copies in Arabic letters, % equal / near": [text.translate(ARABIC_KEYBOARD) for text in documents],
    }
    test_size = round(TEST_SHARE * len(lines))
    columns = [figures(lines, test_size, documents, copies, options) for options in TREATMENTS.values()]
    print(f"{len(words_of(lines)):,} words")
    print_table(["", *TREATMENTS], [[name, *(column[name] for column in columns)] for name in columns[0]])


if __name__ == "__main__":
    main(*sys.argv[1:])
