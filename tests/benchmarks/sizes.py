"""`make bench-sizes`: what pruning and quantising the word model save, and what they cost."""

import sys
import tempfile
from pathlib import Path

from tests.benchmarks import accuracy
from tests.benchmarks.corpora import Corpora
from tests.benchmarks.running import BUILD, WORDSEG, cost, filtered, print_table
from wordseg_lm import Scorer

CUT_OFFS = ("0 0 1", "0 1 1", "0 3 3")


def _measured(corpora, arpa, bits, folder):
    """A trie's size, its perplexity without unknown words, and the F1 of a model that is made from it."""
    trie, examples = folder / "words.bin", corpora.examples("news-ligatures")
    cost([BUILD, "binary", arpa, trie, *(["--quantize", bits] if bits else [])])
    cost([BUILD, "model", "--word-model", trie, *corpora.lists(), "-o", folder / "model"])
    inputs, golds = zip(*examples)
    segment = [WORDSEG, "segment", "--model", folder / "model", "--input", "ligatures", "--level"]
    [f1] = accuracy.figures(examples, "ligatures", lambda level: filtered([*segment, level], inputs)).values()
    return trie.stat().st_size / 1e6, Scorer(folder / "model").total(golds).perplexity_known, f1


def rows(corpora, folder):
    text, whole, arpa = (folder / name for name in ("clean.txt", "whole.arpa", "pruned.arpa"))
    cost([BUILD, "clean", *corpora.training(), "-o", text])
    cost([BUILD, "arpa", text, "-o", whole])
    for bits in (None, 8, 4):
        yield f"whole, {bits or 'exact'}", *_measured(corpora, whole, bits, folder)
    for counts in CUT_OFFS:
        cost([BUILD, "arpa", text, "--prune", *counts.split(), "-o", arpa])
        yield f"`--prune {counts}`", *(found := _measured(corpora, arpa, 8, folder))
        cost([BUILD, "prune", whole, "--size", f"{round(found[0] * 1000)}K", "-o", arpa])
        yield "`prune` to that size", *_measured(corpora, arpa, 8, folder)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        print_table(["model", "MB", "perplexity", "F1"], rows(Corpora(sys.argv[1]), Path(temporary)))
