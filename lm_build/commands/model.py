"""Build a complete segmentation model from raw text, or round a word model that you have."""

import argparse
import os

from lm_build.cleaning.corrections import LISTS, Corrections
from lm_build.commands.options import add_corpus, add_smoothing, quantisation_bits
from lm_build.corpus.gold import read_gold
from lm_build.corpus.sentences import read_corpus
from lm_build.ngrams.estimation import Recipe
from lm_build.training.assembly import Plan, assemble
from lm_build.training.preparation import clean
from lm_build.workspace import workspace
from wordseg_lm.errors import InputError, OptionError
from wordseg_lm.model import folder
from wordseg_lm.model.user_words import WordList, read_entries
from wordseg_lm.writing.atomic import output_folder

EXAMPLE = "lm-build model corpus/ more.tar.xz --gold gold.txt --words names.txt -o my-model"


def configure(parser: argparse.ArgumentParser) -> None:
    add_corpus(parser, "*")
    add = parser.add_argument
    add("-o", "--output", required=True, metavar="DIR", help="the model folder; an earlier model is replaced")
    add("--people", action="append", default=[], metavar="FILE", help="as --words, for personal names")
    add("--word-model", metavar="FILE", help="use this ARPA file or KenLM binary; CORPUS is then optional")
    add("--quantize", type=quantisation_bits, default=8, metavar="BITS", help="2 to 25 (default: 8)")
    add("--exact", action="store_const", const=None, dest="quantize", help="do not quantise")
    add("--double-space", action="store_true", help="two space tokens between words, as in Akram's thesis")
    add_smoothing(parser)


def _check_replaceable(path: str) -> None:
    if os.path.exists(path) and not (
        os.path.isdir(path)
        and (not os.listdir(path) or os.path.isfile(os.path.join(path, folder.WORD_MODEL)))
    ):
        raise InputError(f"{path}: exists and is not a model folder; give -o a new folder")


def run(args: argparse.Namespace) -> None:
    if not args.corpus and not args.word_model:
        raise OptionError("there is nothing to build from; give a CORPUS, or --word-model FILE")
    recipe = Recipe(args.order, args.smoothing, args.beta, args.gamma, args.prune, args.discount_fallback)
    plan = Plan(recipe, args.quantize, 2 if args.double_space else 1, args.word_model)
    _check_replaceable(args.output)
    gold, people = read_gold(args.gold, args.encoding), read_entries(args.people, args.encoding)
    listed = WordList.of([*read_entries(args.words, args.encoding), *people])
    given = Corrections.read(args.lists) if args.lists else None
    owned = (folder.MANIFEST, *folder.FILES, *LISTS)
    with workspace(args.temp, args.memory) as work, output_folder(args.output, owned) as path:
        corpus = None
        if args.corpus:
            corpus = clean(
                read_corpus(args.corpus, args.encoding, args.field, work), gold, listed, given, work
            )
        assemble(path, corpus, gold, listed, WordList.of(people).words, plan, work)
