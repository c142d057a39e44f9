"""`make bench-scoring`: how well perplexity filters a corpus, and the speed of scoring."""

import itertools
import random
import shutil
import sys
import tempfile
from pathlib import Path

from tests.benchmarks.corpora import Corpora, write_lines
from tests.benchmarks.running import WORDSEG, print_table, side_by_side
from wordseg_lm import Scorer
from wordseg_lm.model import folder

LINES, THRESHOLDS = 300_000, (1000, 2000, 5000)
BARE_LOOP = """
import sys, kenlm
model = kenlm.Model(sys.argv[1])
for line in open(sys.argv[2], encoding="utf-8"):
    print(model.score(line))
"""


def kept(urdu, other_files):
    """The percentage of each kind of line that each threshold keeps."""
    chance, scorer = random.Random(0), Scorer.load()
    words = [word for line in urdu for word in line.split()]
    kinds = {
        "Urdu": urdu,
        "the same lines, with their words shuffled": [
            " ".join(chance.sample(line.split(), len(line.split()))) for line in urdu
        ],
        "menus: five random words with bars between": [" | ".join(chance.sample(words, 5)) for _ in urdu],
        **{Path(path).stem: Path(path).read_text("utf-8").splitlines() for path in other_files},
    }
    for name, lines in kinds.items():
        found = [scorer.score(line).perplexity for line in lines if len(line.split()) >= 5]
        yield name, *(round(100 * sum(p <= limit for p in found) / len(found)) for limit in THRESHOLDS)


def speeds(text):
    model = Path(folder.BUNDLED, "words.bin")
    runs = {
        "`wordseg-lm score --model FILE`": ([WORDSEG, "score", "--model", model, text],),
        "a bare loop over `kenlm.Model.score`": ([sys.executable, "-c", BARE_LOOP, model, text],),
        "`wordseg-lm query -v sentence`": ([WORDSEG, "query", "-v", "sentence", model], text),
    }
    if shutil.which("query"):
        runs["KenLM's `query -v sentence`"] = (["query", "-v", "sentence", model], text)
    for name, (seconds, _) in side_by_side(runs, 2).items():
        yield name, f"{seconds:.1f}"


if __name__ == "__main__":
    lines = list(itertools.islice(Corpora(sys.argv[1]).large(), LINES))
    print_table(["lines", *map(str, THRESHOLDS)], kept(lines[:: LINES // 1000], sys.argv[2:]))
    with tempfile.TemporaryDirectory() as temporary:
        print_table(["command", "seconds"], speeds(write_lines(Path(temporary, "text"), lines)))
