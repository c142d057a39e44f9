"""Shrink an n-gram model by relative entropy (Stolcke, 1998), and write it as an ARPA file."""

import argparse
import re

from lm_build.backoff.opening import open_trie
from lm_build.backoff.pruning import BITS, prune
from lm_build.formats.binary_reader import export_arpa
from lm_build.formats.binary_writer import binary_size
from wordseg_lm.errors import note
from wordseg_lm.files.atomic import output_file
from wordseg_lm.files.progress import Progress
from wordseg_lm.shell.arguments import add_output, positive_number

EXAMPLE = "lm-build prune words.arpa.gz --size 20M -o small.arpa"


def _file_size(text: str) -> int:
    """Parse a size such as 20M (million bytes) or 20MiB."""
    if not (size := re.fullmatch(r"(\d+(?:\.\d+)?)\s*(?:([KMG])(I?))?B?", text.upper())):
        raise argparse.ArgumentTypeError(f"{text!r} is not a size such as 500K, 20M or 1.5G")
    return int(float(size[1]) * (1024 if size[3] else 1000) ** " KMG".index(size[2] or " "))


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("model", metavar="IN", help="an ARPA file, a KenLM trie or a model folder")
    add = parser.add_mutually_exclusive_group(required=True).add_argument
    add("--size", type=_file_size, help="the most that the 8-bit trie may take, such as 20M (million bytes)")
    add(
        "--threshold",
        type=positive_number,
        metavar="T",
        help="drop each n-gram whose removal raises perplexity by a fraction below T, such as 1e-8",
    )
    add_output(parser)


def run(args: argparse.Namespace) -> None:
    with Progress() as progress, output_file(args.output) as output:
        trie = open_trie(args.model, progress)
        before = sum(len(level.keys) for level in trie.levels)
        progress.stage("Pruning")
        threshold = prune(trie, args.threshold, args.size)
        export_arpa(trie, output)
    counts = [len(level.keys) for level in trie.levels]
    size = binary_size(counts, sum(map(len, trie.words)), BITS)
    kept = f"kept {sum(counts):,} of {before:,} n-grams"
    note(f"{kept} at threshold {threshold:.3g}; the 8-bit trie takes {size:,} bytes")
