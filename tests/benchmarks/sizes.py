"""`make bench-sizes`: what pruning and quantising the word model save, and what they cost."""

import json
import sys
import tempfile
from pathlib import Path

from tests.benchmarks import accuracy
from tests.benchmarks.corpora import Corpora, write_lines
from tests.benchmarks.running import BUILD, WORDSEG, cost, filtered, print_table
from wordseg_lm.model import folder as layout

SETTINGS = (
    "--exact",
    "--quantize 8",
    "--quantize 4",
    "--prune 0 0 1",
    "--prune 0 1 1",
    "--prune 0 1 1 --quantize 4",
    "--prune 0 3 3",
)
SETS = ("zia-ligatures", "news-ligatures")


def _f1(model, examples, kind):
    command, inputs = (
        [WORDSEG, "segment", "--model", model, "--input", kind, "--level"],
        [text for text, _ in examples],
    )
    return next(
        iter(accuracy.figures(examples, kind, lambda level: filtered([*command, level], inputs)).values())
    )


def rows(corpora, folder):
    sets = {name: rest for name, *rest in corpora.sets()}
    model, text = folder / "model", write_lines(folder / "text", corpora.sample(250_000, 40))
    for setting in SETTINGS:
        cost([BUILD, "model", *corpora.model_arguments(), *setting.split(), "-o", model])
        score = [WORDSEG, "score", "--model", model, "--show", "total", "--format", "jsonl"]
        total = json.loads(filtered(score, [gold for _, gold in sets[SETS[1]][0]])[0])["total"]
        yield (
            f"`{setting}`",
            f"{(model / layout.WORD_MODEL).stat().st_size / 1e6:.1f}",
            round(cost([WORDSEG, "segment", "--model", model], text).megabytes),
            round(total["perplexity_known"]),
            *(_f1(model, *sets[name]) for name in SETS),
        )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        heading = [
            "options",
            "word model, MB",
            "resident MB",
            "perplexity",
            *(f"F1, {name}" for name in SETS),
        ]
        print_table(heading, rows(Corpora(sys.argv[1]), Path(temporary)))
