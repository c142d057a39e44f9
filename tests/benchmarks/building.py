"""Time and memory of builds on a large corpus, beside KenLM's own tools where they are on PATH."""

import filecmp
import itertools
import shutil
import sys
import tempfile
from pathlib import Path

from tests.benchmarks.corpora import Corpora, write_lines
from tests.benchmarks.running import BUILD, print_table, side_by_side

ROUNDS = 2


def rows(corpora, folder, has_rest):
    whole = write_lines(folder / "whole.txt", corpora.large())
    tenth = write_lines(folder / "tenth.txt", itertools.islice(corpora.large(), 0, None, 10))
    arpa, ours, theirs = (folder / name for name in ("words.arpa", "ours.bin", "theirs.bin"))
    limits = ["--memory", "1G", "--temp", folder]
    as_in_kenlm = ["-S", "1G", "-T", folder, "--text", whole, "--arpa", folder / "lmplz.arpa"]
    beside_kenlm = {
        "`lm-build arpa`": [BUILD, "arpa", whole, *limits, "-o", arpa],
        "`lmplz -o 3`": ["lmplz", "-o", 3, *as_in_kenlm],
        "`lm-build lmplz -o 5`": [BUILD, "lmplz", "-o", 5, *as_in_kenlm],
        "`lmplz -o 5`": ["lmplz", "-o", 5, *as_in_kenlm],
        "`lm-build binary --quantize 8`": [BUILD, "binary", arpa, ours, "--quantize", 8],
        "`build_binary`": ["build_binary", "-T", folder, "-a", 255, "-q", 8, "-b", 8, "trie", arpa, theirs],
    }
    rest = {
        "`lm-build prune --size 20M`": [BUILD, "prune", arpa, "--size", "20M", "-o", folder / "out.arpa"],
        "`lm-build mix`": [BUILD, "mix", arpa, "bundled", "--weights", 1, 1, "-o", folder / "out.arpa"],
        "`lm-build model`, a tenth": [BUILD, "model", tenth, *limits, "-o", folder / "model"],
        "`lm-build model`": [BUILD, "model", whole, *limits, "-o", folder / "model"],
    }
    for commands, rounds in [(beside_kenlm, ROUNDS), (rest, 1)][: 1 + has_rest]:
        runs = {name: (command,) for name, command in commands.items() if shutil.which(command[0])}
        for name, (seconds, megabytes) in side_by_side(runs, rounds).items():
            yield name, f"{seconds:.1f}", round(megabytes)
    with arpa.open(encoding="utf-8") as file:
        ngrams = sum(int(line.split("=")[1]) for line in itertools.islice(file, 1, 4))
    print(f"\n{ngrams:,} n-grams, {ours.stat().st_size / ngrams:.2f} bytes each")
    if theirs.exists():
        print(
            "The two binaries are", "identical." if filecmp.cmp(ours, theirs, shallow=False) else "different."
        )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        print_table(
            ["command", "seconds", "peak MB"],
            rows(Corpora(sys.argv[1]), Path(temporary), "--all" in sys.argv),
        )
