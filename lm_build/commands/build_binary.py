"""Convert an ARPA file to a KenLM trie, with the arguments of KenLM's build_binary."""

import argparse
import getopt
from collections.abc import Sequence

from lm_build.commands.options import quantisation_bits
from lm_build.formats.arpa_reader import Leniency
from lm_build.formats.binary_writer import Packing, convert
from wordseg_lm.errors import OptionError, note
from wordseg_lm.files.atomic import output_file
from wordseg_lm.files.progress import Progress
from wordseg_lm.shell.arguments import finite_number, refuse, whole_number

EXAMPLE = "lm-build build_binary -a 255 -q 8 trie 5gram.arpa 5gram.binary"


def for_argparse(arguments: Sequence[str]) -> list[str]:
    """Rewrite KenLM's getopt arguments, where an option may follow a path or have a negative value."""
    try:
        options, paths = getopt.gnu_getopt(list(arguments), "q:b:a:u:p:t:T:m:S:w:sir:vh", ["quiet", "help"])
    except getopt.GetoptError:
        return list(arguments)  # argparse says what is wrong
    return [*(f"{flag}={value}" if value else flag for flag, value in options), "--", *paths]


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("paths", nargs="+", metavar="[trie|probing] IN.arpa OUT", help="a trie is written in either case")
    add("-q", type=quantisation_bits, metavar="BITS", help="quantise probabilities to BITS bits")
    add(
        "-b",
        type=quantisation_bits,
        metavar="BITS",
        help="quantise back-off weights to BITS bits (default: as -q)",
    )
    add("-a", type=whole_number(0), metavar="BITS", help="compress pointers by up to BITS bits")
    add(
        "-u",
        type=finite_number,
        default=Leniency().unknown,
        metavar="LOG10",
        help="the log10 probability of <unk>, if the file has none (default: -100)",
    )
    add("-s", action="store_true", help="allow a model without <s> or </s>")
    add("-i", action="store_true", help="take a positive log probability for 0")
    add("-v", action="store_true", help="leave the list of words out of the binary")
    for flags in (["-T", "-t"], ["-S", "-m"], ["-w"], ["-p"]):
        add(*flags, metavar="X", help="tunes how KenLM builds, and has no effect here")
    refuse(parser, "-r", "rest costs need KenLM's own build_binary")


def run(args: argparse.Namespace) -> None:
    if len(args.paths) not in (2, 3):
        raise OptionError(
            "give the ARPA file and the binary to write; KenLM's table of sizes is not supported"
        )
    kind, arpa, binary = ["probing", *args.paths][-3:]
    if kind not in ("trie", "probing"):
        raise OptionError(f"unknown type {kind!r}; choose from trie, probing")
    if args.b and not args.q:
        raise OptionError("-b needs -q too; add it")
    pointer_bits = None if args.a is None else args.a % 256  # KenLM keeps this option in one byte
    packing = Packing(args.q, args.b, pointer_bits, not args.v)
    with Progress() as progress, output_file(binary) as output:
        convert(arpa, output, packing, progress, None, Leniency(args.u, args.s, args.i))
    if kind == "probing":
        note(f"{binary} is a trie, in place of a probing table: the same scores from a smaller file")
