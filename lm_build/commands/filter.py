"""Keep the n-grams whose words are all in a vocabulary, with the arguments of KenLM's filter."""

import argparse
import re
import shutil

from lm_build.workspace import workspace
from wordseg_lm.errors import OptionError
from wordseg_lm.files.arpa import ArpaFile, header, plain_lines
from wordseg_lm.files.atomic import output_file
from wordseg_lm.files.raw import raw_blocks
from wordseg_lm.files.sources import STDIN

EXAMPLE = "lm-build filter single model:lm.arpa filtered.arpa <vocabulary.txt"


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("modes", nargs="+", metavar="single", help="the one mode; threads:N and batch_size:N have no effect")
    add("source", metavar="model:FILE|vocab:FILE", help="one of the two; the other is on standard input")
    add("output", metavar="OUT.arpa", help="the file to write")


def run(args: argparse.Namespace) -> None:
    for mode in args.modes:
        if not re.fullmatch(r"single|arpa|(threads|batch_size):\d+", mode):
            raise OptionError(f"{mode} is not supported; use single, on an ARPA file")
    if "single" not in args.modes:
        raise OptionError("there is no mode; add single")
    model, words = args.source.removeprefix("model:"), STDIN
    if args.source.startswith("vocab:"):
        model, words = STDIN, args.source.removeprefix("vocab:")
    allowed = {word for block in raw_blocks(words, splits_lines=True) for word in block.split()}
    sizes = list[int]()
    # The header comes first, and its counts are known last.
    with workspace() as work, output_file(args.output) as output, open(work.path("body"), "w+b") as body:
        body.writelines(plain_lines(ArpaFile(model, any_order=True), allowed, sizes))
        body.seek(0)
        output.write(header(sizes))
        shutil.copyfileobj(body, output)
