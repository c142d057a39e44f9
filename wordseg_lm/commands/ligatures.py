"""Cut words into ligatures, as a recogniser would find them."""

import argparse

from wordseg_lm.files.atomic import output_file
from wordseg_lm.files.destinations import input_files
from wordseg_lm.files.sources import read_blocks, split_lines
from wordseg_lm.script.ligatures import ligatures
from wordseg_lm.shell.arguments import add_files

EXAMPLE = "wordseg-lm ligatures article.txt | wordseg-lm segment --input ligatures"


def configure(parser: argparse.ArgumentParser) -> None:
    add_files(parser, "Urdu text")


def run(args: argparse.Namespace) -> None:
    with output_file(args.output) as output:
        for block in (
            block for path in input_files(args.files) for block in read_blocks(path, args.encoding)
        ):
            output.write("".join(" ".join(ligatures(line)) + "\n" for line, _ in split_lines(block)).encode())
            output.flush()
