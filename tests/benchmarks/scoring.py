"""`make bench-scoring`: how well perplexity and fluency filter a corpus, and the speed of scoring."""

import itertools
import math
import random
import shutil
import sys
import tempfile
from pathlib import Path

from tests.benchmarks.corpora import Corpora, write_lines
from tests.benchmarks.running import WORDSEG, print_table, side_by_side
from wordseg_lm import Scorer
from wordseg_lm.model import folder
from wordseg_lm.script.function_words import FUNCTION_WORDS
from wordseg_lm.script.letters import ALPHABET

LINES, STEP, SHORTEST = 300_000, 300, 8
ENGLISH = ["click", "here", "to", "read", "the", "latest", "news", "and", "share", "this", "page"]
FILTERS = {
    "`--max-perplexity 2000`": (2000, -math.inf),
    "`--min-fluency 0.1`": (math.inf, 0.1),
    "`--max-perplexity 10000 --min-fluency 0.1`": (10000, 0.1),
}
BARE_LOOP = """
import sys, kenlm
model = kenlm.Model(sys.argv[1])
for line in open(sys.argv[2], encoding="utf-8"):
    print(model.score(line))
"""


def junk(urdu):
    """Lines of each kind, made from real ones."""
    chance, lines = random.Random(0), [line.split() for line in urdu]
    content = [word for line in lines for word in line if word not in FUNCTION_WORDS and len(word) > 2]

    def loop(line):
        size = chance.randint(2, 6)
        start = chance.randrange(len(line) - size)
        return line[start : start + size] * chance.randint(max(2, -(-SHORTEST // size)), 8)

    def separated(items, *separators):
        return chance.choice(separators).join(items).split()

    makers = {
        "the same, shuffled": lambda line: chance.sample(line, len(line)),
        "lists of keywords": lambda line: separated(chance.sample(content, len(line)), "، ", " ", " | "),
        "a looped phrase": loop,
        "rows of numbers": lambda line: separated((str(chance.randrange(2030)) for _ in line), " ", "، "),
        "random letters": lambda line: ["".join(chance.choices(ALPHABET, k=len(word))) for word in line],
        "half English": lambda line: line[: len(line) // 2] + chance.choices(ENGLISH, k=len(line) // 2),
    }
    return {name: [" ".join(make(line)) for line in lines] for name, make in makers.items()}


def kept(urdu, other_files):
    """The percentage of each kind of line that each filter keeps."""
    scorer, urdu = Scorer.load(), [line for line in urdu if len(line.split()) >= SHORTEST]
    others = {Path(path).stem: Path(path).read_text("utf-8").splitlines() for path in other_files}
    for name, lines in {"real sentences": urdu, **junk(urdu), **others}.items():
        scores = [scorer.score(line) for line in lines if len(line.split()) >= SHORTEST]
        counts = (
            sum(score.perplexity <= most and score.fluency >= least for score in scores)
            for most, least in FILTERS.values()
        )
        yield name, *(f"{100 * count / len(scores):.1f}" for count in counts)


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
    corpora = Corpora(sys.argv[1])
    spread = itertools.islice(corpora.large(), 0, None, STEP)  # its first lines are its shortest
    print_table(["lines", *FILTERS], kept(spread, sys.argv[2:]))
    lines = itertools.islice(corpora.large(), LINES)
    with tempfile.TemporaryDirectory() as temporary:
        print_table(["command", "seconds"], speeds(write_lines(Path(temporary, "text"), lines)))
