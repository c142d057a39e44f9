"""Write a model's words as Kaldi, flashlight, pyctcdecode and Tesseract read them."""

import argparse
import os

from lm_build.formats.lexicons import TARGETS, lexicon_files, vocabulary
from lm_build.own_files import write_own_files
from wordseg_lm.files.atomic import output_file
from wordseg_lm.model import folder

EXAMPLE = "lm-build lexicon my-model -o lexicons/"


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "model",
        nargs="?",
        default=folder.BUNDLED,
        metavar="DIR",
        help="or an ARPA or binary (default: bundled)",
    )
    add(
        "--format",
        choices=TARGETS,
        help="only this tool's files; without -o, its word list goes to standard output",
    )
    add("-o", "--output", metavar="DIR", help="gets a folder for each tool (default: lexicon)")


def run(args: argparse.Namespace) -> None:
    words, rare = vocabulary(args.model)
    files = {
        os.path.join(target, name): "".join(line + "\n" for line in lines).encode()
        for target in ([args.format] if args.format else TARGETS)
        for name, lines in lexicon_files(target, words, rare).items()
    }
    if args.format and not args.output:
        with output_file(None) as output:
            output.write(next(iter(files.values())))
    else:
        write_own_files(args.output or "lexicon", files)
