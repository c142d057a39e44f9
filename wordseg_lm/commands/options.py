"""Options that several `wordseg-lm` commands take."""

import argparse
from collections.abc import Iterator
from typing import Any

from wordseg_lm.choices import INPUTS, LEVELS, RANKERS, SEARCHES
from wordseg_lm.commands import garbage
from wordseg_lm.files.destinations import input_files
from wordseg_lm.files.source import Source
from wordseg_lm.formats.kinds import text_of
from wordseg_lm.formats.part import Request
from wordseg_lm.model import folder
from wordseg_lm.model.model import Model
from wordseg_lm.model.user_words import read_entries
from wordseg_lm.options import Options
from wordseg_lm.shell.arguments import Arguments, probability, whole_number

_REWRITES = {
    "normalize": "also write Urdu code points, in NFC",
    "respell": "also restore two words fused by changing a letter",
    "punctuation": "also put right the spaces round punctuation",
    "canonical": "one spelling and one spacing of each word, for search; implies --normalize and --respell",
}


def add_decoding(parser: argparse.ArgumentParser, usual_input: str, usual_level: str) -> Arguments:
    """Add the options that choose a model and describe its input, and return their group."""
    group = parser.add_argument_group("what to repair")
    add = group.add_argument
    add("--input", choices=INPUTS, help=f"what the input's spaces mean (default: {usual_input})")
    add("--level", choices=LEVELS, help=f"which breaks are written as spaces (default: {usual_level})")
    add(
        "--min-confidence", type=probability, default=0.0, metavar="P", help="make no change less sure than P"
    )
    add("--words", action="append", default=[], metavar="FILE", help="your own words, names and compounds")
    add("--model", metavar="DIR", help="a model folder (default: the bundled one)")
    add("--mend", action="store_true", help="also correct letters that OCR misread; implies --input ocr")
    add("--channel", metavar="FILE", help="what your recogniser confuses, from `lm-build channel`")
    return group


def add_repairs(parser: argparse.ArgumentParser, usual_input: str, usual_level: str) -> Arguments:
    """Add the options of `add_decoding`, the user's decisions and the rewrites, and return their group."""
    group = add_decoding(parser, usual_input, usual_level)
    group.add_argument(
        "--decisions",
        action="append",
        default=[],
        metavar="FILE",
        help="a table from --format changes, or your own rules: old, new, and yes or no under accept; "
        "repeatable",
    )
    for name, description in _REWRITES.items():
        group.add_argument(f"--{name}", action="store_true", help=description)
    return group


def add_method(parser: argparse.ArgumentParser) -> Arguments:
    """Add the options that choose among the papers' searches and rankers, and return their group."""
    group = parser.add_argument_group("the papers' methods", "For study: the defaults measure best.")
    add = group.add_argument
    add("--search", choices=SEARCHES, help="the lattice (default), or the papers' dictionary tree")
    add("--rank", choices=RANKERS, metavar="NAME", help=f"how a candidate is chosen: {', '.join(RANKERS)}")
    add("--beam", type=whole_number(1), metavar="K", help="default: 10 for lattice, 30 for dictionary")
    return group


def decoding_options(args: argparse.Namespace) -> dict[str, Any]:
    """Return the options of `add_decoding` and `add_method` as Python names them, without input and level."""
    given = {name: getattr(args, name) for name in ("rank", "beam", "min_confidence", "mend", "channel")}
    return {"search": args.search or "lattice", **given}


def repair_options(args: argparse.Namespace) -> dict[str, Any]:
    """Return the options that `add_repairs` adds to those, with the tables of decisions read."""
    options = {name: getattr(args, name) for name in _REWRITES}
    if args.decisions:
        from wordseg_lm.review.answers import read_decisions

        options["decisions"] = read_decisions(args.decisions)
    return options


def chosen_options(args: argparse.Namespace, kind: str | None, level: str, **others: Any) -> Options:
    """Return the checked options for a kind of input and a level. `others` overrule the command line."""
    return Options(kind, level, **decoding_options(args) | others)


def open_model(args: argparse.Namespace) -> Model:
    """Open the folder of --model, or the bundled one, with the entries of --words."""
    return Model(args.model and folder.path_of(args.model), read_entries(args.words, args.encoding))


def input_text(args: argparse.Namespace) -> Iterator[str]:
    """Yield the text of each input file, whatever its kind, in blocks of whole lines."""
    for path in input_files(args.files, args.output, args.encoding, bool(args.field)):
        garbage.before_next_file()
        yield from text_of(Source.at(path, args.encoding), Request(args.field), args.kind)
