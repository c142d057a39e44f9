"""Convert an ARPA file to a compact KenLM trie."""

import argparse

from lm_build.commands.options import quantisation_bits
from lm_build.formats.binary_writer import Packing, convert
from wordseg_lm.files.atomic import output_file
from wordseg_lm.files.progress import Progress
from wordseg_lm.shell.arguments import add_encoding

EXAMPLE = "lm-build binary words.arpa.gz words.bin --quantize 8"
IN_KENLM = "lm-build build_binary"


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("arpa", metavar="IN.arpa", help="plain or compressed, or - for standard input")
    parser.add_argument("output", metavar="OUT.bin", help="the file to write")
    parser.add_argument(
        "--quantize",
        type=quantisation_bits,
        metavar="BITS",
        help="bits for each weight, 2 to 25 (default: exact)",
    )
    add_encoding(parser)


def run(args: argparse.Namespace) -> None:
    with Progress() as progress, output_file(args.output) as output:
        convert(args.arpa, output, Packing(args.quantize), progress, args.encoding)
