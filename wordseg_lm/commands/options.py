"""Options that several `wordseg-lm` commands take."""

import argparse

from wordseg_lm.decoding.gaps.costs import INPUTS
from wordseg_lm.decoding.labelling.labels import LEVELS
from wordseg_lm.decoding.ranking.rankers import RANKERS
from wordseg_lm.model import folder
from wordseg_lm.model.model import Model
from wordseg_lm.model.user_words import read_entries
from wordseg_lm.options import SEARCHES
from wordseg_lm.shell.arguments import whole_number


def add_decoding(parser: argparse.ArgumentParser, usual_input: str, usual_level: str) -> None:
    add = parser.add_argument
    add("--input", choices=INPUTS, help=f"what the input's spaces mean (default: {usual_input})")
    add("--level", choices=LEVELS, help=f"which breaks are written as spaces (default: {usual_level})")
    add("--search", choices=SEARCHES, help="the lattice (default), or the papers' dictionary tree")
    add("--rank", choices=RANKERS, metavar="NAME", help=f"how a candidate is chosen: {', '.join(RANKERS)}")
    add("--beam", type=whole_number(1), metavar="K", help="default: 10 for lattice, 30 for dictionary")
    add("--model", metavar="DIR", help="a model folder (default: the bundled one)")
    add("--words", action="append", default=[], metavar="FILE", help="your own words, names and compounds")


def open_model(args: argparse.Namespace) -> Model:
    return Model(args.model and folder.path_of(args.model), read_entries(args.words, args.encoding))
