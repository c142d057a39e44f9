"""Options that several `lm-build` commands take."""

import argparse
import gc
import json
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager

from lm_build.formats.binary_layout import MAX_BITS
from lm_build.workspace import DEFAULT_MEMORY, share_of_memory
from wordseg_lm.errors import InputError, OptionError
from wordseg_lm.files.atomic import output_folder
from wordseg_lm.files.skipping import Skipped
from wordseg_lm.formats.part import ReadOptions
from wordseg_lm.model import folder
from wordseg_lm.shell.arguments import add_encoding, add_kinds, positive_number, whole_number

SMOOTHINGS = ("one-count", "kneser-ney")
PRUNE_HELP = (
    "drop each n-gram whose count is at most COUNT. Give a COUNT for each order, unigrams first; the last "
    "one also applies to higher orders. 0 0 1 drops the n-grams of order 3 or more that occur once"
)
quantisation_bits = whole_number(2, MAX_BITS)


def memory_size(text: str) -> int:
    """Parse a size into bytes as `lmplz -S` does, where a bare number is in kilobytes."""
    size = re.fullmatch(r"(\d+(?:\.\d+)?)\s*(?:([KMGT])I?B?|([B%]))?", text.upper())
    if not size or not float(size[1]):
        raise argparse.ArgumentTypeError(f"{text!r} is not a size such as 500M, 2G or 50%")
    if size[3] == "%":
        return share_of_memory(float(size[1]))
    return int(float(size[1]) * 1024 ** "BKMGT".index(size[2] or size[3] or "K"))


def add_temp(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "-T", "--temp", metavar="DIR", help="where temporary files go (default: the system's)"
    )


def add_memory(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "-S",
        "--memory",
        type=memory_size,
        default=DEFAULT_MEMORY,
        metavar="SIZE",
        help="the memory for counting (default: 1G)",
    )


def add_resources(parser: argparse.ArgumentParser) -> None:
    add_memory(parser)
    add_temp(parser)


def add_smoothing(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "--order",
        type=whole_number(2, 6),
        default=3,
        metavar="N",
        help="the n-gram order, 2 to 6 (default: 3)",
    )
    add(
        "--smoothing",
        choices=SMOOTHINGS,
        default=SMOOTHINGS[0],
        help="the smoothing method (default: one-count)",
    )
    for name in ("beta", "gamma"):
        add(
            f"--{name}",
            type=positive_number,
            nargs="+",
            default=(),
            metavar=name[0].upper(),
            help="One-Count's constant, for each order from 2 (default: fitted on held-out text)",
        )
    add(
        "--prune",
        type=whole_number(0),
        nargs="+",
        default=(),
        metavar="COUNT",
        help=PRUNE_HELP,
    )
    add("--discount-fallback", action="store_true", help="fixed Kneser-Ney discounts for a tiny corpus")


def add_skip_bad(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--skip-bad",
        action="store_true",
        help="pass over lines and files that cannot be read, and count them",
    )


def read_options(args: argparse.Namespace) -> ReadOptions:
    return ReadOptions(args.encoding, args.field, args.kind, Skipped() if args.skip_bad else None)


def add_corpus(parser: argparse.ArgumentParser, corpora: str) -> None:
    add = parser.add_argument
    add(
        "corpus",
        nargs=corpora,
        metavar="CORPUS",
        help="text, documents or tables, or folders or archives of them",
    )
    add(
        "--words",
        action="append",
        default=[],
        metavar="FILE",
        help="words, names or compounds; may be repeated",
    )
    add("--gold", metavar="FILE", help="sentences with a space between words and ZWNJ at breaks inside them")
    add("--lists", metavar="DIR", help="apply these edited correction lists, and look for no other errors")
    add_kinds(parser)
    add_encoding(parser)
    add_skip_bad(parser)
    add_resources(parser)


def check_replaceable(path: str) -> None:
    """Refuse an output path unless it is new, an empty folder or a model folder.

    A user's own files may have a model's names, so only the manifest shows that they are a model.
    """
    if not os.path.exists(path) or (os.path.isdir(path) and not os.listdir(path)):
        return
    try:
        with open(os.path.join(path, folder.MANIFEST), "rb") as file:
            listed = json.load(file)["files"].keys()
    except (OSError, ValueError, KeyError, TypeError, AttributeError, RecursionError):
        listed = ()
    if folder.WORD_MODEL not in listed:
        raise InputError(f"{path}: exists and is not a model folder; give -o a new folder")
    for name in set(folder.FILES).difference(listed).intersection(os.listdir(path)):
        raise InputError(f"{os.path.join(path, name)}: is no part of that model, and would be lost; move it")


@contextmanager
def rewritten_model(given: str, output: str | None) -> Iterator[tuple[str, str]]:
    """Yield a model folder's path, and an empty folder that will replace it, or become `output`."""
    source = folder.path_of(given)
    if source != given and not output:
        raise OptionError("the bundled model is not changed in place; give -o a folder for the new one")
    owned = (folder.MANIFEST, *folder.FILES, *folder.read_manifest(source)["files"])
    check_replaceable(output or source)
    with output_folder(output or source, owned) as path:
        yield source, path
        gc.collect()  # unmaps the models, since Windows cannot rename a folder whose files are open
