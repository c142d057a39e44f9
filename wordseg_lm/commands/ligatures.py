"""Cut words into ligatures, as a recogniser would find them."""

import argparse

from wordseg_lm.commands.options import input_text
from wordseg_lm.files.atomic import output_file
from wordseg_lm.files.json_text import to_utf8
from wordseg_lm.files.sources import split_lines
from wordseg_lm.script.ligatures import ligatures
from wordseg_lm.shell.arguments import add_files, add_kinds

EXAMPLE = "wordseg-lm ligatures article.txt | wordseg-lm segment --input ligatures"


def configure(parser: argparse.ArgumentParser) -> None:
    add_files(parser, "Urdu text")
    add_kinds(parser)


def run(args: argparse.Namespace) -> None:
    with output_file(args.output) as output:
        for block in input_text(args):
            output.write(to_utf8("".join(" ".join(ligatures(line)) + "\n" for line, _ in split_lines(block))))
            output.flush()
