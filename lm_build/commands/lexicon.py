"""Write a model's words as Kaldi, flashlight, pyctcdecode and Tesseract read them."""

import argparse
import os

from lm_build.formats.alphabets import Alphabet
from lm_build.formats.lexicons import TARGETS, lexicon_files, vocabulary
from lm_build.own_files import write_own_files
from wordseg_lm.files.atomic import output_file
from wordseg_lm.model import folder
from wordseg_lm.script.atoms import CLASSES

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
    add(
        "--alphabet",
        metavar="FILE",
        help="leave out the words that an acoustic model cannot spell, by its vocab.json or tokens.txt",
    )
    add("-o", "--output", metavar="DIR", help="gets a folder for each tool (default: lexicon)")


def run(args: argparse.Namespace) -> None:
    alphabet = Alphabet(args.alphabet) if args.alphabet else None
    tokens, rare = vocabulary(args.model)
    if alphabet:
        words = [token for token in tokens if token not in CLASSES]  # a class such as <num> is never spelt
        dropped = dict.fromkeys(word for word in words if not alphabet.spells(word))
        alphabet.report_unspellable(dropped, len(words))
        tokens, rare = (
            [token for token in tokens if token not in dropped],
            list(filter(alphabet.spells, rare)),
        )
    files = {
        os.path.join(target, name): "".join(line + "\n" for line in lines).encode()
        for target in ([args.format] if args.format else TARGETS)
        for name, lines in lexicon_files(target, tokens, rare).items()
    }
    if args.format and not args.output:
        with output_file(None) as output:
            output.write(next(iter(files.values())))
    else:
        write_own_files(args.output or "lexicon", files)
