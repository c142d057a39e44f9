"""Write a model's words as Kaldi, flashlight, pyctcdecode and Tesseract read them."""

import argparse
import os

from lm_build.formats.lexicons import TARGETS, lexicon_files, vocabulary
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
    for target in [args.format] if args.format else TARGETS:
        files = lexicon_files(target, words, rare)
        for name, lines in files.items():
            path = None
            if args.output or not args.format:
                path = os.path.join(args.output or "lexicon", target, name)
                os.makedirs(os.path.dirname(path), exist_ok=True)
            with output_file(path) as output:
                output.write("".join(line + "\n" for line in lines).encode())
            if path is None:
                break
