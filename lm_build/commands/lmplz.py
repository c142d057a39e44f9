"""Estimate a modified Kneser-Ney model, with the arguments and streams of KenLM's lmplz."""

import argparse
import os
from collections.abc import Sequence

from lm_build.commands.options import PRUNE_HELP, add_memory
from lm_build.ngrams import units
from lm_build.ngrams.estimation import Recipe, write_arpa
from lm_build.ngrams.stream import EOS, UNK, read_tokens, read_vocabulary
from lm_build.workspace import workspace
from wordseg_lm.errors import OptionError
from wordseg_lm.files.atomic import output_file
from wordseg_lm.files.sources import STDIN, display_name
from wordseg_lm.script.atoms import UNKNOWN
from wordseg_lm.shell.arguments import positive_number, refuse, whole_number

EXAMPLE = "lm-build lmplz -o 5 --prune 0 0 1 <text.txt >5gram.arpa"
_TAKE_A_PATH = ("--text", "--arpa", "-T", "--temp_prefix", "--limit_vocab_file")
_NO_EFFECT = ("minimum_block", "sort_block", "block_count", "vocab_estimate")


def for_argparse(arguments: Sequence[str]) -> list[str]:
    """Drop what KenLM ignores: the empty argument of NeMo's recipe, and the lone dash of ESPnet's."""
    pairs = zip(["", *arguments], arguments)
    return [given for before, given in pairs if given not in ("", "-") or before in _TAKE_A_PATH]


def _boolean(text: str) -> bool:
    if text.lower() not in ("1", "true", "yes", "on", "0", "false", "no", "off"):
        raise argparse.ArgumentTypeError(f"{text!r} is not 0 or 1")
    return text.lower() in ("1", "true", "yes", "on")


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("-o", "--order", type=whole_number(1, 99), required=True, metavar="N", help="the order of the model")
    add("--text", default=STDIN, metavar="FILE", help="the corpus (default: standard input)")
    add("--arpa", metavar="FILE", help="where to write (default: standard output)")
    add(
        "-T", "--temp_prefix", metavar="PREFIX", help="temporary files go in this folder, or in this prefix's"
    )
    add_memory(parser)
    add("--prune", type=whole_number(0), nargs="+", default=(), metavar="COUNT", help=PRUNE_HELP)
    add("--limit_vocab_file", metavar="FILE", help="prune n-grams with a word that is not in this file")
    add(
        "--discount_fallback",
        type=positive_number,
        nargs="*",
        metavar="D",
        help="the discounts to use where none can be estimated (default: 0.5 1 1.5)",
    )
    add("--skip_symbols", action="store_true", help="take <s>, </s> and <unk> for white space")
    add(
        "--interpolate_unigrams",
        type=_boolean,
        nargs="?",
        const=True,
        default=True,
        metavar="0|1",
        help="0 gives <unk> all the discounted mass",
    )
    add(
        "--vocab_pad",
        type=whole_number(0),
        default=0,
        metavar="N",
        help="estimate as if there were at least N words",
    )
    add("--verbose_header", action="store_true", help="write the number of tokens in a comment")
    for name in _NO_EFFECT:
        add(f"--{name}", metavar="N", help="sizes a buffer of KenLM's, and has no effect here")
    refuse(parser, "--intermediate", "`lm-build mix` takes ARPA files")
    for flag in ("--renumber", "--collapse_values"):
        refuse(parser, flag, "leave it out for a standard ARPA file")


def run(args: argparse.Namespace) -> None:
    if args.vocab_pad and not args.interpolate_unigrams:
        raise OptionError("--vocab_pad needs interpolated unigrams; drop --interpolate_unigrams 0")
    discounts = args.discount_fallback or ()
    if len(discounts) > 3 or any(discount > count for count, discount in enumerate(discounts, 1)):
        raise OptionError("--discount_fallback takes up to three discounts, of at most 1, 2 and 3")
    recipe = Recipe(
        args.order,
        "kneser-ney",
        prune=args.prune,
        discount_fallback=args.discount_fallback is not None,
        fallback_discounts=discounts,
        start_log10=0.0,
        interpolates_unigrams=args.interpolate_unigrams,
        least_vocabulary=args.vocab_pad,
        may_lack_an_order=True,
    )
    temp = args.temp_prefix
    if temp and not os.path.isdir(temp):
        temp = os.path.dirname(temp) or "."
    allowed = read_vocabulary(args.limit_vocab_file, as_bytes=True) if args.limit_vocab_file else None
    with workspace(temp, args.memory) as work, output_file(args.arpa) as output:
        stream, vocabulary = read_tokens([args.text], None, args.skip_symbols, work), None
        if args.skip_symbols:
            stream = stream.without(UNK, work)
        if allowed is not None:
            stream, vocabulary = units.limited(stream, None, allowed - {UNKNOWN}, work)
        if args.verbose_header:
            tokens = sum(int((ids > EOS).sum()) for ids in stream.chunks())
            name = os.fsencode(display_name(args.text))
            output.write(
                b"# Input file: %b\n# Token count: %d\n# Smoothing: Modified Kneser-Ney\n" % (name, tokens)
            )
        write_arpa(stream, recipe, output, work, vocabulary)
