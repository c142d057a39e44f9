"""Options that several `wordseg-lm` commands take."""

import argparse

from wordseg_lm.commands.shell import whole_number
from wordseg_lm.engine import Engine
from wordseg_lm.gaps.costs import INPUTS
from wordseg_lm.labelling.labels import LEVELS
from wordseg_lm.model.user_words import read_entries
from wordseg_lm.options import SEARCHES
from wordseg_lm.ranking.rankers import RANKERS


def add_decoding(parser: argparse.ArgumentParser, usual_input: str, usual_level: str) -> None:
    add = parser.add_argument
    add("--input", choices=INPUTS, help=f"what the input's spaces mean (default: {usual_input})")
    add("--level", choices=LEVELS, help=f"which breaks are written as spaces (default: {usual_level})")
    add("--search", choices=SEARCHES, help="the lattice (default), or the papers' dictionary tree")
    add("--rank", choices=RANKERS, metavar="NAME", help=f"how a candidate is chosen: {', '.join(RANKERS)}")
    add("--beam", type=whole_number(1), metavar="K", help="default: 10 for lattice, 30 for dictionary")
    add("--model", metavar="DIR", help="a model folder (default: the bundled one)")
    add("--words", action="append", default=[], metavar="FILE", help="your own words, names and compounds")


def open_engine(args: argparse.Namespace) -> Engine:
    return Engine(args.model, read_entries(args.words, args.encoding))
